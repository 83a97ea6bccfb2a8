/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The histogram of the normal intervals, and its triangle (Task Force 1996). */

#include "measures/bw-histogram.h"

#include <math.h>

/* An interval on a bin's edge must not fall below it by a rounding error. */
#define EDGE_SLACK_MS 1e-6

/* How many bins from the tallest, in the direction @way, the triangle's side should end to leave
 * the least squared error. The two sides do not depend on each other. */
static int
fit_side (const BwHistogram *self, int way)
{
  const int n_beyond = way < 0 ? self->tallest : self->n_bins - 1 - self->tallest;
  const double height = self->counts[self->tallest];
  double least_error = INFINITY;
  int best = 1;

  for (int width = 1; width <= n_beyond + 1; width++) {
    double error = 0;

    for (int k = 1; k <= n_beyond; k++) {
      const double miss =
          self->counts[self->tallest + way * k] - height * MAX (width - k, 0) / width;

      error += miss * miss;
    }
    if (error < least_error) {
      least_error = error;
      best = width;
    }
  }
  return best;
}

void
bw_histogram_init (BwHistogram *self, const BwIntervals *intervals)
{
  *self = (BwHistogram){ .low_ms = INFINITY };
  for (gssize i = 0; i < intervals->n; i++)
    if (intervals->flags[i] & BW_INTERVAL_NORMAL)
      self->low_ms = MIN (self->low_ms, intervals->ms[i]);
  for (gssize i = 0; i < intervals->n; i++) {
    const double bin = (intervals->ms[i] - self->low_ms + EDGE_SLACK_MS) / BW_HISTOGRAM_BIN_MS;

    if (!(intervals->flags[i] & BW_INTERVAL_NORMAL))
      continue;
    self->total++;
    if (bin < BW_HISTOGRAM_MOST_BINS) {
      self->counts[(int) bin]++;
      self->n_bins = MAX (self->n_bins, (int) bin + 1);
    }
  }
  for (int bin = 0; bin < self->n_bins; bin++)
    if (self->counts[bin] > self->counts[self->tallest])
      self->tallest = bin;
  self->left_foot = self->tallest - fit_side (self, -1);
  self->right_foot = self->tallest + fit_side (self, 1);
}
