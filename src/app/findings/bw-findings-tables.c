/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The columns and rows of the ward and of a recording's hours. */

#include "app/findings/bw-findings-tables.h"

#include <glib/gi18n.h>
#include <math.h>

#include "measures/bw-hours.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-ward.h"

#define DAY_S 86400

char *
bw_summary_describe_rates (const BwSummary *summary)
{
  if (isnan (summary->mean_bpm))
    return g_strdup ("–");
  if (isnan (summary->least.bpm))
    return g_strdup_printf ("%.0f", summary->mean_bpm);
  return g_strdup_printf ("%.0f / %.0f / %.0f", summary->least.bpm, summary->mean_bpm,
                          summary->greatest.bpm);
}

/* Without an ECG there are no classes, and 0 would claim that there were no such beats. */
static char *
describe_count (const BwSummary *summary, guint n)
{
  return summary->has_classes ? g_strdup_printf ("%'u", n) : g_strdup ("–");
}

static void
add_figure_columns (BwTable *table)
{
  bw_table_add_column (table, _ ("Rate, bpm"), BW_COLUMN_NUMBER);
  bw_table_add_column (table, "V", BW_COLUMN_NUMBER);
  bw_table_add_column (table, "S", BW_COLUMN_NUMBER);
  bw_table_add_column (table, _ ("Analysed"), BW_COLUMN_NUMBER);
}

static gboolean
warns (const BwSummary *summary)
{
  gboolean found = summary->v_burden_high;

  for (int kind = 0; kind < BW_N_ALERTS; kind++)
    found = found || summary->episodes[kind].total_s > 0;
  return found;
}

static void
add_row (BwTable *table, gint64 key, const BwSummary *summary, gboolean rising, char *heading,
         char *second)
{
  char *findings = bw_describe_findings (summary);

  if (rising) {
    g_autofree char *others = findings;

    findings = g_strjoin (" · ", _ ("Resting breathing has stayed high"),
                          *others != '\0' ? others : NULL, NULL);
  }
  if (*findings == '\0') {
    g_free (findings);
    findings = g_strdup (summary->n_beats > 0 ? _ ("No alerts") : _ ("Nothing could be analysed"));
  }
  bw_table_add_row (table, key, rising || warns (summary),
                    (char *[]){ heading, second, findings, bw_summary_describe_rates (summary),
                                describe_count (summary, summary->v.n_beats),
                                describe_count (summary, summary->s.n_beats),
                                bw_describe_duration (summary->analysed_s) });
}

void
bw_ward_table_init (BwTable *table)
{
  bw_table_add_column (table, _ ("Subject"), BW_COLUMN_HEADING);
  bw_table_add_column (table, _ ("Review"), BW_COLUMN_TEXT);
  bw_table_add_column (table, _ ("Findings"), BW_COLUMN_FINDINGS);
  add_figure_columns (table);
}

void
bw_ward_table_fill (BwTable *table, const GPtrArray *snapshots, BwTrendCache *trends)
{
  g_autoptr (GArray) rows = bw_ward_list (snapshots);

  bw_table_begin (table);
  /* A rise in breathing comes after the findings in the rhythm, and before those who have none. */
  for (int found = 1; found >= 0; found--)
    for (guint i = 0; i < rows->len; i++) {
      const BwWardRow *row = BW_WARD_ROW (rows, i);
      const gboolean rising = bw_trend_cache_is_rising (trends, row->shown->subject_id);

      if ((row->urgency > 0 || rising) == found)
        add_row (table, row->shown->recording_id, &row->summary, rising,
                 g_strdup (row->shown->subject), bw_ward_row_describe_review (row));
    }
  bw_table_end (table);
}

void
bw_hours_table_init (BwTable *table)
{
  bw_table_add_column (table, _ ("From"), BW_COLUMN_HEADING);
  bw_table_add_column (table, _ ("Beats"), BW_COLUMN_NUMBER);
  bw_table_add_column (table, _ ("Findings"), BW_COLUMN_FINDINGS);
  add_figure_columns (table);
}

void
bw_hours_table_fill (BwTable *table, const BwSnapshot *shown)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  g_autoptr (GArray) hours = bw_hours_list (analysis, TRUE);

  bw_table_begin (table);
  for (guint i = 0; i < hours->len; i++) {
    const BwSpan *hour = BW_SPAN (hours, i);
    BwSummary summary = bw_summarise (shown->assessment, hour->start_s, hour->end_s);

    /* A burden is a finding of the whole recording. */
    summary.v_burden_high = FALSE;
    add_row (table, i, &summary, FALSE,
             bw_describe_moment (analysis, hour->start_s,
                                 analysis->duration_s > DAY_S ? BW_MOMENT_DATE : 0),
             g_strdup_printf ("%'u", summary.n_beats));
  }
  bw_table_end (table);
}
