/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One tile of the wall, with its buttons. */

#pragma once

#include "app/bw-widgets.h"
#include "charts/bw-tile.h"

/* One tile of the wall, with its Keep and Exclude, or Confirm and Dismiss, buttons.
 *
 * Signal: “decided” with the name of an action, when one of them is clicked. */
#define BW_TYPE_TILE_VIEW (bw_tile_view_get_type ())
G_DECLARE_FINAL_TYPE (BwTileView, bw_tile_view, BW, TILE_VIEW, GtkWidget)

typedef struct {
  BwTileStyle style;
  BwTheme theme;
  int width;
} BwTileLook;

/* Redraws only if something differs. A NULL @cell empties it. */
void bw_tile_view_show (BwTileView *self, const BwWallCell *cell, const BwTileLook *look);
