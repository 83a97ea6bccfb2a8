/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses an export's writer, and guards the file that it would replace. */

#include "export/bw-export.h"

#include <glib/gi18n.h>

#include "base/bw-output.h"
#include "export/bw-annotation-export.h"
#include "export/bw-anonymous.h"
#include "export/bw-edf-export.h"
#include "export/bw-overwrite.h"
#include "export/bw-stretch-export.h"
#include "formats/archives/bw-archive.h"

const char *
bw_export_ending (BwExportKind kind)
{
  static const char *const endings[BW_N_EXPORTS] = { ".pdf", ".png", ".csv", ".csv",
                                                     ".csv", ".rev", ".edf" };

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

static gboolean
is_exported (const char *path, const GPtrArray *snapshots)
{
  for (guint i = 0; i < snapshots->len; i++) {
    g_autofree char *holder =
        bw_archive_find_holder (((const BwSnapshot *) snapshots->pdata[i])->load->path);

    if (bw_path_is_same_file (path, holder))
      return TRUE;
  }
  return FALSE;
}

GPtrArray *
bw_export_prepare (const GPtrArray *snapshots, const BwExport *export)
{
  GPtrArray *prepared = bw_snapshot_list_new ();

  for (guint i = 0; i < snapshots->len; i++)
    g_ptr_array_add (prepared, export->report.anonymous
                                   ? bw_anonymous_snapshot (snapshots->pdata[i])
                                   : bw_snapshot_ref (snapshots->pdata[i]));
  return prepared;
}

static gboolean
write_export (const char *path, GPtrArray *snapshots, const BwExport *export,
              GCancellable *cancellable, GError **error)
{
  switch (export->kind) {
  case BW_EXPORT_PDF:
  case BW_EXPORT_PNG:
    return export_report (path, snapshots, export, cancellable, error);
  case BW_EXPORT_STRETCHES:
    return bw_export_stretches (path, snapshots, export->report.anonymous, cancellable, error);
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

gboolean
bw_export (const char *path, GPtrArray *snapshots, const BwExport *export,
           GCancellable *cancellable, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (snapshots->len == 0)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("There is nothing to export. Open a recording first."));
  if (is_exported (path, snapshots))
    return BW_FAIL (
        error, BW_ERROR_BAD_OPTION,
        _ ("“%s” is a recording or a review, and is never written over. Choose another name."),
        name);
  if (export->kind >= BW_EXPORT_ANNOTATIONS && snapshots->len > 1)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("This format holds one recording. Choose one."));
  if (!bw_overwrite_check (path, export->replace, error))
    return FALSE;

  g_autoptr (GPtrArray) prepared = bw_export_prepare (snapshots, export);

  if (!write_export (path, prepared, export, cancellable, error))
    return FALSE;
  bw_overwrite_note (path);
  return TRUE;
}
