/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the follow command, its program for alerts, and the live demo. */

#include <signal.h>

#include "support/bw-background.h"
#include "support/bw-recorder.h"

static const char *
printed (void)
{
  return bw_background_read ("follow", "out");
}

static void
test_windows_and_episodes (void)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (BW_RECORDER_EDF, "ward/$(Rex)", bw_recorder_plan (1, 420, 250));
  const char *paged = bw_test_write ("page; me", "");
  GSubprocess *follow = bw_background_start (
      "follow", BW_WORDS ("follow", "--on-alert", bw_test_printf ("tee -a '%s'", paged),
                          bw_test_path ("ward")));

  BW_WAIT_FOR (strstr (bw_background_read ("follow", "err"), "Waiting until") != NULL);
  bw_recorder_write (&recorder, 200);
  BW_WAIT_FOR (bw_test_count (printed (), "\"window\"") == 2);
  BW_ASSERT_LACKS (printed (), "\"episode\"");
  bw_recorder_write (&recorder, 257);
  BW_WAIT_FOR (strchr (bw_test_read (paged), '\n') != NULL);
  g_assert_cmpstr (bw_test_json_string (bw_test_read (paged), "episode.kind"), ==, "pause");
  g_assert_cmpstr (bw_test_json_string (bw_test_read (paged), "file"), ==, "$(Rex).edf");
  BW_ASSERT_HAS (bw_test_json_string (bw_test_read (paged), "time"), "T22:04:");
  bw_recorder_close (&recorder);
  BW_WAIT_FOR (bw_test_count (printed (), "\"window\"") == 7);
  g_assert_cmpint (bw_background_stop (follow, SIGINT), ==, 0);
  g_assert_cmpuint (bw_test_count (printed (), "\n"), ==, 7 + 1);
  g_assert_cmpuint (bw_test_count (bw_test_read (paged), "\n"), ==, 1);

  const char *whole = BW_CLI ("analyze", "--json", recorder.path);
  g_auto (GStrv) lines = g_strsplit (printed (), "\n", -1);

  for (guint i = 0, n = 0; *lines[i] != '\0'; i++) {
    g_assert_cmpstr (bw_test_json_string (lines[i], "file"), ==, recorder.path);
    if (strstr (lines[i], "\"window\"") != NULL)
      BW_ASSERT_NEAR (bw_test_json_number (lines[i], "window.mean_hr_bpm"),
                      bw_test_json_number (whole, bw_test_printf ("windows.%u.mean_hr_bpm", n++)),
                      0.01);
  }
}

static void
test_program_must_exist (void)
{
  const BwOutcome outcome = bw_test_cli (
      BW_WORDS ("follow", "--on-alert", bw_test_path ("absent"), bw_test_path ("ward")));

  g_assert_cmpint (outcome.status, ==, 2);
  BW_ASSERT_HAS (outcome.err, "--on-alert names no program");
}

static void
test_failing_program_is_reported (void)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (BW_RECORDER_INTERVALS, "Rex", bw_recorder_plan (1, 300, 250));

  bw_recorder_close (&recorder);

  GSubprocess *follow =
      bw_background_start ("follow", BW_WORDS ("follow", "--on-alert", "false", recorder.path));

  BW_WAIT_FOR (strstr (printed (), "\"pause\"") != NULL);
  g_assert_cmpint (bw_background_stop (follow, SIGTERM), ==, 0);
  BW_ASSERT_HAS (bw_background_read ("follow", "err"), "try 3 of 3");
  g_assert_cmpuint (bw_test_count (printed (), "\"window\""), ==, 5);
}

static void
test_demo_plays (void)
{
  const char *folder = bw_test_path ("ward");
  GSubprocess *follow = bw_background_start ("follow", BW_WORDS ("follow", folder));

  BW_CLI ("demo", "--live", "--hours", "0.05", "--speed", "40", folder);
  BW_WAIT_FOR (strstr (printed (), "ventricular_run") != NULL &&
               strstr (printed (), "\"pause\"") != NULL);
  g_assert_cmpint (bw_background_stop (follow, SIGINT), ==, 0);
  BW_ASSERT_NEAR (bw_test_json_number (BW_CLI ("analyze", "--json", bw_test_path ("ward/Max.edf")),
                                       "duration_s"),
                  180, 0);

  bw_test_write ("mine/Max.edf", "not the demo’s");
  g_assert_cmpint (
      bw_test_cli (BW_WORDS ("demo", "--live", "--hours", "0.02", bw_test_path ("mine"))).status,
      ==, 1);
  g_assert_cmpstr (bw_test_read (bw_test_path ("mine/Max.edf")), ==, "not the demo’s");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/follow/windows-and-episodes", test_windows_and_episodes);
  g_test_add_func ("/follow/program-must-exist", test_program_must_exist);
  g_test_add_func ("/follow/failing-program-is-reported", test_failing_program_is_reported);
  g_test_add_func ("/follow/demo-plays", test_demo_plays);
  return bw_test_run ();
}
