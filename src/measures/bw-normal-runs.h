/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs of normal intervals, with their short gaps bridged. */

#pragma once

#include "measures/bw-intervals.h"

/* The normal intervals between two long gaps. */
typedef struct {
  gssize n;
  double *time_s;
  double *ms;
  /* The index of the beat that ends each. */
  gssize *beat;
} BwNormalRun;

/* Steps through the runs of @intervals. Start with BW_NORMAL_RUNS_INIT(). */
typedef struct {
  const BwIntervals *intervals;
  gssize next;
  BwNormalRun run;
} BwNormalRuns;

#define BW_NORMAL_RUNS_INIT(of) ((BwNormalRuns){ .intervals = (of) })

/* The next run, which lasts until the next call; NULL after the last. */
const BwNormalRun *bw_normal_runs_next (BwNormalRuns *self);
void bw_normal_runs_clear (BwNormalRuns *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwNormalRuns, bw_normal_runs_clear)

/* The intervals from @first to @end, sharing the arrays of @self. */
BwNormalRun bw_normal_run_part (const BwNormalRun *self, gssize first, gssize end);
/* From the start of the first interval to the end of the last. */
double bw_normal_run_length_s (const BwNormalRun *self);
/* The time within that which no normal interval covers. */
double bw_normal_run_bridged_s (const BwNormalRun *self);

/* The rate at which a species' intervals are resampled: the customary 4 Hz for a human. */
double bw_resampling_hz (const BwSpecies *species);
/* The cubic spline through the intervals, from the first one's time to the last one's. */
float *bw_normal_run_resample (const BwNormalRun *self, double rate_hz, gssize *n_samples);
/* Writes each interval less the smoothness-priors trend at its time, plus @level_ms, to @out_ms. */
void bw_normal_run_detrend (const BwNormalRun *self, double rate_hz, double lambda, double level_ms,
                            double *out_ms);

/* Takes the trend out of the normal intervals, about their mean. A @lambda of 0 leaves it in. */
void bw_intervals_detrend (BwIntervals *intervals, const BwSpecies *species, double lambda);
