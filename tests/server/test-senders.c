/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests that the server keeps senders' subjects apart. */

#include <signal.h>

#include "support/bw-test-server.h"

static BwAnswer
send_beats (const BwTestServer *server, const char *token, const char *query, int seed)
{
  return bw_test_ask (
      server, token, bw_test_printf ("recordings?name=ecg.txt&%s", query),
      bw_test_write ("body", bw_test_printf ("RR (ms)\n800\n810\n%d\n805\n", 790 + seed)));
}

static guint
count_subjects (const BwTestServer *server)
{
  return bw_test_json_length (bw_test_get (server, "subjects"), "subjects");
}

static double
subject_id (const BwTestServer *server, int index)
{
  return bw_test_json_number (bw_test_get (server, "subjects"),
                              bw_test_printf ("subjects.%d.subject_id", index));
}

static void
test_apart_until_merged (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);

  const char *other = bw_test_server_add_token (&server, "Other home", "sender");

  send_beats (&server, server.sender, "subject=Max", 1);
  send_beats (&server, server.sender, "subject=Max", 2);
  BW_ASSERT_LACKS (send_beats (&server, other, "subject=Max", 3).text, "Max");
  g_assert_cmpuint (count_subjects (&server), ==, 2);
  BW_ASSERT_HAS (bw_test_get (&server, "subjects"), "Max (Other home)");

  const char *route = bw_test_printf ("subjects/%.0f/merge", subject_id (&server, 1));
  const char *body =
      bw_test_write ("merge", bw_test_printf ("{\"into\": %.0f}", subject_id (&server, 0)));

  g_assert_cmpuint (bw_test_ask (&server, other, route, body).status, ==, 403);
  g_assert_cmpuint (bw_test_ask (&server, server.reviewer, route, body).status, ==, 200);
  send_beats (&server, other, "subject=Max", 4);
  g_assert_cmpuint (count_subjects (&server), ==, 1);
  send_beats (&server, server.sender, "", 5);
  send_beats (&server, other, "", 6);
  g_assert_cmpuint (count_subjects (&server), ==, 3);
}

static void
test_repeat_corrects_the_subject (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  send_beats (&server, server.sender, "subject=Rex", 1);
  BW_ASSERT_HAS (send_beats (&server, server.sender, "subject=Tom", 1).text, "moved");
  g_assert_cmpuint (
      send_beats (&server, bw_test_server_add_token (&server, "Other", "sender"), "subject=Bo", 1)
          .status,
      ==, 409);
  g_assert_cmpuint (count_subjects (&server), ==, 1);
  g_assert_cmpstr (
      bw_test_json_string (bw_test_get (&server, "recordings"), "recordings.0.subject"), ==, "Tom");
}

static void
test_erase_takes_the_upload (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);
  send_beats (&server, server.sender, "subject=Zebulon", 1);

  const char *const *search = BW_WORDS ("grep", "-r", "-l", "-e", "Zebulon", "-e", "RR (ms)",
                                        server.review, bw_test_printf ("%s.files", server.review));

  g_assert_cmpuint (bw_test_count (bw_test_spawn (search).out, "\n"), ==, 2);
  g_assert_cmpuint (bw_test_ask (&server, server.reviewer,
                                 bw_test_printf ("subjects/%.0f/erase", subject_id (&server, 0)),
                                 bw_test_write ("body", "{}"))
                        .status,
                    ==, 200);
  bw_test_server_stop (&server, SIGTERM);
  g_assert_cmpstr (bw_test_spawn (search).out, ==, "");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/senders/apart-until-merged", test_apart_until_merged);
  g_test_add_func ("/senders/repeat-corrects-the-subject", test_repeat_corrects_the_subject);
  g_test_add_func ("/senders/erase-takes-the-upload", test_erase_takes_the_upload);
  return bw_test_run ();
}
