/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps a table's numbers in memory, or on disk when they are many. */

#include "formats/text/bw-spool.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/bw-error.h"
#include "base/bw-file.h"

/* A block holds some rows, column after column. */
#define BLOCK_VALUES 65536
#define BLOCK_BYTES ((gint64) (BLOCK_VALUES * sizeof (double)))
#define BLOCKS_IN_MEMORY 32

struct _BwSpool {
  guint n_columns;
  gint64 block_rows;
  gint64 n_rows;
  gint64 n_dropped;
  /* The first blocks, and the one being filled. Those between are in the file. */
  GPtrArray *first_blocks;
  double *last_block;
  gint64 last_rows;
  BwFile *file;
};

BwSpool *
bw_spool_new (guint n_columns)
{
  BwSpool *self = g_new0 (BwSpool, 1);

  self->n_columns = n_columns;
  self->block_rows = BLOCK_VALUES / n_columns;
  self->first_blocks = g_ptr_array_new_with_free_func (g_free);
  self->last_block = g_new0 (double, BLOCK_VALUES);
  return self;
}

void
bw_spool_free (BwSpool *self)
{
  g_ptr_array_unref (self->first_blocks);
  g_free (self->last_block);
  g_clear_pointer (&self->file, bw_file_free);
  g_free (self);
}

/* The cache folder comes first, because the temporary folder is often held in memory. */
static BwFile *
open_nameless_file (void)
{
  const char *folders[] = { g_get_user_cache_dir (), g_get_tmp_dir () };
  BwFile *file = g_new0 (BwFile, 1);

  file->descriptor = -1;
  for (gsize i = 0; i < G_N_ELEMENTS (folders) && file->descriptor < 0; i++) {
    g_free (file->path);
    file->path = g_build_filename (folders[i], "beatwall-XXXXXX", NULL);
    file->descriptor = g_mkstemp_full (file->path, O_RDWR | O_CLOEXEC, 0600);
    if (file->descriptor >= 0)
      g_unlink (file->path);
  }
  return file;
}

static gboolean
store_block (BwSpool *self, GError **error)
{
  self->last_rows = 0;
  if (self->first_blocks->len < BLOCKS_IN_MEMORY) {
    g_ptr_array_add (self->first_blocks, g_memdup2 (self->last_block, BLOCK_BYTES));
    return TRUE;
  }
  if (self->file == NULL)
    self->file = open_nameless_file ();
  errno = ENOSPC;
  if (write (self->file->descriptor, self->last_block, BLOCK_BYTES) == BLOCK_BYTES)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_UNREADABLE,
                  _ ("A table this long needs working space in “%s” (%s). Free some space there."),
                  g_get_user_cache_dir (), g_strerror (errno));
}

gboolean
bw_spool_append (BwSpool *self, const double *row, GError **error)
{
  if (self->last_rows == self->block_rows && !store_block (self, error))
    return FALSE;
  for (guint column = 0; column < self->n_columns; column++)
    self->last_block[column * self->block_rows + self->last_rows] = row[column];
  self->last_rows++;
  self->n_rows++;
  return TRUE;
}

gint64
bw_spool_get_n_rows (const BwSpool *self)
{
  return self->n_rows - self->n_dropped;
}

void
bw_spool_drop_first (BwSpool *self)
{
  g_return_if_fail (self->n_dropped < self->n_rows);

  self->n_dropped++;
}

gboolean
bw_spool_read (const BwSpool *self, guint column, gint64 first, gssize n, double *out,
               GError **error)
{
  first += self->n_dropped;
  g_return_val_if_fail (column < self->n_columns && first >= 0 && first + n <= self->n_rows, FALSE);

  for (gint64 row = first; row < first + n;) {
    const gint64 block = row / self->block_rows;
    const gint64 count = MIN ((block + 1) * self->block_rows, first + n) - row;
    const gint64 at = column * self->block_rows + row % self->block_rows;
    const gint64 size = count * (gint64) sizeof *out;

    if (row >= self->n_rows - self->last_rows)
      memcpy (out + (row - first), self->last_block + at, size);
    else if (block < BLOCKS_IN_MEMORY)
      memcpy (out + (row - first), (const double *) self->first_blocks->pdata[block] + at, size);
    else if (!bw_file_read (self->file,
                            (block - BLOCKS_IN_MEMORY) * BLOCK_BYTES + at * (gint64) sizeof *out,
                            size, out + (row - first), error))
      return FALSE;
    row += count;
  }
  return TRUE;
}
