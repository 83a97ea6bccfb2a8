/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The report's tables: by the hour, of episodes, of a subject's recordings and of the ward. */

#pragma once

#include "export/report/bw-chapter.h"

/* Each adds nothing if it has nothing to show. */
void bw_report_add_hours (const BwChapter *chapter);
void bw_report_add_episodes (const BwChapter *chapter);
/* The main figures of each of the subject's recordings. */
void bw_report_add_comparison (const BwChapter *chapter);
/* A row for each of @subjects, which are BwChapter with no recording yet, the most urgent first. */
void bw_report_add_ward (const BwChapter *chapter, const GArray *subjects);
