/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The stretches of a recording that the reviewer has named, such as rest and exercise. */

#include "review/model/bw-stretches.h"

#include <math.h>

#include "base/bw-number.h"
#include "review/model/bw-remarks.h"

GPtrArray *
bw_snapshot_list_stretches (const BwSnapshot *shown)
{
  return bw_snapshot_list_marks (shown, BW_MARK_STRETCH);
}

BwSpan
bw_stretch_span (const BwSnapshot *shown, const BwEntity *stretch)
{
  const double duration_s = bw_snapshot_analysis (shown)->duration_s;
  const double start_s = CLAMP (stretch->mark.from_s, 0, duration_s);

  return (BwSpan){ .start_s = start_s, .end_s = CLAMP (stretch->mark.to_s, start_s, duration_s) };
}

char *
bw_stretch_describe_time (const BwSnapshot *shown, const BwEntity *stretch)
{
  const BwSpan span = bw_stretch_span (shown, stretch);
  g_autofree char *start = bw_elapsed_to_string (span.start_s);
  g_autofree char *end = bw_elapsed_to_string (span.end_s);

  return g_strconcat (start, "–", end, NULL);
}

char *
bw_elapsed_to_string (double time_s)
{
  const long seconds = lround (MAX (time_s, 0));

  return g_strdup_printf ("%ld:%02ld:%02ld", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

gboolean
bw_elapsed_parse (const char *text, double *time_s)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);

  *time_s = 0;
  for (int i = 0; parts[i] != NULL; i++) {
    double part;

    if (!bw_number_parse (g_strstrip (parts[i]), &part) || !(part >= 0) || (i > 0 && part >= 60))
      return FALSE;
    *time_s = 60 * *time_s + part;
  }
  return parts[0] != NULL && isfinite (*time_s);
}
