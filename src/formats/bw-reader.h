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

/* Refusals, each of which names the source's format. The macros are FALSE, like BW_FAIL. */
void bw_reader_set_damaged (const BwSource *source, GError **error);
void bw_reader_set_variant (const BwSource *source, const char *variant, GError **error);
void bw_reader_set_no_rhythm (const BwSource *source, GError **error);
#define BW_FAIL_DAMAGED(source, error) (bw_reader_set_damaged (source, error), FALSE)
#define BW_FAIL_VARIANT(source, variant, error)                                                    \
  (bw_reader_set_variant (source, variant, error), FALSE)
#define BW_FAIL_NO_RHYTHM(source, error) (bw_reader_set_no_rhythm (source, error), FALSE)

void bw_reader_warn_cut_short (BwSource *source);
void bw_reader_warn_checksum (BwSource *source);
void bw_reader_warn_other_strips (BwSource *source);
