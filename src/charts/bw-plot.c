/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A plot's axes, ticks and coordinates. */

#include "charts/bw-plot.h"

#include <math.h>

#include "review/model/bw-describe.h"

#define MARGIN_SHARE 0.08
#define LEVEL_SPACING 26
#define LEAST_LEVEL_SPACING 12
#define LABEL_EDGE 3
#define LABEL_SPACING 78

static const BwText axis_text = { BW_AXIS_TEXT_SIZE, BW_INK_DIM };

void
bw_plot_fit (BwPlot *self, double low, double high, double least)
{
  const gboolean known = high >= low && isfinite (high - low);
  const double middle = known ? (low + high) / 2 : 0;
  const double reach = MAX (MAX (known ? (high - low) * (1 + 2 * MARGIN_SHARE) : 0, least),
                            1e-5 * fabs (middle) + 1e-12) /
                       2;

  self->low = middle - reach;
  self->high = middle + reach;
}

double
bw_nice_step (double range, double most)
{
  const double least = range / MAX (most, 1);
  const double power = pow (10, floor (log10 (least)));

  if (least <= power)
    return power;
  if (least <= 2 * power)
    return 2 * power;
  return least <= 5 * power ? 5 * power : 10 * power;
}

static void
draw_number (BwCanvas *canvas, double x, double y, double align, double value, double step)
{
  BwText style = axis_text;

  style.align = align;
  if (step >= 1e4 || step < 1e-3)
    bw_canvas_printf (canvas, x, y, style, "%.3g", value);
  else
    bw_canvas_printf (canvas, x, y, style, "%.*f", (int) MAX (ceil (-log10 (step) - 1e-9), 0),
                      value + 0.0);
}

static int
count_labels (const BwPlot *self, double step)
{
  const double edge = LABEL_EDGE * (self->high - self->low) / self->area.height;

  return (int) (ceil ((self->high - edge) / step) - floor ((self->low + edge) / step)) - 1;
}

/* In a low plot, the usual step can leave every level too near an edge to be numbered. */
static double
level_step (const BwPlot *self)
{
  const double range = self->high - self->low;
  const double step = bw_nice_step (range, MAX (self->area.height / LEVEL_SPACING, 2.2));
  const double finer = bw_nice_step (step, 2.5 + 1e-6);
  const int n = count_labels (self, step);

  if (n < 1 || (n < 2 && finer / range * self->area.height >= LEAST_LEVEL_SPACING))
    return finer;
  return step;
}

void
bw_plot_draw_levels (BwCanvas *canvas, const BwPlot *self)
{
  const double step = level_step (self);

  for (gint64 i = (gint64) ceil (self->low / step); (double) i * step <= self->high; i++) {
    const double y = bw_plot_y (self, (double) i * step);

    bw_canvas_rule (canvas, self->area.x, y, self->area.width, 0, BW_INK_GRID);
    if (y > self->area.y + LABEL_EDGE && y < self->area.y + self->area.height - LABEL_EDGE)
      draw_number (canvas, self->area.x - 4, y, 1, (double) i * step, step);
  }
}

static double
label_y (const BwPlot *self)
{
  return self->area.y + self->area.height + BW_GUTTER_BELOW / 2 + 1;
}

void
bw_plot_draw_values (BwCanvas *canvas, const BwPlot *self, const char *unit)
{
  const double step = bw_nice_step (self->right - self->left, MAX (self->area.width / 45, 2.5));
  const BwRect end = bw_canvas_text (canvas, self->area.x + self->area.width, label_y (self),
                                     (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, unit);

  for (gint64 i = (gint64) ceil (self->left / step); (double) i * step <= self->right; i++) {
    const double x = bw_plot_x (self, (double) i * step);

    bw_canvas_rule (canvas, x, self->area.y + self->area.height, 0, 3, BW_INK_GRID);
    if (x < end.x - 14)
      draw_number (canvas, x, label_y (self), 0.5, (double) i * step, step);
  }
}

static double
time_step_s (double range_s, double most)
{
  static const double steps_s[] = { 1,   2,   5,    10,   15,   30,    60,    120,   300,
                                    600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400 };

  for (gsize i = 0; i < G_N_ELEMENTS (steps_s); i++)
    if (range_s / steps_s[i] <= most)
      return i == 0 ? bw_nice_step (range_s, most) : steps_s[i];
  return 86400 * bw_nice_step (range_s / 86400, most);
}

void
bw_plot_draw_times (BwCanvas *canvas, const BwPlot *self, const BwAnalysis *analysis)
{
  GDateTime *start = canvas->theme & BW_THEME_UNDATED ? NULL : analysis->start;
  const double step_s =
      time_step_s (self->right - self->left, MAX (self->area.width / LABEL_SPACING, 2));
  /* Labels fall on round times of the clock, not of the recording. */
  const double shift_s =
      start != NULL ? fmod (bw_clock_to_unix (start) +
                                (double) g_date_time_get_utc_offset (start) / G_USEC_PER_SEC,
                            step_s)
                    : 0;
  const BwMomentFlags flags = (step_s < 60 ? BW_MOMENT_SECONDS : 0) |
                              (step_s >= 21600 ? BW_MOMENT_DATE : 0) |
                              (start == NULL ? BW_MOMENT_ELAPSED : 0);

  for (gint64 i = (gint64) ceil ((self->left + shift_s) / step_s - 1e-9);
       (double) i * step_s - shift_s <= self->right; i++) {
    const double time_s = (double) i * step_s - shift_s;
    const double x = bw_plot_x (self, time_s);
    const double fraction_s = fmod ((double) i * step_s + 1e-6, 1);
    g_autofree char *text = bw_describe_moment (analysis, time_s, flags);
    const BwText style = { BW_AXIS_TEXT_SIZE, BW_INK_DIM,
                           .align = x > self->area.x + self->area.width - 24 ? 1 : 0.5 };

    bw_canvas_rule (canvas, x, self->area.y + self->area.height, 0, 3, BW_INK_GRID);
    if (fraction_s > 1e-3)
      bw_canvas_printf (canvas, x, label_y (self), style, "+%.*f", step_s < 0.1 ? 2 : 1,
                        fraction_s);
    else
      bw_canvas_text (canvas, x, label_y (self), style, text);
  }
}

BwRect
bw_plot_stretch (const BwPlot *self, double from, double to)
{
  const double left = round (bw_plot_x (self, MAX (from, self->left)));
  const double right = round (bw_plot_x (self, MIN (to, self->right)));

  return (BwRect){ left, self->area.y, MAX (right - left, 1), self->area.height };
}

void
bw_columns_init (BwColumns *self, const BwCanvas *canvas, const BwPlot *plot)
{
  self->plot = *plot;
  self->columns_per_unit = canvas->pixels_per_unit;
  self->n_columns = (int) ceil (plot->area.width * self->columns_per_unit);
  self->least = g_new (float, 2 * (gsize) self->n_columns);
  self->greatest = self->least + self->n_columns;
  for (int i = 0; i < self->n_columns; i++) {
    self->least[i] = INFINITY;
    self->greatest[i] = -INFINITY;
  }
}

void
bw_columns_add (BwColumns *self, double from, double to, float least, float greatest)
{
  const double scale = self->n_columns / (self->plot.right - self->plot.left);
  const double first = MAX ((from - self->plot.left) * scale, 0);
  /* What is narrower than a column goes into one only, or neighbouring spikes would merge. */
  const double end = MIN (MAX ((to - self->plot.left) * scale, first + 1), self->n_columns);

  for (int i = (int) MIN (first, end); to >= self->plot.left && i < (int) end; i++) {
    self->least[i] = MIN (least, self->least[i]);
    self->greatest[i] = MAX (greatest, self->greatest[i]);
  }
}

void
bw_columns_finish (BwColumns *self, const BwCanvas *canvas, BwInk ink, double alpha)
{
  const double width = 1 / self->columns_per_unit;
  const BwRect *area = &self->plot.area;

  for (int i = 0; i < self->n_columns; i++) {
    if (self->least[i] > self->greatest[i])
      continue;

    const double top = round (bw_plot_y (&self->plot, self->greatest[i]) / width) * width;
    const double bottom = MAX (round (bw_plot_y (&self->plot, self->least[i]) / width) * width,
                               top + MAX (width, 0.6));
    const double inside = MIN (bottom, area->y + area->height) - MAX (top, area->y);

    if (inside > 0)
      cairo_rectangle (canvas->cr, round (area->x) + i * width, MAX (top, area->y), width, inside);
  }
  bw_canvas_fill (canvas, ink, alpha);
  g_free (self->least);
}
