/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws intervals, signal, beats and spans into a plot. */

#include "charts/bw-layers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-spline.h"
#include "dsp/bw-stats.h"
#include "measures/bw-intervals.h"

#define HATCH_SPACING 7
/* With fewer pixels to a beat than these, beats get no marks, and the curve no spline. */
#define LEAST_MARK_SPACING 1.3
#define LEAST_SPLINE_SPACING 1.0
#define ROOMY_SPACING 9.0
/* A silence this many times the usual step between readings breaks a series' line. */
#define SERIES_GAP_STEPS 5

void
bw_samples_free (BwSamples *self)
{
  g_free (self->label);
  g_free (self->unit);
  g_free (self->values);
  g_free (self);
}

/* Gives the next stretch that @spans cover in the plot. Those less than a pixel apart come as one.
 */
static gboolean
next_stretch (const BwPlot *plot, const GArray *spans, int kind, guint *at, BwRect *rect)
{
  const double pixel_s = (plot->right - plot->left) / plot->area.width;
  double start_s = NAN;
  double end_s = NAN;

  *rect = plot->area;
  for (*at = MAX (*at, bw_spans_find (spans, plot->left));
       *at < spans->len && BW_SPAN (spans, *at)->start_s < plot->right; ++*at) {
    const BwSpan *span = BW_SPAN (spans, *at);

    if (kind != BW_ANY_KIND && span->kind != kind)
      continue;
    if (span->start_s > end_s + pixel_s)
      break;
    start_s = fmin (start_s, span->start_s);
    end_s = span->end_s;
  }
  if (!isnan (start_s))
    *rect = bw_plot_stretch (plot, start_s, end_s);
  return !isnan (start_s);
}

static void
draw_bad (BwCanvas *canvas, BwRect rect)
{
  if (canvas->theme & BW_THEME_OUTLINED) {
    cairo_rectangle (canvas->cr, rect.x + 0.75, rect.y + 0.75, MAX (rect.width - 1.5, 0),
                     rect.height - 1.5);
    bw_canvas_stroke (canvas, BW_INK_BAD, 1, 1.5);
  } else {
    bw_canvas_box (canvas, rect, BW_INK_BAD, rect.width < 4 ? 0.5 : 0.13);
    if (rect.width >= 4)
      bw_canvas_hatch (canvas, rect, BW_INK_BAD, 0.45, HATCH_SPACING);
  }
}

/* An alert is good signal, so it gets a bracket and no hatching. */
static void
draw_alert (BwCanvas *canvas, BwRect rect)
{
  const double bottom = rect.y + rect.height;

  bw_canvas_box (canvas, rect, BW_INK_ALERT, 0.1);
  cairo_rectangle (canvas->cr, rect.x, bottom - 2, rect.width, 2);
  cairo_rectangle (canvas->cr, rect.x, bottom - 7, 1, 5);
  cairo_rectangle (canvas->cr, rect.x + rect.width - 1, bottom - 7, 1, 5);
  bw_canvas_fill (canvas, BW_INK_ALERT, 1);
}

static void
draw_edited (BwCanvas *canvas, BwRect rect)
{
  cairo_rectangle (canvas->cr, rect.x + 0.5, rect.y + 0.5, rect.width - 1, rect.height - 1);
  cairo_set_dash (canvas->cr, (const double[]){ 4, 3 }, 2, 0);
  bw_canvas_stroke (canvas, BW_INK_EDIT, 1, 1);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
}

void
bw_layer_bad_signal (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment)
{
  BwRect rect;

  for (guint at = 0; next_stretch (plot, assessment->decisions, BW_DECISION_EXCLUDE, &at, &rect);) {
    bw_canvas_box (canvas, rect, BW_INK_DIM, 0.18);
    bw_canvas_box (canvas, (BwRect){ rect.x, rect.y, rect.width, 2 }, BW_INK_DIM, 1);
  }
  for (guint at = 0; next_stretch (plot, assessment->bad_spans, BW_ANY_KIND, &at, &rect);)
    draw_bad (canvas, rect);
  for (guint at = 0; next_stretch (plot, assessment->bad_spans, BW_REASON_MANUAL, &at, &rect);)
    draw_edited (canvas, rect);
  for (guint at = 0; next_stretch (plot, assessment->cleared_spans, BW_ANY_KIND, &at, &rect);)
    draw_edited (canvas, rect);
}

void
bw_layer_spans (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment)
{
  BwRect rect;

  bw_layer_bad_signal (canvas, plot, assessment);
  for (int alert = 0; alert < BW_N_ALERTS; alert++)
    for (guint at = 0; next_stretch (plot, assessment->alerts[alert], BW_ANY_KIND, &at, &rect);)
      draw_alert (canvas, rect);
}

/* Beside a pause the true spline would swing far past its points, and suggest beats that are not
 * there. No slope may be more than three times the gentler of the two beside it, and the pause
 * itself is a peak. */
static void
tame_slopes (const double *x, const double *y, gssize n, double *slopes)
{
  for (gssize i = 1; i + 1 < n; i++) {
    const double most = 3 * MIN (fabs ((y[i] - y[i - 1]) / (x[i] - x[i - 1])),
                                 fabs ((y[i + 1] - y[i]) / (x[i + 1] - x[i])));

    slopes[i] = x[i] - x[i - 1] > 2 * (x[i + 1] - x[i]) ? 0 : CLAMP (slopes[i], -most, most);
  }
}

static void
trace_spline (cairo_t *cr, const BwPlot *plot, const double *x, const double *y, gssize n)
{
  g_autofree double *slopes = g_new0 (double, n);

  bw_spline_slopes (x, y, n, slopes);
  tame_slopes (x, y, n, slopes);
  cairo_move_to (cr, bw_plot_x (plot, x[0]) - (n == 1), bw_plot_y (plot, y[0]));
  if (n == 1)
    cairo_rel_line_to (cr, 2, 0);
  for (gssize i = 1; i < n; i++) {
    const double third = (x[i] - x[i - 1]) / 3;

    cairo_curve_to (cr, bw_plot_x (plot, x[i - 1] + third),
                    bw_plot_y (plot, y[i - 1] + slopes[i - 1] * third),
                    bw_plot_x (plot, x[i] - third), bw_plot_y (plot, y[i] - slopes[i] * third),
                    bw_plot_x (plot, x[i]), bw_plot_y (plot, y[i]));
  }
}

static void
mark_points (BwCanvas *canvas, const BwPlot *plot, const BwBeats *beats,
             const BwIntervals *intervals, gboolean roomy, BwInk ink)
{
  for (gssize i = 0; roomy && i < intervals->n; i++)
    bw_canvas_dot (canvas, bw_plot_x (plot, intervals->time_s[i]),
                   bw_plot_y (plot, intervals->ms[i]), 2);
  bw_canvas_fill (canvas, ink, 1);
  for (gssize i = 0; i < intervals->n; i++)
    if (beats->flags[intervals->beat[i]] & BW_BEAT_ECTOPIC)
      bw_canvas_dot (canvas, bw_plot_x (plot, intervals->time_s[i]),
                     CLAMP (bw_plot_y (plot, intervals->ms[i]), plot->area.y + 4,
                            plot->area.y + plot->area.height - 4),
                     roomy ? 4 : 2.2);
  bw_canvas_stroke (canvas, BW_INK_TEXT, 0.8, 1);
}

/* The scale is the subject's usual one, so an interval far beyond it is written out. */
static void
label_overflow (BwCanvas *canvas, const BwPlot *plot, const BwIntervals *intervals)
{
  gssize longest = -1;

  for (gssize i = 0; i < intervals->n; i++)
    if (intervals->time_s[i] >= plot->left && intervals->time_s[i] <= plot->right &&
        intervals->ms[i] > 1.15 * plot->high &&
        (longest < 0 || intervals->ms[i] > intervals->ms[longest]))
      longest = i;
  if (longest < 0)
    return;

  const double x = bw_plot_x (plot, intervals->time_s[longest]);
  const gboolean leftwards = x > plot->area.x + plot->area.width - 50;

  bw_canvas_printf (canvas, x + (leftwards ? -8 : 8), plot->area.y + 6,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_TEXT, .align = leftwards, .backed = TRUE },
                    _ ("%.1f s"), intervals->ms[longest] / 1000);
}

void
bw_layer_intervals (BwCanvas *canvas, const BwPlot *plot, const BwBeats *beats,
                    const GArray *bad_spans, BwIntervalScale scale, BwInk ink)
{
  /* Two beats more on either side let the curve run on to the edges. */
  const gssize first = bw_lower_bound (beats->time_s, beats->n, plot->left) - 2;
  const gssize end = bw_lower_bound (beats->time_s, beats->n, plot->right) + 2;
  g_autoptr (BwIntervals) intervals =
      bw_intervals_new (beats, bad_spans, first > 0 ? beats->time_s[first] : 0,
                        end < beats->n ? beats->time_s[end] : INFINITY);
  const double spacing = plot->area.width / (double) MAX (end - first, 1);

  for (gssize i = 0; scale == BW_AS_RATES && i < intervals->n; i++)
    intervals->ms[i] = 60000 / intervals->ms[i];
  if (spacing < LEAST_SPLINE_SPACING) {
    BwColumns columns;

    bw_columns_init (&columns, canvas, plot);
    for (gssize i = 0; i < intervals->n; i++) {
      const gssize before = intervals->flags[i] & BW_INTERVAL_JOINED ? i - 1 : i;

      bw_columns_add (&columns, intervals->time_s[before], intervals->time_s[i],
                      (float) MIN (intervals->ms[before], intervals->ms[i]),
                      (float) MAX (intervals->ms[before], intervals->ms[i]));
    }
    bw_columns_finish (&columns, canvas, ink, 0.9);
    return;
  }

  bw_canvas_clip (canvas, plot->area);
  cairo_set_tolerance (canvas->cr, 0.3);
  for (gssize run = 0, run_end; run < intervals->n; run = run_end) {
    run_end = bw_intervals_run_end (intervals, run);
    trace_spline (canvas->cr, plot, intervals->time_s + run, intervals->ms + run, run_end - run);
  }
  bw_canvas_stroke (canvas, ink, 1, spacing > 2.5 ? 1.5 : 1.1);
  mark_points (canvas, plot, beats, intervals, spacing > ROOMY_SPACING, ink);
  cairo_restore (canvas->cr);
  if (scale == BW_AS_INTERVALS)
    label_overflow (canvas, plot, intervals);
}

/* Samples and the outline both come as steps of time with a least and a greatest value. */
typedef struct {
  const BwSamples *samples;
  const BwOutline *outline;
  double first_s;
  double step_s;
  gssize first;
  gssize end;
} Steps;

static Steps
steps_in (const BwPlot *plot, const BwAssessment *assessment, const BwSamples *samples)
{
  const BwOutline *outline = &assessment->analysis->outline;
  Steps steps = { samples, outline, samples != NULL ? samples->first_s : 0,
                  samples != NULL ? 1 / samples->rate_hz : MAX (outline->step_s, 1e-3) };
  const double n = (double) (samples != NULL ? samples->n : outline->n_steps);

  steps.first = (gssize) CLAMP ((plot->left - steps.first_s) / steps.step_s, 0, n);
  steps.end = (gssize) CLAMP ((plot->right - steps.first_s) / steps.step_s + 2, 0, n);
  return steps;
}

/* The extremes of steps @from to @to; the least is the greater if there are none. */
static void
extremes_of (const Steps *steps, gssize from, gssize to, float *least, float *greatest)
{
  if (steps->samples != NULL) {
    bw_extremes (steps->samples->values + from, MIN (to + 1, steps->samples->n) - from, least,
                 greatest);
    return;
  }

  gint16 low = G_MAXINT16;
  gint16 high = -G_MAXINT16;

  for (gssize i = from; i < to; i++) {
    low = MIN (low, steps->outline->counts[2 * i]);
    high = MAX (high, steps->outline->counts[2 * i + 1]);
  }
  *least = low <= high ? (float) (steps->outline->zero + steps->outline->scale * low) : INFINITY;
  *greatest =
      low <= high ? (float) (steps->outline->zero + steps->outline->scale * high) : -INFINITY;
}

void
bw_layer_fit_trace (BwPlot *plot, const BwAssessment *assessment, const BwSamples *samples)
{
  enum {
    MOST_PARTS = 60
  };
  const Steps steps = steps_in (plot, assessment, samples);
  const gssize stride = MAX (lround (assessment->analysis->species.long_interval_s / steps.step_s),
                             (steps.end - steps.first) / MOST_PARTS + 1);
  float lows[MOST_PARTS + 1];
  float highs[MOST_PARTS + 1];
  gssize n = 0;

  /* If all of it is bad, the second pass takes it as it is. */
  for (int pass = 0; pass < 2 && n == 0; pass++)
    for (gssize i = steps.first; i < steps.end; i += stride) {
      const double start_s = steps.first_s + (double) i * steps.step_s;

      extremes_of (&steps, i, MIN (i + stride, steps.end), &lows[n], &highs[n]);
      n += lows[n] <= highs[n] &&
           (pass == 1 || !bw_spans_touch (assessment->bad_spans, start_s,
                                          start_s + (double) stride * steps.step_s));
    }

  const double low = bw_quantile_in_place (lows, n, 0.06);
  const double high = bw_quantile_in_place (highs, n, 0.94);

  /* With room above for the beats' marks. */
  bw_plot_fit (plot, low - 0.05 * (high - low), high + 0.15 * (high - low), 1e-9);
}

/* The indices of the least and the greatest sample in a range, the earlier first; -1 in a gap. */
static void
find_turns (const float *values, gssize from, gssize to, gssize turns[2])
{
  gssize least = -1;
  gssize greatest = -1;

  for (gssize i = from; i < to; i++) {
    if (isnan (values[i]))
      continue;
    if (least < 0 || values[i] < values[least])
      least = i;
    if (greatest < 0 || values[i] > values[greatest])
      greatest = i;
  }
  turns[0] = MIN (least, greatest);
  turns[1] = MAX (least, greatest);
}

/* Where samples are denser than pixels, only each pixel's extremes are joined. */
static void
draw_samples_as_line (BwCanvas *canvas, const BwPlot *plot, const BwSamples *samples, double alpha)
{
  const double n = (double) samples->n;
  const double per_pixel =
      (plot->right - plot->left) * samples->rate_hz / (plot->area.width * canvas->pixels_per_unit);
  const gssize stride = (gssize) CLAMP (per_pixel, 1, n + 1);
  const gssize first = (gssize) CLAMP ((plot->left - samples->first_s) * samples->rate_hz, 0, n);
  const gssize end = (gssize) CLAMP ((plot->right - samples->first_s) * samples->rate_hz + 2, 0, n);

  bw_canvas_clip (canvas, plot->area);
  for (gssize i = first; i < end; i += stride) {
    gssize turns[2];

    find_turns (samples->values, i, MIN (i + stride, end), turns);
    if (turns[0] < 0)
      cairo_new_sub_path (canvas->cr);
    for (int k = turns[0] == turns[1]; turns[0] >= 0 && k < 2; k++)
      cairo_line_to (canvas->cr,
                     bw_plot_x (plot, samples->first_s + (double) turns[k] / samples->rate_hz),
                     bw_plot_y (plot, samples->values[turns[k]]));
  }
  bw_canvas_stroke (canvas, BW_INK_TRACE, alpha, 1.1);
  cairo_restore (canvas->cr);
}

void
bw_layer_samples (BwCanvas *canvas, const BwPlot *plot, const BwSamples *samples)
{
  draw_samples_as_line (canvas, plot, samples, 1);
}

void
bw_layer_trace (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment,
                const BwSamples *samples, double alpha)
{
  const Steps steps = steps_in (plot, assessment, samples);
  BwColumns columns;

  if (samples != NULL && (double) (steps.end - steps.first) < 6 * plot->area.width) {
    draw_samples_as_line (canvas, plot, samples, alpha);
    return;
  }
  bw_columns_init (&columns, canvas, plot);

  const gssize stride = (steps.end - steps.first) / (4 * (gssize) columns.n_columns) + 1;

  for (gssize i = steps.first; i < steps.end; i += stride) {
    float least;
    float greatest;

    extremes_of (&steps, i, MIN (i + stride, steps.end), &least, &greatest);
    bw_columns_add (&columns, steps.first_s + (double) i * steps.step_s,
                    steps.first_s + (double) (i + stride) * steps.step_s, least, greatest);
  }
  bw_columns_finish (&columns, canvas, BW_INK_TRACE, 0.8 * alpha);
}

static void
draw_cross (const BwCanvas *canvas, double x, double y, double size, gboolean upright)
{
  const double dx = upright ? size : 0.75 * size;
  const double dy = upright ? 0 : dx;

  cairo_move_to (canvas->cr, x - dx, y - dy);
  cairo_line_to (canvas->cr, x + dx, y + dy);
  cairo_move_to (canvas->cr, x + dy, y - dx);
  cairo_line_to (canvas->cr, x - dy, y + dx);
}

static void
draw_edits (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment, gssize first,
            gssize end, double size)
{
  const double y = plot->area.y + size + 1;

  for (gssize i = first; i < end; i++)
    if (assessment->beats.flags[i] & BW_BEAT_EDITED)
      draw_cross (canvas, bw_plot_x (plot, assessment->beats.time_s[i]), y, size, TRUE);
  for (guint i = 0; i < assessment->deleted_s->len; i++) {
    const double time_s = g_array_index (assessment->deleted_s, double, i);

    if (time_s >= plot->left && time_s <= plot->right)
      draw_cross (canvas, bw_plot_x (plot, time_s), y, size, FALSE);
  }
  bw_canvas_stroke (canvas, BW_INK_EDIT, 1, size > 3 ? 2 : 1.2);
}

void
bw_layer_beats (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment)
{
  const BwBeats *beats = &assessment->beats;
  const gssize first = bw_lower_bound (beats->time_s, beats->n, plot->left);
  const gssize end = bw_lower_bound (beats->time_s, beats->n, plot->right);
  const double spacing = plot->area.width / (double) MAX (end - first, 1);
  const gboolean roomy = spacing > ROOMY_SPACING;

  if (spacing < LEAST_MARK_SPACING)
    return;
  for (gssize i = first; i < end; i++) {
    const double x = bw_plot_x (plot, beats->time_s[i]);

    if (beats->flags[i] & BW_BEAT_EDITED || (roomy && beats->flags[i] & BW_BEAT_ECTOPIC))
      continue;
    if (roomy)
      bw_canvas_pointer (canvas, x, plot->area.y + 9, 6);
    else
      cairo_rectangle (canvas->cr, floor (x), plot->area.y + 1, 1, 3);
  }
  bw_canvas_fill (canvas, BW_INK_CURVE, 1);
  for (gssize i = first; roomy && i < end; i++)
    if ((beats->flags[i] & (BW_BEAT_ECTOPIC | BW_BEAT_EDITED)) == BW_BEAT_ECTOPIC)
      bw_canvas_dot (canvas, bw_plot_x (plot, beats->time_s[i]), plot->area.y + 6, 3.5);
  bw_canvas_stroke (canvas, BW_INK_TEXT, 0.8, 1.2);
  draw_edits (canvas, plot, assessment, first, end, roomy ? 5 : 3);
}

/* The readings in the plot, and one beyond each edge. */
static gssize
series_range (const BwPlot *plot, const BwSeries *series, gssize *end)
{
  const double *times_s = (const double *) series->times_s->data;

  *end = MIN (bw_lower_bound (times_s, series->times_s->len, plot->right) + 1,
              (gssize) series->times_s->len);
  return MAX (bw_lower_bound (times_s, *end, plot->left) - 1, 0);
}

void
bw_layer_fit_series (BwPlot *plot, const BwSeries *series, double least)
{
  gssize end;
  const gssize first = series_range (plot, series, &end);
  float low = 0;
  float high = 0;

  if (end > first)
    bw_extremes (&g_array_index (series->values, float, first), end - first, &low, &high);
  bw_plot_fit (plot, low, high, least);
}

void
bw_layer_series (BwCanvas *canvas, const BwPlot *plot, const BwSeries *series, BwInk ink)
{
  const double *times_s = (const double *) series->times_s->data;
  const float *values = (const float *) series->values->data;
  const gssize n = series->values->len;
  const double longest_s =
      n > 1 ? SERIES_GAP_STEPS * (times_s[n - 1] - times_s[0]) / (double) (n - 1) : 0;
  gssize end;
  const gssize first = series_range (plot, series, &end);

  if ((double) (end - first) > 2 * plot->area.width) {
    BwColumns columns;

    bw_columns_init (&columns, canvas, plot);
    for (gssize i = first + 1; i < end; i++)
      bw_columns_add (&columns, times_s[i], times_s[i], MIN (values[i - 1], values[i]),
                      MAX (values[i - 1], values[i]));
    bw_columns_finish (&columns, canvas, ink, 1);
    return;
  }
  bw_canvas_clip (canvas, plot->area);
  for (gssize i = first; i < end; i++) {
    const double x = bw_plot_x (plot, times_s[i]);

    if (i > first && times_s[i] - times_s[i - 1] > longest_s)
      cairo_new_sub_path (canvas->cr);
    cairo_line_to (canvas->cr, CLAMP (x, -1e6, 1e6), bw_plot_y (plot, values[i]));
  }
  bw_canvas_stroke (canvas, ink, 1, 1.3);
  cairo_restore (canvas->cr);
}
