/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The grid of tiles, with its selection and focus. */

#pragma once

#include "app/bw-page.h"
#include "review/model/bw-wall-model.h"

/* The grid of tiles, with its selection and its focus.
 *
 * Signals: “activated” with a position; “selection-changed”. */
#define BW_TYPE_WALL_GRID (bw_wall_grid_get_type ())
G_DECLARE_FINAL_TYPE (BwWallGrid, bw_wall_grid, BW, WALL_GRID, BwPage)

BwWallModel *bw_wall_grid_get_model (BwWallGrid *self);
/* Takes over both, as bw_wall_model_set() does. With @folded, a tile stands for its cause. */
void bw_wall_grid_set_cells (BwWallGrid *self, GPtrArray *snapshots, GArray *cells,
                             gboolean folded);

/* The selected BwWallCell, which are good until the cells are set again. */
GArray *bw_wall_grid_list_selected (BwWallGrid *self);
/* GTK_INVALID_LIST_POSITION if nothing is selected. */
guint bw_wall_grid_get_first_selected (BwWallGrid *self);
/* Selects one tile, scrolls to it, and gives it the focus unless that is in a text field. */
void bw_wall_grid_select (BwWallGrid *self, guint position);
/* These two leave the selection as it is. */
void bw_wall_grid_focus (BwWallGrid *self);
void bw_wall_grid_show_selected (BwWallGrid *self);
void bw_wall_grid_scroll_to_top (BwWallGrid *self);
/* The positions of the first and the last tile in view; FALSE if there are none. */
gboolean bw_wall_grid_get_visible (BwWallGrid *self, guint *first, guint *last);
GtkAdjustment *bw_wall_grid_get_adjustment (BwWallGrid *self);
