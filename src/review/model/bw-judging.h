/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Plans the marks that judge episodes and label beats. Each plan is a list of rows, for
 * bw_review_change() to make one step of, or for a store. */

#pragma once

#include "review/model/bw-snapshot.h"
#include "review/store/bw-rhythm-marks.h"

/* Who marks which recording. */
typedef struct {
  const BwRowSet *row_set;
  const BwSnapshot *shown;
  const char *author;
} BwMarker;

/* @episodes are pointers to the snapshot's BwEpisode; BW_JUDGEMENT_NONE takes a judgement back.
 * Each mark covers its episode and no more, so that it judges nothing that a later analysis finds
 * between them. Confirming a run or chaos also confirms the fast rate that it makes. */
GPtrArray *bw_plan_judgement (const BwMarker *marker, const GPtrArray *episodes,
                              BwJudgement judgement);
/* Every beat from @from_s to @to_s, both included. With equal times, the one beat there. */
GPtrArray *bw_plan_label (const BwMarker *marker, double from_s, double to_s, BwLabel label);
/* The beats at @times_s, which are rising doubles. */
GPtrArray *bw_plan_label_beats (const BwMarker *marker, const GArray *times_s, BwLabel label);

/* The episodes that a stretch touches, of one kind or with BW_N_EPISODE_KINDS of any. */
GPtrArray *bw_episodes_touching (const BwAssessment *assessment, double from_s, double to_s,
                                 BwEpisodeKind kind);
/* The episodes of a kind that stand and have no judgement yet. */
GPtrArray *bw_episodes_unjudged (const BwAssessment *assessment, BwEpisodeKind kind);
/* The mark that gave an episode its judgement, or NULL. */
const BwEntity *bw_snapshot_find_judgement (const BwSnapshot *shown, const BwEpisode *episode);
/* How many beats lie in a mark's time. */
guint bw_snapshot_count_labelled (const BwSnapshot *shown, const BwEntity *mark);
