/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the mother's beats in abdominal leads, and subtracts them. */

#include "detect/fetal/bw-maternal.h"

#include <math.h>

#include "detect/ecg/bw-qrs.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* The fetus's complexes are narrow, so blurring by this much leaves mostly the mother's. */
#define BLUR_S 0.008
/* Above this rate, the beats in a lead are more likely the fetus's. */
#define FASTEST_USUAL_BPM 115.0
#define REGULAR_WITHIN 0.15
/* A beat is the stretch from its P wave to the end of its T wave. */
#define BEFORE_S 0.22
#define AFTER_S 0.42
#define QRS_REACH_S 0.05
#define FADE_S 0.02
/* Beyond the mean beat, this many of the ways in which beats differ are taken out too. */
#define N_VARIATIONS 2
#define POWER_ITERATIONS 8
#define LEAST_BEATS_PER_VARIATION 15
/* Outside the QRS complex the beats count for less in finding those ways, or the fetus's would. */
#define OUTER_WEIGHT 0.3F
#define LOCK_WIDTH_S 0.04

static double
judge_lead (const GArray *found)
{
  const guint n = found->len;
  double regular = 0;
  double quality = 0;

  if (n < 4)
    return 0;
  for (guint i = 2; i < n; i++) {
    const BwQrs *qrs = BW_QRS (found, i);

    regular += fabs ((qrs->beat.time_s - qrs[-1].beat.time_s) /
                         (qrs[-1].beat.time_s - qrs[-2].beat.time_s) -
                     1) < REGULAR_WITHIN;
    quality += qrs->likeness - qrs->noise - qrs->rival / 2;
  }

  const double bpm =
      60 * (n - 1) / (BW_QRS (found, n - 1)->beat.time_s - BW_QRS (found, 0)->beat.time_s);

  return (regular + quality) / n * MIN (pow (FASTEST_USUAL_BPM / bpm, 2), 1);
}

GArray *
bw_maternal_find (const BwTrace *traces, guint n_leads, guint *best_lead)
{
  const BwSpecies mother = bw_species_get (BW_SPECIES_HUMAN, 0);
  GArray *beats_s = g_array_new (FALSE, FALSE, sizeof (double));
  g_autofree float *blurred = g_new (float, traces->n);
  const float no_floor = 0;
  double best = 0;

  *best_lead = 0;
  for (guint lead = 0; lead < n_leads; lead++) {
    BwTrace slow = traces[lead];

    bw_filter_blur (slow.values, slow.n, BLUR_S * slow.rate_hz, blurred);

    g_autofree float *values =
        bw_resample_to_at_least (blurred, &slow.n, &slow.rate_hz, bw_qrs_least_rate_hz (&mother));

    slow.values = values;

    g_autoptr (GArray) found = bw_qrs_find (&slow, &no_floor, 1, &mother);
    const double score = judge_lead (found);

    if (score <= best)
      continue;
    best = score;
    *best_lead = lead;
    g_array_set_size (beats_s, 0);
    for (guint i = 0; i < found->len; i++)
      g_array_append_val (beats_s, BW_QRS (found, i)->beat.time_s);
  }
  return beats_s;
}

/* A lead's beats, one to a row, lined up between samples. */
typedef struct {
  gssize n_beats;
  gssize length;
  gssize before;
  gssize reach;
  float *rows;
  float *weights;
  /* At right angles to each other, and weighted like the rows. */
  float *basis;
  int n_basis;
} Beats;

static void
add_basis (Beats *self, const float *vector)
{
  float *added = self->basis + self->n_basis * self->length;

  memmove (added, vector, self->length * sizeof *vector);
  for (int k = 0; k < self->n_basis; k++) {
    const float *other = self->basis + k * self->length;
    const float shared = bw_dot (added, other, self->length);

    for (gssize i = 0; i < self->length; i++)
      added[i] -= shared * other[i];
  }
  bw_normalise (added, self->length);
  self->n_basis++;

  /* The rows keep only what is still unexplained. */
  for (gssize beat = 0; beat < self->n_beats; beat++) {
    float *row = self->rows + beat * self->length;
    const float shared = bw_dot (row, added, self->length);

    for (gssize i = 0; i < self->length; i++)
      row[i] -= shared * added[i];
  }
}

/* The median beat, and its slope, which stands for a small error in a beat's time. */
static void
add_usual_beat (Beats *self)
{
  g_autofree float *median = g_new0 (float, 2 * self->length);
  g_autofree float *column = g_new (float, self->n_beats);
  float *slope = median + self->length;

  for (gssize i = 0; i < self->length; i++) {
    for (gssize beat = 0; beat < self->n_beats; beat++)
      column[beat] = self->rows[beat * self->length + i];
    median[i] = bw_quantile_in_place (column, self->n_beats, 0.5);
  }
  for (gssize i = self->before - self->reach; i <= self->before + self->reach; i++)
    slope[i] = median[i + 1] - median[i - 1];
  add_basis (self, median);
  add_basis (self, slope);
}

/* Each beat has one vote however large it is, so that an artefact does not become a variation. */
static void
add_variation (Beats *self)
{
  g_autofree float *vector = g_memdup2 (self->weights, self->length * sizeof (float));
  g_autofree float *next = g_new (float, self->length);

  for (gssize i = 0; i < self->length; i++)
    vector[i] *= self->basis[MAX (i - 3, 0)] + 0.01F;
  for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    memset (next, 0, self->length * sizeof *next);
    for (gssize beat = 0; beat < self->n_beats; beat++) {
      const float *row = self->rows + beat * self->length;
      const float shared =
          bw_dot (row, vector, self->length) / MAX (bw_dot (row, row, self->length), 1e-30F);

      for (gssize i = 0; i < self->length; i++)
        next[i] += shared * row[i];
    }
    bw_normalise (next, self->length);
    memcpy (vector, next, self->length * sizeof *next);
  }
  add_basis (self, vector);
}

/* Takes a beat's model out of the samples from @from up to @to, fading at both ends. */
static void
subtract_model (BwTrace *trace, const float *model, gssize length, double start, double from,
                double to)
{
  const double fade = FADE_S * trace->rate_hz;

  for (gssize i = MAX ((gssize) ceil (from - fade / 2), 0);
       (double) i < to + fade / 2 && i < trace->n; i++) {
    const double inside = MIN ((double) i - from, to - (double) i) / fade + 0.5;

    trace->values[i] -=
        (float) MIN (inside, 1) * bw_sample_between (model, length, (double) i - start);
  }
}

void
bw_maternal_subtract (BwTrace *trace, const GArray *beats_s)
{
  const double *times_s = (const double *) beats_s->data;
  Beats self = { beats_s->len, lround ((BEFORE_S + AFTER_S) * trace->rate_hz),
                 lround (BEFORE_S * trace->rate_hz), lround (QRS_REACH_S * trace->rate_hz) };

  if (self.n_beats < 3)
    return;

  const gssize size = self.n_beats * self.length;
  g_autofree float *memory = g_new0 (float, 2 * size + (N_VARIATIONS + 3) * self.length);
  g_autofree double *starts = g_new0 (double, self.n_beats);
  float *models = memory + size;

  self.rows = memory;
  self.weights = models + size;
  self.basis = self.weights + self.length;
  for (gssize i = 0; i < self.length; i++) {
    const float outside = (float) (ABS (i - self.before) - self.reach) / (float) self.reach;

    self.weights[i] = 1 - (1 - OUTER_WEIGHT) * CLAMP (outside, 0, 1);
  }
  for (gssize beat = 0; beat < self.n_beats; beat++) {
    starts[beat] = (times_s[beat] - trace->first_s) * trace->rate_hz - (double) self.before;
    for (gssize i = 0; i < self.length; i++)
      self.rows[beat * self.length + i] =
          self.weights[i] * bw_sample_between (trace->values, trace->n, starts[beat] + (double) i);
  }
  memcpy (models, self.rows, size * sizeof *models);
  add_usual_beat (&self);
  for (int i = 0; i < MIN (N_VARIATIONS, self.n_beats / LEAST_BEATS_PER_VARIATION); i++)
    add_variation (&self);
  for (gssize i = 0; i < size; i++)
    models[i] = (models[i] - self.rows[i]) / self.weights[i % self.length];

  /* Where beats overlap, the earlier one ends where the later one's P wave would begin. */
  for (gssize beat = 0; beat < self.n_beats; beat++) {
    const double share = AFTER_S / (BEFORE_S + AFTER_S);
    const double from = beat > 0 ? starts[beat - 1] + (double) self.before +
                                       share * (starts[beat] - starts[beat - 1])
                                 : -INFINITY;
    const double to = beat + 1 < self.n_beats ? starts[beat] + (double) self.before +
                                                    share * (starts[beat + 1] - starts[beat])
                                              : INFINITY;

    subtract_model (trace, models + beat * self.length, self.length, starts[beat],
                    MAX (from, starts[beat]), MIN (to, starts[beat] + (double) self.length));
  }
}

double
bw_maternal_lock (const GArray *beats_s, const double *times_s, gssize n)
{
  g_autofree double *delays_s = g_new (double, 2 * n + 1);
  gssize n_delays = 0;
  gssize most = 0;

  /* A P wave keeps its distance to the beat after it, and a T wave to the one before. */
  for (gssize i = 0; i < n; i++) {
    const gssize next = bw_lower_bound ((const double *) beats_s->data, beats_s->len, times_s[i]);

    for (gssize k = MAX (next - 1, 0); k <= next && k < (gssize) beats_s->len; k++)
      delays_s[n_delays++] = times_s[i] - g_array_index (beats_s, double, k);
  }
  for (gssize i = 0; i < n_delays; i++) {
    gssize near = 0;

    for (gssize k = 0; k < n_delays; k++)
      near += delays_s[k] >= delays_s[i] && delays_s[k] < delays_s[i] + LOCK_WIDTH_S;
    most = MAX (most, near);
  }
  return n > 0 ? (double) most / (double) n : 0;
}
