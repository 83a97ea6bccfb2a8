/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decodes a text file into UTF-8 lines. */

#pragma once

#include <gio/gio.h>

/* A text file as UTF-8 lines, whatever its encoding and line ends. */
typedef struct _BwLines BwLines;

BwLines *bw_lines_open (const char *path, GCancellable *cancellable, GError **error);
void bw_lines_free (BwLines *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwLines, bw_lines_free)

/* The next line without its end, which the caller may change until the next call. NULL at the end
 * of the file or after a failure, which bw_lines_finish() tells apart. */
char *bw_lines_next (BwLines *self, gsize *length);
void bw_lines_rewind (BwLines *self);
/* The number of the line last given, from 1. */
guint bw_lines_number (const BwLines *self);
gboolean bw_lines_finish (BwLines *self, GError **error);

/* The start of a file with its ASCII intact, or NULL if it is not text. */
char *bw_lines_decode_head (const guint8 *bytes, gsize size);
