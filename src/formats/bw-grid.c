/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Cells from a workbook or a matrix, which are opened as a text table would be. */

#include "formats/bw-grid.h"

#include <glib/gi18n.h>

#include "formats/bw-limits.h"
#include "formats/bw-scratch.h"
#include "formats/text/bw-text.h"

#define BLOCK_BYTES (1 << 16)
/* Empty rows are kept so that a line's number is its row's, but a sheet may have a million. */
#define MOST_EMPTY_ROWS 1000

struct _BwGrid {
  BwScratchFolder *folder;
  BwFile *file;
  gint64 allowance;
  GString *block;
  GString *row;
  gint64 n_tabs;
  gint64 most_tabs;
  gint64 n_empty_rows;
};

BwGrid *
bw_grid_new (const BwSource *source, GError **error)
{
  g_autoptr (BwGrid) self = g_new0 (BwGrid, 1);
  g_autoptr (BwFile) original = bw_file_open (source->path, error);
  /* A date in the name gives the start. */
  g_autofree char *name = g_path_get_basename (source->path);

  self->block = g_string_new (NULL);
  self->row = g_string_new (NULL);
  if (original == NULL || (self->folder = bw_scratch_folder_new (error)) == NULL)
    return NULL;

  g_autofree char *path = g_build_filename (self->folder, name, NULL);

  self->allowance = bw_scratch_get_allowance (original->size);
  self->file = bw_scratch_file_new (path, error);
  return self->file != NULL ? g_steal_pointer (&self) : NULL;
}

void
bw_grid_free (BwGrid *self)
{
  g_clear_pointer (&self->file, bw_file_free);
  g_clear_pointer (&self->folder, bw_scratch_folder_free);
  g_string_free (self->block, TRUE);
  g_string_free (self->row, TRUE);
  g_free (self);
}

gboolean
bw_grid_put (BwGrid *self, gint64 column, gint64 n_columns, const char *text, GError **error)
{
  for (gint64 i = 0; i < n_columns && *text != '\0'; i++) {
    if ((gint64) (self->row->len + strlen (text)) + MAX (column + i - self->n_tabs, 0) >
        BW_MAX_LINE_BYTES)
      return BW_FAIL (
          error, BW_ERROR_LIMIT,
          _ ("A row passes the limit of %d bytes. Save the table with one sample to a row."),
          BW_MAX_LINE_BYTES);
    /* Cells out of order must not run together. */
    for (gboolean parted = self->row->len == 0; self->n_tabs < column + i || !parted;
         parted = TRUE) {
      g_string_append_c (self->row, '\t');
      self->n_tabs++;
    }
    for (const char *at = text; *at != '\0'; at++)
      g_string_append_c (self->row, g_ascii_iscntrl (*at) ? ' ' : *at);
  }
  return TRUE;
}

static gboolean
flush (BwGrid *self, GError **error)
{
  const gboolean written =
      bw_scratch_append (self->file, self->block->str, (gint64) self->block->len, error);

  g_string_truncate (self->block, 0);
  return written;
}

gboolean
bw_grid_end_row (BwGrid *self, gint64 n_rows, GError **error)
{
  if (self->row->len == 0) {
    self->n_empty_rows = MIN (self->n_empty_rows + n_rows, MOST_EMPTY_ROWS);
    return TRUE;
  }
  for (; self->n_empty_rows > 0; self->n_empty_rows--)
    g_string_append_c (self->block, '\n');
  /* A workbook leaves out the empty cells at a row's end, where a text table has them. */
  self->most_tabs = MAX (self->most_tabs, self->n_tabs);
  for (; self->n_tabs < self->most_tabs; self->n_tabs++)
    g_string_append_c (self->row, '\t');
  g_string_append_c (self->row, '\n');

  if (!bw_scratch_check_size (self->file->size + MIN (n_rows, G_MAXINT32) * (gint64) self->row->len,
                              self->allowance, error))
    return FALSE;
  for (gint64 i = 0; i < n_rows; i++) {
    g_string_append_len (self->block, self->row->str, (gssize) self->row->len);
    if (self->block->len >= BLOCK_BYTES && !flush (self, error))
      return FALSE;
  }
  g_string_truncate (self->row, 0);
  self->n_tabs = 0;
  return TRUE;
}

gboolean
bw_grid_open (BwGrid *self, BwSource *source, const BwOptions *options, GCancellable *cancellable,
              GError **error)
{
  g_autoptr (BwSource) table = bw_source_new (self->file->path);

  table->species = source->species;
  if (!flush (self, error))
    return FALSE;
  if (self->file->size == 0)
    return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                    _ ("The sheet is empty. Choose another with --sheet."));
  if (!bw_text_open (table, options, cancellable, error))
    return FALSE;

  /* The two change places, but for which file they are of. */
  const BwSource original = *source;
  const BwSource opened = *table;

  *source = opened;
  source->path = original.path;
  source->files = original.files;
  source->format = original.format;
  *table = original;
  table->path = opened.path;
  table->files = opened.files;
  return TRUE;
}
