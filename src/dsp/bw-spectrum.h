/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Power spectra by averaged periodograms (Welch 1967). */

#pragma once

#include <glib.h>

/* A one-sided power spectral density: the input's unit squared, per hertz. */
typedef struct {
  gssize n_bins;
  double step_hz;
  float density[];
} BwSpectrum;

typedef enum {
  BW_TAPER_HANN,
  /* Hann over only the outer eighths, which lets nearly the whole stretch count equally. */
  BW_TAPER_EDGES,
} BwTaper;

/* An empty spectrum on the bins that a transform of @least_size samples or more has. */
BwSpectrum *bw_spectrum_new (gssize least_size, double rate_hz);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwSpectrum, g_free)

/* Adds @weight times the periodogram of @values, less their linear trend. @n may not exceed the
 * size that the spectrum was made for. */
void bw_spectrum_add (BwSpectrum *self, const float *values, gssize n, BwTaper taper,
                      double weight);

/* The periodogram of one stretch, on bins at least @padding times finer than its length gives. */
BwSpectrum *bw_spectrum_of (const float *values, gssize n, double rate_hz, BwTaper taper,
                            int padding);

void bw_spectrum_scale (BwSpectrum *self, double factor);
double bw_spectrum_power (const BwSpectrum *self, double low_hz, double high_hz);
/* The bin of the highest local maximum in a band, or -1. */
gssize bw_spectrum_peak (const BwSpectrum *self, double low_hz, double high_hz);
/* The frequency of the peak at @bin, between bins. */
double bw_spectrum_peak_hz (const BwSpectrum *self, gssize bin);
