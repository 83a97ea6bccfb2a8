/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Working space for what is unpacked: a folder in the cache that goes when the program ends. */

#pragma once

#include <gio/gio.h>

#include "base/bw-file.h"

/* The path of a new, empty folder. */
typedef char BwScratchFolder;

BwScratchFolder *bw_scratch_folder_new (GError **error);
/* Removes it, with all that it holds. */
void bw_scratch_folder_free (BwScratchFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwScratchFolder, bw_scratch_folder_free)

/* Whether @path lies in the working space. */
gboolean bw_scratch_holds (const char *path);
/* Removes what programs that crashed have left behind. */
void bw_scratch_sweep (void);

/* An empty file to append to and read: at @path, which must be new, or with no name if NULL. */
BwFile *bw_scratch_file_new (const char *path, GError **error);
gboolean bw_scratch_append (BwFile *file, const void *bytes, gint64 size, GError **error);

/* How many bytes a file of @packed_bytes may unpack to, and the refusal of more. */
gint64 bw_scratch_get_allowance (gint64 packed_bytes);
gboolean bw_scratch_check_size (gint64 size, gint64 allowance, GError **error);

/* Appends what @size bytes of @from inflate to, unless @to would grow past @allowance. */
gboolean bw_scratch_inflate (BwFile *to, const BwFile *from, gint64 offset, gint64 size,
                             GZlibCompressorFormat format, gint64 allowance,
                             GCancellable *cancellable, GError **error);
