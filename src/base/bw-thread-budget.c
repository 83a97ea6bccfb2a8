/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Shares the cores between recordings and the chunks within each. */

#include "base/bw-thread-budget.h"

typedef struct {
  BwThreadBudget *budget;
  guint n;
  guint next;
  BwThreadBudgetFunc func;
  gpointer data;
} Loop;

void
bw_thread_budget_enter (BwThreadBudget *self)
{
  g_atomic_int_add (&self->n_free, -1);
}

void
bw_thread_budget_leave (BwThreadBudget *self)
{
  g_atomic_int_inc (&self->n_free);
}

static gboolean
try_enter (BwThreadBudget *self)
{
  const int n_free = g_atomic_int_get (&self->n_free);

  return n_free > 0 && g_atomic_int_compare_and_exchange (&self->n_free, n_free, n_free - 1);
}

static gpointer
help (gpointer data)
{
  Loop *loop = data;

  for (guint index; (index = g_atomic_int_add (&loop->next, 1)) < loop->n;)
    loop->func (index, loop->data);
  bw_thread_budget_leave (loop->budget);
  return NULL;
}

void
bw_thread_budget_run (BwThreadBudget *self, guint n, BwThreadBudgetFunc func, gpointer data)
{
  g_autoptr (GPtrArray) helpers = g_ptr_array_new ();
  Loop loop = { self, n, 0, func, data };

  for (guint index; (index = g_atomic_int_add (&loop.next, 1)) < n;) {
    for (guint left = n - 1 - index; self != NULL && left > helpers->len && try_enter (self);)
      g_ptr_array_add (helpers, g_thread_new ("bw-helper", help, &loop));
    func (index, data);
  }
  if (helpers->len == 0)
    return;

  /* While it only waits, this thread's place can serve a loop inside a helper's. */
  bw_thread_budget_leave (self);
  for (guint i = 0; i < helpers->len; i++)
    g_thread_join (helpers->pdata[i]);
  bw_thread_budget_enter (self);
}
