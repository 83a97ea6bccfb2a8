/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the pointer and the keys do on a signal view. */

#include "app/detail/bw-signal-input.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/bw-copy-picture.h"
#include "app/bw-judge.h"
#include "dsp/bw-stats.h"

#define GRAB_PIXELS 7
#define DRAG_PIXELS 3
#define ZOOM_PER_NOTCH 1.3

typedef enum {
  TOOL_PAN,
  TOOL_CALIPERS,
  TOOL_BEATS
} Tool;

typedef struct {
  BwSignalView *view;
  BwWorkspace *workspace;
  GSimpleActionGroup *actions;
  Tool tool;
  double pointer_x;
  /* The drag under way: the view when it began, where, and the beat that it holds or NaN. */
  BwViewState began;
  double began_s;
  double held_beat_s;
} Input;

static void
input_free (gpointer data)
{
  Input *self = data;

  g_object_unref (self->actions);
  g_object_unref (self->workspace);
  g_free (self);
}

static double
seconds_per_pixel (const Input *self)
{
  const BwPlot plot = bw_signal_view_get_plot (self->view);

  return (plot.right - plot.left) / plot.area.width;
}

static const BwBeats *
beats_of (const Input *self)
{
  return &bw_signal_view_get_snapshot (self->view)->assessment->beats;
}

/* NaN if none is within @reach_s. */
static double
beat_near (const Input *self, double time_s, double reach_s)
{
  const BwBeats *beats = beats_of (self);
  gssize at = bw_lower_bound (beats->time_s, beats->n, time_s);

  if (at > 0 && (at == beats->n || time_s - beats->time_s[at - 1] < beats->time_s[at] - time_s))
    at--;
  return at < beats->n && fabs (beats->time_s[at] - time_s) <= reach_s ? beats->time_s[at] : NAN;
}

/* Brings the cursor into view if it has left it. */
static void
put_cursor (const Input *self, double cursor_s, double anchor_s)
{
  BwViewState state = bw_signal_view_get_state (self->view);
  const double shift_s = cursor_s < state.from_s || cursor_s > state.to_s
                             ? cursor_s - (state.from_s + state.to_s) / 2
                             : 0;

  state.cursor_s = cursor_s;
  state.anchor_s = anchor_s;
  state.from_s += shift_s;
  state.to_s += shift_s;
  bw_signal_view_set_state (self->view, state);
}

/* Deletes one beat and adds another, either of which may be NaN, as one step. */
static void
edit_beat (const Input *self, double deleted_s, double added_s)
{
  BwReview *review = bw_workspace_get_review (self->workspace);
  const BwSnapshot *shown = bw_signal_view_get_snapshot (self->view);
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  if (!isnan (deleted_s))
    g_ptr_array_add (rows, bw_review_make_mark (review, shown->recording_id, BW_MARK_DELETE_BEAT,
                                                deleted_s, deleted_s));
  if (!isnan (added_s)) {
    added_s = CLAMP (added_s, 0, bw_snapshot_analysis (shown)->duration_s);

    BwEntity *added =
        bw_review_make_mark (review, shown->recording_id, BW_MARK_ADD_BEAT, added_s, added_s);

    if (rows->len > 0)
      added->mark.at_us = ((const BwEntity *) rows->pdata[0])->mark.at_us + 1;
    g_ptr_array_add (rows, added);
  }
  bw_review_change (review, rows);
  put_cursor (self, isnan (added_s) ? deleted_s : added_s, NAN);
}

static void
on_drag_begin (GtkGestureDrag *gesture, double x, double y, Input *self)
{
  const BwPlot plot = bw_signal_view_get_plot (self->view);

  gtk_widget_grab_focus (GTK_WIDGET (self->view));
  self->began = bw_signal_view_get_state (self->view);
  self->began_s = bw_plot_value_at (&plot, x);
  self->held_beat_s = beat_near (self, self->began_s, GRAB_PIXELS * seconds_per_pixel (self));
}

static gboolean
is_measuring (const Input *self, GtkGestureDrag *gesture)
{
  return self->tool == TOOL_CALIPERS ||
         gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture)) &
             GDK_SHIFT_MASK;
}

static void
on_drag_update (GtkGestureDrag *gesture, double dx, double dy, Input *self)
{
  const double shift_s = dx * seconds_per_pixel (self);
  BwViewState state = self->began;

  if (is_measuring (self, gesture)) {
    state.anchor_s = self->began_s;
    state.cursor_s = self->began_s + shift_s;
  } else if (self->tool == TOOL_BEATS && !isnan (self->held_beat_s)) {
    state.anchor_s = NAN;
    state.cursor_s = self->held_beat_s + shift_s;
  } else {
    state.from_s -= shift_s;
    state.to_s -= shift_s;
  }
  bw_signal_view_set_state (self->view, state);
}

static void
on_drag_end (GtkGestureDrag *gesture, double dx, double dy, Input *self)
{
  const gboolean moved = fabs (dx) > DRAG_PIXELS;
  const gboolean on_beat = !isnan (self->held_beat_s);
  const gboolean editing = self->tool == TOOL_BEATS && !is_measuring (self, gesture);

  if (bw_signal_view_get_snapshot (self->view) == NULL)
    return;
  if (editing && on_beat &&
      gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture)) == GDK_BUTTON_SECONDARY)
    edit_beat (self, self->held_beat_s, NAN);
  else if (editing && on_beat && moved)
    edit_beat (self, self->held_beat_s, self->held_beat_s + dx * seconds_per_pixel (self));
  else if (editing && !on_beat && !moved)
    edit_beat (self, NAN, bw_signal_view_snap (self->view, self->began_s));
  else if (!moved)
    put_cursor (self, on_beat ? self->held_beat_s : self->began_s, NAN);
}

static void
on_motion (GtkEventController *controller, double x, double y, Input *self)
{
  self->pointer_x = x;
}

static void
pan_by (const Input *self, double views)
{
  BwViewState state = bw_signal_view_get_state (self->view);
  const double shift_s = views * (state.to_s - state.from_s);

  state.from_s += shift_s;
  state.to_s += shift_s;
  bw_signal_view_set_state (self->view, state);
}

static gboolean
on_scroll (GtkEventControllerScroll *controller, double dx, double dy, Input *self)
{
  const BwPlot plot = bw_signal_view_get_plot (self->view);
  /* A touchpad gives pixels, where a wheel gives notches. */
  const double notches =
      gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_WHEEL ? 1 : 0.04;

  if (fabs (dx) > fabs (dy) ||
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller)) &
          GDK_SHIFT_MASK)
    pan_by (self, (dx + dy) * notches / 10);
  else
    bw_signal_view_zoom (self->view, pow (ZOOM_PER_NOTCH, -dy * notches),
                         bw_plot_value_at (&plot, self->pointer_x));
  return GDK_EVENT_STOP;
}

/* The cursor if it is in view, and else the middle. */
static double
focus_s (const Input *self)
{
  return bw_signal_view_get_focus (self->view);
}

static void
change_tool (GSimpleAction *action, GVariant *state, gpointer data)
{
  static const char *const names[] = { "pan", "calipers", "beats" };
  static const char *const cursors[] = { "grab", "col-resize", "crosshair" };
  Input *self = data;

  g_simple_action_set_state (action, state);
  self->tool =
      MAX (bw_name_index (names, G_N_ELEMENTS (names), g_variant_get_string (state, NULL)), 0);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self->view), cursors[self->tool]);
}

static void
zoom (GSimpleAction *action, GVariant *factor, gpointer data)
{
  bw_signal_view_zoom (((Input *) data)->view, g_variant_get_double (factor), focus_s (data));
}

static void
show (GSimpleAction *action, GVariant *what, gpointer data)
{
  Input *self = data;
  const BwAssessment *assessment = bw_signal_view_get_snapshot (self->view)->assessment;
  const BwWindow *window =
      &assessment->windows[bw_assessment_window_at (assessment, focus_s (self))];
  const char *name = g_variant_get_string (what, NULL);
  BwViewState state = bw_signal_view_get_state (self->view);

  if (g_ascii_isdigit (*name)) {
    bw_signal_view_show_paper (self->view, g_ascii_strtod (name, NULL),
                               bw_signal_view_get_event (self->view));
    return;
  }
  state.paper_speed = 0;
  state.from_s = g_str_equal (name, "all") ? 0 : window->start_s;
  state.to_s = g_str_equal (name, "all") ? assessment->analysis->duration_s : window->end_s;
  bw_signal_view_set_state (self->view, state);
}

static void
pan (GSimpleAction *action, GVariant *views, gpointer data)
{
  pan_by (data, g_variant_get_int32 (views));
}

static void
step (GSimpleAction *action, GVariant *direction, gpointer data)
{
  Input *self = data;
  const BwBeats *beats = beats_of (self);
  const BwViewState state = bw_signal_view_get_state (self->view);
  const int way = g_variant_get_int32 (direction);
  const gssize at =
      bw_lower_bound (beats->time_s, beats->n, focus_s (self) + way * 1e-6) - (way < 0);
  const gboolean extending = g_str_equal (g_action_get_name (G_ACTION (action)), "extend");

  if (at >= 0 && at < beats->n)
    put_cursor (self, beats->time_s[at],
                !extending ? NAN : (isnan (state.anchor_s) ? focus_s (self) : state.anchor_s));
}

static void
nudge (GSimpleAction *action, GVariant *pixels, gpointer data)
{
  Input *self = data;

  put_cursor (self, focus_s (self) + g_variant_get_int32 (pixels) * seconds_per_pixel (self),
              bw_signal_view_get_state (self->view).anchor_s);
}

static double
beat_at_cursor (const Input *self)
{
  return beat_near (self, bw_signal_view_get_state (self->view).cursor_s,
                    GRAB_PIXELS * seconds_per_pixel (self));
}

static void
move_beat (GSimpleAction *action, GVariant *pixels, gpointer data)
{
  Input *self = data;
  const double beat_s = beat_at_cursor (self);

  if (!isnan (beat_s))
    edit_beat (self, beat_s,
               pixels != NULL ? beat_s + g_variant_get_int32 (pixels) * seconds_per_pixel (self)
                              : NAN);
}

static void
add_beat (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  Input *self = data;

  edit_beat (self, NAN,
             bw_signal_view_snap (self->view, bw_signal_view_get_state (self->view).cursor_s));
}

/* What the calipers span or, to clear, else the bad span under the cursor. */
static gboolean
find_stretch (const Input *self, BwMarkKind kind, BwSpan *stretch)
{
  const BwViewState state = bw_signal_view_get_state (self->view);
  const GArray *bad = bw_signal_view_get_snapshot (self->view)->assessment->bad_spans;

  *stretch =
      (BwSpan){ fmin (state.anchor_s, state.cursor_s), fmax (state.anchor_s, state.cursor_s) };
  if (!(stretch->end_s > stretch->start_s) && kind == BW_MARK_CLEAR &&
      bw_spans_touch (bad, state.cursor_s, state.cursor_s + 1e-6))
    *stretch = *BW_SPAN (bad, bw_spans_find (bad, state.cursor_s));
  return stretch->end_s > stretch->start_s &&
         (kind == BW_MARK_BAD || bw_spans_touch (bad, stretch->start_s, stretch->end_s));
}

static void
edit_span (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  Input *self = data;
  const BwMarkKind kind =
      g_str_equal (g_action_get_name (G_ACTION (action)), "mark-bad") ? BW_MARK_BAD : BW_MARK_CLEAR;
  BwReview *review = bw_workspace_get_review (self->workspace);
  BwSpan stretch;

  if (!find_stretch (self, kind, &stretch))
    return;
  bw_review_change_row (
      review, bw_review_make_mark (review, bw_signal_view_get_snapshot (self->view)->recording_id,
                                   kind, stretch.start_s, stretch.end_s));
  put_cursor (self, bw_signal_view_get_state (self->view).cursor_s, NAN);
}

/* The beats that the calipers span, or else the one at the cursor. */
static gboolean
find_beats (const Input *self, BwSpan *span)
{
  const BwViewState state = bw_signal_view_get_state (self->view);
  const BwBeats *beats = beats_of (self);

  if (!(fabs (state.anchor_s - state.cursor_s) > 0)) {
    span->start_s = span->end_s = beat_at_cursor (self);
    return !isnan (span->start_s);
  }

  const gssize first =
      bw_lower_bound (beats->time_s, beats->n, MIN (state.anchor_s, state.cursor_s) - 1e-6);
  const gssize end =
      bw_lower_bound (beats->time_s, beats->n, MAX (state.anchor_s, state.cursor_s) + 1e-6);

  if (end > first)
    *span = (BwSpan){ .start_s = beats->time_s[first], .end_s = beats->time_s[end - 1] };
  return end > first;
}

static void
label (GSimpleAction *action, GVariant *name, gpointer data)
{
  Input *self = data;
  const BwLabel chosen = bw_label_from_name (g_variant_get_string (name, NULL));
  BwSpan span;

  if (chosen != BW_NO_LABEL && find_beats (self, &span))
    bw_workspace_label (self->workspace, bw_signal_view_get_snapshot (self->view), span.start_s,
                        span.end_s, chosen);
}

static void
add_strip (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  Input *self = data;

  bw_workspace_add_strip (self->workspace, bw_signal_view_get_snapshot (self->view),
                          bw_signal_view_get_strip (self->view));
}

static void
copy_strip (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  Input *self = data;

  bw_copy_strip (self->workspace, bw_signal_view_get_snapshot (self->view),
                 bw_signal_view_get_strip (self->view));
}

/* To the start of the next episode, or of the one before, that is not dismissed. */
static void
step_episode (GSimpleAction *action, GVariant *direction, gpointer data)
{
  Input *self = data;
  const GArray *episodes = bw_signal_view_get_snapshot (self->view)->assessment->episodes;
  const int way = g_variant_get_int32 (direction);

  for (guint k = 0; k < episodes->len; k++) {
    const BwEpisode *episode = BW_EPISODE (episodes, way > 0 ? k : episodes->len - 1 - k);

    if (way * (episode->start_s - focus_s (self)) > 1e-3 && bw_episode_stands (episode)) {
      put_cursor (self, episode->start_s, NAN);
      bw_signal_view_show_paper (self->view, bw_signal_view_get_state (self->view).paper_speed,
                                 bw_signal_view_get_event (self->view));
      return;
    }
  }
  gtk_widget_error_bell (GTK_WIDGET (self->view));
}

static void
update_actions (BwSignalView *view, Input *self)
{
  const gboolean has_snapshot = bw_signal_view_get_snapshot (view) != NULL;
  const gboolean on_beat = has_snapshot && !isnan (beat_at_cursor (self));
  BwSpan stretch;
  const struct {
    const char *name;
    gboolean enabled;
  } states[] = {
    { "show", has_snapshot },
    { "step", has_snapshot },
    { "extend", has_snapshot },
    { "step-episode", has_snapshot },
    { "add-strip", has_snapshot },
    { "copy-strip", has_snapshot },
    { "label", has_snapshot && find_beats (self, &stretch) },
    { "move-beat", on_beat },
    { "delete-beat", on_beat },
    { "add-beat", has_snapshot && !isnan (bw_signal_view_get_state (view).cursor_s) },
    { "mark-bad", has_snapshot && find_stretch (self, BW_MARK_BAD, &stretch) },
    { "clear-bad", has_snapshot && find_stretch (self, BW_MARK_CLEAR, &stretch) },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (states); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), states[i].name)),
        states[i].enabled);
}

GActionGroup *
bw_signal_input_attach (BwSignalView *view, BwWorkspace *workspace)
{
  static const GActionEntry entries[] = {
    { "tool", NULL, "s", "'pan'", change_tool },
    { "zoom", zoom, "d" },
    { "show", show, "s" },
    { "pan", pan, "i" },
    { "step", step, "i" },
    { "extend", step, "i" },
    { "nudge", nudge, "i" },
    { "move-beat", move_beat, "i" },
    { "delete-beat", move_beat },
    { "add-beat", add_beat },
    { "mark-bad", edit_span },
    { "clear-bad", edit_span },
    { "step-episode", step_episode, "i" },
    { "label", label, "s" },
    { "add-strip", add_strip },
    { "copy-strip", copy_strip },
  };
  Input *self = g_memdup2 (&(Input){ view, g_object_ref (workspace), g_simple_action_group_new () },
                           sizeof (Input));
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);

  g_object_set_data_full (G_OBJECT (view), "bw-input", self, input_free);
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect (view, "changed", G_CALLBACK (update_actions), self);
  gtk_widget_add_controller (GTK_WIDGET (view), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (GTK_WIDGET (view), motion);
  gtk_widget_add_controller (GTK_WIDGET (view), scroll);
  update_actions (view, self);
  return G_ACTION_GROUP (self->actions);
}
