/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The wall with its filters. */

#pragma once

#include "app/bw-strip-view.h"
#include "app/wall/bw-wall-grid.h"

/* The wall with its filters: which windows it holds, and which is selected.
 *
 * Actions: wall.filter and wall.layout take a name; wall.worst-first and wall.by-clock toggle;
 * wall.step takes a number of windows; wall.clear-range. */
#define BW_TYPE_WALL_PAGE (bw_wall_page_get_type ())
G_DECLARE_FINAL_TYPE (BwWallPage, bw_wall_page, BW, WALL_PAGE, BwPage)

BwWallGrid *bw_wall_page_get_grid (BwWallPage *self);
/* The selected tile's strip, or NULL. */
BwStripView *bw_wall_page_get_strip (BwWallPage *self);
GActionGroup *bw_wall_page_get_actions (BwWallPage *self);
/* The first selected window; FALSE if there is none. */
gboolean bw_wall_page_get_current (BwWallPage *self, BwWallCell *cell);

void bw_wall_page_set_search (BwWallPage *self, const char *text);
/* Shows only the chosen subject's windows in a stretch, on the scale of BwWallQuery. */
void bw_wall_page_show_range (BwWallPage *self, double from_s, double to_s);
/* Selects the window at a moment of a recording, changing the subject or the time if need be. */
gboolean bw_wall_page_reveal (BwWallPage *self, gint64 recording_id, double time_s);
