/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The selected tile's event on ECG paper, beside the wall, with the buttons that decide it. */

#pragma once

#include "app/bw-strip-view.h"
#include "review/model/bw-wall.h"

#define BW_TYPE_EVENT_PANEL (bw_event_panel_get_type ())
G_DECLARE_FINAL_TYPE (BwEventPanel, bw_event_panel, BW, EVENT_PANEL, GtkBox)

/* With @folded, the tile stands for its whole cause. A NULL @cell empties the panel. */
void bw_event_panel_show (BwEventPanel *self, const BwWallCell *cell, gboolean folded,
                          BwTheme theme);
/* NULL while the panel is empty. */
BwStripView *bw_event_panel_get_strip (BwEventPanel *self);
