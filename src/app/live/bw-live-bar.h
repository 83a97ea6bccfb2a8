/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells of recordings that are being made: their alerts, and whose data has stopped. */

#pragma once

#include "app/bw-page.h"

/* It also sends the notifications and plays the sound. Its Show button activates win.show-moment
 * with a recording's id and a time. */
#define BW_TYPE_LIVE_BAR (bw_live_bar_get_type ())
G_DECLARE_FINAL_TYPE (BwLiveBar, bw_live_bar, BW, LIVE_BAR, BwPage)
