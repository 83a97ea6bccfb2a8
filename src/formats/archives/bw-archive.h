/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Paths that lead into an archive, such as /visits/march.zip/rex/a.edf. */

#pragma once

#include <gio/gio.h>

/* Such a path lasts, and is what a review keeps. The unpacked copy behind it is made when it is
 * needed, in the cache, and goes when the program ends. */

/* The file on disk that holds @path: its archive, or else @path itself. Reads no file. */
char *bw_archive_find_holder (const char *path);
/* A real file with the bytes of @path, which is @path itself unless that leads into an archive. */
char *bw_archive_resolve (const char *path, GCancellable *cancellable, GError **error);
/* A real folder with the contents of the archive at @path. */
char *bw_archive_get_folder (const char *path, GCancellable *cancellable, GError **error);

/* Removes the unpacked copy, if there is one, of the archive that is or holds @path. */
void bw_archive_forget (const char *path);
/* Removes all unpacked copies, but for those of other programs that are running. */
void bw_archive_clear (void);
