/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps a recording's snapshot in step with the review. */

#pragma once

#include "review/model/bw-snapshot.h"

/* A recording in an open review. It keeps its snapshot up to date with the row set: at once where
 * only marks or thresholds changed, and through a worker where it must be analysed again.
 *
 * Signal: “loaded”, when a worker has finished. */
#define BW_TYPE_RECORDING (bw_recording_get_type ())
G_DECLARE_FINAL_TYPE (BwRecording, bw_recording, BW, RECORDING, GObject)

/* @finished may be the load that identified it, which saves loading it again. */
BwRecording *bw_recording_new (const BwEntity *row, BwLoad *finished);

void bw_recording_update (BwRecording *self, const BwRowSet *row_set, const BwSettings *settings);
/* Stops a load that is under way; and makes the next update load again. */
/* Takes a finished @load of its file, which has grown, to show from the next update on. */
void bw_recording_show (BwRecording *self, BwLoad *load);
void bw_recording_cancel (BwRecording *self);
void bw_recording_invalidate (BwRecording *self);

const BwEntity *bw_recording_get_row (BwRecording *self);
/* NULL until it has been loaded. */
BwSnapshot *bw_recording_get_snapshot (BwRecording *self);
/* From 0 to 1 while it is loading, and else negative. */
double bw_recording_get_progress (BwRecording *self);
/* What is wrong with it and what to do, or NULL. */
char *bw_recording_dup_problem (BwRecording *self);
BwFileState bw_recording_get_file_state (BwRecording *self);
