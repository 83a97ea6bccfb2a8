/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One window as a tile, on any wall: the screen's, the report's or the server's. */

#pragma once

#include "charts/bw-canvas.h"
#include "review/model/bw-wall.h"

/* These three are in the order of their nicks in the settings schema. */
typedef enum {
  BW_GRAPH_INTERVALS,
  BW_GRAPH_SIGNAL,
  BW_GRAPH_POINCARE,
  BW_GRAPH_SPECTRUM
} BwGraph;
typedef enum {
  BW_FLAG_PAIRED,
  BW_FLAG_OVERLAID,
  BW_FLAG_MARKED
} BwFlagStyle;
typedef enum {
  BW_EVIDENCE_SIGNAL,
  BW_EVIDENCE_ENVIRONMENT,
  BW_EVIDENCE_BOTH
} BwEvidence;

#define BW_TILE_FOOT_HEIGHT 30.0

typedef struct {
  BwGraph graph;
  BwFlagStyle flag_style;
  BwEvidence evidence;
  gboolean selected;
  /* Shows the evidence even though the window has been decided. */
  gboolean explain;
  /* It stands for its whole cause, and says how much that is. */
  gboolean folded;
  /* Draws a card behind it, where no widget does. */
  gboolean framed;
  gboolean with_date;
  /* The width at the right of the foot that buttons cover. */
  double buttons_width;
  /* The subject's shared scale. */
  double low_ms;
  double high_ms;
  /* The name to show; "" for none, NULL for the subject's. */
  const char *title;
} BwTileStyle;

/* Whether the tile needs a look, and so shows its evidence. */
gboolean bw_tile_is_doubtful (const BwWindow *window);
void bw_tile_draw (BwCanvas *canvas, BwRect rect, const BwWallCell *cell, const BwTileStyle *style);
/* Whether a subject's tiles need their date to be told apart. */
gboolean bw_tile_needs_date (const GPtrArray *snapshots, const BwSnapshot *one);
