/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic recordings with known answers. Options are written as a query, “species=dog&rate=250”.
 */

#pragma once

#include "measures/bw-measures.h"
#include "review/model/bw-review.h"
#include "support/bw-test.h"

#define BW_TEST_ECG ((BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 250, 1, 0.01 })
#define BW_TEST_START "2025-03-04T22:00:00"

BwSource *bw_test_source (BwHeartPlan plan, BwSensor sensor);
/* A recording of beats that has these intervals, over and over for @n intervals in all. */
BwSource *bw_test_intervals (const double *ms, guint n_given, guint n);
/* One channel with the samples of @source's first. */
GArray *bw_test_samples (const BwSource *source);

/* Takes over @source. @settings may be NULL. */
BwAssessment *bw_test_assess (BwSource *source, const char *options, const BwSettings *settings);
BwMeasures bw_test_summary (const BwAssessment *assessment);
double bw_test_bad_share (const BwAssessment *assessment);

/* Pairs two rising lists of times. The times that find no partner are added to @missed and @extra.
 */
void bw_test_match (const double *truth_s, gssize n_truth, const BwBeats *found, double tolerance_s,
                    GArray *missed, GArray *extra);
/* The F1 score of @found against the plan's beats, from 0 to 1. */
double bw_test_f1 (BwHeartPlan plan, const BwBeats *found, double tolerance_s);

/* Writes @source, which it takes over, as EDF+ that starts at BW_TEST_START. */
const char *bw_test_write_edf (const char *name, BwSpeciesId species, BwSource *source);
/* A copy that differs in one byte of its header, so that it counts as another recording. */
const char *bw_test_copy_edf (const char *path, int number);
/* Six minutes of a sleeping dog: minute 1 has noise, minute 3 a pause, and minute 5 no signal. */
const char *bw_test_write_dog (const char *name, guint32 seed);
/* The same length of a dog with nothing to review. */
const char *bw_test_write_clean_dog (const char *name, guint32 seed);

/* Opens a review, making it if need be, and waits for its recordings. */
BwReview *bw_test_open_review (const char *path);
BwSnapshot *bw_test_snapshot (BwReview *review, guint index);
