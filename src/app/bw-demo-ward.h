/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The demo's recordings and review in the user's data folder. */

#pragma once

#include <gio/gio.h>

typedef enum {
  /* Written once, and its review is kept. */
  BW_DEMO_FINISHED,
  /* Written from now on, with a new review. */
  BW_DEMO_LIVE,
} BwDemoKind;

typedef struct {
  char *recordings_path;
  char *review_path;
  GCancellable *playing;
} BwDemoWard;

void bw_demo_ward_prepare_async (BwDemoKind kind, GCancellable *cancellable,
                                 GAsyncReadyCallback callback, gpointer data);
/* A live one plays from here on, until it is freed. */
BwDemoWard *bw_demo_ward_prepare_finish (GAsyncResult *result, GError **error);
void bw_demo_ward_free (BwDemoWard *self);

/* Whether @path is the review of either kind. */
gboolean bw_demo_ward_has_review (const char *path);
