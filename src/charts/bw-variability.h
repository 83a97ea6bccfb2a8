/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The graphs of a stretch's intervals that have no time axis. */

#pragma once

#include "charts/bw-plot.h"
#include "measures/bw-measures.h"

void bw_draw_poincare (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                       const BwIntervals *intervals, double low_ms, double high_ms);
/* Works out the spectrum of a stretch without @left_out, and draws it or says why there is none. */
void bw_draw_spectrum (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                       GArray *left_out, double start_s, double end_s);
void bw_draw_density (BwCanvas *canvas, BwRect rect, const BwSpectrum *spectrum,
                      const BwSpecies *species);
/* With the triangle whose base is TINN. */
void bw_draw_histogram (BwCanvas *canvas, BwRect rect, const BwHistogram *histogram);
void bw_draw_fluctuation (BwCanvas *canvas, BwRect rect, const BwFluctuation *fluctuation);
/* In place of a graph. */
void bw_draw_lack (BwCanvas *canvas, BwRect rect, BwLack lack);
