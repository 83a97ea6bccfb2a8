/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Counts the breaths in a curve. */

#pragma once

#include <glib.h>

typedef struct {
  /* NaN if there are too few breaths. */
  double bpm;
  /* The standard deviation of the breaths' lengths, as a share of their mean. */
  double unevenness;
} BwBreaths;

/* Counts the swings of a curve that is centred on zero. */
BwBreaths bw_count_breaths (const float *curve, gssize n, double rate_hz);
