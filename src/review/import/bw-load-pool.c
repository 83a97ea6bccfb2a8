/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The pool of workers that loads recordings. */

#include "review/import/bw-load-pool.h"

static void
run_in_pool (gpointer data, gpointer budget)
{
  g_autoptr (GTask) task = data;

  if (g_task_return_error_if_cancelled (task))
    return;
  bw_thread_budget_enter (budget);
  bw_load_run (g_task_get_task_data (task), budget, g_task_get_cancellable (task));
  bw_thread_budget_leave (budget);
  g_task_return_boolean (task, TRUE);
}

/* A pool of its own, so that a night's analyses never hold up a save or an export. */
static gpointer
start_pool (gpointer unused)
{
  static BwThreadBudget budget;

  budget.n_free = (int) g_get_num_processors ();
  return g_thread_pool_new (run_in_pool, &budget, budget.n_free, FALSE, NULL);
}

void
bw_load_run_async (BwLoad *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                   gpointer data)
{
  static GOnce pool = G_ONCE_INIT;
  GTask *task = g_task_new (NULL, cancellable, callback, data);

  /* Below drawing and input, so that the window stays lively while results pour in. */
  g_task_set_priority (task, G_PRIORITY_DEFAULT_IDLE);
  g_task_set_task_data (task, bw_load_ref (self), (GDestroyNotify) bw_load_unref);
  g_thread_pool_push (g_once (&pool, start_pool, NULL), task, NULL);
}

BwLoad *
bw_load_run_finish (GAsyncResult *result)
{
  return g_task_propagate_boolean (G_TASK (result), NULL) ? g_task_get_task_data (G_TASK (result))
                                                          : NULL;
}
