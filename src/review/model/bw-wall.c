/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the windows on the wall, and their order. */

#include "review/model/bw-wall.h"

#include <math.h>

#include "review/model/bw-describe.h"

static gboolean
passes (const BwWindow *window, BwFilter filter)
{
  switch (filter) {
  case BW_FILTER_TO_REVIEW:
    return window->to_review;
  case BW_FILTER_SKIPPED:
    return window->verdict == BW_VERDICT_SKIPPED && window->decision == BW_DECISION_NONE;
  case BW_FILTER_EXCLUDED:
    return window->decision == BW_DECISION_EXCLUDE;
  default:
    return bw_window_is_shown (window);
  }
}

void
bw_wall_count (const GPtrArray *snapshots, guint counts[BW_N_FILTERS])
{
  memset (counts, 0, BW_N_FILTERS * sizeof *counts);
  for (guint i = 0; i < snapshots->len; i++) {
    const BwAssessment *assessment = ((const BwSnapshot *) snapshots->pdata[i])->assessment;

    for (guint w = 0; w < assessment->n_windows; w++)
      for (int filter = 0; filter < BW_N_FILTERS; filter++)
        counts[filter] += passes (&assessment->windows[w], filter);
  }
}

void
bw_wall_add_stretch (GArray *cells, BwSnapshot *shown, const BwCause *stretch)
{
  for (BwWallCell cell = { shown, stretch->first }; cell.window < stretch->end; cell.window++)
    if (bw_cell_window (&cell)->to_review)
      g_array_append_val (cells, cell);
}

static gboolean
holds (const char *text, const char *folded_word)
{
  g_autofree char *folded = g_utf8_casefold (text, -1);

  return strstr (folded, folded_word) != NULL;
}

/* The words of a search that a snapshot does not satisfy as a whole, and so each window must. */
static GStrv
words_left (const BwSnapshot *shown, const char *search)
{
  g_autofree char *folded = g_utf8_casefold (search != NULL ? search : "", -1);
  g_auto (GStrv) words = g_strsplit_set (folded, " \t", -1);
  g_autofree char *name = g_filename_display_basename (shown->load->path);
  g_autoptr (GStrvBuilder) left = g_strv_builder_new ();

  for (char **word = words; *word != NULL; word++)
    if (!holds (shown->subject, *word) && !holds (shown->identifier, *word) && !holds (name, *word))
      g_strv_builder_add (left, *word);
  return g_strv_builder_end (left);
}

static gboolean
window_holds (const BwSnapshot *shown, const BwWindow *window, const char *word)
{
  const BwEntity *note = bw_marks_find (shown->marks, BW_MARK_NOTE, window->start_s, window->end_s);
  g_autofree char *time =
      strchr (word, ':') != NULL
          ? bw_describe_moment (bw_snapshot_analysis (shown), window->start_s, BW_MOMENT_SECONDS)
          : NULL;
  g_autofree char *cause =
      window->verdict != BW_VERDICT_OK ? bw_describe_cause (shown->assessment, window) : NULL;

  return (note != NULL && holds (note->mark.text, word)) ||
         (time != NULL && g_str_has_prefix (time + (*time == '0' && word[1] == ':'), word)) ||
         (cause != NULL && holds (cause, word));
}

static void
add_windows (GArray *cells, BwSnapshot *shown, const BwWallQuery *query, guint first, guint end)
{
  GDateTime *start = bw_snapshot_analysis (shown)->start;
  const double origin_s = start != NULL ? bw_clock_to_unix (start) : 0;
  g_auto (GStrv) words = words_left (shown, query->search);

  for (BwWallCell cell = { shown, first }; cell.window < end; cell.window++) {
    const BwWindow *window = bw_cell_window (&cell);
    gboolean wanted =
        passes (window, query->filter) &&
        (query->to_s <= query->from_s || (origin_s + window->end_s > query->from_s + 1e-3 &&
                                          origin_s + window->start_s < query->to_s - 1e-3));

    if (wanted && query->folded && query->filter == BW_FILTER_TO_REVIEW)
      wanted = bw_causes_at (shown->causes, cell.window) != NULL;
    for (char **word = words; wanted && *word != NULL; word++)
      wanted = window_holds (shown, window, *word);
    if (wanted)
      g_array_append_val (cells, cell);
  }
}

/* An alert outranks any noise, and a graver kind a milder. */
static double
severity (const BwWallCell *cell)
{
  const BwWindow *window = bw_cell_window (cell);
  guint rank = window->alerts != 0 ? 0 : BW_N_EPISODE_KINDS;

  while (rank < BW_N_EPISODE_KINDS && !(window->alerts & 1 << bw_episode_kind_by_gravity (rank)))
    rank++;
  return 2.0 * ((BW_N_EPISODE_KINDS + 1) * window->to_review + BW_N_EPISODE_KINDS - rank) +
         MAX (window->bad_fraction, window->invalid ? 0.5 : 0);
}

static int
compare_severity (gconstpointer a, gconstpointer b)
{
  return (severity (a) < severity (b)) - (severity (a) > severity (b));
}

GArray *
bw_wall_list (const GPtrArray *snapshots, const BwWallQuery *query)
{
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));

  for (guint i = 0; i < snapshots->len; i++)
    add_windows (cells, snapshots->pdata[i], query, 0,
                 ((BwSnapshot *) snapshots->pdata[i])->assessment->n_windows);
  if (query->worst_first)
    g_array_sort (cells, compare_severity);
  return cells;
}

GArray *
bw_wall_list_at (const GPtrArray *snapshots, const BwWallQuery *query, gboolean by_clock,
                 double moment_s)
{
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));

  for (guint i = 0; i < snapshots->len; i++) {
    BwSnapshot *shown = snapshots->pdata[i];
    const double time_s = moment_s - bw_wall_origin (snapshots, i, by_clock);
    const guint window = bw_assessment_window_at (shown->assessment, time_s);

    if (time_s >= 0 && time_s < bw_snapshot_analysis (shown)->duration_s)
      add_windows (cells, shown, query, window, window + 1);
  }
  if (query->worst_first)
    g_array_sort (cells, compare_severity);
  return cells;
}

static double
start_of (const BwSnapshot *shown)
{
  return bw_snapshot_analysis (shown)->start != NULL
             ? bw_clock_to_unix (bw_snapshot_analysis (shown)->start)
             : NAN;
}

gboolean
bw_wall_shares_clock (const GPtrArray *snapshots)
{
  for (guint i = 0; i < snapshots->len; i++)
    for (guint k = 0; k < snapshots->len; k++) {
      const BwSnapshot *a = snapshots->pdata[i];
      const BwSnapshot *b = snapshots->pdata[k];

      if (!bw_snapshot_same_subject (a, b) && start_of (b) >= start_of (a) &&
          start_of (b) < start_of (a) + bw_snapshot_analysis (a)->duration_s)
        return TRUE;
    }
  return FALSE;
}

double
bw_wall_origin (const GPtrArray *snapshots, guint index, gboolean by_clock)
{
  const BwSnapshot *shown = snapshots->pdata[index];
  double origin_s = by_clock ? start_of (shown) : 0;

  if (by_clock && !isnan (origin_s))
    return origin_s;
  for (guint i = 0; by_clock && i < snapshots->len; i++)
    origin_s = fmin (origin_s, start_of (snapshots->pdata[i]));
  for (guint i = 0; i < index; i++) {
    const BwSnapshot *earlier = snapshots->pdata[i];

    if (bw_snapshot_same_subject (earlier, shown) && (!by_clock || isnan (start_of (earlier))))
      origin_s += earlier->assessment->n_windows * earlier->assessment->settings.window_s;
  }
  return origin_s;
}

double
bw_wall_first_moment (const GPtrArray *snapshots, gboolean by_clock)
{
  g_autofree double *origins_s = g_new (double, snapshots->len + 1);
  double best_s = NAN;
  guint most = 0;

  for (guint i = 0; i < snapshots->len; i++)
    origins_s[i] = bw_wall_origin (snapshots, i, by_clock);
  for (guint i = 0; i < snapshots->len; i++) {
    guint n = 0;

    for (guint k = 0; k < snapshots->len; k++)
      n += origins_s[i] >= origins_s[k] &&
           origins_s[i] < origins_s[k] + bw_snapshot_analysis (snapshots->pdata[k])->duration_s;
    if (n > most || (n == most && origins_s[i] < best_s))
      best_s = origins_s[i];
    most = MAX (most, n);
  }
  return best_s;
}

double
bw_wall_step_moment (const GPtrArray *snapshots, gboolean by_clock, double moment_s, double step_s)
{
  const double wanted_s = moment_s + step_s;
  double best_s = NAN;

  for (guint i = 0; i < snapshots->len; i++) {
    const BwAssessment *assessment = ((const BwSnapshot *) snapshots->pdata[i])->assessment;
    const double origin_s = bw_wall_origin (snapshots, i, by_clock);
    const double last_s = origin_s + assessment->windows[assessment->n_windows - 1].start_s;
    const double nearest_s = CLAMP (wanted_s, origin_s, last_s);

    if ((nearest_s - moment_s) * step_s > 0 &&
        !(fabs (best_s - wanted_s) <= fabs (nearest_s - wanted_s)))
      best_s = nearest_s;
  }
  return isnan (best_s) ? moment_s : best_s;
}

void
bw_wall_scale (const GPtrArray *snapshots, const BwSnapshot *one, double *low_ms, double *high_ms)
{
  *low_ms = one->assessment->low_ms;
  *high_ms = one->assessment->high_ms;
  for (guint i = 0; i < snapshots->len; i++) {
    const BwSnapshot *other = snapshots->pdata[i];

    if (!bw_snapshot_same_subject (one, other) ||
        (bw_snapshot_analysis (other)->signal == BW_SIGNAL_FETAL) !=
            (bw_snapshot_analysis (one)->signal == BW_SIGNAL_FETAL))
      continue;
    *low_ms = MIN (*low_ms, other->assessment->low_ms);
    *high_ms = MAX (*high_ms, other->assessment->high_ms);
  }
}
