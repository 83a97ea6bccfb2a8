/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The wall with its filters. */

#include "app/wall/bw-wall-page-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "review/live/bw-live-view.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-ward.h"

G_DEFINE_FINAL_TYPE (BwWallPage, bw_wall_page, BW_TYPE_PAGE)

static double
window_s (BwWallPage *self)
{
  return bw_page_get_review (self) != NULL
             ? bw_review_get_settings (bw_page_get_review (self))->window_s
             : 1;
}

/* Where a moment of a recording lies on the strip; NaN if the recording is not on it. */
static double
moment_of (BwWallPage *self, gint64 recording_id, double time_s)
{
  const BwOverview *overview = bw_overview_strip_get_overview (self->strip);

  for (guint i = 0; i < overview->snapshots->len; i++)
    if (((const BwSnapshot *) overview->snapshots->pdata[i])->recording_id == recording_id)
      return overview->origins_s[i] + time_s;
  return NAN;
}

double
bw_wall_page_moment_of_cell (BwWallPage *self, const BwWallCell *cell)
{
  return moment_of (self, cell->shown->recording_id, bw_cell_window (cell)->start_s);
}

gboolean
bw_wall_page_get_current (BwWallPage *self, BwWallCell *cell)
{
  const guint position = bw_wall_grid_get_first_selected (self->grid);

  if (position >= bw_wall_page_cells (self)->len)
    return FALSE;
  *cell = *BW_WALL_CELL (bw_wall_page_cells (self), position);
  return TRUE;
}

/* By time, the strip follows the subject in view. */
static void
update_strip_by_time (BwWallPage *self)
{
  const guint selected = bw_wall_grid_get_first_selected (self->grid);
  double from_s = NAN;
  double to_s = NAN;
  guint first;
  guint last;
  BwSnapshot *current =
      bw_wall_grid_get_visible (self->grid, &first, &last)
          ? BW_WALL_CELL (bw_wall_page_cells (self),
                          selected >= first && selected <= last ? selected : first)
                ->shown
          : NULL;
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (
      bw_page_get_workspace (self), current != NULL ? current->subject_id : self->subject_id);

  bw_overview_strip_set_snapshots (self->strip, snapshots,
                                   current != NULL || self->subject_id != 0 || self->by_clock);
  for (guint i = first; current != NULL && i <= last && !self->query.worst_first; i++) {
    const BwWallCell *cell = BW_WALL_CELL (bw_wall_page_cells (self), i);

    from_s = fmin (from_s, bw_wall_page_moment_of_cell (self, cell));
    to_s = fmax (to_s, moment_of (self, cell->shown->recording_id, bw_cell_window (cell)->end_s));
  }
  bw_overview_strip_set_view (self->strip, from_s, to_s, FALSE);
  bw_overview_strip_set_current (
      self->strip, current == NULL && snapshots->len == 1 ? snapshots->pdata[0] : current);
}

static void
update_strip (BwWallPage *self)
{
  BwWallCell current = { bw_wall_page_cells (self)->len > 0
                             ? BW_WALL_CELL (bw_wall_page_cells (self), 0)->shown
                             : NULL };

  if (!self->by_subject) {
    update_strip_by_time (self);
    return;
  }
  bw_wall_page_get_current (self, &current);
  bw_overview_strip_set_view (self->strip, self->moment_s, self->moment_s + window_s (self), TRUE);
  bw_overview_strip_set_current (self->strip, current.shown);
}

static void
on_panel_painted (BwWallPage *self, GdkFrameClock *clock)
{
  g_signal_handlers_disconnect_by_func (clock, on_panel_painted, self);
  if (self->grid != NULL)
    bw_wall_grid_show_selected (self->grid);
}

static void
show_panel (BwWallPage *self)
{
  GSettings *settings = bw_page_get_settings (self);
  BwWallCell cell;
  const gboolean has_cell = bw_wall_page_get_current (self, &cell);
  const gboolean wanted = has_cell && g_settings_get_boolean (settings, "show-strip");
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (self));

  /* The wall knows only then how much room is left to it. */
  if (wanted && clock != NULL && !gtk_widget_get_visible (GTK_WIDGET (self->panel)))
    g_signal_connect_object (clock, "after-paint", G_CALLBACK (on_panel_painted), self,
                             G_CONNECT_SWAPPED);
  g_clear_handle_id (&self->panel_timer, g_source_remove);
  bw_event_panel_show (self->panel, has_cell ? &cell : NULL, bw_wall_page_is_folded (self),
                       bw_theme_for (settings));
  gtk_widget_set_visible (GTK_WIDGET (self->panel), wanted);
}

static void
on_panel_due (gpointer data)
{
  BwWallPage *self = data;

  self->panel_timer = 0;
  show_panel (self);
}

/* A panel that came between the clicks of a double click would take the second. */
static void
on_selection_changed (BwWallPage *self)
{
  int delay_ms = 0;

  update_strip (self);
  if (gtk_widget_get_visible (GTK_WIDGET (self->panel)) ||
      !g_settings_get_boolean (bw_page_get_settings (self), "show-strip")) {
    show_panel (self);
    return;
  }
  g_object_get (gtk_widget_get_settings (GTK_WIDGET (self)), "gtk-double-click-time", &delay_ms,
                NULL);
  g_clear_handle_id (&self->panel_timer, g_source_remove);
  self->panel_timer = g_timeout_add_once (delay_ms, on_panel_due, self);
}

void
bw_wall_page_select (BwWallPage *self, guint position)
{
  bw_wall_grid_select (self->grid, position);
  show_panel (self);
}

static void
show_counts (BwWallPage *self, const guint *counts)
{
  GtkLabel *labels[BW_N_FILTERS] = { self->all_count, self->to_review_count, self->skipped_count,
                                     self->excluded_count };

  for (int filter = 0; filter < BW_N_FILTERS; filter++)
    bw_label_take (labels[filter], g_strdup_printf ("%'u", counts[filter]));
}

/* “All Reviewed” must not read as “nothing found”. */
static char *
describe_outcome (const GPtrArray *snapshots)
{
  g_autoptr (GArray) ward = bw_ward_list (snapshots);
  guint n_found = 0;

  for (guint i = 0; i < ward->len; i++)
    n_found += g_array_index (ward, BwWardRow, i).urgency > 0;
  if (n_found == 0)
    return g_strdup (_ ("Every alert and flagged window has a decision."));
  if (ward->len == 1)
    return bw_describe_findings (&g_array_index (ward, BwWardRow, 0).summary);
  return g_strdup_printf (ngettext ("%u subject has findings. See them under Findings.",
                                    "%u subjects have findings. See them under Findings.", n_found),
                          n_found);
}

static void
show_empty (BwWallPage *self, const GPtrArray *snapshots, const guint *counts)
{
  const char *texts[3] = { "edit-find-symbolic", _ ("No Windows Here"),
                           _ ("Choose another filter, time or search.") };
  const guint n_skipped = counts[BW_FILTER_SKIPPED];
  g_autofree char *skipped = g_strdup_printf (
      ngettext ("%u window was too poor to use. It is under Skipped.",
                "%u windows were too poor to use. They are under Skipped.", n_skipped),
      n_skipped);
  g_autofree char *outcome = describe_outcome (snapshots);
  g_autofree char *reviewed = g_markup_printf_escaped ("%s%s%s", outcome, n_skipped > 0 ? "\n" : "",
                                                       n_skipped > 0 ? skipped : "");

  if (bw_workspace_get_progress (bw_page_get_workspace (self), NULL) > 0) {
    memcpy (texts,
            (const char *[]){ "bw-pulse-symbolic", _ ("Analysing…"),
                              _ ("Tiles appear as recordings finish.") },
            sizeof texts);
  } else if (self->query.filter == BW_FILTER_TO_REVIEW && counts[BW_FILTER_TO_REVIEW] == 0) {
    memcpy (texts, (const char *[]){ "object-select-symbolic", _ ("All Reviewed"), reviewed },
            sizeof texts);
  } else if (self->query.filter == BW_FILTER_ALL && counts[BW_FILTER_ALL] == 0 && n_skipped > 0) {
    texts[2] = skipped;
  }
  adw_status_page_set_icon_name (self->empty_page, texts[0]);
  adw_status_page_set_title (self->empty_page, texts[1]);
  adw_status_page_set_description (self->empty_page, texts[2]);
}

static GArray *
list_side_by_side (BwWallPage *self, const GPtrArray *snapshots, gboolean by_clock)
{
  BwLive *live = bw_workspace_get_live (bw_page_get_workspace (self));
  GArray *cells = gtk_toggle_button_get_active (self->now_button)
                      ? bw_live_list_now (live, snapshots, &self->query, by_clock, &self->moment_s)
                      : NULL;

  return cells != NULL ? cells
                       : bw_wall_list_at (snapshots, &self->query, by_clock, self->moment_s + 1e-3);
}

static gboolean
is_live (BwWallPage *self)
{
  BwLive *live = bw_workspace_get_live (bw_page_get_workspace (self));

  return live != NULL && bw_live_get_status (live, 0).state == BW_LIVE_GROWING;
}

static void
bw_wall_page_refresh (BwPage *page)
{
  BwWallPage *self = BW_WALL_PAGE (page);
  BwWorkspace *workspace = bw_page_get_workspace (self);
  const gboolean other_subject = self->subject_id != bw_workspace_get_subject (workspace);
  GPtrArray *snapshots = bw_workspace_list_snapshots (
      workspace, self->by_subject ? 0 : bw_workspace_get_subject (workspace));
  const BwOverview *overview = bw_overview_strip_get_overview (self->strip);
  guint counts[BW_N_FILTERS];

  if (other_subject)
    self->query.to_s = self->query.from_s;
  self->subject_id = bw_workspace_get_subject (workspace);
  if (!self->clock_chosen)
    self->by_clock = bw_wall_shares_clock (snapshots);
  g_simple_action_set_state (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), "by-clock")),
      g_variant_new_boolean (self->by_clock));
  if (self->by_subject)
    bw_overview_strip_set_snapshots (self->strip, snapshots, self->by_clock);
  if (self->by_subject && !(self->moment_s >= overview->from_s && self->moment_s < overview->to_s))
    self->moment_s = bw_wall_first_moment (snapshots, overview->by_clock);

  self->query.search = self->search;
  bw_wall_count (snapshots, counts);
  counts[BW_FILTER_TO_REVIEW] = 0;
  for (guint i = 0; i < snapshots->len; i++)
    counts[BW_FILTER_TO_REVIEW] += ((const BwSnapshot *) snapshots->pdata[i])->causes->len;
  bw_wall_grid_set_cells (self->grid, snapshots,
                          self->by_subject ? list_side_by_side (self, snapshots, overview->by_clock)
                                           : bw_wall_list (snapshots, &self->query),
                          bw_wall_page_is_folded (self));
  if (other_subject && !self->by_subject)
    bw_wall_grid_scroll_to_top (self->grid);

  show_counts (self, counts);
  if (bw_wall_page_cells (self)->len == 0)
    show_empty (self, snapshots, counts);
  gtk_stack_set_visible_child (self->stack, bw_wall_page_cells (self)->len > 0
                                                ? GTK_WIDGET (self->grid)
                                                : GTK_WIDGET (self->empty_page));
  gtk_widget_set_visible (self->stepper, self->by_subject);
  gtk_widget_set_visible (GTK_WIDGET (self->now_button), is_live (self));
  gtk_widget_set_visible (self->range_bar, self->query.to_s > self->query.from_s);
  if (self->by_subject)
    bw_label_take (self->moment_label, bw_overview_describe (overview, self->moment_s));
  update_strip (self);
  if (self->panel_timer == 0)
    show_panel (self);
}

static void
refresh_from_top (BwWallPage *self)
{
  bw_wall_page_refresh (BW_PAGE (self));
  bw_wall_grid_scroll_to_top (self->grid);
}

static void
go_to_moment (BwWallPage *self, double moment_s)
{
  BwWallCell before;
  const gint64 subject_id = bw_wall_page_get_current (self, &before) ? before.shown->subject_id : 0;

  if (is_live (self))
    gtk_toggle_button_set_active (self->now_button, FALSE);
  self->moment_s = moment_s;
  bw_wall_page_refresh (BW_PAGE (self));
  for (guint i = 0; i < bw_wall_page_cells (self)->len; i++)
    if (BW_WALL_CELL (bw_wall_page_cells (self), i)->shown->subject_id == subject_id)
      bw_wall_page_select (self, i);
}

/* The start of the window that stands for the cause at a moment; else that moment. */
static double
standing_for (const BwSnapshot *shown, double time_s)
{
  const BwAssessment *assessment = shown->assessment;
  const guint window = bw_assessment_window_at (assessment, time_s);
  const BwEpisode *event = bw_window_get_event (assessment, &assessment->windows[window]);

  for (guint i = 0; bw_causes_at (shown->causes, window) == NULL && i < shown->causes->len; i++) {
    const BwCause *cause = BW_CAUSE (shown->causes, i);

    if (cause->episode != NULL ? event != NULL && event->kind == cause->episode->kind
                               : window >= cause->first && window < cause->end)
      return assessment->windows[cause->window].start_s;
  }
  return time_s;
}

gboolean
bw_wall_page_reveal (BwWallPage *self, gint64 recording_id, double time_s)
{
  const BwSnapshot *shown = bw_workspace_find_snapshot (bw_page_get_workspace (self), recording_id);
  guint position;

  if (shown == NULL)
    return FALSE;
  if (bw_wall_page_is_folded (self))
    time_s = standing_for (shown, time_s);
  if (!self->by_subject && self->subject_id != 0)
    bw_workspace_set_subject (bw_page_get_workspace (self), shown->subject_id);
  if (self->by_subject &&
      !bw_wall_model_find (bw_wall_grid_get_model (self->grid), recording_id, time_s, &position))
    go_to_moment (self, moment_of (self, recording_id, time_s));
  if (!bw_wall_model_find (bw_wall_grid_get_model (self->grid), recording_id, time_s, &position))
    return FALSE;
  bw_wall_page_select (self, position);
  return TRUE;
}

void
bw_wall_page_set_search (BwWallPage *self, const char *text)
{
  if (g_strcmp0 (self->search, text) == 0)
    return;
  g_free (self->search);
  self->search = g_strdup (text);
  refresh_from_top (self);
}

void
bw_wall_page_show_range (BwWallPage *self, double from_s, double to_s)
{
  g_action_group_activate_action (G_ACTION_GROUP (self->actions), "layout",
                                  g_variant_new_string ("time"));
  g_action_group_activate_action (G_ACTION_GROUP (self->actions), "filter",
                                  g_variant_new_string ("all"));
  self->query.from_s = from_s;
  self->query.to_s = to_s;
  refresh_from_top (self);

  const BwWallCell *first =
      bw_wall_page_cells (self)->len > 0 ? BW_WALL_CELL (bw_wall_page_cells (self), 0) : NULL;
  g_autofree char *start = first != NULL
                               ? bw_describe_window_time (first->shown->assessment,
                                                          bw_cell_window (first), BW_MOMENT_DATE)
                               : g_strdup ("");
  g_autofree char *length = bw_describe_duration (to_s - from_s);

  bw_label_take (self->range_label, g_strdup_printf (_ ("Showing %s from %s"), length, start));
}

BwWallGrid *
bw_wall_page_get_grid (BwWallPage *self)
{
  return self->grid;
}

BwStripView *
bw_wall_page_get_strip (BwWallPage *self)
{
  if (self->panel_timer != 0)
    show_panel (self);
  return bw_event_panel_get_strip (self->panel);
}

static void
on_picked (BwWallPage *self, double moment_s)
{
  const BwOverview *overview = bw_overview_strip_get_overview (self->strip);
  guint nearest = 0;
  double least = INFINITY;

  if (self->by_subject) {
    go_to_moment (self, overview->from_s + floor ((moment_s - overview->from_s) / window_s (self)) *
                                               window_s (self));
    return;
  }
  for (guint i = 0; i < bw_wall_page_cells (self)->len; i++) {
    const BwWallCell *cell = BW_WALL_CELL (bw_wall_page_cells (self), i);
    /* A flagged tile nearby is the one meant. */
    const double distance =
        fabs (bw_wall_page_moment_of_cell (self, cell) + window_s (self) / 2 - moment_s) -
        bw_cell_window (cell)->to_review * (overview->to_s - overview->from_s) / 300;

    if (distance < least) {
      least = distance;
      nearest = i;
    }
  }
  bw_wall_page_select (self, nearest);
}

static void
on_tile_activated (BwWallPage *self, guint position)
{
  bw_wall_page_select (self, position);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.details", NULL);
}

static void
go_to_first_match (BwWallPage *self)
{
  g_autoptr (GArray) cells =
      bw_wall_list (bw_overview_strip_get_overview (self->strip)->snapshots, &self->query);
  double first_s = NAN;

  for (guint i = 0; i < cells->len; i++)
    first_s = fmin (first_s, bw_wall_page_moment_of_cell (self, BW_WALL_CELL (cells, i)));
  if (!isnan (first_s))
    go_to_moment (self, first_s);
}

static void
change_state (GSimpleAction *action, GVariant *state, gpointer data)
{
  static const char *const filters[BW_N_FILTERS] = { "all", "to-review", "skipped", "excluded" };
  BwWallPage *self = data;
  const char *name = g_action_get_name (G_ACTION (action));
  BwWallCell cell;
  const gboolean had_cell = bw_wall_page_get_current (self, &cell);
  const gint64 recording_id = had_cell ? cell.shown->recording_id : 0;
  const double time_s = had_cell ? bw_cell_window (&cell)->start_s : 0;

  g_simple_action_set_state (action, state);
  if (g_str_equal (name, "filter")) {
    self->query.filter =
        MAX (bw_name_index (filters, BW_N_FILTERS, g_variant_get_string (state, NULL)), 0);
  } else if (g_str_equal (name, "layout")) {
    self->by_subject = g_str_equal (g_variant_get_string (state, NULL), "subject");
    self->query.to_s = self->query.from_s;
  } else if (g_str_equal (name, "worst-first")) {
    self->query.worst_first = g_variant_get_boolean (state);
  } else {
    self->clock_chosen = TRUE;
    self->by_clock = g_variant_get_boolean (state);
  }
  refresh_from_top (self);
  if (had_cell && !g_str_equal (name, "worst-first"))
    bw_wall_page_reveal (self, recording_id, time_s);
  if (self->by_subject && bw_wall_page_cells (self)->len == 0)
    go_to_first_match (self);
}

static void
step_time (GSimpleAction *action, GVariant *count, gpointer data)
{
  BwWallPage *self = data;
  const BwOverview *overview = bw_overview_strip_get_overview (self->strip);

  if (self->by_subject)
    go_to_moment (self,
                  bw_wall_step_moment (overview->snapshots, overview->by_clock, self->moment_s,
                                       g_variant_get_int32 (count) * window_s (self)));
}

static void
clear_range (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BW_WALL_PAGE (data)->query.to_s = BW_WALL_PAGE (data)->query.from_s;
  refresh_from_top (data);
}

static void
bw_wall_page_attach (BwPage *page)
{
  BwWallPage *self = BW_WALL_PAGE (page);

  bw_page_set_workspace (self->grid, bw_page_get_workspace (self));
  bw_page_set_workspace (self->strip, bw_page_get_workspace (self));
  g_signal_connect_object (bw_wall_grid_get_adjustment (self->grid), "value-changed",
                           G_CALLBACK (update_strip), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (bw_wall_grid_get_adjustment (self->grid), "changed",
                           G_CALLBACK (update_strip), self, G_CONNECT_SWAPPED);
}

GActionGroup *
bw_wall_page_get_actions (BwWallPage *self)
{
  return G_ACTION_GROUP (self->actions);
}

static void
bw_wall_page_dispose (GObject *object)
{
  BwWallPage *self = BW_WALL_PAGE (object);

  if (self->grid != NULL) {
    g_signal_handlers_disconnect_by_data (bw_wall_grid_get_adjustment (self->grid), self);
    g_signal_handlers_disconnect_by_data (self->grid, self);
  }
  g_clear_handle_id (&self->panel_timer, g_source_remove);
  gtk_widget_dispose_template (GTK_WIDGET (self), BW_TYPE_WALL_PAGE);
  g_clear_object (&self->actions);
  g_clear_pointer (&self->search, g_free);
  G_OBJECT_CLASS (bw_wall_page_parent_class)->dispose (object);
}

static void
bw_wall_page_class_init (BwWallPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_wall_page_dispose;
  BW_PAGE_CLASS (klass)->attach = bw_wall_page_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_wall_page_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;

  g_type_ensure (BW_TYPE_WALL_GRID);
  g_type_ensure (BW_TYPE_EVENT_PANEL);
  g_type_ensure (BW_TYPE_OVERVIEW_STRIP);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "wall-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, to_review_count);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, all_count);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, skipped_count);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, excluded_count);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, stepper);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, moment_label);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, now_button);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, range_bar);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, range_label);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, stack);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, empty_page);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, grid);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, panel);
  gtk_widget_class_bind_template_child (widget_class, BwWallPage, strip);
  gtk_widget_class_bind_template_callback (widget_class, on_picked);
  gtk_widget_class_bind_template_callback (widget_class, refresh_from_top);
  gtk_widget_class_bind_template_callback (widget_class, on_tile_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_selection_changed);
}

static void
bw_wall_page_init (BwWallPage *self)
{
  static const GActionEntry entries[] = {
    { "filter", NULL, "s", "'all'", change_state },
    { "layout", NULL, "s", "'time'", change_state },
    { "worst-first", NULL, NULL, "false", change_state },
    { "by-clock", NULL, NULL, "true", change_state },
    { "step", step_time, "i" },
    { "clear-range", clear_range },
  };

  self->moment_s = NAN;
  self->query.folded = TRUE;
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_init_template (GTK_WIDGET (self));
}
