/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What is drawn in a plot whose horizontal axis is a recording's time. */

#pragma once

#include "charts/bw-plot.h"
#include "measures/bw-assessment.h"

/* Samples read for a close look. */
typedef struct {
  char *label;
  char *unit;
  float *values;
  gssize n;
  double first_s;
  double rate_hz;
  /* What is slower than this was taken out; 0 if nothing was. */
  double high_pass_hz;
} BwSamples;

void bw_samples_free (BwSamples *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwSamples, bw_samples_free)

/* Bad spans and excluded time, each in its own pattern. */
void bw_layer_bad_signal (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment);
/* The same with the alerts. */
void bw_layer_spans (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment);

typedef enum {
  BW_AS_INTERVALS,
  BW_AS_RATES
} BwIntervalScale;

/* The spline through the intervals between @beats, broken at every one of @bad_spans. */
void bw_layer_intervals (BwCanvas *canvas, const BwPlot *plot, const BwBeats *beats,
                         const GArray *bad_spans, BwIntervalScale scale, BwInk ink);

/* Fits the plot to the trace outside the bad spans, so that an artefact does not dwarf the beats.
 * The trace is @samples or, if that is NULL, the analysis's outline. */
void bw_layer_fit_trace (BwPlot *plot, const BwAssessment *assessment, const BwSamples *samples);
void bw_layer_trace (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment,
                     const BwSamples *samples, double alpha);
/* Samples as a line, however dense they are. */
void bw_layer_samples (BwCanvas *canvas, const BwPlot *plot, const BwSamples *samples);
/* A mark for each beat along the top. Ectopic, added and deleted beats each have their own shape.
 */
void bw_layer_beats (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment);

void bw_layer_fit_series (BwPlot *plot, const BwSeries *series, double least);
void bw_layer_series (BwCanvas *canvas, const BwPlot *plot, const BwSeries *series, BwInk ink);
