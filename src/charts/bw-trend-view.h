/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the charts of trends are drawn from. */

#pragma once

#include "measures/bw-trends.h"

typedef struct {
  const BwTrends *trends;
  BwGrouping grouping;
  /* The subjects on the radar chart, with this one among them: BwTrends, and their names. */
  const GPtrArray *compared;
  const GPtrArray *names;
} BwTrendView;
