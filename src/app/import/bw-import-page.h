/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page that asks what a file does not say. */

#pragma once

#include "app/bw-page.h"

/* Asks what a file does not say, and shows what each answer would make of it. */
#define BW_TYPE_IMPORT_PAGE (bw_import_page_get_type ())
G_DECLARE_FINAL_TYPE (BwImportPage, bw_import_page, BW, IMPORT_PAGE, BwPage)
