/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes EDF+. */

#pragma once

#include "formats/bw-source.h"

/* EDF has no missing samples. This, in a signal's prefiltering field, says what stands for them. */
#define BW_EDF_GAP_REMARK "Digital minimum: no signal"
/* In the recording field, this comes before a date that EDF's own fields cannot hold. */
#define BW_EDF_DATE_REMARK "date="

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
