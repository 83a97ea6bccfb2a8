/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the reviewer has done to one recording. All of it is by time, so that it outlives a change
 * of window length, threshold or program version. */

#pragma once

#include "base/bw-beat-class.h"
#include "base/bw-span.h"
#include "rhythm/bw-episode-kind.h"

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

/* A label that is no class: the beats there are not beats at all. */
#define BW_LABEL_ARTEFACT BW_N_CLASSES

typedef struct {
  /* Spans of BwDecision and of BwSpanEdit. */
  GArray *decisions;
  GArray *spans;
  /* BwBeatEdit, in the order they were made. */
  GArray *beats;
  /* Spans of BwBeatClass or BW_LABEL_ARTEFACT, for the beats within them. */
  GArray *labels;
  /* For each kind of episode, spans of BwJudgement. */
  GArray *judgements[BW_N_EPISODE_KINDS];
} BwEdits;

BwEdits *bw_edits_new (void);
void bw_edits_free (BwEdits *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwEdits, bw_edits_free)

/* NULL for no decision. */
const char *bw_decision_name (BwDecision decision);
