/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Entropy, fluctuation and Baevsky's stress index, taken over parts of a stretch. */

#include "measures/bw-complexity.h"

#include <math.h>

#include "dsp/bw-entropy.h"
#include "dsp/bw-stats.h"
#include "measures/bw-normal-runs.h"

/* Entropy compares every interval with every other, so a run is cut into equal parts no longer than
 * this. A sample of ten minutes at rest stays whole, and agrees with tools that never cut. */
#define MOST_PART_INTERVALS 1200
#define LEAST_ENTROPY_INTERVALS 200
#define LEAST_SHORT_DFA_INTERVALS 100
/* Four of the largest boxes. */
#define LEAST_LONG_DFA_INTERVALS (4L * BW_DFA_MOST_BOX)
#define LEAST_STRESS_INTERVALS 50
#define TOLERANCE_PER_DEVIATION 0.2
/* A spread below a microsecond is rounding. */
#define LEAST_SPREAD_MS 1e-3
#define STRESS_LAMBDA 500
#define STRESS_BIN_MS 50
#define STRESS_BINS 256

typedef struct {
  double sum;
  double weight;
} Mean;

static void
mean_add (Mean *self, double value, gssize weight)
{
  if (!isfinite (value))
    return;
  self->sum += value * (double) weight;
  self->weight += (double) weight;
}

static double
mean_get (const Mean *self)
{
  return self->weight > 0 ? self->sum / self->weight : NAN;
}

static gssize
count_parts (const BwNormalRun *run)
{
  return (run->n + MOST_PART_INTERVALS - 1) / MOST_PART_INTERVALS;
}

static BwNormalRun
get_part (const BwNormalRun *run, gssize i)
{
  return bw_normal_run_part (run, run->n * i / count_parts (run),
                             run->n * (i + 1) / count_parts (run));
}

static double
mean_ms (const BwNormalRun *part)
{
  double sum = 0;

  for (gssize i = 0; i < part->n; i++)
    sum += part->ms[i];
  return sum / (double) part->n;
}

static double
deviation_ms (const BwNormalRun *part)
{
  const double mean = mean_ms (part);
  double squares = 0;

  for (gssize i = 0; i < part->n; i++)
    squares += (part->ms[i] - mean) * (part->ms[i] - mean);
  return sqrt (squares / (double) MAX (part->n - 1, 1));
}

static double
stress_index (const BwNormalRun *part, const BwSpecies *species)
{
  if (part->n < LEAST_STRESS_INTERVALS || deviation_ms (part) < LEAST_SPREAD_MS)
    return NAN;

  g_autofree double *detrended_ms = g_new (double, part->n);
  g_autofree float *ms = g_new (float, part->n);
  float counts[STRESS_BINS] = { 0 };
  float least_ms;
  float most_ms;

  bw_normal_run_detrend (part, bw_resampling_hz (species), STRESS_LAMBDA, mean_ms (part),
                         detrended_ms);
  for (gssize i = 0; i < part->n; i++) {
    ms[i] = (float) detrended_ms[i];
    counts[(int) CLAMP (ms[i] / STRESS_BIN_MS, 0, STRESS_BINS - 1)]++;
  }
  bw_extremes (ms, part->n, &least_ms, &most_ms);

  const double mode_percent = 100.0 * bw_max (counts, STRESS_BINS) / (double) part->n;
  const double median_s = bw_quantile_in_place (ms, part->n, 0.5) / 1000.0;

  return sqrt (mode_percent / (2 * median_s * (most_ms - least_ms) / 1000));
}

static double
mean_stress_index (const BwIntervals *intervals, const BwSpecies *species)
{
  g_auto (BwNormalRuns) runs = BW_NORMAL_RUNS_INIT (intervals);
  const BwNormalRun *run;
  Mean mean = { 0 };

  while ((run = bw_normal_runs_next (&runs)) != NULL)
    for (gssize i = 0; i < count_parts (run); i++) {
      const BwNormalRun part = get_part (run, i);

      mean_add (&mean, stress_index (&part, species), part.n);
    }
  return mean_get (&mean);
}

BwComplexity
bw_complexity (const BwIntervals *intervals, const BwIntervals *raw, const BwSpecies *species)
{
  g_auto (BwNormalRuns) runs = BW_NORMAL_RUNS_INIT (intervals);
  BwComplexity self = { .stress_index = mean_stress_index (raw, species) };
  const BwNormalRun *run;
  Mean approximate = { 0 };
  Mean sample = { 0 };

  while ((run = bw_normal_runs_next (&runs)) != NULL)
    for (gssize i = 0; run->n >= LEAST_SHORT_DFA_INTERVALS && i < count_parts (run); i++) {
      const BwNormalRun part = get_part (run, i);
      const double spread_ms = deviation_ms (&part);

      if (spread_ms < LEAST_SPREAD_MS) {
        self.constant = TRUE;
        continue;
      }
      bw_fluctuation_add (&self.fluctuation, part.ms, part.n,
                          part.n >= LEAST_LONG_DFA_INTERVALS ? BW_DFA_MOST_BOX
                                                             : BW_DFA_MOST_SHORT_BOX);
      if (part.n >= LEAST_ENTROPY_INTERVALS) {
        const BwEntropy entropy = bw_entropy (part.ms, part.n, TOLERANCE_PER_DEVIATION * spread_ms);

        mean_add (&approximate, entropy.approximate, part.n);
        mean_add (&sample, entropy.sample, part.n);
      }
    }
  self.approximate_entropy = mean_get (&approximate);
  self.sample_entropy = mean_get (&sample);
  return self;
}
