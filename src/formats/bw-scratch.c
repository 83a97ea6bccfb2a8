/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Working space for what is unpacked: a folder in the cache that goes when the program ends. */

#include "formats/bw-scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/bw-error.h"
#include "formats/bw-limits.h"

#define BLOCK_BYTES (1 << 16)
#define MOST_OPEN_FOLDERS 16
#define GZIP_SIGNATURE "\x1f\x8b"

/* Each program locks its own folder, so one that can be locked has no program left. */
G_LOCK_DEFINE_STATIC (own_folder);
static char *own_folder;
static int own_lock = -1;

static gboolean
fail_to_write (GError **error)
{
  return BW_FAIL (
      error, BW_ERROR_UNREADABLE,
      _ ("Unpacking this file needs working space in “%s” (%s). Free some space there."),
      g_get_user_cache_dir (), g_strerror (errno));
}

static int
remove_entry (const char *path, const struct stat *status, int kind, struct FTW *place)
{
  g_remove (path);
  return 0;
}

static void
remove_tree (const char *path)
{
  nftw (path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static char *
get_root (void)
{
  return g_build_filename (g_get_user_cache_dir (), "beatwall", "unpacked", NULL);
}

gboolean
bw_scratch_holds (const char *path)
{
  g_autofree char *root = get_root ();

  return g_str_has_prefix (path, root);
}

/* A descriptor that holds the lock until it is closed, or -1. */
static int
lock_folder (const char *path, int operation)
{
  const int descriptor = open (path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

  if (descriptor < 0 || flock (descriptor, operation) == 0)
    return descriptor;
  close (descriptor);
  return -1;
}

void
bw_scratch_sweep (void)
{
  g_autofree char *root = get_root ();
  const int root_lock = lock_folder (root, LOCK_EX | LOCK_NB);

  if (root_lock < 0)
    return;

  g_autoptr (GDir) listing = g_dir_open (root, 0, NULL);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = g_build_filename (root, name, NULL);
    const int lock = lock_folder (path, LOCK_EX | LOCK_NB);

    if (lock >= 0) {
      remove_tree (path);
      close (lock);
    }
  }
  close (root_lock);
}

__attribute__ ((destructor)) static void
remove_own_folder (void)
{
  if (own_folder != NULL)
    remove_tree (own_folder);
}

/* The user may delete the cache at any time, so the folder may have to be made again. */
static gboolean
ensure_own_folder (GError **error)
{
  if (own_folder != NULL && g_file_test (own_folder, G_FILE_TEST_IS_DIR))
    return TRUE;

  g_autofree char *root = get_root ();
  g_autofree char *folder = g_build_filename (root, "XXXXXX", NULL);

  bw_scratch_sweep ();
  if (g_mkdir_with_parents (root, 0700) != 0)
    return fail_to_write (error);

  /* No other program may sweep between the making and the locking. */
  const int root_lock = lock_folder (root, LOCK_SH);
  const gboolean made = g_mkdtemp (folder) != NULL || fail_to_write (error);

  if (made) {
    if (own_lock >= 0)
      close (own_lock);
    own_lock = lock_folder (folder, LOCK_EX);
    g_free (own_folder);
    own_folder = g_steal_pointer (&folder);
  }
  if (root_lock >= 0)
    close (root_lock);
  return made;
}

static char *
make_name_template (GError **error)
{
  char *path = NULL;

  G_LOCK (own_folder);
  if (ensure_own_folder (error))
    path = g_build_filename (own_folder, "XXXXXX", NULL);
  G_UNLOCK (own_folder);
  return path;
}

BwScratchFolder *
bw_scratch_folder_new (GError **error)
{
  g_autofree char *path = make_name_template (error);

  if (path != NULL && g_mkdtemp (path) == NULL) {
    fail_to_write (error);
    return NULL;
  }
  return g_steal_pointer (&path);
}

void
bw_scratch_folder_free (BwScratchFolder *folder)
{
  remove_tree (folder);
  g_free (folder);
}

BwFile *
bw_scratch_file_new (const char *path, GError **error)
{
  g_autoptr (BwFile) file = g_new0 (BwFile, 1);

  file->descriptor = -1;
  file->path = path != NULL ? g_strdup (path) : make_name_template (error);
  if (file->path == NULL)
    return NULL;
  if (path != NULL)
    file->descriptor = open (path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  else
    file->descriptor = g_mkstemp_full (file->path, O_RDWR | O_CLOEXEC, 0600);
  if (file->descriptor < 0) {
    fail_to_write (error);
    return NULL;
  }
  if (path == NULL)
    g_unlink (file->path);
  return g_steal_pointer (&file);
}

gboolean
bw_scratch_append (BwFile *file, const void *bytes, gint64 size, GError **error)
{
  for (gint64 done = 0; done < size;) {
    const gssize written = write (file->descriptor, (const char *) bytes + done, size - done);

    if (written < 0 && errno != EINTR)
      return fail_to_write (error);
    done += MAX (written, 0);
  }
  file->size += size;
  return TRUE;
}

gint64
bw_scratch_get_allowance (gint64 packed_bytes)
{
  const gint64 by_ratio = MIN (packed_bytes, BW_MAX_UNPACKED_BYTES) * BW_MAX_PACKING_RATIO;

  return CLAMP (by_ratio, BW_UNPACKED_BYTES_AT_ANY_RATIO, BW_MAX_UNPACKED_BYTES);
}

gboolean
bw_scratch_check_size (gint64 size, gint64 allowance, GError **error)
{
  if (size <= allowance)
    return TRUE;

  g_autofree char *limit = g_format_size_full (allowance, G_FORMAT_SIZE_IEC_UNITS);

  return BW_FAIL (error, BW_ERROR_LIMIT,
                  _ ("The file unpacks to more than %s, the limit for one of its size. Unpack it "
                     "yourself, or save it without compression."),
                  limit);
}

/* Several gzip streams in a row are one file. */
static gboolean
gzip_stream_follows (const BwFile *file, gint64 offset)
{
  char signature[2];

  return bw_file_read (file, offset, sizeof signature, signature, NULL) &&
         memcmp (signature, GZIP_SIGNATURE, sizeof signature) == 0;
}

gboolean
bw_scratch_inflate (BwFile *to, const BwFile *from, gint64 offset, gint64 size,
                    GZlibCompressorFormat format, gint64 allowance, GCancellable *cancellable,
                    GError **error)
{
  g_autoptr (GConverter) inflater = G_CONVERTER (g_zlib_decompressor_new (format));
  g_autofree guint8 *in = g_malloc (BLOCK_BYTES);
  g_autofree guint8 *out = g_malloc (BLOCK_BYTES);
  const gint64 end = offset + size;

  while (TRUE) {
    const gint64 n_in = MIN (end - offset, BLOCK_BYTES);
    gsize n_read;
    gsize n_out;

    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !bw_file_read (from, offset, n_in, in, error))
      return FALSE;

    const GConverterResult result = g_converter_convert (
        inflater, in, n_in, out, BLOCK_BYTES, G_CONVERTER_NO_FLAGS, &n_read, &n_out, NULL);

    if (result == G_CONVERTER_ERROR)
      return BW_FAIL (error, BW_ERROR_UNREADABLE,
                      _ ("The compressed data is damaged or cut short. Copy the file again."));
    if (!bw_scratch_check_size (to->size + (gint64) n_out, allowance, error) ||
        !bw_scratch_append (to, out, (gint64) n_out, error))
      return FALSE;
    offset += (gint64) n_read;
    if (result != G_CONVERTER_FINISHED)
      continue;
    if (format != G_ZLIB_COMPRESSOR_FORMAT_GZIP || !gzip_stream_follows (from, offset))
      return TRUE;
    g_converter_reset (inflater);
  }
}
