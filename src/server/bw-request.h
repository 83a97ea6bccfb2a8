/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One request, and the ways to answer it. */

#pragma once

#include <libsoup/soup.h>

#include "review/live/bw-live.h"

#define BW_STATUS_TOO_MANY_REQUESTS 429
#define BW_MOST_UPLOADS 64

/* What all requests share. */
typedef struct {
  BwReview *review;
  BwLive *live;
  /* The folder of uploads, beside the review. */
  char *files_path;
  struct _BwAccessControl *access;
  struct _BwCommits *commits;
  goffset most_upload_bytes;
  guint n_uploading;
} BwService;

/* One request, from its headers until its answer. Whoever holds a reference may answer late, and
 * that is harmless if the client has gone. Main thread only. */
typedef struct _BwRequest {
  BwService *service;
  SoupServerMessage *message;
  /* The name of its token. */
  char *caller;
  gboolean reviewer;
  /* The recording or the subject that its path names, if it does. */
  gint64 recording_id;
  gint64 subject_id;
  GHashTable *query;
  void (*again) (struct _BwRequest *request);
  gboolean paused;
  gboolean gone;
} BwRequest;

BwRequest *bw_request_new (BwService *service, SoupServerMessage *message);
BwRequest *bw_request_of (SoupServerMessage *message);
BwRequest *bw_request_ref (BwRequest *self);
void bw_request_unref (BwRequest *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwRequest, bw_request_unref)

/* NULL if it is not given. */
const char *bw_request_get (const BwRequest *self, const char *key);
/* Answers 400 and returns FALSE unless the parameter is absent or from @least to @most. */
gboolean bw_request_get_count (BwRequest *self, const char *key, guint least, guint most,
                               guint *count);

/* The answer will come later. */
void bw_request_pause (BwRequest *self);
/* Stops reading the body until other requests have had their turn. */
void bw_request_give_way (BwRequest *self);
void bw_request_answer (BwRequest *self, guint status, const char *type, GBytes *body);
/* Takes over @json. */
void bw_request_answer_json (BwRequest *self, guint status, GString *json);
void bw_request_answer_id (BwRequest *self, guint status, gint64 id);
void bw_request_fail (BwRequest *self, guint status, const char *message);
/* The same before the body has been read, which then is not waited for if it is large. */
void bw_request_refuse (BwRequest *self, guint status, const char *message);

/* If recordings are still loading, as after a start, calls @again shortly and returns TRUE. */
gboolean bw_request_wait_for_loads (BwRequest *self, void (*again) (BwRequest *request));

typedef GBytes *(*BwRenderFunc) (gpointer data, GError **error);

/* Makes the answer on a worker. */
void bw_request_answer_later (BwRequest *self, const char *type, BwRenderFunc render, gpointer data,
                              GDestroyNotify destroy);
