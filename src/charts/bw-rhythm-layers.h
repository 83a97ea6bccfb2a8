/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the beats' classes and the episodes along a plot of a recording's time. */

#pragma once

#include "charts/bw-plot.h"
#include "measures/bw-assessment.h"

#define BW_CLASS_ROW_HEIGHT 14.0
#define BW_EPISODE_ROW_HEIGHT 16.0

/* Along the top: each beat's letter, and between the letters the intervals in milliseconds. Where
 * there is no room for all, the intervals go first and the usual beats next. */
void bw_layer_classes (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment);
/* Along the bottom: a named bracket for each episode, dashed if it is dismissed. @chosen, which may
 * be NULL or a copy, is named first and tinted. */
void bw_layer_episodes (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment,
                        const BwEpisode *chosen);
/* A dashed line at a moment, with @label beside it unless that is NULL. */
void bw_layer_moment (BwCanvas *canvas, const BwPlot *plot, double time_s, const char *label);
