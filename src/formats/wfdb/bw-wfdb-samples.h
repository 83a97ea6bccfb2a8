/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decodes the samples of WFDB signal files. */

#pragma once

#include "formats/wfdb/bw-wfdb-header.h"

/* One signal's samples inside a WFDB signal file, in any encoding of signal(5). The file is opened
 * for each read, since a record may have more files than a process may hold open. */
typedef struct _BwWfdbTrack BwWfdbTrack;

BwWfdbTrack *bw_wfdb_track_new (const char *header_path, const BwWfdbHeader *header, guint signal,
                                GError **error);
void bw_wfdb_track_free (BwWfdbTrack *self);

const char *bw_wfdb_track_get_path (const BwWfdbTrack *self);
/* How many frames the file really holds. */
gint64 bw_wfdb_track_get_n_frames (const BwWfdbTrack *self);
/* Reads in physical units. Samples that the file lacks are left as they are in @out. */
gboolean bw_wfdb_track_read (const BwWfdbTrack *self, gint64 first, gssize n, float *out,
                             GError **error);
