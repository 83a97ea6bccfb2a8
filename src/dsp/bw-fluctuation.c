/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Detrended fluctuation analysis (Peng et al. 1995). */

#include "dsp/bw-fluctuation.h"

#include <math.h>

/* Sums of the integrated series y up to an index, from which a box's line takes constant time. */
typedef struct {
  double y;
  double index_y;
  double y_squared;
} Sums;

void
bw_fluctuation_add (BwFluctuation *self, const double *values, gssize n, int most_box)
{
  g_return_if_fail (n > 0 && most_box <= BW_DFA_MOST_BOX);

  g_autofree Sums *sums = g_new0 (Sums, n + 1);
  double mean = 0;
  double y = 0;

  for (gssize i = 0; i < n; i++)
    mean += values[i];
  mean /= (double) n;
  for (gssize i = 0; i < n; i++) {
    y += values[i] - mean;
    sums[i + 1] =
        (Sums){ sums[i].y + y, sums[i].index_y + (double) i * y, sums[i].y_squared + y * y };
  }
  for (int box = BW_DFA_LEAST_BOX; box <= most_box; box++) {
    const gssize covered = n - n % box;
    double levels = 0;
    double slopes = 0;

    for (gssize i = 0; i < covered; i += box) {
      const double level = sums[i + box].y - sums[i].y;
      const double slope =
          sums[i + box].index_y - sums[i].index_y - ((double) i + (box - 1) / 2.0) * level;

      levels += level * level;
      slopes += slope * slope;
    }
    self->squares[box] +=
        MAX (sums[covered].y_squared - levels / box - 12 * slopes / (box * (box * box - 1.0)), 0);
    self->counts[box] += (double) covered;
  }
}

double
bw_fluctuation_at (const BwFluctuation *self, int box)
{
  g_return_val_if_fail (box >= 0 && box <= BW_DFA_MOST_BOX, NAN);

  return self->counts[box] > 0 ? sqrt (self->squares[box] / self->counts[box]) : NAN;
}

BwScaling
bw_fluctuation_fit (const BwFluctuation *self, int least_box, int most_box)
{
  const double n = most_box - least_box + 1;
  double sum_x = 0;
  double sum_y = 0;
  double sum_xx = 0;
  double sum_xy = 0;

  for (int box = least_box; box <= most_box; box++) {
    const double x = log10 (box);
    const double y = log10 (bw_fluctuation_at (self, box));

    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
  }

  const double slope = (n * sum_xy - sum_x * sum_y) / (n * sum_xx - sum_x * sum_x);

  return (BwScaling){ slope, (sum_y - slope * sum_x) / n };
}
