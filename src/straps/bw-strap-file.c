/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The growing text file of one strap's intervals. A worker writes it, and flushes each packet. */

#include "straps/bw-strap-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <math.h>
#include <unistd.h>

#include "base/bw-output.h"

#define MOST_NAME_CHARACTERS 48

struct _BwStrapFile {
  char *folder;
  char *stem;
  GThreadPool *writer;

  /* The worker's own. */
  int descriptor;
  off_t size;
  GString *waiting;
  int n_waiting;

  /* The worker sets these atomically. */
  char *path;
  int n_written;
  int failure;
};

/* A copy with a space for each control character and each of @unwanted. */
static char *
without (const char *text, const char *unwanted)
{
  char *copy = g_strdelimit (g_utf8_make_valid (text, -1), unwanted, ' ');

  for (char *at = copy; *at != '\0'; at++)
    if (g_ascii_iscntrl (*at))
      *at = ' ';
  return g_strstrip (copy);
}

static void
append_remark (GString *text, const char *key, const char *value)
{
  /* The reader ends a value at any of these, and half a name could be another subject's. */
  g_autofree char *plain = without (value != NULL ? value : "", ",;<\"");

  if (*plain != '\0')
    g_string_append_printf (text, "# %s: %s\n", key, plain);
}

static gboolean
create (BwStrapFile *self)
{
  if (g_mkdir_with_parents (self->folder, 0700) != 0)
    return FALSE;
  for (guint number = 1;; number++) {
    g_autofree char *name = number == 1 ? g_strconcat (self->stem, ".csv", NULL)
                                        : g_strdup_printf ("%s (%u).csv", self->stem, number);
    g_autofree char *path = g_build_filename (self->folder, name, NULL);

    self->descriptor = open (path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (self->descriptor >= 0) {
      bw_sync_folder (self->folder);
      g_atomic_pointer_set (&self->path, g_steal_pointer (&path));
      return TRUE;
    }
    if (errno != EEXIST)
      return FALSE;
  }
}

/* Returns an errno, or 0. Half a row would be read as a wrong interval, so it is taken back. */
static int
write_waiting (BwStrapFile *self)
{
  if (self->descriptor < 0 && !create (self))
    return errno;

  const gssize n = pwrite (self->descriptor, self->waiting->str, self->waiting->len, self->size);

  if (n != (gssize) self->waiting->len) {
    const int failure = n < 0 ? errno : ENOSPC;

    return ftruncate (self->descriptor, self->size) == 0 ? failure : errno;
  }
  if (fdatasync (self->descriptor) != 0)
    return errno;
  self->size += n;
  g_string_truncate (self->waiting, 0);
  g_atomic_int_add (&self->n_written, self->n_waiting);
  self->n_waiting = 0;
  return 0;
}

static void
append_row (GString *text, const BwTimedInterval *timed)
{
  const gint64 time_ms = llround (1000 * timed->time_s);
  g_autoptr (GDateTime) clock = g_date_time_new_from_unix_local (time_ms / 1000);
  g_autofree char *seconds = g_date_time_format (clock, "%Y-%m-%dT%H:%M:%S");
  g_autofree char *zone = g_date_time_format (clock, "%:z");

  g_string_append_printf (text, "%s.%03d%s,%u\n", seconds, (int) (time_ms % 1000), zone,
                          timed->interval);
}

static void
write_in_thread (gpointer job, gpointer data)
{
  BwStrapFile *self = data;
  g_autoptr (GArray) rows = job;

  for (guint i = 0; i < rows->len; i++)
    append_row (self->waiting, &g_array_index (rows, BwTimedInterval, i));
  self->n_waiting += (int) rows->len;
  g_atomic_int_set (&self->failure, write_waiting (self));
}

BwStrapFile *
bw_strap_file_new (const char *folder, const BwOptions *whose)
{
  g_return_val_if_fail (folder != NULL && whose->subject != NULL, NULL);

  BwStrapFile *self = g_new0 (BwStrapFile, 1);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%Y-%m-%d %H-%M-%S");
  g_autofree char *name = without (whose->subject, "/\\:*?\"<>|.");
  g_autofree char *short_name =
      g_utf8_substring (name, 0, MIN (g_utf8_strlen (name, -1), MOST_NAME_CHARACTERS));

  self->folder = g_strdup (folder);
  self->stem = g_strconcat (short_name, " ", date, NULL);
  self->descriptor = -1;
  self->waiting = g_string_new (NULL);
  if (whose->species != BW_SPECIES_UNKNOWN)
    append_remark (self->waiting, "species", bw_species_name (whose->species));
  append_remark (self->waiting, "identifier", whose->identifier);
  append_remark (self->waiting, "subject", whose->subject);
  g_string_append (self->waiting, "time,RR (1/1024 s)\n");
  self->writer = g_thread_pool_new (write_in_thread, self, 1, FALSE, NULL);
  return self;
}

void
bw_strap_file_finish (BwStrapFile *self)
{
  if (self->writer == NULL)
    return;
  g_thread_pool_free (g_steal_pointer (&self->writer), FALSE, TRUE);
  if (self->n_waiting > 0)
    self->failure = write_waiting (self);
}

void
bw_strap_file_free (BwStrapFile *self)
{
  bw_strap_file_finish (self);
  if (self->descriptor >= 0)
    close (self->descriptor);
  g_string_free (self->waiting, TRUE);
  g_free (self->folder);
  g_free (self->stem);
  g_free (self->path);
  g_free (self);
}

void
bw_strap_file_append (BwStrapFile *self, const BwTimedInterval *timed, guint n)
{
  g_return_if_fail (self->writer != NULL);

  if (n > 0)
    g_thread_pool_push (self->writer,
                        g_array_append_vals (g_array_new (FALSE, FALSE, sizeof *timed), timed, n),
                        NULL);
}

const char *
bw_strap_file_get_path (BwStrapFile *self)
{
  return g_atomic_pointer_get (&self->path);
}

guint
bw_strap_file_count (BwStrapFile *self)
{
  return g_atomic_int_get (&self->n_written);
}

char *
bw_strap_file_dup_trouble (BwStrapFile *self)
{
  const int failure = g_atomic_int_get (&self->failure);
  g_autofree char *folder = g_filename_display_name (self->folder);

  if (failure == 0)
    return NULL;
  return g_strdup_printf (
      _ ("Cannot write in “%s”: %s. Make room or allow writing there before you "
         "stop, and no beat is lost."),
      folder, g_strerror (failure));
}
