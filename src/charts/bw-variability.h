/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The two graphs of a stretch's intervals that have no time axis. */

#pragma once

#include "charts/bw-plot.h"
#include "measures/bw-assessment.h"

void bw_draw_poincare (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                       const BwIntervals *intervals, double low_ms, double high_ms);
void bw_draw_spectrum (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                       const BwIntervals *intervals);
