/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds pauses, and fast and slow rhythms. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-settings.h"

/* Rhythms that a person should see though the signal may be good. */
typedef enum {
  BW_ALERT_PAUSE,
  BW_ALERT_FAST,
  BW_ALERT_SLOW,
  BW_ALERT_CHAOTIC,
  BW_N_ALERTS,
} BwAlert;

const char *bw_alert_name (BwAlert alert);

const BwAlertLimits *bw_alert_limits (const BwAnalysis *analysis, const BwSettings *settings);

/* Fills a list of spans for each alert, from the beats and bad spans as the reviewer left them. */
void bw_alerts_find (const BwAnalysis *analysis, const BwBeats *beats, const GArray *bad_spans,
                     const BwSettings *settings, GArray *alerts[BW_N_ALERTS]);
