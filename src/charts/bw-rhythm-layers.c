/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the beats' classes and the episodes along a plot of a recording's time. */

#include "charts/bw-rhythm-layers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"
#include "review/model/bw-describe.h"

#define LETTER_SIZE 10.5
#define LETTER_WIDTH 8.0
#define INTERVAL_SIZE 8.5
#define INTERVAL_WIDTH 34.0
#define LEAST_NAMED_WIDTH 40.0
#define MOST_NAMES 16

static void
draw_letter (BwCanvas *canvas, const BwBeats *beats, gssize index, double x, double y)
{
  const BwBeatClass beat_class = beats->classes[index];
  const char letter[] = { BW_CLASS_LETTERS[beat_class], '\0' };
  BwText style = { LETTER_SIZE, BW_INK_TEXT, .bold = beat_class != BW_CLASS_N, .align = 0.5 };

  if (beat_class == BW_CLASS_N)
    style.ink = BW_INK_DIM;
  else if (beat_class == BW_CLASS_V)
    style.ink = BW_INK_ALERT;
  bw_canvas_text (canvas, x, y, style, letter);
  if (beats->flags[index] & BW_BEAT_EDITED)
    bw_canvas_rule (canvas, x - LETTER_WIDTH / 2, y + 6, LETTER_WIDTH, 0, BW_INK_EDIT);
}

void
bw_layer_classes (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment)
{
  const BwBeats *beats = &assessment->beats;
  const gssize first = bw_lower_bound (beats->time_s, beats->n, plot->left);
  const gssize end = bw_lower_bound (beats->time_s, beats->n, plot->right);
  const gboolean roomy = (double) (end - first) * 1.25 * LETTER_WIDTH <= plot->area.width;
  const double y = plot->area.y + BW_CLASS_ROW_HEIGHT / 2;
  double taken_x = -INFINITY;

  for (gssize i = first; i < end; i++) {
    const double x = bw_plot_x (plot, beats->time_s[i]);
    const double before_x = i > 0 ? bw_plot_x (plot, beats->time_s[i - 1]) : x;

    if (roomy && x - MAX (before_x, plot->area.x) >= INTERVAL_WIDTH &&
        !bw_spans_touch (assessment->bad_spans, beats->time_s[i - 1], beats->time_s[i]))
      bw_canvas_printf (canvas, (x + MAX (before_x, plot->area.x)) / 2, y,
                        (BwText){ INTERVAL_SIZE, BW_INK_DIM, .align = 0.5 }, "%.0f",
                        1000 * (beats->time_s[i] - beats->time_s[i - 1]));
    if (roomy || (beats->classes[i] != BW_CLASS_N && x - taken_x >= LETTER_WIDTH)) {
      draw_letter (canvas, beats, i, x, y);
      taken_x = x;
    }
  }
}

static BwInk
ink_of (const BwEpisode *episode)
{
  return bw_episode_stands (episode) && bw_episode_kind_alerts (episode->kind) ? BW_INK_ALERT
                                                                               : BW_INK_DIM;
}

/* An end that lies outside the plot is left open. */
static void
draw_bracket (BwCanvas *canvas, const BwPlot *plot, const BwEpisode *episode)
{
  const BwRect rect = bw_plot_stretch (plot, episode->start_s, episode->end_s);
  const double y = round (rect.y + rect.height - BW_EPISODE_ROW_HEIGHT) + 2;

  cairo_move_to (canvas->cr, rect.x, episode->start_s >= plot->left ? y - 6 : y);
  cairo_line_to (canvas->cr, rect.x, y);
  cairo_line_to (canvas->cr, rect.x + rect.width, y);
  cairo_line_to (canvas->cr, rect.x + rect.width, episode->end_s <= plot->right ? y - 6 : y);
  cairo_set_dash (canvas->cr, (const double[]){ 4, 3 }, bw_episode_stands (episode) ? 0 : 2, 0);
  bw_canvas_stroke (canvas, ink_of (episode), 1, 2);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
}

/* @taken holds spans of x, in which names already stand. */
static void
draw_name (BwCanvas *canvas, const BwPlot *plot, const BwEpisode *episode, GArray *taken)
{
  const BwText style = { BW_AXIS_TEXT_SIZE, ink_of (episode), TRUE,
                         .most_width = plot->area.width };
  g_autofree char *name =
      episode->judgement == BW_JUDGEMENT_DISMISSED
          ? g_strdup_printf (_ ("%s (dismissed)"), bw_describe_episode_kind (episode->kind))
          : g_strdup (bw_describe_episode_kind (episode->kind));
  const double width = bw_canvas_measure (canvas, style, name).width;
  const double last_x = plot->area.x + plot->area.width - width;
  const BwRect rect = bw_plot_stretch (plot, episode->start_s, episode->end_s);
  double x = MIN (rect.x, last_x);

  /* It moves right, past other names, as long as it is still under its bracket. */
  for (guint i = bw_spans_find (taken, x);
       i < taken->len && BW_SPAN (taken, i)->start_s < x + width; i++)
    x = BW_SPAN (taken, i)->end_s;
  if (x > last_x || x > rect.x + rect.width)
    return;
  bw_canvas_text (canvas, x, rect.y + rect.height - 6, style, name);
  bw_spans_paint (taken, x - 1, x + width + 8, 0);
}

static gboolean
is_in_view (const BwPlot *plot, const BwEpisode *episode)
{
  return episode->end_s > plot->left && episode->start_s < plot->right;
}

void
bw_layer_episodes (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment,
                   const BwEpisode *chosen)
{
  g_autoptr (GArray) taken = bw_spans_new ();

  if (chosen != NULL && is_in_view (plot, chosen)) {
    bw_canvas_box (canvas,
                   bw_rect_inset (bw_plot_stretch (plot, chosen->start_s, chosen->end_s), 0, 0, 0,
                                  BW_EPISODE_ROW_HEIGHT),
                   ink_of (chosen), 0.06);
    draw_name (canvas, plot, chosen, taken);
  }
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++)
    for (guint i = 0; i < assessment->episodes->len; i++) {
      const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);

      if (episode->kind != bw_episode_kind_by_gravity (rank) || !is_in_view (plot, episode))
        continue;
      draw_bracket (canvas, plot, episode);
      if (taken->len < MOST_NAMES && plot->area.width >= LEAST_NAMED_WIDTH &&
          (chosen == NULL || chosen->kind != episode->kind || chosen->start_s != episode->start_s))
        draw_name (canvas, plot, episode, taken);
    }
}

void
bw_layer_moment (BwCanvas *canvas, const BwPlot *plot, double time_s, const char *label)
{
  if (!(time_s >= plot->left && time_s <= plot->right))
    return;

  const double x = floor (bw_plot_x (plot, time_s)) + 0.5;
  const gboolean leftwards = x > plot->area.x + 0.6 * plot->area.width;

  cairo_move_to (canvas->cr, x, plot->area.y);
  cairo_rel_line_to (canvas->cr, 0, plot->area.height);
  cairo_set_dash (canvas->cr, (const double[]){ 3, 3 }, 2, 0);
  bw_canvas_stroke (canvas, BW_INK_EDIT, 1, 1);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
  bw_canvas_pointer (canvas, x, plot->area.y + 7, 7);
  bw_canvas_fill (canvas, BW_INK_EDIT, 1);
  if (label != NULL)
    bw_canvas_text (canvas, x + (leftwards ? -7 : 7), plot->area.y + 7,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_EDIT, .align = leftwards,
                              .most_width = 0.38 * plot->area.width, .backed = TRUE },
                    label);
}
