/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The end of a recording's report: its bad signal, and the settings that were used. */

#pragma once

#include "export/report/bw-chapter.h"

/* The longest stretches that are bad or excluded, and what was wrong with the file. */
void bw_report_add_bad_signal (const BwChapter *chapter);
void bw_report_add_settings (const BwChapter *chapter);
