/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Places one subject's recordings in time. */

#include "measures/bw-timeline.h"

#include <math.h>

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const double first = fmin (((const BwPlaced *) a)->start_unix_s, G_MAXDOUBLE);
  const double second = fmin (((const BwPlaced *) b)->start_unix_s, G_MAXDOUBLE);

  return (first > second) - (first < second);
}

GArray *
bw_timeline_new (const GPtrArray *assessments)
{
  GArray *timeline = g_array_new (FALSE, FALSE, sizeof (BwPlaced));
  double covered_until_s = -INFINITY;

  for (guint i = 0; i < assessments->len; i++) {
    BwAssessment *assessment = assessments->pdata[i];
    const BwPlaced placed = { assessment, i,
                              assessment->analysis->start != NULL
                                  ? bw_clock_to_unix (assessment->analysis->start)
                                  : NAN };

    g_array_append_val (timeline, placed);
  }
  g_array_sort (timeline, compare_starts);
  for (guint i = 0; i < timeline->len; i++) {
    BwPlaced *placed = &g_array_index (timeline, BwPlaced, i);

    placed->own_from_s = fmax (covered_until_s - placed->start_unix_s, 0);
    covered_until_s =
        fmax (covered_until_s, placed->start_unix_s + placed->assessment->analysis->duration_s);
  }
  return timeline;
}

guint32
bw_placed_day (const BwPlaced *self, double time_s, int *hour)
{
  GDateTime *start = self->assessment->analysis->start;
  g_autoptr (GDateTime) clock = start != NULL ? g_date_time_add_seconds (start, time_s) : NULL;
  GDate date;

  *hour = clock != NULL ? g_date_time_get_hour (clock) : (int) (time_s / 3600);
  if (clock == NULL)
    return BW_NO_DAY;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, g_date_time_get_day_of_month (clock), g_date_time_get_month (clock),
                  g_date_time_get_year (clock));
  return g_date_get_julian (&date);
}

char *
bw_day_format (guint32 day, const char *format)
{
  g_autoptr (GDateTime) first = g_date_time_new_utc (1, 1, 1, 12, 0, 0);
  g_autoptr (GDateTime) date = g_date_time_add_days (first, (int) day - 1);

  return date != NULL ? g_date_time_format (date, format) : g_strdup ("");
}
