/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses an export's writer, and guards the file that it would replace. */

#include "export/bw-export.h"

#include <glib/gi18n.h>

#include "base/bw-output.h"
#include "detect/bw-input-open.h"
#include "export/bw-annotation-export.h"
#include "export/bw-edf-export.h"
#include "formats/bw-formats.h"

const char *
bw_export_ending (BwExportKind kind)
{
  static const char *const endings[BW_N_EXPORTS] = {
    ".pdf", ".png", ".csv", ".csv", ".rev", ".edf"
  };

  return endings[kind];
}

static gboolean
export_report (const char *path, GPtrArray *snapshots, const BwExport *export,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (BwOutput) output = bw_output_new (path, error);

  if (output == NULL)
    return FALSE;

  g_autoptr (BwDocument) document = bw_report_new (snapshots, &export->report, cancellable);
  g_autoptr (GBytes) bytes = export->kind == BW_EXPORT_PDF
                                 ? bw_document_to_pdf (document, cancellable, error)
                                 : bw_document_to_png (document, cancellable, error);

  if (bytes == NULL)
    return FALSE;
  bw_output_write (output, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  return bw_output_commit (output, error);
}

/* Anything that reads as a recording is one, be it in this review or not; and so is a review. */
static gboolean
is_precious (const char *path, const GPtrArray *snapshots, BwExportKind kind)
{
  const BwSettings settings = bw_settings_standard ();
  const BwOptions options = { .rate_hz = 0 };
  g_autoptr (BwFile) file = bw_file_open (path, NULL);
  g_autofree char *head =
      file != NULL ? (char *) bw_file_load (file, 0, MIN (file->size, 256), NULL) : NULL;

  if (head == NULL)
    return FALSE;
  for (guint i = 0; i < snapshots->len; i++)
    if (bw_path_is_same_file (path, ((const BwSnapshot *) snapshots->pdata[i])->load->path))
      return TRUE;
  if (g_str_has_prefix (head, "SQLite format"))
    return TRUE;
  /* An earlier export of the same kind may be replaced. */
  if (g_str_has_prefix (head, "\xef\xbb\xbf"
                              "file,subject,") ||
      (kind == BW_EXPORT_ANNOTATIONS && bw_path_has_ending (path, bw_export_ending (kind))))
    return FALSE;

  g_autoptr (GError) error = NULL;
  g_autoptr (BwInput) input = bw_input_open (path, &options, &settings, NULL, &error);

  return input != NULL || bw_error_is_question (error);
}

gboolean
bw_export (const char *path, GPtrArray *snapshots, const BwExport *export,
           GCancellable *cancellable, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (snapshots->len == 0)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("There is nothing to export. Open a recording first."));
  if (is_precious (path, snapshots, export->kind))
    return BW_FAIL (
        error, BW_ERROR_BAD_OPTION,
        _ ("“%s” is a recording or a review, and is never written over. Choose another name."),
        name);
  if (export->kind >= BW_EXPORT_ANNOTATIONS && snapshots->len > 1)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("This format holds one recording. Choose one."));

  switch (export->kind) {
  case BW_EXPORT_PDF:
  case BW_EXPORT_PNG:
    return export_report (path, snapshots, export, cancellable, error);
  case BW_EXPORT_ANNOTATIONS:
    return bw_export_annotations (path, ((const BwSnapshot *) snapshots->pdata[0])->assessment,
                                  error);
  case BW_EXPORT_EDF:
    return bw_export_edf (path, snapshots->pdata[0], export->from_s, export->to_s,
                          export->report.anonymous, cancellable, error);
  default:
    return bw_export_csv (path, snapshots,
                          export->kind == BW_EXPORT_WINDOWS ? BW_CSV_WINDOWS : BW_CSV_INTERVALS,
                          export->report.anonymous, cancellable, error);
  }
}
