/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides tiles, and finds the next one to review. */

#include "app/wall/bw-wall-stepping.h"

#include <math.h>

#include "app/wall/bw-wall-page-private.h"

/* Looks beyond what is on the wall: at later times side by side, and else at the next subjects. */
static gboolean
step_beyond (BwWallPage *self, int direction)
{
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (bw_page_get_workspace (self), 0);
  g_autoptr (GArray) waiting =
      bw_wall_list (snapshots, &(BwWallQuery){ BW_FILTER_TO_REVIEW, .search = self->search,
                                               .folded = bw_wall_page_is_folded (self) });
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
        direction * (self->by_subject ? bw_wall_page_moment_of_cell (self, cell) - self->moment_s
                                      : (double) index - here);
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
  for (gint64 i = from; i >= 0 && i < bw_wall_page_cells (self)->len; i += direction)
    if (bw_cell_window (BW_WALL_CELL (bw_wall_page_cells (self), i))->to_review) {
      bw_wall_page_select (self, i);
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
         select_waiting (self, direction > 0 ? 0 : (gint64) bw_wall_page_cells (self)->len - 1,
                         direction);
}

gboolean
bw_wall_page_step (BwWallPage *self, int direction)
{
  const guint position = bw_wall_grid_get_first_selected (self->grid);

  if (position < bw_wall_page_cells (self)->len)
    return step_from (self, (gint64) position + direction, direction);
  if (self->query.filter > BW_FILTER_TO_REVIEW)
    g_action_group_activate_action (G_ACTION_GROUP (self->actions), "filter",
                                    g_variant_new_string ("to-review"));
  return step_from (self, direction > 0 ? 0 : (gint64) bw_wall_page_cells (self)->len - 1,
                    direction);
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
  const GArray *cells = bw_wall_page_cells (self);
  guint first = 0;

  if (bw_wall_page_is_folded (self) && select_same_kind (self, shown, place->kind))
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
  if (!(reviewing && move_on (self, &place)) && bw_wall_page_cells (self)->len > 0)
    bw_wall_page_select (self, MIN (place.position, bw_wall_page_cells (self)->len - 1));
}

void
bw_wall_page_decide (BwWallPage *self, BwMarkKind kind, BwReach reach)
{
  g_autoptr (GArray) selected = bw_wall_grid_list_selected (self->grid);
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));

  for (guint i = 0; i < selected->len; i++) {
    const BwWallCell *cell = BW_WALL_CELL (selected, i);
    const BwCause *cause =
        bw_wall_page_is_folded (self) ? bw_causes_at (cell->shown->causes, cell->window) : NULL;

    if (cause != NULL && cause->episode == NULL)
      bw_wall_add_stretch (cells, cell->shown, cause);
    else
      g_array_append_vals (cells, cell, 1);
  }
  bw_wall_page_decide_cells (self, cells, kind, reach);
}
