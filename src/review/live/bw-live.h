/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Follows those recordings of an open review that are still being written. */

#pragma once

#include "review/model/bw-review.h"

typedef enum {
  /* Not seen to grow, or finished. */
  BW_LIVE_NONE,
  /* Its data has stopped without a proper end. */
  BW_LIVE_STALLED,
  BW_LIVE_GROWING,
} BwLiveState;

typedef struct {
  BwLiveState state;
  /* When data last came, in Unix time. */
  gint64 grown_us;
} BwLiveStatus;

/* It needs no telling which they are: it looks at each one that was written to in the last day.
 *
 * Signals: “changed” when a state has; “alert” with a BwSnapshot and a BwEpisode that is new in it;
 * “stalled” with the BwSnapshot of a recording whose data has just stopped. */
#define BW_TYPE_LIVE (bw_live_get_type ())
G_DECLARE_FINAL_TYPE (BwLive, bw_live, BW, LIVE, GObject)

BwLive *bw_live_new (BwReview *review);
/* In place of BW_STALL_LEAST_S. */
void bw_live_set_stall_s (BwLive *self, double stall_s);

/* Of a subject, which is growing if any of its recordings is; with 0, of the whole review. */
BwLiveStatus bw_live_get_status (BwLive *self, gint64 subject_id);
BwLiveStatus bw_live_get_recording_status (BwLive *self, gint64 recording_id);
/* “growing” or “stalled”; else NULL. */
const char *bw_live_state_name (BwLiveState state);
/* The number of subjects in @state. */
guint bw_live_count (BwLive *self, BwLiveState state);

/* Says that data has just come for a recording, which may be all that ever does. */
void bw_live_expect (BwLive *self, gint64 recording_id);
/* Says that the recording at @path was ended on purpose. */
void bw_live_finish (BwLive *self, const char *path);
/* Takes all that have stalled as finished. */
void bw_live_finish_stalled (BwLive *self);
/* Emits “alert” for the gravest in a recording that has just arrived, and for none of the rest. */
void bw_live_announce (BwLive *self, gint64 recording_id);
