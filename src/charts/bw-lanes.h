/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Graphs of one recording, stacked on one time axis. Tiles, the detail page and the report are all
 * made of these. */

#pragma once

#include "charts/bw-strip.h"

typedef enum {
  BW_LANE_INTERVALS,
  BW_LANE_SIGNAL,
  /* The two breathing curves of the cross-check. */
  BW_LANE_BREATHING,
  /* The obstetric chart of fetal and maternal rate. */
  BW_LANE_FETAL_RATE,
  BW_LANE_SERIES,
  /* All of a strip's traces on ECG paper. */
  BW_LANE_PAPER,
  /* These two are rows of a fixed height: the beats' letters, and the named episodes. */
  BW_LANE_CLASSES,
  BW_LANE_EPISODES,
} BwLaneKind;

typedef struct {
  BwLaneKind kind;
  /* Its share of the height, against the others'. */
  double weight;
  const BwSeries *series;
  /* For a signal; NULL draws the outline. */
  const BwSamples *samples;
  /* The beats marked on this signal are the mother's. */
  gboolean maternal;
  const BwStrip *strip;
} BwLane;

#define BW_MAX_LANES 40

typedef struct {
  const BwSnapshot *shown;
  double from_s;
  double to_s;
  /* The intervals' scale. */
  double low_ms;
  double high_ms;
  /* All lanes share the whole height, each scaled to fill it. */
  gboolean overlaid;
  /* The axis counts seconds from @from_s instead of showing the clock. */
  gboolean brief;
  guint n;
  BwLane lanes[BW_MAX_LANES];
} BwLanes;

void bw_lanes_add (BwLanes *self, BwLane lane);
/* Adds the environment, or only its most telling series. Returns whether there is any. */
gboolean bw_lanes_add_environment (BwLanes *self, gboolean only_one, double weight);

/* Where a lane is drawn inside @rect; its vertical range is not set. */
BwPlot bw_lanes_plot (const BwLanes *self, BwRect rect, guint index);
void bw_lanes_draw (BwCanvas *canvas, const BwLanes *self, BwRect rect);
