/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the wall and the list of subjects show of recordings that are being made. */

#include "review/live/bw-live-view.h"

#include <glib/gi18n.h>
#include <math.h>

/* Sensors' clocks differ, so each recording's own end is its “now”. */
GArray *
bw_live_list_now (BwLive *live, const GPtrArray *snapshots, const BwWallQuery *query,
                  gboolean by_clock, double *moment_s)
{
  GArray *cells = NULL;
  double latest_s = NAN;

  for (guint i = 0; live != NULL && i < snapshots->len; i++) {
    BwSnapshot *shown = snapshots->pdata[i];
    const BwWindow *last = &shown->assessment->windows[shown->assessment->n_windows - 1];
    const GPtrArray alone = { snapshots->pdata + i, 1 };

    if (bw_live_get_recording_status (live, shown->recording_id).state != BW_LIVE_GROWING)
      continue;

    g_autoptr (GArray) own =
        bw_wall_list_at (&alone, query, FALSE, (last->start_s + last->end_s) / 2);

    if (cells == NULL)
      cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));
    /* A subject whose signal is too poor to use must not drop out of sight. */
    if (own->len > 0 ||
        (query->filter == BW_FILTER_ALL && (query->search == NULL || *query->search == '\0')))
      g_array_append_vals (cells, &(BwWallCell){ shown, shown->assessment->n_windows - 1 }, 1);
    latest_s = fmax (latest_s, bw_wall_origin (snapshots, i, by_clock) + last->start_s);
  }
  if (cells != NULL)
    *moment_s = latest_s;
  return cells;
}

char *
bw_live_describe (BwLiveStatus status)
{
  if (status.state != BW_LIVE_STALLED)
    return g_strdup (status.state == BW_LIVE_GROWING ? _ ("Live") : NULL);

  g_autoptr (GDateTime) clock = g_date_time_new_from_unix_local (status.grown_us / G_USEC_PER_SEC);
  g_autofree char *time = g_date_time_format (clock, "%H:%M");

  return g_strdup_printf (_ ("No data since %s"), time);
}
