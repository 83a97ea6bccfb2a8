/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sends growing recordings until the program is stopped. */

#include "cli/bw-send-follow.h"

#include <glib/gi18n.h>

#include "cli/bw-rounds.h"
#include "clinic/bw-stream.h"

typedef struct {
  const BwInvocation *invocation;
  BwServer *server;
  BwExit status;
} Sending;

typedef struct {
  Sending *sending;
  char *path;
  BwStream *stream;
  /* What the server has not heard yet: of data, and of the end. */
  gboolean behind;
  gboolean ended;
  gboolean refused;
  gint64 printed_id;
  char *complaint;
} Sent;

static gpointer
begin (const char *path, const BwSource *source, gpointer data)
{
  Sending *sending = data;
  g_autoptr (BwClaim) claim = bw_claim_new (path, source);
  g_autoptr (BwOptions) options = bw_claim_strip_options (sending->invocation->options);
  Sent *self = g_new0 (Sent, 1);

  bw_claim_apply_options (claim, path, sending->invocation->options);
  if (claim->name_asked)
    bw_options_set (options, "subject", claim->name, NULL);
  if (claim->identifier_asked)
    bw_options_set (options, "identifier", claim->identifier, NULL);
  self->sending = sending;
  self->path = g_strdup (path);
  self->stream = bw_stream_new (sending->server, source->files, options);
  self->complaint = g_strdup ("");
  return self;
}

static void
end (gpointer data)
{
  Sent *self = data;

  if (self->behind && !self->refused)
    self->sending->status = bw_fail (
        self->path, _ ("The server does not have all of it. Run send --follow again to go on."));
  bw_stream_free (self->stream);
  g_free (self->complaint);
  g_free (self->path);
  g_free (self);
}

static void
complain (Sent *self, const char *text)
{
  if (*text != '\0' && !g_str_equal (text, self->complaint))
    bw_fail (self->path, text);
  bw_entity_set_text (&self->complaint, text);
}

static gboolean
step (gpointer data, BwRound round, GCancellable *stopping)
{
  Sent *self = data;
  g_autoptr (GError) error = NULL;
  /* Ctrl+C is someone's decision. When the machine shuts down, the ward should see data stop. */
  const gboolean ends = round == BW_ROUND_CLOSED || round == BW_ROUND_INTERRUPTED;

  self->behind |= round == BW_ROUND_GROWN || round == BW_ROUND_CLOSED ||
                  (round > BW_ROUND_CLOSED && !self->ended);
  self->ended = ends || (self->ended && round != BW_ROUND_GROWN);
  if (!self->behind || self->refused)
    return TRUE;
  self->behind = !bw_stream_send (self->stream, self->ended, stopping, &error);
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    complain (self, error != NULL ? error->message : bw_stream_get_lack (self->stream));
  if (bw_stream_get_id (self->stream) != 0 && bw_stream_get_id (self->stream) != self->printed_id) {
    self->printed_id = bw_stream_get_id (self->stream);
    printf ("{\"id\": %" G_GINT64_FORMAT "}\n", self->printed_id);
    (void) fflush (stdout);
  }
  self->refused = g_error_matches (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_REFUSED);
  if (self->refused)
    self->sending->status = BW_EXIT_FAILED;
  return !g_error_matches (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_TOKEN);
}

BwExit
bw_send_follow (const BwInvocation *invocation, BwServer *server)
{
  Sending self = { invocation, server };
  const BwExit status = bw_rounds_run (&(BwRounds){ begin, step, end, &self }, invocation);

  return MAX (status, self.status);
}
