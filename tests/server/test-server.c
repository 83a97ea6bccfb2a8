/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the server over loopback. */

#include <sys/resource.h>

#include "support/bw-fixtures.h"
#include "support/bw-hearts.h"
#include "support/bw-test-server.h"

static guint
count_listed (const BwTestServer *server)
{
  return bw_test_json_length (bw_test_get (server, "recordings"), "recordings");
}

static guint
count_stored (const BwTestServer *server)
{
  return bw_test_count (
      bw_test_spawn (BW_WORDS ("find", bw_test_printf ("%s.files", server->review), "-type", "f"))
          .out,
      "\n");
}

static guint
decide (const BwTestServer *server, const char *token, const char *route, const char *body)
{
  return bw_test_ask (server, token, bw_test_printf ("%s/decisions", route),
                      bw_test_write ("body.json", body))
      .status;
}

static void
test_upload_and_fetch (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);

  const char *route = bw_test_upload (&server, path);
  const BwAnswer repeat = bw_test_ask (&server, server.reviewer, "recordings?name=again.edf", path);
  const BwAnswer broken = bw_test_ask (&server, server.sender, "recordings?name=a.csv",
                                       bw_test_write ("a.csv", "ECG\n"));

  g_assert_cmpuint (repeat.status, ==, 200);
  BW_ASSERT_HAS (repeat.text, strchr (route, '/') + 1);
  g_assert_cmpuint (broken.status, ==, 422);
  BW_ASSERT_HAS (broken.text, "CSV");
  g_assert_cmpuint (count_listed (&server), ==, 1);
  g_assert_cmpuint (count_stored (&server), ==, 1);
  g_assert_cmpstr (strstr (bw_test_get (&server, route), "\"subject\""), ==,
                   strstr (BW_CLI ("analyze", "--json", path), "\"subject\""));
  g_assert_cmpstr (
      bw_test_ask (&server, server.reviewer, bw_test_printf ("%s/file", route), NULL).checksum, ==,
      bw_test_checksum (path));
  g_assert_cmpuint (bw_test_ask (&server, server.reviewer, "recordings/1", NULL).status, ==, 404);
}

static void
test_roles_and_tokens (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);

  const char *route = bw_test_upload (&server, bw_test_write_dog ("Rex.edf", 1));

  for (const char *const *asked = BW_WORDS ("recordings", route, bw_test_printf ("%s/file", route),
                                            "wall.png", "report.pdf");
       *asked != NULL; asked++) {
    g_assert_cmpuint (bw_test_ask (&server, NULL, *asked, NULL).status, ==, 401);
    g_assert_cmpuint (bw_test_ask (&server, "guess", *asked, NULL).status, ==, 401);
    g_assert_cmpuint (bw_test_ask (&server, server.sender, *asked, NULL).status, ==, 403);
    g_assert_cmpuint (bw_test_ask (&server, server.reviewer, *asked, NULL).status, ==, 200);
  }
  g_assert_cmpuint (decide (&server, server.sender, route, "{}"), ==, 403);
  bw_test_output (bw_test_spawn (BW_WORDS (g_getenv ("BEATWALL_SERVER"), "--review", server.review,
                                           "--revoke-token", "Home")));
  g_assert_cmpuint (
      bw_test_ask (&server, server.sender, "recordings", bw_test_path ("Rex.edf")).status, ==, 401);
  g_assert_cmpint (
      bw_test_spawn (BW_WORDS ("grep", "-r", server.reviewer, bw_test_path ("."))).status, ==, 1);
  BW_ASSERT_HAS (bw_test_read (bw_test_path ("server.log")), "POST 201");
  BW_ASSERT_LACKS (bw_test_read (bw_test_path ("server.log")), "Rex");
}

static void
test_later_decision_stands (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);

  const char *route = bw_test_upload (&server, bw_test_write_dog ("Rex.edf", 1));
  const char *wall = bw_test_ask (&server, server.reviewer, "wall.png?subject=Rex", NULL).checksum;

  g_assert_cmpuint (decide (&server, server.reviewer, route,
                            "{\"from_s\": 60, \"to_s\": 120, \"decision\": \"keep\"}"),
                    ==, 201);
  g_assert_cmpuint (decide (&server, bw_test_server_add_token (&server, "Day desk", "reviewer"),
                            route, "{\"from_s\": 60, \"to_s\": 120, \"decision\": \"exclude\"}"),
                    ==, 201);
  for (const char *const *body =
           BW_WORDS ("[", "{\"from_s\": 9, \"to_s\": 1, \"decision\": \"keep\"}",
                     "{\"from_s\": 1, \"to_s\": 9, \"decision\": 4}");
       *body != NULL; body++)
    g_assert_cmpuint (decide (&server, server.reviewer, route, *body), ==, 400);
  bw_test_server_stop (&server, SIGKILL);
  bw_test_server_start (&server, NULL);

  const char *history = bw_test_get (&server, bw_test_printf ("%s/decisions", route));

  g_assert_cmpstr (bw_test_json_string (bw_test_get (&server, route), "windows.1.decision"), ==,
                   "exclude");
  g_assert_cmpstr (bw_test_json_string (history, "decisions.0.author"), ==, "Night desk");
  g_assert_cmpstr (bw_test_json_string (history, "decisions.1.author"), ==, "Day desk");
  g_assert_cmpstr (bw_test_ask (&server, server.reviewer, "wall.png?subject=Rex", NULL).checksum,
                   !=, wall);
  BW_ASSERT_HAS (bw_test_get (&server, "wall.png"), "PNG");
  BW_ASSERT_HAS (bw_test_get (&server, "report.pdf?subject=Rex"), "%PDF");
}

static void
test_names_stay_in_their_folder (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  bw_test_write ("clinic/outside.dat",
                 "These bytes belong to no upload, and must stay out of reach.");
  g_assert_cmpuint (
      bw_test_ask (&server, server.sender,
                   "recordings?name=..%2F..%2F..%2Fescaped.txt&subject=%3Cb%3E%26&species=dog",
                   bw_test_write ("rr", "800\n810\n790\n805\n"))
          .status,
      ==, 201);
  g_assert_cmpuint (count_stored (&server), ==, 1);
  g_assert_cmpstr (
      bw_test_json_string (bw_test_get (&server, "recordings"), "recordings.0.subject"), ==,
      "<b>&");
  for (const char *const *name =
           BW_WORDS ("../../../outside.dat", bw_test_path ("clinic/outside.dat"));
       *name != NULL; name++)
    g_assert_cmpuint (
        bw_test_ask (&server, server.sender, "recordings?name=r.hea",
                     bw_test_write ("r.hea", bw_test_printf ("r 1 250\n%s 16\n", *name)))
            .status,
        ==, 422);
}

static void
test_limits (void)
{
  g_autofree char *large = g_malloc0 (2 << 20);
  g_auto (BwTestServer) server = { 0 };
  guint status = 0;

  bw_test_server_start (&server, BW_WORDS ("--max-upload", "1"));
  g_assert_cmpuint (bw_test_ask (&server, server.sender, "recordings",
                                 bw_test_write_bytes ("large", large, 2 << 20))
                        .status,
                    ==, 413);
  g_assert_cmpuint (count_stored (&server), ==, 0);
  for (int i = 0; i < 400 && status != 429; i++)
    status = bw_test_ask (&server, NULL, "recordings", NULL).status;
  g_assert_cmpuint (status, ==, 429);
  g_assert_cmpuint (count_listed (&server), ==, 0);
}

static void
test_connections_are_closed (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  for (int i = 0; i < 60; i++)
    count_listed (&server);
  g_assert_cmpuint (
      bw_test_count (bw_test_spawn (BW_WORDS ("ls", bw_test_printf ("/proc/%s/fd",
                                                                    g_subprocess_get_identifier (
                                                                        server.process))))
                         .out,
                     "\n"),
      <, 40);
}

static void
test_killed_during_an_upload (void)
{
  g_autoptr (GSocketClient) client =
      g_object_new (G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  for (guint round = 1; round <= 4; round++) {
    const char *path = bw_test_write_dog ("Rex.edf", round);
    const char *half = bw_test_printf (
        "POST /v1/recordings?name=half.txt HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
        "%s\r\nContent-Length: 9000\r\n\r\n800\n810\n790\n805\n",
        server.sender);
    g_autoptr (GSocketConnection) connection =
        g_socket_client_connect_to_uri (client, server.url, 0, NULL, NULL);

    g_output_stream_write_all (g_io_stream_get_output_stream (G_IO_STREAM (connection)), half,
                               strlen (half), NULL, NULL, NULL);
    BW_WAIT_FOR (count_stored (&server) == round);

    const char *route = bw_test_upload (&server, path);

    bw_test_server_stop (&server, SIGKILL);
    bw_test_server_start (&server, NULL);
    g_assert_cmpuint (count_listed (&server), ==, round);
    g_assert_cmpuint (count_stored (&server), ==, round);
    g_assert_cmpstr (
        bw_test_ask (&server, server.reviewer, bw_test_printf ("%s/file", route), NULL).checksum,
        ==, bw_test_checksum (path));
  }
}

static void
limit_disk (const BwTestServer *server, rlim_t bytes)
{
  g_assert_cmpint (
      prlimit ((pid_t) g_ascii_strtoll (g_subprocess_get_identifier (server->process), NULL, 10),
               RLIMIT_FSIZE, &(struct rlimit){ bytes, RLIM_INFINITY }, NULL),
      ==, 0);
}

static void
test_full_disk (void)
{
  const char *large = bw_test_write_dog ("Rex.edf", 1);
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  limit_disk (&server, 3000);
  /* The first does not fit; the second does, but the review cannot be written. */
  g_assert_cmpuint (bw_test_ask (&server, server.sender, "recordings", large).status, ==, 507);
  g_assert_cmpuint (bw_test_ask (&server, server.sender, "recordings",
                                 bw_test_write ("rr", "800\n810\n790\n805\n"))
                        .status,
                    ==, 507);
  g_assert_cmpuint (count_listed (&server) + count_stored (&server), ==, 0);
  limit_disk (&server, RLIM_INFINITY);
  bw_test_upload (&server, large);
}

static BwOutcome
send_with (const BwTestServer *server, const char *first, const char *second, const char *third)
{
  return bw_test_cli (BW_WORDS ("send", "--server", server->url, "--token-file",
                                bw_test_write ("token", bw_test_printf ("%s\n", server->sender)),
                                "--yes", first, second, third));
}

static void
test_outbox_retries_without_duplicates (void)
{
  g_autoptr (GByteArray) samples = bw_fixture_wfdb_samples (212, 5000);
  g_autofree char *header = bw_fixture_wfdb_header ("212", 5000);
  const char *path = bw_test_write ("r.hea", header);
  g_auto (BwTestServer) server = { 0 };

  bw_test_write_bytes ("r.dat", samples->data, samples->len);
  bw_test_server_start (&server, NULL);
  bw_test_server_stop (&server, SIGTERM);
  BW_ASSERT_HAS (send_with (&server, path, NULL, NULL).err, "1 recording waits");
  BW_ASSERT_HAS (send_with (&server, path, NULL, NULL).err, "1 recording waits");
  bw_test_server_start (&server, NULL);

  const char *sent = bw_test_output (send_with (&server, NULL, NULL, NULL));

  g_assert_cmpstr (bw_test_output (send_with (&server, NULL, NULL, NULL)), ==, "");
  g_assert_cmpstr (bw_test_output (send_with (&server, path, NULL, NULL)), ==, sent);
  g_assert_cmpuint (count_listed (&server), ==, 1);
  g_assert_cmpuint (count_stored (&server), ==, 2);
}

static void
test_tls (void)
{
  const char *certificate = bw_test_path ("certificate.pem");
  const char *path = bw_test_write_dog ("Rex.edf", 1);
  g_auto (BwTestServer) server = { 0 };

  /* Both of these are refused before any socket is opened. */
  BW_ASSERT_HAS (bw_test_spawn (BW_WORDS (g_getenv ("BEATWALL_SERVER"), "--review",
                                          bw_test_path ("unused"), "--address", "192.0.2.1"))
                     .err,
                 "TLS");
  BW_ASSERT_HAS (
      send_with (&(BwTestServer){ .url = "http://clinic.invalid", .sender = "t" }, path, NULL, NULL)
          .err,
      "https://");

  bw_test_output (bw_test_spawn (BW_WORDS (
      "openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=Test", "-addext",
      "subjectAltName=IP:127.0.0.1", "-keyout", bw_test_path ("key.pem"), "-out", certificate)));
  bw_test_server_start (
      &server, BW_WORDS ("--tls-cert", certificate, "--tls-key", bw_test_path ("key.pem")));
  BW_ASSERT_HAS (send_with (&server, path, NULL, NULL).err, "not trusted");
  g_assert_cmpuint (count_stored (&server), ==, 0);
  bw_test_output (send_with (&server, "--ca-file", certificate, path));
  g_assert_cmpuint (count_stored (&server), ==, 1);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/server/upload-and-fetch", test_upload_and_fetch);
  g_test_add_func ("/server/roles-and-tokens", test_roles_and_tokens);
  g_test_add_func ("/server/later-decision-stands", test_later_decision_stands);
  g_test_add_func ("/server/names-stay-in-their-folder", test_names_stay_in_their_folder);
  g_test_add_func ("/server/limits", test_limits);
  g_test_add_func ("/server/connections-are-closed", test_connections_are_closed);
  g_test_add_func ("/server/killed-during-an-upload", test_killed_during_an_upload);
  g_test_add_func ("/server/full-disk", test_full_disk);
  g_test_add_func ("/server/outbox-retries-without-duplicates",
                   test_outbox_retries_without_duplicates);
  g_test_add_func ("/server/tls", test_tls);
  return bw_test_run ();
}
