/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports windows, intervals, episodes or hours as a CSV file. */

#pragma once

#include "review/model/bw-snapshot.h"

/* What has a row. */
typedef enum {
  BW_CSV_WINDOWS,
  BW_CSV_INTERVALS,
  BW_CSV_EPISODES,
  BW_CSV_HOURS,
} BwCsvKind;

void bw_csv_append_header (GString *out, BwCsvKind kind);
gboolean bw_export_csv (const char *path, const GPtrArray *snapshots, BwCsvKind kind,
                        gboolean anonymous, GCancellable *cancellable, GError **error);
/* The rows of one snapshot; @subject_index gives its alias if names are left out. */
void bw_export_append_csv (GString *out, BwCsvKind kind, const BwSnapshot *shown,
                           gboolean anonymous, guint subject_index);
