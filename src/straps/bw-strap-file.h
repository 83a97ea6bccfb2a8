/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The growing text file of one strap's intervals. A worker writes it, and flushes each packet. */

#pragma once

#include "formats/bw-options.h"
#include "straps/bw-beat-clock.h"

typedef struct _BwStrapFile BwStrapFile;

/* @whose gives the subject, and may give the identifier and the species. The file is made in
 * @folder with the first interval, under a name that no file has. */
BwStrapFile *bw_strap_file_new (const char *folder, const BwOptions *whose);
/* Waits until all is written. */
void bw_strap_file_finish (BwStrapFile *self);
void bw_strap_file_free (BwStrapFile *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwStrapFile, bw_strap_file_free)

/* The times are Unix time. What cannot be written now is tried again with the next. */
void bw_strap_file_append (BwStrapFile *self, const BwTimedInterval *timed, guint n);

/* NULL until the file is there. */
const char *bw_strap_file_get_path (BwStrapFile *self);
/* The intervals that are safe on the disk. */
guint bw_strap_file_count (BwStrapFile *self);
/* Why the last write failed; NULL if it did not. */
char *bw_strap_file_dup_trouble (BwStrapFile *self);
