/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The name, unit and definition of each measure. */

#pragma once

#include <glib.h>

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
  /* Those above are given for every window, in this order. The rest are for whole stretches. */
  BW_N_MEASURES,
  BW_BRIDGED = BW_N_MEASURES,
  BW_BREATHING_MINUTES,
  BW_TOTAL,
  BW_LF_NU,
  BW_HF_NU,
  BW_LF_PEAK,
  BW_HF_PEAK,
  BW_TRIANGULAR,
  BW_TINN,
  BW_SDANN,
  BW_SDNN_INDEX,
  BW_STRESS,
  BW_APEN,
  BW_SAMPEN,
  BW_DFA_ALPHA1,
  BW_DFA_ALPHA2,
  BW_DECELERATION,
  BW_TURBULENCE_ONSET,
  BW_TURBULENCE_SLOPE,
  BW_N_ALL_MEASURES,
} BwMeasure;

/* In the order in which they are shown. */
typedef enum {
  BW_GROUP_MAIN,
  BW_GROUP_POINCARE,
  BW_GROUP_SPECTRUM,
  BW_GROUP_HISTOGRAM,
  BW_GROUP_COMPLEXITY,
  BW_GROUP_TIME,
  BW_N_MEASURE_GROUPS,
} BwMeasureGroup;

/* Titles, units and definitions are untranslated. */
typedef struct {
  const char *key;
  const char *title;
  const char *unit;
  int decimals;
  BwMeasureGroup group;
  const char *definition;
} BwMeasureInfo;

const BwMeasureInfo *bw_measure_info (BwMeasure measure);
/* Translated. */
const char *bw_measure_group_title (BwMeasureGroup group);
