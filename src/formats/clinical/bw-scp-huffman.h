/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The Huffman codes of SCP-ECG (EN 1064, section 2): the default table, or a file's own. */

#pragma once

#include "formats/bw-cursor.h"

typedef struct _BwScpHuffman BwScpHuffman;

/* From the body of section 2. NULL if the tables make no sense. */
BwScpHuffman *bw_scp_huffman_read (BwCursor *cursor);
void bw_scp_huffman_free (BwScpHuffman *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwScpHuffman, bw_scp_huffman_free)

/* Appends to @values (gint16) until it has @most, or the bytes end. FALSE at a code in no table. */
gboolean bw_scp_huffman_decode (const BwScpHuffman *self, const guint8 *bytes, gsize size,
                                gint64 most, GArray *values);
