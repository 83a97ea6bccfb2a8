/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The names of the kinds of episode, and their order of gravity. */

#include "rhythm/bw-episode-kind.h"

static const char *const names[BW_N_EPISODE_KINDS] = {
  [BW_EPISODE_PAUSE] = "pause",
  [BW_EPISODE_FAST] = "fast",
  [BW_EPISODE_SLOW] = "slow",
  [BW_EPISODE_CHAOTIC] = "chaotic",
  [BW_EPISODE_VENTRICULAR_RUN] = "ventricular_run",
  [BW_EPISODE_IRREGULAR] = "irregular",
  [BW_EPISODE_MATERNAL_FAST] = "maternal_fast",
  [BW_EPISODE_MATERNAL_SLOW] = "maternal_slow",
  [BW_EPISODE_SUPRAVENTRICULAR_RUN] = "supraventricular_run",
  [BW_EPISODE_BIGEMINY] = "bigeminy",
  [BW_EPISODE_PACED] = "paced",
};

const char *
bw_episode_kind_name (BwEpisodeKind kind)
{
  g_return_val_if_fail (kind < BW_N_EPISODE_KINDS, NULL);
  return names[kind];
}

BwEpisodeKind
bw_episode_kind_from_name (const char *name)
{
  BwEpisodeKind kind = 0;

  while (kind < BW_N_EPISODE_KINDS && g_strcmp0 (names[kind], name) != 0)
    kind++;
  return kind;
}

BwEpisodeKind
bw_episode_kind_by_gravity (guint rank)
{
  static const BwEpisodeKind order[BW_N_EPISODE_KINDS] = {
    BW_EPISODE_CHAOTIC,
    BW_EPISODE_VENTRICULAR_RUN,
    BW_EPISODE_PAUSE,
    BW_EPISODE_IRREGULAR,
    BW_EPISODE_FAST,
    BW_EPISODE_SLOW,
    BW_EPISODE_MATERNAL_FAST,
    BW_EPISODE_MATERNAL_SLOW,
    BW_EPISODE_SUPRAVENTRICULAR_RUN,
    BW_EPISODE_BIGEMINY,
    BW_EPISODE_PACED,
  };

  g_return_val_if_fail (rank < BW_N_EPISODE_KINDS, BW_EPISODE_PACED);
  return order[rank];
}

const char *
bw_judgement_name (BwJudgement judgement)
{
  static const char *const judgements[] = { NULL, "confirmed", "dismissed" };

  return judgements[judgement];
}
