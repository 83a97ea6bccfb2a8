/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The spectrum of the intervals, and the power in its bands (Task Force 1996). */

#include "measures/bw-bands.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-autoregression.h"
#include "dsp/bw-lomb.h"
#include "dsp/bw-stats.h"
#include "measures/bw-normal-runs.h"

#define USUAL_SEGMENT_SAMPLES 1024
/* Cycles of a band's lowest frequency in a human's two minutes for LF, and one for HF. */
#define LF_CYCLES 4.8
#define HF_CYCLES 9.0
/* VLF starts at 0, so it needs twice LF's time. */
#define VLF_PER_LF 2
/* Beats do not fall on a stretch's ends, so its run is a little shorter than it. */
#define LEAST_LENGTH_SHARE 0.95
/* With more of a run bridged, its spectrum would show the bridges and not the heart. */
#define MOST_BRIDGED_SHARE 0.25
/* Lomb's periodogram is only worked out this far, as a multiple of the top of HF. */
#define LOMB_REACH 1.2
#define LEAST_INTERVALS 4

/* A weighted sum of the spectra of segments. */
typedef struct {
  const BwIntervals *intervals;
  const BwSpecies *species;
  const BwSettings *settings;
  /* Made with the first run. */
  BwSpectrum *spectrum;
  /* A floor under its size, which makes a plot smooth. */
  gssize least_size;
  double length_s;
  double bridged_s;
} Sum;

double
bw_band_least_s (const BwSpecies *species, BwBandId band)
{
  if (band == BW_BAND_HF)
    return HF_CYCLES / species->lf_hz;
  return (band == BW_BAND_VLF ? VLF_PER_LF : 1) * LF_CYCLES / species->vlf_hz;
}

static double
segment_s (const BwSpecies *species, const BwSettings *settings)
{
  if (settings->segment_s > 0)
    return settings->segment_s;
  return MAX (USUAL_SEGMENT_SAMPLES / bw_resampling_hz (species),
              bw_band_least_s (species, BW_BAND_VLF));
}

static void
add_lomb (const Sum *sum, const BwNormalRun *run, double start_s, double end_s, double weight)
{
  const BwNormalRun part = bw_normal_run_part (run, bw_lower_bound (run->time_s, run->n, start_s),
                                               bw_lower_bound (run->time_s, run->n, end_s));

  if (part.n >= LEAST_INTERVALS)
    bw_spectrum_add_lomb (sum->spectrum, part.time_s, part.ms, part.n,
                          (bw_normal_run_length_s (&part) - bw_normal_run_bridged_s (&part)) /
                              (double) part.n,
                          LOMB_REACH * sum->species->hf_hz, weight);
}

/* Segments of the user's length overlap by exactly half, as Kubios's do, which leaves a rest at the
 * end. The usual ones overlap a little more, so that every beat counts. */
static void
add_run (Sum *sum, const BwNormalRun *run)
{
  const BwIntervals *intervals = sum->intervals;
  const double rate_hz = bw_resampling_hz (sum->species);
  const gssize most = lround (segment_s (sum->species, sum->settings) * rate_hz);
  const gssize whole =
      (gssize) ((intervals->time_s[intervals->n - 1] - intervals->time_s[0]) * rate_hz) + 1;
  gssize n;
  g_autofree float *curve = bw_normal_run_resample (run, rate_hz, &n);
  const gssize length = MIN (n, most);
  const gssize half = MAX (length / 2, 1);
  const gssize reach = sum->settings->segment_s > 0 ? (n - length) / half * half : n - length;
  const gssize n_segments = 1 + (reach + half - 1) / half;
  const double weight = bw_normal_run_length_s (run) / (double) n_segments;

  if (sum->spectrum == NULL)
    sum->spectrum = bw_spectrum_new (MAX (MIN (most, 2 * whole), sum->least_size), rate_hz);
  for (gssize i = 0; i < n_segments; i++) {
    const gssize first = reach * i / MAX (n_segments - 1, 1);
    const double start_s = run->time_s[0] + (double) first / rate_hz;

    if (sum->settings->spectrum == BW_SPECTRUM_LOMB)
      add_lomb (sum, run, start_s, start_s + (double) length / rate_hz, weight);
    else if (sum->settings->spectrum == BW_SPECTRUM_AR)
      bw_spectrum_add_autoregressive (sum->spectrum, curve + first, length, weight);
    else
      bw_spectrum_add (sum->spectrum, curve + first, length, BW_TAPER_HANN, weight);
  }
}

/* Adds the runs that suffice for @band and are shorter than @most_s. Returns the limit for a call
 * that is to add none of them again. */
static double
add_runs (Sum *sum, BwBandId band, double most_s)
{
  const double least_s = LEAST_LENGTH_SHARE * bw_band_least_s (sum->species, band);
  g_auto (BwNormalRuns) runs = BW_NORMAL_RUNS_INIT (sum->intervals);
  const BwIntervals *intervals = sum->intervals;
  const BwNormalRun *run;

  if (intervals->n == 0 || segment_s (sum->species, sum->settings) < least_s)
    return most_s;
  while ((run = bw_normal_runs_next (&runs)) != NULL) {
    const double length_s = bw_normal_run_length_s (run);

    if (length_s < least_s || length_s >= most_s || run->n < LEAST_INTERVALS)
      continue;

    const double bridged_s = bw_normal_run_bridged_s (run);

    if (bridged_s > MOST_BRIDGED_SHARE * length_s)
      continue;
    add_run (sum, run);
    sum->length_s += length_s;
    sum->bridged_s += bridged_s;
  }
  return MIN (least_s, most_s);
}

/* The area under the straight lines between bins, up to the exact edges. */
static BwBand
read_band (const Sum *sum, double low_hz, double high_hz)
{
  const float *density = sum->spectrum->density;
  const double step_hz = sum->spectrum->step_hz;
  const double low = low_hz / step_hz;
  const double high = high_hz / step_hz;
  const gssize first = (gssize) ceil (low);
  double area = 0;

  for (gssize k = (gssize) low; (double) k < high; k++) {
    const double from = MAX (low - (double) k, 0);
    const double to = MIN (high - (double) k, 1);

    area += (to - from) * (density[k] + (from + to) / 2 * (density[k + 1] - density[k]));
  }
  return (BwBand){
    .power_ms2 = area * step_hz / sum->length_s,
    .peak_hz = step_hz *
               (double) (first + bw_argmax (density + first, MAX ((gssize) high + 1 - first, 1))),
    .bridged_share = sum->bridged_s / sum->length_s,
  };
}

void
bw_bands_measure (const BwIntervals *intervals, const BwSpecies *species,
                  const BwSettings *settings, BwBandId slowest, BwBandId fastest,
                  BwBand bands[BW_N_BANDS])
{
  g_return_if_fail (slowest <= fastest && fastest < BW_N_BANDS);

  const double edges_hz[] = { 0, species->vlf_hz, species->lf_hz, species->hf_hz };
  Sum sum = { intervals, species, settings };
  double most_s = INFINITY;

  for (BwBandId band = slowest; band <= fastest; band++) {
    most_s = add_runs (&sum, band, most_s);
    bands[band] = sum.spectrum != NULL ? read_band (&sum, edges_hz[band], edges_hz[band + 1])
                                       : (BwBand){ NAN, NAN, NAN };
  }
  g_free (sum.spectrum);
}

BwSpectrum *
bw_bands_spectrum (const BwIntervals *intervals, const BwSpecies *species,
                   const BwSettings *settings, BwBandId band)
{
  Sum sum = { intervals, species, settings, .least_size = USUAL_SEGMENT_SAMPLES };

  add_runs (&sum, band, INFINITY);
  if (sum.spectrum != NULL)
    bw_spectrum_scale (sum.spectrum, 1 / sum.length_s);
  return sum.spectrum;
}

static char *
describe_method (const BwSpecies *species, const BwSettings *settings)
{
  if (settings->spectrum == BW_SPECTRUM_LOMB)
    return g_strdup (_ ("Lomb-Scargle, on the normal intervals"));
  if (settings->spectrum == BW_SPECTRUM_AR)
    return g_strdup_printf (_ ("Autoregressive, order %d, on a cubic spline at %.4g Hz"),
                            BW_AR_ORDER, bw_resampling_hz (species));
  return g_strdup_printf (_ ("Welch, Hann window, on a cubic spline at %.4g Hz"),
                          bw_resampling_hz (species));
}

char *
bw_bands_describe (const BwSpecies *species, const BwSettings *settings)
{
  g_autofree char *method = describe_method (species, settings);
  g_autofree char *trend =
      settings->detrend_lambda > 0
          ? g_strdup_printf (_ ("detrended with λ = %g"), settings->detrend_lambda)
          : g_strdup (_ ("not detrended"));

  return g_strdup_printf (_ ("%s; segments of up to %.0f s, half overlapping; %s; VLF to %.3g Hz, "
                             "LF to %.3g Hz, HF to %.3g Hz"),
                          method, segment_s (species, settings), trend, species->vlf_hz,
                          species->lf_hz, species->hf_hz);
}
