/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Talks to one server. Every call blocks, so none is for the main thread. */

#pragma once

#include "clinic/bw-protocol.h"
#include "formats/bw-options.h"

#define BW_CLIENT_ERROR (bw_client_error_quark ())

/* Failures that another try cannot mend have their own codes. */
typedef enum {
  BW_CLIENT_ERROR_UNREACHABLE,
  BW_CLIENT_ERROR_TOKEN,
  BW_CLIENT_ERROR_ROLE,
  BW_CLIENT_ERROR_REFUSED,
  /* Only from bw_client_post(): the bytes do not fit what the server has. */
  BW_CLIENT_ERROR_CONFLICT,
} BwClientError;

GQuark bw_client_error_quark (void);

typedef struct {
  char *url;
  char *token;
  /* A certificate to trust in place of the system's; may be NULL. */
  char *ca_path;
  /* The monotonic time before which it has asked to be left alone, in seconds. Atomic. */
  int quiet_until_s;
} BwServer;

/* Fails for an address that would send patient data unencrypted off this machine. */
BwServer *bw_server_new (const char *url, const char *token, const char *ca_path, GError **error);
BwServer *bw_server_ref (BwServer *self);
void bw_server_unref (BwServer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwServer, bw_server_unref)

/* @route is what follows /v1/. With @body it is a POST. */
JsonObject *bw_client_ask (const BwServer *server, const char *route, const char *body,
                           GCancellable *cancellable, GError **error);
JsonObject *bw_client_post (const BwServer *server, const char *route, GBytes *body,
                            GCancellable *cancellable, GError **error);
gboolean bw_client_download (const BwServer *server, const char *route, const char *path,
                             GCancellable *cancellable, GError **error);
/* Sends the files of one recording, the main one first, and returns its id there; 0 on failure. */
gint64 bw_client_upload (const BwServer *server, const GPtrArray *paths, const char *query,
                         GCancellable *cancellable, GError **error);
