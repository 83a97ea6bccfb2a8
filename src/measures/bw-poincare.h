/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The spreads of the Poincaré plot. */

#pragma once

#include "measures/bw-intervals.h"

/* The Poincaré points' mean and spreads in ms, turned by 45 degrees. */
typedef struct {
  gssize n_points;
  double mean_along;
  double sd1;
  double sd2;
  /* How far the long axis is from the identity line, in radians. */
  double tilt;
} BwPoincare;

BwPoincare bw_poincare (const BwIntervals *intervals, BwPoincareAxes axes);
