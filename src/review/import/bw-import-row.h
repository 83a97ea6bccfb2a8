/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One file in the table of an import. */

#pragma once

#include "review/import/bw-load.h"

/* Properties, for the table's cells: “included”, “file”, “subject”, “identifier”, “species” (a
 * BwSpeciesId), “start” and “note”. */
#define BW_TYPE_IMPORT_ROW (bw_import_row_get_type ())
G_DECLARE_FINAL_TYPE (BwImportRow, bw_import_row, BW, IMPORT_ROW, GObject)

struct _BwImportRow {
  GObject parent_instance;

  /* The look at the file, which has ended well or in a question. */
  BwLoad *look;
  /* The subject that it would get; NULL while it is left out. */
  BwEntity *planned;
  /* What the user has said of it. The rest is as the file says. */
  BwOptions *said;

  gboolean included;
  char *subject;
  char *identifier;
  guint species;
  char *start;
  char *note;
};

BwImportRow *bw_import_row_new (BwLoad *look);
/* Whether its start is empty, or a date and time. */
gboolean bw_import_row_is_valid (BwImportRow *self);
