/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A table whose columns are as wide as their texts, and whose head repeats on each page. */

#pragma once

#include "export/bw-document.h"

typedef struct _BwReportTable BwReportTable;

typedef enum {
  BW_CELL_TEXT,
  BW_CELL_NUMBER,
} BwCellKind;

BwReportTable *bw_report_table_new (void);
/* Adds the next cell of a row, and takes over @text. The first row's @title and @kind make the
 * columns. A column whose texts are all NULL is left out. */
void bw_report_table_add (BwReportTable *self, const char *title, BwCellKind kind, char *text);
void bw_report_table_end_row (BwReportTable *self, gboolean bold);
/* Adds the table to @document, which takes it over. */
void bw_report_table_finish (BwReportTable *self, BwDocument *document);
