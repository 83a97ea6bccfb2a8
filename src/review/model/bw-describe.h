/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Figures and verdicts in the user's language, for the window, the report and the terminal alike.
 * All of it is plain text. */

#pragma once

#include "measures/bw-measures.h"
#include "measures/bw-summary.h"
#include "review/model/bw-snapshot.h"

typedef enum {
  BW_MOMENT_MINUTES = 0,
  BW_MOMENT_SECONDS = 1 << 0,
  BW_MOMENT_DATE = 1 << 1,
  /* From the start, even if there is a clock. */
  BW_MOMENT_ELAPSED = 1 << 2,
} BwMomentFlags;

char *bw_describe_moment (const BwAnalysis *analysis, double time_s, BwMomentFlags flags);
/* A window's start, to the second only where windows do not fall on minutes. */
char *bw_describe_window_time (const BwAssessment *assessment, const BwWindow *window,
                               BwMomentFlags flags);
char *bw_describe_date_time (GDateTime *clock);
char *bw_describe_duration (double duration_s);
const char *bw_describe_reason (BwReason reason);

/* “9.4 ms”, or a dash. */
char *bw_describe_measure (BwMeasure measure, double value);
/* The heart rate of a window, with the mother's if there is one. */
char *bw_describe_rate (const BwAssessment *assessment, const BwWindow *window);
/* Why a window is flagged or skipped: “Pause 4.6 s, noise 9 s”. */
char *bw_describe_cause (const BwAssessment *assessment, const BwWindow *window);
/* The same without the alerts. */
char *bw_describe_signal (const BwAssessment *assessment, const BwWindow *window);
/* Both breathing rates, or NULL if the recording has no breathing curve. */
char *bw_describe_cross_check (const BwAssessment *assessment, const BwWindow *window);
/* “Kept”, “To review” and so on. */
const char *bw_describe_status (const BwWindow *window);
/* The same with who decided and when, if someone has. */
char *bw_describe_decision (const BwSnapshot *shown, const BwWindow *window);
/* All that a tile shows, for a screen reader. */
char *bw_describe_spoken (const BwSnapshot *shown, const BwWindow *window);
/* The kind of signal, channel, rate and length of a recording. */
char *bw_describe_recording (const BwAnalysis *analysis);
/* The length, the rate and how much is good: what to know before keeping or sending. */
char *bw_describe_quality (const BwAssessment *assessment);
char *bw_describe_time_shares (const BwAssessment *assessment);
const char *bw_describe_episode_kind (BwEpisodeKind kind);
/* “Ventricular run, 9 beats at 182 bpm”. */
char *bw_describe_episode (const BwEpisode *episode);
/* The alerts that stand, the gravest first, and a high burden; empty if there are none. */
char *bw_describe_findings (const BwSummary *summary);
/* The same, with the range of the rate and the ectopic beats. */
char *bw_describe_rhythm (const BwAssessment *assessment);

/* A message without its last sentences if they name options, which only the command line has. */
char *bw_describe_without_options (const char *message);
/* A recording's warnings in that form, a line each. */
char *bw_describe_warnings (const BwAnalysis *analysis);
