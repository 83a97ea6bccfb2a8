/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Paths that lead into an archive, and the unpacked copies behind them. */

#include "formats/archives/bw-archive.h"

#include <glib/gstdio.h>

#include "formats/archives/bw-unpack.h"
#include "formats/bw-limits.h"

/* Past this, the copies used longest ago make way. */
#define MOST_KEPT_BYTES (2 * BW_MAX_UNPACKED_BYTES)

typedef struct {
  /* NULL while a thread is unpacking it. */
  BwScratchFolder *folder;
  GStatBuf status;
  gint64 size;
  gint64 used_us;
} Copy;

static GMutex mutex;
static GCond unpacked;
/* From an archive's absolute path to its Copy. */
static GHashTable *copies;

static void
copy_free (gpointer data)
{
  Copy *copy = data;

  g_clear_pointer (&copy->folder, bw_scratch_folder_free);
  g_free (copy);
}

static GMutexLocker *
lock_copies (void)
{
  GMutexLocker *locker = g_mutex_locker_new (&mutex);

  if (copies == NULL)
    copies = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, copy_free);
  return locker;
}

static Copy *
wait_for_copy (const char *key)
{
  Copy *copy;

  while ((copy = g_hash_table_lookup (copies, key)) != NULL && copy->folder == NULL)
    g_cond_wait (&unpacked, &mutex);
  return copy;
}

static gboolean
is_current (const Copy *copy, const GStatBuf *status)
{
  return copy->status.st_ino == status->st_ino && copy->status.st_size == status->st_size &&
         copy->status.st_ctim.tv_sec == status->st_ctim.tv_sec &&
         copy->status.st_ctim.tv_nsec == status->st_ctim.tv_nsec &&
         g_file_test (copy->folder, G_FILE_TEST_IS_DIR);
}

static void
make_room (void)
{
  while (TRUE) {
    GHashTableIter iter;
    gpointer key;
    gpointer value;
    gpointer oldest = NULL;
    gint64 oldest_us = G_MAXINT64;
    gint64 total = 0;

    g_hash_table_iter_init (&iter, copies);
    while (g_hash_table_iter_next (&iter, &key, &value)) {
      const Copy *copy = value;

      total += copy->size;
      if (copy->folder != NULL && copy->used_us < oldest_us) {
        oldest = key;
        oldest_us = copy->used_us;
      }
    }
    if (total <= MOST_KEPT_BYTES)
      return;
    g_hash_table_remove (copies, oldest);
  }
}

char *
bw_archive_get_folder (const char *path, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autofree char *key = g_canonicalize_filename (path, NULL);
  GStatBuf status = { 0 };

  g_stat (path, &status);

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = lock_copies ();
  Copy *copy = wait_for_copy (key);

  if (copy == NULL || !is_current (copy, &status)) {
    gint64 size = 0;

    copy = g_new0 (Copy, 1);
    g_hash_table_replace (copies, g_strdup (key), copy);
    g_mutex_unlock (&mutex);

    BwScratchFolder *folder = bw_unpack (path, &size, cancellable, error);

    g_mutex_lock (&mutex);
    g_cond_broadcast (&unpacked);
    if (folder == NULL) {
      g_hash_table_remove (copies, key);
      return NULL;
    }
    make_room ();
    *copy = (Copy){ .folder = folder, .status = status, .size = size };
  }
  copy->used_us = g_get_monotonic_time ();
  return g_strdup (copy->folder);
}

char *
bw_archive_find_holder (const char *path)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autofree char *holder = g_strdup (path);
  char *slash;

  while (!g_file_test (holder, G_FILE_TEST_EXISTS) &&
         (slash = strrchr (holder, G_DIR_SEPARATOR)) != NULL)
    *slash = '\0';
  return g_strdup (g_file_test (holder, G_FILE_TEST_IS_REGULAR) ? holder : path);
}

char *
bw_archive_resolve (const char *path, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autofree char *holder = bw_archive_find_holder (path);

  if (g_str_equal (holder, path) || bw_packing_of (holder) == BW_PACKING_NONE)
    return g_strdup (path);

  g_autofree char *folder = bw_archive_get_folder (holder, cancellable, error);
  /* Taken from the root, “..” cannot lead out of the folder. */
  g_autofree char *member = g_canonicalize_filename (path + strlen (holder), "/");

  return folder != NULL ? g_build_filename (folder, member, NULL) : NULL;
}

void
bw_archive_forget (const char *path)
{
  g_return_if_fail (path != NULL);

  g_autofree char *key = g_canonicalize_filename (path, NULL);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = lock_copies ();

  /* The archive itself may be gone by now, so every folder above the path is tried. */
  for (char *end = key + strlen (key); end != NULL; end = strrchr (key, G_DIR_SEPARATOR)) {
    *end = '\0';
    if (wait_for_copy (key) != NULL)
      g_hash_table_remove (copies, key);
  }
}

static gboolean
is_unpacked (gpointer key, gpointer value, gpointer data)
{
  return ((const Copy *) value)->folder != NULL;
}

void
bw_archive_clear (void)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = lock_copies ();

  g_hash_table_foreach_remove (copies, is_unpacked, NULL);
  bw_scratch_sweep ();
}
