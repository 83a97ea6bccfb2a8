/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Steps through a binary file, and never past the end of the part being read. */

#include "formats/bw-cursor.h"

#include "formats/bw-label.h"

#define LONGEST_TEXT_BYTES 1024

gboolean
bw_cursor_has (const BwCursor *self, gint64 size)
{
  return !self->failed && self->at >= 0 && size >= 0 &&
         size <= MIN (self->end, self->file->size) - self->at;
}

void
bw_cursor_skip (BwCursor *self, gint64 size)
{
  if (bw_cursor_has (self, size))
    self->at += size;
  else
    self->failed = TRUE;
}

void
bw_cursor_read (BwCursor *self, void *out, gint64 size)
{
  g_assert (size >= 0 && size <= BW_CURSOR_WINDOW_BYTES);

  self->failed = !bw_cursor_has (self, size);
  if (!self->failed &&
      (self->at < self->window_start || self->at + size > self->window_start + self->window_size)) {
    self->window_start = self->at;
    self->window_size = MIN (BW_CURSOR_WINDOW_BYTES, self->file->size - self->at);
    self->failed = !bw_file_read (self->file, self->at, self->window_size, self->window, NULL);
  }
  if (self->failed) {
    memset (out, 0, size);
    return;
  }
  memcpy (out, self->window + (self->at - self->window_start), size);
  self->at += size;
}

static guint64
read_bits (BwCursor *self, int size)
{
  guint8 bytes[sizeof (guint64)];
  guint64 bits = 0;

  bw_cursor_read (self, bytes, size);
  for (int i = 0; i < size; i++)
    bits = bits << 8 | bytes[self->big_endian ? i : size - 1 - i];
  return bits;
}

guint32
bw_cursor_unsigned (BwCursor *self, int size)
{
  if (size >= 0 && size <= 4)
    return (guint32) read_bits (self, size);
  self->failed = TRUE;
  return 0;
}

gint32
bw_cursor_signed (BwCursor *self, int size)
{
  const gint64 bits = bw_cursor_unsigned (self, size);

  if (self->failed || size == 0)
    return 0;

  const gint64 sign = (gint64) 1 << (8 * size - 1);

  return (gint32) ((bits ^ sign) - sign);
}

guint32
bw_cursor_unsigned_at (BwCursor *self, gint64 at, int size)
{
  self->at = at;
  return bw_cursor_unsigned (self, size);
}

double
bw_cursor_double (BwCursor *self)
{
  const guint64 bits = read_bits (self, sizeof bits);
  double value;

  memcpy (&value, &bits, sizeof value);
  return value;
}

char *
bw_cursor_text (BwCursor *self, gint64 size, const char *encoding)
{
  char bytes[LONGEST_TEXT_BYTES];
  const gint64 kept = CLAMP (size, 0, LONGEST_TEXT_BYTES);
  gsize used;

  bw_cursor_read (self, bytes, kept);
  bw_cursor_skip (self, size - kept);

  g_autofree char *converted =
      encoding != NULL ? g_convert (bytes, kept, "UTF-8", encoding, &used, NULL, NULL) : NULL;

  if (converted != NULL)
    return bw_label_from_bytes (converted, strlen (converted));
  return bw_label_from_bytes (bytes, kept);
}
