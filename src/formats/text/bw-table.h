/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A text table, parsed. What it means as a recording is for bw-text.c to say. */

#pragma once

#include "formats/bw-source.h"
#include "formats/text/bw-row.h"
#include "formats/text/bw-spool.h"

typedef struct {
  char *label;
  char *unit;
  BwRole role;
  /* BW_CELL_NUMBER, BW_CELL_STAMP or BW_CELL_TEXT. */
  BwCellKind kind;
  /* Stamps are stored as Unix time if they have a date, and else as seconds from midnight. */
  BwStamp first_stamp;
  /* Cells that held text. */
  gint64 n_unreadable;
} BwColumn;

/* A part of a table that has a header of its own. */
typedef struct {
  gint64 first_row;
  /* Seconds after the first part's start, by the headers' clocks; NaN if they do not say. */
  double start_s;
} BwBlock;

typedef struct {
  char separator;
  char decimal;
  /* The lines above the first row, and that row's line number. */
  GPtrArray *preamble;
  guint first_line;
  GArray *columns;
  /* What the preamble gives, else 0. */
  double rate_hz;
  BwSpool *spool;
  gint64 n_rows;
  /* The BwBlock after the first. */
  GArray *blocks;
} BwTable;

#define BW_COLUMN(table, i) (&g_array_index ((table)->columns, BwColumn, (i)))

void bw_table_free (BwTable *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwTable, bw_table_free)

/* The first @most values of a column, or all it has; NaN for an empty cell. */
GArray *bw_table_get_values (const BwTable *self, guint column, gint64 most, GError **error);
/* The first column of numbers or stamps that has @role, or -1. */
int bw_table_find (const BwTable *self, BwRole role);
/* Seconds for one unit of a time column, as its kind, its label or an epoch's size gives; else 0.
 */
double bw_table_time_unit (const BwTable *self, guint column);
/* The moment that @value in a time column stands for, if that is a date or an epoch. */
GDateTime *bw_table_clock_at (const BwTable *self, guint column, double value);

/* The moment of a spreadsheet's day number, or NULL if that is outside 1970 to 2110. */
GDateTime *bw_serial_day_to_clock (double days);
/* Whether @value is one of those that devices write where they have no interval. */
gboolean bw_value_is_filler (double value);

void bw_column_set_label (BwColumn *column, const char *label, const char *unit);
void bw_column_clear (gpointer data);
