/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The charts of states that have no time axis, and the look of each state. */

#pragma once

#include "charts/bw-plot.h"
#include "charts/bw-trend-view.h"

/* Each state has a colour, and a pattern and a mark for when there is no colour. */
void bw_state_fill (const BwCanvas *canvas, BwState state);
void bw_state_stroke (const BwCanvas *canvas, BwState state);
/* Draws a key along the top of @rect, and returns the rest of it. */
BwRect bw_states_draw_key (BwCanvas *canvas, BwRect rect, gboolean as_lines);
/* The room that it leaves, without drawing it. */
BwRect bw_states_below_key (BwRect rect);

void bw_draw_nothing (BwCanvas *canvas, BwRect rect, const BwTrends *trends);
void bw_draw_path (BwCanvas *canvas, BwRect rect, const BwTrends *trends);
/* The period whose point on the path is nearest, or NULL. */
const BwPeriod *bw_path_pick (BwRect rect, const BwTrends *trends, double x, double y);
void bw_draw_radar (BwCanvas *canvas, BwRect rect, const BwTrendView *view);
void bw_draw_pie (BwCanvas *canvas, BwRect rect, const BwTrends *trends);
