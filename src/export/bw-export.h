/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Everything that can be saved of a review, for the window and the command line alike. */

#pragma once

#include "export/bw-csv-export.h"
#include "export/bw-report.h"
#include "export/bw-result.h"

typedef enum {
  BW_EXPORT_PDF,
  /* Pictures: of the summary page, of some tiles and of a strip. */
  BW_EXPORT_PNG,
  BW_EXPORT_TILES,
  BW_EXPORT_STRIP,
  BW_EXPORT_WINDOWS,
  BW_EXPORT_INTERVALS,
  BW_EXPORT_EPISODES,
  BW_EXPORT_HOURS,
  BW_EXPORT_STRETCHES,
  BW_EXPORT_ANNOTATIONS,
  BW_EXPORT_EDF,
  BW_N_EXPORTS,
} BwExportKind;

typedef struct {
  BwExportKind kind;
  BwReportOptions report;
  /* For tiles: an array of BwWallCell, whose snapshots are among those exported. Borrowed. */
  const GArray *cells;
  /* For a strip; and for EDF+, where an empty range is the whole recording. */
  double from_s;
  double to_s;
  /* The user has agreed to replace a file that Beatwall did not write. */
  gboolean replace;
} BwExport;

const char *bw_export_ending (BwExportKind kind);
gboolean bw_export_takes_one_recording (BwExportKind kind);

/* The snapshots to hand to a writer: de-identified ones, if @export asks for that. */
GPtrArray *bw_export_prepare (const GPtrArray *snapshots, const BwExport *export);
/* Writes @path whole or not at all, and never over a recording. Not for the main thread. */
gboolean bw_export (const char *path, GPtrArray *snapshots, const BwExport *export,
                    GCancellable *cancellable, GError **error);
