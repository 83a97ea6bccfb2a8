/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests what reports, pictures and tables say. */

#include <cairo.h>

#include "review/model/bw-remarks.h"
#include "support/bw-hearts.h"

#define REVIEW bw_test_path ("r.beatwall")
#define PDF bw_test_path ("a.pdf")
#define REPORT(...) (BW_CLI ("report", "-o", PDF, __VA_ARGS__), read_pages ("1", "999"))

/* With single spaces, so that a row of a table reads as one phrase. */
static const char *
read_pages (const char *first, const char *last)
{
  g_autoptr (GRegex) spaces = g_regex_new (" +", 0, 0, NULL);
  const char *laid_out = bw_test_output (
      bw_test_spawn (BW_WORDS ("pdftotext", "-layout", "-f", first, "-l", last, PDF, "-")));
  g_autofree char *text = g_regex_replace_literal (spaces, laid_out, -1, 0, " ", 0, NULL);

  return bw_test_printf ("%s", text);
}

static const char *
write_heart (const char *name, BwHeartPlan plan)
{
  return bw_test_write_edf (name, BW_SPECIES_HUMAN, bw_test_source (plan, BW_TEST_ECG));
}

static const char *
write_eventful (void)
{
  return write_heart ("Ann.edf", (BwHeartPlan){ 1, 600, 70, 15, 0.03, 0.02,
                                                .events = { { BW_EVENT_ECTOPICS, 20, 60 },
                                                            { BW_EVENT_VENTRICULAR_RUN, 200, 3 },
                                                            { BW_EVENT_PAUSE, 400, 4 } } });
}

/* A list of intervals, which makes a long recording quickly. A pause lies at @pause_s. */
static const char *
write_intervals (const char *name, const char *start, double duration_s, double bpm, double pause_s)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (BwHeart) heart = bw_heart_new (
      &(BwHeartPlan){ 1, duration_s, bpm, 15, 0.04, 0.04,
                      .events = { { pause_s > 0 ? BW_EVENT_PAUSE : BW_EVENT_NONE, pause_s, 4 } } });
  const double *beats_s = (const double *) heart->beats_s->data;

  g_string_printf (text, "# subject: Ann\n# species: human\n# start: %s\nRR (ms)\n", start);
  for (guint i = 1; i < heart->beats_s->len; i++)
    g_string_append_printf (text, "%d\n", (int) lround (1000 * (beats_s[i] - beats_s[i - 1])));
  return bw_test_write (name, text->str);
}

static void
test_first_page_stands_alone (void)
{
  const char *path = write_eventful ();
  const char *json = BW_CLI ("analyze", "--json", path);
  const char *all = REPORT ("--clinic", "Hill <Clinic>", "--identifier", "P-17", path);
  const char *first = read_pages ("1", "1");

  for (const char *const *part = BW_WORDS (
           "Hill <Clinic>", "P-17", "4 Mar 2025, 22:00", "Review unfinished", "Not confirmed",
           "Ventricular run 1", "Pauses 1", "Longest run", "Couplets", "RMSSD", "Signature",
           bw_test_printf ("Beats %.0f", bw_test_json_number (json, "summary.beats")),
           bw_test_printf ("In all %.0f (", bw_test_json_number (json, "summary.v_beats")),
           bw_test_printf ("Least %.0f bpm · 22:",
                           bw_test_json_number (json, "summary.min_hr_bpm")));
       *part != NULL; part++)
    BW_ASSERT_HAS (first, *part);
  for (const char *const *part = BW_WORDS ("Ventricular run, ", "Pause 4.", "Slowest rate",
                                           "Fastest rate", "Single ventricular beat", "The wall");
       *part != NULL; part++)
    BW_ASSERT_HAS (all, *part);
  for (const char *const *part = BW_WORDS ("Trends", "States", "By the hour", "Full disclosure",
                                           "Ward summary", "Beside the other");
       *part != NULL; part++)
    BW_ASSERT_LACKS (all, *part);
  BW_ASSERT_LACKS (REPORT ("--no-wall", path), "The wall");
  BW_ASSERT_HAS (REPORT ("--full-disclosure", path), "22:09:00");
}

static void
test_judgements_and_conclusion (void)
{
  const char *path = write_eventful ();

  BW_CLI ("add", "--review", REVIEW, path);
  BW_CLI ("dismiss", "--review", REVIEW, "--from", "390", "--to", "410", path);
  BW_CLI ("confirm", "--review", REVIEW, "--from", "0", "--to", "300", path);
  BW_CLI ("keep", "--review", REVIEW, "--from", "0", "--to", "600", path);
  BW_CLI ("conclude", "--review", REVIEW, "--text", "One run.\nRepeat in <6> weeks.", "--author",
          "Duty vet", path);

  const char *text = REPORT ("--review", REVIEW);

  for (const char *const *part = BW_WORDS ("Review finished", "Confirmed", "Pauses 0",
                                           "Repeat in <6> weeks.", "Duty vet");
       *part != NULL; part++)
    BW_ASSERT_HAS (read_pages ("1", "1"), *part);
  BW_ASSERT_LACKS (text, "Pause 4.");
  BW_ASSERT_LACKS (text, "Not confirmed");
  BW_ASSERT_LACKS (text, "changed after");
  BW_CLI ("label", "--review", REVIEW, "--from", "500", "--to", "501", "--as", "S", path);
  BW_ASSERT_HAS (REPORT ("--review", REVIEW), "changed after this conclusion");
  BW_ASSERT_HAS (read_pages ("1", "1"), "Review unfinished");
  BW_CLI ("conclude", "--review", REVIEW, "--text", "", path);
  BW_ASSERT_HAS (REPORT ("--review", REVIEW), "No conclusion");
  g_assert_cmpint (bw_test_cli (BW_WORDS ("conclude", "--review", REVIEW, path)).status, ==, 2);
}

static void
test_remarks_and_de_identifying (void)
{
  const char *path = bw_test_write_edf (
      "Ann.edf", BW_SPECIES_HUMAN,
      bw_test_source ((BwHeartPlan){ 1, 300, 70, 15, 0.03, 0.02 },
                      (BwSensor){ BW_SENSOR_ECG, "ECG Smith", "mV", 250, 1, 0.01 }));

  BW_CLI ("add", "--review", REVIEW, "--identifier", "P-17", path);

  const guint n_strips = bw_test_count (REPORT ("--review", REVIEW), "25 mm/s");
  g_autoptr (BwReview) review = bw_test_open_review (REVIEW);
  const gint64 id = bw_test_snapshot (review, 0)->recording_id;

  bw_review_set_author (review, "Night desk");
  bw_review_add_moment (review, id, 130, "=Dizzy, sat down");
  bw_review_add_strip (review, id, 200, 212, "After the stairs");
  bw_review_conclude (review, bw_test_snapshot (review, 0), "Benign", "Duty vet");
  bw_saver_flush (bw_review_get_saver (review));

  const char *named = REPORT ("--review", REVIEW, "--clinic", "Hill");
  const char *unnamed =
      REPORT ("--review", REVIEW, "--clinic", "Hill", "--de-identify", "--full-disclosure");
  const char *rows = BW_CLI ("analyze", "--csv", "--review", REVIEW);

  /* One row for the note, and two for the twelve seconds. */
  g_assert_cmpuint (bw_test_count (named, "25 mm/s"), ==, n_strips + 3);
  g_assert_cmpuint (bw_test_count (unnamed, "25 mm/s"), ==, n_strips + 3);
  for (const char *const *secret = BW_WORDS ("Ann", "P-17", "Smith", "Dizzy", "stairs", "Benign",
                                             "Duty vet", "Night desk", "Hill", "2025", "22:0");
       *secret != NULL; secret++) {
    BW_ASSERT_HAS (named, *secret);
    BW_ASSERT_LACKS (unnamed, *secret);
  }
  BW_ASSERT_HAS (rows, ",notes\n");
  BW_ASSERT_HAS (strstr (rows, "22:02:00"), ",\"'=Dizzy, sat down\"\n");
  BW_ASSERT_LACKS (strstr (rows, "22:03:00"), "Dizzy");
  BW_ASSERT_LACKS (BW_CLI ("analyze", "--csv", "--de-identify", "--review", REVIEW), "Dizzy");
}

static void
test_a_day_in_ten_pages (void)
{
  BwSensor leads[] = { { BW_SENSOR_ECG, "II", "mV", 100, 2.2, 0.01 },
                       { BW_SENSOR_ECG, "V1", "mV", 100, -2, 0.01 } };
  BwHeartPlan plan = { 1, 86400, 70, 15, 0.04, 0.03 };
  const BwEvent events[] = { { BW_EVENT_VENTRICULAR_RUN, 0, 20 },
                             { BW_EVENT_PAUSE, 0, 9 },
                             { BW_EVENT_ATRIAL_FIBRILLATION, 0, 600 },
                             { BW_EVENT_FIBRILLATION, 0, 30 },
                             { BW_EVENT_BIGEMINY, 0, 600 },
                             { BW_EVENT_LOOSE_ELECTRODE, 0, 600 } };

  for (gsize i = 0; i < BW_MAX_EVENTS; i++) {
    plan.events[i] = events[i % G_N_ELEMENTS (events)];
    plan.events[i].start_s = 1000 + 7000.0 * (double) i;
  }

  const char *text = REPORT ("--paper", "letter",
                             bw_test_write_edf ("day.edf", BW_SPECIES_HUMAN,
                                                bw_synthetic_source_new (&plan, NULL, leads, 2)));

  g_assert_cmpuint (bw_test_count (text, "\f"), <=, 10);
  BW_ASSERT_HAS (read_pages ("1", "1"), "Signature");
  for (const char *const *part = BW_WORDS ("By the hour", "5 Mar 21:00", "Per 24 h", "its end",
                                           "Irregular", "States", "Bad signal");
       *part != NULL; part++)
    BW_ASSERT_HAS (text, *part);
  BW_ASSERT_LACKS (text, "The wall");
  BW_ASSERT_LACKS (text, "Trends");
}

static void
test_several_days (void)
{
  const char *text = REPORT (write_intervals ("a.txt", "2025-03-04T22:20:00", 70 * 3600, 50, 1e5));

  BW_ASSERT_HAS (read_pages ("1", "1"), "6 Mar 02:06:");
  BW_ASSERT_HAS (text, "Trends");
  BW_ASSERT_HAS (text, "Beat times only");
  BW_ASSERT_LACKS (text, "Supraventricular beats");
  /* The table runs on to a second page, under its head. */
  g_assert_cmpuint (bw_test_count (text, "Hour "), ==, 2);
}

static void
test_before_and_after (void)
{
  const char *after = write_intervals ("b.txt", "2025-04-04T10:00:00", 3 * 3600, 60, 0);
  const char *before = write_intervals ("a.txt", "2025-03-04T10:00:00", 900, 80, 300);
  const char *text = REPORT (after, before);
  const double before_bpm =
      bw_test_json_number (BW_CLI ("analyze", "--json", before), "summary.mean_hr_bpm");
  const double after_bpm =
      bw_test_json_number (BW_CLI ("analyze", "--json", after), "summary.mean_hr_bpm");

  BW_ASSERT_HAS (read_pages ("1", "1"), "4 Apr 2025");
  BW_ASSERT_HAS (read_pages ("1", "1"), "1 other recording of this subject has findings");
  BW_ASSERT_HAS (read_pages ("2", "2"),
                 bw_test_printf ("4 Mar 2025, 10:00 15 min %.0f", before_bpm));
  BW_ASSERT_HAS (read_pages ("2", "2"),
                 bw_test_printf ("Latest change %.0f%%", 100 * (after_bpm / before_bpm - 1)));
  g_assert_cmpuint (bw_test_count (text, "The wall"), ==, 1);
  g_assert_cmpuint (bw_test_count (REPORT ("--wall", after, before), "The wall"), ==, 2);
}

static void
test_ward_and_missing (void)
{
  const char *quiet = bw_test_write_clean_dog ("Sora.edf", 2);
  const char *broken = bw_test_write ("Torn.edf", "0       not a header");

  g_assert_cmpint (
      bw_test_cli (BW_WORDS ("report", "-o", PDF, quiet, write_eventful (), broken)).status, ==, 1);

  const char *first = read_pages ("1", "1");

  BW_ASSERT_HAS (first, "Ward summary");
  BW_ASSERT_HAS (first, "1 recording could not be included");
  BW_ASSERT_HAS (first, "Torn.edf: ");
  BW_ASSERT_HAS (strstr (first, "Ventricular run"), "Sora");
  bw_test_cli (BW_WORDS ("report", "-o", PDF, "--de-identify", quiet, broken));
  BW_ASSERT_HAS (read_pages ("1", "1"), "1 recording could not be included");
  BW_ASSERT_LACKS (read_pages ("1", "999"), "Torn");
}

static void
test_nothing_analysed_is_no_all_clear (void)
{
  const char *path = bw_test_write_clean_dog ("Sora.edf", 2);

  BW_CLI ("add", "--review", REVIEW, path);
  BW_ASSERT_HAS (REPORT ("--review", REVIEW), "No alerts");
  BW_CLI ("exclude", "--review", REVIEW, "--from", "0", "--to", "360", path);

  const char *text = REPORT ("--review", REVIEW);

  BW_ASSERT_HAS (text, "Too little could be analysed");
  BW_ASSERT_LACKS (text, "No alerts");
  BW_ASSERT_LACKS (text, "Pauses 0");
}

static void
test_twelve_leads_on_one_page (void)
{
  const char *const *names =
      BW_WORDS ("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6");
  BwSensor leads[12];

  for (int i = 0; i < 12; i++)
    leads[i] = (BwSensor){ BW_SENSOR_ECG, names[i], "mV", 500, 1, 0.005, .turn = 0.1 * i };

  const char *text = REPORT (
      "--paper", "letter",
      bw_test_write_edf ("cart.edf", BW_SPECIES_HUMAN,
                         bw_synthetic_source_new (&(BwHeartPlan){ 1, 10, 70 }, NULL, leads, 12)));

  g_assert_cmpuint (bw_test_count (text, "\f"), ==, 1);
  BW_ASSERT_HAS (text, "I aVR V1 V4");
  BW_ASSERT_HAS (text, "III aVF V3 V6");
}

static int
picture_height (const char *const *arguments)
{
  bw_test_output (bw_test_cli (arguments));

  cairo_surface_t *picture = cairo_image_surface_create_from_png (bw_test_path ("a.png"));
  const int height = cairo_image_surface_get_height (picture);

  cairo_surface_destroy (picture);
  return height;
}

static void
test_pictures (void)
{
  const char *path = write_eventful ();
  const char *png = bw_test_path ("a.png");
  const int page = picture_height (BW_WORDS ("report", "-o", png, path));
  const int strip =
      picture_height (BW_WORDS ("report", "-o", png, "--from", "198", "--to", "204", path));

  g_assert_true (page > 1000 && page < 2000);
  g_assert_true (strip > 200 && strip < 500);
  BW_ASSERT_HAS (
      bw_test_cli (BW_WORDS ("report", "-o", png, "--from", "700", "--to", "704", path)).err,
      "ends at 600");
  g_assert_cmpint (bw_test_cli (BW_WORDS ("report", "-o", png, "--from", "7", path)).status, ==, 2);
  g_assert_cmpint (bw_test_cli (BW_WORDS ("report", "-o", PDF, "--wall", "--no-wall", path)).status,
                   ==, 2);
}

static double
sum_column (const char *csv, const char *name)
{
  g_auto (GStrv) lines = g_strsplit (csv, "\n", -1);
  g_auto (GStrv) names = g_strsplit (lines[0], ",", -1);
  guint column = 0;
  double sum = 0;

  g_assert_true (g_strv_contains ((const char *const *) names, name));
  while (!g_str_equal (names[column], name))
    column++;
  for (char **line = lines + 1; **line != '\0'; line++) {
    g_auto (GStrv) cells = g_strsplit (*line, ",", -1);

    g_assert_cmpuint (g_strv_length (cells), ==, g_strv_length (names));
    sum += g_ascii_strtod (cells[column], NULL);
  }
  return sum;
}

static void
test_tables_of_episodes_and_hours (void)
{
  const char *path = write_intervals ("a.txt", "2025-03-04T22:20:00", 9000, 60, 5000);

  BW_CLI ("add", "--review", REVIEW, path);
  BW_CLI ("confirm", "--review", REVIEW, "--from", "4990", "--to", "5010", "--author", "Kim", path);

  const char *hours = BW_CLI ("analyze", "--csv", "--hours", "--review", REVIEW);
  const char *episodes = BW_CLI ("analyze", "--csv", "--episodes", "--review", REVIEW);

  g_assert_cmpuint (bw_test_count (hours, "\n"), ==, 1 + 3);
  BW_ASSERT_HAS (hours, "2025-03-04T23:00:00");
  BW_ASSERT_NEAR (sum_column (hours, "beats"),
                  bw_test_json_number (BW_CLI ("analyze", "--json", path), "summary.beats"), 0);
  BW_ASSERT_NEAR (sum_column (hours, "pauses"), 1, 0);
  BW_ASSERT_HAS (episodes, ",pause,2025-03-04T23:43:");
  BW_ASSERT_HAS (episodes, ",confirmed,Kim,0\n");
  BW_ASSERT_NEAR (sum_column (episodes, "duration_s"), 4.5, 0.7);
  BW_ASSERT_LACKS (BW_CLI ("analyze", "--csv", "--episodes", "--de-identify", "--review", REVIEW),
                   "Kim");
  /* Hours that changed on the clock's hour would give the minute of the start away. */
  BW_ASSERT_HAS (BW_CLI ("analyze", "--csv", "--hours", "--de-identify", path), ",S1,,0,3600,");
  g_assert_cmpint (bw_test_cli (BW_WORDS ("analyze", "--hours", path)).status, ==, 2);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/report/first-page-stands-alone", test_first_page_stands_alone);
  g_test_add_func ("/report/judgements-and-conclusion", test_judgements_and_conclusion);
  g_test_add_func ("/report/remarks-and-de-identifying", test_remarks_and_de_identifying);
  g_test_add_func ("/report/a-day-in-ten-pages", test_a_day_in_ten_pages);
  g_test_add_func ("/report/several-days", test_several_days);
  g_test_add_func ("/report/before-and-after", test_before_and_after);
  g_test_add_func ("/report/ward-and-missing", test_ward_and_missing);
  g_test_add_func ("/report/nothing-analysed-is-no-all-clear",
                   test_nothing_analysed_is_no_all_clear);
  g_test_add_func ("/report/twelve-leads-on-one-page", test_twelve_leads_on_one_page);
  g_test_add_func ("/report/pictures", test_pictures);
  g_test_add_func ("/report/tables-of-episodes-and-hours", test_tables_of_episodes_and_hours);
  return bw_test_run ();
}
