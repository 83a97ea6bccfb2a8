/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page that shows whose each of many files would be, before they are added. */

#pragma once

#include "app/bw-page.h"

#define BW_TYPE_TABLE_PAGE (bw_table_page_get_type ())
G_DECLARE_FINAL_TYPE (BwTablePage, bw_table_page, BW, TABLE_PAGE, BwPage)
