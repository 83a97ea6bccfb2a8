/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/bw-source.h"

/* What each format supplies to the table in bw-formats.c. */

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

BwSniffFunc bw_atc_sniff, bw_edf_sniff, bw_hrm_sniff, bw_ishne_sniff, bw_sound_sniff, bw_text_sniff,
    bw_wfdb_sniff;
BwOpenFunc bw_atc_open, bw_edf_open, bw_hrm_open, bw_ishne_open, bw_sound_open, bw_text_open,
    bw_wfdb_open;
