/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The ward: each subject's findings over all of its recordings, and who is most urgent. */

#include "review/model/bw-ward.h"

#include <glib/gi18n.h>
#include <math.h>

#include "review/model/bw-describe.h"

/* A high burden comes after every alert. */
#define BURDEN_URGENCY 1

/* BW_N_EPISODE_KINDS if no alert stands. */
static BwEpisodeKind
gravest_alert (const BwSummary *summary)
{
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    const BwEpisodeKind kind = bw_episode_kind_by_gravity (rank);

    if (bw_episode_kind_alerts (kind) && summary->episodes[kind].n > 0)
      return kind;
  }
  return BW_N_EPISODE_KINDS;
}

static guint
urgency_of (const BwSummary *summary)
{
  const BwEpisodeKind kind = gravest_alert (summary);

  if (kind != BW_N_EPISODE_KINDS)
    return BURDEN_URGENCY + BW_N_EPISODE_KINDS - bw_episode_kind_rank (kind);
  return summary->v_burden_high ? BURDEN_URGENCY : 0;
}

static void
add_episodes (BwEpisodeCount *all, const BwEpisodeCount *one)
{
  all->n += one->n;
  all->n_confirmed += one->n_confirmed;
  all->total_s += one->total_s;
  if (one->worst != NULL &&
      (all->worst == NULL || bw_episode_compare_gravity (one->worst, all->worst) < 0))
    all->worst = one->worst;
}

static void
add_summary (BwSummary *all, const BwSummary *one)
{
  if (isnan (all->mean_bpm))
    all->mean_bpm = one->mean_bpm;
  else if (!isnan (one->mean_bpm) && one->analysed_s > 0)
    all->mean_bpm +=
        (one->mean_bpm - all->mean_bpm) * one->analysed_s / (all->analysed_s + one->analysed_s);
  all->analysed_s += one->analysed_s;
  all->n_beats += one->n_beats;
  all->v.n_beats += one->v.n_beats;
  all->s.n_beats += one->s.n_beats;
  all->n_unsure += one->n_unsure;
  all->has_classes |= one->has_classes;
  all->v_burden_high |= one->v_burden_high;
  /* A burden is a finding of one recording, which the others must not water down. */
  if (one->v_burden_high || !all->v_burden_high)
    all->v.percent = MAX (all->v.percent, one->v.percent);
  all->least.bpm = fmin (all->least.bpm, one->least.bpm);
  all->greatest.bpm = fmax (all->greatest.bpm, one->greatest.bpm);
  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    add_episodes (&all->episodes[kind], &one->episodes[kind]);
}

BwWardRow
bw_ward_row_for (const GPtrArray *snapshots)
{
  BwWardRow row = { .summary = { .mean_bpm = NAN, .least.bpm = NAN, .greatest.bpm = NAN } };

  for (guint i = 0; i < snapshots->len; i++) {
    BwSnapshot *shown = snapshots->pdata[i];
    const BwSummary *summary = bw_snapshot_get_summary (shown);

    add_summary (&row.summary, summary);
    row.n_to_review += shown->causes->len;
    for (guint k = 0; k < shown->causes->len; k++)
      row.alert_waits |= BW_CAUSE (shown->causes, k)->episode != NULL;
    if (urgency_of (summary) >= row.urgency) {
      row.urgency = urgency_of (summary);
      row.shown = shown;
    }
  }
  for (int kind = 0; kind < BW_N_ALERTS; kind++) {
    row.n_alerts += row.summary.episodes[kind].n;
    row.n_confirmed += row.summary.episodes[kind].n_confirmed;
  }
  return row;
}

static int
compare_urgency (gconstpointer a, gconstpointer b)
{
  const BwWardRow *first = a;
  const BwWardRow *second = b;
  const BwEpisodeKind kind = gravest_alert (&first->summary);

  if (first->urgency != second->urgency)
    return first->urgency > second->urgency ? -1 : 1;
  if (kind != BW_N_EPISODE_KINDS)
    return bw_episode_compare_gravity (first->summary.episodes[kind].worst,
                                       second->summary.episodes[kind].worst);
  if (first->urgency == BURDEN_URGENCY)
    return (first->summary.v.percent < second->summary.v.percent) -
           (first->summary.v.percent > second->summary.v.percent);
  return (first->n_to_review == 0) - (second->n_to_review == 0);
}

GArray *
bw_ward_list (const GPtrArray *snapshots)
{
  g_autoptr (GPtrArray) subjects = bw_snapshot_list_by_subject (snapshots);
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (BwWardRow));

  for (guint i = 0; i < subjects->len; i++) {
    const BwWardRow row = bw_ward_row_for (subjects->pdata[i]);

    g_array_append_val (rows, row);
  }
  g_array_sort (rows, compare_urgency);
  return rows;
}

const char *
bw_ward_row_get_headline (const BwWardRow *row)
{
  const BwEpisodeKind kind = gravest_alert (&row->summary);

  if (kind != BW_N_EPISODE_KINDS)
    return bw_describe_episode_kind (kind);
  return row->summary.v_burden_high ? _ ("Frequent ventricular beats") : NULL;
}

char *
bw_ward_row_describe_review (const BwWardRow *row)
{
  const guint n_unjudged = row->n_alerts - row->n_confirmed;

  if (row->n_to_review > 0)
    return g_strdup_printf (ngettext ("%u to review", "%u to review", row->n_to_review),
                            row->n_to_review);
  if (n_unjudged > 0)
    return g_strdup_printf (ngettext ("%u not judged", "%u not judged", n_unjudged), n_unjudged);
  return g_strdup (row->n_confirmed > 0 ? _ ("Confirmed") : _ ("Nothing to review"));
}
