/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds beats on a curve that peaks at each, for all sensors but the ECG. */

#pragma once

#include "detect/bw-beat-picker.h"
#include "detect/bw-trace.h"

/* A curve that has a peak at each beat, such as a slope or an envelope, and the steps that all
 * sensors but the ECG take from there to the beats. */
typedef struct {
  float *values;
  gssize n;
  double first_s;
  double rate_hz;
} BwCurve;

/* Divides the curve by the height of its usual peak: the running median of the highest value in
 * each stretch of @cell_s. */
void bw_curve_level (const BwCurve *self, double cell_s);

typedef struct {
  double shortest_s;
  double longest_s;
  /* The autocorrelation is taken over this long at a time. */
  double window_s;
} BwPeriodRange;

typedef struct {
  double period_s;
  /* The autocorrelation there. */
  float strength;
} BwPace;

/* Follows the curve's period, one BwPace for each half window, allowing it to change only slowly.
 */
GArray *bw_curve_follow_pace (const BwCurve *self, const BwPeriodRange *range);
BwPace bw_pace_at (const GArray *paces, const BwCurve *curve, const BwPeriodRange *range,
                   double time_s);
float bw_paces_strength (const GArray *paces);

/* The local maxima above @least, as BwCandidate with time and height. */
GArray *bw_curve_find_peaks (const BwCurve *self, float least);
/* Picks among @peaks, whose evidence is set, and then again against the rhythm that was found.
 * Leaves only the chosen in @peaks. */
void bw_curve_pick (GArray *peaks, const BwPickRules *rules, int n_rounds);

#define BW_CANDIDATE(list, i) (&g_array_index ((list), BwCandidate, (i)))
