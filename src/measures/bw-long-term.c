/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures of a Holter recording: SDANN, the SDNN index and deceleration capacity. */

#include "measures/bw-long-term.h"

#include <math.h>

#define BLOCK_S 300.0
#define LEAST_BLOCK_SHARE 0.5
#define LEAST_BLOCKS 2
/* The paper takes a larger step for an artefact. A heart that swings with each breath has no such
 * limit. */
#define MOST_LENGTHENING 1.05
/* Equal intervals must not pass for a lengthening by a rounding error. */
#define LEAST_LENGTHENING_MS 1e-4

typedef struct {
  double n;
  double sum;
  double squares;
} Moments;

static void
moments_add (Moments *self, double value)
{
  self->n++;
  self->sum += value;
  self->squares += value * value;
}

static double
moments_deviation (const Moments *self)
{
  return sqrt (MAX (self->squares - self->sum * self->sum / self->n, 0) / (self->n - 1));
}

BwBlockSpread
bw_block_spread (const BwIntervals *intervals, double start_s)
{
  Moments means = { 0 };
  Moments deviations = { 0 };

  for (gssize i = 0; i < intervals->n;) {
    const double end_s =
        start_s + BLOCK_S * (floor ((intervals->time_s[i] - start_s) / BLOCK_S) + 1);
    Moments block = { 0 };

    do {
      if (intervals->flags[i] & BW_INTERVAL_NORMAL)
        moments_add (&block, intervals->ms[i]);
      i++;
    } while (i < intervals->n && intervals->time_s[i] < end_s);
    if (block.n > 1 && block.sum / 1000 >= LEAST_BLOCK_SHARE * BLOCK_S) {
      moments_add (&means, block.sum / block.n);
      moments_add (&deviations, moments_deviation (&block));
    }
  }
  if (means.n < LEAST_BLOCKS)
    return (BwBlockSpread){ NAN, NAN };
  return (BwBlockSpread){ moments_deviation (&means), deviations.sum / deviations.n };
}

double
bw_deceleration_capacity (const BwIntervals *intervals, const BwSpecies *species)
{
  const double *ms = intervals->ms;
  Moments capacity = { 0 };

  for (gssize i = 2; i + 1 < intervals->n; i++)
    if (ms[i] > ms[i - 1] + LEAST_LENGTHENING_MS &&
        (species->swings || ms[i] <= MOST_LENGTHENING * ms[i - 1]) &&
        bw_intervals_are_pair (intervals, i - 1) && bw_intervals_are_pair (intervals, i) &&
        bw_intervals_are_pair (intervals, i + 1))
      moments_add (&capacity, (ms[i] + ms[i + 1] - ms[i - 1] - ms[i - 2]) / 4);
  return capacity.n > 0 ? capacity.sum / capacity.n : NAN;
}
