/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sorts changes of rate and variability into states. */

#include "measures/bw-states.h"

#include <glib/gi18n.h>
#include <math.h>

/* Shorter vectors are rounding errors, and their direction means nothing. */
#define LEAST_CHANGE_MS 1e-3
/* With this, a thresholded estimator cuts its range into three equal parts. */
#define THRESHOLD (2.0 / 3)

const char *
bw_state_name (BwState state)
{
  static const char *const names[] = { "relaxed", "high_performance", "tense",
                                       "focused", "low_performance",  "other" };

  return names[state];
}

const char *
bw_state_title (BwState state)
{
  static const char *const titles[] = { N_ ("Relaxed"), N_ ("High performance"), N_ ("Tense"),
                                        N_ ("Focused"), N_ ("Low performance"),  N_ ("Other") };

  return _ (titles[state]);
}

BwState
bw_axis_state (int axis)
{
  static const BwState states[BW_N_AXES] = { BW_STATE_OTHER,   BW_STATE_RELAXED,
                                             BW_STATE_OTHER,   BW_STATE_HIGH_PERFORMANCE,
                                             BW_STATE_OTHER,   BW_STATE_TENSE,
                                             BW_STATE_FOCUSED, BW_STATE_LOW_PERFORMANCE };

  return states[axis];
}

void
bw_counts_add_vector (BwCounts *self, double mean_change_ms, double deviation_change_ms)
{
  const double x = fabs (mean_change_ms) < LEAST_CHANGE_MS ? 0 : mean_change_ms;
  const double y = fabs (deviation_change_ms) < LEAST_CHANGE_MS ? 0 : deviation_change_ms;

  if (!(hypot (x, y) > 0))
    return;

  /* A vector exactly on an axis counts there and on the next one anticlockwise. */
  const int first = (int) floor (atan2 (y, x) / (G_PI / 4) + BW_N_AXES + 1e-9);

  for (int axis = first; axis <= first + 1; axis++) {
    self->axes[axis % BW_N_AXES]++;
    self->states[bw_axis_state (axis % BW_N_AXES)]++;
  }
}

void
bw_counts_add_arousal (BwCounts *self, double arousal, BwEstimator estimator)
{
  const double values[BW_N_STATES] = { 1 - arousal, arousal, arousal, 1 - fabs (2 * arousal - 1),
                                       1 - arousal, 0 };

  for (int state = 0; estimator != BW_ESTIMATOR_OFF && !isnan (arousal) && state < BW_N_STATES;
       state++)
    self->states[state] +=
        estimator == BW_ESTIMATOR_RAW ? values[state] : values[state] > THRESHOLD;
}

void
bw_counts_add (BwCounts *self, const BwCounts *other)
{
  for (int axis = 0; axis < BW_N_AXES; axis++)
    self->axes[axis] += other->axes[axis];
  for (int state = 0; state < BW_N_STATES; state++)
    self->states[state] += other->states[state];
}

gboolean
bw_counts_have (const BwCounts *self, BwState state)
{
  return self->states[state] > THRESHOLD;
}

double
bw_counts_share (const BwCounts *self, BwState state)
{
  double all = 0;

  for (int i = 0; i < BW_N_STATES; i++)
    all += self->states[i];
  return all > 0 ? self->states[state] / all : NAN;
}
