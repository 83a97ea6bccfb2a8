/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-intervals.h"
#include "charts/bw-plot.h"

/* The two graphs of a stretch's intervals that have no time axis. */

void bw_draw_poincare (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                       const BwIntervals *intervals, double low_ms, double high_ms);
void bw_draw_spectrum (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                       const BwIntervals *intervals);
