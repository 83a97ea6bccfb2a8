/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The Findings page: the ward, or one recording's episodes, families and hours. */

#pragma once

#include "app/bw-judge.h"
#include "app/bw-page.h"
#include "app/findings/bw-finding-grid.h"

/* Actions: findings.section takes a BwSection; findings.step goes to the section before (-1) or
 * after (1).
 *
 * Signals: “selection-changed”; “range-picked” as BwTrendsPage has it. */
#define BW_TYPE_FINDINGS_PAGE (bw_findings_page_get_type ())
G_DECLARE_FINAL_TYPE (BwFindingsPage, bw_findings_page, BW, FINDINGS_PAGE, BwPage)

/* The recording that is shown, or NULL; what is selected in it, or NULL; and its strip, or NULL. */
BwSnapshot *bw_findings_page_get_snapshot (BwFindingsPage *self);
const BwFinding *bw_findings_page_get_selected (BwFindingsPage *self);
BwStripView *bw_findings_page_get_strip (BwFindingsPage *self);
/* Gives the focus to the selected card or row. */
void bw_findings_page_focus (BwFindingsPage *self);

/* Judges the selected episode, and moves on to the next that waits in the recording. */
void bw_findings_page_judge (BwFindingsPage *self, BwJudgement judgement, BwReach reach);
/* Labels the selected family or beat, or the beats of the selected run. */
void bw_findings_page_label (BwFindingsPage *self, BwLabel label);
gboolean bw_findings_page_can_label (BwFindingsPage *self);
/* Selects the next alert to judge in a direction (1 or -1), going on to other recordings. Returns
 * FALSE if none is left. */
gboolean bw_findings_page_step (BwFindingsPage *self, int direction);
/* Selects the episode of a kind at a moment, if its recording is the one shown. */
void bw_findings_page_reveal (BwFindingsPage *self, gint64 recording_id, BwEpisodeKind kind,
                              double time_s);
/* Lists the selected family's least typical members. */
void bw_findings_page_open_family (BwFindingsPage *self);
/* From a family's members to the families, or from a subject to the ward. */
gboolean bw_findings_page_can_go_back (BwFindingsPage *self);
void bw_findings_page_go_back (BwFindingsPage *self);
