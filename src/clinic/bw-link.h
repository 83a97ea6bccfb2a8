/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "clinic/bw-client.h"
#include "review/bw-review.h"

/* Keeps a review in step with a server for as long as it lives, and retries what is waiting.
 *
 * Signals: “changed” after each round; “arrived” with the number of new recordings and of those
 * with an alert; “delivered” with the number sent and, or NULL, why one was refused. */
#define BW_TYPE_LINK (bw_link_get_type ())
G_DECLARE_FINAL_TYPE (BwLink, bw_link, BW, LINK, GObject)

/* Without @reviewing it only empties the outbox, and does not call the server when that is empty.
 */
BwLink *bw_link_new (BwReview *review, BwServer *server, gboolean reviewing);
/* Starts a round now. */
void bw_link_poke (BwLink *self);

const BwServer *bw_link_get_server (BwLink *self);
gboolean bw_link_is_reviewing (BwLink *self);
/* Why the last round failed and what is waiting, or NULL. */
const char *bw_link_get_trouble (BwLink *self);
