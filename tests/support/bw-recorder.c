/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a finished file again little by little, as a recorder would. */

#include "support/bw-recorder.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "formats/bw-growth.h"

#define RATE_HZ 250
#define COUNTS_PER_MV 1000
#define EDF_SIGNAL_COUNT_OFFSET 252
#define EDF_RECORD_S_OFFSET 244

BwHeartPlan
bw_recorder_plan (guint32 seed, double duration_s, double pause_s)
{
  return (BwHeartPlan){ seed, duration_s, 80, 15, 0.1, 0.03, { { BW_EVENT_PAUSE, pause_s, 5 } } };
}

static void
write_at (const char *path, gconstpointer bytes, gsize size, gsize offset)
{
  const int descriptor = open (path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);

  g_assert_cmpint (pwrite (descriptor, bytes, size, (off_t) offset), ==, size);
  close (descriptor);
}

static void
write_wfdb_header (const BwRecorder *self, gsize n_frames)
{
  g_autofree char *stem = bw_path_stem (self->path);
  const char *text =
      bw_test_printf ("%s 1 %d %zu\n%s.dat 16 %d/mV 16 0 0 %zu 0 ECG\n# species: dog\n", stem,
                      RATE_HZ, n_frames, stem, COUNTS_PER_MV, n_frames % 100);

  g_assert_true (g_file_set_contents (self->path, text, -1, NULL));
}

static GString *
make_edf (BwRecorder *self, BwHeartPlan plan, const char *stem)
{
  BwSource *source = bw_test_source (plan, BW_TEST_ECG);
  const char *whole =
      bw_test_write_edf (bw_test_printf ("whole/%s.edf", stem), BW_SPECIES_DOG, source);
  g_autofree char *bytes = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (whole, &bytes, &size, NULL));
  g_unlink (whole);
  memcpy (bytes + BW_EDF_COUNT_OFFSET, (const char[]){ '-', '1', ' ', ' ', ' ', ' ', ' ', ' ' },
          BW_EDF_COUNT_BYTES);
  self->header_size = 256 * (1 + g_ascii_strtoull (bytes + EDF_SIGNAL_COUNT_OFFSET, NULL, 10));
  return g_string_new_len (bytes, (gssize) size);
}

static GString *
make_samples (BwRecorder *self, BwHeartPlan plan)
{
  g_autoptr (BwSource) source = bw_test_source (plan, BW_TEST_ECG);
  g_autoptr (GArray) samples = bw_test_samples (source);
  const gboolean binary = self->kind == BW_RECORDER_WFDB;
  GString *out = g_string_new (binary ? "" : "# species: dog\ntime (s),ECG (uV)\n");

  self->header_size = out->len;
  for (guint i = 0; i < samples->len; i++) {
    const gint16 count = (gint16) (COUNTS_PER_MV * g_array_index (samples, float, i));

    if (binary)
      g_string_append_len (out, (const char *) &(gint16){ GINT16_TO_LE (count) }, sizeof count);
    else
      g_string_append_printf (out, "%04u.%03u,%05d\n", i / RATE_HZ, i % RATE_HZ * 1000 / RATE_HZ,
                              count);
  }
  return out;
}

static GString *
make_intervals (BwRecorder *self, BwHeartPlan plan)
{
  g_autoptr (BwHeart) heart = bw_heart_new (&plan);
  const double *beats_s = (const double *) heart->beats_s->data;
  GString *out = g_string_new ("# species: dog\nRR (ms)\n");

  self->header_size = out->len;
  for (guint i = 1; i < heart->beats_s->len; i++)
    g_string_append_printf (out, "%.0f\n", 1000 * (beats_s[i] - beats_s[i - 1]));
  return out;
}

BwRecorder
bw_recorder_start (BwRecorderKind kind, const char *name, BwHeartPlan plan)
{
  static const char *const endings[] = { "edf", "dat", "csv", "txt" };
  g_autofree char *stem = g_path_get_basename (name);
  BwRecorder self = { .kind = kind, .duration_s = plan.duration_s };
  GString *all;

  if (kind == BW_RECORDER_EDF)
    all = make_edf (&self, plan, stem);
  else if (kind == BW_RECORDER_INTERVALS)
    all = make_intervals (&self, plan);
  else
    all = make_samples (&self, plan);
  self.path = self.growing_path = bw_test_write_bytes (
      bw_test_printf ("%s.%s", name, endings[kind]), all->str, self.header_size);
  self.n_written = self.header_size;
  self.bytes = g_string_free_to_bytes (all);
  if (kind == BW_RECORDER_WFDB) {
    self.path = bw_test_path (bw_test_printf ("%s.hea", name));
    write_wfdb_header (&self, 0);
  }
  return self;
}

void
bw_recorder_write (BwRecorder *self, double time_s)
{
  gsize size;
  const guint8 *bytes = g_bytes_get_data (self->bytes, &size);
  const gsize end = self->header_size + (gsize) ((double) (size - self->header_size) *
                                                 MIN (time_s / self->duration_s, 1));

  if (end <= self->n_written)
    return;
  write_at (self->growing_path, bytes + self->n_written, end - self->n_written, self->n_written);
  self->n_written = end;
}

void
bw_recorder_close (BwRecorder *self)
{
  const char *header = g_bytes_get_data (self->bytes, NULL);

  bw_recorder_write (self, self->duration_s);
  if (self->kind == BW_RECORDER_WFDB)
    write_wfdb_header (self, self->n_written / sizeof (gint16));
  if (self->kind == BW_RECORDER_EDF)
    write_at (self->path,
              bw_test_printf ("%-8.0f", self->duration_s /
                                            g_ascii_strtod (header + EDF_RECORD_S_OFFSET, NULL)),
              BW_EDF_COUNT_BYTES, BW_EDF_COUNT_OFFSET);
}

void
bw_recorder_clear (BwRecorder *self)
{
  g_clear_pointer (&self->bytes, g_bytes_unref);
}
