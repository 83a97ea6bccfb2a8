/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The pool of workers that loads recordings. */

#pragma once

#include "review/import/bw-load.h"

/* Does bw_load_run() on the process's pool of workers, one for each core. */
void bw_load_run_async (BwLoad *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                        gpointer data);
/* The load that has ended, or NULL if it was cancelled. */
BwLoad *bw_load_run_finish (GAsyncResult *result);
