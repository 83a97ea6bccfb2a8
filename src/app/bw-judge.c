/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Judges episodes and labels beats in the open review. */

#include "app/bw-judge.h"

#include <glib/gi18n.h>

#include "review/model/bw-findings.h"
#include "review/model/bw-remarks.h"

static BwMarker
marker_for (BwWorkspace *workspace, const BwSnapshot *shown)
{
  BwReview *review = bw_workspace_get_review (workspace);

  return (BwMarker){ .row_set = bw_review_get_row_set (review),
                     .shown = shown,
                     .author = bw_review_get_author (review) };
}

static void
change (BwWorkspace *workspace, const GPtrArray *rows)
{
  BwServerSync *sync = bw_workspace_get_sync (workspace);

  bw_review_change (bw_workspace_get_review (workspace), rows);
  if (sync != NULL && bw_server_sync_is_reviewing (sync))
    bw_server_sync_poke (sync);
}

static gboolean
judge (BwWorkspace *workspace, const GPtrArray *rows, BwJudgement judgement)
{
  const guint n = rows->len;

  if (n == 0)
    return FALSE;
  change (workspace, rows);
  if (judgement == BW_JUDGEMENT_CONFIRMED)
    bw_workspace_say (workspace, TRUE,
                      ngettext ("%u episode confirmed", "%u episodes confirmed", n), n);
  else if (judgement == BW_JUDGEMENT_DISMISSED)
    bw_workspace_say (workspace, TRUE,
                      ngettext ("%u episode dismissed", "%u episodes dismissed", n), n);
  else
    bw_workspace_say (workspace, TRUE,
                      ngettext ("%u judgement taken back", "%u judgements taken back", n), n);
  return TRUE;
}

void
bw_workspace_judge (BwWorkspace *workspace, const BwSnapshot *shown, const GPtrArray *episodes,
                    BwJudgement judgement)
{
  g_return_if_fail (BW_IS_WORKSPACE (workspace) && shown != NULL);

  const BwMarker marker = marker_for (workspace, shown);
  g_autoptr (GPtrArray) rows = bw_plan_judgement (&marker, episodes, judgement);

  judge (workspace, rows, judgement);
}

/* The episodes that a cell stands for. */
static GPtrArray *
list_meant (const BwWallCell *cell, gboolean alone, BwJudgement judgement, BwReach reach)
{
  const BwAssessment *assessment = cell->shown->assessment;
  const BwWindow *window = bw_cell_window (cell);
  const BwEpisode *event = bw_window_get_event (assessment, window);

  if (event != NULL && reach == BW_REACH_KIND)
    return bw_episodes_unjudged (assessment, event->kind);

  GPtrArray *meant =
      bw_episodes_touching (assessment, window->start_s, window->end_s, BW_N_EPISODE_KINDS);

  for (guint i = meant->len; i-- > 0;) {
    const BwEpisode *episode = meant->pdata[i];
    gboolean wanted = window->alerts & 1 << episode->kind && bw_episode_stands (episode) &&
                      episode->judgement == BW_JUDGEMENT_NONE;

    if (judgement == BW_JUDGEMENT_NONE)
      wanted = episode->judgement != BW_JUDGEMENT_NONE;
    else if (alone)
      wanted = episode == event;
    if (!wanted)
      g_ptr_array_remove_index (meant, i);
  }
  return meant;
}

static gboolean
judge_cells (BwWorkspace *workspace, const GArray *cells, BwJudgement judgement, BwReach reach)
{
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) by_snapshot =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  GHashTableIter iter;
  gpointer shown;
  gpointer episodes;

  for (guint i = 0; i < cells->len; i++) {
    const BwWallCell *cell = BW_WALL_CELL (cells, i);
    g_autoptr (GPtrArray) meant = list_meant (cell, cells->len == 1, judgement, reach);

    if (!g_hash_table_contains (by_snapshot, cell->shown))
      g_hash_table_insert (by_snapshot, cell->shown, g_ptr_array_new ());
    for (guint k = 0; k < meant->len; k++)
      if (g_hash_table_add (seen, meant->pdata[k]))
        g_ptr_array_add (g_hash_table_lookup (by_snapshot, cell->shown), meant->pdata[k]);
  }
  g_hash_table_iter_init (&iter, by_snapshot);
  while (g_hash_table_iter_next (&iter, &shown, &episodes)) {
    const BwMarker marker = marker_for (workspace, shown);

    g_ptr_array_extend_and_steal (rows, bw_plan_judgement (&marker, episodes, judgement));
  }
  return judge (workspace, rows, judgement);
}

/* The windows of all the bad signal that waits in the cells' recordings. */
static GArray *
list_bad_signal (const GArray *cells)
{
  GArray *bad = g_array_new (FALSE, FALSE, sizeof (BwWallCell));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < cells->len; i++) {
    BwSnapshot *shown = BW_WALL_CELL (cells, i)->shown;
    const gboolean is_new = g_hash_table_add (seen, shown);

    for (guint k = 0; is_new && k < shown->causes->len; k++)
      if (bw_cause_is_plain_signal (BW_CAUSE (shown->causes, k)))
        bw_wall_add_stretch (bad, shown, BW_CAUSE (shown->causes, k));
  }
  return bad;
}

static gboolean
has_decision (const GArray *cells)
{
  for (guint i = 0; i < cells->len; i++) {
    const BwWindow *window = bw_cell_window (BW_WALL_CELL (cells, i));

    if (bw_spans_touch (BW_WALL_CELL (cells, i)->shown->assessment->decisions, window->start_s,
                        window->end_s))
      return TRUE;
  }
  return FALSE;
}

static void
decide_windows (BwWorkspace *workspace, const GArray *cells, BwMarkKind kind)
{
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  const guint n = cells->len;

  for (guint i = 0; i < n; i++) {
    const BwWallCell *cell = BW_WALL_CELL (cells, i);
    const BwWindow *window = bw_cell_window (cell);
    BwEntity *last = i > 0 ? rows->pdata[rows->len - 1] : NULL;

    if (last != NULL && last->mark.recording_id == cell->shown->recording_id &&
        last->mark.to_s == window->start_s)
      last->mark.to_s = window->end_s;
    else
      g_ptr_array_add (rows, bw_review_make_mark (bw_workspace_get_review (workspace),
                                                  cell->shown->recording_id, kind, window->start_s,
                                                  window->end_s));
  }
  if (n == 0)
    return;
  change (workspace, rows);
  if (kind == BW_MARK_KEEP)
    bw_workspace_say (workspace, TRUE, ngettext ("%u window kept", "%u windows kept", n), n);
  else if (kind == BW_MARK_EXCLUDE)
    bw_workspace_say (workspace, TRUE, ngettext ("%u window excluded", "%u windows excluded", n),
                      n);
  else
    bw_workspace_say (workspace, TRUE,
                      ngettext ("%u window undecided again", "%u windows undecided again", n), n);
}

gboolean
bw_workspace_decide_cells (BwWorkspace *workspace, const GArray *cells, BwMarkKind kind,
                           BwReach reach)
{
  g_return_val_if_fail (BW_IS_WORKSPACE (workspace), FALSE);

  if (kind == BW_MARK_CONFIRM || kind == BW_MARK_DISMISS) {
    if (judge_cells (workspace, cells, bw_judgement_of_mark (kind), reach))
      return TRUE;
    bw_workspace_say (workspace, FALSE, _ ("No episode here waits to be judged"));
    return FALSE;
  }
  if (kind == BW_MARK_REOPEN && !has_decision (cells))
    return judge_cells (workspace, cells, BW_JUDGEMENT_NONE, reach);

  g_autoptr (GArray) bad = reach == BW_REACH_KIND ? list_bad_signal (cells) : NULL;

  if (bad != NULL && bad->len == 0) {
    bw_workspace_say (workspace, FALSE, _ ("Nothing here can be decided together"));
    return FALSE;
  }
  decide_windows (workspace, bad != NULL ? bad : cells, kind);
  return cells->len > 0;
}

static void
relabel (BwWorkspace *workspace, const GPtrArray *rows, guint n_beats, BwLabel label)
{
  change (workspace, rows);
  /* Translators: the second is a class of beat, such as “Ventricular”. */
  bw_workspace_say (workspace, TRUE,
                    ngettext ("%'u beat labelled “%s”", "%'u beats labelled “%s”", n_beats),
                    n_beats, bw_describe_label (label));
}

void
bw_workspace_label (BwWorkspace *workspace, const BwSnapshot *shown, double from_s, double to_s,
                    BwLabel label)
{
  g_return_if_fail (BW_IS_WORKSPACE (workspace) && shown != NULL);

  const BwMarker marker = marker_for (workspace, shown);
  g_autoptr (GPtrArray) rows = bw_plan_label (&marker, from_s, to_s, label);
  const guint n_beats = bw_snapshot_count_labelled (shown, rows->pdata[0]);

  if (n_beats == 0)
    bw_workspace_say (workspace, FALSE, _ ("There is no beat here to label"));
  else
    relabel (workspace, rows, n_beats, label);
}

void
bw_workspace_label_family (BwWorkspace *workspace, const BwSnapshot *shown, guint family,
                           BwLabel label)
{
  g_return_if_fail (BW_IS_WORKSPACE (workspace) && shown != NULL);

  const BwMarker marker = marker_for (workspace, shown);
  g_autoptr (GArray) times_s = bw_family_list_times (bw_snapshot_analysis (shown), family);
  g_autoptr (GPtrArray) rows = bw_plan_label_beats (&marker, times_s, label);

  relabel (workspace, rows, times_s->len, label);
}

void
bw_workspace_add_strip (BwWorkspace *workspace, const BwSnapshot *shown, BwSpan span)
{
  g_return_if_fail (BW_IS_WORKSPACE (workspace) && shown != NULL);
  bw_review_add_strip (bw_workspace_get_review (workspace), shown->recording_id, span.start_s,
                       span.end_s, NULL);
  bw_workspace_say (workspace, TRUE, _ ("Strip added to the report"));
}
