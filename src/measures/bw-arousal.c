/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Signs of arousal in other signals than the heart's: skin conductance, and breathing. */

#include "measures/bw-arousal.h"

#include <math.h>

#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

#define MINUTE_S 60.0
#define LEAST_COVERED_SHARE 0.5
/* A response is a rise by this much within this long. A slower one is drift. */
#define LEAST_RESPONSE_MICROSIEMENS 0.05F
#define LONGEST_RISE_S 4.0
/* Where the unit is not known, by this share of the level. */
#define LEAST_RESPONSE_SHARE 0.01F
/* The next can begin once the curve has fallen by this share of the least response. */
#define RECOVERY_SHARE 0.2F
#define SMOOTHING_REACH_S 0.5
/* Added to both rates, so that one response against a median of none is not the end of the scale.
 */
#define RESTING_RESPONSES_PER_MINUTE 0.5
/* Breathing varies much less than the responses do. With this power, a quarter faster counts as
 * much as twice the responses. */
#define BREATHING_POWER 3

static gboolean
unit_is (const char *unit, const char *pattern)
{
  return g_regex_match_simple (pattern, unit, G_REGEX_CASELESS, 0);
}

static guint
count_rises (const float *values, gssize n, gssize reach, float least)
{
  gboolean rising = FALSE;
  gssize last_peak = 0;
  guint count = 0;

  for (gssize i = 1; i < n; i++) {
    if (rising) {
      if (values[i] > values[last_peak])
        last_peak = i;
      rising = values[i] > values[last_peak] - RECOVERY_SHARE * least;
      continue;
    }
    for (gssize k = MAX (i - reach, last_peak); k < i && !rising; k++)
      rising = values[i] - values[k] >= least;
    if (rising) {
      last_peak = i;
      count++;
    }
  }
  return count;
}

static double
responses_per_minute (const BwSeries *series, double start_s, double end_s)
{
  const double *times_s = (const double *) series->times_s->data;
  const gssize first = bw_lower_bound (times_s, series->times_s->len, start_s);
  const gssize end = bw_lower_bound (times_s, series->times_s->len, end_s);
  const gboolean is_resistance = unit_is (series->unit, "ohm|Ω");
  g_autofree float *values = g_new (float, 2 * (end - first) + 1);
  float *smooth = values + (end - first);
  double step_s = INFINITY;
  gssize n = 0;

  for (gssize i = first; i < end; i++) {
    const float value = g_array_index (series->values, float, i);

    /* The last step may be cut short. */
    if (i > first && i + 1 < end)
      step_s = MIN (step_s, times_s[i] - times_s[i - 1]);
    /* Electrodes that are off conduct nothing. */
    if (value > 0)
      values[n++] = is_resistance ? 1 / value : value;
  }

  const double covered_s = (double) n * step_s;

  if (n < 3 || covered_s < LEAST_COVERED_SHARE * (end_s - start_s) ||
      memcmp (values, values + 1, (n - 1) * sizeof *values) == 0)
    return NAN;

  const float least = unit_is (series->unit, "^([uµμ]|micro)(s|siemens|mho)$")
                          ? LEAST_RESPONSE_MICROSIEMENS
                          : LEAST_RESPONSE_SHARE * bw_quantile (values, n, 0.5);

  bw_filter_mean (values, n, lround (SMOOTHING_REACH_S / step_s), smooth);
  return count_rises (smooth, n, lround (LONGEST_RISE_S / step_s), least) * MINUTE_S / covered_s;
}

static double
breaths_per_minute (const BwAssessment *assessment, double start_s, double end_s)
{
  const gssize n_minutes = MAX (lround ((end_s - start_s) / MINUTE_S), 1);
  const double length_s = (end_s - start_s) / (double) n_minutes;
  g_autofree float *rates = g_new (float, n_minutes);
  gssize n = 0;

  for (gssize i = 0; i < n_minutes; i++) {
    const double from_s = start_s + (double) i * length_s;

    rates[n] =
        (float) bw_assessment_cross_check (assessment, from_s, from_s + length_s, NULL).direct_bpm;
    n += !isnan (rates[n]);
  }
  if ((double) n < LEAST_COVERED_SHARE * (double) n_minutes)
    return NAN;
  return bw_quantile_in_place (rates, n, 0.5);
}

double
bw_sign_measure (BwSign sign, const BwAssessment *assessment, double start_s, double end_s)
{
  g_return_val_if_fail (sign < BW_N_SIGNS && end_s > start_s, NAN);

  const BwSeries *skin = bw_series_list_find (assessment->analysis->series, BW_ROLE_SKIN);

  if (sign == BW_SIGN_SKIN && skin != NULL)
    return responses_per_minute (skin, start_s, end_s);
  if (sign == BW_SIGN_BREATHING && bw_cross_check_applies (assessment->analysis))
    return breaths_per_minute (assessment, start_s, end_s);
  return NAN;
}

double
bw_sign_scale (BwSign sign, double per_minute, double median_per_minute)
{
  const double ratio = sign == BW_SIGN_SKIN ? (per_minute + RESTING_RESPONSES_PER_MINUTE) /
                                                  (median_per_minute + RESTING_RESPONSES_PER_MINUTE)
                                            : pow (per_minute / median_per_minute, BREATHING_POWER);

  return ratio / (1 + ratio);
}

const char *
bw_sign_name (BwSign sign)
{
  static const char *const names[BW_N_SIGNS] = { "skin_conductance", "breathing" };

  return sign < BW_N_SIGNS ? names[sign] : NULL;
}
