/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One request, and the ways to answer it. */

#include "server/bw-request.h"

#include "base/bw-json.h"

/* A refused body up to this size is read and dropped, which every client copes with. */
#define MOST_DRAINED_BYTES (32 << 20)
#define LINGER_S 2
#define WAIT_STEP_MS 50

static void
on_finished (SoupServerMessage *message, gpointer data)
{
  g_autoptr (BwRequest) self = g_object_steal_data (G_OBJECT (message), "bw-request");

  if (self != NULL)
    self->gone = TRUE;
}

BwRequest *
bw_request_new (BwService *service, SoupServerMessage *message)
{
  const char *query = g_uri_get_query (soup_server_message_get_uri (message));
  BwRequest *self = g_rc_box_new0 (BwRequest);

  self->service = service;
  self->message = g_object_ref (message);
  self->query = soup_form_decode (query != NULL ? query : "");
  g_object_set_data (G_OBJECT (message), "bw-request", bw_request_ref (self));
  g_signal_connect (message, "finished", G_CALLBACK (on_finished), NULL);
  g_signal_connect (message, "disconnected", G_CALLBACK (on_finished), NULL);
  return self;
}

BwRequest *
bw_request_of (SoupServerMessage *message)
{
  return g_object_get_data (G_OBJECT (message), "bw-request");
}

static void
request_clear (gpointer data)
{
  BwRequest *self = data;

  g_object_unref (self->message);
  g_hash_table_unref (self->query);
  g_free (self->caller);
}

BwRequest *
bw_request_ref (BwRequest *self)
{
  return g_rc_box_acquire (self);
}

void
bw_request_unref (BwRequest *self)
{
  g_rc_box_release_full (self, request_clear);
}

const char *
bw_request_get (const BwRequest *self, const char *key)
{
  const char *value = g_hash_table_lookup (self->query, key);

  return value != NULL && *value != '\0' ? value : NULL;
}

gboolean
bw_request_get_count (BwRequest *self, const char *key, guint least, guint most, guint *count)
{
  g_autofree char *message =
      g_strdup_printf ("%s takes a whole number from %u to %u.", key, least, most);
  guint64 number = *count;

  if (bw_request_get (self, key) != NULL &&
      !g_ascii_string_to_unsigned (bw_request_get (self, key), 10, least, most, &number, NULL)) {
    bw_request_fail (self, SOUP_STATUS_BAD_REQUEST, message);
    return FALSE;
  }
  *count = number;
  return TRUE;
}

void
bw_request_pause (BwRequest *self)
{
  if (!self->paused && !self->gone)
    soup_server_message_pause (self->message);
  self->paused = TRUE;
}

static gboolean
take_turn (gpointer data)
{
  BwRequest *self = data;

  if (!self->gone)
    soup_server_message_unpause (self->message);
  return G_SOURCE_REMOVE;
}

void
bw_request_give_way (BwRequest *self)
{
  soup_server_message_pause (self->message);
  g_idle_add_full (G_PRIORITY_DEFAULT_IDLE, take_turn, bw_request_ref (self),
                   (GDestroyNotify) bw_request_unref);
}

void
bw_request_answer (BwRequest *self, guint status, const char *type, GBytes *body)
{
  SoupMessageHeaders *headers = soup_server_message_get_response_headers (self->message);

  /* Only the method and the status: a path or a query may hold a patient's name. */
  g_printerr ("%.8s %u\n", soup_server_message_get_method (self->message), status);
  if (self->gone)
    return;
  soup_server_message_set_status (self->message, status, NULL);
  soup_message_headers_set_content_type (headers, type, NULL);
  /* libsoup 3.2 never closes a kept connection that the client has closed. */
  soup_message_headers_replace (headers, "Connection", "close");
  soup_message_headers_replace (headers, "Cache-Control", "no-store");
  soup_message_headers_replace (headers, "X-Content-Type-Options", "nosniff");
  if (status == SOUP_STATUS_UNAUTHORIZED)
    soup_message_headers_replace (headers, "WWW-Authenticate", "Bearer");
  if (status == BW_STATUS_TOO_MANY_REQUESTS || status == SOUP_STATUS_SERVICE_UNAVAILABLE)
    soup_message_headers_replace (headers, "Retry-After", "1");
  if (g_bytes_get_size (body) > 0)
    soup_message_body_append_bytes (soup_server_message_get_response_body (self->message), body);
  if (self->paused)
    soup_server_message_unpause (self->message);
  self->paused = FALSE;
}

void
bw_request_answer_json (BwRequest *self, guint status, GString *json)
{
  g_autoptr (GBytes) body = g_string_free_to_bytes (g_string_append_c (json, '\n'));

  bw_request_answer (self, status, "application/json", body);
}

void
bw_request_answer_id (BwRequest *self, guint status, gint64 id)
{
  GString *json = g_string_new ("{");

  bw_json_number (json, "id", (double) id, 0);
  bw_request_answer_json (self, status, g_string_append_c (json, '}'));
}

static GString *
error_json (const char *message)
{
  GString *json = g_string_new ("{");

  bw_json_string (json, "error", message);
  return g_string_append_c (json, '}');
}

void
bw_request_fail (BwRequest *self, guint status, const char *message)
{
  bw_request_answer_json (self, status, error_json (message));
}

static gboolean
keep_no_longer (gpointer connection)
{
  return G_SOURCE_REMOVE;
}

/* libsoup would read the whole body before it answers, so this answers past it. The connection
 * stays a moment, because closing it with data unread could destroy the answer. */
static void
cut_off (BwRequest *self, guint status, const char *message)
{
  g_autoptr (GString) json = error_json (message);
  g_autofree char *answer =
      g_strdup_printf ("HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Type: "
                       "application/json\r\nContent-Length: %" G_GSIZE_FORMAT "\r\n\r\n%s",
                       status, soup_status_get_phrase (status), json->len, json->str);
  GIOStream *connection = soup_server_message_steal_connection (self->message);

  g_printerr ("%.8s %u\n", soup_server_message_get_method (self->message), status);
  on_finished (self->message, NULL);
  if (connection == NULL)
    return;
  g_output_stream_write_all (g_io_stream_get_output_stream (connection), answer, strlen (answer),
                             NULL, NULL, NULL);
  g_timeout_add_seconds_full (G_PRIORITY_DEFAULT, LINGER_S, keep_no_longer, connection,
                              g_object_unref);
}

void
bw_request_refuse (BwRequest *self, guint status, const char *message)
{
  SoupMessageHeaders *headers = soup_server_message_get_request_headers (self->message);
  const gboolean large = soup_message_headers_get_encoding (headers) == SOUP_ENCODING_CHUNKED ||
                         soup_message_headers_get_content_length (headers) > MOST_DRAINED_BYTES;

  soup_message_body_set_accumulate (soup_server_message_get_request_body (self->message), FALSE);
  if (large && !(soup_message_headers_get_expectations (headers) & SOUP_EXPECTATION_CONTINUE))
    cut_off (self, status, message);
  else
    bw_request_fail (self, status, message);
}

static gboolean
try_again (gpointer data)
{
  BwRequest *self = data;

  if (!self->gone)
    self->again (self);
  return G_SOURCE_REMOVE;
}

gboolean
bw_request_wait_for_loads (BwRequest *self, void (*again) (BwRequest *request))
{
  if (bw_review_count_loading (self->service->review, NULL) == 0)
    return FALSE;
  self->again = again;
  bw_request_pause (self);
  g_timeout_add_full (G_PRIORITY_DEFAULT, WAIT_STEP_MS, try_again, bw_request_ref (self),
                      (GDestroyNotify) bw_request_unref);
  return TRUE;
}

typedef struct {
  BwRequest *request;
  const char *type;
  BwRenderFunc render;
  gpointer data;
  GDestroyNotify destroy;
} Rendering;

static void
render_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Rendering *rendering = data;
  GError *error = NULL;
  GBytes *body = rendering->render (rendering->data, &error);

  if (body != NULL)
    g_task_return_pointer (task, body, (GDestroyNotify) g_bytes_unref);
  else
    g_task_return_error (task, error);
}

static void
on_rendered (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autofree Rendering *rendering = data;
  g_autoptr (BwRequest) self = rendering->request;
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) body = g_task_propagate_pointer (G_TASK (result), &error);

  if (body != NULL)
    bw_request_answer (self, SOUP_STATUS_OK, rendering->type, body);
  else
    bw_request_fail (self, SOUP_STATUS_INTERNAL_SERVER_ERROR, error->message);
  rendering->destroy (rendering->data);
}

void
bw_request_answer_later (BwRequest *self, const char *type, BwRenderFunc render, gpointer data,
                         GDestroyNotify destroy)
{
  Rendering *rendering = g_memdup2 (
      &(Rendering){ bw_request_ref (self), type, render, data, destroy }, sizeof (Rendering));
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_rendered, rendering);

  bw_request_pause (self);
  g_task_set_task_data (task, rendering, NULL);
  g_task_run_in_thread (task, render_in_thread);
}
