/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Each stretch is counted on a scale of its own, until all are there and a common one is known. */

#include "detect/bw-outliner.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* The counts reach this many usual ranges from the middle before they saturate. */
#define HEADROOM 16
#define PROBES 20000
/* Marks a step without a sample. */
#define EMPTY G_MININT16

typedef struct {
  /* In counts, of which a step has two. */
  gssize first;
  gssize end;
  double zero;
  double scale;
} Stretch;

struct _BwOutliner {
  gssize n_steps;
  double step_s;
  gint16 *counts;
  GMutex lock;
  GArray *stretches;
};

BwOutliner *
bw_outliner_new (double duration_s, double step_s)
{
  BwOutliner *self = g_new0 (BwOutliner, 1);

  self->n_steps = (gssize) ceil (duration_s / step_s);
  self->step_s = step_s;
  self->counts = g_new0 (gint16, 2 * self->n_steps + 1);
  self->stretches = g_array_new (FALSE, FALSE, sizeof (Stretch));
  g_mutex_init (&self->lock);
  return self;
}

void
bw_outliner_free (BwOutliner *self)
{
  g_mutex_clear (&self->lock);
  g_array_unref (self->stretches);
  g_free (self->counts);
  g_free (self);
}

static inline gint16
to_count (double value, double zero, double scale)
{
  const double count = (value - zero) / scale;

  return (gint16) CLAMP (count, -G_MAXINT16, G_MAXINT16);
}

void
bw_outliner_draw (BwOutliner *self, double start_s, double end_s, const float *values, gssize n,
                  double first_s, double rate_hz)
{
  Stretch stretch = { .first = 2 * (gssize) ceil (start_s / self->step_s),
                      .end = 2 * MIN ((gssize) ceil (end_s / self->step_s), self->n_steps) };
  float least;
  float greatest;

  bw_extremes (values, n, &least, &greatest);
  stretch.zero = ((double) least + greatest) / 2;
  stretch.scale = MAX (((double) greatest - least) / 2 / G_MAXINT16, DBL_MIN);
  for (gssize step = stretch.first / 2; 2 * step < stretch.end; step++) {
    const gssize from = lround (((double) step * self->step_s - first_s) * rate_hz);
    /* One sample of overlap joins each step to the next. */
    const gssize to = lround (((double) (step + 1) * self->step_s - first_s) * rate_hz) + 1;
    gint16 *pair = self->counts + 2 * step;

    bw_extremes (values + CLAMP (from, 0, n), CLAMP (to, 0, n) - CLAMP (from, 0, n), &least,
                 &greatest);
    pair[0] = pair[1] = EMPTY;
    if (least > greatest)
      continue;
    pair[0] = to_count (least, stretch.zero, stretch.scale);
    pair[1] = to_count (greatest, stretch.zero, stretch.scale);
  }
  g_mutex_lock (&self->lock);
  g_array_append_val (self->stretches, stretch);
  g_mutex_unlock (&self->lock);
}

static void
choose_scale (const BwOutliner *self, BwOutline *outline)
{
  /* Odd, so that it meets the least and the greatest in turn. */
  const gssize stride = 2 * (self->n_steps / PROBES) + 1;
  g_autoptr (GArray) probes = g_array_new (FALSE, FALSE, sizeof (float));

  for (guint k = 0; k < self->stretches->len; k++) {
    const Stretch *stretch = &g_array_index (self->stretches, Stretch, k);

    for (gssize i = stretch->first; i < stretch->end; i += stride)
      if (self->counts[i] != EMPTY)
        g_array_append_vals (
            probes, &(float){ (float) (stretch->zero + stretch->scale * self->counts[i]) }, 1);
  }

  float *values = (float *) probes->data;
  const double range = bw_quantile_in_place (values, probes->len, 0.99) -
                       bw_quantile_in_place (values, probes->len, 0.01);

  outline->zero = probes->len > 0 ? bw_quantile_in_place (values, probes->len, 0.5) : 0;
  outline->scale = range > 0 ? HEADROOM * range / G_MAXINT16 : 1e-3;
}

BwOutline
bw_outliner_finish (BwOutliner *self)
{
  BwOutline outline = { .n_steps = self->n_steps, .step_s = self->step_s, .counts = self->counts };

  choose_scale (self, &outline);
  for (guint k = 0; k < self->stretches->len; k++) {
    const Stretch *stretch = &g_array_index (self->stretches, Stretch, k);

    for (gssize i = stretch->first; i < stretch->end; i++)
      if (self->counts[i] != EMPTY)
        self->counts[i] = to_count (stretch->zero + stretch->scale * self->counts[i], outline.zero,
                                    outline.scale);
      else
        self->counts[i] = i % 2 == 0 ? G_MAXINT16 : -G_MAXINT16;
  }
  return outline;
}
