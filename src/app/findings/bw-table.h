/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A table of plain texts whose rows can be activated: the ward, and a recording's hours. */

#pragma once

#include "app/bw-widgets.h"

/* Signal: “activated” with the row's key (gint64). */
#define BW_TYPE_TABLE (bw_table_get_type ())
G_DECLARE_FINAL_TYPE (BwTable, bw_table, BW, TABLE, AdwBin)

typedef enum {
  BW_COLUMN_HEADING,
  BW_COLUMN_TEXT,
  BW_COLUMN_NUMBER,
  /* Takes the width that is left, wraps, and starts with a warning sign in a row that has one. */
  BW_COLUMN_FINDINGS,
} BwColumnStyle;

void bw_table_add_column (BwTable *self, const char *title, BwColumnStyle style);

/* Rows are given anew between these calls. The selection stays with its key. */
void bw_table_begin (BwTable *self);
/* Takes over a text for each column. */
void bw_table_add_row (BwTable *self, gint64 key, gboolean warns, char **texts);
void bw_table_end (BwTable *self);
void bw_table_focus (BwTable *self);
