/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the readers of xlsx and ods supply to bw-workbook.c. */

#pragma once

#include "formats/bw-grid.h"

/* Longer text is a note, and no label. */
#define BW_LONGEST_CELL_BYTES 1024

typedef struct {
  /* Reads what the sheets share from the unpacked @folder, and adds their names to @names. */
  gpointer (*open) (const char *folder, GPtrArray *names, GCancellable *cancellable,
                    GError **error);
  gboolean (*read_sheet) (gpointer book, guint index, BwGrid *grid, GCancellable *cancellable,
                          GError **error);
  GDestroyNotify free;
} BwSheetReader;

extern const BwSheetReader bw_xlsx_reader;
extern const BwSheetReader bw_ods_reader;

static inline void
bw_cell_append (GString *cell, const char *text, gsize size)
{
  if (cell->len + size <= BW_LONGEST_CELL_BYTES)
    g_string_append_len (cell, text, (gssize) size);
}
