/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Knows a recording by its bytes. */

#include "review/import/bw-identity.h"

#include <stdint.h>
#include <sys/stat.h>

#include "formats/archives/bw-archive.h"
#include "formats/bw-growth.h"

#define BLOCK_BYTES (1 << 18)

/* NULL if a file is not there. */
static char *
stamp_files (const GPtrArray *paths)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *holder = bw_archive_find_holder (paths->pdata[i]);
    struct stat status;

    if (stat (holder, &status) != 0)
      return NULL;
    g_string_append_printf (text, "%jd %jd.%ld %jd.%ld\n", (intmax_t) status.st_size,
                            (intmax_t) status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                            (intmax_t) status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
  }
  return g_compute_checksum_for_string (G_CHECKSUM_SHA256, text->str, -1);
}

static BwFile *
open_file (const char *path, GCancellable *cancellable, GError **error)
{
  g_autofree char *real = bw_archive_resolve (path, cancellable, error);

  return real != NULL ? bw_file_open (real, error) : NULL;
}

static char *
hash_files (const GPtrArray *paths, GCancellable *cancellable, GError **error)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autofree guint8 *block = g_malloc (BLOCK_BYTES);

  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (BwFile) file = open_file (paths->pdata[i], cancellable, error);

    if (file == NULL)
      return NULL;
    for (gint64 at = 0; at < file->size; at += BLOCK_BYTES) {
      const gint64 size = MIN (BLOCK_BYTES, file->size - at);

      if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
          !bw_file_read (file, at, size, block, error))
        return NULL;
      g_checksum_update (checksum, block, size);
    }
  }
  return g_strdup (g_checksum_get_string (checksum));
}

char *
bw_identity_make_uri (const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);

  return g_filename_to_uri (absolute, NULL, NULL);
}

char *
bw_identity_name_parts (const GPtrArray *paths)
{
  GString *parts = g_string_new (NULL);

  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *name = g_path_get_basename (paths->pdata[i]);

    g_string_append_uri_escaped (g_string_append (parts, i > 0 ? "/" : ""), name, NULL, FALSE);
  }
  return g_string_free (parts, FALSE);
}

BwEntity *
bw_identity_of (const GPtrArray *paths, GCancellable *cancellable, GError **error)
{
  g_autofree char *uri = bw_identity_make_uri (paths->pdata[0]);
  /* Stamped first, so that a change during the hashing is noticed next time. */
  g_autofree char *stamp = stamp_files (paths);
  g_autofree char *content = hash_files (paths, cancellable, error);

  if (content == NULL)
    return NULL;

  g_autofree char *parts = bw_identity_name_parts (paths);
  g_autofree char *ends = bw_growth_fingerprint (paths, cancellable);
  BwEntity *entity = bw_entity_new (BW_TABLE_RECORDINGS);

  bw_entity_set_text (&entity->recording.uri, uri);
  bw_entity_set_text (&entity->recording.parts, parts);
  bw_entity_set_text (&entity->recording.ends, ends);
  bw_entity_set_text (&entity->recording.content, content);
  bw_entity_set_text (&entity->recording.stamp, stamp);
  return entity;
}

char *
bw_identity_get_path (const BwEntity *recording)
{
  char *path = g_filename_from_uri (recording->recording.uri, NULL, NULL);

  return path != NULL ? path : g_strdup (recording->recording.uri);
}

GPtrArray *
bw_identity_list_files_at (const BwEntity *recording, const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_auto (GStrv) parts = g_strsplit (recording->recording.parts, "/", -1);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (char **part = parts; *part != NULL; part++) {
    g_autofree char *name = g_uri_unescape_string (*part, "/");

    g_ptr_array_add (paths,
                     part == parts ? g_strdup (path) : g_build_filename (folder, name, NULL));
  }
  return paths;
}

GPtrArray *
bw_identity_list_files (const BwEntity *recording)
{
  g_autofree char *path = bw_identity_get_path (recording);

  return bw_identity_list_files_at (recording, path);
}

gboolean
bw_identity_is_at (const BwEntity *recording, const char *path, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files_at (recording, path);
  g_autofree char *content = hash_files (paths, cancellable, NULL);

  return g_strcmp0 (content, recording->recording.content) == 0;
}

gboolean
bw_identity_is_untouched (const BwEntity *recording)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (recording);
  g_autofree char *stamp = stamp_files (paths);

  return g_strcmp0 (stamp, recording->recording.stamp) == 0;
}

gboolean
bw_identity_is_continued (const BwEntity *recording)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (recording);

  return bw_growth_continues (paths, recording->recording.ends, NULL);
}

void
bw_identity_pass_on (const BwEntity *identity, BwEntity *recording)
{
  bw_entity_set_text (&recording->recording.content, identity->recording.content);
  bw_entity_set_text (&recording->recording.stamp, identity->recording.stamp);
  bw_entity_set_text (&recording->recording.ends, identity->recording.ends);
}

BwFileState
bw_identity_check (const BwEntity *recording, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (recording);
  g_autofree char *stamp = stamp_files (paths);

  if (stamp == NULL)
    return BW_FILE_MISSING;
  if (g_str_equal (stamp, recording->recording.stamp))
    return BW_FILE_SAME;
  /* This is asked often of a live recording, and is much the quicker hash. */
  if (bw_growth_is_longer (paths, recording->recording.ends) &&
      bw_growth_continues (paths, recording->recording.ends, cancellable))
    return BW_FILE_GROWN;

  g_autofree char *content = hash_files (paths, cancellable, NULL);

  if (content == NULL)
    return BW_FILE_MISSING;
  if (g_str_equal (content, recording->recording.content))
    return BW_FILE_SAME;
  return bw_growth_continues (paths, recording->recording.ends, cancellable) ? BW_FILE_GROWN
                                                                             : BW_FILE_CHANGED;
}
