/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-intervals.h"
#include "dsp/bw-spectrum.h"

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

/* Why a measure has no value. */
typedef enum {
  BW_LACK_NOTHING,
  BW_LACK_INTERVALS,
  BW_LACK_NEIGHBOURS,
  BW_LACK_LENGTH,
  BW_LACK_VARIATION,
  BW_LACK_BREATHING,
} BwLack;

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
const char *bw_lack_name (BwLack lack);
/* Translated. */
const char *bw_lack_explain (BwLack lack);

/* Every measure of a stretch, such as the whole recording, or of one window. */
BwMeasures bw_measure (const BwAssessment *assessment, double start_s, double end_s);

BwMeasures bw_measure_window (const BwAssessment *assessment, const BwWindow *window);

/* The Poincaré points' mean and spreads in ms, turned by 45 degrees. */
typedef struct {
  gssize n_points;
  double mean_along;
  double sd1;
  double sd2;
  /* How far the long axis is from the identity line, in radians. */
  double tilt;
} BwPoincare;

BwPoincare bw_poincare (const BwIntervals *intervals, BwPoincareAxes axes);

/* Welch's spectrum of the interpolated intervals in ms²/Hz, from unbroken runs of at least
 * @least_s. NULL if there is none. */
BwSpectrum *bw_intervals_spectrum (const BwIntervals *intervals, const BwSpecies *species,
                                   double least_s);
/* The shortest run from which a band that starts at @low_hz can be measured. */
double bw_band_least_s (double low_hz);
/* The settings of that spectrum in a sentence, so that others can match them. Translated. */
char *bw_spectrum_describe (const BwSpecies *species);
