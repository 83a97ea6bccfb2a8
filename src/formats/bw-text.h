/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/bw-table.h"

/* The three things that a text table can be. A column of -1 is none. */

/* Takes over @table. */
gboolean bw_text_open_samples (BwSource *source, BwTable *table, const BwOptions *options,
                               GError **error);
gboolean bw_text_open_intervals (BwSource *source, const BwTable *table, guint column,
                                 const BwOptions *options, GError **error);
gboolean bw_text_open_beats (BwSource *source, const BwTable *table, guint column,
                             const BwOptions *options, GError **error);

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
