/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lets SQLite work on a file that the document portal hands over. */

#include "review/store/bw-portal.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <string.h>

/* The kernel adds this to an open file's path whenever the portal has it forget the name. */
#define FORGOTTEN " (deleted)"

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

char *
bw_portal_find_document (const char *path)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autofree char *usual = g_build_filename (g_get_user_runtime_dir (), "doc/", NULL);
  /* Inside a Flatpak, the first is a link to the second. */
  const char *const mounts[] = { usual, "/run/flatpak/doc/" };

  for (gsize i = 0; i < G_N_ELEMENTS (mounts); i++) {
    if (g_str_has_prefix (path, mounts[i])) {
      const char *id = path + strlen (mounts[i]);

      return g_strndup (id, strcspn (id, "/"));
    }
  }
  return NULL;
}

/* NULL unless the file comes through the portal. */
static char *
find_portal_path (int descriptor)
{
  g_autofree char *link = g_strdup_printf ("/proc/self/fd/%d", descriptor);
  g_autofree char *path = g_file_read_link (link, NULL);
  g_autofree char *document = path != NULL ? bw_portal_find_document (path) : NULL;

  if (document == NULL)
    return NULL;
  if (g_str_has_suffix (path, FORGOTTEN))
    path[strlen (path) - strlen (FORGOTTEN)] = '\0';
  return g_steal_pointer (&path);
}

/* One review may be several documents, which have nothing in common but the file's name. */
static int
open_stand_in (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, name, -1);
  g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "beatwall", "locks", NULL);
  g_autofree char *stand_in = g_build_filename (folder, hash, NULL);

  g_mkdir_with_parents (folder, 0700);
  return open (stand_in, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
}

/* The descriptor of our own file that is locked in place of @path. It stays open. */
static int
get_stand_in (const char *path)
{
  static GMutex mutex;
  static GHashTable *stand_ins;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (stand_ins == NULL)
    stand_ins = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  const int *known = g_hash_table_lookup (stand_ins, path);

  if (known != NULL)
    return *known;

  const int descriptor = open_stand_in (path);

  if (descriptor >= 0)
    g_hash_table_insert (stand_ins, g_strdup (path), g_memdup2 (&descriptor, sizeof descriptor));
  return descriptor;
}

/* Before 1.19 the portal has no locks. Since then it takes them in its own name, so that it grants
 * every one inside the sandbox, and it fails when asked who holds one. Only its refusal means
 * something: that a program outside has the lock. */
static int
lock_through_portal (int descriptor, const char *path, int command, struct flock *lock)
{
  if (command == F_SETLK && fcntl (descriptor, F_SETLK, lock) != 0 &&
      (errno == EAGAIN || errno == EACCES))
    return -1;

  const int stand_in = get_stand_in (path);

  if (stand_in < 0)
    return -1;
  /* These locks belong to the descriptor, so two documents exclude each other in one process. */
  lock->l_pid = 0;
  return fcntl (stand_in, command == F_SETLK ? F_OFD_SETLK : F_OFD_GETLK, lock);
}

static int
control_file (int descriptor, int command, ...)
{
  va_list arguments;

  va_start (arguments, command);
  void *argument = va_arg (arguments, void *);
  va_end (arguments);

  const gboolean locking = command == F_SETLK || command == F_GETLK;
  g_autofree char *path = locking ? find_portal_path (descriptor) : NULL;

  if (path != NULL)
    return lock_through_portal (descriptor, path, command, argument);
  return fcntl (descriptor, command, argument);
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
