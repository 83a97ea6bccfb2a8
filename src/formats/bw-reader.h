/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What each format supplies to the table in bw-formats.c. */

#pragma once

#include "formats/bw-source.h"

/* The start of a file, with NULs after it up to BW_HEAD_SIZE and one more. */
#define BW_HEAD_SIZE 8192

typedef struct {
  const char *path;
  gsize size;
  guint8 bytes[BW_HEAD_SIZE + 1];
} BwHead;

typedef gboolean BwSniffFunc (const BwHead *head);
/* Fills in @source, which has only its path. */
typedef gboolean BwOpenFunc (BwSource *source, const BwOptions *options, GCancellable *cancellable,
                             GError **error);
