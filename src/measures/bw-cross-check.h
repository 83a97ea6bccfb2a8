/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Compares the breathing rate in the beats with a breathing curve's. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-settings.h"

/* Takes the breathing rate twice: from a breathing curve, and from the intervals. True heartbeats
 * swing with the breath; a vibration that passes for them does not. */
typedef struct {
  /* NaN where a curve shows too few breaths. */
  double direct_bpm;
  double from_beats_bpm;
  gboolean agree;
} BwCrossCheck;

/* Whether the recording has a breathing curve. */
gboolean bw_cross_check_applies (const BwAnalysis *analysis);

/* If @curves is not NULL, the two band-passed curves are added to it as BwSeries, direct first. */
BwCrossCheck bw_cross_check (const BwAnalysis *analysis, const BwBeats *beats,
                             const GArray *bad_spans, const BwSettings *settings, double start_s,
                             double end_s, GPtrArray *curves);
