/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The window's commands for reviewing, which act on whichever page is in view. */

#include "app/bw-review-actions.h"

#include <glib/gi18n.h>

#include "app/bw-copy-picture.h"
#include "app/bw-main-window-private.h"
#include "app/wall/bw-wall-stepping.h"
#include "measures/bw-causes.h"

static const char *
name_of (GSimpleAction *action)
{
  return g_action_get_name (G_ACTION (action));
}

static gboolean
shows_view (BwMainWindow *self, const char *name)
{
  return g_str_equal (gtk_stack_get_visible_child_name (self->pages), "main") &&
         g_strcmp0 (adw_view_stack_get_visible_child_name (self->views), name) == 0;
}

/* The detail page goes back to where it was opened from. */
static gboolean
came_from_findings (BwMainWindow *self)
{
  return g_strcmp0 (adw_view_stack_get_visible_child_name (self->views), "findings") == 0;
}

static void
open_finding (BwMainWindow *self)
{
  const BwFinding *finding = bw_findings_page_get_selected (self->findings);
  BwSnapshot *shown = bw_findings_page_get_snapshot (self->findings);

  if (finding == NULL || finding->type == BW_FINDING_FAMILY) {
    bw_findings_page_open_family (self->findings);
    return;
  }

  const BwSpan span = bw_finding_get_span (finding);
  const BwWallCell cell = { shown, bw_assessment_window_at (shown->assessment, span.start_s) };

  bw_main_window_go (self, BW_PLACE_DETAIL);
  bw_detail_page_open_at (self->detail, &cell, span);
}

static void
open_tile (BwMainWindow *self)
{
  BwWallCell cell;

  if (!bw_wall_page_get_current (self->wall, &cell))
    return;
  bw_main_window_go (self, BW_PLACE_DETAIL);
  bw_detail_page_open (self->detail, &cell);
}

static void
details (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (shows_view (self, "findings"))
    open_finding (self);
  else
    open_tile (self);
}

static gboolean
reveal_current (BwMainWindow *self)
{
  BwWallCell cell;

  return bw_detail_page_get_current (self->detail, &cell) &&
         bw_wall_page_reveal (self->wall, cell.shown->recording_id,
                              bw_cell_window (&cell)->start_s);
}

static void
leave_detail (BwMainWindow *self)
{
  BwWallGrid *grid = bw_wall_page_get_grid (self->wall);

  bw_main_window_go (self, BW_PLACE_MAIN);
  if (came_from_findings (self))
    bw_findings_page_focus (self->findings);
  else
    bw_wall_grid_select (grid, bw_wall_grid_get_first_selected (grid));
}

static void
back (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;

  if (shows_view (self, "findings")) {
    bw_findings_page_go_back (self->findings);
    return;
  }
  if (!came_from_findings (self))
    reveal_current (self);
  leave_detail (self);
}

static void
step (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;
  const int direction = g_str_equal (name_of (action), "previous") ? -1 : 1;

  if (shows_view (self, "findings") && bw_findings_page_step (self->findings, direction))
    return;
  reveal_current (self);
  if (!bw_wall_page_step (self->wall, direction)) {
    bw_workspace_say (self->workspace, FALSE, _ ("Nothing is left to review"));
    return;
  }
  adw_view_stack_set_visible_child_name (self->views, "wall");
  if (self->place == BW_PLACE_DETAIL)
    open_tile (self);
}

static const struct {
  const char *name;
  BwMarkKind kind;
  BwReach reach;
} decisions[] = {
  { "keep", BW_MARK_KEEP, BW_REACH_CHOSEN },
  { "exclude", BW_MARK_EXCLUDE, BW_REACH_CHOSEN },
  { "reopen", BW_MARK_REOPEN, BW_REACH_CHOSEN },
  { "confirm", BW_MARK_CONFIRM, BW_REACH_CHOSEN },
  { "dismiss", BW_MARK_DISMISS, BW_REACH_CHOSEN },
  { "keep-rest", BW_MARK_KEEP, BW_REACH_KIND },
  { "exclude-rest", BW_MARK_EXCLUDE, BW_REACH_KIND },
  { "confirm-rest", BW_MARK_CONFIRM, BW_REACH_KIND },
  { "dismiss-rest", BW_MARK_DISMISS, BW_REACH_KIND },
};

/* The cursor may be on another episode than the one that its window stands for. */
static gboolean
judge_at_cursor (BwMainWindow *self, const BwWallCell *cell, BwJudgement judgement)
{
  const BwEpisode *episode = bw_detail_page_get_episode (self->detail);
  g_autoptr (GPtrArray) episodes = g_ptr_array_new ();

  if (judgement == BW_JUDGEMENT_NONE ||
      episode == bw_window_get_event (cell->shown->assessment, bw_cell_window (cell)))
    return FALSE;
  g_ptr_array_add (episodes, (gpointer) episode);
  bw_workspace_judge (self->workspace, cell->shown, episodes, judgement);
  return TRUE;
}

static void
decide_in_detail (BwMainWindow *self, BwMarkKind kind, BwReach reach)
{
  g_autoptr (GArray) cells = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (BwWallCell)), 1);
  BwWallCell next;

  if (!bw_detail_page_get_current (self->detail, BW_WALL_CELL (cells, 0)) ||
      judge_at_cursor (self, BW_WALL_CELL (cells, 0), bw_judgement_of_mark (kind)))
    return;
  if (came_from_findings (self) || !bw_cell_window (BW_WALL_CELL (cells, 0))->to_review ||
      !reveal_current (self)) {
    bw_workspace_decide_cells (self->workspace, cells, kind, reach);
    return;
  }
  bw_wall_page_decide_cells (self->wall, cells, kind, reach);
  if (bw_wall_page_get_current (self->wall, &next) && bw_cell_window (&next)->to_review)
    bw_detail_page_open (self->detail, &next);
  else
    leave_detail (self);
}

static void
decide (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;
  gsize i = 0;

  while (!g_str_equal (decisions[i].name, name_of (action)))
    i++;
  if (self->place == BW_PLACE_DETAIL)
    decide_in_detail (self, decisions[i].kind, decisions[i].reach);
  else if (shows_view (self, "findings"))
    bw_findings_page_judge (self->findings, bw_judgement_of_mark (decisions[i].kind),
                            decisions[i].reach);
  else
    bw_wall_page_decide (self->wall, decisions[i].kind, decisions[i].reach);
}

static void
label (GSimpleAction *action, GVariant *name, gpointer self)
{
  const BwLabel chosen = bw_label_from_name (g_variant_get_string (name, NULL));

  if (chosen != BW_NO_LABEL)
    bw_findings_page_label (BW_MAIN_WINDOW (self)->findings, chosen);
}

/* The strip that is chosen on the wall or the Findings page, or NULL. */
static BwStripView *
get_strip (BwMainWindow *self)
{
  if (shows_view (self, "findings"))
    return bw_findings_page_get_strip (self->findings);
  return shows_view (self, "wall") ? bw_wall_page_get_strip (self->wall) : NULL;
}

static void
pan (GSimpleAction *action, GVariant *direction, gpointer self)
{
  if (get_strip (self) != NULL)
    bw_strip_view_pan (get_strip (self), g_variant_get_int32 (direction));
}

static void
add_strip (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  BwStripView *strip = get_strip (self);

  if (strip != NULL)
    bw_workspace_add_strip (BW_MAIN_WINDOW (self)->workspace, bw_strip_view_get_snapshot (strip),
                            bw_strip_view_get_span (strip));
}

static void
copy (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;
  g_autoptr (GArray) cells = bw_wall_grid_list_selected (bw_wall_page_get_grid (self->wall));

  if (shows_view (self, "wall"))
    bw_copy_tiles (self->workspace, cells);
  else if (get_strip (self) != NULL)
    bw_copy_strip (self->workspace, bw_findings_page_get_snapshot (self->findings),
                   bw_strip_view_get_span (get_strip (self)));
}

static void
undo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;
  const GPtrArray *rows =
      bw_review_step (bw_workspace_get_review (self->workspace),
                      g_str_equal (name_of (action), "undo") ? BW_UNDO : BW_REDO);
  const BwEntity *row = rows != NULL ? rows->pdata[0] : NULL;

  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  /* Deciding moved on, so undoing comes back. An edit leaves the view where it is. */
  if (row == NULL || row->table != BW_TABLE_MARKS ||
      !bw_mark_kind_info (bw_mark_kind_from_name (row->mark.kind))->decides)
    return;
  if (came_from_findings (self))
    bw_findings_page_reveal (self->findings, row->mark.recording_id, bw_mark_get_episode_kind (row),
                             row->mark.from_s);
  else if (bw_wall_page_reveal (self->wall, row->mark.recording_id, row->mark.from_s) &&
           self->place == BW_PLACE_DETAIL)
    open_tile (self);
}

static void
update_actions (BwMainWindow *self)
{
  BwReview *review = bw_workspace_get_review (self->workspace);
  const gboolean in_detail = self->place == BW_PLACE_DETAIL;
  const gboolean on_findings = shows_view (self, "findings");
  const BwFinding *finding = on_findings ? bw_findings_page_get_selected (self->findings) : NULL;
  const gboolean on_episode = finding != NULL && finding->episode != NULL;
  BwWallCell cell;
  const gboolean on_tile =
      shows_view (self, "wall") && bw_wall_page_get_current (self->wall, &cell);

  bw_main_window_enable (self, "keep exclude keep-rest exclude-rest baseline",
                         in_detail || on_tile);
  bw_main_window_enable (self, "confirm dismiss confirm-rest dismiss-rest reopen",
                         in_detail || on_tile || on_episode);
  bw_main_window_enable (self, "label", on_findings && bw_findings_page_can_label (self->findings));
  bw_main_window_enable (self, "pan add-strip copy",
                         on_tile || (finding != NULL && finding->type != BW_FINDING_FAMILY));
  bw_main_window_enable (self, "details",
                         in_detail || shows_view (self, "wall") || finding != NULL);
  bw_main_window_enable (self, "back",
                         self->place != BW_PLACE_MAIN ||
                             (on_findings && bw_findings_page_can_go_back (self->findings)));
  bw_main_window_enable (self, "undo", review != NULL && bw_review_can_step (review, BW_UNDO));
  bw_main_window_enable (self, "redo", review != NULL && bw_review_can_step (review, BW_REDO));
}

/* The keys go on working in the page that comes into view. */
static void
on_view_changed (BwMainWindow *self)
{
  BwWallGrid *grid = bw_wall_page_get_grid (self->wall);

  update_actions (self);
  if (shows_view (self, "findings"))
    bw_findings_page_focus (self->findings);
  else if (shows_view (self, "wall"))
    bw_wall_grid_focus (grid);
}

void
bw_main_window_add_review_actions (BwMainWindow *self)
{
  static const GActionEntry entries[] = {
    { "details", details },  { "back", back },    { "next", step }, { "previous", step },
    { "label", label, "s" }, { "pan", pan, "i" }, { "undo", undo }, { "add-strip", add_strip },
    { "redo", undo },        { "copy", copy },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  for (gsize i = 0; i < G_N_ELEMENTS (decisions); i++)
    g_action_map_add_action_entries (G_ACTION_MAP (self),
                                     &(GActionEntry){ decisions[i].name, decide }, 1, self);
  g_signal_connect_object (bw_wall_page_get_grid (self->wall), "selection-changed",
                           G_CALLBACK (update_actions), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->findings, "selection-changed", G_CALLBACK (update_actions), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->views, "notify::visible-child", G_CALLBACK (on_view_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "refreshed", G_CALLBACK (update_actions), NULL);
  update_actions (self);
}
