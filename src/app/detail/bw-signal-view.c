/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The detail page's graphs, with a cursor and calipers. */

#include "app/detail/bw-signal-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/detail/bw-cursor-words.h"
#include "charts/bw-rhythm-layers.h"
#include "dsp/bw-stats.h"
#include "measures/bw-causes.h"
#include "measures/bw-cross-check.h"
#include "review/model/bw-remarks.h"

#define UNITS_PER_MM BW_SCREEN_UNITS_PER_MM
/* Lengths of paper: the most on which 12 leads can be read in columns, the most that is taken for a
 * strip, and one that fits across a report's page. */
#define LONGEST_COLUMNS_MM 400.0
#define LONGEST_STRIP_MM 750.0
#define SHORT_STRIP_MM 170.0
#define PADDING 10
#define SHORTEST_VIEW_QRS 8

struct _BwSignalView {
  GtkDrawingArea parent_instance;

  GSettings *settings;
  BwSnapshot *shown;
  BwSampleLoader *look;
  BwViewState state;
  /* What the paper was framed on, until the view is moved. */
  BwSpan framed;
  gboolean is_framed;
};

G_DEFINE_FINAL_TYPE (BwSignalView, bw_signal_view, GTK_TYPE_DRAWING_AREA)

static guint changed_signal;

static void
announce (BwSignalView *self)
{
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, changed_signal, 0);
}

static BwRect
area_of (BwSignalView *self)
{
  return bw_rect_inset ((BwRect){ 0, 0, gtk_widget_get_width (GTK_WIDGET (self)),
                                  gtk_widget_get_height (GTK_WIDGET (self)) },
                        PADDING, PADDING, PADDING, PADDING / 2.0);
}

BwPlot
bw_signal_view_get_plot (BwSignalView *self)
{
  return (BwPlot){ bw_rect_inset (area_of (self), BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW),
                   self->state.from_s, self->state.to_s, 0, 1 };
}

static double
usual_speed (BwSignalView *self)
{
  return bw_ecg_paper_speed (&bw_snapshot_analysis (self->shown)->species);
}

static gboolean
is_in_columns (BwSignalView *self)
{
  return bw_sample_loader_is_twelve_leads (self->look, self->state.choice) &&
         (self->state.paper_speed > 0 ||
          (self->state.to_s - self->state.from_s) * usual_speed (self) <= LONGEST_COLUMNS_MM);
}

static gboolean
is_on_paper (BwSignalView *self)
{
  return bw_analysis_has_waveform (bw_snapshot_analysis (self->shown)) &&
         (self->state.paper_speed > 0 || is_in_columns (self));
}

const GPtrArray *
bw_signal_view_get_traces (BwSignalView *self)
{
  return bw_sample_loader_get (self->look, self->state.choice, is_on_paper (self),
                               self->state.from_s, self->state.to_s);
}

/* The scale is the recording's usual one, widened to hold what is in view, such as a pause. */
static void
fit_intervals (BwLanes *lanes)
{
  const BwAssessment *assessment = lanes->shown->assessment;
  g_autoptr (BwIntervals) intervals =
      lanes->to_s - lanes->from_s <= 3600
          ? bw_intervals_new (&assessment->beats, assessment->bad_spans, lanes->from_s, lanes->to_s)
          : NULL;

  lanes->low_ms = assessment->low_ms;
  lanes->high_ms = assessment->high_ms;
  for (gssize i = 0; intervals != NULL && i < intervals->n; i++) {
    lanes->low_ms = MIN (lanes->low_ms, intervals->ms[i]);
    lanes->high_ms = MAX (lanes->high_ms, intervals->ms[i]);
  }
}

static void
add_signal_lanes (BwSignalView *self, BwLanes *lanes, const BwStrip *strip)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  const GPtrArray *traces = strip->traces;
  const guint n = traces != NULL ? traces->len : 0;
  const int choice = self->state.choice;

  if (is_on_paper (self)) {
    bw_lanes_add (lanes, (BwLane){ BW_LANE_PAPER, n > 3 ? 12 : 6, .strip = strip });
    return;
  }
  for (guint i = 0; i < n; i++)
    bw_lanes_add (lanes, (BwLane){ BW_LANE_SIGNAL, MAX (4.4 / n, 0.9), .samples = traces->pdata[i],
                                   .maternal = analysis->signal == BW_SIGNAL_FETAL &&
                                               (choice == BW_LOOK_ABDOMINAL ||
                                                (choice <= BW_LOOK_SEPARATED && i == 1)) });
  if (n == 0 && bw_analysis_has_waveform (analysis))
    bw_lanes_add (lanes, (BwLane){ BW_LANE_SIGNAL, 4.4 });
}

static void
add_lanes (BwSignalView *self, BwLanes *lanes, const BwStrip *strip)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  const gboolean fetal = analysis->signal == BW_SIGNAL_FETAL;
  const BwSeries *pressure = bw_snapshot_get_series (self->shown, BW_ROLE_UTERINE);

  bw_lanes_add (lanes, (BwLane){ fetal ? BW_LANE_FETAL_RATE : BW_LANE_INTERVALS, 2.2 });
  if (pressure != NULL)
    bw_lanes_add (lanes, (BwLane){ BW_LANE_SERIES, 0.9, pressure });
  bw_lanes_add (lanes, (BwLane){ BW_LANE_CLASSES });
  add_signal_lanes (self, lanes, strip);
  if (self->shown->assessment->episodes->len > 0)
    bw_lanes_add (lanes, (BwLane){ BW_LANE_EPISODES });
  if (bw_cross_check_applies (analysis))
    bw_lanes_add (lanes, (BwLane){ BW_LANE_BREATHING, 1.2 });
  bw_lanes_add_environment (lanes, FALSE, 0.8);
}

static void
draw_calipers (BwCanvas *canvas, const BwPlot *plot, const BwViewState *state, const BwBeats *beats)
{
  const double from_s = fmin (state->anchor_s, state->cursor_s);
  const double to_s = fmax (state->anchor_s, state->cursor_s);
  const BwRect rect = bw_plot_stretch (plot, from_s, to_s);
  const BwText style = { 13, BW_INK_TEXT, TRUE, 0.5, .backed = TRUE };
  const double x =
      CLAMP (rect.x + rect.width / 2, plot->area.x + 110, plot->area.x + plot->area.width - 110);

  if (!(to_s >= plot->left && from_s <= plot->right))
    return;
  bw_canvas_box (canvas, rect, BW_INK_CURVE, 0.1);
  if (from_s >= plot->left)
    bw_canvas_rule (canvas, rect.x, rect.y, 0, rect.height, BW_INK_TEXT);
  if (to_s <= plot->right && to_s > from_s)
    bw_canvas_rule (canvas, rect.x + rect.width, rect.y, 0, rect.height, BW_INK_TEXT);
  if (to_s > from_s) {
    g_autofree char *text = bw_describe_calipers (beats, from_s, to_s);

    bw_canvas_text (canvas, x, rect.y + 10, style, text);
  }
}

/* The notes, and along the top a bar over each strip that is in the report. */
static void
draw_remarks (BwCanvas *canvas, const BwPlot *plot, const BwSnapshot *shown)
{
  g_autoptr (GPtrArray) notes = bw_snapshot_list_marks (shown, BW_MARK_MOMENT);
  g_autoptr (GPtrArray) strips = bw_snapshot_list_marks (shown, BW_MARK_STRIP);

  for (guint i = 0; i < strips->len; i++) {
    const BwMarkRow *mark = &((const BwEntity *) strips->pdata[i])->mark;
    const BwRect rect = bw_plot_stretch (plot, mark->from_s, mark->to_s);

    if (mark->to_s < plot->left || mark->from_s > plot->right)
      continue;
    bw_canvas_box (canvas, (BwRect){ rect.x, rect.y - 4, MAX (rect.width, 3), 3 }, BW_INK_EDIT, 1);
    if (rect.width > 100)
      bw_canvas_text (canvas, rect.x + 3, rect.y + 7,
                      (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_EDIT, .backed = TRUE },
                      _ ("In the report"));
  }
  for (guint i = 0; i < notes->len; i++) {
    const BwMarkRow *mark = &((const BwEntity *) notes->pdata[i])->mark;

    bw_layer_moment (canvas, plot, mark->from_s, mark->text);
  }
}

static void
draw_current_window (BwSignalView *self, BwCanvas *canvas, const BwPlot *plot)
{
  const BwAssessment *assessment = self->shown->assessment;
  const BwWindow *window =
      &assessment->windows[bw_assessment_window_at (assessment, bw_signal_view_get_focus (self))];
  const BwRect rect = bw_plot_stretch (plot, window->start_s, window->end_s);

  if (window->start_s <= plot->left + 1e-3 &&
      window->end_s >= MIN (plot->right, assessment->analysis->duration_s) - 1e-3)
    return;
  cairo_rectangle (canvas->cr, rect.x, rect.y, rect.width, rect.height);
  bw_canvas_stroke (canvas, BW_INK_CURVE, 0.7, 1.5);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwSignalView *self = BW_SIGNAL_VIEW (area);
  BwLanes lanes = { self->shown, self->state.from_s, self->state.to_s };
  const BwPlot plot = bw_signal_view_get_plot (self);
  g_auto (BwCanvas) canvas = { 0 };

  if (self->shown == NULL || !(lanes.to_s > lanes.from_s))
    return;

  const BwStrip strip = { .shown = self->shown,
                          .traces = bw_signal_view_get_traces (self),
                          .failure = bw_sample_loader_get_failure (self->look),
                          .from_s = lanes.from_s,
                          .to_s = lanes.to_s,
                          .mm_per_s = self->state.paper_speed,
                          .in_columns = is_in_columns (self) };

  fit_intervals (&lanes);
  add_lanes (self, &lanes, &strip);
  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (self), self->settings);
  bw_lanes_draw (&canvas, &lanes, area_of (self));
  draw_current_window (self, &canvas, &plot);
  draw_remarks (&canvas, &plot, self->shown);
  draw_calipers (&canvas, &plot, &self->state, &self->shown->assessment->beats);
}

BwViewState
bw_signal_view_get_state (BwSignalView *self)
{
  return self->state;
}

void
bw_signal_view_set_state (BwSignalView *self, BwViewState state)
{
  if (self->shown == NULL)
    return;

  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  const double middle_s = (state.from_s + state.to_s) / 2;
  double length_s =
      MIN (MAX (state.to_s - state.from_s, SHORTEST_VIEW_QRS * analysis->species.qrs_s),
           analysis->duration_s);

  if (state.paper_speed > 0)
    length_s = bw_signal_view_get_plot (self).area.width / UNITS_PER_MM / state.paper_speed;
  state.from_s = MAX (MIN (middle_s - length_s / 2, analysis->duration_s - length_s), 0);
  state.to_s = state.from_s + length_s;
  if (!(state.middle_s >= state.from_s && state.middle_s <= state.to_s) ||
      (fabs (length_s - (self->state.to_s - self->state.from_s)) < 1e-6 &&
       fabs (state.from_s - self->state.from_s) > 1e-6))
    state.middle_s = state.from_s + length_s / 2;
  if (!isnan (state.cursor_s))
    state.cursor_s = CLAMP (state.cursor_s, 0, analysis->duration_s);
  if (!isnan (state.anchor_s))
    state.anchor_s = CLAMP (state.anchor_s, 0, analysis->duration_s);
  if (fabs (state.from_s - self->state.from_s) > 1e-6 ||
      state.paper_speed != self->state.paper_speed)
    self->is_framed = FALSE;
  self->state = state;
  announce (self);
}

double
bw_signal_view_get_focus (BwSignalView *self)
{
  const BwViewState *state = &self->state;

  return state->cursor_s >= state->from_s && state->cursor_s <= state->to_s ? state->cursor_s
                                                                            : state->middle_s;
}

void
bw_signal_view_zoom (BwSignalView *self, double factor, double around_s)
{
  BwViewState state = self->state;

  state.from_s = around_s - (around_s - state.from_s) / factor;
  state.to_s = around_s + (state.to_s - around_s) / factor;
  state.paper_speed = 0;
  bw_signal_view_set_state (self, state);
}

static void
frame_paper (BwSignalView *self, BwViewState *state)
{
  BwStrip strip = { .shown = self->shown };

  bw_strip_frame (&strip, self->framed.start_s, self->framed.end_s,
                  bw_signal_view_get_plot (self).area.width / UNITS_PER_MM / state->paper_speed);
  state->from_s = strip.from_s;
  state->to_s = strip.to_s;
}

void
bw_signal_view_show_paper (BwSignalView *self, double mm_per_s, BwSpan span)
{
  g_return_if_fail (BW_IS_SIGNAL_VIEW (self) && self->shown != NULL);

  BwViewState state = self->state;

  self->framed = span;
  state.paper_speed = mm_per_s > 0 ? mm_per_s : usual_speed (self);
  /* The cursor keeps the window under review the same, wherever the middle now falls. */
  if (!(state.cursor_s >= span.start_s && state.cursor_s <= span.end_s)) {
    state.cursor_s = span.start_s;
    state.anchor_s = NAN;
  }
  frame_paper (self, &state);
  bw_signal_view_set_state (self, state);
  self->is_framed = TRUE;
}

BwSpan
bw_signal_view_get_event (BwSignalView *self)
{
  const BwAssessment *assessment = self->shown->assessment;
  const double focus_s = bw_signal_view_get_focus (self);
  const BwWindow *window = &assessment->windows[bw_assessment_window_at (assessment, focus_s)];
  const BwEpisode *episode = bw_episode_at (assessment, focus_s);
  const BwSpan event = bw_window_get_focus (assessment, window);
  /* A window with nothing in it gives its start. */
  const gboolean eventful = window->verdict != BW_VERDICT_OK || event.start_s > window->start_s;

  if (focus_s == self->state.cursor_s && episode != NULL &&
      fabs (episode->start_s - focus_s) < 1e-3)
    return (BwSpan){ .start_s = focus_s, .end_s = episode->end_s };
  if (focus_s != self->state.cursor_s && eventful && event.end_s >= self->state.from_s &&
      event.start_s <= self->state.to_s)
    return event;
  return (BwSpan){ .start_s = focus_s, .end_s = focus_s };
}

BwSpan
bw_signal_view_get_strip (BwSignalView *self)
{
  const BwViewState *state = &self->state;
  const BwSpan event = bw_signal_view_get_event (self);
  BwStrip strip = { .shown = self->shown, .from_s = state->from_s, .to_s = state->to_s };

  if (fabs (state->anchor_s - state->cursor_s) >= 1) {
    strip.from_s = MIN (state->anchor_s, state->cursor_s);
    strip.to_s = MAX (state->anchor_s, state->cursor_s);
  } else if ((state->to_s - state->from_s) * usual_speed (self) > LONGEST_STRIP_MM) {
    bw_strip_frame (&strip, event.start_s, event.end_s, SHORT_STRIP_MM / usual_speed (self));
  }
  return (BwSpan){ .start_s = strip.from_s,
                   .end_s = MIN (strip.to_s, bw_snapshot_analysis (self->shown)->duration_s) };
}

/* The analysed one if it is shown, and else the first. */
static const BwSamples *
main_trace (BwSignalView *self)
{
  const GPtrArray *traces = bw_signal_view_get_traces (self);

  for (guint i = 0; traces != NULL && i < traces->len; i++)
    if (g_str_equal (((const BwSamples *) traces->pdata[i])->label,
                     bw_snapshot_analysis (self->shown)->channel))
      return traces->pdata[i];
  return traces != NULL && traces->len > 0 ? traces->pdata[0] : NULL;
}

double
bw_signal_view_snap (BwSignalView *self, double time_s)
{
  const BwSamples *samples = main_trace (self);
  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);

  /* Other sensors' beats are not at a peak of what is drawn. */
  if (samples == NULL ||
      (analysis->signal != BW_SIGNAL_ECG && analysis->signal != BW_SIGNAL_ACOUSTIC &&
       analysis->signal != BW_SIGNAL_FETAL))
    return time_s;

  const gssize first =
      MAX (lround ((time_s - analysis->species.qrs_s - samples->first_s) * samples->rate_hz), 1);
  const gssize end =
      MIN (lround ((time_s + analysis->species.qrs_s - samples->first_s) * samples->rate_hz),
           samples->n - 1);
  const float *values = samples->values;
  const float mean = end > first ? bw_mean (values + first, end - first) : NAN;
  gssize top = first;

  if (isnan (mean))
    return time_s;
  for (gssize i = first; i < end; i++)
    top = fabsf (values[i] - mean) > fabsf (values[top] - mean) ? i : top;
  return samples->first_s +
         ((double) top + bw_peak_offset (fabsf (values[top - 1] - mean), fabsf (values[top] - mean),
                                         fabsf (values[top + 1] - mean))) /
             samples->rate_hz;
}

void
bw_signal_view_set_snapshot (BwSignalView *self, BwSnapshot *shown)
{
  g_autoptr (BwSnapshot) before = self->shown;

  self->shown = shown != NULL ? bw_snapshot_ref (shown) : NULL;
  if (self->look != NULL && (shown == NULL || !bw_sample_loader_suits (self->look, shown)))
    g_clear_object (&self->look);
  if (self->look == NULL && shown != NULL) {
    self->look = bw_sample_loader_new (shown);
    g_signal_connect_object (self->look, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  }
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

BwSnapshot *
bw_signal_view_get_snapshot (BwSignalView *self)
{
  return self->shown;
}

BwSampleLoader *
bw_signal_view_get_look (BwSignalView *self)
{
  return self->look;
}

void
bw_signal_view_set_settings (BwSignalView *self, GSettings *settings)
{
  g_set_object (&self->settings, settings);
}

static void
bw_signal_view_resize (GtkDrawingArea *area, int width, int height)
{
  BwSignalView *self = BW_SIGNAL_VIEW (area);

  if (self->is_framed && self->shown != NULL)
    frame_paper (self, &self->state);
  else if (self->state.paper_speed > 0)
    self->state.to_s = self->state.from_s + bw_signal_view_get_plot (self).area.width /
                                                UNITS_PER_MM / self->state.paper_speed;
}

static void
bw_signal_view_dispose (GObject *object)
{
  BwSignalView *self = BW_SIGNAL_VIEW (object);

  g_clear_pointer (&self->shown, bw_snapshot_unref);
  g_clear_object (&self->look);
  g_clear_object (&self->settings);
  G_OBJECT_CLASS (bw_signal_view_parent_class)->dispose (object);
}

static void
bw_signal_view_class_init (BwSignalViewClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = bw_signal_view_dispose;
  GTK_DRAWING_AREA_CLASS (klass)->resize = bw_signal_view_resize;
  changed_signal = g_signal_new ("changed", BW_TYPE_SIGNAL_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
bw_signal_view_init (BwSignalView *self)
{
  self->state = (BwViewState){ .cursor_s = NAN, .anchor_s = NAN, .choice = -1 };
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
}
