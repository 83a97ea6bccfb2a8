/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Heart rate and variability of a stretch. */

#include "measures/bw-measures.h"

#include <glib/gi18n.h>
#include <math.h>

#include "measures/bw-breathing.h"

/* Ten samples to a cycle at the top of the HF band: the customary 4 Hz for a human. */
#define RESAMPLING_PER_HF 10
#define SEGMENT_SAMPLES 1024
/* A band needs two cycles of its lowest frequency; VLF starts at 0, so it needs a whole segment. */
#define LEAST_CYCLES 2
#define LEAST_VLF_SHARE 0.9
/* A spline across more than half the beats would show itself, not the heart. */
#define LEAST_NORMAL_SHARE 0.5
#define MOST_BRIDGED_INTERVALS 6

static const BwMeasureInfo infos[BW_N_MEASURES] = {
  { "mean_hr_bpm", N_ ("Heart rate"), N_ ("bpm"), 1,
    N_ ("60,000 divided by the mean interval in ms") },
  { "sdnn_ms", N_ ("SDNN"), N_ ("ms"), 1, N_ ("Standard deviation of the normal intervals") },
  { "rmssd_ms", N_ ("RMSSD"), N_ ("ms"), 1,
    N_ ("Root mean square of the changes between neighbours") },
  { "pnn_percent", N_ ("pNN"), N_ ("%"), 1,
    N_ ("Share of those changes above the species’ threshold") },
  { "sd1_ms", N_ ("SD1"), N_ ("ms"), 1, N_ ("Spread of the Poincaré plot across its long axis") },
  { "sd2_ms", N_ ("SD2"), N_ ("ms"), 1, N_ ("Spread of the Poincaré plot along its long axis") },
  { "sd1_sd2_product_ms2", N_ ("SD1 × SD2"), N_ ("ms²"), 0,
    N_ ("Grows with the area of the Poincaré plot") },
  { "balance_ms", N_ ("Autonomic balance"), N_ ("ms"), 1,
    N_ ("Root of SD1 × SD2; higher at rest") },
  { "sd1_sd2_ratio", N_ ("SD1 / SD2"), "", 2, N_ ("Short-term against long-term variability") },
  { "poincare_step_ms", N_ ("Point distance"), N_ ("ms"), 1,
    N_ ("Mean distance between successive Poincaré points") },
  { "vlf_ms2", N_ ("VLF"), N_ ("ms²"), 0, N_ ("Power of the very slow swings") },
  { "lf_ms2", N_ ("LF"), N_ ("ms²"), 0, N_ ("Power of the slow swings") },
  { "hf_ms2", N_ ("HF"), N_ ("ms²"), 0, N_ ("Power of the swings at the pace of breathing") },
  { "lf_hf", N_ ("LF / HF"), "", 2, N_ ("Slow against fast power") },
  { "resp_bpm", N_ ("Breathing rate"), N_ ("/min"), 1,
    N_ ("Median of the minutes in which the beats show it") },
};

const BwMeasureInfo *
bw_measure_info (BwMeasure measure)
{
  return &infos[measure];
}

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
  give (self, BW_MEAN_HR, bw_intervals_mean_bpm (intervals), BW_LACK_INTERVALS);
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

static double
resampling_hz (const BwSpecies *species)
{
  return RESAMPLING_PER_HF * species->hf_hz;
}

double
bw_band_least_s (double low_hz)
{
  return LEAST_CYCLES / low_hz;
}

/* Adds the segments of one run, which overlap by about half, and returns their total weight. */
static double
add_run (BwSpectrum *spectrum, const BwIntervals *intervals, gssize first, gssize end,
         double rate_hz)
{
  const double start_s = intervals->time_s[first];
  const gssize n = (gssize) ((intervals->time_s[end - 1] - start_s) * rate_hz) + 1;
  const gssize length = MIN (n, SEGMENT_SAMPLES);
  const gssize n_segments = 1 + (2 * (n - length) + length - 1) / length;
  gssize n_normal = 0;

  for (gssize i = first; i < end; i++)
    n_normal += intervals->flags[i] & BW_INTERVAL_NORMAL;
  if ((double) n_normal < LEAST_NORMAL_SHARE * (double) (end - first))
    return 0;

  g_autofree float *curve =
      bw_intervals_resample (intervals, NULL, first, end, start_s, rate_hz, n);

  for (gssize i = 0; curve != NULL && i < n_segments; i++)
    bw_spectrum_add (spectrum, curve + (n - length) * i / MAX (n_segments - 1, 1), length,
                     BW_TAPER_HANN, (double) n / (double) n_segments);
  return curve != NULL ? (double) n : 0;
}

/* The end of the run from @first, which a long pause or row of ectopic beats breaks too: across it
 * the spline would swing wildly. */
static gssize
find_run_end (const BwIntervals *intervals, gssize first)
{
  gssize end = first + 1;

  for (gssize i = end; i < intervals->n && intervals->flags[i] & BW_INTERVAL_JOINED &&
                       intervals->time_s[i] - intervals->time_s[end - 1] <
                           MOST_BRIDGED_INTERVALS * intervals->ms[end - 1] / 1000;
       i++)
    if (intervals->flags[i] & BW_INTERVAL_NORMAL)
      end = i + 1;
  return end;
}

/* Adds the runs from @least_s long up to @most_s, and returns their weight. */
static double
add_runs (BwSpectrum *spectrum, const BwIntervals *intervals, double rate_hz, double least_s,
          double most_s)
{
  double weight = 0;

  for (gssize first = 0, end; first < intervals->n; first = end) {
    end =
        intervals->flags[first] & BW_INTERVAL_NORMAL ? find_run_end (intervals, first) : first + 1;

    const double length_s = intervals->time_s[end - 1] - intervals->time_s[first];

    if (length_s >= least_s && length_s < most_s)
      weight += add_run (spectrum, intervals, first, end, rate_hz);
  }
  return weight;
}

BwSpectrum *
bw_intervals_spectrum (const BwIntervals *intervals, const BwSpecies *species, double least_s)
{
  g_autoptr (BwSpectrum) spectrum = bw_spectrum_new (SEGMENT_SAMPLES, resampling_hz (species));
  const double weight = add_runs (spectrum, intervals, resampling_hz (species), least_s, INFINITY);

  if (weight == 0)
    return NULL;
  bw_spectrum_scale (spectrum, 1 / weight);
  return g_steal_pointer (&spectrum);
}

char *
bw_spectrum_describe (const BwSpecies *species)
{
  return g_strdup_printf (
      _ ("Cubic spline at %.4g Hz; Welch, Hann segments of up to %d samples, half overlapping, "
         "linear trend removed; VLF to %.3g Hz, LF to %.3g Hz, HF to %.3g Hz"),
      resampling_hz (species), SEGMENT_SAMPLES, species->vlf_hz, species->lf_hz, species->hf_hz);
}

/* From the slowest band to the fastest, each takes in the shorter runs that suffice for it. */
static void
measure_bands (BwMeasures *self, const BwIntervals *intervals, const BwSpecies *species)
{
  const double rate_hz = resampling_hz (species);
  const double edges_hz[] = { 0, species->vlf_hz, species->lf_hz, species->hf_hz };
  g_autoptr (BwSpectrum) spectrum = bw_spectrum_new (SEGMENT_SAMPLES, rate_hz);
  double most_s = INFINITY;
  double weight = 0;

  for (int band = 0; band < 3; band++) {
    const double least_s =
        band == 0 ? LEAST_VLF_SHARE * SEGMENT_SAMPLES / rate_hz : bw_band_least_s (edges_hz[band]);

    weight += add_runs (spectrum, intervals, rate_hz, least_s, most_s);
    give (self, BW_VLF + band,
          weight > 0 ? bw_spectrum_power (spectrum, edges_hz[band], edges_hz[band + 1]) / weight
                     : NAN,
          BW_LACK_LENGTH);
    most_s = MIN (least_s, most_s);
  }
}

/* A spread below a microsecond is rounding, and no ratio can be taken to it. */
static void
give_ratio (BwMeasures *self, BwMeasure measure, BwMeasure above, BwMeasure below)
{
  const BwLack lack = MAX (self->lacks[above], self->lacks[below]);

  give (self, measure, self->values[below] > 1e-3 ? self->values[above] / self->values[below] : NAN,
        lack != BW_LACK_NOTHING ? lack : BW_LACK_VARIATION);
}

BwMeasures
bw_measure (const BwAssessment *assessment, double start_s, double end_s)
{
  const BwSpecies *species = &assessment->analysis->species;
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, start_s, end_s);
  const BwPoincare poincare = bw_poincare (intervals, assessment->settings.axes);
  BwMeasures self = { .n_intervals = intervals->n };
  BwLack breathing_lack;
  const double breathing_bpm = bw_breathing_rate (assessment, start_s, end_s, &breathing_lack);

  for (gssize i = 0; i < intervals->n; i++)
    self.n_ectopic += (assessment->beats.flags[intervals->beat[i]] & BW_BEAT_ECTOPIC) != 0;
  measure_spread (&self, intervals);
  measure_changes (&self, intervals, species->pnn_ms);
  measure_bands (&self, intervals, species);
  give (&self, BW_SD1, poincare.sd1, BW_LACK_NEIGHBOURS);
  give (&self, BW_SD2, poincare.sd2, BW_LACK_NEIGHBOURS);
  give (&self, BW_SD_PRODUCT, poincare.sd1 * poincare.sd2, BW_LACK_NEIGHBOURS);
  give (&self, BW_BALANCE, sqrt (poincare.sd1 * poincare.sd2), BW_LACK_NEIGHBOURS);
  give_ratio (&self, BW_SD_RATIO, BW_SD1, BW_SD2);
  give_ratio (&self, BW_LF_HF, BW_LF, BW_HF);
  give (&self, BW_BREATHING, breathing_bpm, breathing_lack);

  for (int measure = 0; intervals->n == 0 && measure < BW_N_MEASURES; measure++)
    self.lacks[measure] = BW_LACK_INTERVALS;
  return self;
}

BwMeasures
bw_measure_window (const BwAssessment *assessment, const BwWindow *window)
{
  BwAssessment own = *assessment;

  own.left_out = assessment->left_out_of_windows;
  return bw_measure (&own, window->start_s, window->end_s);
}
