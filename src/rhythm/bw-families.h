/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Joins the chunks' clusters into families of beats that span the whole recording. */

#pragma once

#include "detect/bw-chunk.h"

/* What a beat's cluster and family say of it. Differences are to the chunk's reference, or to the
 * recording's usual family. */
typedef enum {
  BW_GROUP_IS_REFERENCE,
  BW_GROUP_SHARE,
  BW_GROUP_MEMBERS,
  BW_GROUP_UNLIKE,
  BW_GROUP_SIZE,
  BW_GROUP_BLUNTER,
  BW_GROUP_WIDER,
  BW_GROUP_LATENESS,
  BW_GROUP_P_LIKE,
  BW_GROUP_FAMILY_SHARE,
  BW_GROUP_FAMILY_LATENESS,
  BW_GROUP_UNLIKE_USUAL,
  BW_GROUP_BLUNTER_THAN_USUAL,
  BW_GROUP_WIDER_THAN_USUAL,
  BW_N_GROUP_TRAITS,
} BwGroupTrait;

/* What tells paced beats: their width and sharpness as such, and their timing. */
#define BW_N_PACING_TRAITS 7

typedef struct {
  float traits[BW_N_GROUP_TRAITS];
  float pacing_traits[BW_N_PACING_TRAITS];
  guint n_beats;
  gboolean is_step;
  /* Its beats are many, come on time, and follow the P wave of the reference: bundle-branch block.
   */
  gboolean is_conducted;
  /* Its beats are many, and have none of the P wave that the reference clearly has. */
  gboolean lacks_p_wave;
  /* The time of one of them. */
  double example_s;
  /* The share of its beats that follow a pacing spike. */
  float spike_share;
  /* Or BW_NO_FAMILY. */
  guint8 family;
} BwGroup;

typedef struct {
  /* One for each cluster, and before them one for the beats that are in none, at index -1. */
  BwGroup *groups;
  guint n_groups;
  BwFamilyShapes shapes;
} BwFamilies;

/* From the beats and clusters of a whole recording. */
BwFamilies *bw_families_new (const BwChunk *whole, const BwSpecies *species);
void bw_families_free (BwFamilies *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwFamilies, bw_families_free)
