/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Records an ECG tone from live sound. */

#include "detect/acoustic/bw-reception.h"

#include <math.h>

#include "detect/acoustic/bw-tone.h"

/* While waiting only this much sound is held, so that talk in the room is never kept. */
#define WAITING_S 1.6
#define SHOWN_S 5.0
#define LOOK_EVERY_S 0.2
#define ENDS_AFTER_S 2.5
#define LONGEST_S 900

struct _BwReception {
  BwFm fm;
  BwReceptionState state;
  GArray *sound;
  gssize n_unseen;
  GDateTime *start;
  float *shown;
  gssize n_shown;
};

BwReception *
bw_reception_new (double rate_hz, gboolean by_peaks)
{
  BwReception *self = g_new0 (BwReception, 1);

  self->fm = (BwFm){ rate_hz, .by_peaks = by_peaks };
  self->sound = g_array_new (FALSE, FALSE, sizeof (float));
  return self;
}

void
bw_reception_free (BwReception *self)
{
  g_array_unref (self->sound);
  g_clear_pointer (&self->start, g_date_time_unref);
  g_free (self->shown);
  g_free (self);
}

double
bw_reception_get_duration_s (const BwReception *self)
{
  return self->state == BW_RECEPTION_WAITING ? 0 : self->sound->len / self->fm.rate_hz;
}

static void
look_for_start (BwReception *self)
{
  const guint most = (guint) (WAITING_S * self->fm.rate_hz);

  if (!bw_fm_find (&self->fm, (const float *) self->sound->data, self->sound->len)) {
    g_array_remove_range (self->sound, 0, self->sound->len - MIN (most, self->sound->len));
    return;
  }
  self->state = BW_RECEPTION_RECEIVING;
  self->start = bw_clock_from_unix (
      round ((double) g_get_real_time () / G_USEC_PER_SEC - self->sound->len / self->fm.rate_hz));
}

static void
follow (BwReception *self)
{
  const guint n = MIN ((guint) (SHOWN_S * self->fm.rate_hz), self->sound->len);
  gssize n_silent = 0;

  g_free (self->shown);
  self->shown = bw_fm_decode (&self->fm, &g_array_index (self->sound, float, self->sound->len - n),
                              n, &self->n_shown);
  while (n_silent < self->n_shown && isnan (self->shown[self->n_shown - 1 - n_silent]))
    n_silent++;
  if ((double) (n_silent * bw_fm_factor (&self->fm)) > ENDS_AFTER_S * self->fm.rate_hz ||
      bw_reception_get_duration_s (self) > LONGEST_S)
    self->state = BW_RECEPTION_ENDED;
}

BwReceptionState
bw_reception_feed (BwReception *self, const float *sound, gssize n)
{
  const gssize stride = (gssize) (LOOK_EVERY_S * self->fm.rate_hz);

  while (n > 0 && self->state != BW_RECEPTION_ENDED) {
    const gssize taken = MIN (n, stride - self->n_unseen);

    g_array_append_vals (self->sound, sound, taken);
    sound += taken;
    n -= taken;
    self->n_unseen = (self->n_unseen + taken) % stride;
    if (self->n_unseen == 0 && self->state == BW_RECEPTION_WAITING)
      look_for_start (self);
    if (self->n_unseen == 0 && self->state == BW_RECEPTION_RECEIVING)
      follow (self);
  }
  return self->state;
}

const float *
bw_reception_peek (const BwReception *self, gssize *n, double *rate_hz)
{
  *n = self->n_shown;
  *rate_hz = self->fm.rate_hz / bw_fm_factor (&self->fm);
  return self->shown;
}

BwSource *
bw_reception_finish (BwReception *self)
{
  if (self->state == BW_RECEPTION_WAITING)
    return NULL;

  g_autoptr (BwSource) sound = bw_source_new_from_samples ("", "", self->fm.rate_hz, self->sound);
  g_autoptr (BwSource) decoded = bw_tone_source_new (sound, 0, &self->fm);
  const BwChannel *channel = BW_CHANNEL (decoded, 0);
  g_autoptr (GArray) samples =
      g_array_set_size (g_array_new (FALSE, FALSE, sizeof (float)), channel->n_samples);
  guint first = 0;

  bw_source_read (decoded, 0, 0, samples->len, (float *) samples->data, NULL);
  while (samples->len > 0 && isnan (g_array_index (samples, float, samples->len - 1)))
    g_array_set_size (samples, samples->len - 1);
  while (first < samples->len && isnan (g_array_index (samples, float, first)))
    first++;
  if (first == samples->len)
    return NULL;

  BwSource *source = bw_source_new_from_samples (channel->label, channel->unit, channel->rate_hz,
                                                 g_array_remove_range (samples, 0, first));

  source->start = g_date_time_ref (self->start);
  return source;
}
