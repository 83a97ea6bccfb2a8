/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tiles of the wall, on a report's pages or in a picture. */

#pragma once

#include "export/report/bw-chapter.h"

/* Every window of the recording that is on the wall. */
void bw_report_add_wall (const BwChapter *chapter);
/* Some of its windows, by their indices (guint), larger and each with its evidence. */
void bw_report_add_tiles (const BwChapter *chapter, const GArray *windows);
