/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decodes a text file into UTF-8 lines. */

#include "formats/text/bw-lines.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/bw-error.h"
#include "base/bw-file.h"

#define BLOCK_BYTES ((gsize) 1 << 18)
/* A whole recording may stand on one line. */
#define MOST_LINE_BYTES (1 << 25)

struct _BwLines {
  BwFile *file;
  GCancellable *cancellable;
  GError *failure;
  gint64 first_offset;
  gint64 offset;
  /* For UTF-16 and UTF-32, which are converted a block at a time; else NULL. */
  GIConv wide;
  /* What a line that is not UTF-8 is taken for, once one has been met. */
  const char *code_page;
  char *buffer;
  gsize capacity;
  char *at;
  char *end;
  /* The lines in the buffer need no conversion. */
  gboolean ascii;
  gboolean after_return;
  char *converted;
  guint number;
};

/* The wide encoding that @bytes are in, or NULL, and the length of a byte-order mark. */
static const char *
find_wide_encoding (const guint8 *bytes, gsize size, gsize *mark)
{
  static const struct {
    const char *bytes;
    gsize size;
    const char *encoding;
  } marks[] = {
    { "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
    { "\xff\xfe", 2, "UTF-16LE" },     { "\xfe\xff", 2, "UTF-16BE" },
    { "\xef\xbb\xbf", 3, NULL },
  };
  gsize zeros[2] = { 0, 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (marks); i++)
    if (size >= marks[i].size && memcmp (bytes, marks[i].bytes, marks[i].size) == 0) {
      *mark = marks[i].size;
      return marks[i].encoding;
    }

  /* Without a mark, UTF-16 shows in the empty half of every digit. */
  *mark = 0;
  for (gsize i = 0; i < size; i++)
    zeros[i % 2] += bytes[i] == 0;
  if (zeros[1] > size / 3 && zeros[0] < size / 16 + 1)
    return "UTF-16LE";
  return zeros[0] > size / 3 && zeros[1] < size / 16 + 1 ? "UTF-16BE" : NULL;
}

char *
bw_lines_decode_head (const guint8 *bytes, gsize size)
{
  gsize mark;
  const char *wide = find_wide_encoding (bytes, size, &mark);
  gsize length = size - mark;
  gsize used;
  g_autofree char *text = wide != NULL ? g_convert ((const char *) bytes + mark, (gssize) length,
                                                    "UTF-8", wide, &used, &length, NULL)
                                       : g_malloc0 (length + 1);
  gsize controls = 0;

  if (text == NULL)
    return NULL;
  if (wide == NULL)
    memcpy (text, bytes + mark, length);
  for (gsize i = 0; i < length; i++)
    controls += (guchar) text[i] < ' ' && !g_ascii_isspace (text[i]);
  return controls <= 1 + length / 100 && length > controls ? g_steal_pointer (&text) : NULL;
}

/* Japanese words are runs of two-byte characters that begin with bytes which Western text uses
 * only for punctuation. */
static const char *
guess_code_page (const char *line)
{
  int run = 0;

  for (const guchar *at = (const guchar *) line; *at != '\0'; at++) {
    const gboolean lead = *at >= 0x81 && *at <= 0x9f && at[1] >= 0x40;

    run = lead ? run + 1 : 0;
    if (run >= 2)
      return "CP932";
    at += lead;
  }
  return NULL;
}

static char *
convert_line (BwLines *self, char *line, gsize *length)
{
  if (g_utf8_validate_len (line, *length, NULL))
    return line;
  if (self->code_page == NULL)
    self->code_page = guess_code_page (line);

  g_free (self->converted);
  self->converted =
      g_convert (line, -1, "UTF-8", self->code_page != NULL ? self->code_page : "WINDOWS-1252",
                 NULL, NULL, NULL);
  if (self->converted == NULL)
    self->converted = g_utf8_make_valid (line, -1);
  *length = strlen (self->converted);
  return self->converted;
}

static gboolean
read_wide (BwLines *self, gsize size)
{
  g_autofree char *raw =
      (char *) bw_file_load (self->file, self->offset, (gint64) size, &self->failure);
  char *in = raw;
  gsize in_left = size;
  gsize out_left = self->buffer + self->capacity - self->end;

  if (raw == NULL)
    return FALSE;
  /* A character cut by the block's end is read again; one that is broken is passed over. */
  while (g_iconv (self->wide, &in, &in_left, &self->end, &out_left) == (gsize) -1 &&
         errno == EILSEQ && in_left >= 2) {
    in += 2;
    in_left -= 2;
  }
  self->offset += (gint64) (in_left < size ? size - in_left : size);
  return TRUE;
}

static gboolean
refill (BwLines *self)
{
  const gsize kept = self->end - self->at;
  /* Doubling keeps the time for a long line in proportion to its length. */
  const gsize size =
      MIN ((gint64) MAX (BLOCK_BYTES, kept - kept % 4), self->file->size - self->offset);
  guint8 all_bits = 0;

  if (g_cancellable_set_error_if_cancelled (self->cancellable, &self->failure))
    return FALSE;
  memmove (self->buffer, self->at, kept);
  /* Wide characters may grow by half as UTF-8. */
  self->capacity = MAX (self->capacity, kept + 2 * size);
  self->buffer = g_realloc (self->buffer, self->capacity + 2);
  self->at = self->buffer;
  self->end = self->buffer + kept;
  if (self->wide != NULL) {
    if (!read_wide (self, size))
      return FALSE;
  } else {
    if (!bw_file_read (self->file, self->offset, (gint64) size, self->end, &self->failure))
      return FALSE;
    self->offset += (gint64) size;
    self->end += size;
  }

  char *text = self->buffer;
  const gssize length = self->end - text;

  for (gssize i = 0; i < length; i++) {
    all_bits |= (guint8) text[i];
    text[i] = (char) (text[i] == '\0' ? ' ' : text[i]);
  }
  self->ascii = all_bits < 0x80;
  *self->end = '\n';
  return TRUE;
}

BwLines *
bw_lines_open (const char *path, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (path, error);
  guint8 head[512];
  gsize mark;

  if (file == NULL || !bw_file_read (file, 0, MIN (file->size, (gint64) sizeof head), head, error))
    return NULL;

  const char *wide = find_wide_encoding (head, MIN (file->size, (gint64) sizeof head), &mark);
  BwLines *self = g_new0 (BwLines, 1);

  self->file = g_steal_pointer (&file);
  self->cancellable = cancellable;
  self->offset = self->first_offset = (gint64) mark;
  self->wide = wide != NULL ? g_iconv_open ("UTF-8", wide) : NULL;
  if ((gintptr) self->wide == -1)
    self->wide = NULL;
  self->buffer = self->at = self->end = g_malloc (2);
  *self->end = '\n';
  return self;
}

void
bw_lines_free (BwLines *self)
{
  if (self->wide != NULL)
    g_iconv_close (self->wide);
  bw_file_free (self->file);
  g_clear_error (&self->failure);
  g_free (self->buffer);
  g_free (self->converted);
  g_free (self);
}

char *
bw_lines_next (BwLines *self, gsize *length)
{
  while (self->failure == NULL) {
    const gboolean more = self->offset < self->file->size;

    if (self->after_return && self->at < self->end) {
      self->at += *self->at == '\n';
      self->after_return = FALSE;
    }

    char *line = self->at;
    char *stop = line;

    /* A line feed stands guard after the buffer's end. */
    while (*stop != '\n' && *stop != '\r')
      stop++;

    gsize size = stop - line;

    if (size > MOST_LINE_BYTES) {
      bw_set_error (&self->failure, BW_ERROR_LIMIT,
                    _ ("Line %u is longer than the limit of %d bytes. Save the table with one "
                       "sample to a row."),
                    self->number + 1, MOST_LINE_BYTES);
    } else if (stop == self->end && more) {
      refill (self);
    } else if (line == self->end) {
      break;
    } else {
      self->after_return = *stop == '\r';
      self->at = MIN (stop + 1, self->end);
      self->number++;
      *stop = '\0';
      if (stop == self->end) {
        self->at = ++self->end;
        *self->end = '\n';
      }
      if (!self->ascii)
        line = convert_line (self, line, &size);
      if (length != NULL)
        *length = size;
      return line;
    }
  }
  return NULL;
}

void
bw_lines_rewind (BwLines *self)
{
  self->offset = self->first_offset;
  self->at = self->end = self->buffer;
  *self->end = '\n';
  self->after_return = FALSE;
  self->number = 0;
}

guint
bw_lines_number (const BwLines *self)
{
  return self->number;
}

gboolean
bw_lines_finish (BwLines *self, GError **error)
{
  if (self->failure == NULL)
    return TRUE;
  g_propagate_error (error, g_error_copy (self->failure));
  return FALSE;
}
