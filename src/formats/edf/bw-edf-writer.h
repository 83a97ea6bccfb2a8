/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes EDF+. */

#pragma once

#include "formats/bw-source.h"

typedef struct {
  double start_s;
  /* 0 for a moment. */
  double duration_s;
  const char *text;
} BwEdfNote;

typedef struct {
  double start_s;
  double end_s;
  /* BwEdfNote in order of time, in seconds from the start of the recording; may be NULL. */
  const GArray *notes;
  /* Leaves out the subject and the date. */
  gboolean anonymous;
} BwEdfExport;

/* Writes a stretch of every channel of @source as EDF+. A gap rests on the lowest value, and is
 * annotated. */
gboolean bw_edf_write (const char *path, const BwSource *source, const BwEdfExport *export,
                       GCancellable *cancellable, GError **error);
