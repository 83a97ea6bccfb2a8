/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests sending a recording in pieces, with either side killed on the way. */

#include <signal.h>

#include "clinic/bw-client.h"
#include "support/bw-background.h"
#include "support/bw-recorder.h"
#include "support/bw-test-server.h"

static BwAnswer
send_piece (const BwTestServer *server, const char *token, gsize offset, gconstpointer bytes,
            gsize size)
{
  return bw_test_ask (server, token,
                      bw_test_printf ("pieces?key=k&name=../Rex.edf&offset=%zu", offset),
                      bw_test_write_bytes ("piece", bytes, size));
}

static const char *
listed (const BwTestServer *server)
{
  /* The tests ask again and again, and must stay under the limit on requests. */
  g_usleep (G_USEC_PER_SEC / 20);
  return bw_test_get (server, "recordings");
}

static const char *
route_of (const BwTestServer *server, guint index, const char *rest)
{
  return bw_test_printf (
      "recordings/%.0f%s",
      bw_test_json_number (listed (server), bw_test_printf ("recordings.%u.id", index)), rest);
}

static gboolean
holds (const BwTestServer *server, guint index, guint part, const char *path)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
  g_autofree char *checksum = g_compute_checksum_for_bytes (G_CHECKSUM_MD5, bytes);

  return bw_test_json_length (listed (server), "recordings") > index &&
         g_str_equal (bw_test_ask (server, server->reviewer,
                                   route_of (server, index, bw_test_printf ("/file?part=%u", part)),
                                   NULL)
                          .checksum,
                      checksum);
}

static void
test_acknowledged_survives_kills (void)
{
  g_auto (BwTestServer) server = { 0 };
  g_auto (BwRecorder) recorder =
      bw_recorder_start (BW_RECORDER_EDF, "Rex", bw_recorder_plan (1, 300, 250));
  gsize size;
  const guint8 *bytes = g_bytes_get_data (recorder.bytes, &size);
  const gsize ends[] = { 100, 900, size / 3, size / 2 + 1, size };
  gsize sent = 0;

  bw_test_server_start (&server, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (ends); sent = ends[i++]) {
    g_assert_cmpuint (
        send_piece (&server, server.sender, sent, bytes + sent, ends[i] - sent).status, ==, 200);
    bw_test_server_stop (&server, SIGKILL);
    bw_test_server_start (&server, NULL);
    BW_ASSERT_NEAR (
        bw_test_json_number (send_piece (&server, server.sender, 0, "", 0).text, "size"),
        (double) ends[i], 0);
    g_assert_cmpuint (
        send_piece (&server, server.sender, sent, bytes + sent, ends[i] - sent).status, ==, 200);
  }
  g_assert_cmpuint (send_piece (&server, server.sender, size + 1, "x", 1).status, ==, 409);
  g_assert_cmpuint (send_piece (&server, server.sender, 5000, "other", 5).status, ==, 409);
  g_assert_cmpuint (
      send_piece (&server, bw_test_server_add_token (&server, "Next door", "sender"), size, "x", 1)
          .status,
      ==, 409);
  g_assert_cmpuint (
      bw_test_ask (&server, server.sender, "pieces?key=k&name=a&offset=-1", recorder.path).status,
      ==, 400);
  bw_recorder_write (&recorder, 300);
  g_assert_true (holds (&server, 0, 0, recorder.path));
  g_assert_cmpuint (bw_test_json_length (listed (&server), "recordings"), ==, 1);
}

static GSubprocess *
start_sender (const BwTestServer *server, const char *path)
{
  return bw_background_start (
      "send", BW_WORDS ("send", "--follow", "--yes", "--server", server->url, "--token-file",
                        bw_test_write ("token", server->sender), "--subject", "Rex", path));
}

static void
test_either_side_killed (gconstpointer data)
{
  g_auto (BwTestServer) server = { 0 };
  g_auto (BwRecorder) recorder =
      bw_recorder_start (GPOINTER_TO_INT (data), "a", bw_recorder_plan (2, 600, 350));
  const guint part = recorder.kind == BW_RECORDER_WFDB;
  const char *paged = bw_test_write ("paged", "");
  const char *const options[] = { "--on-alert", bw_test_printf ("tee -a '%s'", paged), NULL };

  bw_test_server_start (&server, options);
  bw_recorder_write (&recorder, 100);

  GSubprocess *sender = start_sender (&server, recorder.path);

  BW_WAIT_FOR (holds (&server, 0, part, recorder.growing_path));
  bw_test_ask (
      &server, server.reviewer, route_of (&server, 0, "/decisions"),
      bw_test_write ("decision", "{\"from_s\": 0, \"to_s\": 60, \"decision\": \"exclude\"}"));
  bw_test_server_stop (&server, SIGKILL);
  bw_recorder_write (&recorder, 200);
  BW_WAIT_FOR (strstr (bw_background_read ("send", "err"), "cannot be reached") != NULL);
  bw_test_server_start (&server, options);
  BW_WAIT_FOR (holds (&server, 0, part, recorder.growing_path));

  bw_background_stop (sender, SIGKILL);
  bw_recorder_write (&recorder, 380);
  sender = start_sender (&server, recorder.path);
  BW_WAIT_FOR (strchr (bw_test_read (paged), '\n') != NULL);
  g_assert_cmpstr (bw_test_json_string (bw_test_read (paged), "subject"), ==, "Rex");
  g_assert_cmpstr (bw_test_json_string (listed (&server), "recordings.0.live"), ==, "growing");

  bw_recorder_close (&recorder);
  g_assert_cmpint (bw_background_stop (sender, SIGINT), ==, 0);
  BW_WAIT_FOR (strstr (listed (&server), "growing") == NULL &&
               json_node_get_boolean (bw_test_json (listed (&server), "recordings.0.ready")) &&
               bw_test_json_number (listed (&server), "recordings.0.duration_s") > 590);
  g_assert_true (holds (&server, 0, 0, recorder.path) &&
                 holds (&server, 0, part, recorder.growing_path));
  g_assert_cmpuint (bw_test_json_length (listed (&server), "recordings"), ==, 1);
  g_assert_cmpstr (
      bw_test_json_string (bw_test_get (&server, route_of (&server, 0, "")), "windows.0.decision"),
      ==, "exclude");
  g_assert_cmpuint (bw_test_count (bw_test_read (paged), "\n"), ==, 1);
}

static void
test_overwritten_is_another (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  for (guint i = 0; i < 2; i++) {
    g_auto (BwRecorder) recorder =
        bw_recorder_start (BW_RECORDER_EDF, "a", bw_recorder_plan (3 + i, 200, 190));

    bw_recorder_write (&recorder, 60 + 60 * i);

    GSubprocess *sender = start_sender (&server, recorder.path);

    BW_WAIT_FOR (holds (&server, i, 0, recorder.path));
    g_assert_cmpint (bw_background_stop (sender, SIGTERM), ==, 0);
  }
  BW_ASSERT_NEAR (bw_test_json_number (listed (&server), "recordings.0.duration_s"), 60, 1);
}

static void
test_finished_upload_alerts_once (void)
{
  g_auto (BwTestServer) server = { 0 };
  const char *paged = bw_test_write ("paged", "");

  bw_test_server_start (&server, BW_WORDS ("--on-alert", bw_test_printf ("tee -a '%s'", paged)));
  bw_test_upload (&server, bw_test_write_clean_dog ("Hana.edf", 1));
  bw_test_upload (&server, bw_test_write_dog ("Rex.edf", 2));
  bw_test_server_stop (&server, SIGTERM);
  g_assert_cmpuint (bw_test_count (bw_test_read (paged), "\n"), ==, 1);
  g_assert_cmpstr (bw_test_json_string (bw_test_read (paged), "file"), ==, "Rex.edf");
}

typedef struct {
  const char *retry_after;
  GArray *times_us;
  BwServer *server;
  int n_done;
  gboolean answered;
} Busy;

static void
answer_busy_once (SoupServer *soup, SoupServerMessage *message, const char *path, GHashTable *query,
                  gpointer data)
{
  Busy *busy = data;

  g_array_append_vals (busy->times_us, &(gint64){ g_get_monotonic_time () }, 1);
  g_assert_cmpint (soup_server_message_get_request_body (message)->length, ==, strlen ("{}"));
  soup_server_message_set_status (message, busy->times_us->len == 1 ? 429 : 200, NULL);
  soup_message_headers_replace (soup_server_message_get_response_headers (message), "Retry-After",
                                busy->retry_after);
  soup_message_headers_replace (soup_server_message_get_response_headers (message), "Connection",
                                "close");
  soup_server_message_set_response (message, "application/json", SOUP_MEMORY_STATIC, "{}", 2);
}

static gpointer
ask (gpointer data)
{
  Busy *busy = data;
  g_autoptr (JsonObject) answer = bw_client_ask (busy->server, "any", "{}", NULL, NULL);

  busy->answered = answer != NULL;
  g_atomic_int_inc (&busy->n_done);
  return NULL;
}

static void
test_retry_after (gconstpointer retry_after)
{
  g_autoptr (SoupServer) soup = soup_server_new (NULL, NULL);
  g_autoptr (GArray) times_us = g_array_new (FALSE, FALSE, sizeof (gint64));
  Busy busy = { retry_after, times_us };

  soup_server_add_handler (soup, NULL, answer_busy_once, &busy, NULL);
  g_assert_true (soup_server_listen_local (soup, 0, SOUP_SERVER_LISTEN_IPV4_ONLY, NULL));

  GSList *uris = soup_server_get_uris (soup);
  g_autofree char *url = g_uri_to_string (uris->data);
  g_autoptr (BwServer) server = bw_server_new (url, "token", NULL, NULL);
  const gboolean is_short = g_str_equal (retry_after, "2");

  g_slist_free_full (uris, (GDestroyNotify) g_uri_unref);
  busy.server = server;
  for (int i = 1; i <= 2; i++) {
    GThread *thread = g_thread_new ("ask", ask, &busy);

    BW_WAIT_FOR (g_atomic_int_get (&busy.n_done) == i);
    g_thread_join (thread);
    g_assert_cmpint (busy.answered, ==, is_short);
  }
  g_assert_cmpuint (times_us->len, ==, is_short ? 3 : 1);
  if (is_short)
    g_assert_cmpint (g_array_index (times_us, gint64, 1) - g_array_index (times_us, gint64, 0), >=,
                     2 * G_TIME_SPAN_SECOND);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/pieces/acknowledged-survives-kills", test_acknowledged_survives_kills);
  g_test_add_data_func ("/pieces/either-side-killed/edf", GINT_TO_POINTER (BW_RECORDER_EDF),
                        test_either_side_killed);
  g_test_add_data_func ("/pieces/either-side-killed/wfdb", GINT_TO_POINTER (BW_RECORDER_WFDB),
                        test_either_side_killed);
  g_test_add_data_func ("/pieces/either-side-killed/text", GINT_TO_POINTER (BW_RECORDER_INTERVALS),
                        test_either_side_killed);
  g_test_add_func ("/pieces/overwritten-is-another", test_overwritten_is_another);
  g_test_add_func ("/pieces/finished-upload-alerts-once", test_finished_upload_alerts_once);
  g_test_add_data_func ("/pieces/retry-after/seconds", "2", test_retry_after);
  g_test_add_data_func ("/pieces/retry-after/far-date", "Fri, 31 Dec 2100 23:59:59 GMT",
                        test_retry_after);
  return bw_test_run ();
}
