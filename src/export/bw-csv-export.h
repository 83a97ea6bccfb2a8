/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports windows or intervals as a CSV file. */

#pragma once

#include "export/bw-result.h"
#include "review/model/bw-snapshot.h"

gboolean bw_export_csv (const char *path, const GPtrArray *snapshots, BwCsvKind kind,
                        gboolean anonymous, GCancellable *cancellable, GError **error);
/* The rows of one snapshot; @subject_index gives its alias if names are left out. */
void bw_export_append_csv (GString *out, BwCsvKind kind, const BwSnapshot *shown,
                           gboolean anonymous, guint subject_index);
