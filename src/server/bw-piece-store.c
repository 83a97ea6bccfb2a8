/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts one piece of a growing file on disk. */

#include "server/bw-piece-store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/bw-file.h"
#include "base/bw-output.h"
#include "formats/bw-growth.h"

static gboolean
write_at (int descriptor, const guint8 *bytes, gint64 size, gint64 offset)
{
  for (gssize n; size > 0; bytes += n, size -= n, offset += n)
    if ((n = pwrite (descriptor, bytes, size, offset)) <= 0)
      return FALSE;
  return TRUE;
}

static BwPieceResult
compare_overlap (const BwFile *file, gint64 offset, const guint8 *bytes, gint64 size,
                 gboolean *rewrites)
{
  g_autofree guint8 *held = bw_file_load (file, offset, size, NULL);

  if (held == NULL)
    return BW_PIECE_FAILED;
  *rewrites = size > 0 && memcmp (held, bytes, size) != 0;
  if (!*rewrites)
    return BW_PIECE_STORED;
  if (offset > 0)
    return BW_PIECE_DIFFERS;

  g_autofree guint8 *sent = g_memdup2 (bytes, size);

  bw_growth_blank_lengths (held, size);
  bw_growth_blank_lengths (sent, size);
  return memcmp (held, sent, size) == 0 ? BW_PIECE_STORED : BW_PIECE_DIFFERS;
}

static BwPieceResult
store_locked (const char *path, int descriptor, gint64 offset, GBytes *piece, gint64 *size)
{
  g_autoptr (BwFile) file = bw_file_open (path, NULL);
  const guint8 *bytes = g_bytes_get_data (piece, NULL);
  const gint64 n = (gint64) g_bytes_get_size (piece);
  gboolean rewrites = FALSE;

  if (file == NULL)
    return BW_PIECE_FAILED;
  *size = file->size;
  if (offset > file->size)
    return BW_PIECE_LEAVES_GAP;

  const gint64 overlap = MIN (n, file->size - offset);
  const BwPieceResult result = compare_overlap (file, offset, bytes, overlap, &rewrites);
  const gint64 skipped = rewrites ? 0 : overlap;

  if (result != BW_PIECE_STORED)
    return result;
  /* A repeat is flushed too: the first try may have been written and then cut off. */
  if ((n > skipped && !write_at (descriptor, bytes + skipped, n - skipped, offset + skipped)) ||
      fsync (descriptor) != 0)
    return BW_PIECE_FAILED;
  *size = MAX (file->size, offset + n);
  return BW_PIECE_STORED;
}

/* A WFDB header comes whole each time. */
static BwPieceResult
store_header (const char *path, gint64 offset, GBytes *piece, gint64 *size)
{
  g_autofree char *held = NULL;
  g_autofree char *sent = g_strndup (g_bytes_get_data (piece, NULL), g_bytes_get_size (piece));

  *size = (gint64) g_bytes_get_size (piece);
  if (offset > 0 || *size == 0)
    return BW_PIECE_LEAVES_GAP;
  if (g_file_get_contents (path, &held, NULL, NULL) && !bw_growth_is_same_wfdb_header (held, sent))
    return BW_PIECE_DIFFERS;
  return g_strcmp0 (held, sent) == 0 ||
                 bw_output_save (path, g_bytes_get_data (piece, NULL), *size, NULL)
             ? BW_PIECE_STORED
             : BW_PIECE_FAILED;
}

BwPieceResult
bw_piece_store (const char *path, gint64 offset, GBytes *piece, gint64 *size)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *uploads = g_path_get_dirname (folder);
  g_autofree char *above = g_path_get_dirname (uploads);
  const gboolean is_new = !g_file_test (path, G_FILE_TEST_EXISTS);
  BwPieceResult result = BW_PIECE_FAILED;

  *size = 0;
  if (is_new && offset > 0)
    return BW_PIECE_LEAVES_GAP;
  if (is_new && !bw_make_folder (folder, NULL))
    return BW_PIECE_FAILED;
  if (bw_path_has_ending (path, ".hea")) {
    result = store_header (path, offset, piece, size);
  } else {
    const int descriptor = open (path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);

    if (descriptor >= 0 && flock (descriptor, LOCK_EX) == 0)
      result = store_locked (path, descriptor, offset, piece, size);
    if (descriptor >= 0)
      close (descriptor);
  }
  if (is_new) {
    bw_sync_folder (folder);
    bw_sync_folder (uploads);
    bw_sync_folder (above);
  }
  return result;
}
