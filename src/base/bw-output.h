/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a file whole or not at all. */

#pragma once

#include <glib.h>

/* A file that appears whole or not at all: it is written under another name, flushed to disk and
 * then renamed. Freeing it before bw_output_commit() leaves what was there untouched. */
typedef struct _BwOutput BwOutput;

BwOutput *bw_output_new (const char *path, GError **error);
void bw_output_free (BwOutput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwOutput, bw_output_free)

/* A failure is remembered, and reported by bw_output_commit(). */
void bw_output_write (BwOutput *self, const void *bytes, gsize size);
gboolean bw_output_commit (BwOutput *self, GError **error);

gboolean bw_output_save (const char *path, const void *bytes, gsize size, GError **error);

/* Makes a folder that only the user can enter, with those above it. */
gboolean bw_make_folder (const char *path, GError **error);
/* Flushes a folder's list of names, so that a file put there survives a power cut. */
void bw_sync_folder (const char *path);
/* Deletes a folder of our own making with all that is in it. Links are not followed. */
void bw_remove_folder (const char *path);
