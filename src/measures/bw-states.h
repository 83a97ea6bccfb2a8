/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sorts changes of rate and variability into states. */

#pragma once

#include "detect/bw-settings.h"

/* Patterns of heart rate and variability. They are not validated measures of mood. */
typedef enum {
  BW_STATE_RELAXED,
  BW_STATE_HIGH_PERFORMANCE,
  BW_STATE_TENSE,
  BW_STATE_FOCUSED,
  BW_STATE_LOW_PERFORMANCE,
  BW_STATE_OTHER,
  BW_N_STATES,
} BwState;

/* 45 degrees apart: 0 is a rising mean interval, and 2 a rising deviation. */
#define BW_N_AXES 8

typedef struct {
  double axes[BW_N_AXES];
  /* The axes' counts by state, plus what further estimators gave. */
  double states[BW_N_STATES];
} BwCounts;

const char *bw_state_name (BwState state);
/* Translated. */
const char *bw_state_title (BwState state);
BwState bw_axis_state (int axis);

/* Counts a vector on the two axes that it lies between. One of no length counts nowhere. */
void bw_counts_add_vector (BwCounts *self, double mean_change_ms, double deviation_change_ms);
/* Gives each state from 0 to 1, by a sign of arousal from 0 to 1, such as LF's share of LF + HF. */
void bw_counts_add_arousal (BwCounts *self, double arousal, BwEstimator estimator);
void bw_counts_add (BwCounts *self, const BwCounts *other);
/* Whether one period's counts put it in a state. */
gboolean bw_counts_have (const BwCounts *self, BwState state);
/* NaN if nothing was counted. */
double bw_counts_share (const BwCounts *self, BwState state);
