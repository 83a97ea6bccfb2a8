/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The charts of the Trends page and of the report's trends section. */

#pragma once

#include "charts/bw-plot.h"
#include "charts/bw-trend-view.h"

typedef enum {
  BW_CHART_BREATHING,
  BW_CHART_HEART_RATE,
  BW_CHART_BALANCE,
  BW_CHART_BARS,
  BW_CHART_LINES,
  /* From here on there is no time axis. */
  BW_CHART_PATH,
  BW_CHART_RADAR,
  BW_CHART_PIE,
  BW_N_CHARTS,
} BwChart;

/* Translated. */
const char *bw_chart_title (BwChart chart);
const char *bw_states_caveat (void);
/* The resting breathing rate in a sentence. */
char *bw_trends_describe (const BwTrends *trends);

void bw_chart_draw (BwCanvas *canvas, BwRect rect, BwChart chart, const BwTrendView *view);
/* The stretch of time at a point, on the scale of BwPeriod's moments. */
gboolean bw_chart_pick (BwRect rect, BwChart chart, const BwTrendView *view, double x, double y,
                        double *from_s, double *to_s);
