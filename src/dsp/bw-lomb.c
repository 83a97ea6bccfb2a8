/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The periodogram of unevenly spaced values (Lomb 1976, Scargle 1982). */

#include "dsp/bw-lomb.h"

#include <complex.h>
#include <math.h>

void
bw_spectrum_add_lomb (BwSpectrum *self, const double *time_s, const double *values, gssize n,
                      double spacing_s, double top_hz, double weight)
{
  g_return_if_fail (n > 0);

  const gssize n_bins = MIN ((gssize) (top_hz / self->step_hz) + 2, self->n_bins);
  /* For each bin, the sums of value × e^iωt and of e^2iωt. */
  g_autofree double complex *sums = g_new0 (double complex, n_bins);
  g_autofree double complex *doubled = g_new0 (double complex, n_bins);
  double mean = 0;

  for (gssize i = 0; i < n; i++)
    mean += values[i] / (double) n;
  for (gssize i = 0; i < n; i++) {
    const double complex turn = cexp (2 * G_PI * self->step_hz * (time_s[i] - time_s[0]) * I);
    double complex phase = 1;

    for (gssize k = 1; k < n_bins; k++) {
      phase *= turn;
      sums[k] += (values[i] - mean) * phase;
      doubled[k] += phase * phase;
    }
  }
  for (gssize k = 1; k < n_bins; k++) {
    /* Turned to the phase at which the sine and the cosine are orthogonal. */
    const double complex fit = sums[k] * cexp (-carg (doubled[k]) / 2 * I);
    const double cosine_squares = ((double) n + cabs (doubled[k])) / 2;
    const double sine_squares = MAX ((double) n - cosine_squares, 1);

    self->density[k] += (float) (weight * spacing_s *
                                 (creal (fit) * creal (fit) / cosine_squares +
                                  cimag (fit) * cimag (fit) / sine_squares));
  }
}
