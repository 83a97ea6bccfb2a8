/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads regular files from any thread, and finds files beside one another. */

#include "base/bw-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/bw-error.h"

static gboolean
fail_to_read (const char *path, const char *cause, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);

  return BW_FAIL (
      error, BW_ERROR_UNREADABLE,
      _ ("“%s” cannot be read (%s). Check that it is there, whole, and that you may read it."),
      name, cause);
}

BwFile *
bw_file_open (const char *path, GError **error)
{
  g_autoptr (BwFile) self = g_new0 (BwFile, 1);
  struct stat status;

  self->path = g_strdup (path);
  /* Without O_NONBLOCK, opening a named pipe would wait for ever. */
  self->descriptor = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (self->descriptor < 0 || fstat (self->descriptor, &status) != 0) {
    fail_to_read (path, g_strerror (errno), error);
    return NULL;
  }
  if (!S_ISREG (status.st_mode)) {
    fail_to_read (path, _ ("it is not a regular file"), error);
    return NULL;
  }
  self->size = status.st_size;
  return g_steal_pointer (&self);
}

void
bw_file_free (BwFile *self)
{
  if (self->descriptor >= 0)
    close (self->descriptor);
  g_free (self->path);
  g_free (self);
}

gboolean
bw_file_read (const BwFile *self, gint64 offset, gint64 size, void *buffer, GError **error)
{
  for (gint64 done = 0; done < size;) {
    const gssize got = pread (self->descriptor, (char *) buffer + done, size - done, offset + done);

    if (got == 0)
      return fail_to_read (self->path, _ ("it ends too soon"), error);
    if (got < 0 && errno != EINTR)
      return fail_to_read (self->path, g_strerror (errno), error);
    done += MAX (got, 0);
  }
  return TRUE;
}

guint8 *
bw_file_load (const BwFile *self, gint64 offset, gint64 size, GError **error)
{
  if (offset < 0 || size < 0 || size > self->size - offset) {
    fail_to_read (self->path, _ ("it ends too soon"), error);
    return NULL;
  }

  g_autofree guint8 *bytes = g_malloc (size + 1);

  bytes[size] = 0;
  return bw_file_read (self, offset, size, bytes, error) ? g_steal_pointer (&bytes) : NULL;
}

char *
bw_path_find_beside (const char *path, const char *name)
{
  if (strchr (name, G_DIR_SEPARATOR) != NULL)
    return NULL;

  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *exact = g_build_filename (folder, name, NULL);

  if (g_file_test (exact, G_FILE_TEST_IS_REGULAR))
    return g_steal_pointer (&exact);

  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *entry;

  while (listing != NULL && (entry = g_dir_read_name (listing)) != NULL)
    if (g_ascii_strcasecmp (entry, name) == 0)
      return g_build_filename (folder, entry, NULL);
  return NULL;
}

char *
bw_path_stem (const char *path)
{
  char *name = g_path_get_basename (path);

  if (strlen (name) > strlen (".gz") && bw_path_has_ending (name, ".gz"))
    name[strlen (name) - strlen (".gz")] = '\0';

  char *dot = strrchr (name, '.');

  if (dot != NULL && dot != name)
    *dot = '\0';
  return name;
}

gboolean
bw_path_is_same_file (const char *a, const char *b)
{
  struct stat first;
  struct stat second;

  return stat (a, &first) == 0 && stat (b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

gboolean
bw_path_has_ending (const char *path, const char *ending)
{
  const gsize length = strlen (path);

  return length >= strlen (ending) &&
         g_ascii_strcasecmp (path + length - strlen (ending), ending) == 0;
}
