/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording is known by its bytes, so that it can be moved, and cannot be changed unseen. */

#pragma once

#include "formats/bw-source.h"
#include "review/store/bw-entity.h"

/* A recording row, of no subject yet, that says where @source is and what it holds. */
BwEntity *bw_identity_of (const BwSource *source, GCancellable *cancellable, GError **error);

/* Where a recording's main file was last seen. */
char *bw_identity_get_path (const BwEntity *recording);
/* All its files, the main one first. */
GPtrArray *bw_identity_list_files (const BwEntity *recording);

/* Whether @path, with the recording's other files beside it, is @recording. @hashes remembers what
 * has been read between calls for one path; its keys and values are strings that it owns. */
gboolean bw_identity_is_at (const BwEntity *recording, const char *path, GHashTable *hashes,
                            GCancellable *cancellable);

typedef enum {
  BW_FILE_SAME,
  BW_FILE_MISSING,
  BW_FILE_CHANGED,
} BwFileState;

/* Reads the files only if their sizes or times have changed. */
BwFileState bw_identity_check (const BwEntity *recording, GCancellable *cancellable);
