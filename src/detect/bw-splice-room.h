/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Memory for the beats and series of a growing recording, used by one analysis after another. */

#pragma once

#include "detect/bw-analysis.h"

/* An analysis never changes, but the next revises its end. So a few rooms take turns, and one that
 * is free again needs only what it has missed. */
typedef struct _BwSpliceRoom BwSpliceRoom;

typedef struct {
  const BwAnalysis *head;
  /* It begins at @offset_s, and takes over at about @cut_s. */
  const BwAnalysis *tail;
  double offset_s;
  double cut_s;
  /* For each of the tail's families, its number in the whole. */
  guint8 families[BW_NO_FAMILY + 1];
} BwSplice;

BwSpliceRoom *bw_splice_room_new (void);
void bw_splice_room_unref (BwSpliceRoom *self);
gboolean bw_splice_room_is_free (const BwSpliceRoom *self);
/* Tells it that the recording's analysis now differs from what it holds, from @time_s on. */
void bw_splice_room_outdate (BwSpliceRoom *self, double time_s);
/* Gives @joined the spliced beats and series, and keeps its @outline, which may be NULL. The room
 * must be free, and is taken for as long as @joined lives. */
void bw_splice_room_fill (BwSpliceRoom *self, const BwSplice *splice, GBytes *outline,
                          BwAnalysis *joined);
