/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Natural cubic splines. */

#include "dsp/bw-spline.h"

/* Equal curvature on both sides of each point gives a tridiagonal system in the slopes. */
void
bw_spline_slopes (const double *x, const double *y, gssize n, double *slopes)
{
  if (n < 2) {
    if (n == 1)
      slopes[0] = 0;
    return;
  }

  g_autofree double *upper = g_new (double, n);

  for (gssize i = 0; i < n; i++) {
    const double left = i > 0 ? 1 / (x[i] - x[i - 1]) : 0;
    const double right = i + 1 < n ? 1 / (x[i + 1] - x[i]) : 0;
    double diagonal = 2 * (left + right);
    double sum = i + 1 < n ? 3 * (y[i + 1] - y[i]) * right * right : 0;

    if (i > 0) {
      diagonal -= left * upper[i - 1];
      sum += 3 * (y[i] - y[i - 1]) * left * left - left * slopes[i - 1];
    }
    upper[i] = right / diagonal;
    slopes[i] = sum / diagonal;
  }
  for (gssize i = n - 2; i >= 0; i--)
    slopes[i] -= upper[i] * slopes[i + 1];
}

void
bw_spline_sample (const double *x, const double *y, gssize n, double first, double step, float *out,
                  gssize n_out)
{
  g_return_if_fail (n > 0);

  g_autofree double *slopes = g_new0 (double, n);
  gssize k = 0;

  bw_spline_slopes (x, y, n, slopes);
  for (gssize i = 0; i < n_out; i++) {
    const double at = first + step * (double) i;

    if (at <= x[0] || at >= x[n - 1]) {
      out[i] = (float) (at <= x[0] ? y[0] : y[n - 1]);
      continue;
    }
    while (x[k + 1] < at)
      k++;

    const double width = x[k + 1] - x[k];
    const double rise = y[k + 1] - y[k];
    const double t = (at - x[k]) / width;

    out[i] =
        (float) (y[k] + t * rise +
                 t * (1 - t) *
                     ((1 - t) * (slopes[k] * width - rise) + t * (rise - slopes[k + 1] * width)));
  }
}
