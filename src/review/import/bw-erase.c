/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Deletes what Beatwall has kept of erased recordings outside the review. */

#include "review/import/bw-erase.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/bw-output.h"
#include "formats/archives/bw-archive.h"
#include "review/import/bw-cache.h"
#include "review/import/bw-identity.h"
#include "review/import/bw-lent.h"

static gboolean
is_inside (const char *path, const char *folder)
{
  g_autofree char *above = g_path_get_dirname (path);

  return bw_path_is_same_file (above, folder) ||
         (!g_str_equal (above, path) && is_inside (above, folder));
}

/* The folders in which only Beatwall puts recordings. */
static gboolean
is_own_copy (const char *path, const char *review_path)
{
  static const char *const made[] = { "clinic", "received", "demo" };
  g_autofree char *uploads = g_strconcat (review_path, ".files", NULL);
  gboolean own = is_inside (path, uploads);

  for (gsize i = 0; i < G_N_ELEMENTS (made); i++) {
    g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "beatwall", made[i], NULL);

    own |= is_inside (path, folder);
  }
  return own;
}

static void
erase_from_outbox (const char *content)
{
  g_autofree char *outbox = g_build_filename (g_get_user_data_dir (), "beatwall", "outbox", NULL);
  g_autoptr (GDir) servers = g_dir_open (outbox, 0, NULL);
  const char *server;

  while (servers != NULL && (server = g_dir_read_name (servers)) != NULL) {
    g_autofree char *item = g_build_filename (outbox, server, content, NULL);

    bw_remove_folder (item);
  }
}

static gboolean
erase_files (const BwEntity *recording, const char *review_path, GError **error)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (recording);
  gboolean good = TRUE;

  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *member = g_canonicalize_filename (paths->pdata[i], NULL);
    g_autofree char *path = bw_archive_find_holder (member);
    g_autofree char *folder = g_path_get_dirname (path);
    g_autofree char *name = g_filename_display_name (path);

    bw_archive_forget (path);
    if (!is_own_copy (path, review_path))
      continue;
    if (g_unlink (path) != 0 && errno != ENOENT && good)
      good = BW_FAIL (error, BW_ERROR_REVIEW,
                      _ ("“%s” could not be deleted (%s). Delete it yourself."), name,
                      g_strerror (errno));
    if (is_own_copy (folder, review_path))
      g_rmdir (folder);
  }
  return good;
}

gboolean
bw_erase_copies (const GPtrArray *rows, const char *review_path, GError **error)
{
  gboolean good = TRUE;

  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (row->table != BW_TABLE_RECORDINGS || row->removed != BW_ERASED)
      continue;
    bw_cache_erase (row->recording.content);
    /* It becomes part of a path, and a review may come from anywhere. */
    if (g_regex_match_simple ("^[0-9a-f]+$", row->recording.content, 0, 0)) {
      g_autofree char *kept = bw_lent_get_copy_folder (row->recording.content);

      erase_from_outbox (row->recording.content);
      bw_remove_folder (kept);
    }
    good &= erase_files (row, review_path, good ? error : NULL);
  }
  return good;
}
