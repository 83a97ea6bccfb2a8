/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes rows to the store on a thread, and tries again after a failure. */

#include "review/store/bw-saver.h"

#define ROUND_INTERVAL_S 1

struct _BwSaver {
  GObject parent_instance;

  /* Held for each use of the store, from taking rows out of @waiting until they are written. */
  GMutex store_lock;
  BwStore *store;
  GMutex waiting_lock;
  GPtrArray *waiting;

  gboolean running;
  /* Rows came during the round, so what it read is out of date. */
  gboolean overtaken;
  gboolean must_read;
  char *failure;
  guint timer;
};

G_DEFINE_FINAL_TYPE (BwSaver, bw_saver, G_TYPE_OBJECT)

enum {
  CHANGED,
  NEWS,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static gboolean
write_waiting (BwSaver *self, GError **error)
{
  g_autoptr (GPtrArray) batch = bw_entity_list_new ();

  g_mutex_lock (&self->waiting_lock);
  g_ptr_array_extend (batch, self->waiting, (GCopyFunc) (GCallback) bw_entity_ref, NULL);
  g_mutex_unlock (&self->waiting_lock);
  if (batch->len > 0 && !bw_store_write (self->store, batch, error))
    return FALSE;

  g_mutex_lock (&self->waiting_lock);
  g_ptr_array_remove_range (self->waiting, 0, batch->len);
  g_mutex_unlock (&self->waiting_lock);
  return TRUE;
}

static void
run_round (GTask *task, gpointer object, gpointer must_read, GCancellable *cancellable)
{
  BwSaver *self = object;
  GError *error = NULL;
  GPtrArray *news = NULL;

  g_mutex_lock (&self->store_lock);
  if (write_waiting (self, &error) && (must_read != NULL || bw_store_has_news (self->store)))
    news = bw_store_read (self->store, &error);
  g_mutex_unlock (&self->store_lock);
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, news, (GDestroyNotify) g_ptr_array_unref);
}

static void
set_failure (BwSaver *self, const GError *error)
{
  if (g_strcmp0 (self->failure, error != NULL ? error->message : NULL) == 0)
    return;
  g_free (self->failure);
  self->failure = error != NULL ? g_strdup (error->message) : NULL;
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
on_round_done (GObject *object, GAsyncResult *result, gpointer data)
{
  BwSaver *self = BW_SAVER (object);
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) news = g_task_propagate_pointer (G_TASK (result), &error);
  const gboolean overtaken = self->overtaken;

  self->running = FALSE;
  if (news != NULL)
    self->must_read = overtaken;
  set_failure (self, error);
  if (overtaken)
    bw_saver_poke (self);
  else if (news != NULL)
    g_signal_emit (self, signals[NEWS], 0, news);
}

void
bw_saver_poke (BwSaver *self)
{
  self->overtaken = self->running;
  if (self->running)
    return;

  g_autoptr (GTask) task = g_task_new (self, NULL, on_round_done, NULL);

  self->running = TRUE;
  g_task_set_task_data (task, self->must_read ? self : NULL, NULL);
  g_task_run_in_thread (task, run_round);
}

static gboolean
on_timer (gpointer data)
{
  BwSaver *self = data;

  if (!self->running)
    bw_saver_poke (self);
  return G_SOURCE_CONTINUE;
}

void
bw_saver_save (BwSaver *self, const GPtrArray *entities)
{
  g_mutex_lock (&self->waiting_lock);
  g_ptr_array_extend (self->waiting, (GPtrArray *) entities, (GCopyFunc) (GCallback) bw_entity_ref,
                      NULL);
  g_mutex_unlock (&self->waiting_lock);
  bw_saver_poke (self);
}

gboolean
bw_saver_flush (BwSaver *self)
{
  g_autoptr (GError) error = NULL;

  g_mutex_lock (&self->store_lock);
  write_waiting (self, &error);
  g_mutex_unlock (&self->store_lock);
  set_failure (self, error);
  return error == NULL;
}

const char *
bw_saver_get_failure (BwSaver *self)
{
  return self->failure;
}

BwSaver *
bw_saver_new (BwStore *store)
{
  BwSaver *self = g_object_new (BW_TYPE_SAVER, NULL);

  self->store = store;
  self->timer = g_timeout_add_seconds (ROUND_INTERVAL_S, on_timer, self);
  return self;
}

static void
bw_saver_finalize (GObject *object)
{
  BwSaver *self = BW_SAVER (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  bw_store_free (self->store);
  g_ptr_array_unref (self->waiting);
  g_free (self->failure);
  G_OBJECT_CLASS (bw_saver_parent_class)->finalize (object);
}

static void
bw_saver_class_init (BwSaverClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_saver_finalize;
  signals[CHANGED] = g_signal_new ("changed", BW_TYPE_SAVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 0);
  signals[NEWS] = g_signal_new ("news", BW_TYPE_SAVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_PTR_ARRAY);
}

static void
bw_saver_init (BwSaver *self)
{
  self->waiting = bw_entity_list_new ();
}
