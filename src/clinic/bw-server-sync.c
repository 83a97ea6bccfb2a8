/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps a review in step with a server. */

#include "clinic/bw-server-sync.h"

#include <glib/gi18n.h>

#include "clinic/bw-exchange.h"

#define ROUND_INTERVAL_S 5

struct _BwServerSync {
  GObject parent_instance;

  BwReview *review;
  BwServer *server;
  gboolean reviewing;
  GCancellable *cancellable;
  /* Only the running round touches it. */
  GHashTable *revisions;
  gboolean running;
  gboolean again;
  char *trouble;
  guint timer;
};

G_DEFINE_FINAL_TYPE (BwServerSync, bw_server_sync, G_TYPE_OBJECT)

enum {
  CHANGED,
  ARRIVED,
  DELIVERED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
run_round (GTask *task, gpointer object, gpointer exchange, GCancellable *cancellable)
{
  bw_exchange_run (exchange, cancellable);
  g_task_return_boolean (task, TRUE);
}

/* A row that the reviewer changed during the round stays as they left it, and goes out next time.
 */
static void
take_rows (BwServerSync *self, const BwExchange *exchange)
{
  const BwRowSet *row_set = bw_review_get_row_set (self->review);
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  for (guint i = 0; i < exchange->rows->len; i++) {
    const BwEntity *row = exchange->rows->pdata[i];
    const BwEntity *present = bw_row_set_get (row_set, row->id);
    const gboolean misplaced =
        present != NULL &&
        (present->table != row->table ||
         (row->table == BW_TABLE_MARKS && present->mark.recording_id != row->mark.recording_id));
    /* Its recording was erased during the round. */
    const gboolean orphaned = row->table == BW_TABLE_MARKS &&
                              bw_row_set_get (exchange->row_set, row->mark.recording_id) != NULL &&
                              bw_row_set_get (row_set, row->mark.recording_id) == NULL;

    if (present == bw_row_set_get (exchange->row_set, row->id) && !misplaced && !orphaned)
      g_ptr_array_add (rows, bw_entity_ref (row));
  }
  bw_review_write (self->review, rows);
}

static char *
describe_trouble (const BwExchange *exchange)
{
  const guint n_waiting = exchange->delivery.n_waiting;

  if (n_waiting > 0)
    return g_strdup_printf (ngettext ("%u recording waits to be sent. %s",
                                      "%u recordings wait to be sent. %s", n_waiting),
                            n_waiting, exchange->delivery.error->message);
  return exchange->error != NULL
             ? g_strdup_printf (_ ("Decisions are kept here and will be sent later. %s"),
                                exchange->error->message)
             : NULL;
}

static void
on_round_done (GObject *object, GAsyncResult *result, gpointer data)
{
  const BwExchange *exchange = g_task_get_task_data (G_TASK (result));

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  g_autoptr (BwServerSync) self = g_object_ref (data);
  const gboolean refused =
      g_error_matches (exchange->delivery.error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_REFUSED);

  take_rows (self, exchange);
  self->running = FALSE;
  g_free (self->trouble);
  self->trouble = describe_trouble (exchange);
  if (exchange->n_arrived > 0)
    g_signal_emit (self, signals[ARRIVED], 0, exchange->n_arrived, exchange->n_alerting);
  if (exchange->delivery.ids->len > 0 || refused)
    g_signal_emit (self, signals[DELIVERED], 0, exchange->delivery.ids->len,
                   refused ? exchange->delivery.error->message : NULL);
  g_signal_emit (self, signals[CHANGED], 0);
  if (self->again || exchange->n_arrived > 0)
    bw_server_sync_poke (self);
}

void
bw_server_sync_poke (BwServerSync *self)
{
  self->again = self->running;
  if (self->running)
    return;

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_round_done, self);

  self->running = TRUE;
  g_task_set_task_data (task,
                        bw_exchange_new (self->server, self->reviewing,
                                         bw_review_get_row_set (self->review), self->revisions),
                        (GDestroyNotify) bw_exchange_free);
  g_task_run_in_thread (task, run_round);
}

static gboolean
on_timer (gpointer data)
{
  BwServerSync *self = data;

  if (!self->running)
    bw_server_sync_poke (self);
  return G_SOURCE_CONTINUE;
}

const BwServer *
bw_server_sync_get_server (BwServerSync *self)
{
  return self->server;
}

gboolean
bw_server_sync_is_reviewing (BwServerSync *self)
{
  return self->reviewing;
}

const char *
bw_server_sync_get_trouble (BwServerSync *self)
{
  return self->trouble;
}

BwServerSync *
bw_server_sync_new (BwReview *review, BwServer *server, gboolean reviewing)
{
  BwServerSync *self = g_object_new (BW_TYPE_SERVER_SYNC, NULL);

  self->review = g_object_ref (review);
  self->server = bw_server_ref (server);
  self->reviewing = reviewing;
  self->timer = g_timeout_add_seconds (ROUND_INTERVAL_S, on_timer, self);
  bw_server_sync_poke (self);
  return self;
}

static void
bw_server_sync_finalize (GObject *object)
{
  BwServerSync *self = BW_SERVER_SYNC (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_object_unref (self->cancellable);
  g_object_unref (self->review);
  bw_server_unref (self->server);
  g_hash_table_unref (self->revisions);
  g_free (self->trouble);
  G_OBJECT_CLASS (bw_server_sync_parent_class)->finalize (object);
}

static void
bw_server_sync_class_init (BwServerSyncClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_server_sync_finalize;
  signals[CHANGED] = g_signal_new ("changed", BW_TYPE_SERVER_SYNC, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[ARRIVED] = g_signal_new ("arrived", BW_TYPE_SERVER_SYNC, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
  signals[DELIVERED] = g_signal_new ("delivered", BW_TYPE_SERVER_SYNC, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_STRING);
}

static void
bw_server_sync_init (BwServerSync *self)
{
  self->cancellable = g_cancellable_new ();
  self->revisions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}
