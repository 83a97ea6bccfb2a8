/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Loads the recordings that a command line names, several at once. */

#pragma once

#include "cli/bw-invocation.h"

typedef struct {
  /* As it was given, or found in a folder. */
  const char *path;
  BwLoad *load;
  /* NULL if it failed; the load's error says why, and it has been reported. */
  BwSnapshot *shown;
  GString *text;
} BwBatchItem;

typedef void (*BwBatchFunc) (BwBatchItem *item, gpointer data);

typedef struct {
  /* Identify each recording, to add it to the review. */
  gboolean to_add;
  gboolean for_display;
  /* The results are gathered by subject, so a doubt about whose a file is must be told. */
  gboolean by_subject;
  /* Delivering asks the user, which a line of progress would write over. */
  gboolean asks;
  /* Called on any thread as each is loaded; may be NULL. */
  BwBatchFunc prepare;
  /* Called for one at a time, in the order given. */
  BwBatchFunc deliver;
  gpointer data;
} BwBatch;

BwExit bw_batch_run (const BwBatch *self, const BwInvocation *invocation);
/* Adds to @snapshots all that can be loaded. */
BwExit bw_batch_collect (const BwInvocation *invocation, gboolean for_display,
                         GPtrArray *snapshots);
/* The same, and adds to @missing a line for each that cannot. */
BwExit bw_batch_collect_all (const BwInvocation *invocation, gboolean for_display,
                             GPtrArray *snapshots, GPtrArray *missing);

/* The recording in the review that @path is, by its content or else by its place; or NULL. */
const BwEntity *bw_batch_find (const BwInvocation *invocation, const char *path);
