/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Knows a file again as one of a review's recordings, before it is opened. */

#pragma once

#include "review/import/bw-identity.h"
#include "review/store/bw-row-set.h"

/* A review's recordings, removed ones too, as they were when it was made. Any thread may ask it,
 * and an answer reads only the file in question, however many are known. */
typedef struct _BwKnownFiles BwKnownFiles;

typedef struct {
  BwEntity *row;
  /* What it is read with. */
  BwOptions *options;
} BwKnownFile;

BwKnownFiles *bw_known_files_new (const BwRowSet *row_set);
BwKnownFiles *bw_known_files_ref (BwKnownFiles *self);
void bw_known_files_unref (BwKnownFiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwKnownFiles, bw_known_files_unref)

/* The recording whose content @path has, or NULL. What had to be hashed for that is added to
 * @identities, as from bw_identity_of(), unless that is NULL. */
const BwKnownFile *bw_known_files_find (const BwKnownFiles *self, const char *path,
                                        GPtrArray *identities, GCancellable *cancellable);
/* The recording that was at @path, if the file there is the same with more at its end. */
const BwKnownFile *bw_known_files_find_continued (const BwKnownFiles *self, const char *path);
