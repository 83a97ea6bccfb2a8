/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Shares the cores between recordings and the chunks within each. */

#pragma once

#include <glib.h>

/* Shares a number of threads between recordings and the chunks within each: a loop takes on a
 * helper whenever a thread's place is free. */
typedef struct {
  int n_free;
} BwThreadBudget;

/* A thread that analyses holds a place from start to end. */
void bw_thread_budget_enter (BwThreadBudget *self);
void bw_thread_budget_leave (BwThreadBudget *self);

typedef void (*BwThreadBudgetFunc) (guint index, gpointer data);

/* Calls @func for each index below @n, begun in order, and returns when all are done. With no
 * budget the caller does them all. */
void bw_thread_budget_run (BwThreadBudget *self, guint n, BwThreadBudgetFunc func, gpointer data);
