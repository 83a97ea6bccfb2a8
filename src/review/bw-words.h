/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-measures.h"
#include "review/bw-case.h"

/* Figures and verdicts in the user's language, for the window, the report and the terminal alike.
 * All of it is plain text. */

typedef enum {
  BW_MOMENT_MINUTES = 0,
  BW_MOMENT_SECONDS = 1 << 0,
  BW_MOMENT_DATE = 1 << 1,
  /* From the start, even if there is a clock. */
  BW_MOMENT_ELAPSED = 1 << 2,
} BwMomentFlags;

char *bw_words_moment (const BwAnalysis *analysis, double time_s, BwMomentFlags flags);
/* A window's start, to the second only where windows do not fall on minutes. */
char *bw_words_window_time (const BwAssessment *assessment, const BwWindow *window,
                            BwMomentFlags flags);
char *bw_words_date_time (GDateTime *clock);
char *bw_words_duration (double duration_s);
const char *bw_words_reason (BwReason reason);

/* “9.4 ms”, or a dash. */
char *bw_words_measure (BwMeasure measure, double value);
/* The heart rate of a window, with the mother's if there is one. */
char *bw_words_rate (const BwAssessment *assessment, const BwWindow *window);
/* Why a window is flagged or skipped: “Pause 4.6 s, noise 9 s”. */
char *bw_words_cause (const BwAssessment *assessment, const BwWindow *window);
/* Both breathing rates, or NULL if the recording has no breathing curve. */
char *bw_words_cross_check (const BwAssessment *assessment, const BwWindow *window);
/* “Kept”, “To review” and so on. */
const char *bw_words_status (const BwWindow *window);
/* The same with who decided and when, if someone has. */
char *bw_words_decision (const BwCase *shown, const BwWindow *window);
/* All that a tile shows, for a screen reader. */
char *bw_words_spoken (const BwCase *shown, const BwWindow *window);
/* The kind of signal, channel, rate and length of a recording. */
char *bw_words_recording (const BwAnalysis *analysis);
/* The length, the rate and how much is good: what to know before keeping or sending. */
char *bw_words_quality (const BwAssessment *assessment);
char *bw_words_time_shares (const BwAssessment *assessment);
/* The alerts of the windows that are not excluded, the range of their rates, and the ectopic beats.
 */
char *bw_words_rhythm (const BwAssessment *assessment);

/* A message without its last sentences if they name options, which only the command line has. */
char *bw_words_without_options (const char *message);
/* A recording's warnings in that form, a line each. */
char *bw_words_warnings (const BwAnalysis *analysis);
