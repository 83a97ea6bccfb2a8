/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Counts the breaths in a curve. */

#include "measures/bw-breath-count.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* A swing must pass this many standard deviations either way to be a breath. */
#define SWING_DEVIATIONS 0.312
#define LEAST_BREATHS 3
/* A breath outside these shares of the median is a sigh, or two taken for one, and is left out. */
#define LONGEST_BREATH 1.25
#define SHORTEST_BREATH 0.5

BwBreaths
bw_count_breaths (const float *curve, gssize n, double rate_hz)
{
  const float level = (float) SWING_DEVIATIONS * sqrtf (bw_dot (curve, curve, n) / (float) n);
  g_autofree float *lengths = g_new (float, n / 2 + 1);
  gssize n_breaths = 0;
  double last = NAN;
  gboolean low = FALSE;

  for (gssize i = 1; i < n; i++) {
    low = low || curve[i - 1] < -level;
    if (!low || curve[i] <= level)
      continue;

    const double at = (double) i - (curve[i] - level) / (curve[i] - curve[i - 1]);

    if (!isnan (last))
      lengths[n_breaths++] = (float) (at - last);
    last = at;
    low = FALSE;
  }
  if (n_breaths < LEAST_BREATHS)
    return (BwBreaths){ NAN, NAN };

  const float median = bw_quantile_in_place (lengths, n_breaths, 0.5);
  double rates = 0;
  double n_usual = 0;

  for (gssize i = 0; i < n_breaths; i++)
    if (lengths[i] < LONGEST_BREATH * median && lengths[i] > SHORTEST_BREATH * median) {
      rates += 60 * rate_hz / lengths[i];
      n_usual++;
    }
  return (BwBreaths){ rates / n_usual,
                      sqrtf (bw_variance (lengths, n_breaths)) / bw_mean (lengths, n_breaths) };
}
