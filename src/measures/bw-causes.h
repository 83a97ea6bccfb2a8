/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What is left to review, by cause and not by window: a day of fibrillation is one thing to decide,
 * and so are a recording's pauses, and a stretch of bad signal. */

#pragma once

#include "measures/bw-assessment.h"

typedef struct {
  /* The worst episode of its kind that waits; NULL for a stretch of bad signal. */
  const BwEpisode *episode;
  /* How many episodes of that kind wait, or how many windows of the stretch. */
  guint n;
  /* The window that stands for it. */
  guint window;
  /* A stretch's windows are those to review from @first to before @end. None of them has an alert
   * that waits, so that deciding the signal never passes over a rhythm. */
  guint first;
  guint end;
  /* The beats were lost after an alert, as in an arrest. It is never decided along with others. */
  gboolean ominous;
} BwCause;

#define BW_CAUSE(causes, i) (&g_array_index ((causes), BwCause, (i)))

static inline gboolean
bw_cause_is_plain_signal (const BwCause *cause)
{
  return cause->episode == NULL && !cause->ominous;
}

/* An array of BwCause, in the order of their windows. No two have the same window: the graver
 * stands for both. It is empty only if no window is to review. */
GArray *bw_causes_find (const BwAssessment *assessment);
/* The cause that a window stands for, or NULL. */
const BwCause *bw_causes_at (const GArray *causes, guint window);

/* The episode to show for a window: of its alerts, the gravest that has no judgement, or else the
 * gravest that is confirmed; NULL if it has none, or if only its signal is left to review. */
const BwEpisode *bw_window_get_event (const BwAssessment *assessment, const BwWindow *window);
/* The same among the episodes that raise no alert, such as bigeminy. */
const BwEpisode *bw_window_get_pattern (const BwAssessment *assessment, const BwWindow *window);
/* What a close look at a window should show: its part of that episode, or else its longest bad
 * span, its first ectopic beat or its start. */
BwSpan bw_window_get_focus (const BwAssessment *assessment, const BwWindow *window);
/* 0 for the gravest kind. */
guint bw_episode_kind_rank (BwEpisodeKind kind);
