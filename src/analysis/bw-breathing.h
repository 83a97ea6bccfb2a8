/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-measures.h"

#define BW_BREATHING_MINUTE_S 60.0

/* Breaths a minute, from the beats of a stretch of about a minute; NaN if it is not measurable. */
double bw_breathing_of_minute (const BwAssessment *assessment, double start_s, double end_s,
                               BwLack *lack);
/* The median of a stretch's measurable minutes. */
double bw_breathing_rate (const BwAssessment *assessment, double start_s, double end_s,
                          BwLack *lack);

typedef struct {
  /* NaN if there are too few breaths. */
  double bpm;
  /* The standard deviation of the breaths' lengths, as a share of their mean. */
  double unevenness;
} BwBreaths;

/* Counts the swings of a curve that is centred on zero. */
BwBreaths bw_count_breaths (const float *curve, gssize n, double rate_hz);
