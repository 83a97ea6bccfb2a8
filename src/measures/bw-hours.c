/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Cuts a recording into hours. */

#include "measures/bw-hours.h"

#define HOUR_S 3600.0
/* A shorter sliver at either end joins its neighbour. */
#define LEAST_PART_S 1.0

GArray *
bw_hours_list (const BwAnalysis *analysis, gboolean by_clock)
{
  g_return_val_if_fail (analysis != NULL, NULL);

  GArray *hours = bw_spans_new ();
  BwSpan hour = { .end_s = HOUR_S };

  if (by_clock && analysis->start != NULL)
    hour.end_s -=
        60 * g_date_time_get_minute (analysis->start) + g_date_time_get_seconds (analysis->start);
  if (hour.end_s < LEAST_PART_S)
    hour.end_s += HOUR_S;
  while (hour.start_s < analysis->duration_s) {
    if (hour.end_s > analysis->duration_s - LEAST_PART_S)
      hour.end_s = analysis->duration_s;
    g_array_append_val (hours, hour);
    hour = (BwSpan){ .start_s = hour.end_s, .end_s = hour.end_s + HOUR_S };
  }
  return hours;
}
