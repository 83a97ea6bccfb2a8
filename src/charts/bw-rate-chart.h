/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rate over a whole recording, above a lane for each kind of episode. */

#pragma once

#include "charts/bw-plot.h"
#include "measures/bw-summary.h"

typedef struct _BwRateChart BwRateChart;

/* Borrows @assessment. It takes time in proportion to the beats, so that drawing does not. */
BwRateChart *bw_rate_chart_new (const BwAssessment *assessment, const BwSummary *summary);
void bw_rate_chart_free (BwRateChart *self);

/* What the lanes and the axis take of the height. */
double bw_rate_chart_get_foot_height (const BwRateChart *self);
void bw_rate_chart_draw (BwCanvas *canvas, BwRect rect, const BwRateChart *self);
