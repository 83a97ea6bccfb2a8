/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the reviewer adds to a recording for its report: notes tied to a moment, chosen strips, and
 * the conclusion. Each change is one step that can be undone. To take a note or a strip away, give
 * bw_review_change_row() a removed copy of it. */

#pragma once

#include "review/model/bw-review.h"

/* The marks of a kind that stand, in the order of their times. The list borrows them. */
GPtrArray *bw_snapshot_list_marks (const BwSnapshot *shown, BwMarkKind kind);
/* The latest conclusion, whose author is the reviewer's name; NULL if there is none or it is empty.
 */
const BwEntity *bw_snapshot_get_conclusion (const BwSnapshot *shown);
/* Whether a decision, judgement, label or correction is later than the conclusion. A signature must
 * not seem to cover figures that changed after it. */
gboolean bw_snapshot_has_outdated_conclusion (const BwSnapshot *shown);

void bw_review_add_moment (BwReview *review, gint64 recording_id, double time_s, const char *text);
/* @caption may be NULL. */
void bw_review_add_strip (BwReview *review, gint64 recording_id, double from_s, double to_s,
                          const char *caption);
/* Does nothing if that is the conclusion already, and is not outdated. A NULL or empty @name is the
 * review's author. */
void bw_review_conclude (BwReview *review, const BwSnapshot *shown, const char *text,
                         const char *name);
