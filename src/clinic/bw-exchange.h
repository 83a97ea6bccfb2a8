/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One round of sending to and fetching from a server. */

#pragma once

#include "clinic/bw-outbox.h"

/* One round with a server, on a worker: sends the outbox and, for a reviewer, sends decisions and
 * fetches recordings and the others' decisions. It works on a copy of the review's rows. */
typedef struct {
  BwServer *server;
  gboolean reviewing;
  /* The review as it was when the round began. */
  BwRowSet *row_set;
  /* The server's revision of each recording's decisions when they were last fetched, by content. */
  GHashTable *revisions;

  /* The rows to write, which stand even if the round then failed. */
  GPtrArray *rows;
  /* @row_set with the moves of this round. */
  BwRowSet *moved;
  /* The recordings that were fetched, and how many of them have an alert. */
  guint n_arrived;
  guint n_alerting;
  BwDelivery delivery;
  GError *error;
} BwExchange;

BwExchange *bw_exchange_new (BwServer *server, gboolean reviewing, const BwRowSet *row_set,
                             GHashTable *revisions);
void bw_exchange_free (BwExchange *self);
void bw_exchange_run (BwExchange *self, GCancellable *cancellable);
