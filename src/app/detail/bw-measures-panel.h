/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures and the note beside the detail page's graphs. */

#pragma once

#include "app/detail/bw-signal-view.h"

/* Beside the detail page's graphs: one window's Poincaré plot, spectrum, measures and note. */
#define BW_TYPE_MEASURES_PANEL (bw_measures_panel_get_type ())
G_DECLARE_FINAL_TYPE (BwMeasuresPanel, bw_measures_panel, BW, MEASURES_PANEL, BwPage)

/* First saves a note that was being typed. NULL lets go of the window. */
void bw_measures_panel_show (BwMeasuresPanel *self, const BwWallCell *cell);
void bw_measures_panel_save_note (BwMeasuresPanel *self);
/* The view in which stretches are picked and shown. */
void bw_measures_panel_set_view (BwMeasuresPanel *self, BwSignalView *view);
