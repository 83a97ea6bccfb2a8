/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The detail page's graphs, with a cursor and calipers. */

#pragma once

#include "app/bw-page.h"
#include "app/detail/bw-sample-loader.h"
#include "charts/bw-lanes.h"

/* The detail page's graphs on their one time axis, with a cursor and calipers. It draws and moves;
 * what the pointer and the keys do to it is in bw-signal-input.c.
 *
 * Signal: “changed”, when the view, the cursor or the traces have. */
#define BW_TYPE_SIGNAL_VIEW (bw_signal_view_get_type ())
G_DECLARE_FINAL_TYPE (BwSignalView, bw_signal_view, BW, SIGNAL_VIEW, GtkDrawingArea)

typedef struct {
  double from_s;
  double to_s;
  /* NaN for none. The calipers span from the anchor to the cursor. */
  double cursor_s;
  double anchor_s;
  /* Millimetres a second on ECG paper; else 0. */
  double paper_speed;
  /* As bw_sample_loader_get() takes it. */
  int choice;
  /* Kept up by the view. */
  double middle_s;
} BwViewState;

void bw_signal_view_set_settings (BwSignalView *self, GSettings *settings);
/* Leaves the view where it is. NULL lets go of the recording. */
void bw_signal_view_set_snapshot (BwSignalView *self, BwSnapshot *shown);
BwSnapshot *bw_signal_view_get_snapshot (BwSignalView *self);
BwSampleLoader *bw_signal_view_get_look (BwSignalView *self);

BwViewState bw_signal_view_get_state (BwSignalView *self);
/* Keeps the view inside the recording, and at the paper's scale. */
void bw_signal_view_set_state (BwSignalView *self, BwViewState state);
/* The moment whose window is the one under review: the cursor's if that is in view. Else it is the
 * middle of the view as it was last moved, so that zooming does not change what a decision is
 * about. */
double bw_signal_view_get_focus (BwSignalView *self);
void bw_signal_view_zoom (BwSignalView *self, double factor, double around_s);

/* Shows a stretch on ECG paper, or its onset if it is too long. @mm_per_s may be 0, for the
 * species' usual speed. It stays framed if the view is then given another width. */
void bw_signal_view_show_paper (BwSignalView *self, double mm_per_s, BwSpan span);
/* What is worth a close look: the episode that starts at the cursor, or else the cursor; without
 * one, the event of the window under review if it is in view, or else the middle. */
BwSpan bw_signal_view_get_event (BwSignalView *self);
/* What the calipers span, if that is a second or more; else what is in view; or, if that is too
 * long to read, a few seconds around the event. */
BwSpan bw_signal_view_get_strip (BwSignalView *self);
/* The traces that are drawn; NULL while they are read, or if the view is too long for them. */
const GPtrArray *bw_signal_view_get_traces (BwSignalView *self);

/* The horizontal axis. */
BwPlot bw_signal_view_get_plot (BwSignalView *self);
/* The peak of the trace nearest to a moment, within a complex's width. */
double bw_signal_view_snap (BwSignalView *self, double time_s);
