/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports the named stretches as a CSV file, one to a row. */

#pragma once

#include "review/model/bw-snapshot.h"

/* Fails if no recording has a named stretch. */
gboolean bw_export_stretches (const char *path, const GPtrArray *snapshots, gboolean anonymous,
                              GCancellable *cancellable, GError **error);
