/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the wall and the list of subjects show of recordings that are being made. */

#pragma once

#include "review/live/bw-live.h"
#include "review/model/bw-wall.h"

/* The newest window of each of @snapshots that is growing, as from bw_wall_list_at(). @moment_s is
 * set to where the latest of them starts. NULL if none is growing, or @live is NULL. */
GArray *bw_live_list_now (BwLive *live, const GPtrArray *snapshots, const BwWallQuery *query,
                          gboolean by_clock, double *moment_s);
/* “Live” or “No data since 02:14”; else NULL. */
char *bw_live_describe (BwLiveStatus status);
