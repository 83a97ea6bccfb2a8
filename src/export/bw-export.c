/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses an export's writer, and guards the file that it would replace. */

#include "export/bw-export.h"

#include <glib/gi18n.h>

#include "base/bw-output.h"
#include "export/bw-annotation-export.h"
#include "export/bw-anonymous.h"
#include "export/bw-edf-export.h"
#include "export/bw-overwrite.h"
#include "export/bw-picture.h"
#include "export/bw-stretch-export.h"
#include "formats/archives/bw-archive.h"

const char *
bw_export_ending (BwExportKind kind)
{
  static const char *const endings[BW_N_EXPORTS] = {
    [BW_EXPORT_PDF] = ".pdf",         [BW_EXPORT_PNG] = ".png",     [BW_EXPORT_TILES] = ".png",
    [BW_EXPORT_STRIP] = ".png",       [BW_EXPORT_WINDOWS] = ".csv", [BW_EXPORT_INTERVALS] = ".csv",
    [BW_EXPORT_EPISODES] = ".csv",    [BW_EXPORT_HOURS] = ".csv",   [BW_EXPORT_STRETCHES] = ".csv",
    [BW_EXPORT_ANNOTATIONS] = ".rev", [BW_EXPORT_EDF] = ".edf",
  };

  return endings[kind];
}

gboolean
bw_export_takes_one_recording (BwExportKind kind)
{
  return kind == BW_EXPORT_STRIP || kind == BW_EXPORT_ANNOTATIONS || kind == BW_EXPORT_EDF;
}

static GBytes *
draw (GPtrArray *snapshots, const BwExport *export, GCancellable *cancellable, GError **error)
{
  BwReportOptions options = export->report;

  if (export->kind == BW_EXPORT_TILES)
    return bw_picture_of_tiles (export->cells, &options, cancellable, error);
  if (export->kind == BW_EXPORT_STRIP)
    return bw_picture_of_strip (snapshots->pdata[0], export->from_s, export->to_s, &options,
                                cancellable, error);
  options.summary_only = export->kind == BW_EXPORT_PNG;

  g_autoptr (BwDocument) document = bw_report_new (snapshots, &options, cancellable);

  return options.summary_only ? bw_document_to_png (document, cancellable, error)
                              : bw_document_to_pdf (document, cancellable, error);
}

static gboolean
export_drawing (const char *path, GPtrArray *snapshots, const BwExport *export,
                GCancellable *cancellable, GError **error)
{
  g_autoptr (BwOutput) output = bw_output_new (path, error);
  g_autoptr (GBytes) bytes = output != NULL ? draw (snapshots, export, cancellable, error) : NULL;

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
  static const BwCsvKind tables[BW_N_EXPORTS] = { [BW_EXPORT_WINDOWS] = BW_CSV_WINDOWS,
                                                  [BW_EXPORT_INTERVALS] = BW_CSV_INTERVALS,
                                                  [BW_EXPORT_EPISODES] = BW_CSV_EPISODES,
                                                  [BW_EXPORT_HOURS] = BW_CSV_HOURS };

  switch (export->kind) {
  case BW_EXPORT_PDF:
  case BW_EXPORT_PNG:
  case BW_EXPORT_TILES:
  case BW_EXPORT_STRIP:
    return export_drawing (path, snapshots, export, cancellable, error);
  case BW_EXPORT_STRETCHES:
    return bw_export_stretches (path, snapshots, export->report.anonymous, cancellable, error);
  case BW_EXPORT_ANNOTATIONS:
    return bw_export_annotations (path, ((const BwSnapshot *) snapshots->pdata[0])->assessment,
                                  error);
  case BW_EXPORT_EDF:
    return bw_export_edf (path, snapshots->pdata[0], export->from_s, export->to_s,
                          export->report.anonymous, cancellable, error);
  default:
    return bw_export_csv (path, snapshots, tables[export->kind], export->report.anonymous,
                          cancellable, error);
  }
}

/* The same windows in the prepared snapshots. */
static GArray *
prepare_cells (const GArray *cells, GPtrArray *snapshots, const GPtrArray *prepared)
{
  GArray *moved = g_array_new (FALSE, FALSE, sizeof (BwWallCell));

  for (guint i = 0; cells != NULL && i < cells->len; i++) {
    BwWallCell cell = *BW_WALL_CELL (cells, i);
    guint index;

    if (g_ptr_array_find (snapshots, cell.shown, &index)) {
      cell.shown = prepared->pdata[index];
      g_array_append_val (moved, cell);
    }
  }
  return moved;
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
  if (bw_export_takes_one_recording (export->kind) && snapshots->len > 1)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("This format holds one recording. Choose one."));
  if (!bw_overwrite_check (path, export->replace, error))
    return FALSE;

  g_autoptr (GPtrArray) prepared = bw_export_prepare (snapshots, export);
  g_autoptr (GArray) cells = prepare_cells (export->cells, snapshots, prepared);
  BwExport settled = *export;

  settled.cells = cells;
  if (!write_export (path, prepared, &settled, cancellable, error))
    return FALSE;
  bw_overwrite_note (path);
  return TRUE;
}
