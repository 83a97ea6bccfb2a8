/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the charts of trends over time. */

#include "charts/bw-trend-charts.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-state-charts.h"

#define LABEL_SPACING 62
/* A few days are drawn as a few, not stretched over the whole width. */
#define LEAST_SLOTS 7
/* With fewer estimated periods than this, a time is drawn as having little data. */
#define SOLID_PERIODS 3

/* Periods, hours, days, weeks or months side by side, those without a recording too. */
typedef struct {
  const BwTrends *trends;
  GArray *buckets;
  BwGrouping grouping;
  BwPlot plot;
} Calendar;

#define BUCKET(calendar, i) (&g_array_index ((calendar)->buckets, BwBucket, (i)))

static void
calendar_init (Calendar *self, BwRect rect, BwChart chart, const BwTrendView *view)
{
  self->trends = view->trends;
  self->grouping = chart == BW_CHART_BREATHING ? BW_BY_DAY : view->grouping;
  self->buckets = bw_trends_group (view->trends, self->grouping);

  /* What has no clock time cannot be put beside what has. */
  while (self->buckets->len > 1 && BUCKET (self, 0)->day != BW_NO_DAY &&
         BUCKET (self, self->buckets->len - 1)->day == BW_NO_DAY)
    g_array_set_size (self->buckets, self->buckets->len - 1);

  double first = INFINITY;
  double last = -INFINITY;

  for (guint i = 0; i < self->buckets->len; i++) {
    first = MIN (first, (double) BUCKET (self, i)->slot);
    last = MAX (last, (double) BUCKET (self, i)->slot);
  }
  if (chart >= BW_CHART_BARS)
    rect = bw_states_below_key (rect);
  self->plot = (BwPlot){ bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0,
                                        BW_GUTTER_BELOW * (chart == BW_CHART_BREATHING ? 2 : 1)),
                         first - 0.5, MAX (last, first + LEAST_SLOTS - 1) + 0.5, 0, 100 };
}

static void
calendar_clear (Calendar *self)
{
  g_clear_pointer (&self->buckets, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Calendar, calendar_clear)

static double
slot_width (const Calendar *self)
{
  return self->plot.area.width / (self->plot.right - self->plot.left);
}

/* A slot is named by the period in it, since recordings begin at any minute. */
static char *
name_period_slot (const BwCanvas *canvas, const Calendar *self, gint64 slot)
{
  guint i = 0;

  while (i + 1 < self->buckets->len && BUCKET (self, i)->slot < slot)
    i++;

  const BwPeriod *period = BW_PERIOD (self->trends, i);
  const gint64 minutes =
      llround ((double) (slot - BUCKET (self, 0)->slot) * self->trends->period_s / 60);
  g_autofree char *time = g_strdup_printf ("%02d:%02d", period->hour, period->minute);

  if (period->day == BW_NO_DAY || canvas->theme & BW_THEME_UNDATED)
    return g_strdup_printf ("+%d:%02d", (int) (minutes / 60), (int) (minutes % 60));
  if (BUCKET (self, i)->slot != slot)
    return NULL;
  if (BUCKET (self, self->buckets->len - 1)->day <= BUCKET (self, 0)->day + 1)
    return g_steal_pointer (&time);
  /* xgettext:no-c-format */
  return bw_day_format (period->day, _ ("%-d %b"));
}

static char *
name_slot (const BwCanvas *canvas, const Calendar *self, gint64 slot, gint64 step)
{
  const BwBucket *first = BUCKET (self, 0);
  const gint64 day = bw_slot_first_day (self->grouping, slot);

  if (self->grouping == BW_BY_PERIOD)
    return name_period_slot (canvas, self, slot);
  if (self->grouping == BW_BY_HOUR && (first->day == BW_NO_DAY || canvas->theme & BW_THEME_UNDATED))
    return g_strdup_printf (_ ("%d h"), (int) (slot - first->slot));
  if (first->day == BW_NO_DAY)
    return g_strdup (slot == first->slot ? _ ("Undated") : "");
  if (canvas->theme & BW_THEME_UNDATED)
    return g_strdup_printf (_ ("Day %d"), (int) (day - first->day + 1));
  if (self->grouping == BW_BY_HOUR && step < 24 && slot % 24 != 0)
    return g_strdup_printf ("%02d:00", (int) (slot % 24));
  if (self->grouping == BW_BY_MONTH)
    /* xgettext:no-c-format */
    return bw_day_format ((guint32) day, _ ("%b %Y"));
  /* xgettext:no-c-format */
  return bw_day_format ((guint32) day, _ ("%-d %b"));
}

static void
draw_calendar (BwCanvas *canvas, const Calendar *self)
{
  const BwRect *area = &self->plot.area;
  gint64 step = (gint64) ceil (LABEL_SPACING / slot_width (self));
  double covered = self->plot.left;

  while (self->grouping == BW_BY_HOUR && (step < 24 ? 24 % step : step % 24) != 0)
    step++;
  for (gint64 slot = (gint64) ceil (self->plot.left); (double) slot < self->plot.right;
       slot += slot % step == 0 ? step : 1) {
    g_autofree char *name = slot % step == 0 ? name_slot (canvas, self, slot, step) : NULL;
    const double x = bw_plot_x (&self->plot, (double) slot);

    if (name != NULL)
      bw_canvas_text (canvas, x, area->y + area->height + 9,
                      (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM,
                                .align = x > area->x + area->width - 20 ? 1 : 0.5 },
                      name);
  }
  /* A time without a recording is hatched, so that it cannot be taken for a zero. */
  for (guint i = 0; i < self->buckets->len; i++) {
    const double slot = (double) BUCKET (self, i)->slot;

    if (slot - 0.5 > covered)
      bw_canvas_hatch (canvas, bw_plot_stretch (&self->plot, covered, slot - 0.5), BW_INK_DIM, 0.25,
                       7);
    covered = MAX (covered, slot + 0.5);
  }
  bw_canvas_rule (canvas, area->x, area->y + area->height, area->width, 0, BW_INK_GRID);
}

static double
value_of (const BwBucket *bucket, BwChart chart, BwState state)
{
  switch (chart) {
  case BW_CHART_BREATHING:
    return bucket->resting_resp_bpm;
  case BW_CHART_HEART_RATE:
    return bucket->mean_hr_bpm;
  case BW_CHART_BALANCE:
    return bucket->balance_ms;
  default:
    if (chart == BW_CHART_LINES && bucket->grouping == BW_BY_PERIOD &&
        !isnan (bw_counts_share (&bucket->counts, state)))
      return 100 * bw_counts_have (&bucket->counts, state);
    return 100 * bw_counts_share (&bucket->counts, state);
  }
}

static gboolean
is_solid (const BwBucket *bucket, BwChart chart)
{
  if (bucket->grouping == BW_BY_PERIOD)
    return bucket->n_estimated > 0;
  return chart == BW_CHART_BREATHING ? bucket->n_resting_minutes >= BW_SOLID_NIGHT_MINUTES
                                     : bucket->n_estimated >= SOLID_PERIODS;
}

static void
widen_range (const Calendar *self, BwChart chart, BwState state, double *low, double *high)
{
  for (guint i = 0; i < self->buckets->len; i++) {
    *low = fmin (*low, value_of (BUCKET (self, i), chart, state));
    *high = fmax (*high, value_of (BUCKET (self, i), chart, state));
  }
}

/* The line joins only neighbours that both have enough data. */
static void
trace_line (const BwCanvas *canvas, const Calendar *self, BwChart chart, BwState state)
{
  for (guint i = 0; i < self->buckets->len; i++) {
    const BwBucket *bucket = BUCKET (self, i);
    const double value = is_solid (bucket, chart) ? value_of (bucket, chart, state) : NAN;
    const double x = bw_plot_x (&self->plot, (double) bucket->slot);

    if (isnan (value) || i == 0 || BUCKET (self, i - 1)->slot != bucket->slot - 1)
      cairo_new_sub_path (canvas->cr);
    if (isnan (value))
      continue;
    /* A point by itself still shows, as a short dash. */
    if (!cairo_has_current_point (canvas->cr))
      cairo_move_to (canvas->cr, x - MIN (slot_width (self) / 3, 8),
                     bw_plot_y (&self->plot, value));
    cairo_line_to (canvas->cr, x, bw_plot_y (&self->plot, value));
  }
}

/* A point with little data behind it is hollow. */
static void
draw_points (BwCanvas *canvas, const Calendar *self, BwChart chart)
{
  for (guint i = 0; i < self->buckets->len; i++) {
    const BwBucket *bucket = BUCKET (self, i);
    const double x = bw_plot_x (&self->plot, (double) bucket->slot);
    const double value = value_of (bucket, chart, 0);

    if (chart == BW_CHART_BREATHING && slot_width (self) >= 17)
      bw_canvas_printf (canvas, x, self->plot.area.y + self->plot.area.height + BW_GUTTER_BELOW + 9,
                        (BwText){ 9, BW_INK_DIM, .align = 0.5 }, "%u", bucket->n_resting_minutes);
    if (isnan (value))
      continue;
    bw_canvas_dot (canvas, x, bw_plot_y (&self->plot, value),
                   CLAMP (slot_width (self) / 3, 1.2, 3.2));
    if (is_solid (bucket, chart))
      bw_canvas_fill (canvas, BW_INK_CURVE, 1);
    else
      bw_canvas_stroke (canvas, BW_INK_CURVE, 1, 1);
  }
  if (chart == BW_CHART_BREATHING && slot_width (self) >= 17)
    bw_canvas_text (canvas, self->plot.area.x - 4,
                    self->plot.area.y + self->plot.area.height + BW_GUTTER_BELOW + 9,
                    (BwText){ 9, BW_INK_DIM, .align = 1 }, _ ("min"));
}

static void
draw_reference (BwCanvas *canvas, const BwPlot *plot, double value, BwInk ink, double align,
                const char *name)
{
  if (isnan (value))
    return;

  const double y = round (bw_plot_y (plot, value)) + 0.5;

  cairo_move_to (canvas->cr, plot->area.x, y);
  cairo_rel_line_to (canvas->cr, plot->area.width, 0);
  cairo_set_dash (canvas->cr, (const double[]){ ink == BW_INK_ALERT ? 7 : 2, 3 }, 2, 0);
  bw_canvas_stroke (canvas, ink, 1, 1);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
  bw_canvas_printf (canvas, plot->area.x + 4 + align * (plot->area.width - 8), y - 8,
                    (BwText){ BW_AXIS_TEXT_SIZE, ink, .align = align, .backed = TRUE }, "%s %.3g",
                    name, value);
}

static void
draw_figure (BwCanvas *canvas, Calendar *self, BwChart chart, const BwNights *nights)
{
  const double limit_bpm =
      chart == BW_CHART_BREATHING && nights->has_limit ? BW_WORRYING_BREATHS_BPM : NAN;
  double low = NAN;
  double high = NAN;

  widen_range (self, chart, 0, &low, &high);
  if (isnan (low)) {
    bw_canvas_text (canvas, self->plot.area.x + self->plot.area.width / 2,
                    self->plot.area.y + self->plot.area.height / 2,
                    (BwText){ 12, BW_INK_DIM, .align = 0.5 }, _ ("Nothing could be measured."));
    return;
  }
  bw_plot_fit (&self->plot, fmin (low, limit_bpm) - 1, fmax (high, limit_bpm + 2) + 1, high / 4);
  bw_plot_draw_levels (canvas, &self->plot);
  draw_calendar (canvas, self);
  draw_reference (canvas, &self->plot, limit_bpm, BW_INK_ALERT, 0, _ ("Limit"));
  if (chart == BW_CHART_BREATHING)
    draw_reference (canvas, &self->plot, nights->baseline_bpm, BW_INK_DIM, 1, _ ("Baseline"));
  trace_line (canvas, self, chart, 0);
  bw_canvas_stroke (canvas, BW_INK_CURVE, 1, 1.6);
  draw_points (canvas, self, chart);
}

/* A bar with little data behind it is thin. */
static void
draw_bars (BwCanvas *canvas, const Calendar *self)
{
  for (guint i = 0; i < self->buckets->len; i++) {
    const BwBucket *bucket = BUCKET (self, i);
    const double width =
        MAX (MIN (slot_width (self), 60) * (is_solid (bucket, BW_CHART_BARS) ? 0.82 : 0.25), 0.8);
    const double x = bw_plot_x (&self->plot, (double) bucket->slot);
    double below = 0;

    if (isnan (bw_counts_share (&bucket->counts, 0)))
      bw_canvas_hatch (
          canvas,
          bw_plot_stretch (&self->plot, (double) bucket->slot - 0.5, (double) bucket->slot + 0.5),
          BW_INK_DIM, 0.25, 7);
    for (int state = 0; state < BW_N_STATES; state++) {
      const double share = value_of (bucket, BW_CHART_BARS, state);

      if (!(share > 0))
        continue;
      cairo_rectangle (canvas->cr, x - width / 2, bw_plot_y (&self->plot, below + share), width,
                       MAX (share / 100 * self->plot.area.height - 0.7, 0.3));
      bw_state_fill (canvas, state);
      below += share;
    }
  }
}

static void
draw_states (BwCanvas *canvas, BwRect rect, Calendar *self, BwChart chart, const BwTrends *trends)
{
  double low = NAN;
  double high = NAN;

  for (int state = 0; state < BW_N_STATES; state++)
    widen_range (self, chart, state, &low, &high);
  if (isnan (high)) {
    bw_draw_nothing (canvas, rect, trends);
    return;
  }
  if (chart == BW_CHART_LINES)
    self->plot.high = MIN (1.1 * high, 100);
  bw_states_draw_key (canvas, rect, chart == BW_CHART_LINES);
  bw_plot_draw_levels (canvas, &self->plot);
  draw_calendar (canvas, self);
  if (chart == BW_CHART_BARS)
    draw_bars (canvas, self);
  for (int state = 0; chart == BW_CHART_LINES && state < BW_N_STATES; state++) {
    trace_line (canvas, self, chart, state);
    bw_state_stroke (canvas, state);
  }
}

void
bw_chart_draw (BwCanvas *canvas, BwRect rect, BwChart chart, const BwTrendView *view)
{
  g_auto (Calendar) calendar = { 0 };

  if (chart == BW_CHART_PATH)
    bw_draw_path (canvas, rect, view->trends);
  else if (chart == BW_CHART_RADAR)
    bw_draw_radar (canvas, rect, view);
  else if (chart == BW_CHART_PIE)
    bw_draw_pie (canvas, rect, view->trends);
  if (chart >= BW_CHART_PATH)
    return;

  calendar_init (&calendar, rect, chart, view);
  if (chart >= BW_CHART_BARS)
    draw_states (canvas, rect, &calendar, chart, view->trends);
  else
    draw_figure (canvas, &calendar, chart, &view->trends->nights);
}

static double
end_of (const BwPeriod *period)
{
  return period->moment_s + period->end_s - period->start_s;
}

gboolean
bw_chart_pick (BwRect rect, BwChart chart, const BwTrendView *view, double x, double y,
               double *from_s, double *to_s)
{
  const BwPeriod *first = chart == BW_CHART_PATH ? bw_path_pick (rect, view->trends, x, y) : NULL;
  const BwPeriod *last = first;
  g_auto (Calendar) calendar = { 0 };

  if (chart < BW_CHART_PATH)
    calendar_init (&calendar, rect, chart, view);
  for (guint i = 0; chart < BW_CHART_PATH && i < calendar.buckets->len; i++)
    if (BUCKET (&calendar, i)->slot == llround (bw_plot_value_at (&calendar.plot, x))) {
      first = BW_PERIOD (view->trends, BUCKET (&calendar, i)->first);
      last = BW_PERIOD (view->trends, BUCKET (&calendar, i)->end - 1);
    }
  if (first == NULL)
    return FALSE;

  /* A night runs on until the next noon. */
  if (chart == BW_CHART_BREATHING && last->hour >= 12)
    while (last < BW_PERIOD (view->trends, view->trends->periods->len - 1) &&
           last[1].day == first->day + 1 && last[1].hour < 12)
      last++;
  *from_s = first->moment_s;
  *to_s = end_of (last);
  return TRUE;
}

const char *
bw_chart_title (BwChart chart)
{
  static const char *const titles[BW_N_CHARTS] = { N_ ("Resting breathing, breaths a minute"),
                                                   N_ ("Heart rate, bpm"),
                                                   N_ ("Autonomic balance, ms"),
                                                   N_ ("Shares of the states, %"),
                                                   N_ ("Each state, %"),
                                                   N_ ("Path of mean and deviation"),
                                                   N_ ("Directions of change"),
                                                   N_ ("States overall") };

  return _ (titles[chart]);
}

const char *
bw_states_caveat (void)
{
  return _ ("The states describe patterns of heart rate. They are not validated measures of mood. "
            "Hatched times have no data; hollow points and thin bars have little.");
}

char *
bw_trends_describe (const BwTrends *trends)
{
  const BwNights *nights = &trends->nights;
  const BwNight *latest = NULL;

  for (guint i = 0; i < nights->nights->len; i++)
    if (g_array_index (nights->nights, BwNight, i).n_minutes > 0)
      latest = &g_array_index (nights->nights, BwNight, i);
  if (latest == NULL)
    return g_strdup (_ ("No minute at rest shows a clear breathing rhythm."));

  GString *text = g_string_new (
      nights->rising ? _ ("Resting breathing has stayed high for three nights. ") : "");

  g_string_append_printf (
      text,
      ngettext ("Latest night: %.1f breaths a minute, from %u measurable minute.",
                "Latest night: %.1f breaths a minute, from %u measurable minutes.",
                latest->n_minutes),
      latest->bpm, latest->n_minutes);
  if (!isnan (nights->baseline_bpm))
    g_string_append_printf (text, _ (" The baseline is %.1f."), nights->baseline_bpm);
  return g_string_free (text, FALSE);
}
