/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the heart did in a stretch: the one summary that the window, the report and the JSON use. */

#pragma once

#include "measures/bw-assessment.h"

/* The least and greatest rates are means over this many long intervals: 7 s for a human. */
#define BW_RATE_LONG_INTERVALS 5

/* Ectopic beats of one class, by the length of the rows that they come in. */
typedef struct {
  guint n_beats;
  guint n_singles;
  guint n_couplets;
  guint n_runs;
  /* Scaled to 24 hours of the time that was not excluded or skipped. */
  double per_day;
  double percent;
  /* These point into the assessment; NULL if there is no run. */
  const BwEpisode *longest_run;
  const BwEpisode *fastest_run;
} BwEctopy;

/* The episodes of one kind that stand. One counts where it starts, and its time where it lies. */
typedef struct {
  guint n;
  guint n_confirmed;
  double total_s;
  const BwEpisode *worst;
} BwEpisodeCount;

typedef struct {
  double bpm;
  double time_s;
} BwRateAt;

typedef struct {
  /* The time that is neither excluded nor skipped, whose beats are counted. */
  double analysed_s;
  guint n_beats;
  BwEctopy v;
  BwEctopy s;
  guint n_paced;
  /* Without an ECG these are the early beats. */
  guint n_unsure;
  /* The recording can tell V and S beats apart: it is an ECG, or its beats are labelled. */
  gboolean has_classes;
  /* The V beats pass the species' limit, which is a finding of the whole recording. */
  gboolean v_burden_high;
  BwEpisodeCount episodes[BW_N_EPISODE_KINDS];
  double irregular_fraction;
  /* The longest interval in good signal, or the longest pause; NaN if there is neither. */
  double longest_pause_s;
  /* The extremes are means over a few seconds. A rate is NaN if there is none. */
  double mean_bpm;
  BwRateAt least;
  BwRateAt greatest;
} BwSummary;

/* Takes time in proportion to the stretch's beats, and to the recording's episodes. */
BwSummary bw_summarise (const BwAssessment *assessment, double start_s, double end_s);

/* How far a summary's pass over the beats has come. All zeros is one that has not begun. */
typedef struct {
  double until_s;
  BwSummary counted;
  /* The length of the present row of each class. */
  guint rows[BW_N_CLASSES];
  gssize n_intervals;
  double intervals_s;
  /* The beats at which the present mean rate begins and ends. */
  gssize first;
  gssize last;
} BwTally;

/* The summary of a whole recording that is growing. @tally is from the assessment that this one
 * grew from, and is moved on. Of the beats that it has counted, none is looked at again. */
BwSummary bw_summarise_growing (const BwAssessment *assessment, BwTally *tally);

/* Only the counts of beats by class and the irregular share, which is much quicker. */
typedef struct {
  guint n[BW_N_CLASSES];
  double irregular_fraction;
} BwClassCounts;

BwClassCounts bw_count_classes (const BwAssessment *assessment, const BwWindow *window);
