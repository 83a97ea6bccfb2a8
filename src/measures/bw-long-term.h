/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures of a Holter recording: SDANN, the SDNN index and deceleration capacity. */

#pragma once

#include "measures/bw-intervals.h"

/* Each is NaN if it lacks data. */
typedef struct {
  double deviation_of_means_ms;
  double mean_of_deviations_ms;
} BwBlockSpread;

/* Over the five-minute blocks from @start_s on that normal intervals fill at least half of. */
BwBlockSpread bw_block_spread (const BwIntervals *intervals, double start_s);
/* After Bauer et al. 2006, in ms; NaN if no interval lengthens. */
double bw_deceleration_capacity (const BwIntervals *intervals, const BwSpecies *species);
