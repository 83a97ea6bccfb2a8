/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a file whole or not at all. */

#include "base/bw-output.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

struct _BwOutput {
  char *path;
  char *temporary;
  FILE *stream;
  int failure;
};

static gboolean
fail_to_write (const char *path, int code, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (
      error, G_IO_ERROR, g_io_error_from_errno (code),
      _ ("“%s” cannot be written (%s). Free some space, or choose a folder that you may write to."),
      name, g_strerror (code));
  return FALSE;
}

BwOutput *
bw_output_new (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *temporary = g_build_filename (folder, ".beatwall-XXXXXX", NULL);

  /* Renaming over a device or a pipe would replace it. */
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR)) {
    fail_to_write (path, EEXIST, error);
    return NULL;
  }

  const int descriptor = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, 0666);

  if (descriptor < 0) {
    fail_to_write (path, errno, error);
    return NULL;
  }

  BwOutput *self = g_new0 (BwOutput, 1);

  self->path = g_strdup (path);
  self->temporary = g_steal_pointer (&temporary);
  self->stream = fdopen (descriptor, "wb");
  return self;
}

void
bw_output_free (BwOutput *self)
{
  (void) fclose (self->stream);
  if (self->temporary != NULL)
    g_unlink (self->temporary);
  g_free (self->temporary);
  g_free (self->path);
  g_free (self);
}

void
bw_output_write (BwOutput *self, const void *bytes, gsize size)
{
  if (self->failure == 0 && size > 0 && fwrite (bytes, size, 1, self->stream) != 1)
    self->failure = errno;
}

gboolean
bw_output_commit (BwOutput *self, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (self->path);

  if (self->failure != 0)
    return fail_to_write (self->path, self->failure, error);
  if (fflush (self->stream) != 0 || fsync (fileno (self->stream)) != 0 ||
      g_rename (self->temporary, self->path) != 0)
    return fail_to_write (self->path, errno, error);
  g_clear_pointer (&self->temporary, g_free);
  bw_sync_folder (folder);
  return TRUE;
}

gboolean
bw_output_save (const char *path, const void *bytes, gsize size, GError **error)
{
  g_autoptr (BwOutput) self = bw_output_new (path, error);

  if (self == NULL)
    return FALSE;
  bw_output_write (self, bytes, size);
  return bw_output_commit (self, error);
}

gboolean
bw_make_folder (const char *path, GError **error)
{
  return g_mkdir_with_parents (path, 0700) == 0 || fail_to_write (path, errno, error);
}

void
bw_sync_folder (const char *path)
{
  const int descriptor = open (path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  /* Some file systems cannot do this; the file itself is already on disk. */
  if (descriptor >= 0) {
    fsync (descriptor);
    close (descriptor);
  }
}

void
bw_remove_folder (const char *path)
{
  g_autoptr (GDir) listing = g_dir_open (path, 0, NULL);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *child = g_build_filename (path, name, NULL);

    if (g_unlink (child) != 0 && !g_file_test (child, G_FILE_TEST_IS_SYMLINK))
      bw_remove_folder (child);
  }
  g_rmdir (path);
}
