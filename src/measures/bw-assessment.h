/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The cheap half: an analysis with the reviewer's edits and decisions, cut into windows and judged.
 * It is made anew on each change and never altered, so a worker can hold one while the next is
 * made. */

#pragma once

#include "measures/bw-cross-check.h"
#include "measures/bw-intervals.h"
#include "measures/bw-lack.h"
#include "rhythm/bw-alerts.h"
#include "rhythm/bw-episodes.h"

typedef enum {
  BW_VERDICT_OK,
  BW_VERDICT_FLAGGED,
  BW_VERDICT_SKIPPED,
} BwVerdict;

typedef struct {
  double start_s;
  double end_s;
  float bad_fraction;
  /* Of the intervals that count; NaN if there are none. */
  float mean_hr_bpm;
  /* A bit for each BwEpisodeKind that alerts in it; and those of them that are confirmed. */
  guint alerts;
  guint confirmed;
  BwVerdict verdict;
  BwDecision decision;
  /* A body-surface window whose two breathing rates disagree. */
  gboolean invalid;
  /* Flagged, for a cause that no decision covers yet. */
  gboolean to_review;
} BwWindow;

typedef struct {
  BwAnalysis *analysis;
  BwSettings settings;
  BwBeats beats;
  /* Detected beats that the reviewer deleted (doubles). */
  const GArray *deleted_s;
  GArray *bad_spans;
  /* What was found bad, and the reviewer cleared. */
  GArray *cleared_spans;
  /* Every BwEpisode in the order of their starts, dismissed and excluded ones too. */
  GArray *episodes;
  /* For each kind that alerts, the spans of the episodes that are not dismissed. A span's kind is
   * its BwJudgement. */
  GArray *alerts[BW_N_ALERTS];
  /* The time in which variability means nothing. */
  GArray *not_sinus;
  /* The bad signal that follows on from an alert, until the beats return. It is never skipped. */
  GArray *aftermaths;
  GArray *decisions;
  /* All the time that counts in no figure: bad, excluded, or skipped or invalid and not kept. */
  GArray *left_out;
  /* The same without the invalid windows, which show their own figures for the reviewer to judge.
   */
  GArray *left_out_of_windows;
  BwWindow *windows;
  guint n_windows;
  /* The range that holds nearly all the intervals. */
  double low_ms;
  double high_ms;

  /* Up to here, the start of a window, it says what the assessment that it grew from did; else 0.
   */
  double settled_s;

  BwEditedBeats *edited;
} BwAssessment;

/* @edits may be NULL. */
BwAssessment *bw_assess (BwAnalysis *analysis, const BwEdits *edits, const BwSettings *settings);
/* The same, with the settings of @earlier, which must have been given the same @edits. If @analysis
 * grew from that of @earlier, only its end is looked at. */
BwAssessment *bw_assess_again (const BwAssessment *earlier, BwAnalysis *analysis,
                               const BwEdits *edits);
void bw_assessment_free (BwAssessment *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwAssessment, bw_assessment_free)

/* The intervals that count in the figures. */
BwIntervals *bw_intervals_counted (const BwAssessment *assessment, double start_s, double end_s);

/* The bad time in a stretch. Sound is recorded from before the device is touched until after, and
 * that silence is no bad signal unless it is all there is. */
double bw_assessment_bad_s (const BwAssessment *self, double start_s, double end_s);

/* Why a stretch can give no variability, no breathing from its intervals and no state; else
 * BW_LACK_NOTHING. */
BwLack bw_assessment_variability_lack (const BwAssessment *self, double start_s, double end_s);

BwCrossCheck bw_assessment_cross_check (const BwAssessment *self, double start_s, double end_s,
                                        GPtrArray *curves);

/* The index of the window that holds @time_s, or the nearest. */
guint bw_assessment_window_at (const BwAssessment *self, double time_s);
/* Whether the window is on the wall: not excluded, and not skipped unless kept. */
gboolean bw_window_is_shown (const BwWindow *window);
const char *bw_verdict_name (BwVerdict verdict);

/* How a recording's time divides, in seconds. The kinds overlap. */
typedef struct {
  double counted_s;
  double bad_s;
  double skipped_s;
  double excluded_s;
  double unreviewed_s;
} BwTimeShares;

BwTimeShares bw_assessment_time_shares (const BwAssessment *self);
