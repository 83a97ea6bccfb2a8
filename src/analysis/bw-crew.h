/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Shares a number of threads between recordings and the chunks within each: a loop takes on a
 * helper whenever a thread's place is free. */
typedef struct {
  int n_free;
} BwCrew;

/* A thread that analyses holds a place from start to end. */
void bw_crew_enter (BwCrew *self);
void bw_crew_leave (BwCrew *self);

typedef void (*BwCrewFunc) (guint index, gpointer data);

/* Calls @func for each index below @n, begun in order, and returns when all are done. With no
 * crew the caller does them all. */
void bw_crew_run (BwCrew *self, guint n, BwCrewFunc func, gpointer data);
