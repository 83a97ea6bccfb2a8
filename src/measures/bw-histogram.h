/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The histogram of the normal intervals, and its triangle (Task Force 1996). */

#pragma once

#include "measures/bw-intervals.h"

#define BW_HISTOGRAM_BIN_MS (1000.0 / 128)
/* Eight seconds' worth. What is longer still counts in the total alone. */
#define BW_HISTOGRAM_MOST_BINS 1024

typedef struct {
  /* Where the first bin starts: at the shortest interval. */
  double low_ms;
  int n_bins;
  int tallest;
  gssize total;
  gint32 counts[BW_HISTOGRAM_MOST_BINS];
  /* The bins, perhaps just outside those in use, at which the best triangle comes down to 0. */
  int left_foot;
  int right_foot;
} BwHistogram;

void bw_histogram_init (BwHistogram *self, const BwIntervals *intervals);
