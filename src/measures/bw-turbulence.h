/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Heart rate turbulence: how sinus rhythm answers a ventricular beat (Bauer et al. 2008). */

#pragma once

#include "measures/bw-intervals.h"

/* Both are NaN with fewer than five ventricular beats that qualify. */
typedef struct {
  double onset_percent;
  /* Per interval. */
  double slope_ms;
} BwTurbulence;

/* @intervals are of @beats, and not detrended. */
BwTurbulence bw_turbulence (const BwIntervals *intervals, const BwBeats *beats);
