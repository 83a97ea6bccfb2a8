/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The wall as a list model. */

#pragma once

#include "review/model/bw-wall.h"

/* Names a window of a recording. It stays valid as that recording's snapshot is replaced. */
#define BW_TYPE_WALL_ITEM (bw_wall_item_get_type ())
G_DECLARE_FINAL_TYPE (BwWallItem, bw_wall_item, BW, WALL_ITEM, GObject)

/* The wall's cells as a list model. Items are made only when they are asked for. */
#define BW_TYPE_WALL_MODEL (bw_wall_model_get_type ())
G_DECLARE_FINAL_TYPE (BwWallModel, bw_wall_model, BW, WALL_MODEL, GObject)

BwWallModel *bw_wall_model_new (void);
/* Takes over both. Only the part of the list that differs is announced as changed. */
void bw_wall_model_set (BwWallModel *self, GPtrArray *snapshots, GArray *cells);

const GPtrArray *bw_wall_model_get_snapshots (BwWallModel *self);
const GArray *bw_wall_model_get_cells (BwWallModel *self);
/* The item's window as it is now; FALSE if it is no more. */
gboolean bw_wall_model_resolve (BwWallModel *self, BwWallItem *item, BwWallCell *cell);
/* The position of the window that holds a moment of a recording. */
gboolean bw_wall_model_find (BwWallModel *self, gint64 recording_id, double time_s,
                             guint *position);
