/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Plays finished EDF files into growing ones, as a ward's recorders would write them. */

#include "demo/bw-playback.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/bw-output.h"
#include "base/bw-wait.h"
#include "demo/bw-demo.h"
#include "formats/bw-formats.h"
#include "formats/bw-growth.h"
#include "formats/bw-scratch.h"

#define LEAD_S 60
#define STEP_US G_USEC_PER_SEC
/* One sensor falls silent, to show what that looks like. */
#define SILENT_NAME "Sora.edf"
#define SILENT_FROM_S 150

#define EDF_HEADER_BYTES_OFFSET 184
#define EDF_RECORD_S_OFFSET 244
#define EDF_FIXED_BYTES 256

typedef struct {
  BwFile *from;
  char *path;
  int descriptor;
  gint64 header_bytes;
  gint64 record_bytes;
  double record_s;
  gint64 n_records;
  gint64 n_written;
  gboolean falls_silent;
} Track;

struct _BwPlayback {
  BwScratchFolder *originals;
  GArray *tracks;
};

static gboolean
fail_to_write (const Track *track, GError **error)
{
  g_autofree char *name = g_filename_display_basename (track->path);

  return BW_FAIL (error, BW_ERROR_UNREADABLE,
                  _ ("“%s” cannot be written (%s). Choose an empty folder."), name,
                  g_strerror (errno));
}

static gboolean
write_count (const Track *track, gint64 count)
{
  g_autofree char *text = g_strdup_printf ("%-8" G_GINT64_FORMAT, count);

  return pwrite (track->descriptor, text, BW_EDF_COUNT_BYTES, BW_EDF_COUNT_OFFSET) ==
         BW_EDF_COUNT_BYTES;
}

static void
track_clear (gpointer data)
{
  Track *track = data;

  if (track->descriptor >= 0) {
    write_count (track, track->n_written);
    close (track->descriptor);
  }
  g_clear_pointer (&track->from, bw_file_free);
  g_free (track->path);
}

static gboolean
copy_range (const Track *track, gint64 offset, gint64 size, GError **error)
{
  g_autofree guint8 *bytes = bw_file_load (track->from, offset, size, error);

  return bytes != NULL &&
         (pwrite (track->descriptor, bytes, size, offset) == size || fail_to_write (track, error));
}

static gboolean
play_until (Track *track, double time_s, GError **error)
{
  const double until_s = track->falls_silent ? MIN (time_s, SILENT_FROM_S) : time_s;
  const gint64 n_due = MIN ((gint64) (until_s / track->record_s), track->n_records);
  const gint64 n_written = track->n_written;

  track->n_written = MAX (n_due, n_written);
  return n_due <= n_written ||
         copy_range (track, track->header_bytes + n_written * track->record_bytes,
                     (n_due - n_written) * track->record_bytes, error);
}

static double
header_number (const char *header, gsize offset)
{
  g_autofree char *text = g_strndup (header + offset, BW_EDF_COUNT_BYTES);

  return g_ascii_strtod (text, NULL);
}

static gboolean
open_track (Track *track, const char *original, GError **error)
{
  g_autoptr (BwSource) earlier = bw_source_open (track->path, NULL, NULL, NULL);
  char header[EDF_FIXED_BYTES];

  track->from = bw_file_open (original, error);
  if (track->from == NULL || !bw_file_read (track->from, 0, sizeof header, header, error))
    return FALSE;
  track->header_bytes = (gint64) header_number (header, EDF_HEADER_BYTES_OFFSET);
  track->n_records = (gint64) header_number (header, BW_EDF_COUNT_OFFSET);
  track->record_s = header_number (header, EDF_RECORD_S_OFFSET);
  track->record_bytes = (track->from->size - track->header_bytes) / track->n_records;
  if (earlier != NULL && earlier->synthetic)
    g_unlink (track->path);
  track->descriptor = open (track->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (track->descriptor < 0)
    return fail_to_write (track, error);
  return copy_range (track, 0, track->header_bytes, error) &&
         (write_count (track, -1) || fail_to_write (track, error)) &&
         play_until (track, LEAD_S, error);
}

BwPlayback *
bw_playback_new (const char *folder, double hours, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwPlayback) self = g_new0 (BwPlayback, 1);
  g_autoptr (GDateTime) start =
      g_date_time_new_from_unix_local (g_get_real_time () / G_USEC_PER_SEC - LEAD_S);

  self->tracks = g_array_new (FALSE, FALSE, sizeof (Track));
  g_array_set_clear_func (self->tracks, track_clear);
  self->originals = bw_scratch_folder_new (error);
  if (self->originals == NULL || !bw_make_folder (folder, error) ||
      !bw_demo_write_ward (self->originals, hours, start, cancellable, error))
    return NULL;

  g_autoptr (GDir) listing = g_dir_open (self->originals, 0, error);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *original = g_build_filename (self->originals, name, NULL);
    const Track track = { .path = g_build_filename (folder, name, NULL),
                          .descriptor = -1,
                          .falls_silent = g_str_equal (name, SILENT_NAME) };

    g_array_append_val (self->tracks, track);
    if (!open_track (&g_array_index (self->tracks, Track, self->tracks->len - 1), original, error))
      return NULL;
  }
  return listing != NULL ? g_steal_pointer (&self) : NULL;
}

void
bw_playback_free (BwPlayback *self)
{
  g_array_unref (self->tracks);
  g_clear_pointer (&self->originals, bw_scratch_folder_free);
  g_free (self);
}

gboolean
bw_playback_run (BwPlayback *self, double speed, GCancellable *cancellable, GError **error)
{
  const gint64 began_us = g_get_monotonic_time ();
  gboolean more = TRUE;

  while (more && bw_wait_until (g_get_monotonic_time () + STEP_US, cancellable)) {
    const double time_s =
        LEAD_S + speed * (double) (g_get_monotonic_time () - began_us) / G_USEC_PER_SEC;

    more = FALSE;
    for (guint i = 0; i < self->tracks->len; i++) {
      Track *track = &g_array_index (self->tracks, Track, i);

      if (!play_until (track, time_s, error))
        return FALSE;
      more |= !track->falls_silent && track->n_written < track->n_records;
    }
  }
  return TRUE;
}
