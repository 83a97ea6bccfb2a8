/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An analysis's beats as the reviewer left them. An edit changes only the beats that it touches. */

#pragma once

#include "detect/bw-analysis.h"
#include "rhythm/bw-edits.h"

typedef struct {
  /* Points into the analysis wherever nothing differs, so that must outlive this. */
  BwBeats beats;
  /* The same as in @beats, for whoever made this to change further. */
  guint8 *flags;
  guint8 *classes;
  /* Detected beats that the reviewer deleted or called artefact (doubles). */
  GArray *deleted_s;
  GPtrArray *copies;
} BwEditedBeats;

/* @edits may be NULL. */
BwEditedBeats *bw_edited_beats_new (const BwAnalysis *analysis, const BwEdits *edits);
void bw_edited_beats_free (BwEditedBeats *self);

/* Sets a beat's class, and the flags that follow from it. */
void bw_edited_beats_set_class (BwEditedBeats *self, gssize index, BwBeatClass beat_class);
