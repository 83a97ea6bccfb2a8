/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps the analysis of one growing recording up to date. */

#pragma once

#include "rhythm/bw-pipeline.h"

/* It may pass from thread to thread, but only one may use it at a time. */
typedef struct _BwFollower BwFollower;

BwFollower *bw_follower_new (const char *path, const BwOptions *options, const BwSettings *settings,
                             gboolean for_display);
void bw_follower_free (BwFollower *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwFollower, bw_follower_free)

/* The analysis of all that the file now holds. The first call analyses it whole, and later ones
 * only its last minutes, so the caller must know that it has merely grown. */
BwAnalysis *bw_follower_update (BwFollower *self, GCancellable *cancellable, GError **error);

/* Spares the first update its work where it can, given an @analysis of the file as it once was. */
void bw_follower_resume (BwFollower *self, BwAnalysis *analysis, GCancellable *cancellable);

/* Whether a recording in @format is one that can be read while it is written. */
gboolean bw_follower_takes_format (const char *format);
