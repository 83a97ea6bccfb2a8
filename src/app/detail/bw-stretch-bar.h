/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the stretch that is measured, and names new ones. */

#pragma once

#include "app/detail/bw-signal-view.h"

/* Signal: “changed”, when the user has chosen another stretch. */
#define BW_TYPE_STRETCH_BAR (bw_stretch_bar_get_type ())
G_DECLARE_FINAL_TYPE (BwStretchBar, bw_stretch_bar, BW, STRETCH_BAR, BwPage)

/* A new stretch starts out as what @view's calipers span, and a chosen one is shown in it. */
void bw_stretch_bar_set_view (BwStretchBar *self, BwSignalView *view);
/* NULL lets go of the recording. */
void bw_stretch_bar_set_snapshot (BwStretchBar *self, BwSnapshot *shown);
/* FALSE if the choice is the window under review. */
gboolean bw_stretch_bar_get_span (BwStretchBar *self, BwSpan *span);
