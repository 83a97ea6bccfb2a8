/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Heart rate and variability of a stretch. */

#include "measures/bw-measures.h"

#include <glib/gi18n.h>
#include <math.h>

#include "measures/bw-breathing.h"
#include "measures/bw-long-term.h"
#include "measures/bw-normal-runs.h"
#include "measures/bw-turbulence.h"

/* A spread or a power below this is rounding, and has no peak, and no ratio can be taken to it. */
#define LEAST_DIVISOR 1e-3
#define LEAST_HISTOGRAM_INTERVALS 20
/* The customary five minutes of a human, in beats. */
#define COMPLEXITY_BEATS 375
/* A breathing rate from fewer minutes than this, or from a smaller share of them, says so. */
#define FEW_MINUTES 10
#define FEW_MINUTES_SHARE 0.25
/* Less than this would be shown as 0.0. */
#define LEAST_BRIDGED_PERCENT 0.05

typedef struct {
  const BwAssessment *assessment;
  double start_s;
  double end_s;
  /* A window may take from the stretch around it. What the user chose must stand by itself. */
  gboolean is_window;
} Stretch;

static void
give (BwMeasures *self, BwMeasure measure, double value, BwLack otherwise)
{
  self->values[measure] = isfinite (value) ? value : NAN;
  self->lacks[measure] = isfinite (value) ? BW_LACK_NOTHING : otherwise;
}

static void
measure_spread (BwMeasures *self, const BwIntervals *intervals)
{
  double normal_ms = 0;
  double squares = 0;
  double n_normal = 0;

  for (gssize i = 0; i < intervals->n; i++) {
    normal_ms += intervals->flags[i] & BW_INTERVAL_NORMAL ? intervals->ms[i] : 0;
    n_normal += intervals->flags[i] & BW_INTERVAL_NORMAL;
  }

  const double mean_ms = normal_ms / MAX (n_normal, 1);

  for (gssize i = 0; i < intervals->n; i++)
    if (intervals->flags[i] & BW_INTERVAL_NORMAL)
      squares += (intervals->ms[i] - mean_ms) * (intervals->ms[i] - mean_ms);
  give (self, BW_SDNN, n_normal > 1 ? sqrt (squares / (n_normal - 1)) : NAN, BW_LACK_INTERVALS);
}

static void
measure_changes (BwMeasures *self, const BwIntervals *intervals, double pnn_ms)
{
  const double *ms = intervals->ms;
  double squares = 0;
  double distances = 0;
  double n_changes = 0;
  double n_large = 0;
  double n_distances = 0;

  for (gssize i = 1; i < intervals->n; i++) {
    const double change = ms[i] - ms[i - 1];

    if (!bw_intervals_are_pair (intervals, i))
      continue;
    squares += change * change;
    /* A change of exactly the threshold must not pass it by a rounding error. */
    n_large += fabs (change) > pnn_ms + 1e-4;
    n_changes++;
    if (!bw_intervals_are_pair (intervals, i - 1))
      continue;
    distances += sqrt (change * change + (ms[i - 1] - ms[i - 2]) * (ms[i - 1] - ms[i - 2]));
    n_distances++;
  }
  give (self, BW_RMSSD, n_changes > 0 ? sqrt (squares / n_changes) : NAN, BW_LACK_NEIGHBOURS);
  give (self, BW_PNN, n_changes > 0 ? 100 * n_large / n_changes : NAN, BW_LACK_NEIGHBOURS);
  give (self, BW_POINT_STEP, n_distances > 0 ? distances / n_distances : NAN, BW_LACK_NEIGHBOURS);
}

static void
give_ratio (BwMeasures *self, BwMeasure measure, BwMeasure above, BwMeasure below)
{
  const BwLack lack = MAX (self->lacks[above], self->lacks[below]);

  give (self, measure,
        self->values[below] > LEAST_DIVISOR ? self->values[above] / self->values[below] : NAN,
        lack != BW_LACK_NOTHING ? lack : BW_LACK_VARIATION);
}

static BwIntervals *
list_detrended (const Stretch *stretch)
{
  const BwAssessment *assessment = stretch->assessment;
  BwIntervals *intervals = bw_intervals_counted (assessment, stretch->start_s, stretch->end_s);

  bw_intervals_detrend (intervals, &assessment->analysis->species,
                        assessment->settings.detrend_lambda);
  return intervals;
}

/* Where a longer stretch may lie around a window, as the share of the added time that comes before
 * it. The later ones keep clear of a gap on one side. */
static const double placings[] = { 0.5, 1, 0 };

static Stretch
widen (const Stretch *stretch, double length_s, double placing)
{
  const double duration_s = stretch->assessment->analysis->duration_s;
  const double added_s = length_s - (stretch->end_s - stretch->start_s);
  const double start_s = MAX (MIN (stretch->start_s - placing * added_s, duration_s - length_s), 0);

  return (Stretch){ stretch->assessment, start_s, MIN (start_s + length_s, duration_s) };
}

static gboolean
needs_widening (const Stretch *stretch, double length_s)
{
  return stretch->is_window && stretch->end_s - stretch->start_s < length_s - 1e-6;
}

static BwLack
variability_lack (const Stretch *stretch)
{
  return bw_assessment_variability_lack (stretch->assessment, stretch->start_s, stretch->end_s);
}

/* Returns the length of the stretch that gave the band, or 0. */
static double
measure_band_around (const Stretch *stretch, BwBandId band, BwBand bands[BW_N_BANDS])
{
  const BwAssessment *assessment = stretch->assessment;
  const BwSpecies *species = &assessment->analysis->species;

  for (gsize i = 0; i < G_N_ELEMENTS (placings); i++) {
    const Stretch around = widen (stretch, bw_band_least_s (species, band), placings[i]);

    if (variability_lack (&around) != BW_LACK_NOTHING)
      continue;

    g_autoptr (BwIntervals) intervals = list_detrended (&around);

    bw_bands_measure (intervals, species, &assessment->settings, band, band, bands);
    if (!isnan (bands[band].power_ms2))
      return around.end_s - around.start_s;
  }
  return 0;
}

static void
give_band (BwMeasures *self, BwMeasure power, BwMeasure peak, const BwBand *band, double around_s)
{
  give (self, power, band->power_ms2, BW_LACK_LENGTH);
  give (self, peak, band->power_ms2 > LEAST_DIVISOR ? band->peak_hz : NAN,
        isnan (band->power_ms2) ? BW_LACK_LENGTH : BW_LACK_VARIATION);
  self->around_s[power] = around_s;
  self->around_s[peak] = around_s;
}

static void
measure_bands (BwMeasures *self, const Stretch *stretch, const BwIntervals *intervals)
{
  const BwSpecies *species = &stretch->assessment->analysis->species;
  BwBand bands[BW_N_BANDS];
  double around_s[BW_N_BANDS] = { 0 };

  bw_bands_measure (intervals, species, &stretch->assessment->settings, BW_BAND_VLF, BW_BAND_HF,
                    bands);
  for (BwBandId band = BW_BAND_LF; band <= BW_BAND_HF; band++)
    if (isnan (bands[band].power_ms2) && needs_widening (stretch, bw_band_least_s (species, band)))
      around_s[band] = measure_band_around (stretch, band, bands);
  give (self, BW_VLF, bands[BW_BAND_VLF].power_ms2, BW_LACK_LENGTH);
  give_band (self, BW_LF, BW_LF_PEAK, &bands[BW_BAND_LF], around_s[BW_BAND_LF]);
  give_band (self, BW_HF, BW_HF_PEAK, &bands[BW_BAND_HF], around_s[BW_BAND_HF]);
  give_ratio (self, BW_LF_HF, BW_LF, BW_HF);
  give (self, BW_BRIDGED,
        100 * fmax (bands[BW_BAND_LF].bridged_share, bands[BW_BAND_HF].bridged_share),
        BW_LACK_LENGTH);

  const double both_ms2 = self->values[BW_LF] + self->values[BW_HF];
  const double per_unit = both_ms2 > LEAST_DIVISOR ? 100 / both_ms2 : NAN;
  const BwLack lack = isnan (both_ms2) ? BW_LACK_LENGTH : BW_LACK_VARIATION;

  give (self, BW_TOTAL, self->values[BW_VLF] + both_ms2, BW_LACK_LENGTH);
  give (self, BW_LF_NU, per_unit * self->values[BW_LF], lack);
  give (self, BW_HF_NU, per_unit * self->values[BW_HF], lack);
}

static void
measure_poincare (BwMeasures *self, const BwIntervals *intervals, BwPoincareAxes axes)
{
  const BwPoincare poincare = bw_poincare (intervals, axes);

  give (self, BW_SD1, poincare.sd1, BW_LACK_NEIGHBOURS);
  give (self, BW_SD2, poincare.sd2, BW_LACK_NEIGHBOURS);
  give (self, BW_SD_PRODUCT, poincare.sd1 * poincare.sd2, BW_LACK_NEIGHBOURS);
  give (self, BW_BALANCE, sqrt (poincare.sd1 * poincare.sd2), BW_LACK_NEIGHBOURS);
  give_ratio (self, BW_SD_RATIO, BW_SD1, BW_SD2);
}

/* Gives the measures of every window, and leaves @intervals detrended. Returns FALSE if the stretch
 * has no variability to measure; each measure then says why. */
static gboolean
measure_usual (BwMeasures *self, const Stretch *stretch, BwIntervals *intervals)
{
  const BwAssessment *assessment = stretch->assessment;
  const BwSpecies *species = &assessment->analysis->species;
  const BwLack lack = intervals->n == 0 ? BW_LACK_INTERVALS : variability_lack (stretch);
  const BwBreathing breathing = bw_breathing_rate (assessment, stretch->start_s, stretch->end_s);

  *self = (BwMeasures){ .n_intervals = intervals->n, .n_minutes = breathing.n_minutes };
  for (int measure = 0; measure < BW_N_ALL_MEASURES; measure++)
    give (self, measure, NAN, lack);
  for (gssize i = 0; i < intervals->n; i++)
    self->n_ectopic += (assessment->beats.flags[intervals->beat[i]] & BW_BEAT_ECTOPIC) != 0;
  give (self, BW_MEAN_HR, bw_intervals_mean_bpm (intervals), BW_LACK_INTERVALS);
  give (self, BW_BREATHING, breathing.bpm, lack != BW_LACK_NOTHING ? lack : breathing.lack);
  give (self, BW_BREATHING_MINUTES, (double) breathing.n_measurable, BW_LACK_NOTHING);
  if (lack != BW_LACK_NOTHING)
    return FALSE;

  bw_intervals_detrend (intervals, species, assessment->settings.detrend_lambda);
  measure_spread (self, intervals);
  measure_changes (self, intervals, species->pnn_ms);
  measure_poincare (self, intervals, assessment->settings.axes);
  measure_bands (self, stretch, intervals);
  return TRUE;
}

static void
measure_histogram (BwVariability *self)
{
  const BwHistogram *histogram = &self->histogram;

  bw_histogram_init (&self->histogram, self->intervals);

  const gboolean enough = histogram->total >= LEAST_HISTOGRAM_INTERVALS;

  give (&self->measures, BW_TRIANGULAR,
        enough ? (double) histogram->total / histogram->counts[histogram->tallest] : NAN,
        BW_LACK_INTERVALS);
  give (&self->measures, BW_TINN,
        enough ? (histogram->right_foot - histogram->left_foot) * BW_HISTOGRAM_BIN_MS : NAN,
        BW_LACK_INTERVALS);
}

static void
measure_complexity (BwVariability *self, const Stretch *stretch)
{
  static const BwMeasure given[] = { BW_STRESS, BW_APEN, BW_SAMPEN, BW_DFA_ALPHA1, BW_DFA_ALPHA2 };
  BwMeasures *measures = &self->measures;
  /* In whole minutes, where it is as long as one. */
  const double beats_s = COMPLEXITY_BEATS * 60 / measures->values[BW_MEAN_HR];
  const double least_s = beats_s > 60 ? 60 * round (beats_s / 60) : beats_s;
  const Stretch around = widen (stretch, least_s, placings[0]);
  const gboolean widened =
      needs_widening (stretch, least_s) && variability_lack (&around) == BW_LACK_NOTHING;
  const Stretch *used = widened ? &around : stretch;
  g_autoptr (BwIntervals) raw = bw_intervals_counted (used->assessment, used->start_s, used->end_s);
  g_autoptr (BwIntervals) wider = widened ? list_detrended (used) : NULL;
  const BwComplexity complexity =
      bw_complexity (widened ? wider : self->intervals, raw, &used->assessment->analysis->species);
  const double values[G_N_ELEMENTS (given)] = {
    complexity.stress_index,
    complexity.approximate_entropy,
    complexity.sample_entropy,
    bw_fluctuation_fit (&complexity.fluctuation, BW_DFA_LEAST_BOX, BW_DFA_MOST_SHORT_BOX).slope,
    bw_fluctuation_fit (&complexity.fluctuation, BW_DFA_MOST_SHORT_BOX + 1, BW_DFA_MOST_BOX).slope,
  };

  self->fluctuation = complexity.fluctuation;
  for (gsize i = 0; i < G_N_ELEMENTS (given); i++) {
    give (measures, given[i], values[i], complexity.constant ? BW_LACK_VARIATION : BW_LACK_LENGTH);
    if (used->end_s - used->start_s > stretch->end_s - stretch->start_s)
      measures->around_s[given[i]] = used->end_s - used->start_s;
  }
}

/* Detrending would take from SDANN and turbulence the very changes that they measure. */
static void
measure_long_term (BwVariability *self, const Stretch *stretch)
{
  const BwAssessment *assessment = stretch->assessment;
  BwMeasures *measures = &self->measures;
  g_autoptr (BwIntervals) raw = bw_intervals_counted (assessment, stretch->start_s, stretch->end_s);
  const BwTurbulence turbulence = bw_turbulence (raw, &assessment->beats);

  give (measures, BW_SDANN, bw_block_spread (raw, stretch->start_s).deviation_of_means_ms,
        BW_LACK_LENGTH);
  give (measures, BW_SDNN_INDEX,
        bw_block_spread (self->intervals, stretch->start_s).mean_of_deviations_ms, BW_LACK_LENGTH);
  give (measures, BW_DECELERATION,
        bw_deceleration_capacity (self->intervals, &assessment->analysis->species),
        measures->values[BW_RMSSD] < LEAST_DIVISOR ? BW_LACK_VARIATION : BW_LACK_NEIGHBOURS);
  give (measures, BW_TURBULENCE_ONSET, turbulence.onset_percent, BW_LACK_V_BEATS);
  give (measures, BW_TURBULENCE_SLOPE, turbulence.slope_ms, BW_LACK_V_BEATS);
}

static BwMeasures
measure_stretch (const Stretch *stretch)
{
  g_autoptr (BwIntervals) intervals =
      bw_intervals_counted (stretch->assessment, stretch->start_s, stretch->end_s);
  BwMeasures self;

  measure_usual (&self, stretch, intervals);
  return self;
}

/* All but the spectrum to draw. */
static BwVariability *
measure_fully (const Stretch *stretch)
{
  BwVariability *self = g_new0 (BwVariability, 1);

  self->intervals = bw_intervals_counted (stretch->assessment, stretch->start_s, stretch->end_s);
  if (measure_usual (&self->measures, stretch, self->intervals)) {
    measure_histogram (self);
    measure_complexity (self, stretch);
    measure_long_term (self, stretch);
  }
  return self;
}

/* The spectrum that LF comes from, or else the one that HF does. */
static BwSpectrum *
find_spectrum (const Stretch *stretch)
{
  const BwSpecies *species = &stretch->assessment->analysis->species;

  for (BwBandId band = BW_BAND_LF; band <= BW_BAND_HF; band++) {
    const double least_s = bw_band_least_s (species, band);
    const gboolean widened = needs_widening (stretch, least_s);

    for (gsize i = 0; i < (widened ? G_N_ELEMENTS (placings) : 1); i++) {
      const Stretch used = widened ? widen (stretch, least_s, placings[i]) : *stretch;

      if (variability_lack (&used) != BW_LACK_NOTHING)
        continue;

      g_autoptr (BwIntervals) intervals = list_detrended (&used);
      BwSpectrum *spectrum =
          bw_bands_spectrum (intervals, species, &stretch->assessment->settings, band);

      if (spectrum != NULL)
        return spectrum;
    }
  }
  return NULL;
}

static BwVariability *
measure_for_graphs (const Stretch *stretch)
{
  BwVariability *self = measure_fully (stretch);

  if (!isnan (self->measures.values[BW_LF]) || !isnan (self->measures.values[BW_HF]))
    self->spectrum = find_spectrum (stretch);
  return self;
}

/* A shallow copy, in which other time is left out. */
static BwAssessment
leaving_out (const BwAssessment *assessment, GArray *left_out)
{
  BwAssessment own = *assessment;

  own.left_out = left_out;
  return own;
}

BwMeasures
bw_measure (const BwAssessment *assessment, double start_s, double end_s)
{
  return measure_stretch (&(Stretch){ assessment, start_s, end_s });
}

BwMeasures
bw_measure_window (const BwAssessment *assessment, const BwWindow *window)
{
  const BwAssessment own = leaving_out (assessment, assessment->left_out_of_windows);

  return measure_stretch (&(Stretch){ &own, window->start_s, window->end_s, .is_window = TRUE });
}

BwMeasures
bw_measure_all (const BwAssessment *assessment, double start_s, double end_s)
{
  g_autoptr (BwVariability) variability = measure_fully (&(Stretch){ assessment, start_s, end_s });

  return variability->measures;
}

BwVariability *
bw_variability_new (const BwAssessment *assessment, double start_s, double end_s)
{
  return measure_for_graphs (&(Stretch){ assessment, start_s, end_s });
}

BwVariability *
bw_variability_new_for_window (const BwAssessment *assessment, const BwWindow *window)
{
  const BwAssessment own = leaving_out (assessment, assessment->left_out_of_windows);

  return measure_for_graphs (&(Stretch){ &own, window->start_s, window->end_s, .is_window = TRUE });
}

void
bw_variability_free (BwVariability *self)
{
  bw_intervals_free (self->intervals);
  g_free (self->spectrum);
  g_free (self);
}

BwSpectrum *
bw_spectrum_around (const BwAssessment *assessment, GArray *left_out, double start_s, double end_s)
{
  const BwAssessment own = leaving_out (assessment, left_out);

  return find_spectrum (&(Stretch){ &own, start_s, end_s, .is_window = TRUE });
}

char *
bw_measures_remark (const BwMeasures *self, BwMeasure measure)
{
  g_return_val_if_fail (measure < BW_N_ALL_MEASURES, NULL);

  const double n_measurable = self->values[BW_BREATHING_MINUTES];
  const double n_minutes = (double) self->n_minutes;

  if (self->lacks[measure] != BW_LACK_NOTHING)
    return g_strdup (bw_lack_explain (self->lacks[measure]));
  if (measure == BW_BREATHING && n_measurable < n_minutes &&
      (n_measurable < FEW_MINUTES || n_measurable < FEW_MINUTES_SHARE * n_minutes))
    return g_strdup_printf (_ ("From only %.0f of %.0f minutes"), n_measurable, n_minutes);
  if (self->around_s[measure] > 0)
    return g_strdup_printf (_ ("From the %.0f s around this window"), self->around_s[measure]);
  if ((measure == BW_LF || measure == BW_HF) && self->values[BW_BRIDGED] >= LEAST_BRIDGED_PERCENT)
    return g_strdup_printf (_ ("%.1f%% bridged"), self->values[BW_BRIDGED]);
  return NULL;
}
