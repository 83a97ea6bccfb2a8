/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The breathing rate, from the swings in the beats. */

#include "measures/bw-breathing.h"

#include <math.h>

#include "detect/bw-slow-channels.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-spectrum.h"
#include "dsp/bw-stats.h"
#include "measures/bw-breath-count.h"
#include "measures/bw-poincare.h"

/* Of a minute, at least this many slow breaths' time must be there, and this share of beats. */
#define LEAST_SLOW_BREATHS 2.5
#define LEAST_COVER 0.7
/* Beats sample the breath, so it shows only up to about half their rate. */
#define MOST_SHARE_OF_PULSE 0.53
/* A swing smaller than this share of the mean is rounding. */
#define LEAST_SWING_SHARE 3e-4
/* Intervals that swing by less than this share of their mean (RMS) show the jitter of timing. */
#define LEAST_INTERVAL_SWING 0.002
/* Up to this rate an adult's intervals also swing with blood pressure, and with the capstan of a
 * tape recorder, by a few percent. Breaths so slow are deep, and move them by more than this. */
#define SLOW_BREATH_BPM 11.5
#define LEAST_SLOW_SWING 0.05
/* A tape moves the beats' height by under five times as much as their intervals, in the MIT-BIH
 * records. A height that swings this many times as much is moved by the chest. */
#define CHEST_SWING_RATIO 6
/* At rest the Poincaré plot is at least this wide, as a share of the mean interval. */
#define RESTING_SPREAD 0.03
/* The peak's own power lies within this share of its frequency. */
#define PEAK_WIDTH 0.15
/* Breaths are counted in this band around the spectral peak. */
#define COUNT_LOW 0.55
#define COUNT_HIGH 1.6
/* By itself, a curve is believed if its breaths are this even and bear out its peak this nearly. */
#define MOST_UNEVENNESS 0.25
#define MOST_DISAGREEMENT 0.188
#define LEAST_CONCENTRATION 0.2
/* Among several curves, one must be this clear to go without a second that agrees this nearly. */
#define CLEAR_CONCENTRATION 0.45
#define AGREEMENT 0.1
#define SECOND_CONCENTRATION 0.3
/* A peak at half the frequency with this share of the power is the breath, and the other its
 * overtone. */
#define OVERTONE_SHARE 0.7

typedef struct {
  const BwIntervals *intervals;
  double start_s;
  double rate_hz;
  gssize n;
  double low_hz;
  double high_hz;
} Minute;

typedef struct {
  /* The spectral peak; NaN if there is none. */
  double peak_bpm;
  /* The share of the band's power that is near the peak. */
  double concentration;
  BwBreaths breaths;
  /* The root of the power near the peak, as a share of the curve's mean. */
  double swing;
} Estimate;

/* The interpolated intervals, or @of_beats at the same beats. NULL if it does not swing. */
static float *
make_curve (const Minute *minute, const float *of_beats)
{
  const BwIntervals *intervals = minute->intervals;
  g_autofree double *values = of_beats != NULL ? g_new (double, intervals->n) : NULL;

  for (gssize i = 0; values != NULL && i < intervals->n; i++)
    values[i] = of_beats[intervals->beat[i]];

  g_autofree float *curve = bw_intervals_resample (intervals, values, 0, intervals->n,
                                                   minute->start_s, minute->rate_hz, minute->n);
  const double least_swing = of_beats != NULL ? LEAST_SWING_SHARE : LEAST_INTERVAL_SWING;

  if (curve == NULL ||
      sqrtf (bw_variance (curve, minute->n)) <= least_swing * fabsf (bw_mean (curve, minute->n)))
    return NULL;
  return g_steal_pointer (&curve);
}

static double
half_height_share (const BwSpectrum *spectrum, gssize peak, const Minute *minute)
{
  gssize low = peak;
  gssize high = peak;

  while (low > 0 && spectrum->density[low - 1] >= spectrum->density[peak] / 2)
    low--;
  while (high + 1 < spectrum->n_bins && spectrum->density[high + 1] >= spectrum->density[peak] / 2)
    high++;
  return bw_spectrum_power (spectrum, ((double) low - 0.5) * spectrum->step_hz,
                            ((double) high + 0.5) * spectrum->step_hz) /
         bw_spectrum_power (spectrum, minute->low_hz, minute->high_hz);
}

/* The base method: the largest peak, if it stands clear of the rest. */
static double
by_peak (const Minute *minute, const float *curve, const BwSettings *settings)
{
  g_autoptr (BwSpectrum) spectrum =
      bw_spectrum_of (curve, minute->n, minute->rate_hz, BW_TAPER_HANN, 2);
  const gssize peak = bw_spectrum_peak (spectrum, minute->low_hz, minute->high_hz);

  if (peak < 0)
    return NAN;

  const gssize below =
      bw_spectrum_peak (spectrum, minute->low_hz, ((double) peak - 0.5) * spectrum->step_hz);
  const gssize above =
      bw_spectrum_peak (spectrum, ((double) peak + 0.5) * spectrum->step_hz, minute->high_hz);
  const double second =
      MAX (below >= 0 ? spectrum->density[below] : 0, above >= 0 ? spectrum->density[above] : 0);
  const gboolean clear =
      settings->breathing == BW_BREATHING_SHARE
          ? 100 * half_height_share (spectrum, peak, minute) >= settings->breathing_share_percent
          : spectrum->density[peak] >= settings->breathing_ratio * second;

  return clear ? 60 * bw_spectrum_peak_hz (spectrum, peak) : NAN;
}

static double
by_count (const Minute *minute, float *curve)
{
  const BwPoincare poincare = bw_poincare (minute->intervals, BW_AXES_IDENTITY);

  if (!(sqrt (poincare.sd1 * poincare.sd2) >= RESTING_SPREAD * poincare.mean_along / G_SQRT2))
    return NAN;
  bw_filter_band (curve, minute->n, minute->rate_hz, minute->low_hz, minute->high_hz);
  return bw_count_breaths (curve, minute->n, minute->rate_hz).bpm;
}

/* The spectrum finds the rhythm, and counting its swings gives the mean rate when it drifts. */
static Estimate
estimate (const Minute *minute, const float *of_beats)
{
  g_autofree float *curve = make_curve (minute, of_beats);
  g_autoptr (BwSpectrum) spectrum =
      curve != NULL ? bw_spectrum_of (curve, minute->n, minute->rate_hz, BW_TAPER_HANN, 2) : NULL;
  gssize peak = curve != NULL ? bw_spectrum_peak (spectrum, minute->low_hz, minute->high_hz) : -1;

  if (peak < 0)
    return (Estimate){ NAN, 0, { NAN, NAN } };

  const double top_hz = bw_spectrum_peak_hz (spectrum, peak);
  const gssize half =
      bw_spectrum_peak (spectrum, MAX (0.46 * top_hz, minute->low_hz), 0.54 * top_hz);

  if (half >= 0 && spectrum->density[half] > OVERTONE_SHARE * spectrum->density[peak])
    peak = half;

  const double hz = bw_spectrum_peak_hz (spectrum, peak);
  const double near = bw_spectrum_power (spectrum, hz * (1 - PEAK_WIDTH), hz * (1 + PEAK_WIDTH));
  const double all = bw_spectrum_power (spectrum, MIN (minute->low_hz, hz * (1 - PEAK_WIDTH)),
                                        minute->high_hz * (1 + PEAK_WIDTH));
  const double swing = sqrt (near) / fabsf (bw_mean (curve, minute->n));

  bw_filter_band (curve, minute->n, minute->rate_hz, COUNT_LOW * hz, COUNT_HIGH * hz);
  return (Estimate){ 60 * hz, near / all, bw_count_breaths (curve, minute->n, minute->rate_hz),
                     swing };
}

/* The two err in different ways, so their mean is nearer than either. */
static double
rate_of (const Estimate *estimate)
{
  return (estimate->peak_bpm + estimate->breaths.bpm) / 2;
}

static gboolean
holds_together (const Estimate *estimate)
{
  return estimate->concentration >= LEAST_CONCENTRATION &&
         estimate->breaths.unevenness <= MOST_UNEVENNESS &&
         fabs (estimate->breaths.bpm / estimate->peak_bpm - 1) <= MOST_DISAGREEMENT;
}

static gboolean
agree (const Estimate *a, const Estimate *b)
{
  return fabs (a->peak_bpm / b->peak_bpm - 1) <= AGREEMENT;
}

static gboolean
is_slow (const Estimate *estimate, const BwSpecies *species)
{
  return species->id == BW_SPECIES_HUMAN && estimate->peak_bpm < SLOW_BREATH_BPM;
}

/* Breathing moves the intervals, the beats' height and the baseline. In a sick or aged human the
 * first is weak and mixed with slower waves, so there a second curve must bear it out. */
static double
by_agreement (const Minute *minute, const BwAssessment *assessment)
{
  Estimate estimates[3] = { estimate (minute, NULL) };
  const gboolean too_small = is_slow (&estimates[0], &assessment->analysis->species) &&
                             estimates[0].swing < LEAST_SLOW_SWING;
  const Estimate *best = NULL;

  if (assessment->beats.amplitude == NULL || assessment->analysis->species.swings) {
    if (holds_together (&estimates[0]) && !too_small)
      return rate_of (&estimates[0]);
    if (assessment->beats.amplitude == NULL)
      return NAN;
  }
  estimates[1] = estimate (minute, assessment->beats.amplitude);
  estimates[2] = estimate (minute, assessment->beats.baseline);
  for (int i = 0; i < 3; i++) {
    const Estimate *one = &estimates[i];
    /* A slow wave in the intervals alone is more often the blood pressure's. */
    gboolean borne_out = one->concentration >= CLEAR_CONCENTRATION &&
                         !(i == 0 && is_slow (one, &assessment->analysis->species));

    /* What moves the intervals without being breath may move the other curves too. */
    if (too_small && agree (one, &estimates[0]) &&
        !(i == 1 && one->swing > CHEST_SWING_RATIO * estimates[0].swing))
      continue;
    for (int k = 0; k < 3; k++)
      if (k != i && estimates[k].concentration >= SECOND_CONCENTRATION &&
          agree (&estimates[k], one))
        borne_out = TRUE;
    if (borne_out && holds_together (one) &&
        (best == NULL || one->concentration > best->concentration))
      best = one;
  }
  return best != NULL ? rate_of (best) : NAN;
}

double
bw_breathing_of_minute (const BwAssessment *assessment, double start_s, double end_s, BwLack *lack)
{
  const BwSpecies *species = &assessment->analysis->species;
  const BwBreathingMethod method = assessment->settings.breathing;
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, start_s, end_s);
  const double length_s =
      intervals->n > 0 ? intervals->time_s[intervals->n - 1] - intervals->time_s[0] : 0;
  double all_s = 0;
  double normal_s = 0;

  for (gssize i = 0; i < intervals->n; i++) {
    all_s += intervals->ms[i] / 1000;
    normal_s += intervals->flags[i] & BW_INTERVAL_NORMAL ? intervals->ms[i] / 1000 : 0;
  }
  *lack = bw_assessment_variability_lack (assessment, start_s, end_s);
  if (*lack != BW_LACK_NOTHING)
    return NAN;
  /* A fetus does not breathe. */
  *lack = assessment->analysis->signal == BW_SIGNAL_FETAL ? BW_LACK_BREATHING : BW_LACK_LENGTH;
  if (*lack == BW_LACK_BREATHING || length_s < LEAST_SLOW_BREATHS / species->slowest_breath_hz ||
      normal_s < LEAST_COVER * length_s)
    return NAN;

  const double rate_hz = 1 / bw_breathing_step_s (species);
  const double low_hz =
      method == BW_BREATHING_AUTO ? species->slowest_breath_hz : species->slowest_breath_hz / 2;
  const Minute minute = {
    intervals, intervals->time_s[0],
    rate_hz,   (gssize) (length_s * rate_hz),
    low_hz,    MIN (species->fastest_breath_hz, MOST_SHARE_OF_PULSE * (double) intervals->n / all_s)
  };

  *lack = BW_LACK_BREATHING;
  if (method == BW_BREATHING_AUTO)
    return by_agreement (&minute, assessment);

  g_autofree float *curve = make_curve (&minute, NULL);

  if (curve == NULL)
    return NAN;
  return method == BW_BREATHING_COUNT ? by_count (&minute, curve)
                                      : by_peak (&minute, curve, &assessment->settings);
}

BwBreathing
bw_breathing_rate (const BwAssessment *assessment, double start_s, double end_s)
{
  const gssize n_minutes = MAX (lround ((end_s - start_s) / BW_BREATHING_MINUTE_S), 1);
  g_autofree float *rates = g_new (float, n_minutes);
  BwLack lack = BW_LACK_LENGTH;
  gssize n = 0;

  for (gssize i = 0; i < n_minutes; i++) {
    const double from_s = start_s + (double) i * BW_BREATHING_MINUTE_S;
    BwLack minute_lack;

    rates[n] = (float) bw_breathing_of_minute (
        assessment, from_s, i + 1 < n_minutes ? from_s + BW_BREATHING_MINUTE_S : end_s,
        &minute_lack);
    n += !isnan (rates[n]);
    /* A minute that could have shown breathing says more than one that could not. */
    if (lack != BW_LACK_BREATHING && minute_lack != BW_LACK_LENGTH)
      lack = minute_lack;
  }
  return (BwBreathing){ .bpm = bw_quantile_in_place (rates, n, 0.5),
                        .lack = lack,
                        .n_measurable = n,
                        .n_minutes = n_minutes };
}
