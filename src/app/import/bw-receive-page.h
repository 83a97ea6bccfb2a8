/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page that takes an ECG from the microphone. */

#pragma once

#include "app/bw-page.h"

/* Takes an ECG from the microphone, shows it with its quality, and keeps or sends exactly that. */
#define BW_TYPE_RECEIVE_PAGE (bw_receive_page_get_type ())
G_DECLARE_FINAL_TYPE (BwReceivePage, bw_receive_page, BW, RECEIVE_PAGE, BwPage)

/* Throws away what was not kept, and listens. */
void bw_receive_page_start (BwReceivePage *self);
/* Stops listening. A recording that waits for its answer is kept, so that leaving loses nothing. */
void bw_receive_page_leave (BwReceivePage *self);
