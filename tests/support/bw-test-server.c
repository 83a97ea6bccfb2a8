/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the real server on loopback. */

#include "support/bw-test-server.h"

#include <signal.h>

const char *
bw_test_server_add_token (const BwTestServer *self, const char *name, const char *role)
{
  const char *line =
      bw_test_output (bw_test_spawn (BW_WORDS (g_getenv ("BEATWALL_SERVER"), "--review",
                                               self->review, "--add-token", name, "--role", role)));

  return bw_test_printf ("%.*s", (int) strcspn (line, "\n"), line);
}

void
bw_test_server_start (BwTestServer *self, const char *const *options)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  if (self->review == NULL) {
    self->review = bw_test_path ("clinic/clinic.beatwall");
    self->sender = bw_test_server_add_token (self, "Home", "sender");
    self->reviewer = bw_test_server_add_token (self, "Night desk", "reviewer");
  }
  /* If the test fails, the server goes with it. */
  g_strv_builder_add_many (builder, "setpriv", "--pdeathsig", "KILL", g_getenv ("BEATWALL_SERVER"),
                           "--review", self->review, "--port",
                           self->url != NULL ? strrchr (self->url, ':') + 1 : "0", NULL);
  if (options != NULL)
    g_strv_builder_addv (builder, (const char **) options);

  g_subprocess_launcher_set_stderr_file_path (launcher, bw_test_path ("server.log"));

  g_auto (GStrv) argv = g_strv_builder_end (builder);

  self->process = g_subprocess_launcher_spawnv (launcher, (const char *const *) argv, NULL);

  g_autoptr (GDataInputStream) output =
      g_data_input_stream_new (g_subprocess_get_stdout_pipe (self->process));
  g_autofree char *line = g_data_input_stream_read_line (output, NULL, NULL, NULL);

  BW_ASSERT_HAS (line, "://127.0.0.1:");

  const char *url = strstr (line, "http");

  self->url = bw_test_printf ("%.*s", (int) strlen (url) - 1, url);
}

void
bw_test_server_stop (BwTestServer *self, int signal)
{
  g_subprocess_send_signal (self->process, signal);
  if (!g_subprocess_wait_check (self->process, NULL, NULL) && signal == SIGTERM)
    g_error ("The server did not end cleanly: %s", bw_test_read (bw_test_path ("server.log")));
  g_clear_object (&self->process);
}

void
bw_test_server_clear (BwTestServer *self)
{
  if (self->process != NULL)
    bw_test_server_stop (self, SIGTERM);
}

BwAnswer
bw_test_ask (const BwTestServer *self, const char *token, const char *route, const char *body_path)
{
  g_autoptr (SoupSession) session = soup_session_new_with_options ("proxy-resolver", NULL, NULL);
  g_autoptr (SoupMessage) message = soup_message_new (
      body_path != NULL ? "POST" : "GET", bw_test_printf ("%s/v1/%s", self->url, route));
  g_autoptr (GMappedFile) file =
      body_path != NULL ? g_mapped_file_new (body_path, FALSE, NULL) : NULL;
  g_autoptr (GBytes) body = file != NULL ? g_mapped_file_get_bytes (file) : NULL;
  g_autoptr (GError) error = NULL;

  if (token != NULL)
    soup_message_headers_append (soup_message_get_request_headers (message), "Authorization",
                                 bw_test_printf ("Bearer %s", token));
  if (body != NULL)
    soup_message_set_request_body_from_bytes (message, "application/octet-stream", body);

  g_autoptr (GBytes) answer = soup_session_send_and_read (session, message, NULL, &error);

  g_assert_no_error (error);

  g_autofree char *checksum = g_compute_checksum_for_bytes (G_CHECKSUM_MD5, answer);
  g_autofree char *text = g_strndup (g_bytes_get_data (answer, NULL), g_bytes_get_size (answer));

  return (BwAnswer){ soup_message_get_status (message), g_intern_string (text),
                     g_intern_string (checksum) };
}

const char *
bw_test_get (const BwTestServer *self, const char *route)
{
  const BwAnswer answer = bw_test_ask (self, self->reviewer, route, NULL);

  g_assert_cmpuint (answer.status, ==, 200);
  return answer.text;
}

const char *
bw_test_upload (const BwTestServer *self, const char *path)
{
  const BwAnswer answer = bw_test_ask (
      self, self->sender, bw_test_printf ("recordings?name=%s", strrchr (path, '/') + 1), path);

  g_assert_cmpuint (answer.status, ==, 201);
  return bw_test_printf ("recordings/%.0f", bw_test_json_number (answer.text, "id"));
}
