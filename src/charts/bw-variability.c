/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the Poincaré plot, the spectrum, the histogram and the fluctuation. */

#include "charts/bw-variability.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"

/* More points than this only blacken the plot, so an even sample of them is drawn. */
#define MOST_POINTS 4000
/* One in this many intervals must make a normal pair. */
#define LEAST_SINUS_PART 4

static void
draw_ellipse (BwCanvas *canvas, const BwPlot *plot, const BwPoincare *poincare)
{
  const double centre = poincare->mean_along / G_SQRT2;
  const double scale = plot->area.width / (plot->right - plot->left);

  if (!(MIN (poincare->sd1, poincare->sd2) * scale > 0.05))
    return;
  cairo_save (canvas->cr);
  cairo_translate (canvas->cr, bw_plot_x (plot, centre), bw_plot_y (plot, centre));
  cairo_rotate (canvas->cr, -G_PI_4 - poincare->tilt);
  cairo_scale (canvas->cr, poincare->sd2 * scale, poincare->sd1 * scale);
  bw_canvas_dot (canvas, 0, 0, 1);
  cairo_restore (canvas->cr);
  bw_canvas_stroke (canvas, BW_INK_TEXT, 0.8, 1.2);
}

void
bw_draw_poincare (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment,
                  const BwIntervals *intervals, double low_ms, double high_ms)
{
  const BwRect room = bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW);
  const double side = floor (MIN (room.width, room.height));
  const BwPoincare poincare = bw_poincare (intervals, assessment->settings.axes);
  const gssize stride = intervals->n / MOST_POINTS + 1;
  /* Without sinus rhythm there are no spreads to give, but the cloud's shape tells the rhythm. */
  const gboolean is_sinus = poincare.n_points >= intervals->n / LEAST_SINUS_PART;
  BwPlot plot = { { room.x, room.y, side, side } };

  bw_plot_fit (&plot, low_ms, high_ms, high_ms / 4);
  plot.left = plot.low;
  plot.right = plot.high;
  bw_plot_draw_levels (canvas, &plot);
  bw_plot_draw_values (canvas, &plot, _ ("ms"));
  bw_canvas_rule (canvas, plot.area.x, plot.area.y + side, side, 0, BW_INK_GRID);
  bw_canvas_clip (canvas, plot.area);
  cairo_move_to (canvas->cr, plot.area.x, plot.area.y + side);
  cairo_rel_line_to (canvas->cr, side, -side);
  bw_canvas_stroke (canvas, BW_INK_DIM, 0.5, 1);
  for (gssize i = 1; i < intervals->n; i += stride) {
    const double x = bw_plot_x (&plot, intervals->ms[i - 1]);
    const double y = bw_plot_y (&plot, intervals->ms[i]);

    if (is_sinus ? !bw_intervals_are_pair (intervals, i)
                 : !(intervals->flags[i] & BW_INTERVAL_JOINED))
      continue;
    if (intervals->n > 500)
      cairo_rectangle (canvas->cr, round (x), round (y), 1, 1);
    else
      cairo_rectangle (canvas->cr, round (x) - 1, round (y) - 1, side > 150 ? 3 : 2,
                       side > 150 ? 3 : 2);
  }
  bw_canvas_fill (canvas, is_sinus ? BW_INK_CURVE : BW_INK_DIM, 0.75);
  if (is_sinus)
    draw_ellipse (canvas, &plot, &poincare);
  cairo_restore (canvas->cr);

  if (room.width - side < 70 || !is_sinus || isnan (poincare.sd1))
    return;
  bw_canvas_printf (canvas, room.x + side + 10, room.y + side / 2 - 7,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM }, _ ("SD1 %.0f ms"), poincare.sd1);
  bw_canvas_printf (canvas, room.x + side + 10, room.y + side / 2 + 7,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM }, _ ("SD2 %.0f ms"), poincare.sd2);
}

static void
draw_bands (BwCanvas *canvas, const BwPlot *plot, const BwSpecies *species)
{
  const double edges_hz[] = { 0, species->vlf_hz, species->lf_hz, species->hf_hz };

  for (int band = 0; band < 3; band++) {
    const BwRect rect = bw_plot_stretch (plot, edges_hz[band], edges_hz[band + 1]);

    bw_canvas_rule (canvas, rect.x + rect.width, rect.y, 0, rect.height, BW_INK_GRID);
    if (rect.width > 20)
      bw_canvas_text (canvas, rect.x + rect.width / 2, rect.y + 6,
                      (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 0.5 },
                      _ (bw_measure_info (BW_VLF + band)->title));
  }
}

void
bw_draw_lack (BwCanvas *canvas, BwRect rect, BwLack lack)
{
  bw_canvas_text (canvas, rect.x + rect.width / 2, rect.y + rect.height / 2,
                  (BwText){ 11, BW_INK_DIM, .align = 0.5, .most_width = rect.width },
                  bw_lack_explain (lack));
}

void
bw_draw_density (BwCanvas *canvas, BwRect rect, const BwSpectrum *spectrum,
                 const BwSpecies *species)
{
  BwPlot plot = { bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW), 0,
                  1.15 * species->hf_hz, 0, 1 };
  /* Very slow power would flatten the rest, so the scale goes by the two faster bands. */
  const gssize n = MIN ((gssize) (plot.right / spectrum->step_hz) + 2, spectrum->n_bins);
  const gssize slow = MIN ((gssize) (species->vlf_hz / spectrum->step_hz), n - 1);
  const gboolean large = bw_max (spectrum->density + slow, n - slow) > 8e3;
  const double unit = large ? 1e6 : 1;

  plot.high = MAX (1.25 * bw_max (spectrum->density + slow, n - slow), 1e-2) / unit;
  bw_plot_draw_levels (canvas, &plot);
  bw_plot_draw_values (canvas, &plot, _ ("Hz"));
  bw_canvas_clip (canvas, plot.area);
  cairo_move_to (canvas->cr, plot.area.x, bw_plot_y (&plot, 0));
  for (gssize i = 0; i < n; i++)
    cairo_line_to (canvas->cr, bw_plot_x (&plot, (double) i * spectrum->step_hz),
                   bw_plot_y (&plot, spectrum->density[i] / unit));
  cairo_line_to (canvas->cr, bw_plot_x (&plot, (double) n * spectrum->step_hz),
                 bw_plot_y (&plot, 0));
  bw_canvas_ink (canvas, BW_INK_CURVE, 0.2);
  cairo_fill_preserve (canvas->cr);
  bw_canvas_stroke (canvas, BW_INK_CURVE, 1, 1.3);
  cairo_restore (canvas->cr);
  draw_bands (canvas, &plot, species);
  bw_canvas_text (canvas, plot.area.x + plot.area.width, plot.area.y + 20,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1, .backed = TRUE },
                  large ? _ ("s²/Hz") : _ ("ms²/Hz"));
}

void
bw_draw_spectrum (BwCanvas *canvas, BwRect rect, const BwAssessment *assessment, GArray *left_out,
                  double start_s, double end_s)
{
  const BwLack lack = bw_assessment_variability_lack (assessment, start_s, end_s);
  g_autoptr (BwSpectrum) spectrum =
      lack == BW_LACK_NOTHING ? bw_spectrum_around (assessment, left_out, start_s, end_s) : NULL;

  if (spectrum != NULL)
    bw_draw_density (canvas, rect, spectrum, &assessment->analysis->species);
  else
    bw_draw_lack (canvas, rect, lack != BW_LACK_NOTHING ? lack : BW_LACK_LENGTH);
}

static double
bin_x (const BwPlot *plot, const BwHistogram *histogram, double bin)
{
  return bw_plot_x (plot, histogram->low_ms + bin * BW_HISTOGRAM_BIN_MS);
}

void
bw_draw_histogram (BwCanvas *canvas, BwRect rect, const BwHistogram *histogram)
{
  g_return_if_fail (histogram->n_bins > 0);

  const double tallest = histogram->counts[histogram->tallest];
  const BwPlot plot = {
    .area = bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW),
    .left = histogram->low_ms - 2 * BW_HISTOGRAM_BIN_MS,
    .right = histogram->low_ms + (histogram->n_bins + 2) * BW_HISTOGRAM_BIN_MS,
    .high = 1.1 * tallest,
  };
  const double floor_y = bw_plot_y (&plot, 0);

  bw_plot_draw_levels (canvas, &plot);
  bw_plot_draw_values (canvas, &plot, _ ("ms"));
  for (int bin = 0; bin < histogram->n_bins; bin++)
    cairo_rectangle (canvas->cr, bin_x (&plot, histogram, bin), floor_y,
                     bin_x (&plot, histogram, bin + 1) - bin_x (&plot, histogram, bin),
                     bw_plot_y (&plot, histogram->counts[bin]) - floor_y);
  bw_canvas_fill (canvas, BW_INK_CURVE, 0.55);
  cairo_move_to (canvas->cr, bin_x (&plot, histogram, histogram->left_foot + 0.5), floor_y);
  cairo_line_to (canvas->cr, bin_x (&plot, histogram, histogram->tallest + 0.5),
                 bw_plot_y (&plot, tallest));
  cairo_line_to (canvas->cr, bin_x (&plot, histogram, histogram->right_foot + 0.5), floor_y);
  bw_canvas_stroke (canvas, BW_INK_TEXT, 0.8, 1.2);
}

static void
draw_scaling (BwCanvas *canvas, const BwPlot *plot, const BwFluctuation *fluctuation, int least_box,
              int most_box, const char *name)
{
  const BwScaling line = bw_fluctuation_fit (fluctuation, least_box, most_box);
  const double from = log10 (least_box);
  const double to = log10 (most_box);

  if (!isfinite (line.slope))
    return;
  for (int box = least_box; box <= most_box; box++) {
    bw_canvas_dot (canvas, bw_plot_x (plot, log10 (box)),
                   bw_plot_y (plot, log10 (bw_fluctuation_at (fluctuation, box))), 1.8);
    bw_canvas_fill (canvas, BW_INK_CURVE, 0.75);
  }
  cairo_move_to (canvas->cr, bw_plot_x (plot, from),
                 bw_plot_y (plot, line.intercept + line.slope * from));
  cairo_line_to (canvas->cr, bw_plot_x (plot, to),
                 bw_plot_y (plot, line.intercept + line.slope * to));
  bw_canvas_stroke (canvas, BW_INK_TEXT, 0.8, 1.2);
  bw_canvas_printf (canvas, bw_plot_x (plot, (from + to) / 2), plot->area.y + plot->area.height - 8,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 0.5, .backed = TRUE },
                    "%s %.2f", name, line.slope);
}

void
bw_draw_fluctuation (BwCanvas *canvas, BwRect rect, const BwFluctuation *fluctuation)
{
  const BwText axis_text = { BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 0.5 };
  BwPlot plot = { bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW),
                  log10 (0.9 * BW_DFA_LEAST_BOX), log10 (1.15 * BW_DFA_MOST_BOX) };
  const double floor_y = plot.area.y + plot.area.height;
  double least = INFINITY;
  double most = -INFINITY;

  for (int box = BW_DFA_LEAST_BOX; box <= BW_DFA_MOST_BOX; box++) {
    least = fmin (least, log10 (bw_fluctuation_at (fluctuation, box)));
    most = fmax (most, log10 (bw_fluctuation_at (fluctuation, box)));
  }
  /* With room below for the slopes' values. */
  bw_plot_fit (&plot, least - 0.15 * (most - least), most, 0.5);
  bw_plot_draw_levels (canvas, &plot);
  for (int box = BW_DFA_LEAST_BOX; box < BW_DFA_MOST_BOX; box *= 2) {
    bw_canvas_rule (canvas, bw_plot_x (&plot, log10 (box)), floor_y, 0, 3, BW_INK_GRID);
    bw_canvas_printf (canvas, bw_plot_x (&plot, log10 (box)), floor_y + BW_GUTTER_BELOW / 2 + 1,
                      axis_text, "%d", box);
  }
  bw_canvas_text (canvas, plot.area.x + plot.area.width, floor_y + BW_GUTTER_BELOW / 2 + 1,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, C_ ("axis", "beats"));
  bw_canvas_text (canvas, plot.area.x + 4, plot.area.y + 6,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .backed = TRUE },
                  _ ("log₁₀ of fluctuation in ms"));
  draw_scaling (canvas, &plot, fluctuation, BW_DFA_LEAST_BOX, BW_DFA_MOST_SHORT_BOX, "α1");
  draw_scaling (canvas, &plot, fluctuation, BW_DFA_MOST_SHORT_BOX + 1, BW_DFA_MOST_BOX, "α2");
}
