/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Appends the cells of a CSV file, in no locale. */

#pragma once

#include <glib.h>

/* Each cell ends in a comma, which bw_csv_end_row() replaces. @text may be NULL. */
void bw_csv_text (GString *out, const char *text);
/* Empty unless @value is finite. */
void bw_csv_number (GString *out, double value, int decimals);
void bw_csv_end_row (GString *out);
