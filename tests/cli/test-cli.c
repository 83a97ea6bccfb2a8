/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the command line. */

#include "support/bw-hearts.h"

static void
test_json_keeps_its_fields (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);
  const char *json = BW_CLI ("analyze", "--json", "--beats", path);
  const char *const texts[][2] = {
    { "file", path },
    { "subject", "Rex" },
    { "species", "dog" },
    { "signal", "ecg" },
    { "start", BW_TEST_START },
    { "bad_spans.0.reason", "noise" },
    { "windows.0.verdict", "ok" },
    { "windows.1.verdict", "flagged" },
    { "windows.3.alerts.0", "pause" },
    { "windows.5.verdict", "skipped" },
    { "windows.0.decision", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_assert_cmpstr (bw_test_json_string (json, texts[i][0]), ==, texts[i][1]);
  for (const char *const *key = BW_WORDS ("mean_hr_bpm", "sdnn_ms", "rmssd_ms", "sd1_ms", "sd2_ms",
                                          "lf_ms2", "hf_ms2", "resp_bpm");
       *key != NULL; key++) {
    g_assert_cmpfloat (bw_test_json_number (json, bw_test_printf ("summary.%s", *key)), >, 0);
    g_assert_cmpfloat (bw_test_json_number (json, bw_test_printf ("windows.0.%s", *key)), >, 0);
    g_assert_true (isnan (bw_test_json_number (json, bw_test_printf ("windows.5.%s", *key))));
  }
  BW_ASSERT_NEAR (bw_test_json_number (json, "rate_hz"), 200, 0);
  BW_ASSERT_NEAR (bw_test_json_number (json, "duration_s"), 360, 0);
  BW_ASSERT_NEAR (bw_test_json_number (json, "bad_spans.0.start_s"), 80, 1.5);
  BW_ASSERT_NEAR (bw_test_json_number (json, "windows.1.bad_fraction"), 0.2, 0.05);
  BW_ASSERT_NEAR (bw_test_json_number (json, "beats_s.0"), 30 / 70.0, 0.003);
  g_assert_cmpuint (bw_test_json_length (json, "warnings"), ==, 0);
}

static void
test_one_bad_file_among_good (void)
{
  const BwOutcome outcome =
      bw_test_cli (BW_WORDS ("analyze", "--json", bw_test_write ("broken.edf", "\1\2\3"),
                             bw_test_write_dog ("Rex.edf", 1)));

  g_assert_cmpint (outcome.status, ==, 1);
  BW_ASSERT_HAS (bw_test_json_string (outcome.out, "error"), "Export");
  BW_ASSERT_HAS (outcome.err, "broken.edf");
  g_assert_cmpstr (bw_test_json_string (strchr (outcome.out, '\n') + 1, "subject"), ==, "Rex");
}

static void
test_wrong_usage (void)
{
  const char *const *const lines[] = {
    BW_WORDS ("dance"),
    BW_WORDS ("analyze"),
    BW_WORDS ("analyze", "--species", "fish", "a"),
    BW_WORDS ("analyze", "--window", "1", "a"),
    BW_WORDS ("report", "a"),
    BW_WORDS ("keep", "--from", "1", "--to", "2", "a"),
    BW_WORDS ("send", "a"),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++) {
    const BwOutcome outcome = bw_test_cli (lines[i]);

    g_assert_cmpint (outcome.status, ==, 2);
    g_assert_cmpstr (outcome.out, ==, "");
    BW_ASSERT_HAS (outcome.err, "--help");
  }
}

static void
test_threads_and_parallel_change_nothing (void)
{
  const char *const paths[] = { bw_test_write_dog ("a.edf", 1),
                                bw_test_write_clean_dog ("b.edf", 2),
                                bw_test_write_dog ("c.edf", 3) };
  const char *alone = BW_CLI ("analyze", "--json", "--threads", "1", paths[0], paths[1], paths[2]);

  g_assert_cmpuint (bw_test_count (alone, "\n"), ==, 3);
  g_assert_cmpstr (BW_CLI ("analyze", "--json", "--threads", "5", paths[0], paths[1], paths[2]), ==,
                   alone);
  g_assert_cmpstr (bw_test_output (bw_test_spawn (
                       BW_WORDS ("parallel", "--keep-order", g_getenv ("BEATWALL_CLI"), "analyze",
                                 "--json", "--threads", "1", ":::", paths[0], paths[1], paths[2]))),
                   ==, alone);
}

static const char *
run_in (const char *locale, const char *option, const char *path)
{
  return bw_test_spawn (BW_WORDS ("env", bw_test_printf ("LOCPATH=%s", bw_test_path (".")),
                                  bw_test_printf ("LC_ALL=%s", locale), g_getenv ("BEATWALL_CLI"),
                                  "analyze", option, path, bw_test_path ("missing.edf")))
      .out;
}

static void
test_only_prose_follows_the_locale (void)
{
  const char *path = bw_test_write ("rr.txt", "800\n810\n790\n805\n");

  for (const char *const *locale = BW_WORDS ("de_DE", "ja_JP"); *locale != NULL; locale++) {
    const char *name = bw_test_printf ("%s.UTF-8", *locale);

    bw_test_output (
        bw_test_spawn (BW_WORDS ("localedef", "-i", *locale, "-f", "UTF-8", bw_test_path (name))));
    g_assert_cmpstr (run_in (name, "--json", path), ==, run_in ("C", "--json", path));
    g_assert_cmpstr (run_in (name, "--csv", path), ==, run_in ("C", "--csv", path));
  }
  BW_ASSERT_HAS (run_in ("de_DE.UTF-8", "--", path), "74,9 bpm");
  BW_ASSERT_HAS (run_in ("ja_JP.UTF-8", "--", path), "心拍数");
}

static void
test_recordings_are_never_written (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);
  const char *before = bw_test_checksum (path);

  g_assert_cmpint (bw_test_cli (BW_WORDS ("export", "-o", path, path)).status, ==, 1);
  g_assert_cmpint (bw_test_cli (BW_WORDS ("add", "--review", path, path)).status, ==, 1);
  g_assert_cmpstr (bw_test_checksum (path), ==, before);
}

static void
test_edf_export_suits_biosig (void)
{
  BW_CLI ("export", "-o", bw_test_path ("part.edf"), "--from", "60", "--to", "120",
          bw_test_write_dog ("Rex.edf", 1));

  g_autofree char *header =
      g_strdelimit (g_strdup (bw_test_output (
                        bw_test_spawn (BW_WORDS ("save2gdf", "-JSON", bw_test_path ("part.edf"))))),
                    "\n", ' ');

  g_assert_cmpstr (bw_test_json_string (header, "CHANNEL.0.Label"), ==, "ECG I");
  BW_ASSERT_NEAR (bw_test_json_number (header, "NumberOfSamples") /
                      bw_test_json_number (header, "Samplingrate"),
                  60, 1e-9);
  BW_ASSERT_HAS (bw_test_json_string (header, "StartOfRecording"), "2025-03-04 22:0");
  BW_ASSERT_HAS (header, "noise");

  /* What biosig writes from it must hold the same beats. */
  bw_test_output (bw_test_spawn (
      BW_WORDS ("save2gdf", "-f=BDF", bw_test_path ("part.edf"), bw_test_path ("back.bdf"))));
  BW_ASSERT_NEAR (bw_test_json_number (
                      BW_CLI ("analyze", "--json", "--species", "dog", bw_test_path ("back.bdf")),
                      "summary.rmssd_ms"),
                  bw_test_json_number (BW_CLI ("analyze", "--json", bw_test_path ("part.edf")),
                                       "summary.rmssd_ms"),
                  0.5);
}

static void
test_annotations_carry_the_review (void)
{
  const char *path = bw_test_write_clean_dog ("Rex.edf", 1);

  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), path);
  BW_CLI ("exclude", "--review", bw_test_path ("r.beatwall"), "--from", "0", "--to", "120", path);
  BW_CLI ("export", "-o", bw_test_path ("Rex.qrs"), "--review", bw_test_path ("r.beatwall"));
  BW_ASSERT_NEAR (
      bw_test_json_number (BW_CLI ("analyze", "--json", "--annotations", "qrs", path),
                           "summary.intervals"),
      bw_test_json_number (BW_CLI ("analyze", "--json", "--review", bw_test_path ("r.beatwall")),
                           "summary.intervals"),
      0);
}

static void
test_demo_and_its_trends (void)
{
  const char *folder = bw_test_path ("demo");

  BW_CLI ("demo", "--hours", "0.25", folder);

  const char *results = BW_CLI ("analyze", "--json", folder);
  const char *trends =
      BW_CLI ("trends", "--json", "--period", "300", "--reference", "previous", folder);
  const char *last_night = g_strrstr (trends, "{\"subject\": \"Toby\"");

  g_assert_cmpuint (bw_test_count (results, "\"synthetic\": true"), ==,
                    bw_test_count (results, "\n"));
  for (const char *const *part =
           BW_WORDS ("\"ppg\"", "\"pcg\"", "\"surface\"", "\"fetal\"", "\"acoustic\"", "\"rr\"",
                     "\"pause\"", "\"flat\"", "\"noise\"", "\"valid\": true");
       *part != NULL; part++)
    BW_ASSERT_HAS (results, *part);
  g_assert_cmpuint (bw_test_count (trends, "\"Toby\""), ==, 28);
  g_assert_cmpstr (bw_test_json_string (last_night, "date"), ==, "2025-03-04");
  g_assert_cmpfloat (bw_test_json_number (last_night, "resting_resp_bpm"), >, 30);
  BW_ASSERT_NEAR (bw_test_json_number (last_night, "periods"), 3, 0);
  BW_ASSERT_NEAR (bw_test_json_number (last_night, "shares.other"),
                  bw_test_json_number (last_night, "counts.other") / 4, 1e-3);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/cli/json-keeps-its-fields", test_json_keeps_its_fields);
  g_test_add_func ("/cli/one-bad-file-among-good", test_one_bad_file_among_good);
  g_test_add_func ("/cli/wrong-usage", test_wrong_usage);
  g_test_add_func ("/cli/threads-and-parallel-change-nothing",
                   test_threads_and_parallel_change_nothing);
  g_test_add_func ("/cli/only-prose-follows-the-locale", test_only_prose_follows_the_locale);
  g_test_add_func ("/cli/recordings-are-never-written", test_recordings_are_never_written);
  g_test_add_func ("/cli/edf-export-suits-biosig", test_edf_export_suits_biosig);
  g_test_add_func ("/cli/annotations-carry-the-review", test_annotations_carry_the_review);
  g_test_add_func ("/cli/demo-and-its-trends", test_demo_and_its_trends);
  return bw_test_run ();
}
