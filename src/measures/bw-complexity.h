/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Entropy, fluctuation and Baevsky's stress index, taken over parts of a stretch. */

#pragma once

#include "dsp/bw-fluctuation.h"
#include "measures/bw-intervals.h"

/* Means over the parts, weighted by their intervals; NaN where no part suffices. */
typedef struct {
  double approximate_entropy;
  double sample_entropy;
  double stress_index;
  /* Of the boxes of all parts together. */
  BwFluctuation fluctuation;
  /* Some part was long enough, but its intervals are all alike. */
  gboolean constant;
} BwComplexity;

/* @intervals may be detrended. The stress index takes @raw, since it has a detrending of its own.
 */
BwComplexity bw_complexity (const BwIntervals *intervals, const BwIntervals *raw,
                            const BwSpecies *species);
