/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the cursor and the calipers are on, in words that are shown and spoken. */

#pragma once

#include "review/model/bw-snapshot.h"

/* The gravest episode that holds a moment; NULL if none does. One that stands comes before one that
 * is dismissed. */
const BwEpisode *bw_episode_at (const BwAssessment *assessment, double time_s);
/* “1620 ms · 2 intervals · 74 bpm”. */
char *bw_describe_calipers (const BwBeats *beats, double from_s, double to_s);
/* The time, and the beat, the episode and the note there. */
char *bw_describe_cursor (const BwSnapshot *shown, double time_s);
