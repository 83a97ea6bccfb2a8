/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Power spectra by averaged periodograms (Welch 1967). */

#include "dsp/bw-spectrum.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

#include "dsp/bw-stats.h"

/* Sizes are powers of two, so that a few plans serve the whole run. FFTW's planner is not thread
 * safe, but running a plan on new arrays is. Estimated plans give the same result every run. */
static fftw_plan
plan_for (gssize size, double *in, fftw_complex *out)
{
  static GMutex lock;
  static fftw_plan plans[32];
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);
  const guint slot = g_bit_storage (size);

  if (plans[slot] == NULL)
    plans[slot] = fftw_plan_dft_r2c_1d ((int) size, in, out, FFTW_ESTIMATE);
  return plans[slot];
}

BwSpectrum *
bw_spectrum_new (gssize least_size, double rate_hz)
{
  const gssize size = (gssize) 1 << g_bit_storage (MAX (least_size, 8) - 1);
  BwSpectrum *self = g_malloc0 (sizeof *self + (size / 2 + 1) * sizeof (float));

  self->n_bins = size / 2 + 1;
  self->step_hz = rate_hz / (double) size;
  return self;
}

/* Returns the sum of the squared weights. */
static double
apply_taper (double *values, gssize n, BwTaper taper)
{
  const gssize ramp = taper == BW_TAPER_HANN ? n / 2 : n / 8;
  const double step = G_PI / (double) MAX (ramp, 1);
  const double twice_cosine = 2 * cos (step);
  double cosine = cos (step / 2);
  double previous = cosine;
  double energy = (double) (n - 2 * ramp);

  for (gssize i = 0; i < ramp; i++) {
    const double weight = (1 - cosine) / 2;
    const double next = twice_cosine * cosine - previous;

    values[i] *= weight;
    values[n - 1 - i] *= weight;
    energy += 2 * weight * weight;
    previous = cosine;
    cosine = next;
  }
  return energy;
}

static void
copy_without_trend (const float *values, gssize n, double *out)
{
  const double mean = bw_mean (values, n);
  const double middle = (double) (n - 1) / 2;
  double slope = 0;

  for (gssize i = 0; i < n; i++)
    slope += ((double) i - middle) * (values[i] - mean);
  slope *= 12 / ((double) n * ((double) n * (double) n - 1));
  for (gssize i = 0; i < n; i++)
    out[i] = values[i] - mean - slope * ((double) i - middle);
}

void
bw_spectrum_add (BwSpectrum *self, const float *values, gssize n, BwTaper taper, double weight)
{
  const gssize size = 2 * (self->n_bins - 1);

  g_return_if_fail (n <= size);
  if (n < 2)
    return;

  double *in = fftw_alloc_real (size);
  fftw_complex *out = fftw_alloc_complex (self->n_bins);

  copy_without_trend (values, n, in);
  memset (in + n, 0, (size - n) * sizeof *in);

  const double scale = 2 * weight / (apply_taper (in, n, taper) * self->step_hz * (double) size);

  fftw_execute_dft_r2c (plan_for (size, in, out), in, out);
  for (gssize k = 0; k < self->n_bins; k++)
    self->density[k] += (float) (scale * (out[k][0] * out[k][0] + out[k][1] * out[k][1]));
  fftw_free (in);
  fftw_free (out);
}

BwSpectrum *
bw_spectrum_of (const float *values, gssize n, double rate_hz, BwTaper taper, int padding)
{
  BwSpectrum *self = bw_spectrum_new (n * padding, rate_hz);

  bw_spectrum_add (self, values, n, taper, 1);
  return self;
}

void
bw_spectrum_scale (BwSpectrum *self, double factor)
{
  for (gssize k = 0; k < self->n_bins; k++)
    self->density[k] *= (float) factor;
}

double
bw_spectrum_power (const BwSpectrum *self, double low_hz, double high_hz)
{
  const double low = MAX (low_hz, 0) / self->step_hz;
  const double high = high_hz / self->step_hz;
  double sum = 0;

  /* A bin that straddles an edge counts by the share of it that is inside. */
  for (gssize k = lround (low); k < self->n_bins && (double) k - 0.5 < high; k++)
    sum += self->density[k] * (MIN ((double) k + 0.5, high) - MAX ((double) k - 0.5, low));
  return sum * self->step_hz;
}

gssize
bw_spectrum_peak (const BwSpectrum *self, double low_hz, double high_hz)
{
  const float *density = self->density;
  const gssize last = MIN ((gssize) (high_hz / self->step_hz), self->n_bins - 2);
  gssize best = -1;

  for (gssize k = MAX ((gssize) ceil (low_hz / self->step_hz), 1); k <= last; k++)
    if (density[k] > density[k - 1] && density[k] >= density[k + 1] &&
        (best < 0 || density[k] > density[best]))
      best = k;
  return best;
}

double
bw_spectrum_peak_hz (const BwSpectrum *self, gssize bin)
{
  const float *at = self->density + bin;

  return self->step_hz * ((double) bin + bw_peak_offset (at[-1], at[0], at[1]));
}
