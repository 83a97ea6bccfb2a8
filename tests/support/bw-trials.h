/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A set of real recordings, analysed, beside their known answers. */

#pragma once

#include "support/bw-hearts.h"

typedef struct {
  JsonObject *truth;
  /* NULL if it was refused, as it should be. */
  BwAssessment *found;
  /* Its subject is among every third by name, on which nothing was fitted. */
  gboolean aside;
} BwTrial;

typedef struct {
  GArray *trials;
  GPtrArray *nodes;
} BwTrials;

#define BW_TRIAL(set, i) (&g_array_index ((set)->trials, BwTrial, (i)))

/* FALSE, with the test skipped, if the recordings are not there. */
gboolean bw_trials_load (BwTrials *self, const char *name);
void bw_trials_clear (BwTrials *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwTrials, bw_trials_clear)

/* Empty if @truth has no such member. */
GArray *bw_truth_spans (JsonObject *truth, const char *member);
/* Prints a figure, and fails the test if it is out of range. */
void bw_hold (const char *figure, double value, double least, double most);
