/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps a review in step with a server. */

#pragma once

#include "clinic/bw-client.h"
#include "review/model/bw-review.h"

/* Keeps a review in step with a server for as long as it lives, and retries what is waiting.
 *
 * Signals: “changed” after each round; “arrived” with the number of new recordings and of those
 * with an alert; “delivered” with the number sent and, or NULL, why one was refused. */
#define BW_TYPE_SERVER_SYNC (bw_server_sync_get_type ())
G_DECLARE_FINAL_TYPE (BwServerSync, bw_server_sync, BW, SERVER_SYNC, GObject)

/* Without @reviewing it only empties the outbox, and does not call the server when that is empty.
 */
BwServerSync *bw_server_sync_new (BwReview *review, BwServer *server, gboolean reviewing);
/* Starts a round now. */
void bw_server_sync_poke (BwServerSync *self);

const BwServer *bw_server_sync_get_server (BwServerSync *self);
gboolean bw_server_sync_is_reviewing (BwServerSync *self);
/* Why the last round failed and what is waiting, or NULL. */
const char *bw_server_sync_get_trouble (BwServerSync *self);
