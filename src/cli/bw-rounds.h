/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Looks at growing files again and again, until the program is told to stop. */

#pragma once

#include "cli/bw-invocation.h"
#include "formats/bw-growth.h"

typedef enum {
  BW_ROUND_QUIET,
  BW_ROUND_GROWN,
  /* No data has come for a while. Given once for each time that it stops. */
  BW_ROUND_STALLED,
  /* Its recorder has ended it, or it is of a kind that cannot grow. */
  BW_ROUND_CLOSED,
  /* The last round, after Ctrl+C; and after any other request to stop. */
  BW_ROUND_INTERRUPTED,
  BW_ROUND_TERMINATED,
} BwRound;

typedef struct {
  /* For a recording that has become readable, or has been overwritten by another. Returns what the
   * other two are given, or NULL to leave the file alone. */
  gpointer (*begin) (const char *path, const BwSource *source, gpointer data);
  /* Returns FALSE to stop the program, which has failed. */
  gboolean (*step) (gpointer item, BwRound round, GCancellable *stopping);
  GDestroyNotify end;
  gpointer data;
} BwRounds;

/* Files that come to the invocation's paths later are taken up too. */
BwExit bw_rounds_run (const BwRounds *self, const BwInvocation *invocation);

/* Cancelled by SIGINT and SIGTERM, from the first call on. A second signal ends the program. */
GCancellable *bw_catch_stop_signals (void);
