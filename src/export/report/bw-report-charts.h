/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The report's sections of variability, states, trends and the fetal chart. */

#pragma once

#include "export/report/bw-chapter.h"

/* Each adds nothing if it has nothing to show. */
void bw_report_add_variability (const BwChapter *chapter);
void bw_report_add_fetal_chart (const BwChapter *chapter);
/* Over all of the subject's recordings: trends need several days, and states hours of sinus rhythm.
 */
void bw_report_add_trends (const BwChapter *chapter);
