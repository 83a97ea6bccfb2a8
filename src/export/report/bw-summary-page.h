/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording's first page, which can be filed by itself. */

#pragma once

#include "export/report/bw-chapter.h"

/* What follows the letterhead: the findings, the figures, the rate and the conclusion. */
void bw_summary_page_add (const BwChapter *chapter);
