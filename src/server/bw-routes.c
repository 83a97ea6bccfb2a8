/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The table of routes. */

#include "server/bw-routes.h"

#include "server/bw-access-control.h"
#include "server/bw-phone.h"

#define MOST_JSON_BYTES 16384
#define IDLE_TIMEOUT_S 120

typedef struct {
  const char *method;
  /* What follows /v1/, with # for a recording's id and @ for a subject's. */
  const char *path;
  BwAccess least;
  BwRouteFunc *answer;
  /* For a route that takes its body as it comes. */
  BwRouteFunc *begin;
} Route;

static const Route routes[] = {
  { "POST", "recordings", BW_ACCESS_SENDER, bw_upload_end, bw_upload_begin },
  { "POST", "pieces", BW_ACCESS_SENDER, bw_piece_end, bw_piece_begin },
  { "GET", "recordings", BW_ACCESS_REVIEWER, bw_route_list },
  { "GET", "recordings/#", BW_ACCESS_REVIEWER, bw_route_recording },
  { "GET", "recordings/#/file", BW_ACCESS_REVIEWER, bw_route_file },
  { "GET", "recordings/#/decisions", BW_ACCESS_REVIEWER, bw_route_decisions },
  { "POST", "recordings/#/decisions", BW_ACCESS_REVIEWER, bw_route_decide },
  { "GET", "subjects", BW_ACCESS_REVIEWER, bw_route_subjects },
  { "POST", "subjects/@/merge", BW_ACCESS_REVIEWER, bw_route_merge },
  { "POST", "subjects/@/erase", BW_ACCESS_REVIEWER, bw_route_erase },
  { "POST", "recordings/#/split", BW_ACCESS_REVIEWER, bw_route_split },
  { "GET", "ward", BW_ACCESS_REVIEWER, bw_route_ward },
  { "GET", "subjects/@/wall", BW_ACCESS_REVIEWER, bw_route_subject_wall },
  { "GET", "recordings/#/tile.png", BW_ACCESS_REVIEWER, bw_route_tile },
  { "GET", "recordings/#/strip.png", BW_ACCESS_REVIEWER, bw_route_strip },
  { "GET", "wall.png", BW_ACCESS_REVIEWER, bw_route_wall },
  { "GET", "report.pdf", BW_ACCESS_REVIEWER, bw_route_report },
};

static gboolean
matches (const char *pattern, const char *path, BwRequest *request)
{
  for (; *pattern != '\0'; pattern++) {
    if ((*pattern == '#' || *pattern == '@') && *path != '\0') {
      gint64 *id = *pattern == '#' ? &request->recording_id : &request->subject_id;

      *id = g_ascii_isdigit (*path) && strspn (path, "0123456789") == strcspn (path, "/")
                ? g_ascii_strtoll (path, NULL, 10)
                : 0;
      path += strcspn (path, "/");
    } else if (*path++ != *pattern) {
      return FALSE;
    }
  }
  return *path == '\0';
}

/* NULL if there is none, and then @status says whether the path or the method was wrong. */
static const Route *
find_route (BwRequest *request, guint *status)
{
  const char *path = g_uri_get_path (soup_server_message_get_uri (request->message));

  *status = SOUP_STATUS_NOT_FOUND;
  for (gsize i = 0; g_str_has_prefix (path, "/v1/") && i < G_N_ELEMENTS (routes); i++) {
    if (!matches (routes[i].path, path + strlen ("/v1/"), request))
      continue;
    if (g_str_equal (routes[i].method, soup_server_message_get_method (request->message)))
      return &routes[i];
    *status = SOUP_STATUS_METHOD_NOT_ALLOWED;
  }
  return NULL;
}

static void
on_headers (SoupServer *server, SoupServerMessage *message, const char *path, GHashTable *query,
            gpointer data)
{
  BwService *service = data;
  g_autoptr (BwRequest) request = bw_request_new (service, message);
  SoupMessageHeaders *headers = soup_server_message_get_request_headers (message);
  const BwAccess access = bw_access_identify (
      service->access, soup_message_headers_get_one (headers, "Authorization"), &request->caller);
  const gboolean stranger = access == BW_ACCESS_NONE;
  guint status;
  const Route *route = find_route (request, &status);

  request->reviewer = access == BW_ACCESS_REVIEWER;
  if (!bw_access_admit (service->access,
                        stranger ? soup_server_message_get_remote_host (message) : request->caller,
                        stranger))
    bw_request_refuse (request, BW_STATUS_TOO_MANY_REQUESTS, "Too many requests. Wait a second.");
  else if (bw_phone_serve (request))
    return;
  else if (stranger)
    bw_request_refuse (request, SOUP_STATUS_UNAUTHORIZED,
                       "Send a valid token as “Authorization: Bearer TOKEN”.");
  else if (route == NULL)
    bw_request_refuse (request, status, "There is no such route. Check the path and the method.");
  else if (access < route->least)
    bw_request_refuse (request, SOUP_STATUS_FORBIDDEN,
                       "This token can only upload. Use a reviewer’s.");
  else if (strchr (route->path, '#') != NULL &&
           bw_review_find_recording (service->review, request->recording_id) == NULL)
    bw_request_refuse (request, SOUP_STATUS_NOT_FOUND,
                       "There is no such recording. Take its id from the list.");
  else if (route->begin != NULL)
    route->begin (request);
  else if (soup_message_headers_get_encoding (headers) == SOUP_ENCODING_CHUNKED ||
           soup_message_headers_get_content_length (headers) > MOST_JSON_BYTES)
    bw_request_refuse (request, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE,
                       "This route takes at most 16 KiB, with a Content-Length.");
}

static void
on_body (SoupServer *server, SoupServerMessage *message, const char *path, GHashTable *query,
         gpointer data)
{
  BwRequest *request = bw_request_of (message);
  guint status;
  const Route *route = request != NULL ? find_route (request, &status) : NULL;

  if (route != NULL)
    route->answer (request);
}

static void
on_request_started (SoupServer *server, SoupServerMessage *message, gpointer data)
{
  GSocket *socket = soup_server_message_get_socket (message);

  if (socket != NULL)
    g_socket_set_timeout (socket, IDLE_TIMEOUT_S);
}

void
bw_routes_attach (SoupServer *server, BwService *service)
{
  g_signal_connect (server, "request-started", G_CALLBACK (on_request_started), NULL);
  soup_server_add_early_handler (server, NULL, on_headers, service, NULL);
  soup_server_add_handler (server, NULL, on_body, service, NULL);
}
