/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lets SQLite work on a file that the document portal hands over. */

#include "review/store/bw-portal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sqlite3.h>

/* The portal answers O_NOFOLLOW as if the file were a link, though it is none. */
static int
open_file (const char *path, int flags, int mode)
{
  const int descriptor = open (path, flags, mode);

  if (descriptor >= 0 || errno != ELOOP)
    return descriptor;
  if (!g_file_test (path, G_FILE_TEST_IS_SYMLINK))
    return open (path, flags & ~O_NOFOLLOW, mode);
  errno = ELOOP;
  return -1;
}

static gpointer
open_stand_in (gpointer descriptor)
{
  g_autofree char *path = g_build_filename (g_get_user_data_dir (), "beatwall-locks", NULL);

  g_mkdir_with_parents (g_get_user_data_dir (), 0700);
  *(int *) descriptor = open (path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  return descriptor;
}

/* Where a file cannot be locked, one of our own is instead, which the sandbox's processes share. */
static int
control_file (int descriptor, int command, ...)
{
  static GOnce once = G_ONCE_INIT;
  static int stand_in;
  va_list arguments;

  va_start (arguments, command);
  void *argument = va_arg (arguments, void *);
  va_end (arguments);

  const int result = fcntl (descriptor, command, argument);

  if (result >= 0 || errno != ENOSYS || (command != F_SETLK && command != F_GETLK))
    return result;
  return fcntl (*(const int *) g_once (&once, open_stand_in, &stand_in), command, argument);
}

static gpointer
adapt (gpointer unused)
{
  sqlite3_vfs *system = sqlite3_vfs_find (NULL);

  system->xSetSystemCall (system, "open", (sqlite3_syscall_ptr) open_file);
  system->xSetSystemCall (system, "fcntl", (sqlite3_syscall_ptr) control_file);
  return NULL;
}

void
bw_portal_adapt_sqlite (void)
{
  static GOnce once = G_ONCE_INIT;

  g_once (&once, adapt, NULL);
}
