/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the server's changes to disk, one at a time. */

#pragma once

#include "review/store/bw-store.h"

/* Changes that must be on disk before they are acknowledged or shown. They are planned and written
 * one at a time, so each is planned knowing all those before it. */
typedef struct _BwCommits BwCommits;

typedef struct {
  /* On the main thread, when its turn comes: the rows to write, or NULL if there are none. */
  GPtrArray *(*plan) (gpointer data);
  /* On the main thread, last. @rows is NULL if none were planned. */
  void (*finish) (gpointer data, GPtrArray *rows, const GError *error);
} BwCommitSteps;

/* Takes over @store. */
BwCommits *bw_commits_new (BwStore *store);
/* Only when none is under way. */
void bw_commits_free (BwCommits *self);
gboolean bw_commits_are_idle (const BwCommits *self);

void bw_commits_add (BwCommits *self, const BwCommitSteps *steps, gpointer data);
