/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays out the bytes of synthetic files: numbers of either order, zlib streams and archives. */

#pragma once

#include <gio/gio.h>

void bw_put (GByteArray *out, gint64 value, int size, gboolean big_endian);
void bw_put_double (GByteArray *out, double value, gboolean big_endian);
/* Fills up to @size with NULs; with 0, only the text. */
void bw_put_text (GByteArray *out, const char *text, gsize size);
/* With NULs, until @out has @size bytes. */
void bw_pad (GByteArray *out, gsize size);
/* Frees @part. */
void bw_put_part (GByteArray *out, GByteArray *part);
GByteArray *bw_bytes_of_text (const char *text);

/* Frees @plain. */
GByteArray *bw_deflate (GByteArray *plain, GZlibCompressorFormat format);

typedef struct {
  const char *name;
  /* Which is freed. */
  GByteArray *bytes;
  /* Makes it a symbolic link instead. */
  const char *link;
} BwMember;

typedef enum {
  BW_PACK_ZIP,
  /* Uncompressed, so that damage reaches what is inside. */
  BW_PACK_STORED_ZIP,
  BW_PACK_LOCKED_ZIP,
  BW_PACK_TAR,
} BwPack;

/* @members ends in one with no name. */
GByteArray *bw_pack (BwPack kind, const BwMember *members);
#define BW_ZIP(...) bw_pack (BW_PACK_ZIP, (const BwMember[]){ __VA_ARGS__, { NULL } })
