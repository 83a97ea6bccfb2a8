/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells a recording that is being written from one that has been overwritten. */

#pragma once

#include <gio/gio.h>

/* Where EDF keeps its count of records, which a recorder fills in as it goes or at the end. */
#define BW_EDF_COUNT_OFFSET 236
#define BW_EDF_COUNT_BYTES 8

/* Blanks the lengths that a recorder rewrites in a file's first @size bytes. */
void bw_growth_blank_lengths (guint8 *head, gsize size);
/* Whether two WFDB headers differ at most in the length and the checksums. */
gboolean bw_growth_is_same_wfdb_header (const char *a, const char *b);

/* The sizes of the files at @paths, and a hash of all in them that growth leaves alone. NULL if one
 * cannot be read. */
char *bw_growth_fingerprint (const GPtrArray *paths, GCancellable *cancellable);
/* Whether the files still begin with all that @fingerprint was made of. */
gboolean bw_growth_continues (const GPtrArray *paths, const char *fingerprint,
                              GCancellable *cancellable);
/* Whether the last of them is longer than it was then. Reads none of it. */
gboolean bw_growth_is_longer (const GPtrArray *paths, const char *fingerprint);

typedef enum {
  BW_GROWTH_NONE,
  BW_GROWTH_MORE,
  /* Its header, which gave no length, now gives one. It may have more, too. */
  BW_GROWTH_CLOSED,
  /* It is gone or shorter, or it no longer holds what it began and ended with. */
  BW_GROWTH_BROKEN,
} BwGrowthChange;

/* Keeps an eye on a recording's files, at a cost that does not depend on their length. */
typedef struct _BwGrowth BwGrowth;

/* The main file is the first, and the last holds samples. NULL if they cannot be read. */
BwGrowth *bw_growth_new (const GPtrArray *paths);
void bw_growth_free (BwGrowth *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwGrowth, bw_growth_free)

/* What has happened since the last look. */
BwGrowthChange bw_growth_look (BwGrowth *self);
/* Whether the header left the length open at the last look. */
gboolean bw_growth_is_open (const BwGrowth *self);
/* When the samples had last been written to, in Unix time. */
gint64 bw_growth_get_modified_us (const BwGrowth *self);
