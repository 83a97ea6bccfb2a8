/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads regular files from any thread, and finds files beside one another. */

#pragma once

#include <glib.h>

/* A regular file, open for reading only. Any number of threads may read it at once. */
typedef struct {
  char *path;
  int descriptor;
  gint64 size;
} BwFile;

BwFile *bw_file_open (const char *path, GError **error);
void bw_file_free (BwFile *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwFile, bw_file_free)

/* Reads exactly @size bytes, or fails. */
gboolean bw_file_read (const BwFile *self, gint64 offset, gint64 size, void *buffer,
                       GError **error);
/* The same into a new buffer with a NUL after it, once the file is known to hold that much. */
guint8 *bw_file_load (const BwFile *self, gint64 offset, gint64 size, GError **error);

/* The path of the file called @name, in any letter case, in the folder of @path; else NULL. A name
 * that leads out of that folder finds nothing. */
char *bw_path_find_beside (const char *path, const char *name);
/* The file's name without folder, ending or “.gz”, in the file system's encoding. */
char *bw_path_stem (const char *path);
gboolean bw_path_is_same_file (const char *a, const char *b);
gboolean bw_path_has_ending (const char *path, const char *ending);

static inline guint16
bw_le16 (const guint8 *bytes)
{
  return (guint16) (bytes[0] | bytes[1] << 8);
}

static inline gint32
bw_le24_signed (const guint8 *bytes)
{
  return bw_le16 (bytes) + 65536 * (gint8) bytes[2];
}

static inline guint32
bw_le32 (const guint8 *bytes)
{
  return bw_le16 (bytes) | (guint32) bw_le16 (bytes + 2) << 16;
}
