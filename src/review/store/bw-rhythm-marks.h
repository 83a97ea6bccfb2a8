/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The marks that judge episodes and label beats: their text, and what they do to the edits.
 *
 *   confirm, dismiss, unjudge   the kind of episode, such as “pause”
 *   label                       the label, such as “V”, for every beat in the mark's time
 *   label_beats                 the label; how near a beat must be, in ms; and each beat's distance
 *                               in ms from the last, or from the mark's start: “V 50 0 812 1630” */

#pragma once

#include "review/store/bw-entity.h"
#include "rhythm/bw-edits.h"

/* A BwBeatClass or BW_LABEL_ARTEFACT. */
typedef int BwLabel;
#define BW_NO_LABEL (-1)

/* A class's letter, or “artefact”. */
const char *bw_label_name (BwLabel label);
BwLabel bw_label_from_name (const char *name);

/* BW_JUDGEMENT_NONE for any kind but confirm and dismiss. */
BwJudgement bw_judgement_of_mark (BwMarkKind kind);
/* BW_NO_LABEL, and BW_N_EPISODE_KINDS, for a mark of another sort or with a wrong text. */
BwLabel bw_mark_get_label (const BwEntity *mark);
BwEpisodeKind bw_mark_get_episode_kind (const BwEntity *mark);
/* How many beats a label_beats mark lists. */
guint bw_mark_count_beats (const BwEntity *mark);
/* FALSE for one of these marks whose text is not as above. */
gboolean bw_mark_text_is_valid (const BwEntity *mark);

/* Sets a label_beats mark's time and text from the first of @n rising times. Returns how many it
 * took, which is few enough for one request to a server. */
guint bw_mark_list_beats (BwEntity *mark, BwLabel label, const double *times_s, guint n,
                          double reach_s);

/* Fills the labels and judgements of @edits from a recording's marks, which may be NULL. */
void bw_rhythm_marks_apply (const GPtrArray *marks, BwEdits *edits);
