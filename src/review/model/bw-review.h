/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An open review. */

#pragma once

#include "review/model/bw-recording.h"
#include "review/store/bw-history.h"
#include "review/store/bw-saver.h"

/* An open review, for one thread's main loop. A change shows at once and is saved behind it.
 *
 * Signal: “changed”, after anything that could alter what is shown. */
#define BW_TYPE_REVIEW (bw_review_get_type ())
G_DECLARE_FINAL_TYPE (BwReview, bw_review, BW, REVIEW, GObject)

/* The review that is opened when none is named. */
char *bw_review_default_path (void);

/* With @create, makes the file if it is not there. With @copied, all of that review's rows are
 * written to it. */
void bw_review_open_async (const char *path, gboolean create, BwReview *copied,
                           GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
BwReview *bw_review_open_finish (GAsyncResult *result, GError **error);

const char *bw_review_get_path (BwReview *self);
const BwRowSet *bw_review_get_row_set (BwReview *self);
const BwSettings *bw_review_get_settings (BwReview *self);
/* Counts up with each “changed”. */
guint bw_review_get_revision (BwReview *self);
BwSaver *bw_review_get_saver (BwReview *self);
const char *bw_review_get_author (BwReview *self);
void bw_review_set_author (BwReview *self, const char *author);

/* By subject, and within one by start. */
const GPtrArray *bw_review_get_recordings (BwReview *self);
BwRecording *bw_review_find_recording (BwReview *self, gint64 id);
/* The loaded snapshots of one subject, or of all for 0, in that order. */
GPtrArray *bw_review_list_snapshots (BwReview *self, gint64 subject_id);

/* Writes rows, as a step that can be undone or as bookkeeping that cannot. */
void bw_review_change (BwReview *self, const GPtrArray *rows);
void bw_review_write (BwReview *self, const GPtrArray *rows);
/* The same for one row, which it takes over. */
void bw_review_change_row (BwReview *self, BwEntity *row);
void bw_review_write_row (BwReview *self, BwEntity *row);
/* Writes @rows from bw_load_plan_add(), and shows the recording from @load. */
void bw_review_add (BwReview *self, const GPtrArray *rows, BwLoad *load);
void bw_review_set_settings (BwReview *self, const BwSettings *settings);
BwEntity *bw_review_make_mark (BwReview *self, gint64 recording_id, BwMarkKind kind, double from_s,
                               double to_s);
/* Takes a subject out of the review at once and for good, and then deletes Beatwall's copies of its
 * recordings. Nothing that was done before can be undone afterwards. */
void bw_review_erase_async (BwReview *self, const BwEntity *subject, GAsyncReadyCallback callback,
                            gpointer data);
gboolean bw_review_erase_finish (GAsyncResult *result, GError **error);

gboolean bw_review_can_step (BwReview *self, BwDirection direction);
/* Returns the rows that the step wrote, or NULL. */
const GPtrArray *bw_review_step (BwReview *self, BwDirection direction);

void bw_review_cancel_loading (BwReview *self);
/* Loads again whatever has a problem. */
void bw_review_retry (BwReview *self);
/* Makes the snapshots of recordings that have been given something new to show. */
void bw_review_refresh (BwReview *self);
/* The number of recordings that are loading, and how much of them is done, in recordings. */
guint bw_review_count_loading (BwReview *self, double *done);
void bw_review_reload (BwReview *self, gint64 recording_id);
