/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A plot's axes, ticks and coordinates. */

#pragma once

#include "charts/bw-canvas.h"
#include "detect/bw-analysis.h"

#define BW_AXIS_TEXT_SIZE 10.0
/* The room that axes' labels take, left of a plot and below it. */
#define BW_GUTTER_LEFT 32.0
#define BW_GUTTER_BELOW 15.0

/* A rectangle with the ranges that it shows. */
typedef struct {
  BwRect area;
  double left;
  double right;
  double low;
  double high;
} BwPlot;

static inline double
bw_plot_x (const BwPlot *self, double value)
{
  return self->area.x + (value - self->left) / (self->right - self->left) * self->area.width;
}

/* Held within reach of the area, since cairo's coordinates are not very large. */
static inline double
bw_plot_y (const BwPlot *self, double value)
{
  const double share = (self->high - value) / (self->high - self->low);

  return self->area.y + CLAMP (share, -20, 20) * self->area.height;
}

static inline double
bw_plot_value_at (const BwPlot *self, double x)
{
  return self->left + (x - self->area.x) / self->area.width * (self->right - self->left);
}

/* Sets the vertical range to hold @low to @high with a margin, and to be at least @least tall. */
void bw_plot_fit (BwPlot *self, double low, double high, double least);
/* A step of 1, 2 or 5 times a power of ten that cuts @range into at most @most parts. */
double bw_nice_step (double range, double most);

/* Level lines, and their values in the left gutter. */
void bw_plot_draw_levels (BwCanvas *canvas, const BwPlot *self);
/* Plain values below the plot, and @unit at its end. */
void bw_plot_draw_values (BwCanvas *canvas, const BwPlot *self, const char *unit);
/* Below the plot: the recording's clock, or its time from the start. */
void bw_plot_draw_times (BwCanvas *canvas, const BwPlot *self, const BwAnalysis *analysis);
/* The part of the area that a stretch of the horizontal axis covers, at least a pixel wide. */
BwRect bw_plot_stretch (const BwPlot *self, double from, double to);

/* Draws a line as its least and greatest value in each column of pixels, so that the cost does not
 * grow with the number of points. Points must come from left to right. */
typedef struct {
  BwPlot plot;
  int n_columns;
  double columns_per_unit;
  float *least;
  float *greatest;
} BwColumns;

void bw_columns_init (BwColumns *self, const BwCanvas *canvas, const BwPlot *plot);
/* Adds values that hold from @from to @to. */
void bw_columns_add (BwColumns *self, double from, double to, float least, float greatest);
/* Draws the columns, and frees them. */
void bw_columns_finish (BwColumns *self, const BwCanvas *canvas, BwInk ink, double alpha);
