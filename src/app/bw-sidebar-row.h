/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One subject in the sidebar. */

#pragma once

#include "app/bw-page.h"

#define BW_TYPE_SIDEBAR_ROW (bw_sidebar_row_get_type ())
G_DECLARE_FINAL_TYPE (BwSidebarRow, bw_sidebar_row, BW, SIDEBAR_ROW, GtkListBoxRow)

/* A NULL @subject stands for all of them. */
void bw_sidebar_row_show (BwSidebarRow *self, BwWorkspace *workspace, const BwEntity *subject);
gint64 bw_sidebar_row_get_id (BwSidebarRow *self);
