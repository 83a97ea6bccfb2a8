/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the text formats. */

#include "formats/bw-environment.h"
#include "formats/bw-formats.h"
#include "support/bw-fixtures.h"
#include "support/bw-hearts.h"

#define PICK(random, list) ((list)[g_rand_int_range ((random), 0, G_N_ELEMENTS (list))])

static BwSource *
open_with (const char *path, const char *options, GError **error)
{
  g_autoptr (BwOptions) said = bw_options_from_string (options);

  return bw_source_open (path, said, NULL, error);
}

static BwSource *
open_text (const char *text, const char *options)
{
  g_autoptr (GError) error = NULL;
  BwSource *source = open_with (bw_test_write ("table.csv", text), options, &error);

  if (error != NULL)
    g_error ("%s\n%.300s", error->message, text);
  return source;
}

static void
assert_asks (const char *text, BwError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (open_with (bw_test_write ("table.csv", text), NULL, &error));
  BW_ASSERT_HAS (error->message, words);
  g_assert_error (error, BW_ERROR, (int) code);
}

/* @head, and then @n rows in which # is the row's number and ~ a sample. */
static const char *
table (const char *head, const char *row, int n)
{
  g_autoptr (GString) text = g_string_new (head);

  for (int i = 0; i < n; i++) {
    g_autoptr (GString) line = g_string_new (row);

    g_string_replace (line, "#", bw_test_printf ("%d", i), 0);
    g_string_replace (line, "~", bw_test_printf ("%d", 500 + bw_fixture_count (i, 0)), 0);
    g_string_append_printf (text, "%s\n", line->str);
  }
  return g_intern_string (text->str);
}

static void
assert_channel (const BwSource *source, BwRole role, double rate_hz, double first)
{
  guint channel = 0;
  float value;

  while (channel < source->channels->len && BW_CHANNEL (source, channel)->role != role)
    channel++;
  g_assert_cmpuint (channel, <, source->channels->len);
  bw_source_read (source, channel, 0, 1, &value, NULL);
  BW_ASSERT_NEAR (BW_CHANNEL (source, channel)->rate_hz, rate_hz, 1e-6);
  BW_ASSERT_NEAR (value, first, 1e-3);
}

static void
assert_start (const BwSource *source, const char *wanted)
{
  g_autofree char *start = bw_clock_to_string (source->start);

  g_assert_cmpstr (start, ==, wanted);
}

typedef struct {
  const char *separator;
  const char *decimal;
} Marks;

static GString *
spell_table (GRand *random, const char *labels)
{
  static const Marks marks[] = { { ",", "." },  { ";", "," }, { ";", "." },  { "\t", "," },
                                 { "\t", "." }, { " ", "." }, { ", ", "." }, { "|", "." } };
  static const char *const titles[] = { "", "Ward 3 export\n\n", "# made by a logger\n" };
  static const char *const ends[] = { "\n", "\r\n", "\r" };
  const Marks chosen = PICK (random, marks);
  const gboolean quoted = g_rand_int_range (random, 0, 4) == 0;
  GString *text = g_string_new (labels);

  for (int i = 0; i < 300; i++)
    g_string_append_printf (text, quoted ? "\n\"%.3f\"^\"%.2f\"%s" : "\n%.3f^%.2f%s", i / 250.0,
                            bw_fixture_count (i, 0) / 100.0,
                            g_rand_int_range (random, 0, 60) == 0 ? "\n" : "");
  g_string_replace (text, ".", chosen.decimal, 0);
  g_string_replace (text, "^", chosen.separator, 0);
  g_string_prepend (text, PICK (random, titles));
  g_string_replace (text, "\n", PICK (random, ends), 0);
  return text;
}

static void
test_any_spelling_reads_the_same (void)
{
  static const struct {
    const char *encoding;
    const char *mark;
    const char *labels;
  } languages[] = {
    { "UTF-8", "", "time (s)^ecg (mV)" },
    { "UTF-8", "\xef\xbb\xbf", "TIME (S)^ECG (MV)" },
    { "UTF-16LE", "\xef\xbb\xbf", "Zeit [s]^EKG [mV]" },
    { "UTF-16BE", "\xef\xbb\xbf", "time_s^ecg_mv" },
    { "UTF-16LE", "", "Time^ECG" },
    { "WINDOWS-1252", "", "Durée (s)^ECG (µV)" },
    { "SHIFT_JIS", "", "時刻(s)^心電(mV)" },
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (6);

  for (gsize round = 0; round < 20 * G_N_ELEMENTS (languages); round++) {
    const gsize language = round % G_N_ELEMENTS (languages);
    g_autoptr (GString) text = g_string_prepend (spell_table (random, languages[language].labels),
                                                 languages[language].mark);
    gsize size;
    g_autofree char *bytes =
        g_convert (text->str, -1, languages[language].encoding, "UTF-8", NULL, &size, NULL);
    g_autoptr (GError) error = NULL;
    g_autoptr (BwSource) source =
        open_with (bw_test_write_bytes ("table", bytes, size), NULL, &error);

    if (error != NULL || source->channels->len != 1 || source->warnings->len > 0)
      g_error ("%s, in %s:\n%.200s", error != NULL ? error->message : "Misread",
               languages[language].encoding, text->str);

    g_autoptr (GArray) samples = bw_test_samples (source);

    assert_channel (source, BW_ROLE_ECG, 250, 1);
    g_assert_cmpuint (samples->len, ==, 300);
    for (int i = 0; i < 300; i++)
      BW_ASSERT_NEAR (g_array_index (samples, float, i), bw_fixture_count (i, 0) / 100.0, 1e-6);
  }
}

static void
test_intervals_in_any_form (void)
{
  static const char physiozoo[] = "---\nMammal: dog\nFs: 1000\nChannels:\n  - type: peak\n    "
                                  "name: R\n    unit: index\n---\n0\n800\n1610\n2400\n3205\n";
  static const char polar[] = BW_FIXTURE_HRM;
  static const char *const texts[] = { "800\n810\n790\n805\n",
                                       "0.8\n0.81\n0.79\n0.805\n",
                                       "0,8\n0,81\n0,79\n0,805\n",
                                       "RR (ms)\nn/a\n800\n810\n790\n805\n",
                                       "n,RR\n1,800\n2,810\n3,790\n4,805\n",
                                       "ＲＲＩ\n８００\n８１０\n７９０\n８０５\n",
                                       "0\n0.8\n1.61\n2.4\n3.205\n",
                                       "IBI [us]\n800000\n810000\n790000\n805000\n",
                                       polar,
                                       physiozoo };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autoptr (BwSource) source = open_text (texts[i], NULL);

    g_assert_cmpuint (source->beats_s->len, ==, 5);
    BW_ASSERT_NEAR (g_array_index (source->beats_s, double, 2), 1.61, 1e-9);
    BW_ASSERT_NEAR (g_array_index (source->beats_s, double, 4), 3.205, 1e-9);
  }
}

static void
test_grouped_thousands (void)
{
  g_autoptr (BwSource) source =
      open_text ("time;RR [ms]\n1.1;1,100\n2.3;1,200\n3.35;1,050\n4.45;1,100\n", NULL);

  BW_ASSERT_NEAR (source->duration_s, 4.45, 1e-9);
}

static void
test_dropout_stays_a_gap (void)
{
  g_autoptr (GString) samples = g_string_new ("timestamp,ecg\n");
  g_autoptr (GString) intervals = g_string_new ("time,RR\n");

  for (int i = 0; i < 3000; i++)
    g_string_append_printf (samples, "%.0f,%d\n",
                            1741122000000.0 + 10 * i + 5000 * (i >= 1000) + bw_noise (1, i),
                            bw_fixture_count (i, 0));
  for (int i = 1; i <= 40; i++)
    g_string_append_printf (intervals, "22:00:%02d,1000\n", i + 7 * (i > 20));

  g_autoptr (BwSource) ecg = open_text (samples->str, NULL);
  g_autoptr (GArray) values = bw_test_samples (ecg);
  g_autoptr (BwSource) beats = open_text (intervals->str, NULL);

  BW_ASSERT_NEAR (ecg->duration_s, 35, 0.02);
  g_assert_true (isnan (g_array_index (values, float, 1250)));
  BW_ASSERT_NEAR (bw_spans_cover (beats->bad_spans, 0, 60, BW_REASON_GAP), 7, 1e-6);
}

static void
test_doubt_names_the_option (void)
{
  const char *dated = table ("time,ECG\n", "03/04/2025 22:00:0#.0,~", 1);

  assert_asks (table ("ECG\n", "~", 300), BW_ERROR_NEEDS_RATE, "--rate");
  assert_asks (bw_test_printf ("%s03/04/2025 22:00:00.1,5\n03/04/2025 22:00:00.2,5\n", dated),
               BW_ERROR_NEEDS_DATE_ORDER, "--date-order");
  assert_asks ("812,500\n790,250\n805,750\n798,125\n", BW_ERROR_NEEDS_DECIMAL, "--decimal");
  assert_asks ("RR (ms)\n0.8\n0.81\n0.79\n", BW_ERROR_NEEDS_UNIT, "--unit");
  assert_asks ("time,RR\n30,800\n31,800\n2,800\n3,800\n", BW_ERROR_UNREADABLE, "backwards");
  assert_asks ("Sampled at 100 Hz.\n1 a\n2 b\n3 c\n4 d\n", BW_ERROR_SIDE_FILE, "CSV");
}

static void
test_date_spellings (void)
{
  static const char *const spellings[] = { "2025-03-24T22:00:00",  "2025/3/24 22:00",
                                           "24.03.2025 22:00:00",  "3/24/2025 10:00:00 PM",
                                           "24 Mar 2025 22:00:00", "2025年3月24日 22:00:00",
                                           "2025-03-24T21:00:00Z" };
  g_autoptr (GDateTime) wanted = g_date_time_new_utc (2025, 3, 24, 21, 0, 0);

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++) {
    g_autoptr (GDateTime) clock = bw_clock_parse (spellings[i]);

    g_assert_true (clock != NULL && g_date_time_equal (clock, wanted));
  }
  g_assert_null (bw_clock_parse ("2025-02-30T10:00:00"));
}

static void
test_hour_that_comes_twice (void)
{
  g_autoptr (GString) text = g_string_new ("time,RR\n");

  for (int i = 0; i < 20; i++)
    g_string_append_printf (text, "2025-10-26 02:%02d:%02d,1000\n", i < 10 ? 59 : 0, (50 + i) % 60);

  g_autoptr (BwSource) source = open_text (text->str, NULL);

  BW_ASSERT_NEAR (source->duration_s, 20, 1e-6);
  g_assert_cmpuint (source->bad_spans->len, ==, 0);
}

static void
test_watch (void)
{
  static const char head[] = "Name,\nAufzeichnungsdatum,2025-03-04 22:00:00 "
                             "+0100\nMessrate,511,875 Hertz\n\nEinheit,µV\n\n";
  g_autoptr (BwSource) source = open_text (table (head, "~,25", 200), NULL);
  g_autoptr (GString) split = g_string_new (table (head, "~,25", 200));

  assert_channel (source, BW_ROLE_ECG, 511.875, 600.25);
  assert_start (source, BW_TEST_START);
  g_string_replace (split, ",", ";", 0);
  assert_asks (split->str, BW_ERROR_UNREADABLE, "spreadsheet");
}

static void
test_devices (void)
{
  g_autoptr (BwSource) indexed = open_text (table ("n;ecg [uV];\n", "#;~;", 200), "rate=130");
  g_autoptr (BwSource) empatica =
      open_text (table ("1741122000.000000\n64.000000\n", "~.5", 200), NULL);
  g_autoptr (BwSource) bitalino =
      open_text (table ("# OpenSignals Text File Format\n# {\"a\": {\"sensor\": [\"EDA\", "
                        "\"ECG\"], \"label\": [\"A1\", \"A2\"], \"column\": [\"nSeq\", \"A1\", "
                        "\"A2\"], \"sampling rate\": 1000}}\n# EndOfHeader\n",
                        "#\t7\t~\t", 200),
                 NULL);
  g_autoptr (BwSource) named =
      open_with (bw_test_write ("2025-03-04 22-00-00.txt", "800\n810\n790\n805\n"), NULL, NULL);

  assert_channel (indexed, BW_ROLE_ECG, 130, 600);
  assert_channel (empatica, BW_ROLE_PPG, 64, 600.5);
  assert_start (empatica, BW_TEST_START);
  assert_channel (bitalino, BW_ROLE_ECG, 1000, 600);
  assert_start (named, BW_TEST_START);
}

static void
test_nanosecond_clock (void)
{
  g_autoptr (GString) text = g_string_new ("sensor timestamp [ns];ecg [uV];\n");

  for (gint64 i = 0; i < 500; i++)
    g_string_append_printf (text, "%" G_GINT64_FORMAT ";%d;\n",
                            G_GINT64_CONSTANT (599616050941733632) + i * 1000000000 / 130,
                            bw_fixture_count (i, 0));

  g_autoptr (BwSource) source = open_text (text->str, NULL);

  assert_channel (source, BW_ROLE_ECG, 130, 100);
}

static void
test_stray_character_is_warned_of (void)
{
  g_autoptr (BwSource) source = open_text ("RR\n800\n810\n790\n805*\n800\n810\n790\n", NULL);

  BW_ASSERT_NEAR (source->duration_s, 5.605, 1e-9);
  BW_ASSERT_HAS (source->warnings->pdata[0], "Line 5");
}

static void
test_logger_matches_by_clock (void)
{
  g_autoptr (GDateTime) start = bw_clock_parse (BW_TEST_START);
  g_autoptr (GDateTime) later = g_date_time_add_days (start, 9);
  g_autoptr (GPtrArray) read =
      bw_environment_read (bw_test_write ("room.csv", table ("Zeit;Temperatur (°C);Feuchte (%)\n",
                                                             "04.03.2025 22:0#:30;2#,5;40", 9)),
                           start, NULL);
  g_autoptr (GPtrArray) matched = bw_series_list_new ();

  g_assert_false (bw_environment_match (matched, read, later, 300));
  g_assert_true (bw_environment_match (matched, read, start, 300));

  const BwSeries *warmth = bw_series_list_find (matched, BW_ROLE_TEMPERATURE);

  BW_ASSERT_NEAR (g_array_index (warmth->times_s, double, 1), 90, 1e-6);
  BW_ASSERT_NEAR (g_array_index (warmth->values, float, 1), 21.5, 1e-6);
  g_assert_nonnull (bw_series_list_find (matched, BW_ROLE_HUMIDITY));
}

static void
test_preamble_with_rival_values (void)
{
  static const char *const starts[] = {
    "End time: 2025-03-14 23:00:00\nStart time: 2025-03-14 22:10:00\n",
    "Exported: 2025-06-01 09:00\nRecorded: 14 March 2025 22:10\n",
    "Date of birth: 1961-04-23\nDate: 2025-03-14\nTime: 22:10:00\n"
  };

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++) {
    g_autoptr (BwSource) source = open_text (
        table (bw_test_printf ("%sACC sampling rate: 200 Hz\nECG sampling rate: 250 Hz\nECG\n",
                               starts[i]),
               "~", 100),
        NULL);

    BW_ASSERT_NEAR (BW_CHANNEL (source, 0)->rate_hz, 250, 0);
    assert_start (source, "2025-03-14T22:10:00");
  }
  assert_asks (table ("Sampling rate: 200 Hz\nSampling rate: 250 Hz\nECG\n", "~", 100),
               BW_ERROR_NEEDS_RATE, "--rate");
}

static void
test_right_column_of_intervals (void)
{
  g_autoptr (BwSource) beside_qt =
      open_text (table ("Beat,QT interval (ms),R-R (ms)\n", "#,400,800", 50), NULL);
  g_autoptr (BwSource) two_dogs = open_text (table ("Rex RR,Momo RR\n", "800,500", 50), NULL);
  g_autoptr (BwSource) strap = open_text (table ("RR (1/1024 s)\n", "512", 50), NULL);
  g_autoptr (BwSource) broken =
      open_text (table ("Beat,QT (ms),RR (ms)\n#DIV/0!,400,800\n", "#,400,800", 50), NULL);
  g_autoptr (BwSource) trailing = open_text (table ("RR (1/1024 s),\n", "512,", 50), NULL);

  BW_ASSERT_NEAR (beside_qt->duration_s, 40, 1e-6);
  BW_ASSERT_NEAR (broken->duration_s, 40.8, 1e-6);
  BW_ASSERT_NEAR (trailing->duration_s, 25, 1e-6);
  BW_ASSERT_HAS (two_dogs->warnings->pdata[0], "Rex RR");
  BW_ASSERT_NEAR (strap->duration_s, 25, 1e-6);
}

static void
test_rows_must_be_beats (void)
{
  assert_asks (table ("", "814 811 789 792", 50), BW_ERROR_UNREADABLE, "several intervals");
  assert_asks (table ("Time (s),RR (ms)\n", "#,814", 200), BW_ERROR_UNREADABLE, "do not add up");
  assert_asks (table ("Time,RR (ms)\n", "#,814", 200), BW_ERROR_UNREADABLE, "do not add up");
  assert_asks (table ("Time,ECG,RR (ms)\n", "#,~,814", 200), BW_ERROR_NEEDS_RATE, "--rate");
  assert_asks (table ("time (ms),ECG\n", "-#,~", 200), BW_ERROR_UNREADABLE, "backwards");
}

static void
test_stamps_that_a_spreadsheet_has_cut (void)
{
  g_autoptr (GString) minutes = g_string_new ("Time,RR (ms)\n");
  g_autoptr (GString) no_hours = g_string_new ("Time,RR (ms)\n");

  for (int i = 0; i < 400; i++) {
    const int tenths = 35000 + 8 * i;

    g_string_append_printf (minutes, "14.03.2025 22:%02d,800\n", 8 * i / 600);
    g_string_append_printf (no_hours, "%02d:%02d.%d,800\n", tenths / 600 % 60, tenths / 10 % 60,
                            tenths % 10);
  }
  for (const char *const *text = BW_WORDS (minutes->str, no_hours->str); *text != NULL; text++) {
    g_autoptr (BwSource) source = open_text (*text, NULL);

    BW_ASSERT_NEAR (source->duration_s, 320, 1e-6);
  }
}

static void
test_lost_samples_without_times (void)
{
  g_autoptr (BwSource) counted =
      open_text (table (table ("sample,ECG\n", "#,~", 100), "9#,~", 10), "rate=100");
  g_autoptr (BwSource) from_zero = open_text (
      bw_test_printf ("%s300,1\n301,2\n", table ("sample,ECG\n", "#,~", 100)), "rate=100");
  g_autoptr (BwSource) quoted =
      open_text (table (table (table ("ECG\n", "~", 100), "\"\"", 50), "~", 100), "rate=100");
  float lost;

  /* A counter that merely steps back shows no loss. */
  BW_ASSERT_NEAR (counted->duration_s, 1.1, 1e-6);
  BW_ASSERT_NEAR (from_zero->duration_s, 3.02, 1e-6);
  BW_ASSERT_NEAR (quoted->duration_s, 2.5, 1e-6);
  bw_source_read (from_zero, 0, 200, 1, &lost, NULL);
  g_assert_true (isnan (lost));
}

static void
test_counter_that_wraps (void)
{
  /* Three samples are lost at each place in the round in turn, and then none. */
  for (int first_lost = 64; first_lost <= 80; first_lost++) {
    g_autoptr (GString) text = g_string_new ("nSeq,ECG\n");
    const int n_lost = first_lost < 80 ? 3 : 0;
    float values[200];

    for (int i = 0; i < 200; i++)
      if (i < first_lost || i >= first_lost + n_lost)
        g_string_append_printf (text, "%d,%d\n", i % 16, bw_fixture_count (i, 0));

    g_autoptr (BwSource) source = open_text (text->str, "rate=100");

    BW_ASSERT_NEAR (source->duration_s, 2, 1e-6);
    bw_source_read (source, 0, 0, 200, values, NULL);
    for (int i = 0; i < 200; i++)
      g_assert_cmpint (isnan (values[i]) != 0, ==, i >= first_lost && i < first_lost + n_lost);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/text/any-spelling-reads-the-same", test_any_spelling_reads_the_same);
  g_test_add_func ("/text/intervals-in-any-form", test_intervals_in_any_form);
  g_test_add_func ("/text/grouped-thousands", test_grouped_thousands);
  g_test_add_func ("/text/dropout-stays-a-gap", test_dropout_stays_a_gap);
  g_test_add_func ("/text/doubt-names-the-option", test_doubt_names_the_option);
  g_test_add_func ("/text/date-spellings", test_date_spellings);
  g_test_add_func ("/text/hour-that-comes-twice", test_hour_that_comes_twice);
  g_test_add_func ("/text/watch", test_watch);
  g_test_add_func ("/text/devices", test_devices);
  g_test_add_func ("/text/nanosecond-clock", test_nanosecond_clock);
  g_test_add_func ("/text/stray-character-is-warned-of", test_stray_character_is_warned_of);
  g_test_add_func ("/text/logger-matches-by-clock", test_logger_matches_by_clock);
  g_test_add_func ("/text/preamble-with-rival-values", test_preamble_with_rival_values);
  g_test_add_func ("/text/counter-that-wraps", test_counter_that_wraps);
  g_test_add_func ("/text/right-column-of-intervals", test_right_column_of_intervals);
  g_test_add_func ("/text/rows-must-be-beats", test_rows_must_be_beats);
  g_test_add_func ("/text/stamps-that-a-spreadsheet-has-cut",
                   test_stamps_that_a_spreadsheet_has_cut);
  g_test_add_func ("/text/lost-samples-without-times", test_lost_samples_without_times);
  return bw_test_run ();
}
