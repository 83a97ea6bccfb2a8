/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs, bigeminy, pacing and irregular rhythm from the beats' classes and flags. */

#include "rhythm/bw-episodes.h"

#include <math.h>

#include "dsp/bw-stats.h"
#include "rhythm/bw-alerts.h"

#define LEAST_RUN_BEATS 3
/* Three ventricular beats, each after one conducted beat. */
#define LEAST_BIGEMINAL_PAIRS 3
#define LEAST_PACED_BEATS 3
/* Pacing goes on across this many other beats, such as fusion beats. */
#define MOST_UNPACED_BEATS 4
/* Beats further apart than this many long intervals are not in a row. */
#define ROW_LONG_INTERVALS 2.0
/* Fibrillation is diagnosed from 30 s on, or from most of a shorter strip. */
#define LEAST_IRREGULAR_S 30.0
#define LEAST_IRREGULAR_SHARE 0.7
/* It goes on across a stretch without beats of up to this length. */
#define MOST_IRREGULAR_GAP_S 120.0
/* A new analysis may move an episode's ends, and a judgement holds while it covers this much. An
 * episode that has grown well past what was dismissed must be seen again. */
#define LEAST_JUDGED_SHARE 0.75
/* No rule that counts beats counts more than this. */
#define REACH_LONG_INTERVALS 30

double
bw_episodes_reach_s (const BwSpecies *species)
{
  return MOST_IRREGULAR_GAP_S + LEAST_IRREGULAR_S + REACH_LONG_INTERVALS * species->long_interval_s;
}

static gboolean
in_a_row (const BwBeats *beats, gssize i, const BwSpecies *species)
{
  return beats->time_s[i] - beats->time_s[i - 1] < ROW_LONG_INTERVALS * species->long_interval_s;
}

static gssize
next_of_class (const BwBeats *beats, gssize from, BwBeatClass beat_class)
{
  const guint8 *found =
      from < beats->n ? memchr (beats->classes + from, (int) beat_class, beats->n - from) : NULL;

  return found != NULL ? found - beats->classes : beats->n;
}

/* Rows of at least @least beats of a class, each at most @stride beats after the last. */
static void
find_rows (const BwBeats *beats, const BwSpecies *species, BwBeatClass beat_class, gssize least,
           gssize stride, GArray *spans)
{
  for (gssize first = next_of_class (beats, 0, beat_class), last; first < beats->n;
       first = next_of_class (beats, last + 1, beat_class)) {
    gssize count = 1;

    last = first;
    for (gssize i = first + 1; i < beats->n && i <= last + stride && in_a_row (beats, i, species);
         i++)
      if (beats->classes[i] == beat_class) {
        last = i;
        count++;
      }
    if (count >= least)
      bw_spans_append (spans, beats->time_s[first], beats->time_s[last], 0, 0);
  }
}

static void
find_bigeminy (const BwBeats *beats, const BwSpecies *species, GArray *spans)
{
  for (gssize first = next_of_class (beats, 0, BW_CLASS_V), last; first < beats->n;
       first = next_of_class (beats, last + 1, BW_CLASS_V)) {
    last = first;
    while (last + 2 < beats->n && beats->classes[last + 1] != BW_CLASS_V &&
           beats->classes[last + 2] == BW_CLASS_V && in_a_row (beats, last + 1, species) &&
           in_a_row (beats, last + 2, species))
      last += 2;
    if ((last - first) / 2 + 1 >= LEAST_BIGEMINAL_PAIRS)
      bw_spans_append (spans, beats->time_s[first], beats->time_s[last], 0, 0);
  }
}

static void
find_irregular (const BwBeats *beats, double duration_s, GArray *spans)
{
  const double least_s = MIN (LEAST_IRREGULAR_S, LEAST_IRREGULAR_SHARE * duration_s);

  for (gssize first = 0, last; first < beats->n; first = last + 1) {
    last = first;
    if (!(beats->flags[first] & BW_BEAT_IRREGULAR))
      continue;
    while (last + 1 < beats->n && beats->flags[last + 1] & BW_BEAT_IRREGULAR &&
           beats->time_s[last + 1] - beats->time_s[last] < MOST_IRREGULAR_GAP_S)
      last++;
    if (beats->time_s[last] - beats->time_s[first] >= least_s)
      bw_spans_append (spans, beats->time_s[first], beats->time_s[last], 0, 0);
  }
}

static BwJudgement
find_judgement (const GArray *judgements, const BwSpan *span)
{
  const double least_s = LEAST_JUDGED_SHARE * (span->end_s - span->start_s);

  if (bw_spans_cover (judgements, span->start_s, span->end_s, BW_JUDGEMENT_CONFIRMED) >= least_s)
    return BW_JUDGEMENT_CONFIRMED;
  if (bw_spans_cover (judgements, span->start_s, span->end_s, BW_JUDGEMENT_DISMISSED) >= least_s)
    return BW_JUDGEMENT_DISMISSED;
  return BW_JUDGEMENT_NONE;
}

/* Leaves out the intervals that cross bad signal, unless that is all of them. */
static float
rate_between (const BwBeats *beats, gssize first, gssize last, const GArray *bad_spans)
{
  const double *time_s = beats->time_s;
  double good_s = 0;
  gssize n_good = 0;
  gssize from = first;

  for (guint i = bw_spans_find (bad_spans, time_s[first]); from < last; i++) {
    const BwSpan *bad =
        i < bad_spans->len ? BW_SPAN (bad_spans, i) : &(BwSpan){ INFINITY, INFINITY };
    const gssize to = bw_lower_bound (time_s, last + 1, nextafter (bad->start_s, INFINITY)) - 1;

    if (to > from) {
      good_s += time_s[to] - time_s[from];
      n_good += to - from;
    }
    from = bw_lower_bound (time_s, last + 1, bad->end_s);
  }
  return (float) (n_good > 0 ? 60 * (double) n_good / good_s
                             : 60 * (double) (last - first) / (time_s[last] - time_s[first]));
}

static void
mark_beats (BwEditedBeats *edited, const BwEpisode *episode, gssize first, gssize end)
{
  const gboolean is_run = episode->kind == BW_EPISODE_VENTRICULAR_RUN ||
                          episode->kind == BW_EPISODE_SUPRAVENTRICULAR_RUN;

  if (episode->judgement != BW_JUDGEMENT_DISMISSED) {
    guint8 *flags = edited->flags;

    if (bw_episode_is_not_sinus (episode->kind))
      for (gssize i = first; i < end; i++)
        flags[i] |= BW_BEAT_NOT_SINUS;
    return;
  }
  for (gssize i = first; i < end; i++)
    if (is_run)
      bw_edited_beats_set_class (edited, i, BW_CLASS_Q);
    else if (episode->kind == BW_EPISODE_IRREGULAR)
      edited->flags[i] &= ~BW_BEAT_SUSPECT;
    else if (episode->kind == BW_EPISODE_PACED && edited->classes[i] == BW_CLASS_P)
      bw_edited_beats_set_class (edited, i, BW_CLASS_N);
}

static void
add_episodes (GArray *episodes, BwEpisodeKind kind, const GArray *spans, BwEditedBeats *edited,
              const GArray *bad_spans, const BwEdits *edits)
{
  const BwBeats *beats = &edited->beats;
  const gboolean has_beats = kind != BW_EPISODE_PAUSE && kind != BW_EPISODE_CHAOTIC;

  for (guint i = 0; i < spans->len; i++) {
    const BwSpan *span = BW_SPAN (spans, i);
    const gssize first = bw_lower_bound (beats->time_s, beats->n, span->start_s);
    const gssize end = bw_lower_bound (beats->time_s, beats->n, nextafter (span->end_s, INFINITY));
    BwEpisode episode = {
      .kind = kind, .start_s = span->start_s, .end_s = span->end_s, .bpm = NAN
    };

    if (has_beats && end - first > 1) {
      episode.n_beats = end - first;
      episode.bpm = rate_between (beats, first, end - 1, bad_spans);
    }
    if (edits != NULL) {
      episode.judgement = find_judgement (edits->judgements[kind], span);
      episode.excluded = episode.judgement != BW_JUDGEMENT_CONFIRMED &&
                         bw_spans_cover (edits->decisions, span->start_s, span->end_s,
                                         BW_DECISION_EXCLUDE) >= span->end_s - span->start_s - 1e-6;
    }
    mark_beats (edited, &episode, first, end);
    g_array_append_val (episodes, episode);
  }
}

static void
count_maternal_beats (BwEpisode *episode, const BwBeats *beats)
{
  episode->n_beats = bw_lower_bound (beats->time_s, beats->n, episode->end_s) + 1 -
                     bw_lower_bound (beats->time_s, beats->n, episode->start_s);
  episode->bpm = (float) (60 * (episode->n_beats - 1) / (episode->end_s - episode->start_s));
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const BwEpisode *first = a;
  const BwEpisode *second = b;

  return (first->start_s > second->start_s) - (first->start_s < second->start_s);
}

/* Puts the settled episodes of a kind before the rest of @found, which it replaces. */
static const GArray *
complete (GArray **found, BwEpisodeKind kind, const BwSettledEpisodes *settled)
{
  if (settled == NULL)
    return *found;

  g_autoptr (GArray) head = bw_spans_new ();
  g_autoptr (GArray) tail = *found;

  for (guint i = 0; i < settled->episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (settled->episodes, i);

    if (episode->kind == kind)
      bw_spans_append (head, episode->start_s, episode->end_s, 0, 0);
  }
  *found = bw_spans_splice (head, tail, 0, settled->until_s);
  return *found;
}

GArray *
bw_episodes_find (const BwAnalysis *analysis, BwEditedBeats *edited, const GArray *bad_spans,
                  const BwEdits *edits, const BwSettings *settings,
                  const BwSettledEpisodes *settled)
{
  const BwSpecies *species = &analysis->species;
  const double from_s = settled != NULL ? settled->until_s - bw_episodes_reach_s (species) : 0;
  const BwBeats beats = bw_beats_from (&edited->beats, from_s);
  GArray *episodes = g_array_new (FALSE, FALSE, sizeof (BwEpisode));
  GArray *found[BW_N_EPISODE_KINDS];

  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    found[kind] = bw_spans_new ();
  bw_spans_overlay (found[BW_EPISODE_CHAOTIC], analysis->chaotic_spans);
  find_rows (&beats, species, BW_CLASS_V, LEAST_RUN_BEATS, 1, found[BW_EPISODE_VENTRICULAR_RUN]);
  find_rows (&beats, species, BW_CLASS_S, LEAST_RUN_BEATS, 1,
             found[BW_EPISODE_SUPRAVENTRICULAR_RUN]);
  find_rows (&beats, species, BW_CLASS_P, LEAST_PACED_BEATS, MOST_UNPACED_BEATS + 1,
             found[BW_EPISODE_PACED]);
  find_bigeminy (&beats, species, found[BW_EPISODE_BIGEMINY]);
  find_irregular (&beats, analysis->duration_s, found[BW_EPISODE_IRREGULAR]);
  /* Runs come first: the beats of a dismissed one no longer make a fast ventricular rate. */
  add_episodes (episodes, BW_EPISODE_VENTRICULAR_RUN,
                complete (&found[BW_EPISODE_VENTRICULAR_RUN], BW_EPISODE_VENTRICULAR_RUN, settled),
                edited, bad_spans, edits);
  bw_alerts_find (analysis, &edited->beats, bad_spans, settings, from_s, found);

  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++) {
    if (kind != BW_EPISODE_VENTRICULAR_RUN)
      add_episodes (episodes, kind, complete (&found[kind], kind, settled), edited, bad_spans,
                    edits);
    g_array_unref (found[kind]);
  }
  for (guint i = 0; i < episodes->len; i++)
    if (bw_episode_kind_is_maternal (BW_EPISODE (episodes, i)->kind))
      count_maternal_beats (BW_EPISODE (episodes, i), &analysis->maternal);
  g_array_sort (episodes, compare_starts);
  return episodes;
}

gboolean
bw_episode_is_not_sinus (BwEpisodeKind kind)
{
  return kind == BW_EPISODE_IRREGULAR || kind == BW_EPISODE_PACED || kind == BW_EPISODE_CHAOTIC ||
         kind == BW_EPISODE_VENTRICULAR_RUN || kind == BW_EPISODE_SUPRAVENTRICULAR_RUN;
}

static double
gravity_of (const BwEpisode *episode)
{
  switch (episode->kind) {
  case BW_EPISODE_FAST:
  case BW_EPISODE_MATERNAL_FAST:
    return episode->bpm;
  case BW_EPISODE_SLOW:
  case BW_EPISODE_MATERNAL_SLOW:
    return -episode->bpm;
  case BW_EPISODE_VENTRICULAR_RUN:
  case BW_EPISODE_SUPRAVENTRICULAR_RUN:
    /* The longer, and of two as long the faster. */
    return episode->n_beats + episode->bpm / 10000;
  default:
    return episode->end_s - episode->start_s;
  }
}

int
bw_episode_compare_gravity (const BwEpisode *a, const BwEpisode *b)
{
  return (gravity_of (a) < gravity_of (b)) - (gravity_of (a) > gravity_of (b));
}
