/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Heart rate turbulence: how sinus rhythm answers a ventricular beat (Bauer et al. 2008). */

#include "measures/bw-turbulence.h"

#include <math.h>

/* The sinus intervals before the early one, whose mean is the reference, and after the pause. */
#define N_BEFORE 5
#define N_AFTER 15
#define SLOPE_INTERVALS 5
#define LEAST_V_BEATS 5
/* The beat must be this much early and its pause this much long, and the sinus intervals nearer to
 * the reference than that. */
#define REFERENCE_SHARE 0.2
#define MOST_STEP_MS 200

static gboolean
are_steady (const BwIntervals *intervals, gssize first, gssize n, double reference_ms)
{
  const double *ms = intervals->ms;

  for (gssize i = first; i < first + n; i++)
    if (!(intervals->flags[i] & BW_INTERVAL_NORMAL) ||
        fabs (ms[i] - reference_ms) > REFERENCE_SHARE * reference_ms ||
        (i > first && fabs (ms[i] - ms[i - 1]) > MOST_STEP_MS))
      return FALSE;
  return TRUE;
}

/* Interval @early ends in the ventricular beat. */
static gboolean
qualifies (const BwIntervals *intervals, gssize early)
{
  const gssize first = early - N_BEFORE;
  const gssize last = early + 1 + N_AFTER;
  double reference_ms = 0;

  if (first < 0 || last >= intervals->n ||
      intervals->beat[last] - intervals->beat[first] != last - first)
    return FALSE;
  for (gssize i = first; i < early; i++)
    reference_ms += intervals->ms[i] / N_BEFORE;
  return intervals->ms[early] <= (1 - REFERENCE_SHARE) * reference_ms &&
         intervals->ms[early + 1] >= (1 + REFERENCE_SHARE) * reference_ms &&
         are_steady (intervals, first, N_BEFORE, reference_ms) &&
         are_steady (intervals, early + 2, N_AFTER, reference_ms);
}

static double
steepest_slope (const double ms[N_AFTER])
{
  const double middle = (SLOPE_INTERVALS - 1) / 2.0;
  double steepest = -INFINITY;

  for (int first = 0; first + SLOPE_INTERVALS <= N_AFTER; first++) {
    double products = 0;
    double squares = 0;

    for (int k = 0; k < SLOPE_INTERVALS; k++) {
      products += (k - middle) * ms[first + k];
      squares += (k - middle) * (k - middle);
    }
    steepest = MAX (steepest, products / squares);
  }
  return steepest;
}

/* The onset is the mean of each beat's own; the slope is that of the mean of their intervals. */
BwTurbulence
bw_turbulence (const BwIntervals *intervals, const BwBeats *beats)
{
  const double *ms = intervals->ms;
  double after_ms[N_AFTER] = { 0 };
  double onsets = 0;
  double n = 0;

  for (gssize i = 0; i < intervals->n; i++) {
    if (beats->classes[intervals->beat[i]] != BW_CLASS_V || !qualifies (intervals, i))
      continue;
    onsets += (ms[i + 2] + ms[i + 3]) / (ms[i - 2] + ms[i - 1]) - 1;
    for (int k = 0; k < N_AFTER; k++)
      after_ms[k] += ms[i + 2 + k];
    n++;
  }
  if (n < LEAST_V_BEATS)
    return (BwTurbulence){ NAN, NAN };
  return (BwTurbulence){ 100 * onsets / n, steepest_slope (after_ms) / n };
}
