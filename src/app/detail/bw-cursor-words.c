/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the cursor and the calipers are on, in words that are shown and spoken. */

#include "app/detail/bw-cursor-words.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"
#include "measures/bw-causes.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-findings.h"
#include "review/model/bw-remarks.h"

#define ON_BEAT_S 1e-3
/* A longer stretch is given in seconds and minutes. */
#define LONGEST_IN_MS_S 10.0

const BwEpisode *
bw_episode_at (const BwAssessment *assessment, double time_s)
{
  const BwEpisode *found = NULL;
  guint best_rank = G_MAXUINT;

  for (guint i = 0; i < assessment->episodes->len &&
                    BW_EPISODE (assessment->episodes, i)->start_s <= time_s + ON_BEAT_S;
       i++) {
    const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);
    const guint rank = bw_episode_kind_rank (episode->kind) +
                       (bw_episode_stands (episode) ? 0 : BW_N_EPISODE_KINDS);

    /* Of two that meet at a beat, the one that starts there. */
    if (episode->end_s >= time_s - ON_BEAT_S && rank <= best_rank) {
      found = episode;
      best_rank = rank;
    }
  }
  return found;
}

/* Counts up by one from each beat to the next, so that calipers set on P waves count as those on
 * the beats do. */
static double
beat_phase (const BwBeats *beats, double time_s)
{
  const gssize next = bw_lower_bound (beats->time_s, beats->n, time_s);

  if (next == 0 || next == beats->n)
    return (double) MAX (next - 1, 0);
  return (double) next -
         (beats->time_s[next] - time_s) / (beats->time_s[next] - beats->time_s[next - 1]);
}

char *
bw_describe_calipers (const BwBeats *beats, double from_s, double to_s)
{
  const double length_s = to_s - from_s;
  const int n = (int) lround (beat_phase (beats, to_s) - beat_phase (beats, from_s));
  g_autofree char *length = length_s < LONGEST_IN_MS_S
                                ? g_strdup_printf ("%.0f %s", 1000 * length_s, _ ("ms"))
                                : bw_describe_duration (length_s);

  if (n > 1)
    /* Translators: a length of time, the beat intervals in it, and their mean rate. */
    return g_strdup_printf (
        ngettext ("%s · %d interval · %.0f bpm", "%s · %d intervals · %.0f bpm", n), length, n,
        60 * n / length_s);
  if (length_s >= LONGEST_IN_MS_S)
    return g_steal_pointer (&length);
  return g_strdup_printf (_ ("%.0f ms · %.0f bpm"), 1000 * length_s, 60 / length_s);
}

char *
bw_describe_cursor (const BwSnapshot *shown, double time_s)
{
  const BwBeats *beats = &shown->assessment->beats;
  const gssize at = bw_lower_bound (beats->time_s, beats->n, time_s - ON_BEAT_S);
  const BwEpisode *episode = bw_episode_at (shown->assessment, time_s);
  g_autoptr (GPtrArray) notes = bw_snapshot_list_marks (shown, BW_MARK_MOMENT);
  GString *text = g_string_new (NULL);
  g_autofree char *time =
      bw_describe_moment (bw_snapshot_analysis (shown), time_s, BW_MOMENT_SECONDS);

  g_string_append (text, time);
  if (at < beats->n && beats->time_s[at] <= time_s + ON_BEAT_S) {
    g_string_append_printf (text, " · %s", bw_describe_label (beats->classes[at]));
    if (at > 0)
      g_string_append_printf (g_string_append (text, " · "), _ ("%.0f ms after the last beat"),
                              1000 * (beats->time_s[at] - beats->time_s[at - 1]));
  }
  if (episode != NULL) {
    g_autofree char *name = bw_describe_episode (episode);
    g_autofree char *judgement = bw_describe_judgement (NULL, episode);

    g_string_append_printf (text, " · %s · %s", name, judgement);
  }
  for (guint i = 0; i < notes->len; i++) {
    const BwMarkRow *note = &((const BwEntity *) notes->pdata[i])->mark;

    if (fabs (beat_phase (beats, note->from_s) - beat_phase (beats, time_s)) <= 0.5)
      g_string_append_printf (text, " · %s: %s", _ ("Note"), note->text);
  }
  return g_string_free (text, FALSE);
}
