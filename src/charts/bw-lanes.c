/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Stacks a recording's graphs on one time axis. */

#include "charts/bw-lanes.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-rhythm-layers.h"
#include "detect/bw-front-end.h"
#include "dsp/bw-stats.h"
#include "measures/bw-cross-check.h"
#include "review/model/bw-describe.h"

#define LANE_GAP 4
#define NAME_WIDTH 45
#define NAME_HEIGHT 14
/* A steady heart is drawn as steady: the scale spans at least this share of the interval. */
#define LEAST_INTERVAL_RANGE 0.25
#define FETAL_CHART_LOW_BPM 50
#define FETAL_CHART_HIGH_BPM 210
#define FETAL_NORMAL_LOW_BPM 110
#define FETAL_NORMAL_HIGH_BPM 160
#define LONGEST_CROSS_CHECK_S 3600

/* In the order in which they explain a doubtful tile, with the least range worth drawing. */
static const struct {
  BwRole role;
  const char *title;
  double least_range;
} series_kinds[] = {
  { BW_ROLE_SOUND_LEVEL, N_ ("Sound"), 20 },
  { BW_ROLE_TEMPERATURE, N_ ("Temperature"), 2 },
  { BW_ROLE_HUMIDITY, N_ ("Humidity"), 10 },
  { BW_ROLE_UTERINE, N_ ("Uterine pressure"), 40 },
};

void
bw_lanes_add (BwLanes *self, BwLane lane)
{
  if (self->n < BW_MAX_LANES)
    self->lanes[self->n++] = lane;
}

gboolean
bw_lanes_add_environment (BwLanes *self, gboolean only_one, double weight)
{
  const guint before = self->n;

  for (gsize i = 0; i < G_N_ELEMENTS (series_kinds) && !(only_one && self->n > before); i++) {
    const BwSeries *series = bw_role_is_environment (series_kinds[i].role)
                                 ? bw_snapshot_get_series (self->shown, series_kinds[i].role)
                                 : NULL;

    if (series != NULL)
      bw_lanes_add (self, (BwLane){ BW_LANE_SERIES, weight, series });
  }
  return self->n > before;
}

/* With the gap below it; 0 for a lane that has a weight. */
static double
fixed_height (const BwLane *lane)
{
  if (lane->kind == BW_LANE_CLASSES)
    return BW_CLASS_ROW_HEIGHT + LANE_GAP;
  return lane->kind == BW_LANE_EPISODES ? BW_EPISODE_ROW_HEIGHT + 2 * LANE_GAP : 0;
}

BwPlot
bw_lanes_plot (const BwLanes *self, BwRect rect, guint index)
{
  BwRect area = bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW);
  double shared = area.height + LANE_GAP;
  double all = 0;

  for (guint i = 0; i < self->n; i++) {
    shared -= fixed_height (&self->lanes[i]);
    all += self->lanes[i].weight;
  }
  if (!self->overlaid && all > 0) {
    double top = 0;
    double bottom = 0;

    for (guint i = 0; i <= index; i++) {
      top = bottom;
      bottom += fixed_height (&self->lanes[i]) + self->lanes[i].weight * MAX (shared, 0) / all;
    }
    area.y += round (top);
    area.height = MAX (round (bottom) - round (top) - LANE_GAP, 1);
  }
  return (BwPlot){ area, self->from_s, self->to_s, 0, 1 };
}

/* Overlaid lanes put their names one after another. */
static void
draw_name (BwCanvas *canvas, const BwPlot *plot, double *x, BwInk ink, const char *name,
           const char *unit)
{
  const BwText style = { BW_AXIS_TEXT_SIZE, ink, .align = 1, .most_width = plot->area.width,
                         .backed = TRUE };
  g_autofree char *text = unit != NULL && *unit != '\0' && strstr (name, unit) == NULL
                              ? g_strdup_printf ("%s, %s", name, unit)
                              : g_strdup (name);

  *x = bw_canvas_text (canvas, *x - 2, plot->area.y + plot->area.height - 8, style, text).x - 6;
}

/* Whether the curve keeps low in the corner where the lane's name would stand. */
static gboolean
ends_low (const BwPlot *plot, const BwBeats *beats)
{
  const gssize first =
      bw_lower_bound (beats->time_s, beats->n,
                      bw_plot_value_at (plot, plot->area.x + plot->area.width - NAME_WIDTH));
  const gssize last = bw_lower_bound (beats->time_s, beats->n, plot->right) - 1;

  return last > first &&
         1000 * (beats->time_s[last] - beats->time_s[first]) / (double) (last - first) <
             (plot->low + plot->high) / 2;
}

static void
draw_intervals (BwCanvas *canvas, const BwLanes *self, BwPlot *plot, double *name_x)
{
  const BwAssessment *assessment = self->shown->assessment;

  bw_plot_fit (plot, self->low_ms, self->high_ms, LEAST_INTERVAL_RANGE * self->high_ms);
  bw_plot_draw_levels (canvas, plot);
  /* The name comes first, so that it hides no beat. */
  if (!self->brief || self->n > 1) {
    BwPlot corner = *plot;

    if (!self->overlaid && ends_low (plot, &assessment->beats))
      corner.area.height = NAME_HEIGHT;
    draw_name (canvas, &corner, name_x, BW_INK_CURVE, _ ("RR"), _ ("ms"));
  } else {
    bw_canvas_text (canvas, plot->area.x - 12,
                    plot->area.y + plot->area.height + BW_GUTTER_BELOW / 2 + 1,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, _ ("ms"));
  }
  bw_layer_intervals (canvas, plot, &assessment->beats, assessment->bad_spans, BW_AS_INTERVALS,
                      BW_INK_CURVE);
}

static void
draw_maternal_marks (BwCanvas *canvas, const BwPlot *plot, const BwBeats *beats)
{
  const gssize first = bw_lower_bound (beats->time_s, beats->n, plot->left);
  const gssize end = bw_lower_bound (beats->time_s, beats->n, plot->right);

  for (gssize i = first; (double) (end - first) < plot->area.width / 4 && i < end; i++)
    bw_canvas_pointer (canvas, bw_plot_x (plot, beats->time_s[i]), plot->area.y + 8, 6);
  bw_canvas_stroke (canvas, BW_INK_ROOM, 1, 1);
}

/* Channels without a label go by their number, which names nothing. */
static gboolean
is_number (const char *label)
{
  return label[strspn (label, "0123456789")] == '\0';
}

static void
draw_signal (BwCanvas *canvas, const BwLanes *self, const BwLane *lane, BwPlot *plot,
             double *name_x)
{
  const BwAssessment *assessment = self->shown->assessment;
  const char *unit = lane->samples != NULL ? lane->samples->unit : assessment->analysis->unit;

  bw_layer_fit_trace (plot, assessment, lane->samples);
  if (!self->brief && !self->overlaid && plot->area.height > 60)
    bw_plot_draw_levels (canvas, plot);
  bw_layer_trace (canvas, plot, assessment, lane->samples, self->overlaid ? 0.45 : 1);
  if (lane->maternal)
    draw_maternal_marks (canvas, plot, &assessment->analysis->maternal);
  else
    bw_layer_beats (canvas, plot, assessment);

  const char *name = _ (bw_front_end_for (assessment->analysis->signal)->trace);

  if (self->brief && !self->overlaid && g_utf8_strlen (name, -1) <= 5)
    bw_canvas_text (canvas, plot->area.x - 4, plot->area.y + plot->area.height / 2,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, name);
  else
    draw_name (canvas, plot, name_x, BW_INK_DIM,
               lane->samples != NULL && !is_number (lane->samples->label) ? lane->samples->label
                                                                          : name,
               self->brief ? NULL : unit);
}

static void
draw_paper (BwCanvas *canvas, const BwLanes *self, const BwLane *lane, BwPlot plot)
{
  const BwAssessment *assessment = self->shown->assessment;

  bw_strip_draw_paper (canvas, plot.area, lane->strip);
  bw_layer_beats (canvas, &plot, assessment);
  plot.area.y += plot.area.height / 2;
  draw_maternal_marks (canvas, &plot, &assessment->analysis->maternal);
}

static void
draw_breathing (BwCanvas *canvas, const BwLanes *self, BwPlot *plot, double *name_x)
{
  g_autoptr (GPtrArray) curves = bw_series_list_new ();
  /* The rates are those of the window in the middle, however close the view. */
  const BwAssessment *assessment = self->shown->assessment;
  const BwWindow *window =
      &assessment->windows[bw_assessment_window_at (assessment, (self->from_s + self->to_s) / 2)];
  const BwCrossCheck check =
      bw_assessment_cross_check (assessment, window->start_s, window->end_s, NULL);

  if (self->to_s - self->from_s <= LONGEST_CROSS_CHECK_S)
    bw_assessment_cross_check (assessment, MIN (self->from_s, window->start_s),
                               MAX (self->to_s, window->end_s), curves);
  for (guint i = 0; i < curves->len; i++) {
    bw_layer_fit_series (plot, curves->pdata[i], 1e-9);
    cairo_set_dash (canvas->cr, (const double[]){ 3, 2 }, i == 0 ? 0 : 2, 0);
    bw_layer_series (canvas, plot, curves->pdata[i], i == 0 ? BW_INK_ROOM : BW_INK_CURVE);
  }
  cairo_set_dash (canvas->cr, NULL, 0, 0);

  g_autofree char *direct = bw_describe_measure (BW_BREATHING, check.direct_bpm);
  g_autofree char *from_beats = bw_describe_measure (BW_BREATHING, check.from_beats_bpm);

  draw_name (canvas, plot, name_x, BW_INK_CURVE, _ ("Beats"), from_beats);
  draw_name (canvas, plot, name_x, BW_INK_ROOM, _ ("Sensor"), direct);
}

static void
draw_fetal_rate (BwCanvas *canvas, const BwLanes *self, BwPlot *plot, double *name_x)
{
  const BwAssessment *assessment = self->shown->assessment;
  g_autoptr (GArray) nothing_bad = bw_spans_new ();

  plot->low = FETAL_CHART_LOW_BPM;
  plot->high = FETAL_CHART_HIGH_BPM;

  const double top = bw_plot_y (plot, FETAL_NORMAL_HIGH_BPM);
  const double bottom = bw_plot_y (plot, FETAL_NORMAL_LOW_BPM);
  const int step = plot->area.height > 110 ? 20 : 50;

  bw_canvas_box (canvas, (BwRect){ plot->area.x, top, plot->area.width, bottom - top }, BW_INK_GOOD,
                 0.1);
  for (int bpm = step == 20 ? FETAL_CHART_LOW_BPM : 60; bpm <= FETAL_CHART_HIGH_BPM; bpm += step) {
    const double y = bw_plot_y (plot, bpm);

    bw_canvas_rule (canvas, plot->area.x, MIN (y, plot->area.y + plot->area.height - 1),
                    plot->area.width, 0, BW_INK_GRID);
    bw_canvas_printf (canvas, plot->area.x - 4,
                      CLAMP (y, plot->area.y + 4, plot->area.y + plot->area.height - 4),
                      (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, "%d", bpm);
  }
  bw_canvas_rule (canvas, plot->area.x, top, plot->area.width, 0, BW_INK_GOOD);
  bw_canvas_rule (canvas, plot->area.x, bottom, plot->area.width, 0, BW_INK_GOOD);
  cairo_set_dash (canvas->cr, (const double[]){ 3, 2 }, 2, 0);
  bw_layer_intervals (canvas, plot, &assessment->analysis->maternal, nothing_bad, BW_AS_RATES,
                      BW_INK_ROOM);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
  bw_layer_intervals (canvas, plot, &assessment->beats, assessment->bad_spans, BW_AS_RATES,
                      BW_INK_CURVE);
  draw_name (canvas, plot, name_x, BW_INK_ROOM, _ ("Mother"), NULL);
  draw_name (canvas, plot, name_x, BW_INK_CURVE, _ ("Fetus"), _ ("bpm"));
}

static void
draw_series (BwCanvas *canvas, const BwLanes *self, const BwSeries *series, BwPlot *plot,
             double *name_x)
{
  for (gsize i = 0; i < G_N_ELEMENTS (series_kinds); i++) {
    if (series_kinds[i].role != series->role)
      continue;
    bw_layer_fit_series (plot, series, series_kinds[i].least_range);
    if (!self->overlaid)
      bw_plot_draw_levels (canvas, plot);
    bw_layer_series (canvas, plot, series, BW_INK_ROOM);
    draw_name (canvas, plot, name_x, BW_INK_ROOM, _ (series_kinds[i].title), series->unit);
  }
}

static void
draw_brief_axis (BwCanvas *canvas, const BwPlot *plot)
{
  const double y = plot->area.y + plot->area.height + BW_GUTTER_BELOW / 2 + 1;
  g_autofree char *length = bw_describe_duration (plot->right - plot->left);

  bw_canvas_text (canvas, plot->area.x, y, (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM }, "0");
  bw_canvas_text (canvas, plot->area.x + plot->area.width, y,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, length);
}

void
bw_lanes_draw (BwCanvas *canvas, const BwLanes *self, BwRect rect)
{
  double name_x = 0;

  for (guint step = 0; step < self->n; step++) {
    /* Overlaid, the first lane is drawn last, and so lies on top. */
    const guint i = self->overlaid ? self->n - 1 - step : step;
    const BwLane *lane = &self->lanes[i];
    BwPlot plot = bw_lanes_plot (self, rect, i);

    if (fixed_height (lane) == 0 && lane->kind != BW_LANE_PAPER && (!self->overlaid || step == 0)) {
      name_x = plot.area.x + plot.area.width;
      bw_layer_spans (canvas, &plot, self->shown->assessment);
      bw_canvas_rule (canvas, plot.area.x, plot.area.y + plot.area.height, plot.area.width, 0,
                      BW_INK_GRID);
    }
    switch (lane->kind) {
    case BW_LANE_INTERVALS:
      draw_intervals (canvas, self, &plot, &name_x);
      break;
    case BW_LANE_SIGNAL:
      draw_signal (canvas, self, lane, &plot, &name_x);
      break;
    case BW_LANE_BREATHING:
      draw_breathing (canvas, self, &plot, &name_x);
      break;
    case BW_LANE_FETAL_RATE:
      draw_fetal_rate (canvas, self, &plot, &name_x);
      break;
    case BW_LANE_SERIES:
      draw_series (canvas, self, lane->series, &plot, &name_x);
      break;
    case BW_LANE_PAPER:
      draw_paper (canvas, self, lane, plot);
      break;
    case BW_LANE_CLASSES:
      bw_layer_classes (canvas, &plot, self->shown->assessment);
      break;
    case BW_LANE_EPISODES:
      bw_layer_episodes (canvas, &plot, self->shown->assessment, NULL);
      break;
    }
    if (i + 1 == self->n && self->brief)
      draw_brief_axis (canvas, &plot);
    else if (i + 1 == self->n)
      bw_plot_draw_times (canvas, &plot, bw_snapshot_analysis (self->shown));
  }
}
