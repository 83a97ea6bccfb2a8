/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The variables of a MAT file of version 5, as MathWorks' “MAT-File Format” lays them out. */

#pragma once

#include "formats/bw-leads.h"

/* Real numbers or text, in two dimensions. Structures and cells are taken apart into these. */
typedef struct {
  /* The variable's name, or the field's. What is in a cell has the cell's name. */
  char *name;
  /* Its place, from 0, in the cell or the array of structures that holds it. */
  guint index;
  gint64 n_rows;
  gint64 n_columns;
  gboolean is_text;
  /* Text of @type BW_SAMPLE_UINT8 that is not a character to a byte. */
  gboolean is_utf8;
  /* The values, column after column. */
  const BwFile *file;
  gint64 offset;
  gint64 size;
  BwSampleType type;
  gboolean big_endian;
} BwMatArray;

/* All BwMatArrays. @source keeps the files that they lie in. */
GArray *bw_mat_file_read (BwSource *source, GCancellable *cancellable, GError **error);

/* A cursor at the value with this @index. */
BwCursor bw_mat_array_get_cursor (const BwMatArray *self, gint64 index);
/* One row of text, trimmed. */
char *bw_mat_array_get_text (const BwMatArray *self, gint64 row);
