/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Cuts a recording into hours. */

#pragma once

#include "detect/bw-analysis.h"

/* Spans that cover the recording. With @by_clock, and if it has a clock, they change on the hour,
 * so that the first and the last may be short. */
GArray *bw_hours_list (const BwAnalysis *analysis, gboolean by_clock);
