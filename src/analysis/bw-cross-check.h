/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-assessment.h"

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
BwCrossCheck bw_cross_check (const BwAssessment *assessment, double start_s, double end_s,
                             GPtrArray *curves);
