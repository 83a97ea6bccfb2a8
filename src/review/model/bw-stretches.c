/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The stretches of a recording that the reviewer has named, such as rest and exercise. */

#include "review/model/bw-stretches.h"

#include <math.h>

#include "base/bw-number.h"

static int
compare_times (gconstpointer a, gconstpointer b)
{
  const BwMarkRow *first = &(*(const BwEntity *const *) a)->mark;
  const BwMarkRow *second = &(*(const BwEntity *const *) b)->mark;

  return (first->from_s > second->from_s) - (first->from_s < second->from_s);
}

GPtrArray *
bw_snapshot_list_stretches (const BwSnapshot *shown)
{
  GPtrArray *stretches = g_ptr_array_new ();

  for (guint i = 0; shown->marks != NULL && i < shown->marks->len; i++) {
    BwEntity *entity = shown->marks->pdata[i];

    if (!entity->removed && bw_mark_kind_from_name (entity->mark.kind) == BW_MARK_STRETCH)
      g_ptr_array_add (stretches, entity);
  }
  g_ptr_array_sort (stretches, compare_times);
  return stretches;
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
