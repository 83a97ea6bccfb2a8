/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs of normal intervals, with their short gaps bridged. */

#include "measures/bw-normal-runs.h"

#include <math.h>

#include "dsp/bw-smoothness-priors.h"
#include "dsp/bw-spline.h"
#include "dsp/bw-stats.h"

/* Ten samples to a cycle at the top of the HF band. */
#define RESAMPLING_PER_HF 10
/* A gap of up to this many intervals is bridged: under half a cycle in the middle of the LF band.
 */
#define MOST_BRIDGED_INTERVALS 7.5
/* Across more missing intervals than an ectopic beat takes, a spline would swing wide of the data,
 * so the bridge is straight. */
#define MOST_CURVED_INTERVALS 2.5
/* A shorter run would be its own trend, and pass for one without variability. It is left out. */
#define LEAST_DETRENDED 8

/* How many intervals like its neighbours fit in the gap before an interval of @ms at @time_s. */
static double
gap_in_intervals (const BwNormalRun *run, gssize before, double time_s, double ms)
{
  return (1000 * (time_s - run->time_s[before]) - ms) / ((ms + run->ms[before]) / 2);
}

const BwNormalRun *
bw_normal_runs_next (BwNormalRuns *self)
{
  const BwIntervals *intervals = self->intervals;
  BwNormalRun *run = &self->run;

  if (run->ms == NULL) {
    run->time_s = g_new (double, intervals->n + 1);
    run->ms = g_new (double, intervals->n + 1);
    run->beat = g_new (gssize, intervals->n + 1);
  }
  for (run->n = 0; self->next < intervals->n; self->next++) {
    const gssize i = self->next;

    if (!(intervals->flags[i] & BW_INTERVAL_NORMAL))
      continue;
    if (run->n > 0 && !bw_intervals_are_pair (intervals, i) &&
        gap_in_intervals (run, run->n - 1, intervals->time_s[i], intervals->ms[i]) >
            MOST_BRIDGED_INTERVALS)
      break;
    run->time_s[run->n] = intervals->time_s[i];
    run->ms[run->n] = intervals->ms[i];
    run->beat[run->n++] = intervals->beat[i];
  }
  return run->n > 0 ? run : NULL;
}

void
bw_normal_runs_clear (BwNormalRuns *self)
{
  g_clear_pointer (&self->run.time_s, g_free);
  g_clear_pointer (&self->run.ms, g_free);
  g_clear_pointer (&self->run.beat, g_free);
}

BwNormalRun
bw_normal_run_part (const BwNormalRun *self, gssize first, gssize end)
{
  return (BwNormalRun){ end - first, self->time_s + first, self->ms + first, self->beat + first };
}

double
bw_normal_run_length_s (const BwNormalRun *self)
{
  return self->time_s[self->n - 1] - self->time_s[0] + self->ms[0] / 1000;
}

double
bw_normal_run_bridged_s (const BwNormalRun *self)
{
  double bridged_s = 0;

  /* Detrended intervals no longer add up to their times, but one that is missing still shows. */
  for (gssize i = 1; i < self->n; i++)
    if (self->beat[i] != self->beat[i - 1] + 1)
      bridged_s += MAX (self->time_s[i] - self->time_s[i - 1] - self->ms[i] / 1000, 0);
  return bridged_s;
}

double
bw_resampling_hz (const BwSpecies *species)
{
  return RESAMPLING_PER_HF * species->hf_hz;
}

/* The points that hold the spline up across the gap before an interval. */
typedef struct {
  gssize n;
  /* Their value if the gap's length tells it; NaN if they lie on a straight line. */
  double ms;
} Piers;

static gboolean
follows (const BwNormalRun *self, gssize i)
{
  return i > 0 && i < self->n && self->beat[i] == self->beat[i - 1] + 1;
}

/* Where beats were only missed, the one long interval is the sum of those that they made. */
static Piers
divide_gap (const BwNormalRun *self, gssize i)
{
  const gssize near = follows (self, i + 1) ? i + 1 : i - 1;

  if (self->beat[i] != self->beat[i - 1] + 2 || !follows (self, near))
    return (Piers){ 0 };

  /* What detrending has added to the intervals here. */
  const double shift_ms = self->ms[near] - 1000 * (self->time_s[near] - self->time_s[near - 1]);
  const double usual_ms = (self->ms[i - 1] + self->ms[i]) / 2 - shift_ms;
  const double gap_ms = 1000 * (self->time_s[i] - self->time_s[i - 1]) - (self->ms[i] - shift_ms);
  const double count = round (gap_ms / usual_ms);

  if (!(count >= 2 && count <= MOST_BRIDGED_INTERVALS))
    return (Piers){ 0 };
  return (Piers){ (gssize) count, gap_ms / count + shift_ms };
}

static Piers
find_piers (const BwNormalRun *self, gssize i)
{
  if (i == 0 || follows (self, i))
    return (Piers){ 0 };

  const Piers divided = divide_gap (self, i);
  const double gap = gap_in_intervals (self, i - 1, self->time_s[i], self->ms[i]);

  if (divided.n > 0 || !(gap > MOST_CURVED_INTERVALS))
    return divided;
  return (Piers){ lround (MIN (gap, MOST_BRIDGED_INTERVALS)), NAN };
}

float *
bw_normal_run_resample (const BwNormalRun *self, double rate_hz, gssize *n_samples)
{
  gssize n_points = self->n;

  for (gssize i = 0; i < self->n; i++)
    n_points += find_piers (self, i).n;

  g_autofree double *x = g_new (double, 2 * n_points);
  double *y = x + n_points;
  gssize n = 0;

  for (gssize i = 0; i < self->n; i++) {
    const Piers piers = find_piers (self, i);

    for (gssize k = 1; k <= piers.n; k++) {
      const double share = (double) k / (double) (piers.n + 1);

      x[n] = self->time_s[i - 1] + share * (self->time_s[i] - self->time_s[i - 1]);
      y[n++] =
          isnan (piers.ms) ? self->ms[i - 1] + share * (self->ms[i] - self->ms[i - 1]) : piers.ms;
    }
    x[n] = self->time_s[i];
    y[n++] = self->ms[i];
  }
  *n_samples = (gssize) ((self->time_s[self->n - 1] - self->time_s[0]) * rate_hz) + 1;

  float *curve = g_new (float, *n_samples);

  bw_spline_sample (x, y, n, self->time_s[0], 1 / rate_hz, curve, *n_samples);
  return curve;
}

void
bw_normal_run_detrend (const BwNormalRun *self, double rate_hz, double lambda, double level_ms,
                       double *out_ms)
{
  gssize n;
  g_autofree float *trend = bw_normal_run_resample (self, rate_hz, &n);

  bw_smoothness_priors (trend, n, lambda);
  for (gssize i = 0; i < self->n; i++) {
    const double at = (self->time_s[i] - self->time_s[0]) * rate_hz;
    const gssize before = MIN ((gssize) at, n - 1);
    const gssize after = MIN (before + 1, n - 1);

    out_ms[i] = self->ms[i] + level_ms - trend[before] -
                (at - (double) before) * (trend[after] - trend[before]);
  }
}

void
bw_intervals_detrend (BwIntervals *intervals, const BwSpecies *species, double lambda)
{
  if (lambda == 0)
    return;

  g_auto (BwNormalRuns) runs = BW_NORMAL_RUNS_INIT (intervals);
  g_autofree double *detrended_ms = g_new (double, intervals->n + 1);
  const BwNormalRun *run;
  double sum_ms = 0;
  double n_normal = 0;

  for (gssize i = 0; i < intervals->n; i++)
    if (intervals->flags[i] & BW_INTERVAL_NORMAL) {
      sum_ms += intervals->ms[i];
      n_normal++;
    }
  while ((run = bw_normal_runs_next (&runs)) != NULL) {
    const gboolean has_trend = run->n >= LEAST_DETRENDED;

    if (has_trend)
      bw_normal_run_detrend (run, bw_resampling_hz (species), lambda, sum_ms / n_normal,
                             detrended_ms);
    for (gssize i = 0; i < run->n; i++) {
      const gssize at = bw_lower_bound (intervals->time_s, intervals->n, run->time_s[i]);

      if (has_trend)
        intervals->ms[at] = detrended_ms[i];
      else
        intervals->flags[at] &= ~BW_INTERVAL_NORMAL;
    }
  }
}
