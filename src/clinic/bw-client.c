/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Makes requests to one server. */

#include "clinic/bw-client.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "base/bw-error.h"
#include "base/bw-output.h"
#include "base/bw-wait.h"
#include "config.h"

#define TIMEOUT_S 120
#define MOST_ANSWER_BYTES (64 << 20)
#define BLOCK_BYTES 65536
#define STATUS_TOO_MANY_REQUESTS 429
/* A busy server is waited for this often, and each time for at most this long. */
#define MOST_TRIES 5
#define LONGEST_WAIT_S 60
#define LONGEST_QUIET_S 86400

GQuark
bw_client_error_quark (void)
{
  return g_quark_from_static_string ("bw-client-error");
}

static gboolean
is_loopback (const char *host)
{
  g_autoptr (GInetAddress) address = g_inet_address_new_from_string (host);

  return address != NULL ? g_inet_address_get_is_loopback (address)
                         : g_ascii_strcasecmp (host, "localhost") == 0;
}

BwServer *
bw_server_new (const char *url, const char *token, const char *ca_path, GError **error)
{
  g_autoptr (GUri) uri = g_uri_parse (url, G_URI_FLAGS_NONE, NULL);
  const char *host = uri != NULL ? g_uri_get_host (uri) : NULL;
  g_autofree char *bare_token = g_strstrip (g_strdup (token));

  if (host == NULL || *host == '\0' ||
      !(g_str_equal (g_uri_get_scheme (uri), "https") ||
        (g_str_equal (g_uri_get_scheme (uri), "http") && is_loopback (host)))) {
    bw_set_error (error, BW_ERROR_BAD_OPTION,
                  _ ("The server’s address must start with https://. Plain http:// is only for a "
                     "server on this computer."));
    return NULL;
  }
  if (!g_regex_match_simple ("\\A[!-~]+\\z", bare_token, G_REGEX_RAW, 0)) {
    bw_set_error (error, BW_ERROR_BAD_OPTION,
                  _ ("That is not a token. Use the one line that the clinic gave you."));
    return NULL;
  }

  BwServer *self = g_atomic_rc_box_new0 (BwServer);

  self->url = g_strdup (url);
  while (g_str_has_suffix (self->url, "/"))
    self->url[strlen (self->url) - 1] = '\0';
  self->token = g_steal_pointer (&bare_token);
  self->ca_path =
      ca_path != NULL && *ca_path != '\0' ? g_canonicalize_filename (ca_path, NULL) : NULL;
  return self;
}

static void
server_clear (gpointer data)
{
  BwServer *self = data;

  g_free (self->url);
  g_free (self->token);
  g_free (self->ca_path);
}

BwServer *
bw_server_ref (BwServer *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_server_unref (BwServer *self)
{
  g_atomic_rc_box_release_full (self, server_clear);
}

typedef struct {
  SoupSession *session;
  SoupMessage *message;
  GInputStream *answer;
} Call;

static void
call_clear (Call *self)
{
  g_clear_object (&self->answer);
  g_clear_object (&self->message);
  g_clear_object (&self->session);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Call, call_clear)

static gboolean
fail_to_reach (const GError *cause, GError **error)
{
  if (g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_propagate_error (error, g_error_copy (cause));
  else if (cause->domain == G_TLS_ERROR)
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_UNREACHABLE,
                 _ ("The server’s certificate is not trusted (%s). Check the address, or give the "
                    "clinic’s certificate."),
                 cause->message);
  else
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_UNREACHABLE,
                 _ ("The server cannot be reached (%s). Check the address and the network."),
                 cause->message);
  return FALSE;
}

static gboolean
call_init (Call *self, const BwServer *server, const char *method, const char *route,
           GError **error)
{
  g_autofree char *url = g_strconcat (server->url, "/v1/", route, NULL);
  g_autofree char *authorization = g_strconcat ("Bearer ", server->token, NULL);
  g_autoptr (GError) cause = NULL;

  self->session = soup_session_new_with_options ("timeout", TIMEOUT_S, "user-agent",
                                                 "Beatwall/" PACKAGE_VERSION, NULL);
  self->message = soup_message_new (method, url);
  if (self->message == NULL)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("The server’s address cannot be used. Check its spelling."));
  /* Unencrypted data must not pass through a proxy, nor the token follow a redirect. */
  if (is_loopback (g_uri_get_host (soup_message_get_uri (self->message))))
    soup_session_set_proxy_resolver (self->session, NULL);
  soup_message_add_flags (self->message, SOUP_MESSAGE_NO_REDIRECT);
  soup_message_headers_replace (soup_message_get_request_headers (self->message), "Authorization",
                                authorization);
  if (server->ca_path == NULL)
    return TRUE;

  g_autoptr (GTlsDatabase) trusted = g_tls_file_database_new (server->ca_path, &cause);

  if (trusted == NULL)
    return fail_to_reach (cause, error);
  soup_session_set_tls_database (self->session, trusted);
  return TRUE;
}

static JsonObject *
read_object (const Call *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (GByteArray) all = g_byte_array_new ();
  g_autofree guint8 *block = g_malloc (BLOCK_BYTES);
  g_autoptr (GError) cause = NULL;
  gssize size;

  while (all->len < MOST_ANSWER_BYTES &&
         (size = g_input_stream_read (self->answer, block, BLOCK_BYTES, cancellable, &cause)) > 0)
    g_byte_array_append (all, block, size);

  g_autoptr (GBytes) bytes = g_byte_array_free_to_bytes (g_steal_pointer (&all));
  JsonObject *object = cause == NULL ? bw_protocol_parse (bytes) : NULL;

  if (cause != NULL)
    fail_to_reach (cause, error);
  else if (object == NULL)
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_UNREACHABLE,
                 _ ("What answers there is not a Beatwall server. Check the address."));
  return object;
}

/* Retry-After is a number of seconds, or a date. Returns whether the server has asked for a wait.
 */
static gboolean
note_retry_after (const Call *self, const BwServer *server)
{
  const guint status = soup_message_get_status (self->message);
  const char *text = soup_message_headers_get_one (
      soup_message_get_response_headers (self->message), "Retry-After");

  if (text == NULL ||
      (status != STATUS_TOO_MANY_REQUESTS && status != SOUP_STATUS_SERVICE_UNAVAILABLE))
    return FALSE;

  g_autoptr (GDateTime) date =
      g_ascii_isdigit (*text) ? NULL : soup_date_time_new_from_http_string (text);
  const gint64 wait_s = date != NULL
                            ? g_date_time_to_unix (date) - g_get_real_time () / G_USEC_PER_SEC
                            : g_ascii_strtoll (text, NULL, 10);

  g_atomic_int_set (
      &((BwServer *) server)->quiet_until_s,
      (int) (g_get_monotonic_time () / G_USEC_PER_SEC + 1 + CLAMP (wait_s, 0, LONGEST_QUIET_S)));
  return TRUE;
}

static gboolean
keep_quiet (const BwServer *server, GCancellable *cancellable, GError **error)
{
  const gint64 until_s = g_atomic_int_get (&server->quiet_until_s);

  if (until_s - g_get_monotonic_time () / G_USEC_PER_SEC > LONGEST_WAIT_S) {
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_UNREACHABLE,
                 _ ("The server is busy, and has asked to be tried again later."));
    return FALSE;
  }
  return bw_wait_until (until_s * G_USEC_PER_SEC, cancellable) ||
         !g_cancellable_set_error_if_cancelled (cancellable, error);
}

static void
set_body (Call *self, const char *type, const GPtrArray *parts)
{
  g_autoptr (GInputStream) body = g_memory_input_stream_new ();
  gsize size = 0;

  for (guint i = 0; i < parts->len; i++) {
    g_memory_input_stream_add_bytes (G_MEMORY_INPUT_STREAM (body), parts->pdata[i]);
    size += g_bytes_get_size (parts->pdata[i]);
  }
  /* A refusal then comes before the data has been sent. */
  if (size > BLOCK_BYTES)
    soup_message_headers_set_expectations (soup_message_get_request_headers (self->message),
                                           SOUP_EXPECTATION_CONTINUE);
  soup_message_set_request_body (self->message, type, body, (gssize) size);
}

static gboolean
call_judge (Call *self, GCancellable *cancellable, GError **error)
{
  const guint status = soup_message_get_status (self->message);

  if (SOUP_STATUS_IS_SUCCESSFUL (status))
    return TRUE;

  g_autoptr (JsonObject) answer = read_object (self, cancellable, NULL);
  const char *said = bw_protocol_get_string (answer, "error");
  const gboolean final =
      *said != '\0' && (status == SOUP_STATUS_BAD_REQUEST || status == SOUP_STATUS_CONFLICT ||
                        status == SOUP_STATUS_UNPROCESSABLE_ENTITY ||
                        status == SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE);

  if (status == SOUP_STATUS_UNAUTHORIZED)
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_TOKEN,
                 _ ("The server does not accept the token. Ask the clinic for a new one."));
  else if (status == SOUP_STATUS_FORBIDDEN)
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_ROLE,
                 _ ("This token can only send. Ask the clinic for a reviewer’s."));
  else
    g_set_error (error, BW_CLIENT_ERROR,
                 final ? BW_CLIENT_ERROR_REFUSED : BW_CLIENT_ERROR_UNREACHABLE,
                 _ ("The server answered %u. %s"), status, said);
  return FALSE;
}

/* With @parts, which are GBytes, it is a POST. */
static gboolean
call_send (Call *self, const BwServer *server, const char *route, const char *type,
           const GPtrArray *parts, GCancellable *cancellable, GError **error)
{
  g_autoptr (GError) cause = NULL;
  int n_tries = 0;

  do {
    call_clear (self);
    if (!keep_quiet (server, cancellable, error) ||
        !call_init (self, server, parts != NULL ? "POST" : "GET", route, error))
      return FALSE;
    if (parts != NULL)
      set_body (self, type, parts);
    self->answer = soup_session_send (self->session, self->message, cancellable, &cause);
    if (self->answer == NULL)
      return fail_to_reach (cause, error);
  } while (note_retry_after (self, server) && ++n_tries < MOST_TRIES);
  return call_judge (self, cancellable, error);
}

static GPtrArray *
parts_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
}

JsonObject *
bw_client_ask (const BwServer *server, const char *route, const char *body,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) parts = body != NULL ? parts_new () : NULL;
  g_auto (Call) call = { 0 };

  if (body != NULL)
    g_ptr_array_add (parts, g_bytes_new (body, strlen (body)));
  return call_send (&call, server, route, "application/json", parts, cancellable, error)
             ? read_object (&call, cancellable, error)
             : NULL;
}

JsonObject *
bw_client_post (const BwServer *server, const char *route, GBytes *body, GCancellable *cancellable,
                GError **error)
{
  g_autoptr (GPtrArray) parts = parts_new ();
  g_autoptr (GError) failure = NULL;
  g_auto (Call) call = { 0 };

  g_ptr_array_add (parts, g_bytes_ref (body));
  if (call_send (&call, server, route, "application/octet-stream", parts, cancellable, &failure))
    return read_object (&call, cancellable, error);
  if (g_error_matches (failure, BW_CLIENT_ERROR, BW_CLIENT_ERROR_REFUSED) &&
      soup_message_get_status (call.message) == SOUP_STATUS_CONFLICT)
    failure->code = BW_CLIENT_ERROR_CONFLICT;
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}

gboolean
bw_client_download (const BwServer *server, const char *route, const char *path,
                    GCancellable *cancellable, GError **error)
{
  g_autoptr (BwOutput) output = bw_output_new (path, error);
  g_autofree guint8 *block = g_malloc (BLOCK_BYTES);
  g_autoptr (GError) cause = NULL;
  g_auto (Call) call = { 0 };
  gssize size;

  if (output == NULL || !call_send (&call, server, route, NULL, NULL, cancellable, error))
    return FALSE;
  while ((size = g_input_stream_read (call.answer, block, BLOCK_BYTES, cancellable, &cause)) > 0)
    bw_output_write (output, block, size);
  return cause == NULL ? bw_output_commit (output, error) : fail_to_reach (cause, error);
}

gint64
bw_client_upload (const BwServer *server, const GPtrArray *paths, const char *query,
                  GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) parts = parts_new ();
  g_autoptr (GString) route = g_string_new ("recordings?");
  g_auto (Call) call = { 0 };

  /* The files follow one another in the body, and the query says where each ends. */
  g_string_append (route, query);
  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (GMappedFile) file = g_mapped_file_new (paths->pdata[i], FALSE, error);

    if (file == NULL)
      return 0;

    g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
    g_autofree char *name = g_filename_display_basename (paths->pdata[i]);

    g_ptr_array_add (parts, g_bytes_ref (bytes));
    g_string_append_printf (route, "%spart=%" G_GSIZE_FORMAT ":",
                            i > 0 || *query != '\0' ? "&" : "", g_bytes_get_size (bytes));
    g_string_append_uri_escaped (route, name, NULL, FALSE);
  }

  g_autoptr (JsonObject) answer =
      call_send (&call, server, route->str, "application/octet-stream", parts, cancellable, error)
          ? read_object (&call, cancellable, error)
          : NULL;

  if (answer != NULL && bw_protocol_get_id (answer, "id") == 0)
    g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_UNREACHABLE,
                 _ ("What answers there is not a Beatwall server. Check the address."));
  return bw_protocol_get_id (answer, "id");
}
