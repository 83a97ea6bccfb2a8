/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-trends.h"
#include "review/bw-load.h"

/* One recording with all that a graph, a report or an export shows of it. Like an assessment it
 * never changes, so it can be handed to a worker. */
typedef struct {
  BwAssessment *assessment;
  /* The finished load: the path, the options and the environment. */
  BwLoad *load;
  gint64 recording_id;
  /* Cases of one subject share this; 0 outside a review, where the name decides. */
  gint64 subject_id;
  char *subject;
  char *identifier;
  /* As bw_ledger_get_marks() gives them; may be NULL. */
  GPtrArray *marks;
} BwCase;

/* @ledger and @recording are NULL for a recording that is in no review. */
BwCase *bw_case_new (BwLoad *load, const BwLedger *ledger, const BwEntity *recording,
                     const BwSettings *settings);
BwCase *bw_case_ref (BwCase *self);
void bw_case_unref (BwCase *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwCase, bw_case_unref)

GPtrArray *bw_case_list_new (void);
gboolean bw_case_list_equal (const GPtrArray *a, const GPtrArray *b);
/* Splits @cases into a list for each subject, in the order in which subjects first come. */
GPtrArray *bw_case_list_by_subject (const GPtrArray *cases);

gboolean bw_case_same_subject (const BwCase *a, const BwCase *b);
/* The trends of one subject's @cases, with the baseline that was picked last. */
BwTrends *bw_case_list_trends (const GPtrArray *cases, GCancellable *cancellable);

/* From the recording's own channels, else from a file beside it, else from the room's logger. */
const BwSeries *bw_case_get_series (const BwCase *self, BwRole role);
/* Opens the recording again, as it was analysed. Not for the main thread. */
BwInput *bw_case_open_input (const BwCase *self, GCancellable *cancellable, GError **error);

static inline const BwAnalysis *
bw_case_analysis (const BwCase *self)
{
  return self->assessment->analysis;
}
