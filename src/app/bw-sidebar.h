/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The list of subjects. */

#pragma once

#include "app/bw-page.h"

/* The list of subjects, each with what is left to review. */
#define BW_TYPE_SIDEBAR (bw_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (BwSidebar, bw_sidebar, BW, SIDEBAR, BwPage)
