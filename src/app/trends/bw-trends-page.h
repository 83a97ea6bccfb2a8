/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page of trends. */

#pragma once

#include "app/bw-page.h"

/* The chosen subject's trends; with all subjects chosen, the first one's beside the others.
 *
 * Signal: “range-picked” with a subject's id and a stretch of time, when a chart is clicked. */
#define BW_TYPE_TRENDS_PAGE (bw_trends_page_get_type ())
G_DECLARE_FINAL_TYPE (BwTrendsPage, bw_trends_page, BW, TRENDS_PAGE, BwPage)
