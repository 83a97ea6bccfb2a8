/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps copies of recordings that a sandbox has only been lent. */

#include "review/import/bw-lent.h"

#include <glib/gi18n.h>

#include "base/bw-error.h"
#include "base/bw-file.h"
#include "base/bw-output.h"
#include "formats/archives/bw-archive.h"
#include "formats/bw-environment.h"
#include "review/import/bw-identity.h"
#include "review/store/bw-portal.h"

#define BLOCK_BYTES (1 << 20)

/* The ids of the documents that are lent. */
static GHashTable *documents;
G_LOCK_DEFINE_STATIC (documents);

void
bw_lent_note (const char *const *paths)
{
  g_return_if_fail (paths != NULL);

  G_LOCK (documents);
  if (documents == NULL)
    documents = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (; *paths != NULL; paths++) {
    char *document = bw_portal_find_document (*paths);

    if (document != NULL)
      g_hash_table_add (documents, document);
  }
  G_UNLOCK (documents);
}

static gboolean
is_lent (const char *path)
{
  g_autofree char *document = bw_portal_find_document (path);

  G_LOCK (documents);
  const gboolean lent =
      document != NULL && documents != NULL && g_hash_table_contains (documents, document);
  G_UNLOCK (documents);
  return lent;
}

char *
bw_lent_get_copy_folder (const char *content)
{
  g_return_val_if_fail (content != NULL, NULL);

  return g_build_filename (g_get_user_data_dir (), "beatwall", "kept", content, NULL);
}

/* Returns the copy's path. @path may lead into an archive. */
static char *
copy_into (const char *folder, const char *path, GCancellable *cancellable, GError **error)
{
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *copy = g_build_filename (folder, name, NULL);
  g_autofree char *real = bw_archive_resolve (path, cancellable, error);
  g_autoptr (BwFile) file = real != NULL ? bw_file_open (real, error) : NULL;
  g_autoptr (BwOutput) output = file != NULL ? bw_output_new (copy, error) : NULL;
  g_autofree guint8 *block = g_malloc (BLOCK_BYTES);

  if (output == NULL)
    return NULL;
  for (gint64 at = 0; at < file->size; at += BLOCK_BYTES) {
    const gint64 size = MIN (BLOCK_BYTES, file->size - at);

    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !bw_file_read (file, at, size, block, error))
      return NULL;
    bw_output_write (output, block, size);
  }
  return bw_output_commit (output, error) ? g_steal_pointer (&copy) : NULL;
}

/* The copy is hashed too, since a file may have grown meanwhile. */
static BwEntity *
copy_recording (const BwEntity *recording, const char *folder, GCancellable *cancellable,
                GError **error)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (recording);
  g_autoptr (GPtrArray) copies = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *environment = bw_environment_find_beside (paths->pdata[0]);

  if (!bw_make_folder (folder, error))
    return NULL;
  for (guint i = 0; i < paths->len; i++) {
    char *copy = copy_into (folder, paths->pdata[i], cancellable, error);

    if (copy == NULL)
      return NULL;
    g_ptr_array_add (copies, copy);
  }
  /* An environment that cannot be read is warned of when it is loaded, and stops nothing. */
  if (environment != NULL)
    g_free (copy_into (folder, environment, cancellable, NULL));
  return bw_identity_of (copies, cancellable, error);
}

gboolean
bw_lent_keep (BwEntity **recording, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (recording != NULL && *recording != NULL, FALSE);

  g_autofree char *path = bw_identity_get_path (*recording);

  if (!is_lent (path))
    return TRUE;

  const char *content = (*recording)->recording.content;
  g_autofree char *folder = bw_lent_get_copy_folder (content);
  const gboolean is_first = !g_file_test (folder, G_FILE_TEST_EXISTS);
  g_autoptr (GError) failure = NULL;
  g_autoptr (BwEntity) kept = copy_recording (*recording, folder, cancellable, &failure);

  if (kept != NULL && g_str_equal (kept->recording.content, content)) {
    bw_entity_unref (*recording);
    *recording = g_steal_pointer (&kept);
    return TRUE;
  }
  if (is_first)
    bw_remove_folder (folder);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  return BW_FAIL (error, BW_ERROR_UNREADABLE,
                  _ ("The file is lent to Beatwall only until you log out, and no copy could be "
                     "kept. %s Add it with Open Recordings, which needs no copy."),
                  failure != NULL ? failure->message : _ ("It is still being written."));
}
