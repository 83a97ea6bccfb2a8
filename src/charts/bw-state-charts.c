/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the charts of states that have no time axis. */

#include "charts/bw-state-charts.h"

#include <glib/gi18n.h>
#include <math.h>

#define KEY_TEXT_SIZE 11.0
#define KEY_ROW_HEIGHT 17.0
#define KEY_ENTRY_WIDTH 128.0
/* More vectors than these would be a thicket, so only the latest get arrows. */
#define MOST_ARROWS 48
#define PICK_RADIUS 14
#define MOST_RADARS 6

static const struct {
  BwInk ink;
  double alpha;
  /* Of hatching; 0 for none. */
  double spacing;
  double dashes[2];
} looks[BW_N_STATES] = {
  { BW_INK_GOOD, 0.95, 0, { 0 } },     { BW_INK_CURVE, 0.55, 5, { 7, 3 } },
  { BW_INK_ALERT, 0.65, 0, { 2, 2 } }, { BW_INK_EDIT, 0.3, 9, { 11, 3 } },
  { BW_INK_BAD, 0.4, 0, { 4, 4 } },    { BW_INK_DIM, 0.16, 0, { 1, 3 } },
};

void
bw_state_fill (const BwCanvas *canvas, BwState state)
{
  double left;
  double top;
  double right;
  double bottom;

  cairo_fill_extents (canvas->cr, &left, &top, &right, &bottom);
  bw_canvas_ink (canvas, looks[state].ink, looks[state].alpha);
  cairo_fill_preserve (canvas->cr);
  cairo_save (canvas->cr);
  cairo_clip (canvas->cr);
  if (looks[state].spacing > 0)
    bw_canvas_hatch (canvas, (BwRect){ left, top, right - left, bottom - top }, looks[state].ink, 1,
                     looks[state].spacing);
  cairo_restore (canvas->cr);
}

void
bw_state_stroke (const BwCanvas *canvas, BwState state)
{
  cairo_set_dash (canvas->cr, looks[state].dashes, looks[state].dashes[0] > 0 ? 2 : 0, 0);
  bw_canvas_stroke (canvas, looks[state].ink, 1, 1.7);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
}

static void
draw_key_entry (BwCanvas *canvas, double x, double y, BwState look, gboolean as_line,
                const char *text, double width)
{
  if (as_line) {
    cairo_move_to (canvas->cr, x, y);
    cairo_rel_line_to (canvas->cr, 18, 0);
    bw_state_stroke (canvas, look);
  } else {
    cairo_rectangle (canvas->cr, round (x), round (y) - 6, 18, 12);
    bw_state_fill (canvas, look);
  }
  bw_canvas_text (canvas, x + 23, y,
                  (BwText){ KEY_TEXT_SIZE, BW_INK_TEXT, .most_width = width - 25 }, text);
}

static int
key_columns (BwRect rect)
{
  return rect.width >= BW_N_STATES * KEY_ENTRY_WIDTH * 0.92 ? BW_N_STATES : BW_N_STATES / 2;
}

BwRect
bw_states_below_key (BwRect rect)
{
  const int n_rows = BW_N_STATES / key_columns (rect);

  return bw_rect_inset (rect, 0, KEY_ROW_HEIGHT * n_rows + 6, 0, 0);
}

BwRect
bw_states_draw_key (BwCanvas *canvas, BwRect rect, gboolean as_lines)
{
  const int n_columns = key_columns (rect);
  const double width = MIN (rect.width / n_columns, 1.2 * KEY_ENTRY_WIDTH);

  for (int state = 0; state < BW_N_STATES; state++) {
    const int row = state / n_columns;

    draw_key_entry (canvas, rect.x + state % n_columns * width,
                    rect.y + (row + 0.5) * KEY_ROW_HEIGHT, state, as_lines, bw_state_title (state),
                    width);
  }
  return bw_states_below_key (rect);
}

void
bw_draw_nothing (BwCanvas *canvas, BwRect rect, const BwTrends *trends)
{
  bw_canvas_text (canvas, rect.x + rect.width / 2, rect.y + rect.height / 2,
                  (BwText){ 12, BW_INK_DIM, .align = 0.5, .most_width = rect.width, .wrap = TRUE },
                  trends->lacks_baseline ? _ ("Pick a resting baseline on the wall first.")
                                         : _ ("Too few periods can be estimated."));
}

static gboolean
fit_path (BwRect rect, const BwTrends *trends, BwPlot *plot)
{
  double least[2] = { INFINITY, INFINITY };
  double most[2] = { -INFINITY, -INFINITY };

  for (guint i = 0; i < trends->periods->len; i++) {
    const BwPeriod *period = BW_PERIOD (trends, i);

    least[0] = fmin (least[0], fmin (period->mean_ms, period->from_mean_ms));
    most[0] = fmax (most[0], fmax (period->mean_ms, period->from_mean_ms));
    least[1] = fmin (least[1], fmin (period->deviation_ms, period->from_deviation_ms));
    most[1] = fmax (most[1], fmax (period->deviation_ms, period->from_deviation_ms));
  }
  plot->area = bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW);
  bw_plot_fit (plot, least[0], most[0], 20);
  plot->left = plot->low;
  plot->right = plot->high;
  bw_plot_fit (plot, least[1], most[1], 10);
  return least[0] <= most[0];
}

static void
draw_arrow (const BwCanvas *canvas, const BwPlot *plot, const BwPeriod *period, double alpha)
{
  const double x = bw_plot_x (plot, period->mean_ms);
  const double y = bw_plot_y (plot, period->deviation_ms);
  const double dx = bw_plot_x (plot, period->from_mean_ms) - x;
  const double dy = bw_plot_y (plot, period->from_deviation_ms) - y;

  cairo_move_to (canvas->cr, x + dx, y + dy);
  cairo_line_to (canvas->cr, x, y);
  for (int side = -1; side <= 1 && hypot (dx, dy) > 7; side += 2) {
    cairo_move_to (canvas->cr, x, y);
    cairo_rel_line_to (canvas->cr, 7 * cos (atan2 (dy, dx) + 0.4 * side),
                       7 * sin (atan2 (dy, dx) + 0.4 * side));
  }
  bw_canvas_stroke (canvas, BW_INK_CURVE, alpha, 1.1);
}

void
bw_draw_path (BwCanvas *canvas, BwRect rect, const BwTrends *trends)
{
  const guint n = trends->periods->len;
  BwPlot plot;

  if (!fit_path (rect, trends, &plot)) {
    bw_draw_nothing (canvas, rect, trends);
    return;
  }
  bw_plot_draw_levels (canvas, &plot);

  /* A point of the Poincaré plot lies √2 times its interval along the identity line. */
  BwPlot axis = plot;

  axis.left /= G_SQRT2;
  axis.right /= G_SQRT2;
  bw_plot_draw_values (canvas, &axis, _ ("mean RR, ms"));
  for (guint i = 0; i < n; i++)
    if (!isnan (BW_PERIOD (trends, i)->mean_ms))
      cairo_rectangle (canvas->cr, bw_plot_x (&plot, BW_PERIOD (trends, i)->mean_ms) - 1.5,
                       bw_plot_y (&plot, BW_PERIOD (trends, i)->deviation_ms) - 1.5, 3, 3);
  bw_canvas_fill (canvas, BW_INK_DIM, 0.55);
  for (guint i = n > MOST_ARROWS ? n - MOST_ARROWS : 0; i < n; i++)
    if (!isnan (BW_PERIOD (trends, i)->from_mean_ms))
      draw_arrow (canvas, &plot, BW_PERIOD (trends, i), 1 - 0.7 * (n - 1 - i) / MOST_ARROWS);
  bw_canvas_text (canvas, plot.area.x + 4, plot.area.y + 6,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .backed = TRUE }, _ ("SD2, ms"));
}

const BwPeriod *
bw_path_pick (BwRect rect, const BwTrends *trends, double x, double y)
{
  const BwPeriod *nearest = NULL;
  double least = PICK_RADIUS;
  BwPlot plot;

  fit_path (rect, trends, &plot);
  for (guint i = 0; i < trends->periods->len; i++) {
    const BwPeriod *period = BW_PERIOD (trends, i);
    const double distance =
        hypot (bw_plot_x (&plot, period->mean_ms) - x, bw_plot_y (&plot, period->deviation_ms) - y);

    if (distance < least) {
      least = distance;
      nearest = period;
    }
  }
  return nearest;
}

static BwCounts
count_all (const BwTrends *trends)
{
  BwCounts counts = { 0 };

  for (guint i = 0; i < trends->periods->len; i++)
    bw_counts_add (&counts, &BW_PERIOD (trends, i)->counts);
  return counts;
}

/* Returns the greatest, or NaN if there are no vectors. */
static double
axis_shares (const BwTrends *trends, double shares[BW_N_AXES])
{
  const BwCounts counts = count_all (trends);
  double all = 0;
  double most = NAN;

  for (int axis = 0; axis < BW_N_AXES; axis++)
    all += counts.axes[axis];
  for (int axis = 0; axis < BW_N_AXES; axis++) {
    shares[axis] = all > 0 ? counts.axes[axis] / all : NAN;
    most = fmax (most, shares[axis]);
  }
  return most;
}

static void
trace_web (const BwCanvas *canvas, double x, double y, double scale, const double *shares)
{
  for (int axis = 0; axis < BW_N_AXES; axis++) {
    const double radius = scale * (shares != NULL ? shares[axis] : 1);

    cairo_line_to (canvas->cr, x + radius * cos (axis * G_PI_4), y - radius * sin (axis * G_PI_4));
  }
  cairo_close_path (canvas->cr);
}

static void
draw_web (BwCanvas *canvas, double x, double y, double radius, double full, double label_width)
{
  for (int ring = 1; ring <= 2; ring++) {
    trace_web (canvas, x, y, radius * ring / 2, NULL);
    bw_canvas_stroke (canvas, BW_INK_GRID, 1, 1);
  }
  for (int axis = 0; axis < BW_N_AXES; axis++) {
    const double dx = cos (axis * G_PI_4);
    const double dy = -sin (axis * G_PI_4);

    cairo_move_to (canvas->cr, x, y);
    cairo_rel_line_to (canvas->cr, radius * dx, radius * dy);
    bw_canvas_stroke (canvas, BW_INK_GRID, 1, 1);
    if (bw_axis_state (axis) != BW_STATE_OTHER)
      bw_canvas_text (canvas, x + (radius + 8) * dx, y + (radius + 9) * dy,
                      (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = (1 - round (dx)) / 2,
                                .most_width = label_width },
                      bw_state_title (bw_axis_state (axis)));
  }
  bw_canvas_printf (canvas, x, y - radius - 7,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 0.5 }, _ ("%.0f%%"),
                    100 * full);
}

void
bw_draw_radar (BwCanvas *canvas, BwRect rect, const BwTrendView *view)
{
  const guint n = MIN (view->compared->len, MOST_RADARS);
  const guint n_key_rows = n > 1 ? (n + 2) / 3 : 0;
  const BwRect room = bw_rect_inset (rect, 0, 0, 0, KEY_ROW_HEIGHT * n_key_rows);
  const double radius = MAX (MIN (room.height / 2 - 17, (room.width / 2 - 92) * G_SQRT2), 20);
  const double x = room.x + room.width / 2;
  const double y = room.y + room.height / 2;
  double shares[MOST_RADARS][BW_N_AXES];
  double most = NAN;

  for (guint i = 0; i < n; i++)
    most = fmax (most, axis_shares (view->compared->pdata[i], shares[i]));
  if (isnan (most)) {
    bw_draw_nothing (canvas, rect, view->trends);
    return;
  }
  most = ceil (most * 10) / 10;
  draw_web (canvas, x, y, radius, most, room.width / 2 - radius / G_SQRT2 - 4);
  for (guint i = 0; i < n; i++) {
    const guint row = i / 3;

    if (n > 1)
      draw_key_entry (canvas, rect.x + i % 3 * rect.width / 3,
                      room.y + room.height + (row + 0.5) * KEY_ROW_HEIGHT, i, TRUE,
                      view->names->pdata[i], rect.width / 3);
    if (isnan (shares[i][0]))
      continue;
    trace_web (canvas, x, y, radius / most, shares[i]);
    bw_canvas_ink (canvas, looks[i].ink, view->compared->pdata[i] == view->trends ? 0.18 : 0);
    cairo_fill_preserve (canvas->cr);
    bw_state_stroke (canvas, i);
  }
}

void
bw_draw_pie (BwCanvas *canvas, BwRect rect, const BwTrends *trends)
{
  const BwCounts counts = count_all (trends);
  const double radius = MAX (MIN (rect.height / 2 - 6, (rect.width - 175) / 2), 20);
  const double x = rect.x + MAX ((rect.width - 175) / 2, radius);
  const double y = rect.y + rect.height / 2;
  double angle = -G_PI_2;

  if (isnan (bw_counts_share (&counts, BW_STATE_OTHER))) {
    bw_draw_nothing (canvas, rect, trends);
    return;
  }
  for (int state = 0; state < BW_N_STATES; state++) {
    const double share = bw_counts_share (&counts, state);
    /* Translators: a state's name and its share. */
    g_autofree char *text = g_strdup_printf (_ ("%s %.0f%%"), bw_state_title (state), 100 * share);

    cairo_move_to (canvas->cr, x, y);
    cairo_arc (canvas->cr, x, y, radius, angle, angle + 2 * G_PI * share);
    bw_state_fill (canvas, state);
    cairo_move_to (canvas->cr, x, y);
    cairo_rel_line_to (canvas->cr, radius * cos (angle), radius * sin (angle));
    bw_canvas_stroke (canvas, BW_INK_PAPER, 1, 1.5);
    angle += 2 * G_PI * share;
    draw_key_entry (canvas, x + radius + 14, y + (state - 2.5) * (KEY_ROW_HEIGHT + 3), state, FALSE,
                    text, rect.x + rect.width - x - radius - 14);
  }
}
