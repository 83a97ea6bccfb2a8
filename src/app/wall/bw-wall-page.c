/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The wall with its filters. */

#include "app/wall/bw-wall-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/wall/bw-event-panel.h"
#include "app/wall/bw-overview-strip.h"
#include "review/live/bw-live-view.h"
#include "review/model/bw-describe.h"

struct _BwWallPage {
  BwPage parent_instance;

  GtkLabel *to_review_count;
  GtkLabel *all_count;
  GtkLabel *skipped_count;
  GtkLabel *excluded_count;
  GtkWidget *stepper;
  GtkLabel *moment_label;
  GtkToggleButton *now_button;
  GtkWidget *range_bar;
  GtkLabel *range_label;
  GtkStack *stack;
  AdwStatusPage *empty_page;
  BwWallGrid *grid;
  BwEventPanel *panel;
  BwOverviewStrip *strip;

  GSimpleActionGroup *actions;
  BwWallQuery query;
  char *search;
  gboolean by_subject;
  /* Side by side: what the user chose to line subjects up by, if they did, and the time shown. */
  gboolean clock_chosen;
  gboolean by_clock;
  double moment_s;
  gint64 subject_id;
  guint panel_timer;
};

G_DEFINE_FINAL_TYPE (BwWallPage, bw_wall_page, BW_TYPE_PAGE)

static const GArray *
cells_of (BwWallPage *self)
{
  return bw_wall_model_get_cells (bw_wall_grid_get_model (self->grid));
}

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

static double
moment_of_cell (BwWallPage *self, const BwWallCell *cell)
{
  return moment_of (self, cell->shown->recording_id, bw_cell_window (cell)->start_s);
}

gboolean
bw_wall_page_get_current (BwWallPage *self, BwWallCell *cell)
{
  const guint position = bw_wall_grid_get_first_selected (self->grid);

  if (position >= cells_of (self)->len)
    return FALSE;
  *cell = *BW_WALL_CELL (cells_of (self), position);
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
          ? BW_WALL_CELL (cells_of (self), selected >= first && selected <= last ? selected : first)
                ->shown
          : NULL;
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (
      bw_page_get_workspace (self), current != NULL ? current->subject_id : self->subject_id);

  bw_overview_strip_set_snapshots (self->strip, snapshots,
                                   current != NULL || self->subject_id != 0 || self->by_clock);
  for (guint i = first; current != NULL && i <= last && !self->query.worst_first; i++) {
    const BwWallCell *cell = BW_WALL_CELL (cells_of (self), i);

    from_s = fmin (from_s, moment_of_cell (self, cell));
    to_s = fmax (to_s, moment_of (self, cell->shown->recording_id, bw_cell_window (cell)->end_s));
  }
  bw_overview_strip_set_view (self->strip, from_s, to_s, FALSE);
  bw_overview_strip_set_current (
      self->strip, current == NULL && snapshots->len > 0 ? snapshots->pdata[0] : current);
}

static void
update_strip (BwWallPage *self)
{
  BwWallCell current = { cells_of (self)->len > 0 ? BW_WALL_CELL (cells_of (self), 0)->shown
                                                  : NULL };

  if (!self->by_subject) {
    update_strip_by_time (self);
    return;
  }
  bw_wall_page_get_current (self, &current);
  bw_overview_strip_set_view (self->strip, self->moment_s, self->moment_s + window_s (self), TRUE);
  bw_overview_strip_set_current (self->strip, current.shown);
}

static gboolean
is_folded (BwWallPage *self)
{
  return self->query.filter == BW_FILTER_TO_REVIEW;
}

static void
show_panel (BwWallPage *self)
{
  GSettings *settings = bw_page_get_settings (self);
  BwWallCell cell;
  const gboolean has_cell = bw_wall_page_get_current (self, &cell);

  g_clear_handle_id (&self->panel_timer, g_source_remove);
  bw_event_panel_show (self->panel, has_cell ? &cell : NULL, is_folded (self),
                       bw_theme_for (settings));
  gtk_widget_set_visible (GTK_WIDGET (self->panel),
                          has_cell && g_settings_get_boolean (settings, "show-strip"));
}

static void
on_panel_due (gpointer data)
{
  BwWallPage *self = data;

  self->panel_timer = 0;
  show_panel (self);
  bw_wall_grid_show_selected (self->grid);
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

static void
select_tile (BwWallPage *self, guint position)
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

static void
show_empty (BwWallPage *self, const guint *counts)
{
  const char *texts[3] = { "edit-find-symbolic", _ ("No Windows Here"),
                           _ ("Choose another filter, time or search.") };
  const guint n_skipped = counts[BW_FILTER_SKIPPED];
  g_autofree char *skipped = g_strdup_printf (
      ngettext ("%u window was too poor to use. It is under Skipped.",
                "%u windows were too poor to use. They are under Skipped.", n_skipped),
      n_skipped);

  if (bw_workspace_get_progress (bw_page_get_workspace (self), NULL) > 0) {
    memcpy (texts,
            (const char *[]){ "bw-pulse-symbolic", _ ("Analysing…"),
                              _ ("Tiles appear as recordings finish.") },
            sizeof texts);
  } else if (self->query.filter == BW_FILTER_TO_REVIEW && counts[BW_FILTER_TO_REVIEW] == 0) {
    memcpy (texts,
            (const char *[]){
                "object-select-symbolic", _ ("All Reviewed"),
                n_skipped > 0 ? skipped : _ ("Every alert and flagged window has a decision.") },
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
                          is_folded (self));
  if (other_subject && !self->by_subject)
    bw_wall_grid_scroll_to_top (self->grid);

  show_counts (self, counts);
  if (cells_of (self)->len == 0)
    show_empty (self, counts);
  gtk_stack_set_visible_child (self->stack, cells_of (self)->len > 0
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
  for (guint i = 0; i < cells_of (self)->len; i++)
    if (BW_WALL_CELL (cells_of (self), i)->shown->subject_id == subject_id)
      select_tile (self, i);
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
  if (is_folded (self))
    time_s = standing_for (shown, time_s);
  if (!self->by_subject && self->subject_id != 0)
    bw_workspace_set_subject (bw_page_get_workspace (self), shown->subject_id);
  if (self->by_subject &&
      !bw_wall_model_find (bw_wall_grid_get_model (self->grid), recording_id, time_s, &position))
    go_to_moment (self, moment_of (self, recording_id, time_s));
  if (!bw_wall_model_find (bw_wall_grid_get_model (self->grid), recording_id, time_s, &position))
    return FALSE;
  select_tile (self, position);
  return TRUE;
}

/* Looks beyond what is on the wall: at later times side by side, and else at the next subjects. */
static gboolean
step_beyond (BwWallPage *self, int direction)
{
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (bw_page_get_workspace (self), 0);
  g_autoptr (GArray) waiting =
      bw_wall_list (snapshots, &(BwWallQuery){ BW_FILTER_TO_REVIEW, .search = self->search,
                                               .folded = is_folded (self) });
  const BwWallCell *best = NULL;
  double least = INFINITY;
  guint here = 0;

  while (here < snapshots->len &&
         ((const BwSnapshot *) snapshots->pdata[here])->subject_id != self->subject_id)
    here++;
  for (guint i = 0; i < waiting->len; i++) {
    const BwWallCell *cell = BW_WALL_CELL (waiting, i);
    guint index = 0;

    g_ptr_array_find (snapshots, cell->shown, &index);

    /* How far ahead it is; what lies behind comes after all that lies ahead. */
    const double ahead =
        direction *
        (self->by_subject ? moment_of_cell (self, cell) - self->moment_s : (double) index - here);
    const double distance =
        (ahead > 0 ? ahead : ahead + 1e11) + direction * 1e-3 * i / waiting->len;

    if (distance < least) {
      least = distance;
      best = cell;
    }
  }
  return best != NULL &&
         bw_wall_page_reveal (self, best->shown->recording_id, bw_cell_window (best)->start_s);
}

static gboolean
select_waiting (BwWallPage *self, gint64 from, int direction)
{
  for (gint64 i = from; i >= 0 && i < cells_of (self)->len; i += direction)
    if (bw_cell_window (BW_WALL_CELL (cells_of (self), i))->to_review) {
      select_tile (self, i);
      return TRUE;
    }
  return FALSE;
}

static gboolean
step_from (BwWallPage *self, gint64 from, int direction)
{
  const gboolean shows_all =
      (!self->by_subject && self->subject_id == 0) || self->query.to_s > self->query.from_s;

  return select_waiting (self, from, direction) || (!shows_all && step_beyond (self, direction)) ||
         select_waiting (self, direction > 0 ? 0 : (gint64) cells_of (self)->len - 1, direction);
}

gboolean
bw_wall_page_step (BwWallPage *self, int direction)
{
  const guint position = bw_wall_grid_get_first_selected (self->grid);

  if (position < cells_of (self)->len)
    return step_from (self, (gint64) position + direction, direction);
  if (self->query.filter > BW_FILTER_TO_REVIEW)
    g_action_group_activate_action (G_ACTION_GROUP (self->actions), "filter",
                                    g_variant_new_string ("to-review"));
  return step_from (self, direction > 0 ? 0 : (gint64) cells_of (self)->len - 1, direction);
}

/* Where a decision was made, in terms that outlast it. */
typedef struct {
  gint64 recording_id;
  guint window;
  guint position;
  BwEpisodeKind kind;
} Place;

static gboolean
select_same_kind (BwWallPage *self, const BwSnapshot *shown, BwEpisodeKind kind)
{
  for (guint i = 0; i < shown->causes->len; i++) {
    const BwCause *cause = BW_CAUSE (shown->causes, i);

    if (cause->episode != NULL && cause->episode->kind == kind)
      return bw_wall_page_reveal (self, shown->recording_id,
                                  shown->assessment->windows[cause->window].start_s);
  }
  return FALSE;
}

/* One recording is finished before the next is begun. */
static gboolean
move_on (BwWallPage *self, const Place *place)
{
  const GPtrArray *snapshots = bw_wall_model_get_snapshots (bw_wall_grid_get_model (self->grid));
  const BwSnapshot *shown =
      bw_workspace_find_snapshot (bw_page_get_workspace (self), place->recording_id);
  const GArray *cells = cells_of (self);
  guint first = 0;

  if (is_folded (self) && select_same_kind (self, shown, place->kind))
    return TRUE;
  if (self->by_subject || self->query.worst_first)
    return step_from (self, place->position, 1);
  for (guint i = 0; i < snapshots->len && snapshots->pdata[i] != shown; i++)
    while (first < cells->len && BW_WALL_CELL (cells, first)->shown == snapshots->pdata[i])
      first++;
  for (guint i = first; i < cells->len && BW_WALL_CELL (cells, i)->shown == shown; i++)
    if (BW_WALL_CELL (cells, i)->window >= place->window &&
        bw_cell_window (BW_WALL_CELL (cells, i))->to_review)
      return step_from (self, i, 1);
  return step_from (self, first, 1);
}

void
bw_wall_page_decide_cells (BwWallPage *self, const GArray *cells, BwMarkKind kind, BwReach reach)
{
  if (cells->len == 0)
    return;

  const BwWallCell *first = BW_WALL_CELL (cells, 0);
  const BwEpisode *event = bw_window_get_event (first->shown->assessment, bw_cell_window (first));
  const Place place = { .recording_id = first->shown->recording_id,
                        .window = first->window,
                        .position = bw_wall_grid_get_first_selected (self->grid),
                        .kind = event != NULL ? event->kind : BW_N_EPISODE_KINDS };
  gboolean reviewing = FALSE;

  for (guint i = 0; i < cells->len; i++)
    reviewing = reviewing || bw_cell_window (BW_WALL_CELL (cells, i))->to_review;
  if (!bw_workspace_decide_cells (bw_page_get_workspace (self), cells, kind, reach))
    return;
  /* Someone who decides a tile that was not flagged is not working through the flagged ones. */
  if (!(reviewing && move_on (self, &place)) && cells_of (self)->len > 0)
    select_tile (self, MIN (place.position, cells_of (self)->len - 1));
}

void
bw_wall_page_decide (BwWallPage *self, BwMarkKind kind, BwReach reach)
{
  g_autoptr (GArray) selected = bw_wall_grid_list_selected (self->grid);
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));

  for (guint i = 0; i < selected->len; i++) {
    const BwWallCell *cell = BW_WALL_CELL (selected, i);
    const BwCause *cause =
        is_folded (self) ? bw_causes_at (cell->shown->causes, cell->window) : NULL;

    if (cause != NULL && cause->episode == NULL)
      bw_wall_add_stretch (cells, cell->shown, cause);
    else
      g_array_append_vals (cells, cell, 1);
  }
  bw_wall_page_decide_cells (self, cells, kind, reach);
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

  const BwWallCell *first = cells_of (self)->len > 0 ? BW_WALL_CELL (cells_of (self), 0) : NULL;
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
  for (guint i = 0; i < cells_of (self)->len; i++) {
    const BwWallCell *cell = BW_WALL_CELL (cells_of (self), i);
    /* A flagged tile nearby is the one meant. */
    const double distance =
        fabs (moment_of_cell (self, cell) + window_s (self) / 2 - moment_s) -
        bw_cell_window (cell)->to_review * (overview->to_s - overview->from_s) / 300;

    if (distance < least) {
      least = distance;
      nearest = i;
    }
  }
  select_tile (self, nearest);
}

static void
on_tile_activated (BwWallPage *self, guint position)
{
  select_tile (self, position);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.details", NULL);
}

static void
go_to_first_match (BwWallPage *self)
{
  g_autoptr (GArray) cells =
      bw_wall_list (bw_overview_strip_get_overview (self->strip)->snapshots, &self->query);
  double first_s = NAN;

  for (guint i = 0; i < cells->len; i++)
    first_s = fmin (first_s, moment_of_cell (self, BW_WALL_CELL (cells, i)));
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
  if (self->by_subject && cells_of (self)->len == 0)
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
