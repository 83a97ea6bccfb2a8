/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rate over a whole recording, above a lane for each kind of episode. */

#include "charts/bw-rate-chart.h"

#include <glib/gi18n.h>
#include <math.h>

#include "review/model/bw-describe.h"

#define MOST_BINS 288
/* A bin holds this many long intervals, so that its mean does not pass the least or greatest rate.
 */
#define LEAST_BIN_INTERVALS 6
#define LEAST_RANGE_SHARE 0.4
#define LANE_HEIGHT 13.0
#define LABEL_WIDTH 120.0

typedef struct {
  double least_bpm;
  double mean_bpm;
  double greatest_bpm;
  guint n_v;
} Bin;

struct _BwRateChart {
  const BwAssessment *assessment;
  BwSummary summary;
  Bin bins[MOST_BINS];
  guint n_bins;
  double bin_s;
  guint most_v;
  gboolean has_band;
};

BwRateChart *
bw_rate_chart_new (const BwAssessment *assessment, const BwSummary *summary)
{
  g_return_val_if_fail (assessment != NULL && summary != NULL, NULL);

  const BwAnalysis *analysis = assessment->analysis;
  const double n_bins =
      analysis->duration_s / (LEAST_BIN_INTERVALS * analysis->species.long_interval_s);
  /* An extreme is a mean over a few beats, and belongs to the bin that holds its middle. */
  const double reach_s = BW_RATE_LONG_INTERVALS * analysis->species.long_interval_s / 2;
  BwRateChart *self = g_new0 (BwRateChart, 1);

  self->assessment = assessment;
  self->summary = *summary;
  self->n_bins = (guint) CLAMP (n_bins, 1, MOST_BINS);
  self->bin_s = analysis->duration_s / self->n_bins;
  for (guint i = 0; i < self->n_bins; i++) {
    const BwSummary part = bw_summarise (assessment, i * self->bin_s, (i + 1) * self->bin_s);
    const BwSummary around = bw_summarise (assessment, MAX (i * self->bin_s - reach_s, 0),
                                           (i + 1) * self->bin_s + reach_s);
    const gboolean has_extremes = !isnan (around.least.bpm) && !isnan (part.mean_bpm);

    self->bins[i] =
        (Bin){ .least_bpm = has_extremes ? MIN (around.least.bpm, part.mean_bpm) : NAN,
               .mean_bpm = part.mean_bpm,
               .greatest_bpm = has_extremes ? MAX (around.greatest.bpm, part.mean_bpm) : NAN,
               .n_v = part.v.n_beats };
    self->has_band = self->has_band || around.greatest.bpm > around.least.bpm;
    self->most_v = MAX (self->most_v, part.v.n_beats);
  }
  return self;
}

void
bw_rate_chart_free (BwRateChart *self)
{
  g_free (self);
}

double
bw_rate_chart_get_foot_height (const BwRateChart *self)
{
  guint n_lanes = (self->most_v > 0) + (self->assessment->left_out->len > 0);

  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    n_lanes += self->summary.episodes[kind].n > 0;
  return n_lanes * LANE_HEIGHT + BW_GUTTER_BELOW;
}

static void
draw_extreme (BwCanvas *canvas, const BwPlot *plot, BwRateAt rate, double way)
{
  if (isnan (rate.bpm))
    return;

  const double x = bw_plot_x (plot, rate.time_s);
  const double y = bw_plot_y (plot, rate.bpm);
  const gboolean leftwards = x > plot->area.x + plot->area.width - 40;

  bw_canvas_pointer (canvas, x, y, 6 * way);
  bw_canvas_fill (canvas, BW_INK_TEXT, 1);
  bw_canvas_printf (canvas, x + (leftwards ? -7 : 7), y - 4 * way,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_TEXT, TRUE, .align = leftwards }, "%.0f",
                    rate.bpm);
}

static void
draw_rate (BwCanvas *canvas, BwPlot *plot, const BwRateChart *self)
{
  double low = self->summary.least.bpm;
  double high = self->summary.greatest.bpm;

  for (guint i = 0; i < self->n_bins; i++) {
    low = fmin (low, self->bins[i].mean_bpm);
    high = fmax (high, self->bins[i].mean_bpm);
  }
  if (isnan (low))
    return;
  bw_plot_fit (plot, low, high, LEAST_RANGE_SHARE * high);
  bw_plot_draw_levels (canvas, plot);
  for (guint i = 0; i < self->n_bins; i++) {
    const double top = bw_plot_y (plot, self->bins[i].greatest_bpm);

    if (!isnan (self->bins[i].least_bpm))
      cairo_rectangle (canvas->cr, bw_plot_x (plot, i * self->bin_s), top,
                       plot->area.width / self->n_bins,
                       bw_plot_y (plot, self->bins[i].least_bpm) - top);
  }
  bw_canvas_fill (canvas, BW_INK_CURVE, 0.22);
  for (guint i = 0; i < self->n_bins; i++) {
    if (isnan (self->bins[i].mean_bpm)) {
      cairo_new_sub_path (canvas->cr);
      continue;
    }

    const double y = bw_plot_y (plot, self->bins[i].mean_bpm);

    /* A short level step, so that a bin between two gaps shows too. */
    cairo_line_to (canvas->cr, bw_plot_x (plot, (i + 0.3) * self->bin_s), y);
    cairo_line_to (canvas->cr, bw_plot_x (plot, (i + 0.7) * self->bin_s), y);
  }
  bw_canvas_stroke (canvas, BW_INK_CURVE, 1, 1.3);
  draw_extreme (canvas, plot, self->summary.greatest, 1);
  draw_extreme (canvas, plot, self->summary.least, -1);
}

/* Moves @plot down to the next lane, and names it. */
static void
start_lane (BwCanvas *canvas, BwPlot *plot, const char *name)
{
  plot->area.y += plot->area.height;
  plot->area.height = LANE_HEIGHT;
  bw_canvas_rule (canvas, plot->area.x, plot->area.y + LANE_HEIGHT, plot->area.width, 0,
                  BW_INK_GRID);
  bw_canvas_text (
      canvas, plot->area.x - 5, plot->area.y + LANE_HEIGHT / 2 + 1,
      (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_TEXT, .align = 1, .most_width = LABEL_WIDTH - 5 }, name);
}

static void
add_stretch (const BwCanvas *canvas, const BwPlot *plot, double start_s, double end_s)
{
  const BwRect rect = bw_plot_stretch (plot, start_s, end_s);

  cairo_rectangle (canvas->cr, rect.x, rect.y + 3, MAX (rect.width, 1.5), rect.height - 4);
}

static void
draw_episodes (BwCanvas *canvas, BwPlot *plot, const GArray *episodes, BwEpisodeKind kind)
{
  start_lane (canvas, plot, bw_describe_episode_kind (kind));
  for (guint i = 0; i < episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (episodes, i);

    if (episode->kind == kind && bw_episode_stands (episode))
      add_stretch (canvas, plot, episode->start_s, episode->end_s);
  }
  bw_canvas_fill (canvas, bw_episode_kind_alerts (kind) ? BW_INK_ALERT : BW_INK_TRACE, 1);
}

static void
draw_v_beats (BwCanvas *canvas, BwPlot *plot, const BwRateChart *self)
{
  start_lane (canvas, plot, _ ("Ventricular beats"));
  for (guint i = 0; i < self->n_bins; i++) {
    const double height = 1 + (LANE_HEIGHT - 3) * self->bins[i].n_v / self->most_v;

    if (self->bins[i].n_v > 0)
      cairo_rectangle (canvas->cr, bw_plot_x (plot, i * self->bin_s),
                       plot->area.y + LANE_HEIGHT - height, plot->area.width / self->n_bins,
                       height);
  }
  bw_canvas_fill (canvas, BW_INK_TRACE, 1);
}

/* Many short faults must not look like one long one, so each bin is filled by its share. */
static void
draw_left_out (BwCanvas *canvas, BwPlot *plot, const BwRateChart *self)
{
  start_lane (canvas, plot, _ ("Not analysed"));
  for (guint i = 0; i < self->n_bins; i++) {
    const double lost_s = bw_spans_cover (self->assessment->left_out, i * self->bin_s,
                                          (i + 1) * self->bin_s, BW_ANY_KIND);
    const double height = 1 + (LANE_HEIGHT - 3) * lost_s / self->bin_s;

    if (lost_s > 0)
      cairo_rectangle (canvas->cr, bw_plot_x (plot, i * self->bin_s),
                       plot->area.y + LANE_HEIGHT - height, plot->area.width / self->n_bins,
                       height);
  }
  bw_canvas_fill (canvas, BW_INK_BAD, 0.8);
}

void
bw_rate_chart_draw (BwCanvas *canvas, BwRect rect, const BwRateChart *self)
{
  g_return_if_fail (self != NULL);

  const BwAssessment *assessment = self->assessment;
  BwPlot plot = { .area =
                      bw_rect_inset (rect, LABEL_WIDTH, 0, 0, bw_rate_chart_get_foot_height (self)),
                  .right = assessment->analysis->duration_s };

  bw_canvas_text (canvas, rect.x, rect.y + 8,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM,
                            .most_width = LABEL_WIDTH - BW_GUTTER_LEFT, .wrap = TRUE },
                  self->has_band ? _ ("bpm: the mean, in a band from least to greatest")
                                 : _ ("bpm"));
  draw_rate (canvas, &plot, self);
  bw_canvas_rule (canvas, plot.area.x, plot.area.y + plot.area.height, plot.area.width, 0,
                  BW_INK_GRID);
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++)
    if (self->summary.episodes[bw_episode_kind_by_gravity (rank)].n > 0)
      draw_episodes (canvas, &plot, assessment->episodes, bw_episode_kind_by_gravity (rank));
  if (self->most_v > 0)
    draw_v_beats (canvas, &plot, self);
  if (assessment->left_out->len > 0)
    draw_left_out (canvas, &plot, self);
  bw_plot_draw_times (canvas, &plot, assessment->analysis);
}
