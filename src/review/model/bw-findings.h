/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the Findings page lists of one recording: its episodes, its families and their members. */

#pragma once

#include "review/model/bw-judging.h"

typedef enum {
  BW_FINDING_EPISODE,
  BW_FINDING_FAMILY,
  BW_FINDING_BEAT,
} BwFindingType;

typedef struct {
  BwFindingType type;
  /* Points into the assessment. */
  const BwEpisode *episode;
  /* Of a family or a beat: the family's index, or BW_NO_FAMILY. */
  guint family;
  /* A beat's label, or the commonest in a family. */
  BwLabel label;
  /* A family's members, in all and by label. Deleted ones count as artefact. */
  guint n_members;
  guint n_labelled[BW_LABEL_ARTEFACT + 1];
  /* A beat's time, and how like its family it is, from 0 to 255. */
  double time_s;
  guint likeness;
} BwFinding;

#define BW_FINDING(findings, i) (&g_array_index ((findings), BwFinding, (i)))

/* These three give arrays of BwFinding. Episodes come worst first, dismissed ones among them. */
GArray *bw_findings_list_episodes (const BwAssessment *assessment, BwEpisodeKind kind);
/* The commonest first, and last the beats that are like no other. Empty without an ECG. */
GArray *bw_findings_list_families (const BwAssessment *assessment);
/* At most @most members, the least typical first. */
GArray *bw_findings_list_members (const BwAssessment *assessment, guint family, guint most);

/* The rising times of the detected beats of a family (doubles). */
GArray *bw_family_list_times (const BwAnalysis *analysis, guint family);
/* The time of an episode or a beat, or of a family's first member. */
BwSpan bw_finding_get_span (const BwFinding *finding);

/* “Ventricular”, “Artefact” and so on. */
const char *bw_describe_label (BwLabel label);
char *bw_describe_family (guint family);
/* “Confirmed”, “To review” and so on; with @shown, also by whom. */
char *bw_describe_judgement (const BwSnapshot *shown, const BwEpisode *episode);
/* “02:14:07 · Ventricular run, 9 beats at 182 bpm”. */
char *bw_describe_finding (const BwSnapshot *shown, const BwFinding *finding);
/* An episode's judgement, or a family's or a beat's labels. */
char *bw_describe_finding_state (const BwSnapshot *shown, const BwFinding *finding);
