/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The kinds of episode, and the reviewer's word on one. */

#pragma once

#include <glib.h>

typedef enum {
  BW_EPISODE_PAUSE,
  BW_EPISODE_FAST,
  BW_EPISODE_SLOW,
  BW_EPISODE_CHAOTIC,
  BW_EPISODE_VENTRICULAR_RUN,
  BW_EPISODE_IRREGULAR,
  /* In a fetal recording these two are the mother's, and all others the fetus's. */
  BW_EPISODE_MATERNAL_FAST,
  BW_EPISODE_MATERNAL_SLOW,
  /* From here on they are listed and counted, but raise no alert. */
  BW_EPISODE_SUPRAVENTRICULAR_RUN,
  BW_EPISODE_BIGEMINY,
  BW_EPISODE_PACED,
  BW_N_EPISODE_KINDS,
} BwEpisodeKind;

#define BW_N_ALERTS BW_EPISODE_SUPRAVENTRICULAR_RUN

typedef enum {
  BW_JUDGEMENT_NONE,
  BW_JUDGEMENT_CONFIRMED,
  BW_JUDGEMENT_DISMISSED,
} BwJudgement;

const char *bw_episode_kind_name (BwEpisodeKind kind);
/* BW_N_EPISODE_KINDS if @name is none. */
BwEpisodeKind bw_episode_kind_from_name (const char *name);
/* The kinds from the gravest, at @rank 0, to the mildest. */
BwEpisodeKind bw_episode_kind_by_gravity (guint rank);
/* NULL for no judgement. */
const char *bw_judgement_name (BwJudgement judgement);

static inline gboolean
bw_episode_kind_alerts (BwEpisodeKind kind)
{
  return kind < BW_N_ALERTS;
}

static inline gboolean
bw_episode_kind_is_maternal (BwEpisodeKind kind)
{
  return kind == BW_EPISODE_MATERNAL_FAST || kind == BW_EPISODE_MATERNAL_SLOW;
}
