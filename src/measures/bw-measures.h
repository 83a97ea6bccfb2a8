/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Heart rate and variability of a stretch. */

#pragma once

#include "measures/bw-assessment.h"
#include "measures/bw-bands.h"
#include "measures/bw-complexity.h"
#include "measures/bw-histogram.h"
#include "measures/bw-lack.h"
#include "measures/bw-measure-info.h"
#include "measures/bw-poincare.h"

typedef struct {
  /* NaN where lacks says why. */
  double values[BW_N_ALL_MEASURES];
  BwLack lacks[BW_N_ALL_MEASURES];
  /* Where a window is too short, the length of the stretch around it that was measured; else 0. */
  double around_s[BW_N_ALL_MEASURES];
  gssize n_intervals;
  gssize n_ectopic;
  /* How many minutes could have shown a breathing rate. */
  gssize n_minutes;
} BwMeasures;

/* The first BW_N_MEASURES of a stretch, with BW_BRIDGED and BW_BREATHING_MINUTES. */
BwMeasures bw_measure (const BwAssessment *assessment, double start_s, double end_s);
/* The same of a window, which takes LF and HF from the stretch around it if it is too short. */
BwMeasures bw_measure_window (const BwAssessment *assessment, const BwWindow *window);
/* Every measure of a stretch, such as the whole recording. */
BwMeasures bw_measure_all (const BwAssessment *assessment, double start_s, double end_s);

/* What must be said beside a value, or why there is none; else NULL. Translated. */
char *bw_measures_remark (const BwMeasures *self, BwMeasure measure);

/* Every measure, with what their graphs show. */
typedef struct {
  BwMeasures measures;
  /* Detrended as the settings say. */
  BwIntervals *intervals;
  /* NULL where HF is lacking. */
  BwSpectrum *spectrum;
  BwHistogram histogram;
  BwFluctuation fluctuation;
} BwVariability;

BwVariability *bw_variability_new (const BwAssessment *assessment, double start_s, double end_s);
/* A short window takes entropy, fluctuation and the stress index from around it too. */
BwVariability *bw_variability_new_for_window (const BwAssessment *assessment,
                                              const BwWindow *window);
void bw_variability_free (BwVariability *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwVariability, bw_variability_free)

/* The spectrum to draw for a stretch without @left_out, from around it if it is too short for LF.
 * NULL if there is none. */
BwSpectrum *bw_spectrum_around (const BwAssessment *assessment, GArray *left_out, double start_s,
                                double end_s);
