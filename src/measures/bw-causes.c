/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gathers what is left to review by its causes. */

#include "measures/bw-causes.h"

#include "dsp/bw-stats.h"

#define OMINOUS_BAD_FRACTION 0.5

guint
bw_episode_kind_rank (BwEpisodeKind kind)
{
  guint rank = 0;

  while (rank < BW_N_EPISODE_KINDS && bw_episode_kind_by_gravity (rank) != kind)
    rank++;
  return rank;
}

static gboolean
alerts_in (const BwEpisode *episode, const BwWindow *window)
{
  return window->alerts & 1 << episode->kind && bw_episode_stands (episode) &&
         episode->start_s < window->end_s && episode->end_s > window->start_s;
}

/* Marks the windows that an episode keeps to review, and returns the first; G_MAXUINT for none. */
static guint
claim_windows (const BwAssessment *assessment, const BwEpisode *episode, gboolean *claimed)
{
  const guint last = bw_assessment_window_at (assessment, episode->end_s);
  guint first = G_MAXUINT;

  for (guint w = bw_assessment_window_at (assessment, episode->start_s); w <= last; w++)
    if (assessment->windows[w].to_review && alerts_in (episode, &assessment->windows[w])) {
      claimed[w] = TRUE;
      first = MIN (first, w);
    }
  return first;
}

static void
add_alerts (GArray *causes, const BwAssessment *assessment, gboolean *claimed)
{
  BwCause kinds[BW_N_EPISODE_KINDS] = { { NULL } };

  for (guint i = 0; i < assessment->episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);
    BwCause *cause = &kinds[episode->kind];

    if (!bw_episode_kind_alerts (episode->kind) || episode->judgement != BW_JUDGEMENT_NONE)
      continue;

    const guint window = claim_windows (assessment, episode, claimed);

    if (window == G_MAXUINT)
      continue;
    if (cause->n++ == 0 || bw_episode_compare_gravity (episode, cause->episode) < 0) {
      cause->episode = episode;
      cause->window = window;
    }
  }
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    const BwCause *cause = &kinds[bw_episode_kind_by_gravity (rank)];
    gboolean wanted = cause->n > 0;

    for (guint i = 0; i < causes->len; i++)
      wanted = wanted && BW_CAUSE (causes, i)->window != cause->window;
    if (wanted)
      g_array_append_vals (causes, cause, 1);
  }
}

/* A stretch goes on across skipped windows, as when a lead comes off and is put back. */
static void
add_stretches (GArray *causes, const BwAssessment *assessment, const gboolean *claimed)
{
  const BwWindow *windows = assessment->windows;
  BwCause stretch = { NULL };

  for (guint w = 0; w <= assessment->n_windows; w++) {
    const gboolean within = w < assessment->n_windows && !claimed[w];

    if (within && windows[w].to_review) {
      if (stretch.n++ == 0)
        stretch.first = stretch.window = w;
      if (windows[w].bad_fraction > windows[stretch.window].bad_fraction)
        stretch.window = w;
      stretch.end = w + 1;
      stretch.ominous |=
          windows[w].bad_fraction >= OMINOUS_BAD_FRACTION &&
          bw_spans_touch (assessment->aftermaths, windows[w].start_s, windows[w].end_s);
    } else if (stretch.n > 0 && !(within && windows[w].verdict == BW_VERDICT_SKIPPED)) {
      g_array_append_val (causes, stretch);
      stretch = (BwCause){ NULL };
    }
  }
}

static int
compare_windows (gconstpointer a, gconstpointer b)
{
  const BwCause *first = a;
  const BwCause *second = b;

  return (first->window > second->window) - (first->window < second->window);
}

GArray *
bw_causes_find (const BwAssessment *assessment)
{
  GArray *causes = g_array_new (FALSE, FALSE, sizeof (BwCause));
  g_autofree gboolean *claimed = g_new0 (gboolean, assessment->n_windows);

  add_alerts (causes, assessment, claimed);
  add_stretches (causes, assessment, claimed);
  g_array_sort (causes, compare_windows);
  return causes;
}

const BwCause *
bw_causes_at (const GArray *causes, guint window)
{
  const BwCause wanted = { .window = window };

  return causes->len > 0
             ? bsearch (&wanted, causes->data, causes->len, sizeof wanted, compare_windows)
             : NULL;
}

static gboolean
comes_before (const BwEpisode *a, const BwEpisode *b)
{
  if (a->judgement != b->judgement)
    return a->judgement == BW_JUDGEMENT_NONE;
  if (a->kind != b->kind)
    return bw_episode_kind_rank (a->kind) < bw_episode_kind_rank (b->kind);
  return bw_episode_compare_gravity (a, b) < 0;
}

const BwEpisode *
bw_window_get_event (const BwAssessment *assessment, const BwWindow *window)
{
  const GArray *episodes = assessment->episodes;
  const BwEpisode *event = NULL;

  for (guint i = 0; window->alerts != 0 && i < episodes->len &&
                    BW_EPISODE (episodes, i)->start_s < window->end_s;
       i++)
    if (alerts_in (BW_EPISODE (episodes, i), window) &&
        (event == NULL || comes_before (BW_EPISODE (episodes, i), event)))
      event = BW_EPISODE (episodes, i);
  if (event != NULL && event->judgement != BW_JUDGEMENT_NONE && window->to_review)
    return NULL;
  return event;
}

const BwEpisode *
bw_window_get_pattern (const BwAssessment *assessment, const BwWindow *window)
{
  const GArray *episodes = assessment->episodes;
  const BwEpisode *pattern = NULL;

  for (guint i = 0; i < episodes->len && BW_EPISODE (episodes, i)->start_s < window->end_s; i++) {
    const BwEpisode *episode = BW_EPISODE (episodes, i);

    if (episode->end_s > window->start_s && !bw_episode_kind_alerts (episode->kind) &&
        bw_episode_stands (episode) && (pattern == NULL || comes_before (episode, pattern)))
      pattern = episode;
  }
  return pattern;
}

BwSpan
bw_window_get_focus (const BwAssessment *assessment, const BwWindow *window)
{
  const BwEpisode *event = bw_window_get_event (assessment, window);
  const GArray *bad_spans = assessment->bad_spans;
  const BwBeats *beats = &assessment->beats;
  BwSpan focus = { .start_s = window->start_s, .end_s = window->start_s };

  if (event == NULL && window->verdict == BW_VERDICT_OK)
    event = bw_window_get_pattern (assessment, window);
  /* One that began shortly before the window is still shown from its onset. */
  if (event != NULL && window->start_s - event->start_s < (window->end_s - window->start_s) / 4)
    return (BwSpan){ .start_s = event->start_s, .end_s = event->end_s };
  if (event != NULL)
    return (BwSpan){ .start_s = window->start_s, .end_s = event->end_s };
  for (guint i = bw_spans_find (bad_spans, window->start_s);
       i < bad_spans->len && BW_SPAN (bad_spans, i)->start_s < window->end_s; i++) {
    const BwSpan part = { .start_s = MAX (BW_SPAN (bad_spans, i)->start_s, window->start_s),
                          .end_s = MIN (BW_SPAN (bad_spans, i)->end_s, window->end_s) };

    if (part.end_s - part.start_s > focus.end_s - focus.start_s)
      focus = part;
  }
  if (focus.end_s > focus.start_s)
    return focus;
  for (gssize i = bw_lower_bound (beats->time_s, beats->n, window->start_s);
       i < beats->n && beats->time_s[i] < window->end_s; i++)
    if (bw_class_is_ectopic (beats->classes[i]))
      return (BwSpan){ .start_s = beats->time_s[i], .end_s = beats->time_s[i] };
  return (BwSpan){ .start_s = window->start_s, .end_s = window->end_s };
}
