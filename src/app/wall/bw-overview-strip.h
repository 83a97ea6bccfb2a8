/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The strip under the wall, with the figures and the rate of the whole time. */

#pragma once

#include "app/bw-page.h"
#include "charts/bw-overview.h"

/* The strip under the wall: the figures of what is chosen, and its rate over the whole time.
 *
 * Signal: “picked” with the moment that was clicked. */
#define BW_TYPE_OVERVIEW_STRIP (bw_overview_strip_get_type ())
G_DECLARE_FINAL_TYPE (BwOverviewStrip, bw_overview_strip, BW, OVERVIEW_STRIP, BwPage)

void bw_overview_strip_set_snapshots (BwOverviewStrip *self, GPtrArray *snapshots,
                                      gboolean by_clock);
/* Good until the snapshots are set again. */
const BwOverview *bw_overview_strip_get_overview (BwOverviewStrip *self);
/* Marks the stretch that the wall has in view, and if @narrowed draws only the recordings around
 * it. Call it after setting the snapshots. */
void bw_overview_strip_set_view (BwOverviewStrip *self, double from_s, double to_s,
                                 gboolean narrowed);
/* The recording whose figures are given; may be NULL. */
void bw_overview_strip_set_current (BwOverviewStrip *self, BwSnapshot *shown);
