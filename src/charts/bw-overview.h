/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the rate over a whole night or month. */

#pragma once

#include "charts/bw-plot.h"
#include "review/model/bw-snapshot.h"

/* A strip of a whole night or month: the rate of each window, with flagged, skipped and excluded
 * time marked below it. */
typedef struct {
  const GPtrArray *snapshots;
  gboolean by_clock;
  /* Where each case starts on the strip, and the strip's ends. */
  double *origins_s;
  double from_s;
  double to_s;
} BwOverview;

/* Borrows @snapshots. */
void bw_overview_init (BwOverview *self, const GPtrArray *snapshots, gboolean by_clock);
void bw_overview_clear (BwOverview *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwOverview, bw_overview_clear)

/* A view of the unbroken stretch of recordings that holds @moment_s, so that a month of one subject
 * does not squeeze a ward's night. It borrows from @self, and is all of it for NaN. */
BwOverview bw_overview_around (const BwOverview *self, double moment_s);

BwPlot bw_overview_plot (const BwOverview *self, BwRect rect);
void bw_overview_draw (BwCanvas *canvas, const BwOverview *self, BwRect rect);
/* A moment on the strip, as the clock or the time from the start. */
char *bw_overview_describe (const BwOverview *self, double moment_s);
