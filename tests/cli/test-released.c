/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests that what worked in a release still does. The release itself made the files in released/.
 */

#include <sqlite3.h>

#include "support/bw-test-server.h"

/* The one that the release printed for the review's only reviewer. */
#define TOKEN "1ea8147081ee9901dabc911d3662f6f8d000a0f71e2a0d3dd1a9169a4dfa11b5"
/* What review-1.0.jsonl keeps of the release's “analyze --json”. */
#define DIGEST                                                                                     \
  ("{subject, species, signal, start, excluded_s: .summary.excluded_s,"                            \
   " rate_bpm: .summary.mean_hr_bpm | round, decisions: [.windows[].decision]}")

static const char *
read_released (const char *name)
{
  return bw_test_read (g_test_get_filename (G_TEST_DIST, "cli", "released", name, NULL));
}

static void
test_interface_still_works (void)
{
  const char *present = bw_test_output (bw_test_spawn (BW_WORDS (
      g_test_get_filename (G_TEST_DIST, "..", "tools", "list-interface", NULL),
      g_getenv ("BEATWALL_APP"), g_getenv ("BEATWALL_CLI"), g_getenv ("BEATWALL_SERVER"))));
  g_auto (GStrv) working = g_strsplit (present, "\n", -1);
  g_auto (GStrv) released = g_strsplit (read_released ("interface-1.0.txt"), "\n", -1);
  g_autoptr (GString) lost = g_string_new (NULL);

  g_assert_cmpuint (g_strv_length (released), >, 1000);
  for (char **line = released; *line != NULL; line++)
    if (!g_strv_contains ((const char *const *) working, *line))
      g_string_append_printf (lost, "%s\n", *line);
  g_assert_cmpstr (lost->str, ==, "");
}

/* The intervals that the review knows by their bytes. */
static void
write_recording (int number)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 0; i < 400; i++)
    g_string_append_printf (text, "%d\n", 500 + 100 * number + i * 37 % 90);
  bw_test_write (bw_test_printf ("recordings/%d.txt", number), text->str);
}

static const char *
write_review (void)
{
  g_autoptr (GString) sql = g_string_new (read_released ("review-1.0.sql"));
  sqlite3 *db;

  for (int number = 1; number <= 3; number++)
    write_recording (number);
  g_string_replace (sql, "///recordings", bw_test_printf ("//%s", bw_test_path ("recordings")), 0);
  g_assert_cmpint (sqlite3_open (bw_test_path ("r.beatwall"), &db), ==, SQLITE_OK);
  g_assert_cmpint (sqlite3_exec (db, sql->str, NULL, NULL, NULL), ==, SQLITE_OK);
  sqlite3_close (db);
  return bw_test_path ("r.beatwall");
}

static const char *
digest (const char *review)
{
  const char *json = bw_test_write ("now.jsonl", BW_CLI ("analyze", "--json", "--review", review));

  return bw_test_output (bw_test_spawn (BW_WORDS ("jq", "--compact-output", DIGEST, json)));
}

static void
test_review_reads_as_it_did (void)
{
  const char *review = write_review ();

  g_assert_cmpstr (digest (review), ==, read_released ("review-1.0.jsonl"));
  /* Its files are still known, and make no second subject or recording. */
  BW_CLI ("add", "--review", review, bw_test_path ("recordings"));
  g_assert_cmpstr (digest (review), ==, read_released ("review-1.0.jsonl"));
}

static void
test_review_is_served_to_its_tokens (void)
{
  g_auto (BwTestServer) server = { .review = write_review (), .reviewer = TOKEN };

  bw_test_server_start (&server, NULL);
  BW_ASSERT_NEAR (bw_test_json_number (bw_test_get (&server, "recordings"), "total"), 3, 0);
  BW_ASSERT_HAS (bw_test_get (&server, "recordings/237711716765164/decisions"), "Night desk");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/released/interface-still-works", test_interface_still_works);
  g_test_add_func ("/released/review-reads-as-it-did", test_review_reads_as_it_did);
  g_test_add_func ("/released/review-is-served-to-its-tokens", test_review_is_served_to_its_tokens);
  return bw_test_run ();
}
