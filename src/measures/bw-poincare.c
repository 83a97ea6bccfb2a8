/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The spreads of the Poincaré plot. */

#include "measures/bw-poincare.h"

#include <math.h>

#define LEAST_POINTS 3

BwPoincare
bw_poincare (const BwIntervals *intervals, BwPoincareAxes axes)
{
  const double *ms = intervals->ms;
  double n = 0;
  double along = 0;
  double across = 0;
  double along_squares = 0;
  double across_squares = 0;
  double products = 0;

  for (gssize i = 1; i < intervals->n; i++)
    if (bw_intervals_are_pair (intervals, i)) {
      along += (ms[i] + ms[i - 1]) / G_SQRT2;
      across += (ms[i] - ms[i - 1]) / G_SQRT2;
      n++;
    }
  if (n < LEAST_POINTS)
    return (BwPoincare){ (gssize) n, NAN, NAN, NAN, 0 };
  along /= n;
  across /= n;
  for (gssize i = 1; i < intervals->n; i++)
    if (bw_intervals_are_pair (intervals, i)) {
      const double x = (ms[i] + ms[i - 1]) / G_SQRT2 - along;
      const double y = (ms[i] - ms[i - 1]) / G_SQRT2 - across;

      along_squares += x * x;
      across_squares += y * y;
      products += x * y;
    }
  if (axes == BW_AXES_IDENTITY)
    return (BwPoincare){ (gssize) n, along, sqrt (across_squares / (n - 1)),
                         sqrt (along_squares / (n - 1)), 0 };

  const double middle = (along_squares + across_squares) / 2;
  const double radius = hypot ((along_squares - across_squares) / 2, products);

  return (BwPoincare){ (gssize) n, along, sqrt (MAX (middle - radius, 0) / (n - 1)),
                       sqrt ((middle + radius) / (n - 1)),
                       atan2 (2 * products, along_squares - across_squares) / 2 };
}
