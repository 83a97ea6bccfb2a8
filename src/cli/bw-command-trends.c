/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The trends command. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "charts/bw-trend-charts.h"
#include "cli/bw-batch.h"
#include "review/model/bw-describe.h"

static char *
describe_date (const BwBucket *bucket)
{
  if (bucket->day == BW_NO_DAY)
    return g_strdup (_ ("Undated"));
  /* xgettext:no-c-format */
  return bw_day_format (bucket->day, bucket->grouping == BW_BY_MONTH ? _ ("%b %Y") : "%F");
}

static void
append_period (GString *out, const BwBucket *bucket, const BwPeriod *period)
{
  g_autofree char *date = describe_date (bucket);
  g_autofree char *rate = bw_describe_measure (BW_MEAN_HR, bucket->mean_hr_bpm);

  g_string_append_printf (out, "  %s %02d:%02d  %s", date, period->hour, period->minute, rate);
  for (int state = 0; state < BW_N_STATES && !isnan (bw_counts_share (&period->counts, state));
       state++)
    g_string_append_printf (out, " · %s %d", bw_state_title (state),
                            bw_counts_have (&period->counts, state));
  g_string_append_c (out, '\n');
}

static void
append_bucket (GString *out, const BwBucket *bucket, BwGrouping grouping)
{
  g_autofree char *date = describe_date (bucket);
  g_autofree char *rate = bw_describe_measure (BW_MEAN_HR, bucket->mean_hr_bpm);
  g_autofree char *breathing = bw_describe_measure (BW_BREATHING, bucket->resting_resp_bpm);

  g_string_append_printf (out, "  %s", date);
  if (grouping == BW_BY_HOUR)
    g_string_append_printf (out, " %02d:00", bucket->hour);
  g_string_append (out, "  ");
  g_string_append_printf (out, ngettext ("%u period", "%u periods", bucket->n_estimated),
                          bucket->n_estimated);
  g_string_append_printf (out, " · %s", rate);
  if (grouping == BW_BY_DAY || grouping == BW_BY_MONTH)
    g_string_append_printf (out, " · %s %s", _ ("Resting breathing"), breathing);
  for (int state = 0; state < BW_N_STATES && !isnan (bw_counts_share (&bucket->counts, state));
       state++) {
    g_string_append (out, state == 0 ? "\n    " : " · ");
    g_string_append_printf (out, _ ("%s %.0f%%"), bw_state_title (state),
                            100 * bw_counts_share (&bucket->counts, state));
  }
  g_string_append_c (out, '\n');
}

static void
append_summary (GString *out, const BwTrends *trends, const char *subject, BwGrouping grouping)
{
  g_autoptr (GArray) buckets = bw_trends_group (trends, grouping);
  g_autofree char *name = bw_printable (subject);
  g_autofree char *breathing = bw_trends_describe (trends);

  g_string_append_printf (out, "%s\n  %s\n", name, breathing);
  for (guint i = 0; i < buckets->len; i++)
    if (grouping == BW_BY_PERIOD)
      append_period (out, &g_array_index (buckets, BwBucket, i), BW_PERIOD (trends, i));
    else
      append_bucket (out, &g_array_index (buckets, BwBucket, i), grouping);
}

BwExit
bw_command_trends (char **arguments)
{
  static const char *const groupings[] = { "period", "hour", "day", "week", "month" };
  g_autofree char *by = NULL;
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, N_ ("Print JSON, one object to a line") },
    { "by", 0, 0, G_OPTION_ARG_STRING, &by, N_ ("What to sum the periods by"),
      "period|hour|day|week|month" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GPtrArray) snapshots = bw_snapshot_list_new ();
  g_autoptr (GString) text = g_string_new (NULL);
  BwExit status = bw_invocation_init (&invocation, arguments, "PATH…", entries,
                                      BW_TAKES_RECORDINGS | BW_TAKES_REVIEW);
  const int grouping = bw_name_index (groupings, G_N_ELEMENTS (groupings), by != NULL ? by : "day");

  if (status != BW_EXIT_OK)
    return status;
  if (grouping < 0)
    return bw_fail_usage (&invocation, _ ("--by takes period, hour, day, week or month."));
  if (json)
    bw_program_stop_translating ();
  status = bw_batch_collect (&invocation, FALSE, snapshots);

  g_autoptr (GPtrArray) subjects = bw_snapshot_list_by_subject (snapshots);

  for (guint i = 0; i < subjects->len; i++) {
    const GPtrArray *own = subjects->pdata[i];
    const char *subject = ((const BwSnapshot *) own->pdata[0])->subject;
    g_autoptr (BwTrends) trends = bw_snapshot_list_trends (own, NULL);

    if (trends->lacks_baseline)
      status = bw_fail (subject, _ ("No resting baseline has been picked. Pick one on the wall, or "
                                    "with “beatwall-cli baseline”, and give --review."));
    if (json)
      bw_trends_append_json (text, trends, subject, grouping);
    else
      append_summary (text, trends, subject, grouping);
    bw_emit (text);
  }
  if (!json && subjects->len > 0)
    bw_emit (
        g_string_append (g_string_append (text, _ ("The states describe patterns of heart rate, "
                                                   "and are not validated measures of mood.")),
                         "\n"));
  return status;
}
