/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Compares the breathing rate in the beats with a breathing curve's. */

#include "measures/bw-cross-check.h"

#include <math.h>

#include "detect/bw-slow-channels.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-spline.h"
#include "dsp/bw-stats.h"
#include "measures/bw-breath-count.h"
#include "measures/bw-intervals.h"

/* Where the band lies in the species' range of breathing: 0.15 to 0.4 Hz for a human. */
#define BAND_LOW_OF_SLOWEST 1.5
#define BAND_HIGH_OF_FASTEST 0.5
/* Intervals that swing by less than this share of their length are a machine's. */
#define LEAST_SWING_SHARE 0.003

gboolean
bw_cross_check_applies (const BwAnalysis *analysis)
{
  return bw_series_list_find (analysis->series, BW_ROLE_RESPIRATION) != NULL;
}

static float *
resample_series (const BwSeries *series, double start_s, double end_s, double rate_hz, gssize n)
{
  const double *times_s = series != NULL ? (const double *) series->times_s->data : NULL;
  const gssize first = series != NULL ? bw_lower_bound (times_s, series->times_s->len, start_s) : 0;
  const gssize count =
      series != NULL ? bw_lower_bound (times_s, series->times_s->len, end_s) - first : 0;

  if (count < 4)
    return NULL;

  g_autofree double *values = g_new (double, count);
  float *curve = g_new (float, n);

  for (gssize i = 0; i < count; i++)
    values[i] = g_array_index (series->values, float, first + i);
  bw_spline_sample (times_s + first, values, count, start_s, 1 / rate_hz, curve, n);
  return curve;
}

static double
filter_and_count (float *curve, gssize n, double start_s, double rate_hz, const BwSpecies *species,
                  GPtrArray *curves)
{
  if (curve != NULL)
    bw_filter_band (curve, n, rate_hz, BAND_LOW_OF_SLOWEST * species->slowest_breath_hz,
                    BAND_HIGH_OF_FASTEST * species->fastest_breath_hz);
  if (curves != NULL) {
    BwSeries *series = bw_series_new (BW_ROLE_RESPIRATION, "");

    for (gssize i = 0; curve != NULL && i < n; i++)
      bw_series_add (series, start_s + (double) i / rate_hz, curve[i]);
    g_ptr_array_add (curves, series);
  }
  return curve != NULL ? bw_count_breaths (curve, n, rate_hz).bpm : NAN;
}

BwCrossCheck
bw_cross_check (const BwAnalysis *analysis, const BwBeats *beats, const GArray *bad_spans,
                const BwSettings *settings, double start_s, double end_s, GPtrArray *curves)
{
  const BwSpecies *species = &analysis->species;
  const double rate_hz = 1 / bw_breathing_step_s (species);
  const gssize n = MAX (lround ((end_s - start_s) * rate_hz), 1);
  g_autoptr (BwIntervals) intervals = bw_intervals_new (beats, bad_spans, start_s, end_s);
  g_autofree float *direct = resample_series (
      bw_series_list_find (analysis->series, BW_ROLE_RESPIRATION), start_s, end_s, rate_hz, n);
  g_autofree float *from_beats =
      bw_intervals_resample (intervals, NULL, 0, intervals->n, start_s, rate_hz, n);
  const double mean_ms = from_beats != NULL ? bw_mean (from_beats, n) : 0;
  BwCrossCheck check;

  check.direct_bpm = filter_and_count (direct, n, start_s, rate_hz, species, curves);
  check.from_beats_bpm = filter_and_count (from_beats, n, start_s, rate_hz, species, curves);
  if (from_beats != NULL && sqrtf (bw_variance (from_beats, n)) < LEAST_SWING_SHARE * mean_ms)
    check.from_beats_bpm = NAN;
  check.agree = fabs (check.direct_bpm - check.from_beats_bpm) <= settings->cross_check_bpm;
  return check;
}
