/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds what times a table's rows. */

#pragma once

#include "formats/text/bw-table.h"

/* The column that times the rows best: one in a known unit, else stamps, else any. */
int bw_text_time_column (const BwTable *table);
/* Sets the start from the first column that has a date, given how long after it the first row is.
 */
void bw_text_read_start (BwSource *source, const BwTable *table, double first_row_s);
/* The median of the values that are not NaN or, if @of_steps, of the rises between them. */
double bw_text_median (const GArray *values, gboolean of_steps);
/* @row counts from 0. */
gboolean bw_text_fail_backwards (gint64 row, GError **error);
double bw_time_unit_seconds (BwTimeUnit unit);
