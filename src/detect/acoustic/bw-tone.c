/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decodes an ECG that was sent as a tone. */

#include "detect/acoustic/bw-tone.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

#define PROBE_S 3.0
#define MOST_PROBES 200
#define ENOUGH_FINDS 7
/* Sound is decoded this many counts at a time, with enough on either side to judge the edges. */
#define BLOCK_COUNTS 300
#define MARGIN_COUNTS (BW_FM_LEAST_COUNTS + 4)

typedef struct {
  BwSource *sound;
  guint channel;
  BwFm fm;
} Tone;

static gboolean
find_carrier (const BwSource *source, guint channel, BwFm *fm)
{
  const double hop_s = MAX (PROBE_S / 2, source->duration_s / MOST_PROBES);
  const double asked_hz_per_unit = fm->hz_per_unit;
  float carriers_hz[ENOUGH_FINDS];
  gssize n_found = 0;

  fm->rate_hz = BW_CHANNEL (source, channel)->rate_hz;
  for (int i = 0; i * hop_s < source->duration_s && n_found < ENOUGH_FINDS; i++) {
    BwFm trial = { fm->rate_hz, 0, asked_hz_per_unit, FALSE };
    gssize n;
    g_autofree float *sound =
        bw_source_read_span (source, channel, i * hop_s, i * hop_s + PROBE_S, &n, NULL, NULL);

    if (sound == NULL || n < 2 || bw_bridge_gaps (sound, n) == n || !bw_fm_find (&trial, sound, n))
      continue;
    carriers_hz[n_found++] = (float) trial.carrier_hz;
    fm->hz_per_unit = trial.hz_per_unit;
  }
  fm->carrier_hz = bw_quantile_in_place (carriers_hz, n_found, 0.5);
  return n_found > 0;
}

gboolean
bw_tone_is_present (const BwSource *source, guint channel)
{
  BwFm fm = { 0 };

  return BW_CHANNEL (source, channel)->rate_hz >= BW_TONE_LEAST_RATE_HZ &&
         find_carrier (source, channel, &fm);
}

static gboolean
read_decoded (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Tone *self = source->reader;
  const gint64 factor = bw_fm_factor (&self->fm);
  const gint64 block = (gint64) BLOCK_COUNTS * BW_FM_COUNT_SAMPLES;
  const gint64 margin = (gint64) MARGIN_COUNTS * BW_FM_COUNT_SAMPLES;

  /* Blocks lie on a fixed grid, so that a sample is the same however it is asked for. */
  for (gint64 start = first / block * block; start < first + n; start += block) {
    const gint64 from = MAX (start - margin, 0);
    const gssize n_sound = MIN ((start + block + margin) * factor,
                                BW_CHANNEL (self->sound, self->channel)->n_samples) -
                           from * factor;
    g_autofree float *sound = g_new (float, n_sound);
    gssize n_decoded;

    if (!bw_source_read (self->sound, self->channel, from * factor, n_sound, sound, error))
      return FALSE;
    bw_bridge_gaps (sound, n_sound);

    g_autofree float *decoded = bw_fm_decode (&self->fm, sound, n_sound, &n_decoded);

    for (gint64 i = MAX (start, first); i < MIN (MIN (start + block, first + n), from + n_decoded);
         i++)
      out[i - first] = decoded[i - from];
  }
  return TRUE;
}

static void
tone_free (gpointer data)
{
  bw_source_unref (((Tone *) data)->sound);
  g_free (data);
}

BwSource *
bw_tone_source_new (BwSource *sound, guint channel, const BwFm *fm)
{
  const Tone tone = { bw_source_ref (sound), channel, *fm };
  BwSource *source = bw_source_new (sound->path);

  bw_source_add_channel (source, "ECG", "mV", fm->rate_hz / bw_fm_factor (fm),
                         MAX (BW_CHANNEL (sound, channel)->n_samples / bw_fm_factor (fm), 1));
  g_ptr_array_extend (source->warnings, sound->warnings, (GCopyFunc) (GCallback) g_strdup, NULL);
  source->format = sound->format;
  source->start = sound->start != NULL ? g_date_time_ref (sound->start) : NULL;
  source->subject = g_strdup (sound->subject);
  source->species = sound->species;
  source->synthetic = sound->synthetic;
  source->read = read_decoded;
  source->reader = g_memdup2 (&tone, sizeof tone);
  source->free_reader = tone_free;
  return source;
}

gboolean
bw_tone_prepare (BwInput *input, const BwOptions *options, GError **error)
{
  BwFm fm = { .hz_per_unit = options->hz_per_mv,
              .by_peaks = input->settings.decoder == BW_DECODER_PEAKS };

  if (!find_carrier (input->original, input->channels[0], &fm))
    return BW_FAIL (error, BW_ERROR_NEEDS_SIGNAL,
                    _ ("No tone in this sound lasts a second, at 1.2 to 2.2 kHz or above 15 kHz. "
                       "Record it again closer to the device, or choose another --signal."));
  bw_source_unref (input->source);
  input->source = bw_tone_source_new (input->original, input->channels[0], &fm);
  input->channels[0] = 0;
  return TRUE;
}
