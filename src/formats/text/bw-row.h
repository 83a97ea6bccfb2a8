/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One line of a text table, and what its cells hold. */

#pragma once

#include "base/bw-clock.h"

typedef struct {
  const char *start;
  const char *end;
} BwCell;

typedef enum {
  /* Nothing, or a word for nothing such as “NaN”. */
  BW_CELL_EMPTY,
  BW_CELL_TEXT,
  BW_CELL_NUMBER,
  /* A number with a stray character or two beside it. */
  BW_CELL_MENDED,
  BW_CELL_STAMP,
} BwCellKind;

/* Splits at @separator, where a space means any run of blanks, and takes off blanks and quotes.
 * Returns the number of cells up to the last that is not blank; at most @most are stored. */
guint bw_row_split (const char *line, gsize length, char separator, BwCell *cells, guint most);
gboolean bw_row_is_comment (const char *line);

/* Reads a number as people write it, with @mark for decimals: any other mark groups thousands. */
BwCellKind bw_cell_read_number (BwCell cell, char mark, double *value);
/* Either decimal mark counts here. */
BwCellKind bw_cell_classify (BwCell cell);
char *bw_cell_dup (BwCell cell);
