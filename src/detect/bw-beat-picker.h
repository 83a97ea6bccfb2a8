/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the beats among candidates: the sequence whose evidence, less a cost for each interval
 * that departs from the expected one, is greatest. */

#pragma once

#include <glib.h>

typedef struct {
  double time_s;
  /* Above 0 if, by itself, it is more likely a beat than not. */
  float evidence;
  /* Relative to the usual beat's. */
  float height;
  /* The interval expected to end here, and how much a departure from it counts. */
  float expected_s;
  float regularity;
  /* Above 0 for one that is clearly of a known shape, and the same for those of the same shape. */
  int shape;
} BwCandidate;

typedef struct {
  double refractory_s;
  /* The most that one interval can cost, so that a true pause is not filled with noise. */
  float most_cost;
  /* A lower candidate this soon after a beat is probably its echo, such as a T wave. */
  double echo_s;
  float echo_cost;
  /* How much sooner than the refractory time a beat may follow one of its own shape. */
  double leeway_s;
} BwPickRules;

/* Returns the indices (guint) of the chosen, in order. @candidates must be in order of time. */
GArray *bw_pick_beats (const BwCandidate *candidates, guint n, const BwPickRules *rules);

/* Sets each candidate's expected interval to the running median of those between the @chosen,
 * over @reach either way. Returns FALSE if they are too few. */
gboolean bw_pick_expect (BwCandidate *candidates, guint n, const GArray *chosen, gssize reach);
