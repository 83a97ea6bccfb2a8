/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the real server on loopback. */

#pragma once

#include <libsoup/soup.h>

#include "support/bw-test.h"

/* The real server on loopback, with a review in the test's folder and a token for each role. */
typedef struct {
  GSubprocess *process;
  const char *review;
  const char *url;
  const char *sender;
  const char *reviewer;
} BwTestServer;

/* Starts it, or after a stop starts it again on the same port. @options may be NULL. */
void bw_test_server_start (BwTestServer *self, const char *const *options);
/* With SIGTERM it must end cleanly. */
void bw_test_server_stop (BwTestServer *self, int signal);
void bw_test_server_clear (BwTestServer *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwTestServer, bw_test_server_clear)

const char *bw_test_server_add_token (const BwTestServer *self, const char *name, const char *role);

typedef struct {
  guint status;
  /* Up to its first NUL. */
  const char *text;
  const char *checksum;
} BwAnswer;

/* Posts the file at @body_path or, if that is NULL, gets. @token may be NULL. For any thread. */
BwAnswer bw_test_ask (const BwTestServer *self, const char *token, const char *route,
                      const char *body_path);
/* The same by the reviewer, where it must succeed. */
const char *bw_test_get (const BwTestServer *self, const char *route);
/* Returns the recording's own route. */
const char *bw_test_upload (const BwTestServer *self, const char *path);
