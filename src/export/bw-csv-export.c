/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports windows or intervals as a CSV file. */

#include "export/bw-csv-export.h"

#include "base/bw-output.h"
#include "export/bw-report.h"

void
bw_export_append_csv (GString *out, BwCsvKind kind, const BwSnapshot *shown, gboolean anonymous,
                      guint subject_index)
{
  g_autofree char *alias = bw_report_alias (subject_index);
  const BwCsvNames names = { anonymous ? "" : shown->load->path, anonymous ? alias : shown->subject,
                             anonymous };

  bw_csv_append_rows (out, kind, shown->assessment, &names);
}

gboolean
bw_export_csv (const char *path, const GPtrArray *snapshots, BwCsvKind kind, gboolean anonymous,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) subjects = bw_snapshot_list_by_subject (snapshots);
  g_autoptr (BwOutput) output = bw_output_new (path, error);
  /* Without the byte-order mark, spreadsheets take UTF-8 names for a legacy code page. */
  g_autoptr (GString) text = g_string_new ("\xef\xbb\xbf");

  if (output == NULL)
    return FALSE;
  bw_csv_append_header (text, kind);
  for (guint k = 0; k < subjects->len; k++)
    for (guint i = 0; i < ((GPtrArray *) subjects->pdata[k])->len; i++) {
      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      bw_export_append_csv (text, kind, ((GPtrArray *) subjects->pdata[k])->pdata[i], anonymous, k);
      bw_output_write (output, text->str, text->len);
      g_string_truncate (text, 0);
    }
  return bw_output_commit (output, error);
}
