/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The end of a recording, as a recording of its own. */

#include "formats/bw-slice.h"

#include <math.h>

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const BwSource *whole = source->reader;
  const gint64 skipped =
      BW_CHANNEL (whole, channel)->n_samples - BW_CHANNEL (source, channel)->n_samples;

  return bw_source_read (whole, channel, skipped + first, n, out, error);
}

static void
take_beats (BwSource *self, const BwSource *whole, double from_s)
{
  const double *times_s = (const double *) whole->beats_s->data;
  guint first = whole->beats_s->len;

  while (first > 0 && times_s[first - 1] >= from_s)
    first--;
  self->beats_s = g_array_new (FALSE, FALSE, sizeof (double));
  for (guint i = first; i < whole->beats_s->len; i++)
    g_array_append_vals (self->beats_s, &(double){ times_s[i] - from_s }, 1);
  if (whole->beat_classes->len == whole->beats_s->len && self->beats_s->len > 0)
    g_byte_array_append (self->beat_classes, whole->beat_classes->data + first, self->beats_s->len);
}

BwSource *
bw_slice_new (BwSource *whole, double from_s)
{
  g_return_val_if_fail (from_s >= 0 && from_s < whole->duration_s, NULL);

  BwSource *self = bw_source_new (whole->path);

  self->format = whole->format;
  self->duration_s = whole->duration_s - from_s;
  self->species = whole->species;
  self->signal = whole->signal;
  self->read = read_samples;
  self->reader = bw_source_ref (whole);
  self->free_reader = (GDestroyNotify) bw_source_unref;
  for (guint i = 0; i < whole->channels->len; i++) {
    const BwChannel *from = BW_CHANNEL (whole, i);
    BwChannel *to =
        bw_source_add_channel (self, from->label, from->unit, from->rate_hz,
                               MAX (from->n_samples - llround (from_s * from->rate_hz), 0));

    to->role = from->role;
    to->resolution = from->resolution;
  }
  if (whole->beats_s != NULL)
    take_beats (self, whole, from_s);
  for (guint i = bw_spans_find (whole->bad_spans, from_s); i < whole->bad_spans->len; i++) {
    const BwSpan *span = BW_SPAN (whole->bad_spans, i);

    bw_spans_append (self->bad_spans, MAX (span->start_s - from_s, 0), span->end_s - from_s,
                     span->kind, 0);
  }
  return self;
}
