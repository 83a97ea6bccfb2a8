/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the stretches of one rhythm among classed beats, and gives each the reviewer's judgement.
 */

#pragma once

#include "detect/bw-settings.h"
#include "rhythm/bw-edited-beats.h"

typedef struct {
  BwEpisodeKind kind;
  /* From its first beat to its last. A pause lies between two beats, and has none. */
  double start_s;
  double end_s;
  guint n_beats;
  /* NaN for a pause and for chaos. */
  float bpm;
  BwJudgement judgement;
  /* All of it lies in excluded time, so it counts nowhere. */
  gboolean excluded;
} BwEpisode;

#define BW_EPISODE(episodes, i) (&g_array_index ((episodes), BwEpisode, (i)))

/* The episodes of a recording before it grew, which hold up to @until_s. */
typedef struct {
  const GArray *episodes;
  double until_s;
} BwSettledEpisodes;

/* How far before and after a moment the beats have a say in which episodes it lies in. */
double bw_episodes_reach_s (const BwSpecies *species);

/* All episodes, in the order of their starts. @edits and @settled may be NULL. The beats of a
 * dismissed run become unsure ones, and those of an episode that stands get BW_BEAT_NOT_SINUS where
 * that fits. */
GArray *bw_episodes_find (const BwAnalysis *analysis, BwEditedBeats *edited,
                          const GArray *bad_spans, const BwEdits *edits, const BwSettings *settings,
                          const BwSettledEpisodes *settled);

/* Whether it counts in figures and reports. */
static inline gboolean
bw_episode_stands (const BwEpisode *episode)
{
  return episode->judgement != BW_JUDGEMENT_DISMISSED && !episode->excluded;
}

/* Whether variability, breathing from the intervals and states mean nothing in it. */
gboolean bw_episode_is_not_sinus (BwEpisodeKind kind);
/* Orders two episodes of one kind, the worse first. */
int bw_episode_compare_gravity (const BwEpisode *a, const BwEpisode *b);
