/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds pauses, and fast and slow rhythms. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-settings.h"
#include "rhythm/bw-episode-kind.h"

const BwAlertLimits *bw_alert_limits (const BwAnalysis *analysis, const BwSettings *settings);

/* Adds to the lists of spans in @found the pauses and the fast and slow stretches, from the beats
 * and bad spans as the reviewer left them. What lies before @from_s may be missing or wrong. */
void bw_alerts_find (const BwAnalysis *analysis, const BwBeats *all, const GArray *bad_spans,
                     const BwSettings *settings, double from_s, GArray *found[BW_N_EPISODE_KINDS]);
