/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The window's commands for reviewing, which act on whichever page is in view. */

#pragma once

#include "app/bw-main-window.h"

void bw_main_window_add_review_actions (BwMainWindow *self);
