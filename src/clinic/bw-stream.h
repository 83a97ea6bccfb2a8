/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sends a recording to a server in pieces, as it grows. */

#pragma once

#include "clinic/bw-client.h"

/* It keeps nothing on disk: a new one finds out from the server where an earlier one stopped. */
typedef struct _BwStream BwStream;

/* @paths are the recording's files, the main one first. @options say how to read it. */
BwStream *bw_stream_new (BwServer *server, const GPtrArray *paths, const BwOptions *options);
void bw_stream_free (BwStream *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwStream, bw_stream_free)

/* Sends what the server lacks; with @last, says that the recording has ended. After a failure it
 * may simply be called again. */
gboolean bw_stream_send (BwStream *self, gboolean last, GCancellable *cancellable, GError **error);
/* The recording's id on the server; 0 while there is too little to read there. */
gint64 bw_stream_get_id (const BwStream *self);
/* Then, what the server says is lacking; else "". */
const char *bw_stream_get_lack (const BwStream *self);
