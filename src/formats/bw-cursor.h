/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Steps through a binary file, and never past the end of the part being read. */

#pragma once

#include "base/bw-file.h"

#define BW_CURSOR_WINDOW_BYTES 4096

/* Set @file, @at and @end, and leave the rest zero. A read that passes @end gives zeros and sets
 * @failed, which stays set, so a parser may read a whole header and ask once. */
typedef struct {
  const BwFile *file;
  gint64 at;
  gint64 end;
  gboolean big_endian;
  gboolean failed;

  gint64 window_start;
  gint64 window_size;
  guint8 window[BW_CURSOR_WINDOW_BYTES];
} BwCursor;

/* Whether all is well so far, and @size more bytes are there. */
gboolean bw_cursor_has (const BwCursor *self, gint64 size);
void bw_cursor_skip (BwCursor *self, gint64 size);
/* At most BW_CURSOR_WINDOW_BYTES. */
void bw_cursor_read (BwCursor *self, void *out, gint64 size);
/* Whole numbers of up to four bytes. */
guint32 bw_cursor_unsigned (BwCursor *self, int size);
gint32 bw_cursor_signed (BwCursor *self, int size);
guint32 bw_cursor_unsigned_at (BwCursor *self, gint64 at, int size);
double bw_cursor_double (BwCursor *self);
/* A field of @size bytes as trimmed UTF-8. With no @encoding it is UTF-8 or else Latin-1. */
char *bw_cursor_text (BwCursor *self, gint64 size, const char *encoding);
