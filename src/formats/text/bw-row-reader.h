/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives the lines of a text file as a plain table, with one value to a cell. */

#pragma once

#include <gio/gio.h>

#include "formats/bw-options.h"

typedef struct _BwRowReader BwRowReader;

BwRowReader *bw_row_reader_open (const char *path, BwDecimal decimal, GCancellable *cancellable,
                                 GError **error);
void bw_row_reader_free (BwRowReader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwRowReader, bw_row_reader_free)

/* The next line. NULL at the end or after a failure, which bw_row_reader_finish() tells apart. */
const char *bw_row_reader_next (BwRowReader *self, gsize *length);
/* The first lines, without those at their end that hold no digit. */
GPtrArray *bw_row_reader_read_sample (BwRowReader *self, GError **error);
/* How many lines have been given, and which of the file's the last one came from. */
guint bw_row_reader_get_count (const BwRowReader *self);
guint bw_row_reader_get_line_number (const BwRowReader *self);
/* The column into which lists were unpacked, or -1, and whether they held a few intervals each. */
int bw_row_reader_get_list_column (const BwRowReader *self, gboolean *of_intervals);
gboolean bw_row_reader_finish (BwRowReader *self, GError **error);
