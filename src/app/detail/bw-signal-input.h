/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the pointer and the keys do on a signal view. */

#pragma once

#include "app/detail/bw-signal-view.h"

/* What the pointer and the keys do on a signal view: moving, measuring and editing. Returns its
 * actions, which the view keeps alive:
 *
 * tool (pan, calipers or beats); zoom (a factor); show (all, window, 25 or 50); pan (in views);
 * step and extend (in beats); nudge and move-beat (in pixels); add-beat, delete-beat, mark-bad,
 * clear-bad. */
GActionGroup *bw_signal_input_attach (BwSignalView *view, BwWorkspace *workspace);
