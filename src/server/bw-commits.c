/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the server's changes to disk, one at a time. */

#include "server/bw-commits.h"

#include <gio/gio.h>

typedef struct {
  BwCommits *owner;
  const BwCommitSteps *steps;
  gpointer data;
  GPtrArray *rows;
} Commit;

struct _BwCommits {
  BwStore *store;
  /* The first is being written. */
  GQueue queue;
};

BwCommits *
bw_commits_new (BwStore *store)
{
  BwCommits *self = g_new0 (BwCommits, 1);

  self->store = store;
  return self;
}

void
bw_commits_free (BwCommits *self)
{
  bw_store_free (self->store);
  g_free (self);
}

gboolean
bw_commits_are_idle (const BwCommits *self)
{
  return self->queue.length == 0;
}

static void
write_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Commit *commit = data;
  GError *error = NULL;

  if (commit->rows == NULL || bw_store_write (commit->owner->store, commit->rows, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void start_first (BwCommits *self);

static void
on_written (GObject *object, GAsyncResult *result, gpointer data)
{
  BwCommits *self = data;
  g_autofree Commit *commit = g_queue_pop_head (&self->queue);
  g_autoptr (GPtrArray) rows = commit->rows;
  g_autoptr (GError) error = NULL;

  g_task_propagate_boolean (G_TASK (result), &error);
  commit->steps->finish (commit->data, rows, error);
  if (self->queue.length > 0)
    start_first (self);
}

static void
start_first (BwCommits *self)
{
  Commit *commit = g_queue_peek_head (&self->queue);
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_written, self);

  commit->rows = commit->steps->plan (commit->data);
  g_task_set_task_data (task, commit, NULL);
  g_task_run_in_thread (task, write_in_thread);
}

void
bw_commits_add (BwCommits *self, const BwCommitSteps *steps, gpointer data)
{
  g_queue_push_tail (&self->queue, g_memdup2 (&(Commit){ self, steps, data }, sizeof (Commit)));
  if (self->queue.length == 1)
    start_first (self);
}
