/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the carrier of a frequency-modulated tone, and demodulates it. */

#include "dsp/bw-fm.h"

#include <complex.h>
#include <math.h>

#include "dsp/bw-filter.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-spectrum.h"
#include "dsp/bw-stats.h"

#define DECODED_RATE_HZ 500.0
/* The phase is followed at this many times that rate, so that it never turns by half a cycle. */
#define OVERSAMPLING 4
/* Telephone devices have their carrier in the first band, and handheld ones above the last. */
#define AUDIBLE_LOW_HZ 1200.0
#define AUDIBLE_HIGH_HZ 2200.0
#define ULTRASONIC_LOW_HZ 15000.0
#define AUDIBLE_HZ_PER_UNIT 100
#define ULTRASONIC_HZ_PER_UNIT 200
/* The pitch may move by this many units, and the signal holds nothing faster than this. */
#define REACH_UNITS 4.0
#define SIGNAL_TOP_HZ 70.0
#define PEAKS_COUNTED 10
/* Quieter than this (-66 dB of full scale) is silence. */
#define LEAST_LEVEL 0.0005F
/* A tone's loudness is steady: its mean squared over its mean square is near 1, where noise has
 * 0.79 and the harmonics of a voice beat against each other. */
#define LEAST_STEADINESS 0.89F
/* An echo makes it waver during a beat, so a count or two may fail if they are still this loud. */
#define MOST_WAVERING_COUNTS 2
#define WAVERING_LEVEL_SHARE 0.5F

static int
baseband_factor (const BwFm *self)
{
  return (int) MAX (lround (self->rate_hz / (OVERSAMPLING * DECODED_RATE_HZ)), 1);
}

int
bw_fm_factor (const BwFm *self)
{
  return OVERSAMPLING * baseband_factor (self);
}

static double
reach_hz (const BwFm *self)
{
  return MIN (REACH_UNITS * self->hz_per_unit + SIGNAL_TOP_HZ,
              0.4 * OVERSAMPLING * DECODED_RATE_HZ);
}

/* One part of the band around the carrier, moved down to 0 Hz. */
static float *
mix_down (const BwFm *self, const float *sound, gssize n, double complex phase, gssize *n_out)
{
  const double complex turn = cexp (-2 * G_PI * I * self->carrier_hz / self->rate_hz);
  g_autofree float *mixed = g_new (float, n + 1);

  for (gssize i = 0; i < n; i++) {
    mixed[i] = sound[i] * (float) creal (phase);
    phase = creal (phase) * creal (turn) - cimag (phase) * cimag (turn) +
            I * (creal (phase) * cimag (turn) + cimag (phase) * creal (turn));
  }
  bw_filter_band (mixed, n, self->rate_hz, 0, reach_hz (self));
  return bw_decimate (mixed, n, baseband_factor (self), n_out);
}

static void
follow_phase (const float *real, const float *imaginary, gssize n, double rate_hz, float *shift_hz)
{
  for (gssize i = 0; i < n; i++) {
    const gssize before = MAX (i - 1, 0);
    const gssize after = MIN (i + 1, n - 1);
    const float complex here = real[i] + I * imaginary[i];

    shift_hz[i] = (cargf (here * (real[before] - I * imaginary[before])) +
                   cargf ((real[after] + I * imaginary[after]) * conjf (here))) *
                  (float) (rate_hz / (4 * G_PI));
  }
}

/* The pitch is the reciprocal of the time that ten peaks span. */
static void
count_peaks (const BwFm *self, const float *sound, gssize n, float *shift_hz, gssize n_out)
{
  g_autofree float *band = g_memdup2 (sound, n * sizeof *sound);
  g_autoptr (GArray) peaks = g_array_new (FALSE, FALSE, sizeof (double));
  const double step = 2 * G_PI * self->carrier_hz / self->rate_hz;

  for (int pass = 0; pass < 2; pass++)
    bw_filter_band (band, n, self->rate_hz, self->carrier_hz - reach_hz (self),
                    self->carrier_hz + reach_hz (self));
  for (gssize i = 1; i + 1 < n; i++)
    if (band[i] > 0 && band[i] > band[i - 1] && band[i] >= band[i + 1]) {
      /* With few samples to a cycle, a sine places the peak better than a parabola. */
      const double at =
          (double) i + atan2 ((band[i + 1] - band[i - 1]) / (2 * sin (step)), band[i]) / step;

      g_array_append_val (peaks, at);
    }

  const double *at = (const double *) peaks->data;
  guint first = 0;

  for (gssize i = 0; i < n_out; i++) {
    while (first + PEAKS_COUNTED + 1 < peaks->len &&
           at[first + PEAKS_COUNTED / 2] < (double) (i * baseband_factor (self)) - G_PI / step)
      first++;
    shift_hz[i] = first + PEAKS_COUNTED < peaks->len
                      ? (float) (PEAKS_COUNTED * self->rate_hz /
                                     MAX (at[first + PEAKS_COUNTED] - at[first], 1) -
                                 self->carrier_hz)
                      : 0;
  }
}

typedef struct {
  float level;
  gboolean good;
} Count;

static Count
judge_count (const float *real, const float *imaginary, const float *shift_hz, gssize n,
             double most_shift_hz)
{
  float sizes = 0;

  for (gssize i = 0; i < n; i++)
    sizes += sqrtf (real[i] * real[i] + imaginary[i] * imaginary[i]) / (float) n;

  const float squares = (bw_dot (real, real, n) + bw_dot (imaginary, imaginary, n)) / (float) n;

  return (Count){ sizes, 2 * sizes > LEAST_LEVEL && sizes * sizes > LEAST_STEADINESS * squares &&
                             fabsf (bw_mean (shift_hz, n)) < most_shift_hz };
}

static void
forgive_wavering (Count *counts, gssize n)
{
  gssize last_good = -1;

  for (gssize i = 0; i < n; i++) {
    if (!counts[i].good)
      continue;
    for (gssize k = last_good + 1; last_good > 0 && counts[last_good - 1].good &&
                                   i - last_good - 1 <= MOST_WAVERING_COUNTS && k < i;
         k++)
      counts[k].good =
          counts[k].level > WAVERING_LEVEL_SHARE * MAX (counts[last_good].level, counts[i].level);
    last_good = i;
  }
}

static void
blank_silence (float *signal, gssize n, Count *counts, gssize n_counts)
{
  forgive_wavering (counts, n_counts);
  for (gssize first = 0, end = 0; first < n_counts; first = end) {
    while (end < n_counts && counts[end].good == counts[first].good)
      end++;
    if (counts[first].good && end - first >= BW_FM_LEAST_COUNTS)
      continue;

    /* The tone may have ended a little way into the good count beside. */
    for (gssize i = MAX (first * BW_FM_COUNT_SAMPLES - BW_FM_COUNT_SAMPLES / 5, 0);
         i < MIN (end * BW_FM_COUNT_SAMPLES + BW_FM_COUNT_SAMPLES / 5, n); i++)
      signal[i] = NAN;
  }
}

float *
bw_fm_decode (const BwFm *self, const float *sound, gssize n, gssize *n_out)
{
  const double rate_hz = self->rate_hz / baseband_factor (self);
  const gssize per_count = (gssize) OVERSAMPLING * BW_FM_COUNT_SAMPLES;
  gssize n_base;
  g_autofree float *real = mix_down (self, sound, n, 1, &n_base);
  g_autofree float *imaginary = mix_down (self, sound, n, -I, &n_base);
  g_autofree float *shift_hz = g_new0 (float, n_base + 1);
  const gssize n_counts = (n_base + per_count - 1) / per_count;
  g_autofree Count *counts = g_new0 (Count, n_counts + 1);

  follow_phase (real, imaginary, n_base, rate_hz, shift_hz);
  for (gssize i = 0; i < n_counts; i++) {
    /* A short last count is judged together with what comes before it. */
    const gssize first = MAX (MIN (i * per_count, n_base - per_count), 0);

    counts[i] = judge_count (real + first, imaginary + first, shift_hz + first,
                             MIN (per_count, n_base), 0.75 * reach_hz (self));
  }
  if (self->by_peaks)
    count_peaks (self, sound, n, shift_hz, n_base);
  bw_filter_band (shift_hz, n_base, rate_hz, 0, SIGNAL_TOP_HZ);

  float *signal = bw_decimate (shift_hz, n_base, OVERSAMPLING, n_out);

  for (gssize i = 0; i < *n_out; i++)
    signal[i] /= (float) self->hz_per_unit;
  blank_silence (signal, *n_out, counts, n_counts);
  return signal;
}

static gboolean
find_in_band (BwFm *self, const float *sound, gssize n, const BwSpectrum *spectrum, double low_hz,
              double high_hz)
{
  const gssize peak = bw_spectrum_peak (spectrum, low_hz, high_hz);
  BwFm trial = *self;
  gssize n_decoded;
  gssize n_kept = 0;

  if (peak < 0)
    return FALSE;
  trial.carrier_hz = bw_spectrum_peak_hz (spectrum, peak);
  if (trial.hz_per_unit == 0)
    trial.hz_per_unit =
        trial.carrier_hz < ULTRASONIC_LOW_HZ ? AUDIBLE_HZ_PER_UNIT : ULTRASONIC_HZ_PER_UNIT;

  g_autofree float *signal = bw_fm_decode (&trial, sound, n, &n_decoded);

  for (gssize i = 0; i < n_decoded; i++)
    if (!isnan (signal[i]))
      signal[n_kept++] = signal[i];
  if (n_kept == 0)
    return FALSE;
  /* The signal rests at zero most of the time, so the median pitch is the carrier. */
  trial.carrier_hz += trial.hz_per_unit * bw_quantile_in_place (signal, n_kept, 0.5);
  *self = trial;
  return TRUE;
}

gboolean
bw_fm_find (BwFm *self, const float *sound, gssize n)
{
  g_autoptr (BwSpectrum) spectrum = bw_spectrum_of (sound, n, self->rate_hz, BW_TAPER_EDGES, 1);

  return find_in_band (self, sound, n, spectrum, AUDIBLE_LOW_HZ, AUDIBLE_HIGH_HZ) ||
         find_in_band (self, sound, n, spectrum, ULTRASONIC_LOW_HZ, 0.48 * self->rate_hz);
}
