/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Recordings that the user has chosen to send, kept on disk until their server has them. Sending
 * twice does no harm, because the server knows a recording by its content. Not for the main thread.
 */

#pragma once

#include "clinic/bw-client.h"
#include "review/model/bw-snapshot.h"

/* Copies the recording into the outbox, and fails if it is no longer what @shown was made from. */
gboolean bw_outbox_add (const char *url, const BwSnapshot *shown, GCancellable *cancellable,
                        GError **error);

typedef struct {
  /* The server's ids (gint64) for what was sent. */
  GArray *ids;
  guint n_waiting;
  /* Why the last failure happened. What the server refuses for good leaves the outbox. */
  GError *error;
} BwDelivery;

void bw_outbox_send (const BwServer *server, BwDelivery *delivery, GCancellable *cancellable);
void bw_delivery_clear (BwDelivery *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwDelivery, bw_delivery_clear)
