/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports a stretch of a recording, with its beats, as EDF+. */

#pragma once

#include "review/model/bw-snapshot.h"

/* An empty range is the whole recording. */
gboolean bw_export_edf (const char *path, const BwSnapshot *shown, double from_s, double to_s,
                        gboolean anonymous, GCancellable *cancellable, GError **error);
