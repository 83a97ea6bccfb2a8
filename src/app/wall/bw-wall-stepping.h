/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works through the wall: deciding what is selected, and going on to what waits. */

#pragma once

#include "app/bw-judge.h"
#include "app/wall/bw-wall-page.h"

/* Decides the selection as bw_workspace_decide_cells() does, and moves on. Under To Review, a tile
 * of bad signal stands for its whole stretch. */
void bw_wall_page_decide (BwWallPage *self, BwMarkKind kind, BwReach reach);
/* The same for just these BwWallCell. */
void bw_wall_page_decide_cells (BwWallPage *self, const GArray *cells, BwMarkKind kind,
                                BwReach reach);
/* Selects the next window to review in a direction (1 or -1), going on to other subjects or times.
 * Returns FALSE if none is left. */
gboolean bw_wall_page_step (BwWallPage *self, int direction);
