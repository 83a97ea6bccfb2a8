/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a room logger's table, and matches it to a recording's time. */

#include "formats/bw-environment.h"
#include "formats/archives/bw-archive.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"
#include "formats/bw-limits.h"
#include "formats/text/bw-table-parser.h"
#include "formats/text/bw-table-time.h"

/* Readings this far outside a recording still let its graph reach the edge. */
#define MARGIN_S 1800

/* Times of day without a date are put on the day that brings the first nearest to @near. */
static double
midnight_for (GDateTime *near, double first_s)
{
  const double near_s = 3600.0 * g_date_time_get_hour (near) +
                        60.0 * g_date_time_get_minute (near) + g_date_time_get_seconds (near);

  return bw_clock_to_unix (near) - near_s + 86400 * round ((near_s - first_s) / 86400);
}

static GPtrArray *
read_in_order (const char *path, BwDateOrder order, GDateTime *near, GError **error)
{
  const BwOptions options = { .date_order = order };
  g_autoptr (BwSource) notes = bw_source_new (path);
  g_autoptr (BwTable) table = bw_table_read (notes, &options, NULL, error);

  if (table == NULL)
    return NULL;

  const int time = bw_text_time_column (table);
  g_autoptr (GArray) array = time >= 0 ? bw_table_get_values (table, time, G_MAXINT64, NULL) : NULL;
  g_autoptr (GPtrArray) list = bw_series_list_new ();

  for (guint i = 0; array != NULL && array->len > 0 && i < table->columns->len; i++) {
    const BwColumn *column = BW_COLUMN (table, i);
    g_autoptr (GArray) values = bw_role_is_environment (column->role)
                                    ? bw_table_get_values (table, i, G_MAXINT64, NULL)
                                    : NULL;

    if (values == NULL)
      continue;

    const double *times = (const double *) array->data;
    g_autoptr (GDateTime) clock = bw_table_clock_at (table, time, times[0]);
    const double unit_s =
        bw_table_time_unit (table, time) > 0 ? bw_table_time_unit (table, time) : 1;
    const gboolean of_day = clock == NULL && near != NULL &&
                            BW_COLUMN (table, time)->kind == BW_CELL_STAMP && times[0] > 0;
    const double shift_s = of_day ? midnight_for (near, times[0]) : 0;
    const gboolean newest_first = times[array->len - 1] < times[0];
    BwSeries *series = bw_series_new (column->role, column->unit);

    series->on_clock = clock != NULL || of_day;
    for (guint k = 0; k < values->len; k++) {
      const guint row = newest_first ? values->len - 1 - k : k;

      bw_series_add (series, shift_s + times[row] * unit_s, g_array_index (values, double, row));
    }
    g_ptr_array_add (list, series);
  }
  if (list->len > 0)
    return g_steal_pointer (&list);
  bw_set_error (error, BW_ERROR_UNREADABLE,
                _ ("The table needs a time column and one for temperature, humidity or sound "
                   "level. Check its labels."));
  return NULL;
}

static double
distance_s (const GPtrArray *list, GDateTime *near)
{
  const BwSeries *series = list != NULL ? list->pdata[0] : NULL;

  return series != NULL && series->times_s->len > 0
             ? fabs (g_array_index (series->times_s, double, 0) - bw_clock_to_unix (near))
             : INFINITY;
}

GPtrArray *
bw_environment_read (const char *path, GDateTime *near, GError **error)
{
  g_autoptr (GError) failure = NULL;
  GPtrArray *list = read_in_order (path, BW_DATE_ORDER_UNKNOWN, near, &failure);

  /* The recording's own date tells which way round the logger writes day and month. */
  if (near != NULL && g_error_matches (failure, BW_ERROR, BW_ERROR_NEEDS_DATE_ORDER)) {
    g_autoptr (GPtrArray) day_first = read_in_order (path, BW_DATE_ORDER_DMY, near, NULL);
    g_autoptr (GPtrArray) month_first = read_in_order (path, BW_DATE_ORDER_MDY, near, NULL);

    list = distance_s (day_first, near) <= distance_s (month_first, near)
               ? g_steal_pointer (&day_first)
               : g_steal_pointer (&month_first);
  }
  if (list == NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  return list;
}

char *
bw_environment_find_beside (const char *recording_path)
{
  g_autofree char *stem = bw_path_stem (recording_path);
  g_autofree char *name = g_strconcat (stem, ".env.csv", NULL);
  g_autofree char *real_path = bw_archive_resolve (recording_path, NULL, NULL);

  return real_path != NULL ? bw_path_find_beside (real_path, name) : NULL;
}

gboolean
bw_environment_match (GPtrArray *list, const GPtrArray *read, GDateTime *start, double duration_s)
{
  gboolean any = FALSE;

  for (guint i = 0; i < read->len; i++) {
    const BwSeries *series = read->pdata[i];
    const double *times_s = (const double *) series->times_s->data;

    if (series->times_s->len == 0 || (series->on_clock && start == NULL))
      continue;

    const double origin_s = series->on_clock ? bw_clock_to_unix (start) : 0;
    const gssize end =
        bw_lower_bound (times_s, series->times_s->len, origin_s + duration_s + MARGIN_S);
    g_autoptr (BwSeries) part = bw_series_new (series->role, series->unit);

    for (gssize k = bw_lower_bound (times_s, end, origin_s - MARGIN_S); k < end; k++)
      bw_series_add (part, times_s[k] - origin_s, g_array_index (series->values, float, k));
    any = any || part->values->len > 0;
    if (part->values->len > 0 && bw_series_list_find (list, series->role) == NULL)
      g_ptr_array_add (list, g_steal_pointer (&part));
  }
  return any;
}
