/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The spectrum of an autoregressive model, fitted by forward and backward least squares. */

#include "dsp/bw-autoregression.h"

#include <complex.h>
#include <math.h>

#include "dsp/bw-stats.h"

#define N_TERMS (BW_AR_ORDER + 1)
/* Keeps the equations solvable for a curve with fewer than the order's degrees of freedom. */
#define RIDGE 1e-10
/* A model's peak can be narrower than a bin, so each bin is the mean of this many points. */
#define POINTS_PER_BIN 8

static void
sum_products (const float *values, gssize n, double products[N_TERMS][N_TERMS])
{
  const double mean = bw_mean (values, n);

  for (int j = 0; j < N_TERMS; j++)
    for (int k = j; k < N_TERMS; k++) {
      double sum = 0;

      for (gssize i = 0; i + BW_AR_ORDER < n; i++)
        sum += (values[i + j] - mean) * (values[i + k] - mean) +
               (values[i + BW_AR_ORDER - j] - mean) * (values[i + BW_AR_ORDER - k] - mean);
      products[j][k] = sum;
      products[k][j] = sum;
    }
}

/* The filter, with a first term of 1, that leaves the least error. FALSE for a constant. */
static gboolean
fit (const float *values, gssize n, double terms[N_TERMS])
{
  double products[N_TERMS][N_TERMS];

  sum_products (values, n, products);
  for (int j = 1; j < N_TERMS; j++)
    products[j][j] *= 1 + RIDGE;
  for (int j = 1; j < N_TERMS; j++) {
    if (!(products[j][j] > 0))
      return FALSE;
    for (int row = 1; row < N_TERMS; row++) {
      const double factor = products[row][j] / products[j][j];

      for (int k = 0; row != j && k < N_TERMS; k++)
        products[row][k] -= factor * products[j][k];
    }
  }
  terms[0] = 1;
  for (int j = 1; j < N_TERMS; j++)
    terms[j] = -products[j][0] / products[j][j];
  return TRUE;
}

static double
gain_at (const double terms[N_TERMS], double angle)
{
  const double complex turn = cexp (angle * I);
  double complex sum = 0;

  for (int j = 0; j < N_TERMS; j++)
    sum = sum * turn + terms[j];
  return 1 / MAX (creal (sum) * creal (sum) + cimag (sum) * cimag (sum), 1e-30);
}

void
bw_spectrum_add_autoregressive (BwSpectrum *self, const float *values, gssize n, double weight)
{
  double terms[N_TERMS];

  if (n < 2L * N_TERMS || !fit (values, n, terms))
    return;

  g_autofree double *gains = g_new0 (double, self->n_bins);
  const gssize last = self->n_bins - 1;
  double area = 0;

  for (gssize k = 0; k <= last; k++) {
    for (int point = 0; point < POINTS_PER_BIN; point++)
      gains[k] += gain_at (terms, G_PI * ((double) k - 0.5 + (point + 0.5) / POINTS_PER_BIN) /
                                      (double) last);
    area += gains[k] * self->step_hz * (k == 0 || k == last ? 0.5 : 1);
  }

  const double scale = weight * bw_variance (values, n) / area;

  for (gssize k = 0; k <= last; k++)
    self->density[k] += (float) (scale * gains[k]);
}
