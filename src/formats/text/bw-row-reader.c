/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives the lines of a text file as a plain table, with one value to a cell. */

#include "formats/text/bw-row-reader.h"

#include "formats/bw-limits.h"
#include "formats/text/bw-lines.h"
#include "formats/text/bw-named-values.h"
#include "formats/text/bw-packed-rows.h"

/* Enough that the later half is values under the longest preamble. */
#define SAMPLE_LINES 600
#define SAMPLE_BYTES (1 << 19)

struct _BwRowReader {
  BwLines *lines;
  /* At most one of these rewrites the lines. */
  BwNamedValues *named;
  BwPackedRows *packed;
  gboolean ended;
  guint count;
};

/* Cuts a long line after a value, and closes the quotes that this leaves open. */
static char *
copy_start (const char *line, gsize length)
{
  gsize n_quotes = 0;

  if (length <= BW_MAX_LINE_BYTES)
    return g_strdup (line);
  length = BW_MAX_LINE_BYTES;
  while (length > 0 && !g_ascii_isdigit (line[length - 1]))
    length--;
  for (gsize i = 0; i < length; i++)
    n_quotes += line[i] == '"';
  return g_strdup_printf ("%.*s%s", (int) length, line, n_quotes % 2 == 1 ? "\"" : "");
}

GPtrArray *
bw_row_reader_read_sample (BwRowReader *self, GError **error)
{
  g_autoptr (GPtrArray) sample = g_ptr_array_new_with_free_func (g_free);
  gsize n_bytes = 0;
  gsize length;
  const char *line;

  while (sample->len < SAMPLE_LINES && n_bytes < SAMPLE_BYTES &&
         (line = bw_row_reader_next (self, &length)) != NULL) {
    g_ptr_array_add (sample, copy_start (line, length));
    n_bytes += length;
  }
  while (sample->len > 0 && strpbrk (sample->pdata[sample->len - 1], "0123456789") == NULL &&
         g_str_is_ascii (sample->pdata[sample->len - 1]))
    g_ptr_array_remove_index (sample, sample->len - 1);
  return bw_row_reader_finish (self, error) ? g_steal_pointer (&sample) : NULL;
}

BwRowReader *
bw_row_reader_open (const char *path, BwDecimal decimal, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwRowReader) self = g_new0 (BwRowReader, 1);

  self->lines = bw_lines_open (path, cancellable, error);

  g_autoptr (GPtrArray) sample =
      self->lines != NULL ? bw_row_reader_read_sample (self, error) : NULL;

  if (sample == NULL)
    return NULL;
  bw_lines_rewind (self->lines);
  self->count = 0;
  self->ended = FALSE;
  self->named = bw_named_values_detect (sample);
  if (self->named == NULL)
    self->packed = bw_packed_rows_detect (sample, decimal);
  return g_steal_pointer (&self);
}

void
bw_row_reader_free (BwRowReader *self)
{
  g_clear_pointer (&self->lines, bw_lines_free);
  g_clear_pointer (&self->named, bw_named_values_free);
  g_clear_pointer (&self->packed, bw_packed_rows_free);
  g_free (self);
}

static const char *
next_rewritten (BwRowReader *self)
{
  if (self->named != NULL)
    return bw_named_values_next (self->named);
  return self->packed != NULL ? bw_packed_rows_next (self->packed) : NULL;
}

const char *
bw_row_reader_next (BwRowReader *self, gsize *length)
{
  const char *line;

  self->count++;
  while ((line = next_rewritten (self)) == NULL && !self->ended) {
    line = bw_lines_next (self->lines, length);
    self->ended = line == NULL;

    const gboolean taken =
        (self->named != NULL && bw_named_values_feed (self->named, line)) ||
        (self->packed != NULL && line != NULL && bw_packed_rows_feed (self->packed, line));

    if (line != NULL && !taken)
      return line;
  }
  *length = line != NULL ? strlen (line) : 0;
  return line;
}

guint
bw_row_reader_get_count (const BwRowReader *self)
{
  return self->count;
}

guint
bw_row_reader_get_line_number (const BwRowReader *self)
{
  return bw_lines_number (self->lines);
}

int
bw_row_reader_get_list_column (const BwRowReader *self, gboolean *of_intervals)
{
  return self->packed != NULL ? bw_packed_rows_get_column (self->packed, of_intervals) : -1;
}

gboolean
bw_row_reader_finish (BwRowReader *self, GError **error)
{
  return bw_lines_finish (self->lines, error);
}
