/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds beats on a curve that peaks at each, for all sensors but the ECG. */

#include "detect/bw-peak-curve.h"

#include <math.h>

#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

#define LEVEL_REACH 3
#define LEAST_LEVEL_SHARE 0.2F
/* The period is found on a coarser curve, with this many samples to the shortest. */
#define SAMPLES_PER_PERIOD 16
/* Twice a period fits as well as the period, so each doubling costs this much. */
#define OCTAVE_COST 0.12
/* The cost of a change of period between windows, for each unit of the logarithm of their ratio. */
#define CHANGE_COST 1.2
#define RHYTHM_REACH 5

void
bw_curve_level (const BwCurve *self, double cell_s)
{
  const gssize cell = MAX (lround (cell_s * self->rate_hz), 1);
  const gssize n_cells = MAX (self->n / cell, 1);
  g_autofree float *peaks = g_new (float, 2 * n_cells);
  float *levels = peaks + n_cells;

  for (gssize i = 0; i < n_cells; i++)
    peaks[i] = bw_max (self->values + i * cell, MIN (cell, self->n));
  bw_running_quantile (peaks, n_cells, LEVEL_REACH, 0.5, levels);

  const float least = MAX (LEAST_LEVEL_SHARE * bw_quantile_in_place (peaks, n_cells, 0.6), 1e-18F);

  for (gssize i = 0; i < self->n; i++) {
    const double place = CLAMP ((double) i / (double) cell - 0.5, 0, (double) n_cells - 1);
    const gssize before = (gssize) place;
    const float level =
        levels[before] + (float) (place - (double) before) *
                             (levels[MIN (before + 1, n_cells - 1)] - levels[before]);

    self->values[i] /= MAX (level, least);
  }
}

static void
autocorrelate (const float *values, gssize n, gssize first_lag, gssize n_lags, float *out)
{
  g_autofree float *centred = g_new (float, n);
  const float mean = bw_mean (values, n);

  for (gssize i = 0; i < n; i++)
    centred[i] = values[i] - mean;

  const float energy = bw_dot (centred, centred, n);

  for (gssize k = 0; k < n_lags; k++) {
    const gssize lag = first_lag + k;

    out[k] = energy > 0 && lag < n / 2
                 ? bw_dot (centred, centred + lag, n - lag) / energy * (float) n / (float) (n - lag)
                 : 0;
  }
}

GArray *
bw_curve_follow_pace (const BwCurve *self, const BwPeriodRange *range)
{
  double rate_hz = self->rate_hz;
  gssize n = self->n;
  g_autofree float *coarse =
      bw_resample_to_at_least (self->values, &n, &rate_hz, SAMPLES_PER_PERIOD / range->shortest_s);
  const gssize first_lag = lround (range->shortest_s * rate_hz);
  const gssize n_lags = lround (range->longest_s * rate_hz) - first_lag + 1;
  const gssize window = MIN (lround (range->window_s * rate_hz), n);
  const gssize n_hops = (gssize) ((double) n / rate_hz / (range->window_s / 2)) + 1;
  g_autofree float *strengths = g_new0 (float, n_hops *n_lags);
  g_autofree float *totals = g_new0 (float, (n_hops + 1) * n_lags);
  g_autofree float *logs = g_new0 (float, n_lags);
  GArray *paces = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (BwPace)), n_hops);

  for (gssize k = 0; k < n_lags; k++)
    logs[k] = logf ((float) (first_lag + k));
  for (gssize hop = 0; hop < n_hops; hop++) {
    const gssize start = lround (((double) hop - 0.5) * range->window_s / 2 * rate_hz);

    autocorrelate (coarse + CLAMP (start, 0, n - window), window, first_lag, n_lags,
                   strengths + hop * n_lags);
    for (gssize k = 0; k < n_lags; k++) {
      float best = -INFINITY;

      for (gssize from = 0; from < n_lags; from++)
        best = MAX (best, totals[hop * n_lags + from] -
                              (float) CHANGE_COST * fabsf (logs[k] - logs[from]));
      totals[(hop + 1) * n_lags + k] =
          best + strengths[hop * n_lags + k] - (float) (OCTAVE_COST / G_LN2) * logs[k];
    }
  }
  for (gssize hop = n_hops - 1, next = -1; hop >= 0; hop--) {
    float *total = totals + (hop + 1) * n_lags;

    for (gssize k = 0; next >= 0 && k < n_lags; k++)
      total[k] -= (float) CHANGE_COST * fabsf (logs[k] - logs[next]);
    next = bw_argmax (total, n_lags);
    g_array_index (paces, BwPace, hop) =
        (BwPace){ (double) (first_lag + next) / rate_hz, strengths[hop * n_lags + next] };
  }
  return paces;
}

BwPace
bw_pace_at (const GArray *paces, const BwCurve *curve, const BwPeriodRange *range, double time_s)
{
  const double hop = (time_s - curve->first_s) / (range->window_s / 2);

  return g_array_index (paces, BwPace, (guint) CLAMP (hop, 0, paces->len - 1));
}

float
bw_paces_strength (const GArray *paces)
{
  float sum = 0;

  for (guint i = 0; i < paces->len; i++)
    sum += g_array_index (paces, BwPace, i).strength;
  return sum / (float) paces->len;
}

GArray *
bw_curve_find_peaks (const BwCurve *self, float least)
{
  GArray *peaks = g_array_new (FALSE, FALSE, sizeof (BwCandidate));
  const float *values = self->values;

  for (gssize i = 1; i + 1 < self->n; i++)
    if (values[i] > least && values[i] > values[i - 1] && values[i] >= values[i + 1]) {
      const BwCandidate peak = {
        self->first_s +
            ((double) i + bw_peak_offset (values[i - 1], values[i], values[i + 1])) / self->rate_hz,
        .height = values[i]
      };

      g_array_append_val (peaks, peak);
    }
  return peaks;
}

void
bw_curve_pick (GArray *peaks, const BwPickRules *rules, int n_rounds)
{
  BwCandidate *candidates = (BwCandidate *) peaks->data;
  g_autoptr (GArray) chosen = bw_pick_beats (candidates, peaks->len, rules);

  for (int round = 0;
       round < n_rounds && bw_pick_expect (candidates, peaks->len, chosen, RHYTHM_REACH); round++) {
    g_array_unref (chosen);
    chosen = bw_pick_beats (candidates, peaks->len, rules);
  }
  for (guint i = 0; i < chosen->len; i++)
    candidates[i] = candidates[g_array_index (chosen, guint, i)];
  g_array_set_size (peaks, chosen->len);
}
