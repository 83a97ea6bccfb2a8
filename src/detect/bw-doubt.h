/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Turns the doubt about each beat into spans of noise. */

#pragma once

#include "detect/bw-trace.h"

typedef struct {
  /* Doubt is averaged over this long either way, and over a beat's neighbours at least. */
  double reach_s;
  /* A beat with less doubt of its own is never bad. */
  float clean;
  /* Bad spans this close are joined. */
  double join_s;
} BwDoubtRules;

/* Marks as noise the intervals on both sides of each beat around which doubt averages above 1. */
void bw_doubt_mark (const GArray *beats, const float *doubts, const BwTrace *trace,
                    const BwDoubtRules *rules, GArray *bad_spans);

/* For a sensor that loses beats more often than a heart drops them: marks as noise each interval
 * much longer than those around it. */
void bw_doubt_mark_misses (const GArray *beats, const BwTrace *trace, GArray *bad_spans);
