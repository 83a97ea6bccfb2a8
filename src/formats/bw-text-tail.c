/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the end of a growing table without parsing all that comes before. */

#include "formats/bw-text-tail.h"

#include <math.h>

#include "formats/bw-formats.h"
#include "formats/bw-scratch.h"
#include "formats/text/bw-table-parser.h"

#define BLOCK_BYTES (1 << 16)
/* Enough rows for the readers to tell what a table holds, however slow the heart. */
#define LEAST_BACK_BYTES 2048
/* Moving the start costs a second parse, so it stays until this much more than needed is read. */
#define MOST_BACK_FACTOR 1.2

struct _BwTextTail {
  char *path;
  BwOptions *options;
  /* Where the first row starts. */
  gint64 head_bytes;
  /* How far it has been read, and how long the recording was there. */
  gint64 read_bytes;
  double read_s;
  /* The row that the last excerpt began with, and its time. */
  gint64 start_bytes;
  double start_s;
};

/* The start of the line that holds the byte at @offset; 0 if that is not within a block. */
static gint64
line_start (const BwFile *file, gint64 offset)
{
  const gint64 from = MAX (offset - BLOCK_BYTES, 0);
  g_autofree guint8 *bytes = bw_file_load (file, from, offset - from, NULL);

  for (gint64 at = offset; bytes != NULL && at > from; at--)
    if (bytes[at - 1 - from] == '\n')
      return at;
  return 0;
}

static gboolean
copy_range (BwFile *to, const BwFile *from, gint64 start, gint64 end, GError **error)
{
  g_autofree guint8 *block = g_malloc (BLOCK_BYTES);

  for (gint64 at = start; at < end; at += BLOCK_BYTES)
    if (!bw_file_read (from, at, MIN (BLOCK_BYTES, end - at), block, error) ||
        !bw_scratch_append (to, block, MIN (BLOCK_BYTES, end - at), error))
      return FALSE;
  return TRUE;
}

/* The head with some of the rows. It keeps the file's name, by which some devices' are known. */
static BwFile *
make_excerpt (const BwTextTail *self, const char *folder, const BwFile *file, gint64 start,
              gint64 end, GError **error)
{
  g_autofree char *name = g_path_get_basename (self->path);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (BwFile) excerpt = bw_scratch_file_new (path, error);

  return excerpt != NULL && copy_range (excerpt, file, 0, self->head_bytes, error) &&
                 copy_range (excerpt, file, start, end, error)
             ? g_steal_pointer (&excerpt)
             : NULL;
}

static gboolean
find_head (BwTextTail *self)
{
  g_autoptr (BwFile) file = bw_file_open (self->path, NULL);
  g_autoptr (BwScratchFolder) folder = bw_scratch_folder_new (NULL);
  const gint64 size = file != NULL ? line_start (file, MIN (file->size, BLOCK_BYTES)) : 0;
  g_autofree char *text = size > 0 ? (char *) bw_file_load (file, 0, size, NULL) : NULL;

  if (folder == NULL || text == NULL || (gint64) strlen (text) < size)
    return FALSE;

  g_autoptr (BwFile) excerpt = make_excerpt (self, folder, file, 0, size, NULL);
  g_autoptr (BwSource) source = excerpt != NULL ? bw_source_new (excerpt->path) : NULL;
  g_autoptr (BwTable) table =
      source != NULL ? bw_table_read (source, self->options, NULL, NULL) : NULL;

  for (guint line = 1; table != NULL && line < table->first_line && self->head_bytes < size; line++)
    self->head_bytes += (gint64) strcspn (text + self->head_bytes, "\n") + 1;
  return table != NULL && self->head_bytes < size;
}

BwTextTail *
bw_text_tail_new (const char *path, const BwOptions *options)
{
  g_autoptr (BwTextTail) self = g_new0 (BwTextTail, 1);

  self->path = g_strdup (path);
  self->options = bw_options_copy (options);
  return bw_content_of (path) == BW_CONTENT_TEXT && find_head (self) ? g_steal_pointer (&self)
                                                                     : NULL;
}

void
bw_text_tail_free (BwTextTail *self)
{
  g_free (self->path);
  bw_options_free (self->options);
  g_free (self);
}

static gint64
choose_start (const BwTextTail *self, const BwFile *file, double back_s)
{
  const double rows_bytes = (double) (self->read_bytes - self->head_bytes);
  const double back_bytes = MAX (rows_bytes * back_s / self->read_s, LEAST_BACK_BYTES);

  if (!(back_s < self->read_s && back_bytes < rows_bytes))
    return self->head_bytes;
  if ((double) (self->read_bytes - self->start_bytes) < MOST_BACK_FACTOR * back_bytes)
    return self->start_bytes;
  return MAX (line_start (file, self->read_bytes - (gint64) back_bytes), self->head_bytes);
}

/* Rows may be timed in many ways, and an excerpt does not say where it lies. But the recording's
 * length at the last call is known, so the excerpt is first opened as far as that. */
BwSource *
bw_text_tail_open (BwTextTail *self, double back_s, double *offset_s, GCancellable *cancellable,
                   GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (self->path, error);
  g_autoptr (BwScratchFolder) folder = file != NULL ? bw_scratch_folder_new (error) : NULL;

  if (folder == NULL)
    return NULL;

  const gint64 start = choose_start (self, file, back_s);
  const gint64 known = MAX (self->read_bytes, start);
  const gint64 end = MAX (line_start (file, file->size), known);
  g_autoptr (BwFile) excerpt = make_excerpt (self, folder, file, start, known, error);

  if (excerpt == NULL)
    return NULL;
  *offset_s = start == self->start_bytes ? self->start_s : 0;
  if (start > self->head_bytes && start != self->start_bytes) {
    g_autoptr (BwSource) older = bw_source_open (excerpt->path, self->options, cancellable, error);

    if (older == NULL)
      return NULL;
    *offset_s = self->read_s - older->duration_s;
  }

  BwSource *source = copy_range (excerpt, file, known, end, error)
                         ? bw_source_open (excerpt->path, self->options, cancellable, error)
                         : NULL;

  if (source != NULL) {
    self->start_bytes = start;
    self->start_s = *offset_s;
    self->read_bytes = end;
    self->read_s = *offset_s + source->duration_s;
  }
  return source;
}
