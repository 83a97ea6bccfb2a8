/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/bw-front-end.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"

/* Keeps a chunk of sound at a high rate within a few tens of megabytes. */
#define MOST_CHUNK_SAMPLES 3e6

static const BwFrontEnd front_ends[BW_N_SIGNALS] = {
  [BW_SIGNAL_UNKNOWN] = { N_ ("Unknown") },
  [BW_SIGNAL_ECG] = { N_ ("ECG"), N_ ("ECG"), BW_ROLE_ECG, 1, 3, 25, 300, bw_ecg_detect },
  [BW_SIGNAL_PPG] = { N_ ("Pulse wave"), N_ ("Pulse"), BW_ROLE_PPG, 1, 1, 10, 300,
                      bw_pulse_detect },
  [BW_SIGNAL_PCG] = { N_ ("Heart sounds"), N_ ("Sound"), BW_ROLE_PCG, 1, 1, 300, 40,
                      bw_heart_sounds_detect },
  [BW_SIGNAL_SURFACE] = { N_ ("Body surface"), N_ ("Surface"), BW_ROLE_SURFACE, 1, 2, 8, 300,
                          bw_surface_detect },
  [BW_SIGNAL_FETAL] = { N_ ("Fetal ECG"), N_ ("Fetal"), BW_ROLE_ABDOMINAL, 3, BW_MAX_LEADS, 200,
                        110, bw_fetal_detect },
  [BW_SIGNAL_ACOUSTIC] = { N_ ("ECG sent as sound"), N_ ("ECG"), BW_ROLE_UNKNOWN, 1, 1, 5000, 300,
                           bw_ecg_detect, bw_tone_prepare },
  [BW_SIGNAL_RR] = { N_ ("Intervals") },
  [BW_SIGNAL_BEATS] = { N_ ("Beat times") },
};

const BwFrontEnd *
bw_front_end_for (BwSignal signal)
{
  return &front_ends[signal];
}

double
bw_chunk_length_s (const BwInput *input)
{
  const double length_s = front_ends[input->signal].chunk_s / bw_species_pace (&input->species);

  return ceil (MIN (length_s, MOST_CHUNK_SAMPLES / bw_input_channel (input, 0)->rate_hz));
}

guint
bw_chunk_count (const BwInput *input)
{
  return MAX ((guint) (input->source->duration_s / bw_chunk_length_s (input) + 0.5), 1);
}

void
bw_chunk_init (BwChunk *self, double start_s, double end_s)
{
  *self = (BwChunk){
    .start_s = start_s,
    .end_s = end_s,
    .beats = g_array_new (FALSE, FALSE, sizeof (BwBeat)),
    .bad_spans = bw_spans_new (),
    .chaotic_spans = bw_spans_new (),
    .maternal_s = g_array_new (FALSE, FALSE, sizeof (double)),
    .breathing = bw_series_new (BW_ROLE_RESPIRATION, ""),
  };
}

void
bw_chunk_clear (BwChunk *self)
{
  g_clear_pointer (&self->beats, g_array_unref);
  g_clear_pointer (&self->bad_spans, g_array_unref);
  g_clear_pointer (&self->chaotic_spans, g_array_unref);
  g_clear_pointer (&self->maternal_s, g_array_unref);
  g_clear_pointer (&self->breathing, bw_series_free);
}

void
bw_chunk_outline (BwChunk *self, const float *values, gssize n, double first_s, double rate_hz)
{
  if (self->outline == NULL)
    return;

  const gssize end =
      MIN ((gssize) ceil (self->end_s / self->outline_step_s), self->outline->len / 2);

  for (gssize step = (gssize) ceil (self->start_s / self->outline_step_s); step < end; step++) {
    const gssize from = lround (((double) step * self->outline_step_s - first_s) * rate_hz);
    /* One sample of overlap joins each step to the next. */
    const gssize to = lround (((double) (step + 1) * self->outline_step_s - first_s) * rate_hz) + 1;
    float *pair = &g_array_index (self->outline, float, 2 * step);

    bw_extremes (values + CLAMP (from, 0, n), CLAMP (to, 0, n) - CLAMP (from, 0, n), &pair[0],
                 &pair[1]);
  }
}
