/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the end of a growing table without parsing all that comes before. */

#pragma once

#include "formats/bw-source.h"

typedef struct _BwTextTail BwTextTail;

/* NULL if the file is no table of 8-bit text whose rows end in line feeds. */
BwTextTail *bw_text_tail_new (const char *path, const BwOptions *options);
void bw_text_tail_free (BwTextTail *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwTextTail, bw_text_tail_free)

/* Opens the rows that are new since the last call, after about @back_s of the older ones; with
 * INFINITY, all of them. A row that is only half written is left for the next time. @offset_s is
 * set to the time in the recording at which the result begins. */
BwSource *bw_text_tail_open (BwTextTail *self, double back_s, double *offset_s,
                             GCancellable *cancellable, GError **error);
