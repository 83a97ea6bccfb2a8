/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The notices and the progress along the bottom of the window. */

#pragma once

#include "app/bw-page.h"

/* Along the bottom of every page: a failed save, files with problems, an unreachable clinic, and
 * the progress of the analysis. */
#define BW_TYPE_STATUS_BAR (bw_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (BwStatusBar, bw_status_bar, BW, STATUS_BAR, BwPage)
