/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The intervals that end in a stretch of time and touch nothing that is left out. Every figure,
 * graph and export takes its intervals from here. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-settings.h"

typedef enum {
  /* Between two ordinary beats, so it counts for variability as well as for the rate. */
  BW_INTERVAL_NORMAL = 1 << 0,
  /* It begins where the one before it in the list ends. */
  BW_INTERVAL_JOINED = 1 << 1,
} BwIntervalFlags;

typedef struct {
  gssize n;
  /* The time and the index of the beat that ends each. */
  double *time_s;
  gssize *beat;
  double *ms;
  guint8 *flags;
} BwIntervals;

BwIntervals *bw_intervals_new (const BwBeats *beats, const GArray *left_out, double start_s,
                               double end_s);
void bw_intervals_free (BwIntervals *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwIntervals, bw_intervals_free)

/* NaN if there are none. */
double bw_intervals_mean_bpm (const BwIntervals *self);

/* The mother's mean rate in a stretch of a fetal recording, or NaN. */
double bw_maternal_bpm (const BwAnalysis *analysis, double start_s, double end_s);

/* Whether intervals @i - 1 and @i are both normal and true neighbours. */
static inline gboolean
bw_intervals_are_pair (const BwIntervals *self, gssize i)
{
  return i > 0 && self->flags[i] == (BW_INTERVAL_NORMAL | BW_INTERVAL_JOINED) &&
         self->flags[i - 1] & BW_INTERVAL_NORMAL;
}

/* The end of the run of joined intervals that starts at @first. */
gssize bw_intervals_run_end (const BwIntervals *self, gssize first);

/* The cubic spline through @values (one for each interval, or NULL for their lengths) at the normal
 * intervals from @first to @end, sampled from @start_s on. NULL if there are under four. */
float *bw_intervals_resample (const BwIntervals *self, const double *values, gssize first,
                              gssize end, double start_s, double rate_hz, gssize n);
