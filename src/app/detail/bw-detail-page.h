/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One recording close up. */

#pragma once

#include "app/detail/bw-signal-view.h"

/* One recording close up, opened at one of its windows. */
#define BW_TYPE_DETAIL_PAGE (bw_detail_page_get_type ())
G_DECLARE_FINAL_TYPE (BwDetailPage, bw_detail_page, BW, DETAIL_PAGE, BwPage)

/* Opens it on the window's event if that is an episode, and else on the whole window. */
void bw_detail_page_open (BwDetailPage *self, const BwWallCell *cell);
/* Opens it close up, on a stretch of the cell's recording such as an episode or a beat. */
void bw_detail_page_open_at (BwDetailPage *self, const BwWallCell *cell, BwSpan focus);
/* Saves a note that was being typed, and lets go of the recording. */
void bw_detail_page_close (BwDetailPage *self);
/* The window at the cursor, or else in the middle of the view; FALSE if nothing is open. */
gboolean bw_detail_page_get_current (BwDetailPage *self, BwWallCell *cell);
/* The episode at the cursor, or else that window's event; NULL if there is none. */
const BwEpisode *bw_detail_page_get_episode (BwDetailPage *self);
/* The stretch that would be added to the report. Something must be open. */
BwSpan bw_detail_page_get_strip (BwDetailPage *self);
