/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Serves the files of the page for a phone. */

#include "server/bw-phone.h"

#define RESOURCE_PATH "/io/github/beatwall/Beatwall/page/"
/* The browser then loads nothing from elsewhere, and runs nothing that a name could smuggle in. */
#define POLICY                                                                                     \
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "                  \
  "img-src blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

static const struct {
  const char *path;
  const char *resource;
  const char *type;
} files[] = {
  { "/", RESOURCE_PATH "index.html", "text/html" },
  { "/page.css", RESOURCE_PATH "page.css", "text/css" },
  { "/page.js", RESOURCE_PATH "page.js", "text/javascript" },
};

gboolean
bw_phone_serve (BwRequest *request)
{
  SoupServerMessage *message = request->message;
  SoupMessageHeaders *headers = soup_server_message_get_response_headers (message);
  const SoupEncoding encoding =
      soup_message_headers_get_encoding (soup_server_message_get_request_headers (message));

  /* A body would be read whole before the answer, from a caller who has shown no token. */
  if (!g_str_equal (soup_server_message_get_method (message), "GET") ||
      encoding != SOUP_ENCODING_NONE)
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (files); i++) {
    if (!g_str_equal (g_uri_get_path (soup_server_message_get_uri (message)), files[i].path))
      continue;

    g_autoptr (GBytes) body = g_resources_lookup_data (files[i].resource, 0, NULL);

    soup_message_headers_replace (headers, "Content-Security-Policy", POLICY);
    soup_message_headers_replace (headers, "Referrer-Policy", "no-referrer");
    bw_request_answer (request, SOUP_STATUS_OK, files[i].type, body);
    return TRUE;
  }
  return FALSE;
}
