/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Unpacks rows that hold several intervals or samples, into a row for each. */

#pragma once

#include "formats/bw-options.h"

typedef struct _BwPackedRows BwPackedRows;

/* NULL unless the rows of the file whose first lines are @sample may hold lists. */
BwPackedRows *bw_packed_rows_detect (const GPtrArray *sample, BwDecimal decimal);
void bw_packed_rows_free (BwPackedRows *self);

/* The column, from 0, that comes of the lists; -1 if the first lines held none. */
int bw_packed_rows_get_column (const BwPackedRows *self, gboolean *of_intervals);

/* Takes a line, which must last until its rows are out. Returns FALSE if it holds no list. */
gboolean bw_packed_rows_feed (BwPackedRows *self, const char *line);
/* The line with the next value in place of the list, or NULL after the last. */
const char *bw_packed_rows_next (BwPackedRows *self);
