/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording is known by its bytes, so that it can be moved, and cannot be changed unseen. */

#pragma once

#include "formats/bw-source.h"
#include "review/store/bw-entity.h"

/* A recording row, of no subject yet, that says where the files at @paths are and what they hold.
 * The main file is the first. */
BwEntity *bw_identity_of (const GPtrArray *paths, GCancellable *cancellable, GError **error);
/* As a recording row spells them. */
char *bw_identity_make_uri (const char *path);
char *bw_identity_name_parts (const GPtrArray *paths);

/* Where a recording's main file was last seen. */
char *bw_identity_get_path (const BwEntity *recording);
/* All its files, the main one first; and what they would be if the main one were at @path. */
GPtrArray *bw_identity_list_files (const BwEntity *recording);
GPtrArray *bw_identity_list_files_at (const BwEntity *recording, const char *path);

/* Whether @path, with the recording's other files beside it, is @recording. */
gboolean bw_identity_is_at (const BwEntity *recording, const char *path, GCancellable *cancellable);
/* Whether its files have the sizes and times that they had. Reads none of them. */
gboolean bw_identity_is_untouched (const BwEntity *recording);
/* Whether its files still begin with all that they held, but for the lengths in a header. */
gboolean bw_identity_is_continued (const BwEntity *recording);
/* Makes @recording the longer one that @identity is of. */
void bw_identity_pass_on (const BwEntity *identity, BwEntity *recording);

typedef enum {
  BW_FILE_SAME,
  BW_FILE_MISSING,
  BW_FILE_CHANGED,
  /* It is the same recording, with more at its end. */
  BW_FILE_GROWN,
} BwFileState;

static inline gboolean
bw_file_state_is_intact (BwFileState state)
{
  return state == BW_FILE_SAME || state == BW_FILE_GROWN;
}

/* Reads the files only if their sizes or times have changed. */
BwFileState bw_identity_check (const BwEntity *recording, GCancellable *cancellable);
