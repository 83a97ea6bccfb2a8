/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests text files as loggers, straps and laboratory programs write them. All are synthetic. */

#include "formats/bw-formats.h"
#include "support/bw-hearts.h"

#define N_INTERVALS 400
#define N_SAMPLES 6000
#define RATE_HZ 200
#define EPOCH_MS 1741082400000.0

static BwSource *
try_open (const GString *text, const char *options, GError **error)
{
  g_autoptr (BwOptions) said = bw_options_from_string (options);

  return bw_source_open (bw_test_write ("table.csv", text->str), said, NULL, error);
}

static BwSource *
open_text (const GString *text, const char *options)
{
  g_autoptr (GError) error = NULL;
  BwSource *source = try_open (text, options, &error);

  if (error != NULL)
    g_error ("%s\n%.300s", error->message, text->str);
  return source;
}

static void
assert_refused (const GString *text, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (try_open (text, NULL, &error));
  BW_ASSERT_HAS (error->message, words);
}

static int
interval_ms (int i)
{
  return (int) (700 + 60 * sin (i / 2.0) + 15 * bw_noise (3, i));
}

static int
sample (int i)
{
  return (int) (300 * sin (i / 30.0) + 80 * sin (i / 7.0) + 3 * bw_noise (4, i));
}

static void
assert_intervals (const GString *text, double unit_s)
{
  g_autoptr (BwSource) source = open_text (text, NULL);

  if (source->beats_s == NULL || source->beats_s->len != N_INTERVALS + 1)
    g_error ("Misread:\n%.300s", text->str);

  const double *beats_s = (const double *) source->beats_s->data;

  for (int i = 0; i < N_INTERVALS; i++)
    BW_ASSERT_NEAR (beats_s[i + 1] - beats_s[i], interval_ms (i) * unit_s, 1e-6);
}

/* The first channel must hold every sample, with @n_missing more in the middle. */
static void
assert_samples (const GString *text, const char *options, int n_missing)
{
  g_autoptr (BwSource) source = open_text (text, options);
  g_autoptr (GArray) values = bw_test_samples (source);
  int n = 0;

  if (fabs (BW_CHANNEL (source, 0)->rate_hz / RATE_HZ - 1) > 0.003 ||
      abs ((int) values->len - N_SAMPLES - n_missing) > n_missing / 100)
    g_error ("%u samples at %g Hz in:\n%.300s", values->len, BW_CHANNEL (source, 0)->rate_hz,
             text->str);
  for (guint i = 0; i < values->len; i++)
    if (!isnan (g_array_index (values, float, i)))
      BW_ASSERT_NEAR (g_array_index (values, float, i), sample (n++), 1e-3);
  g_assert_cmpint (n, ==, N_SAMPLES);
}

/* How a list is spelt. In @open, # is the time in milliseconds and ~ the time of day. */
typedef struct {
  const char *head;
  const char *open;
  const char *between;
  const char *close;
} Spelling;

static void
open_row (GString *text, const Spelling *spelling, int ms)
{
  for (const char *at = spelling->open; *at != '\0'; at++)
    if (*at == '#')
      g_string_append_printf (text, "%.0f", EPOCH_MS + ms);
    else if (*at == '~')
      g_string_append_printf (text, "10:%02d:%02d", ms / 60000, ms / 1000 % 60);
    else
      g_string_append_c (text, *at);
}

static void
test_several_intervals_to_a_row (void)
{
  static const Spelling spellings[] = {
    { "", "", ",", "" },
    { "", "", " ", "" },
    { "RR\n", "", ";", "" },
    { "", "", "\t", "" },
    { "", "[", ", ", "]" },
    { "", "#,85,", ",", "" },
    { "time,hr,rr\n", "2025-03-04 ~,85,", ";", "" },
    { "time,hr,rr\n", "~,85,", ",", "" },
    { "time,rr,hr\n", "#,\"", ",", "\",85" },
    { "time,rr,hr\n", "#,", " ", ",85" },
    { "time;hr;rr\n", "#;85;", "|", "" },
    { "time,rr\n", "#,\"[", ", ", "]\"" },
    { "time,hr,rr1,rr2\n", "#,85,", ",", "" },
    { "time,rr1,rr2,rr3\n", "#,", ",", ",0" },
    { "time\trr\n", "~\t", ",", "" },
  };

  for (gsize k = 0; k < G_N_ELEMENTS (spellings); k++) {
    g_autoptr (GString) text = g_string_new (spellings[k].head);

    for (int i = 0, sum_ms = 0, row_ms = 1000; i < N_INTERVALS; row_ms += 1000) {
      open_row (text, &spellings[k], row_ms);
      for (int n = 0; i < N_INTERVALS && sum_ms + interval_ms (i) <= row_ms; n++, i++) {
        g_string_append_printf (text, "%s%d", n > 0 ? spellings[k].between : "", interval_ms (i));
        sum_ms += interval_ms (i);
      }
      g_string_append_printf (text, "%s\n", spellings[k].close);
    }
    assert_intervals (text, 1e-3);
  }
}

static void
test_decimal_commas_are_no_lists (void)
{
  g_autoptr (GString) text = g_string_new ("RR\n");
  double sum_s = 0;

  for (int i = 0; i < N_INTERVALS; i++) {
    g_string_append_printf (text, i % 3 == 0 ? "%d\n" : "%d,%d\n", interval_ms (i),
                            i % 3 == 1 ? 333 : 667);
    sum_s += (interval_ms (i) + i % 3 / 3.0) / 1000;
  }

  g_autoptr (BwSource) source = open_text (text, NULL);

  BW_ASSERT_NEAR (source->duration_s, sum_s, 0.01);
}

static void
test_several_samples_to_a_row (void)
{
  static const Spelling spellings[] = {
    { "timestamp,ecg\n", "#,", ",", "" },
    { "", "#,", ",", "" },
    { "", "", " ", "" },
    { "timestamp;ecg;battery\n", "#;[", ", ", "];97" },
    { "timestamp,ecg\n", "#,\"", ",", "\"" },
  };
  static const int sizes[] = { 5, 16, 73, 600 };

  for (gsize k = 0; k < G_N_ELEMENTS (spellings) * G_N_ELEMENTS (sizes); k++) {
    const Spelling *spelling = &spellings[k / G_N_ELEMENTS (sizes)];
    const int size = sizes[k % G_N_ELEMENTS (sizes)];
    g_autoptr (GString) text = g_string_new (spelling->head);

    for (int first = 0; first < N_SAMPLES; first += size) {
      open_row (text, spelling, first * 1000 / RATE_HZ);
      for (int i = first; i < MIN (first + size, N_SAMPLES); i++)
        g_string_append_printf (text, "%s%d", i > first ? spelling->between : "", sample (i));
      g_string_append_printf (text, "%s\n", spelling->close);
    }
    assert_samples (text, size > 100 || *spelling->open == '\0' ? "rate=200" : NULL, 0);
  }
}

static void
test_channels_are_no_packets (void)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 0; i < N_SAMPLES; i++)
    for (int lead = 0; lead < 12; lead++)
      g_string_append_printf (text, "%d%c", sample (i) * (100 + lead) / 100,
                              lead < 11 ? ',' : '\n');
  assert_samples (text, "rate=200", 0);
}

static void
test_whole_recording_on_a_line (void)
{
  static const Spelling spellings[] = {
    { "date,frequency,duration,signal,note\n", "\"2025-03-04 ~\",200,30,\"", ",", "\",none" },
    { "time,Sampling rate (Hz),ecg\n", "~,200,[", "  ", "]" },
    { "# sampling rate: 200 Hz\n", "", ",", "" },
    { "# sampling rate: 200 Hz\n", "[", ", ", "]" },
    { "# sampling rate: 200 Hz\n", "ECG;", ";", "" },
  };

  /* Leading zeros make the line longer than a block. */
  for (gsize k = 0; k < 2 * G_N_ELEMENTS (spellings); k++) {
    g_autoptr (GString) text = g_string_new (spellings[k / 2].head);

    open_row (text, &spellings[k / 2], 0);
    for (int i = 0; i < N_SAMPLES; i++)
      g_string_append_printf (text, "%s%0*d", i > 0 ? spellings[k / 2].between : "",
                              k % 2 == 0 ? 1 : 50, sample (i));
    assert_samples (g_string_append (text, spellings[k / 2].close), NULL, 0);
  }
}

static void
test_named_values (void)
{
  static const Spelling spellings[] = {
    { "", "ECG:", .close = "" },
    { "Starting\n", "ecg: ", .close = ", resp: 12" },
    { "", ">ecg:", .close = "\n>resp:3" },
    { "", "ECG=", .close = " lo=0" },
  };
  g_autoptr (GString) timed = g_string_new (NULL);

  for (gsize k = 0; k < G_N_ELEMENTS (spellings); k++) {
    g_autoptr (GString) text = g_string_new (spellings[k].head);

    for (int i = 0; i < N_SAMPLES; i++)
      g_string_append_printf (text, "%s%d%s\n%s", spellings[k].open, sample (i), spellings[k].close,
                              i % 150 == 149 ? "BPM: 71\n" : "");
    assert_samples (text, "rate=200", 0);
  }
  for (int i = 0; i < N_SAMPLES; i++)
    g_string_append_printf (timed, "10:00:%02d.%03d -> ECG:%d\n", i / RATE_HZ, i % RATE_HZ / 8 * 40,
                            sample (i));
  assert_samples (timed, NULL, 0);
}

static void
test_clock_of_any_unit (void)
{
  static const double origins[] = { 6e17, 4e12, 0, 7e8 };
  static const double steps[] = { 5e6, 5e6, 5e3, 5e3 };

  for (gsize k = 0; k < 2 * G_N_ELEMENTS (origins); k++) {
    g_autoptr (GString) text = g_string_new ("timestamp,ecg\n");
    const int packet = k % 2 == 0 ? 1 : 50;

    for (int i = 0; i < N_SAMPLES; i++)
      g_string_append_printf (text, "%.0f,%d\n",
                              origins[k / 2] + steps[k / 2] * (i - i % packet + 3000 * (i >= 2000)),
                              sample (i));
    assert_samples (text, NULL, 3000);
  }
}

static void
test_bursts_and_stray_packets (void)
{
  g_autoptr (GString) bursts = g_string_new ("timestamp,ecg\n");

  for (int i = 0; i < N_SAMPLES; i++)
    g_string_append_printf (
        bursts, "%.0f,%d\n",
        EPOCH_MS + 5 * (i - i % 120) + 0.2 * (i % 120) + 10 * bw_noise (1, i / 120), sample (i));
  assert_samples (bursts, NULL, 0);
  for (const int *stray_ms = (const int[]){ -300, -40, 300, -1500, 0 }; *stray_ms != 0;
       stray_ms++) {
    g_autoptr (GString) text = g_string_new ("timestamp,ecg\n");

    for (int i = 0; i < N_SAMPLES; i++)
      g_string_append_printf (text, "%.0f,%d\n", EPOCH_MS + 5 * i + *stray_ms * (i / 73 % 20 == 9),
                              sample (i));
    assert_samples (text, NULL, 0);
  }
}

static GString *
spell_labchart (gboolean with_times, const char *second_interval)
{
  GString *text = g_string_new (NULL);

  for (int i = 0; i < N_SAMPLES; i++) {
    const int row = i % (N_SAMPLES / 2);

    if (row == 0)
      g_string_append_printf (
          text,
          "Interval=\t%s\nExcelDateTime=\t%.9f\t04/03/"
          "2025\nTimeFormat=\tStartOfBlock\nChannelTitle=\tECG\tResp\nRange=\t2.000 mV\t10.000 V\n",
          i == 0 ? "0.005 s" : second_interval, 45720.5 + (i > 0) * 60 / 86400.0);
    if (with_times)
      g_string_append_printf (text, "%.3f\t", (double) row / RATE_HZ);
    g_string_append_printf (text, "%d\t0.5\n", sample (i));
  }
  return text;
}

static void
test_blocks (void)
{
  g_autoptr (GString) timed = spell_labchart (TRUE, "0.005 s");
  g_autoptr (GString) untimed = spell_labchart (FALSE, "0.005 s");
  g_autoptr (GString) mixed = spell_labchart (TRUE, "0.001 s");
  g_autoptr (GString) restarted = g_string_new ("time (ms),ecg\n");
  g_autoptr (BwSource) source = open_text (timed, NULL);

  g_assert_cmpstr (BW_CHANNEL (source, 0)->label, ==, "ECG");
  g_assert_cmpstr (BW_CHANNEL (source, 0)->unit, ==, "mV");
  g_assert_cmpint (BW_CHANNEL (source, 1)->role, ==, BW_ROLE_RESPIRATION);
  g_assert_cmpint (g_date_time_get_month (source->start), ==, 3);
  g_assert_cmpuint (source->warnings->len, ==, 0);
  assert_samples (timed, NULL, 45 * RATE_HZ);
  assert_samples (untimed, NULL, 45 * RATE_HZ);
  assert_refused (mixed, "another sampling rate");
  for (int i = 0; i < N_SAMPLES; i++)
    g_string_append_printf (restarted, "%d,%d\n", i % 4000 * 5, sample (i));
  assert_samples (restarted, NULL, RATE_HZ - 1);
}

static void
test_row_of_counts (void)
{
  static const char *const heads[] = {
    "a.acq\n5 msec/sample\n1 channels\nECG100C\nmV\nmin\tCH1\t\n\t6000\t\n",
    "a.acq\n5 msec/sample\n1 channels\nECG100C\nmV\nCH1\n6000\n", "# fs: 200\nECG\n6000\n"
  };

  for (gsize k = 0; k < G_N_ELEMENTS (heads); k++) {
    g_autoptr (GString) text = g_string_new (heads[k]);

    for (int i = 0; i < N_SAMPLES; i++) {
      if (k == 0)
        g_string_append_printf (text, "%g\t", i / 60.0 / RATE_HZ);
      g_string_append_printf (text, "%d\n", sample (i));
    }
    assert_samples (text, NULL, 0);
  }
}

static void
test_signs_and_broken_index (void)
{
  static const char *const broken[] = { "abc", "#REF!", "x", "" };

  for (gsize k = 0; k < G_N_ELEMENTS (broken); k++) {
    g_autoptr (GString) text = g_string_new ("n,ECG\n");

    for (int i = 0; i < N_SAMPLES; i++) {
      if (i % 1000 == 400)
        g_string_append (text, broken[k]);
      else
        g_string_append_printf (text, "%d", i);
      if (sample (i) >= 0)
        g_string_append_printf (text, ",%d\n", sample (i));
      else
        g_string_append_printf (text, k % 2 == 0 ? ",(%d)\n" : ",%d-\n", -sample (i));
    }
    assert_samples (g_string_append (text, "Result,12\n"), "rate=200", 0);
  }
}

static void
test_1024ths_by_the_clock (void)
{
  for (int per_second = 1000; per_second <= 1024; per_second += 24) {
    g_autoptr (GString) text = g_string_new ("timestamp,rr\n");

    for (int i = 0, sum = 0; i < N_INTERVALS; i++) {
      sum += interval_ms (i);
      g_string_append_printf (text, "%.0f,%d\n", EPOCH_MS + 1000 * ceil ((double) sum / per_second),
                              interval_ms (i));
    }
    assert_intervals (text, 1.0 / per_second);
  }
}

static void
test_spreadsheet_days (void)
{
  g_autoptr (GString) text = g_string_new ("time,rr\n");

  for (int i = 0, sum_ms = 0; i < N_INTERVALS; i++) {
    sum_ms += interval_ms (i);
    g_string_append_printf (text, "%.8f,%d\n", 45720.5 + sum_ms / 864e5, interval_ms (i));
  }
  assert_intervals (text, 1e-3);

  g_autoptr (BwSource) source = open_text (text, NULL);
  g_autoptr (GDateTime) noon = bw_clock_parse ("2025-03-04T12:00:00");

  BW_ASSERT_NEAR (bw_clock_to_unix (source->start), bw_clock_to_unix (noon), 0.01);
}

static void
test_filler_and_corrupt_intervals (void)
{
  static const char *const fillers[] = { "65535\n65535\n65535\n", "0\n0\n", "-1\n", "NaN\nNaN\n" };
  g_autoptr (GString) corrupt = g_string_new (NULL);

  for (gsize k = 0; k < G_N_ELEMENTS (fillers); k++) {
    g_autoptr (GString) text = g_string_new (k > 0 ? "RR\n" : "");

    for (int i = 0; i < N_INTERVALS; i++)
      g_string_append_printf (text, "%d\n%s", interval_ms (i), fillers[k]);
    assert_intervals (text, 1e-3);
  }
  for (int i = 0; i < N_INTERVALS; i++)
    g_string_append_printf (corrupt, "%d\n%s", interval_ms (i),
                            i % 150 == 49 ? "12000456\n31\n" : "");
  assert_intervals (corrupt, 1e-3);

  g_autoptr (BwSource) source = open_text (corrupt, NULL);

  g_assert_cmpuint (source->bad_spans->len, ==, 3);
  BW_ASSERT_HAS (source->warnings->pdata[0], "left out");
}

static void
test_row_numbers_are_no_beats (void)
{
  static const Spelling spellings[] = { { "Beat,RR (ms)\n", .close = "," },
                                        { "", .close = "" },
                                        { "n;RR;note\n", .close = ";;ok" } };

  for (gsize k = 0; k < G_N_ELEMENTS (spellings); k++) {
    g_autoptr (GString) text = g_string_new (spellings[k].head);

    for (int i = 1; i < 100; i++)
      g_string_append_printf (text, "%d%s\n", i, spellings[k].close);
    assert_refused (text, "empty");
  }
}

static void
test_pulse_is_a_wave_or_a_rate (void)
{
  g_autoptr (GString) wave = g_string_new ("Time (s),Pulse\n");
  g_autoptr (GString) rate = g_string_new ("Time (s),Pulse\n");

  for (int i = 0; i < 1000; i++) {
    g_string_append_printf (wave, "%.2f,%d\n", i / 25.0, 100 + sample (6 * i) / 5);
    g_string_append_printf (rate, "%.2f,%d\n", i / 25.0, 70 + sample (i / 25) / 100);
  }

  g_autoptr (BwSource) source = open_text (wave, NULL);

  g_assert_cmpint (BW_CHANNEL (source, 0)->role, ==, BW_ROLE_PPG);
  assert_refused (rate, "heart rates");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/untidy-text/several-intervals-to-a-row", test_several_intervals_to_a_row);
  g_test_add_func ("/untidy-text/decimal-commas-are-no-lists", test_decimal_commas_are_no_lists);
  g_test_add_func ("/untidy-text/several-samples-to-a-row", test_several_samples_to_a_row);
  g_test_add_func ("/untidy-text/channels-are-no-packets", test_channels_are_no_packets);
  g_test_add_func ("/untidy-text/whole-recording-on-a-line", test_whole_recording_on_a_line);
  g_test_add_func ("/untidy-text/named-values", test_named_values);
  g_test_add_func ("/untidy-text/clock-of-any-unit", test_clock_of_any_unit);
  g_test_add_func ("/untidy-text/bursts-and-stray-packets", test_bursts_and_stray_packets);
  g_test_add_func ("/untidy-text/blocks", test_blocks);
  g_test_add_func ("/untidy-text/row-of-counts", test_row_of_counts);
  g_test_add_func ("/untidy-text/signs-and-broken-index", test_signs_and_broken_index);
  g_test_add_func ("/untidy-text/1024ths-by-the-clock", test_1024ths_by_the_clock);
  g_test_add_func ("/untidy-text/spreadsheet-days", test_spreadsheet_days);
  g_test_add_func ("/untidy-text/filler-and-corrupt-intervals", test_filler_and_corrupt_intervals);
  g_test_add_func ("/untidy-text/row-numbers-are-no-beats", test_row_numbers_are_no_beats);
  g_test_add_func ("/untidy-text/pulse-is-a-wave-or-a-rate", test_pulse_is_a_wave_or_a_rate);
  return bw_test_run ();
}
