/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording of about ten seconds on one page, turned as a cart prints it. */

#pragma once

#include "export/report/bw-chapter.h"

gboolean bw_single_page_suits (const BwSnapshot *shown);
/* What follows the letterhead, on a page that is turned already. */
void bw_single_page_add (const BwChapter *chapter);
