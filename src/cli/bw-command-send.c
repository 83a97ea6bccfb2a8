/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The send command. */

#include <glib/gi18n.h>
#include <unistd.h>

#include "cli/bw-batch.h"
#include "cli/bw-send-follow.h"
#include "clinic/bw-outbox.h"
#include "review/model/bw-describe.h"

typedef struct {
  const BwInvocation *invocation;
  const BwServer *server;
  gboolean confirmed;
  BwExit status;
} Sending;

/* Where nobody is at a terminal to be asked, the command itself is the confirmation. */
static gboolean
confirm (const Sending *self)
{
  char answer[16];

  if (self->confirmed || !isatty (STDIN_FILENO))
    return TRUE;
  (void) fprintf (stderr, _ ("Send it to %s? [y/N] "), self->server->url);
  return fgets (answer, sizeof answer, stdin) != NULL && g_ascii_tolower (answer[0]) == 'y';
}

static void
queue (BwBatchItem *item, gpointer data)
{
  Sending *self = data;

  if (item->load->error != NULL)
    return;

  g_autoptr (BwSnapshot) shown =
      bw_snapshot_new (item->load, NULL, NULL, &self->invocation->settings);
  g_autofree char *quality = bw_describe_quality (shown->assessment);
  g_autoptr (GError) error = NULL;

  bw_fail (item->path, quality);
  if (confirm (self) && !bw_outbox_add (self->server->url, shown, NULL, &error))
    self->status = bw_fail (item->path, error->message);
}

static BwExit
send_outbox (const BwServer *server)
{
  g_auto (BwDelivery) delivery = { 0 };

  bw_outbox_send (server, &delivery, NULL);
  for (guint i = 0; i < delivery.ids->len; i++)
    printf ("{\"id\": %" G_GINT64_FORMAT "}\n", g_array_index (delivery.ids, gint64, i));
  if (delivery.error == NULL)
    return BW_EXIT_OK;

  g_autofree char *waiting = g_strdup_printf (
      ngettext ("%u recording waits in the outbox. Run send again, with no file, to try again.",
                "%u recordings wait in the outbox. Run send again, with no file, to try again.",
                delivery.n_waiting),
      delivery.n_waiting);

  bw_fail (NULL, delivery.error->message);
  return delivery.n_waiting > 0 ? bw_fail (NULL, waiting) : BW_EXIT_FAILED;
}

BwExit
bw_command_send (char **arguments)
{
  g_autofree char *url = NULL;
  g_autofree char *token_path = NULL;
  g_autofree char *ca_path = NULL;
  g_autofree char *token = NULL;
  g_autoptr (GError) error = NULL;
  g_auto (BwInvocation) invocation = { 0 };
  Sending self = { &invocation };
  gboolean follow = FALSE;
  const GOptionEntry entries[] = {
    { "server", 0, 0, G_OPTION_ARG_STRING, &url, N_ ("The server’s address"), "URL" },
    { "token-file", 0, 0, G_OPTION_ARG_FILENAME, &token_path, N_ ("A file that holds the token"),
      "FILE" },
    { "ca-file", 0, 0, G_OPTION_ARG_FILENAME, &ca_path,
      N_ ("The certificate to trust, if it is the clinic’s own"), "FILE" },
    { "follow", 0, 0, G_OPTION_ARG_NONE, &follow,
      N_ ("Go on sending as the files grow, until stopped") },
    { "yes", 'y', 0, G_OPTION_ARG_NONE, &self.confirmed, N_ ("Send without asking") },
    G_OPTION_ENTRY_NULL,
  };
  BwExit status =
      bw_invocation_init (&invocation, arguments, "--server URL --token-file FILE [FILE…]", entries,
                          BW_TAKES_RECORDINGS | BW_TAKES_NO_PATH);

  if (status != BW_EXIT_OK)
    return status;
  if (url == NULL || token_path == NULL)
    return bw_fail_usage (&invocation, _ ("Give --server and --token-file."));
  if (!g_file_get_contents (token_path, &token, NULL, &error))
    return bw_fail_usage (&invocation, error->message);

  g_autoptr (BwServer) server = bw_server_new (url, token, ca_path, &error);

  if (server == NULL)
    return bw_fail_usage (&invocation, error->message);
  self.server = server;
  if (follow && invocation.paths == NULL)
    return bw_fail_usage (&invocation, _ ("Name the files or folders to follow."));
  if (follow)
    return confirm (&self) ? bw_send_follow (&invocation, server) : BW_EXIT_OK;
  if (invocation.paths != NULL)
    status = bw_batch_run (
        &(BwBatch){ .to_add = TRUE, .asks = TRUE, .deliver = queue, .data = &self }, &invocation);

  const BwExit sent = send_outbox (server);

  return MAX (MAX (status, self.status), sent);
}
