/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Judges episodes and labels beats in the open review. Each call is one step that can be undone,
 * and says what it did. The snapshot that it is given may be gone afterwards. */

#pragma once

#include "app/bw-workspace.h"
#include "review/model/bw-judging.h"

typedef enum {
  /* Only what is chosen. */
  BW_REACH_CHOSEN,
  /* All that waits in the same recording: of the same kind of episode, or of bad signal. */
  BW_REACH_KIND,
} BwReach;

/* @episodes are pointers to @shown's BwEpisode. */
void bw_workspace_judge (BwWorkspace *workspace, const BwSnapshot *shown, const GPtrArray *episodes,
                         BwJudgement judgement);
/* Keeps, excludes, reopens, confirms or dismisses an array of BwWallCell. In judging, one cell
 * stands for its event, and several for every alert that waits in them. Reopening takes back the
 * decisions or, where there are none, the judgements. Returns FALSE if there was nothing to do. */
gboolean bw_workspace_decide_cells (BwWorkspace *workspace, const GArray *cells, BwMarkKind kind,
                                    BwReach reach);
/* With equal times, the one beat there. */
void bw_workspace_label (BwWorkspace *workspace, const BwSnapshot *shown, double from_s,
                         double to_s, BwLabel label);
void bw_workspace_label_family (BwWorkspace *workspace, const BwSnapshot *shown, guint family,
                                BwLabel label);
void bw_workspace_add_strip (BwWorkspace *workspace, const BwSnapshot *shown, BwSpan span);
