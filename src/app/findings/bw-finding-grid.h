/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The grid of episodes, families or beats on the Findings page, with its selection. */

#pragma once

#include "app/findings/bw-finding-card.h"

/* Signal: “selection-changed”. Activating a card activates win.details. */
#define BW_TYPE_FINDING_GRID (bw_finding_grid_get_type ())
G_DECLARE_FINAL_TYPE (BwFindingGrid, bw_finding_grid, BW, FINDING_GRID, AdwBin)

/* Takes over @findings, which are of @shown and of one type. The selection keeps its position.
 * NULL for both empties it. */
void bw_finding_grid_set (BwFindingGrid *self, BwSnapshot *shown, GArray *findings, BwTheme theme);
const GArray *bw_finding_grid_get_findings (BwFindingGrid *self);

/* GTK_INVALID_LIST_POSITION, and NULL, if nothing is selected. */
guint bw_finding_grid_get_position (BwFindingGrid *self);
const BwFinding *bw_finding_grid_get_selected (BwFindingGrid *self);
/* The selected card's strip, or NULL. */
BwStripView *bw_finding_grid_get_strip (BwFindingGrid *self);
/* Selects a card and scrolls to it. */
void bw_finding_grid_select (BwFindingGrid *self, guint position, gboolean with_focus);
