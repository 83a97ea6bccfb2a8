/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sorts a chunk's beats by shape, and measures each against the shape of the conducted beat. */

#pragma once

#include "detect/ecg/bw-qrs.h"

/* Adds the clusters to @chunk, and fills in the cluster and the form of each complex @found. */
void bw_clusters_find (GArray *found, const BwTrace *traces, guint n_leads,
                       const BwSpecies *species, BwChunk *chunk);

/* What is known of a group of beats, to tell which group is the conducted one. */
typedef struct {
  /* The sum of the intervals that end in its beats. */
  float time_s;
  /* The sum over its beats of the logarithm of the interval before over the one after. */
  float lateness;
  guint n_beats;
} BwGroupTiming;

void bw_group_timing_add (BwGroupTiming *self, double before_s, double after_s);
/* Highest for the conducted beat, which is common, narrow and not early. It need not be the
 * commonest. */
float bw_group_normality (const BwGroupTiming *timing, const BwComplex *shape);
