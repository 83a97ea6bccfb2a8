/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One recording with all that is shown of it, at one moment. */

#pragma once

#include "measures/bw-causes.h"
#include "measures/bw-summary.h"
#include "measures/bw-trends.h"
#include "review/import/bw-load.h"

/* One recording with all that a graph, a report or an export shows of it. Like an assessment it
 * never changes, so it can be handed to a worker. */
typedef struct {
  BwAssessment *assessment;
  /* The finished load: the path, the options and the environment. */
  BwLoad *load;
  gint64 recording_id;
  /* Snapshots of one subject share this. With 0, the recording is a subject by itself. */
  gint64 subject_id;
  /* What to call the subject: its name, and what tells it from others of that name. */
  char *subject;
  BwNamedBy named_by;
  /* These are as in BwSubjectRow. */
  char *identifier;
  char *birth_date;
  char *sex;
  /* As bw_row_set_get_marks() gives them; may be NULL. */
  GPtrArray *marks;
  /* What is left to review, from bw_causes_find(). */
  GArray *causes;
  /* NULL until bw_snapshot_get_summary() has made it. */
  BwSummary *summary;
  /* Where the summary of a recording that is growing can be taken up. */
  BwTally tally;
} BwSnapshot;

/* @row_set and @recording are NULL for a recording that is in no review. */
BwSnapshot *bw_snapshot_new (BwLoad *load, const BwRowSet *row_set, const BwEntity *recording,
                             const BwSettings *settings);
/* As @earlier, but of another load of its recording. If that has only grown, the work does not
 * depend on how many beats there were before. */
BwSnapshot *bw_snapshot_new_grown (const BwSnapshot *earlier, BwLoad *load);
/* Gives it one of @row_set's subjects. Only for a snapshot that nobody else holds yet. */
void bw_snapshot_set_subject (BwSnapshot *self, const BwRowSet *row_set, const BwEntity *subject);
BwSnapshot *bw_snapshot_ref (BwSnapshot *self);
void bw_snapshot_unref (BwSnapshot *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwSnapshot, bw_snapshot_unref)

/* Of the whole recording. It is made when first asked for, on any thread. */
const BwSummary *bw_snapshot_get_summary (const BwSnapshot *self);

GPtrArray *bw_snapshot_list_new (void);
gboolean bw_snapshot_list_equal (const GPtrArray *a, const GPtrArray *b);
/* Whether what was worked out from @used can stand for @now: nothing has changed, except that live
 * recordings have grown by a small share. Work on whole recordings then takes a steady share of the
 * time. */
gboolean bw_snapshot_list_is_fresh (const GPtrArray *used, const GPtrArray *now);
/* Splits @snapshots into a list for each subject, in the order in which subjects first come. */
GPtrArray *bw_snapshot_list_by_subject (const GPtrArray *snapshots);

gboolean bw_snapshot_same_subject (const BwSnapshot *a, const BwSnapshot *b);
/* The trends of one subject's @snapshots, with the baseline that was picked last. */
BwTrends *bw_snapshot_list_trends (const GPtrArray *snapshots, GCancellable *cancellable);

/* From the recording's own channels, else from a file beside it, else from the room's logger. */
const BwSeries *bw_snapshot_get_series (const BwSnapshot *self, BwRole role);
/* Opens the recording again, as it was analysed. Not for the main thread. */
BwInput *bw_snapshot_open_input (const BwSnapshot *self, GCancellable *cancellable, GError **error);

static inline const BwAnalysis *
bw_snapshot_analysis (const BwSnapshot *self)
{
  return self->assessment->analysis;
}
