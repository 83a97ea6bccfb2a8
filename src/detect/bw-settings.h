/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The settings that change figures, each with its option and its range. */

#pragma once

#include "formats/bw-options.h"

typedef enum {
  BW_QUALITY_BEATS,
  BW_QUALITY_BASIC
} BwQualityRule;
typedef enum {
  BW_BREATHING_AUTO,
  BW_BREATHING_PEAK,
  BW_BREATHING_SHARE,
  BW_BREATHING_COUNT
} BwBreathingMethod;
typedef enum {
  BW_AXES_IDENTITY,
  BW_AXES_PRINCIPAL
} BwPoincareAxes;
typedef enum {
  BW_CORRECTION_AUTO,
  /* Every interval is taken as normal. */
  BW_CORRECTION_OFF
} BwCorrection;
typedef enum {
  BW_SPECTRUM_WELCH,
  BW_SPECTRUM_LOMB,
  BW_SPECTRUM_AR
} BwSpectrumMethod;
typedef enum {
  BW_DECODER_QUADRATURE,
  BW_DECODER_PEAKS
} BwDecoder;
typedef enum {
  BW_REFERENCE_PREVIOUS,
  BW_REFERENCE_MEAN,
  BW_REFERENCE_BASELINE
} BwReference;
typedef enum {
  BW_ESTIMATOR_OFF,
  BW_ESTIMATOR_RAW,
  BW_ESTIMATOR_THRESHOLD
} BwEstimator;

typedef struct {
  double pause_s;
  double fast_bpm;
  double slow_bpm;
  /* The burden of ventricular beats, as a share of all beats and as a count. 0 is no limit. */
  double v_percent;
  double v_per_day;
} BwAlertLimits;

/* The place of the fetus's limits, after those of the species. */
#define BW_LIMITS_FETUS BW_N_SPECIES

/* Everything that changes a figure. A review stores its own, so that the window, the command line
 * and the server give the same results for it. */
typedef struct {
  double window_s;
  double flag_above_percent;
  double skip_above_percent;

  BwCorrection correction;
  /* Of smoothness priors; 0 leaves the trend in. */
  double detrend_lambda;
  BwSpectrumMethod spectrum;
  /* Welch's segment; 0 for the species' own. */
  double segment_s;
  BwPoincareAxes axes;

  BwQualityRule quality;
  double strictness;
  double basic_flat_counts;
  double basic_flat_percent;
  double basic_variance_ratio;
  BwDecoder decoder;
  double custom_bpm;

  BwBreathingMethod breathing;
  double breathing_ratio;
  double breathing_share_percent;
  double cross_check_bpm;

  double period_s;
  BwReference reference;
  BwEstimator lf_hf;
  /* Skin conductance or breathing, where a recording has one. */
  BwEstimator other_signal;

  BwAlertLimits limits[BW_LIMITS_FETUS + 1];
  /* A bit for each of the custom species' pause, fast and slow limits that the user has set. The
   * others follow @custom_bpm, and are spelt “auto”. */
  guint fixed_custom_limits;
} BwSettings;

typedef enum {
  BW_SETTING_WINDOWS,
  /* Changing one of these means analysing again. */
  BW_SETTING_SIGNAL,
  BW_SETTING_VARIABILITY,
  BW_SETTING_BREATHING,
  BW_SETTING_TRENDS,
  BW_SETTING_LIMITS,
} BwSettingGroup;

typedef struct {
  const char *name;
  const char *title;
} BwChoice;

/* Titles are untranslated. */
typedef struct {
  const char *key;
  const char *title;
  BwSettingGroup group;
  gsize offset;
  double standard;
  double least;
  double most;
  double step;
  /* For an enum, ending in an empty one; NULL for a number. */
  const BwChoice *choices;
} BwSetting;

/* The setting at @index, or NULL past the last. */
const BwSetting *bw_setting_at (guint index);
const BwSetting *bw_setting_find (const char *key);

BwSettings bw_settings_standard (void);
double bw_settings_get (const BwSettings *self, const BwSetting *setting);
void bw_settings_set (BwSettings *self, const BwSetting *setting, double value);
char *bw_settings_spell (const BwSettings *self, const BwSetting *setting);
gboolean bw_settings_parse (BwSettings *self, const char *key, const char *value, GError **error);
/* The settings of BW_SETTING_SIGNAL as one string, to tell analyses apart. */
char *bw_settings_signature (const BwSettings *self);
gboolean bw_settings_equal (const BwSettings *a, const BwSettings *b);
