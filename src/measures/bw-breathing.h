/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The breathing rate, from the swings in the beats. */

#pragma once

#include "measures/bw-assessment.h"
#include "measures/bw-lack.h"

#define BW_BREATHING_MINUTE_S 60.0

/* Breaths a minute, from the beats of a stretch of about a minute; NaN if it is not measurable. */
double bw_breathing_of_minute (const BwAssessment *assessment, double start_s, double end_s,
                               BwLack *lack);

typedef struct {
  /* The median of the measurable minutes; NaN, for the reason in lack, if there is none. */
  double bpm;
  BwLack lack;
  gssize n_measurable;
  gssize n_minutes;
} BwBreathing;

BwBreathing bw_breathing_rate (const BwAssessment *assessment, double start_s, double end_s);
