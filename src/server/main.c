/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The server speaks only English: its answers are for programs, and the same in every locale. */

#include <glib-unix.h>
#include <locale.h>
#include <stdio.h>

#include "base/bw-program-setup.h"
#include "config.h"
#include "export/bw-alert-command.h"
#include "server/bw-access-control.h"
#include "server/bw-commits.h"
#include "server/bw-routes.h"

#define EXIT_USAGE 2
#define USUAL_PORT 8734
#define USUAL_UPLOAD_MIB 1024
/* With libsoup's own ten, the eleventh caller at once would wait a second to connect. */
#define BACKLOG 256

typedef struct {
  char *review;
  char *address;
  char *certificate;
  char *key;
  char *add_token;
  char *revoke_token;
  char *role;
  char *on_alert;
  gboolean list_tokens;
  gboolean version;
  int port;
  int upload_mib;
} Arguments;

static void
arguments_clear (Arguments *self)
{
  char *texts[] = { self->review,    self->address,      self->certificate, self->key,
                    self->add_token, self->revoke_token, self->role,        self->on_alert };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, arguments_clear)

static int
fail (int status, const char *message)
{
  g_printerr ("beatwall-server: %s\n", message);
  return status;
}

static int
manage_tokens (const Arguments *arguments)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwStore) store =
      bw_store_open (arguments->review, arguments->add_token != NULL, &error);
  g_autoptr (GPtrArray) tokens =
      store != NULL ? bw_store_read_table (store, BW_TABLE_TOKENS, &error) : NULL;
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  g_autofree char *token = NULL;

  if (tokens == NULL)
    return fail (EXIT_FAILURE, error->message);
  for (guint i = 0; i < tokens->len; i++) {
    const BwEntity *row = tokens->pdata[i];

    if (!row->removed && arguments->list_tokens)
      g_print ("%s\t%s\n", row->token.name, row->token.role);
    if (!row->removed && g_strcmp0 (row->token.name, arguments->revoke_token) == 0)
      g_ptr_array_add (rows, bw_entity_copy_removed (row, TRUE));
  }
  if (arguments->revoke_token != NULL && rows->len == 0)
    return fail (EXIT_FAILURE, "There is no token of that name. See them with --list-tokens.");
  if (arguments->add_token != NULL)
    g_ptr_array_add (rows, bw_token_new (arguments->add_token, arguments->role, &token));
  if (rows->len > 0 && !bw_store_write (store, rows, &error))
    return fail (EXIT_FAILURE, error->message);
  if (token != NULL)
    g_print ("%s\n", token);
  return EXIT_SUCCESS;
}

static SoupServer *
listen_as_told (const Arguments *arguments, GInetAddress *address, GError **error)
{
  g_autoptr (GSocketAddress) place = g_inet_socket_address_new (address, arguments->port);
  g_autoptr (GTlsCertificate) certificate = NULL;

  if (arguments->certificate != NULL &&
      (certificate = g_tls_certificate_new_from_files (
           arguments->certificate, arguments->key != NULL ? arguments->key : arguments->certificate,
           error)) == NULL)
    return NULL;

  g_autoptr (SoupServer) server = soup_server_new ("tls-certificate", certificate, NULL);

  g_autoptr (GSocket) socket = g_socket_new (g_inet_address_get_family (address),
                                             G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, error);

  if (socket == NULL)
    return NULL;
  g_socket_set_listen_backlog (socket, BACKLOG);
  return g_socket_bind (socket, place, TRUE, error) && g_socket_listen (socket, error) &&
                 soup_server_listen_socket (
                     server, socket, certificate != NULL ? SOUP_SERVER_LISTEN_HTTPS : 0, error)
             ? g_steal_pointer (&server)
             : NULL;
}

static gboolean
on_signal (gpointer stopped)
{
  *(gboolean *) stopped = TRUE;
  return G_SOURCE_CONTINUE;
}

static void
keep_result (GObject *object, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static gboolean
start_service (BwService *service, const char *path, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  bw_review_open_async (path, TRUE, NULL, NULL, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  service->review = bw_review_open_finish (result, error);

  g_autoptr (BwStore) for_access =
      service->review != NULL ? bw_store_open (path, FALSE, error) : NULL;
  BwStore *for_commits = for_access != NULL ? bw_store_open (path, FALSE, error) : NULL;

  if (for_commits == NULL)
    return FALSE;
  service->files_path = g_strconcat (bw_review_get_path (service->review), ".files", NULL);
  service->live = bw_live_new (service->review);
  service->access = bw_access_new (g_steal_pointer (&for_access));
  service->commits = bw_commits_new (for_commits);
  return TRUE;
}

static void
service_clear (BwService *self)
{
  g_clear_pointer (&self->commits, bw_commits_free);
  g_clear_pointer (&self->access, bw_access_free);
  g_clear_object (&self->live);
  g_clear_object (&self->review);
  g_free (self->files_path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwService, service_clear)

static int
serve (const Arguments *arguments, GInetAddress *address)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwAlertCommand) on_alert =
      arguments->on_alert != NULL ? bw_alert_command_new (arguments->on_alert, &error) : NULL;

  if (error != NULL)
    return fail (EXIT_USAGE, error->message);

  g_auto (BwService) service = { .most_upload_bytes = (goffset) arguments->upload_mib << 20 };
  g_autoptr (SoupServer) server = start_service (&service, arguments->review, &error)
                                      ? listen_as_told (arguments, address, &error)
                                      : NULL;
  gboolean stopped = FALSE;

  if (server == NULL)
    return fail (EXIT_FAILURE, error->message);

  GSList *uris = soup_server_get_uris (server);
  g_autofree char *url = g_uri_to_string (uris->data);

  g_slist_free_full (uris, (GDestroyNotify) g_uri_unref);
  if (on_alert != NULL)
    g_signal_connect_swapped (service.live, "alert", G_CALLBACK (bw_alert_command_run), on_alert);
  bw_uploads_clean (&service);
  bw_routes_attach (server, &service);
  g_unix_signal_add (SIGTERM, on_signal, &stopped);
  g_unix_signal_add (SIGINT, on_signal, &stopped);
  g_print ("Listening on %s\n", url);
  while (!stopped)
    g_main_context_iteration (NULL, TRUE);

  /* What has been received whole is still stored. */
  soup_server_disconnect (server);
  while (service.n_uploading > 0 || !bw_commits_are_idle (service.commits))
    g_main_context_iteration (NULL, TRUE);
  return EXIT_SUCCESS;
}

int
main (int argc, char **argv)
{
  g_auto (Arguments) arguments = { .port = USUAL_PORT, .upload_mib = USUAL_UPLOAD_MIB };
  const GOptionEntry entries[] = {
    { "review", 0, 0, G_OPTION_ARG_FILENAME, &arguments.review,
      "The review to serve; it is made if need be", "FILE" },
    { "port", 0, 0, G_OPTION_ARG_INT, &arguments.port, "The port to listen on; 0 takes a free one",
      "N" },
    { "address", 0, 0, G_OPTION_ARG_STRING, &arguments.address,
      "The IP address to listen on; any but loopback needs TLS", "IP" },
    { "tls-cert", 0, 0, G_OPTION_ARG_FILENAME, &arguments.certificate, "The certificate, as PEM",
      "FILE" },
    { "tls-key", 0, 0, G_OPTION_ARG_FILENAME, &arguments.key, "Its private key, as PEM", "FILE" },
    { "max-upload", 0, 0, G_OPTION_ARG_INT, &arguments.upload_mib, "The largest upload", "MIB" },
    { "on-alert", 0, 0, G_OPTION_ARG_FILENAME, &arguments.on_alert,
      "A program to run for each alert, with the finding as JSON on its input", "COMMAND" },
    { "add-token", 0, 0, G_OPTION_ARG_FILENAME, &arguments.add_token, "Print a new token and exit",
      "NAME" },
    { "role", 0, 0, G_OPTION_ARG_STRING, &arguments.role, "What the new token may do",
      "sender|reviewer" },
    { "revoke-token", 0, 0, G_OPTION_ARG_FILENAME, &arguments.revoke_token,
      "Revoke the tokens of a name and exit", "NAME" },
    { "list-tokens", 0, 0, G_OPTION_ARG_NONE, &arguments.list_tokens,
      "List the tokens’ names and roles and exit" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &arguments.version, "Print the version and exit" },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  bw_program_setup ("beatwall-server");
  bw_program_stop_translating ();
  g_option_context_add_main_entries (context, entries, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    return fail (EXIT_USAGE, error->message);
  if (arguments.version)
    return puts ("beatwall-server " PACKAGE_VERSION) < 0;
  if (arguments.review == NULL || argc > 1)
    return fail (EXIT_USAGE, "Name the review with --review. See --help.");
  if (arguments.add_token != NULL && bw_access_from_name (arguments.role) == BW_ACCESS_NONE)
    return fail (EXIT_USAGE, "Give --role sender or --role reviewer.");
  if (arguments.add_token != NULL || arguments.revoke_token != NULL || arguments.list_tokens)
    return manage_tokens (&arguments);

  g_autoptr (GInetAddress) address =
      g_inet_address_new_from_string (arguments.address != NULL ? arguments.address : "127.0.0.1");

  if (address == NULL || arguments.port < 0 || arguments.port > G_MAXUINT16 ||
      arguments.upload_mib < 1)
    return fail (EXIT_USAGE,
                 "--address takes an IP address, --port 0 to 65535, and --max-upload 1 or more.");
  if (!g_inet_address_get_is_loopback (address) && arguments.certificate == NULL)
    return fail (EXIT_USAGE, "Beyond this machine, patient data must be encrypted. Give --tls-cert "
                             "and --tls-key for TLS.");
  return serve (&arguments, address);
}
