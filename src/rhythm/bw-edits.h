/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the reviewer has done to one recording. All of it is by time, so that it outlives a change
 * of window length, threshold or program version. */

#pragma once

#include "base/bw-span.h"

typedef enum {
  BW_DECISION_NONE,
  BW_DECISION_KEEP,
  BW_DECISION_EXCLUDE,
} BwDecision;

typedef enum {
  BW_SPAN_CLEARED,
  BW_SPAN_MARKED,
} BwSpanEdit;

typedef struct {
  double time_s;
  gboolean added;
} BwBeatEdit;

typedef struct {
  /* Spans of BwDecision and of BwSpanEdit. */
  GArray *decisions;
  GArray *spans;
  /* BwBeatEdit, in the order they were made. */
  GArray *beats;
} BwEdits;

BwEdits *bw_edits_new (void);
void bw_edits_free (BwEdits *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwEdits, bw_edits_free)

/* NULL for no decision. */
const char *bw_decision_name (BwDecision decision);
