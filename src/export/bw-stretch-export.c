/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports the named stretches as a CSV file, one to a row. */

#include "export/bw-stretch-export.h"

#include <glib/gi18n.h>

#include "base/bw-error.h"
#include "base/bw-output.h"
#include "export/bw-csv.h"
#include "export/bw-report.h"
#include "measures/bw-measures.h"
#include "review/model/bw-stretches.h"

#define TIME_DECIMALS 3
#define VALUE_DECIMALS 4

static void
append_header (GString *out)
{
  /* Without the byte-order mark, spreadsheets take UTF-8 names for a legacy code page. */
  g_string_append (
      out, "\xef\xbb\xbf"
           "file,subject,species,stretch,start,start_s,end_s,counted_s,intervals,ectopic_beats,"
           "correction,detrend,spectrum,segment,missing,");
  for (int i = 0; i < BW_N_ALL_MEASURES; i++)
    bw_csv_text (out, bw_measure_info (i)->key);
  bw_csv_end_row (out);
}

static void
append_settings (GString *out, const BwSettings *settings)
{
  static const char *const keys[] = { "correction", "detrend", "spectrum", "segment" };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    g_autofree char *value = bw_settings_spell (settings, bw_setting_find (keys[i]));

    bw_csv_text (out, value);
  }
}

static void
append_measures (GString *out, const BwMeasures *measures)
{
  g_autoptr (GString) missing = g_string_new (NULL);

  for (int i = 0; i < BW_N_ALL_MEASURES; i++)
    if (measures->lacks[i] != BW_LACK_NOTHING)
      g_string_append_printf (missing, "%s:%s ", bw_measure_info (i)->key,
                              bw_lack_name (measures->lacks[i]));
  bw_csv_text (out, g_strchomp (missing->str));
  for (int i = 0; i < BW_N_ALL_MEASURES; i++)
    bw_csv_number (out, measures->values[i], VALUE_DECIMALS);
}

/* With an @alias, nothing tells whose the recording is or when it was made. */
static void
append_row (GString *out, const BwSnapshot *shown, const BwEntity *stretch, const char *alias)
{
  const BwAssessment *assessment = shown->assessment;
  const BwAnalysis *analysis = assessment->analysis;
  const BwSpan span = bw_stretch_span (shown, stretch);
  const BwMeasures measures = bw_measure_all (assessment, span.start_s, span.end_s);
  g_autoptr (GDateTime) clock = analysis->start != NULL && alias == NULL
                                    ? g_date_time_add_seconds (analysis->start, span.start_s)
                                    : NULL;
  g_autofree char *start = clock != NULL ? bw_clock_to_string (clock) : NULL;

  bw_csv_text (out, alias != NULL ? "" : shown->load->path);
  bw_csv_text (out, alias != NULL ? alias : shown->subject);
  bw_csv_text (out, bw_species_name (analysis->species.id));
  bw_csv_text (out, stretch->mark.text);
  bw_csv_text (out, start);
  bw_csv_number (out, span.start_s, TIME_DECIMALS);
  bw_csv_number (out, span.end_s, TIME_DECIMALS);
  bw_csv_number (out,
                 span.end_s - span.start_s -
                     bw_spans_cover (assessment->left_out, span.start_s, span.end_s, BW_ANY_KIND),
                 TIME_DECIMALS);
  bw_csv_number (out, (double) measures.n_intervals, 0);
  bw_csv_number (out, (double) measures.n_ectopic, 0);
  append_settings (out, &assessment->settings);
  append_measures (out, &measures);
  bw_csv_end_row (out);
}

gboolean
bw_export_stretches (const char *path, const GPtrArray *snapshots, gboolean anonymous,
                     GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) subjects = bw_snapshot_list_by_subject (snapshots);
  g_autoptr (GString) text = g_string_new (NULL);
  guint n_rows = 0;

  append_header (text);
  for (guint subject = 0; subject < subjects->len; subject++) {
    const GPtrArray *own = subjects->pdata[subject];
    g_autofree char *alias = anonymous ? bw_report_alias (subject) : NULL;

    for (guint i = 0; i < own->len; i++) {
      g_autoptr (GPtrArray) stretches = bw_snapshot_list_stretches (own->pdata[i]);

      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      for (guint k = 0; k < stretches->len; k++)
        append_row (text, own->pdata[i], stretches->pdata[k], alias);
      n_rows += stretches->len;
    }
  }
  if (n_rows == 0)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("These recordings have no named stretch. Name one first."));

  g_autoptr (BwOutput) output = bw_output_new (path, error);

  if (output == NULL)
    return FALSE;
  bw_output_write (output, text->str, text->len);
  return bw_output_commit (output, error);
}
