/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The file work for one of a review's recordings that may grow. */

#pragma once

#include "review/import/bw-load.h"
#include "review/live/bw-stall.h"

/* A worker runs a round on it; between rounds it is the main thread's. */
typedef struct {
  /* Set before a round. The row and a load of it, which says how to read it. */
  BwEntity *row;
  BwLoad *load;
  double stall_s;
  gboolean finish_asked;
  gboolean in_crowd;

  /* It was not written to lately, or is of a kind that cannot grow. It needs no more rounds. */
  gboolean dormant;
  /* The file has more than the row knows of. */
  gboolean ahead;
  BwStall stall;

  /* What the last round gave, to be taken. A new analysis; */
  BwAnalysis *analysis;
  /* the identity of the file, now that it has stopped growing, and whether it was ended properly;
   */
  BwEntity *identity;
  gboolean finished;
  /* or that it is no longer the recording that it was. */
  gboolean broken;

  struct _BwGrowth *growth;
  struct _BwFollower *follower;
  char *reading;
  /* It has more than was last analysed; and the rounds that it still sits out. */
  gboolean behind;
  guint n_rests;
} BwWatch;

BwWatch *bw_watch_new (void);
BwWatch *bw_watch_ref (BwWatch *self);
void bw_watch_unref (BwWatch *self);

void bw_watch_run (BwWatch *self, GCancellable *cancellable);
