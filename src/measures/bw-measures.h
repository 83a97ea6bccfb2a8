/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Heart rate and variability of a stretch. */

#pragma once

#include "dsp/bw-spectrum.h"
#include "measures/bw-assessment.h"
#include "measures/bw-intervals.h"
#include "measures/bw-lack.h"
#include "measures/bw-poincare.h"

typedef enum {
  BW_MEAN_HR,
  BW_SDNN,
  BW_RMSSD,
  BW_PNN,
  BW_SD1,
  BW_SD2,
  BW_SD_PRODUCT,
  BW_BALANCE,
  BW_SD_RATIO,
  BW_POINT_STEP,
  BW_VLF,
  BW_LF,
  BW_HF,
  BW_LF_HF,
  BW_BREATHING,
  BW_N_MEASURES,
} BwMeasure;

/* Titles and definitions are untranslated. */
typedef struct {
  const char *key;
  const char *title;
  const char *unit;
  int decimals;
  const char *definition;
} BwMeasureInfo;

typedef struct {
  /* NaN where lacks says why. */
  double values[BW_N_MEASURES];
  BwLack lacks[BW_N_MEASURES];
  gssize n_intervals;
  gssize n_ectopic;
} BwMeasures;

const BwMeasureInfo *bw_measure_info (BwMeasure measure);

/* Every measure of a stretch, such as the whole recording, or of one window. */
BwMeasures bw_measure (const BwAssessment *assessment, double start_s, double end_s);

BwMeasures bw_measure_window (const BwAssessment *assessment, const BwWindow *window);

/* Welch's spectrum of the interpolated intervals in ms²/Hz, from unbroken runs of at least
 * @least_s. NULL if there is none. */
BwSpectrum *bw_intervals_spectrum (const BwIntervals *intervals, const BwSpecies *species,
                                   double least_s);
/* The shortest run from which a band that starts at @low_hz can be measured. */
double bw_band_least_s (double low_hz);
/* The settings of that spectrum in a sentence, so that others can match them. Translated. */
char *bw_spectrum_describe (const BwSpecies *species);
