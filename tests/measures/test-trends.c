/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests states and nights. */

#include "measures/bw-timeline.h"
#include "measures/bw-trends.h"
#include "support/bw-hearts.h"

typedef struct {
  double mean_ms;
  double swing_ms;
} Period;

/* From the first, the steps point between the axes 0 and 45, 90 and 135, 180 and 225, 270 and 315.
 */
static const Period circle[] = {
  { 1000, 40 }, { 1100, 60 }, { 1090, 110 }, { 950, 90 }, { 960, 30 }
};

static BwSource *
periods (const Period *list, guint n, double breaths_bpm, const char *start)
{
  BwSource *source = bw_source_new ("periods");
  double time_s = 0;

  source->signal = BW_SIGNAL_RR;
  source->start = start != NULL ? bw_clock_parse (start) : NULL;
  while (time_s < 300.0 * n) {
    const Period *period = &list[(int) (time_s / 300)];

    bw_source_add_beat (source, time_s);
    time_s +=
        (period->mean_ms + period->swing_ms * sin (2 * G_PI * breaths_bpm / 60 * time_s)) / 1000;
  }
  source->duration_s = 300.0 * n;
  return source;
}

static GPtrArray *
list_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) bw_assessment_free);
}

static void
add_circle (GPtrArray *list, const char *start)
{
  g_ptr_array_add (list, bw_test_assess (periods (circle, 5, 12, start), "species=dog", NULL));
}

static GArray *
group (const GPtrArray *list, BwReference reference, const BwBaseline *baseline,
       BwGrouping grouping)
{
  BwSettings settings = bw_settings_standard ();

  settings.reference = reference;

  g_autoptr (BwTrends) trends = bw_trends_new (list, baseline, &settings, NULL);

  return bw_trends_group (trends, grouping);
}

#define BUCKET(buckets, i) (&g_array_index ((buckets), BwBucket, (i)))

/* Takes over @buckets. @wanted has a digit for each axis. */
static void
assert_axes (GArray *buckets, const char *wanted)
{
  char counts[BW_N_AXES + 1] = { 0 };

  g_assert_cmpuint (buckets->len, ==, 1);
  for (int axis = 0; axis < BW_N_AXES; axis++)
    counts[axis] = (char) ('0' + BUCKET (buckets, 0)->counts.axes[axis]);
  g_assert_cmpstr (counts, ==, wanted);
  g_array_unref (buckets);
}

static void
test_vector_counts_on_two_axes (void)
{
  static const BwState states[] = { BW_STATE_OTHER,   BW_STATE_RELAXED,
                                    BW_STATE_OTHER,   BW_STATE_HIGH_PERFORMANCE,
                                    BW_STATE_OTHER,   BW_STATE_TENSE,
                                    BW_STATE_FOCUSED, BW_STATE_LOW_PERFORMANCE };

  for (int degrees = 1; degrees < 360; degrees += 7) {
    BwCounts counts = { 0 };

    bw_counts_add_vector (&counts, cos ((degrees + 0.5) * G_PI / 180),
                          sin ((degrees + 0.5) * G_PI / 180));
    for (int axis = 0; axis < BW_N_AXES; axis++) {
      BW_ASSERT_NEAR (counts.axes[axis], axis == degrees / 45 || axis == (degrees / 45 + 1) % 8, 0);
      g_assert_cmpint (bw_axis_state (axis), ==, states[axis]);
    }
  }
}

static void
test_previous_period (void)
{
  g_autoptr (GPtrArray) list = list_new ();

  add_circle (list, NULL);

  GArray *buckets = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY);

  g_assert_cmpuint (BUCKET (buckets, 0)->day, ==, BW_NO_DAY);
  g_assert_cmpuint (BUCKET (buckets, 0)->n_estimated, ==, 5);
  BW_ASSERT_NEAR (bw_counts_share (&BUCKET (buckets, 0)->counts, BW_STATE_TENSE), 1 / 8.0, 1e-9);
  BW_ASSERT_NEAR (bw_counts_share (&BUCKET (buckets, 0)->counts, BW_STATE_OTHER), 3 / 8.0, 1e-9);
  assert_axes (buckets, "11111111");
}

/* Along the identity line, a mean is √2 times as far, and a swing gives a deviation of about 0.8
 * times itself. */
static void
test_mean_and_baseline (void)
{
  g_autoptr (GPtrArray) list = list_new ();

  add_circle (list, BW_TEST_START);
  /* From (1020, 66): 217°, 357°, 20°, 169° and 199°. */
  assert_axes (group (list, BW_REFERENCE_MEAN, NULL, BW_BY_DAY), "21013201");
  /* From (1000, 40): 6°, 24°, 150° and 188°; the baseline's own period has no direction. */
  assert_axes (group (list, BW_REFERENCE_BASELINE, &(BwBaseline){ 0, 0, 300 }, BW_BY_DAY),
               "22012100");
  assert_axes (group (list, BW_REFERENCE_BASELINE, NULL, BW_BY_DAY), "00000000");
}

static void
test_no_vector_spans_an_excluded_period (void)
{
  g_autoptr (BwAssessment) whole =
      bw_test_assess (periods (circle, 5, 12, NULL), "species=dog", NULL);
  g_autoptr (BwEdits) edits = bw_edits_new ();
  g_autoptr (GPtrArray) list = list_new ();

  bw_spans_paint (edits->decisions, 600, 900, BW_DECISION_EXCLUDE);
  g_ptr_array_add (list, bw_assess (whole->analysis, edits, &whole->settings));
  assert_axes (group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY), "11000011");
}

static void
test_second_estimator (void)
{
  BwCounts raw = { 0 };
  BwCounts sharp = { 0 };

  bw_counts_add_arousal (&raw, 0.2, BW_ESTIMATOR_RAW);
  bw_counts_add_arousal (&sharp, 0.05, BW_ESTIMATOR_THRESHOLD);
  for (int state = 0; state < BW_N_STATES; state++) {
    BW_ASSERT_NEAR (raw.states[state], 0.5, 0.5);
    g_assert_true (sharp.states[state] == 0 || sharp.states[state] == 1);
  }
  g_assert_cmpfloat (raw.states[BW_STATE_RELAXED], >, raw.states[BW_STATE_TENSE]);
  BW_ASSERT_NEAR (sharp.states[BW_STATE_RELAXED] - sharp.states[BW_STATE_TENSE], 1, 0);
}

static void
test_midnight_parts_the_days (void)
{
  g_autoptr (GPtrArray) list = list_new ();

  add_circle (list, "2025-03-04T23:50:00");

  g_autoptr (GArray) days = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY);

  g_assert_cmpuint (days->len, ==, 2);
  g_assert_cmpuint (BUCKET (days, 0)->n_estimated, ==, 2);
  g_assert_cmpuint (BUCKET (days, 1)->n_estimated, ==, 3);
  g_assert_cmpuint (BUCKET (days, 1)->day, ==, BUCKET (days, 0)->day + 1);
}

static void
test_two_nights_on_one_date (void)
{
  g_autoptr (GPtrArray) list = list_new ();

  g_ptr_array_add (
      list, bw_test_assess (periods (circle, 1, 12, "2025-03-05T01:00:00"), "species=dog", NULL));
  g_ptr_array_add (
      list, bw_test_assess (periods (circle, 1, 20, "2025-03-05T22:00:00"), "species=dog", NULL));

  g_autoptr (GArray) days = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY);
  g_autoptr (GArray) weeks = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_WEEK);

  BW_ASSERT_NEAR (BUCKET (days, 0)->resting_resp_bpm, 20, 0.2);
  BW_ASSERT_NEAR (BUCKET (weeks, 0)->resting_resp_bpm, 16, 0.2);
}

static void
test_clock_change (void)
{
  g_autoptr (GPtrArray) spring = list_new ();

  add_circle (spring, "2025-03-30T01:50:00");

  g_autoptr (GArray) hours = group (spring, BW_REFERENCE_PREVIOUS, NULL, BW_BY_HOUR);

  g_assert_cmpuint (hours->len, ==, 2);
  g_assert_cmpint (BUCKET (hours, 0)->hour, ==, 1);
  g_assert_cmpint (BUCKET (hours, 1)->hour, ==, 3);
  assert_axes (group (spring, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY), "11111111");
}

static void
test_overlap_counts_once (void)
{
  g_autoptr (GPtrArray) list = list_new ();

  add_circle (list, "2025-03-04T10:10:00");
  add_circle (list, "2025-03-04T10:00:00");

  g_autoptr (GArray) days = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY);

  g_assert_cmpuint (BUCKET (days, 0)->n_estimated, ==, 7);
  BW_ASSERT_NEAR (BUCKET (days, 0)->counted_s, 35 * 60, 3);
}

static void
test_sustained_rise_in_breathing (void)
{
  static const double rates_bpm[] = { 16, 16, 16, 16, 16, 16, 16, 33, 16, 33, 33, 33 };
  static const Period asleep[] = { { 600, 90 }, { 600, 90 }, { 600, 90 } };
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (GPtrArray) list = list_new ();

  for (int night = 0; night < (int) G_N_ELEMENTS (rates_bpm); night++) {
    g_ptr_array_add (list,
                     bw_test_assess (periods (asleep, 3, rates_bpm[night],
                                              bw_test_printf ("2025-02-%02dT23:55:00", night + 1)),
                                     "species=dog", NULL));

    g_autoptr (BwTrends) trends = bw_trends_new (list, NULL, &settings, NULL);
    const BwNight *last = &g_array_index (trends->nights.nights, BwNight, night);

    g_assert_cmpuint (trends->nights.nights->len, ==, night + 1);
    BW_ASSERT_NEAR (last->bpm, rates_bpm[night], 0.3);
    g_assert_cmpuint (last->n_minutes, ==, 15);
    g_assert_cmpint (trends->nights.rising, ==, night == 11);
    if (night >= 7)
      BW_ASSERT_NEAR (trends->nights.baseline_bpm, 16, 0.3);
  }
}

static void
test_by_period (void)
{
  static const char *const wanted[] = { "000000", "100001", "010001", "001001", "000110" };
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (GPtrArray) list = list_new ();
  g_autoptr (GString) json = g_string_new (NULL);

  add_circle (list, "2025-03-04T23:47:00");

  g_autoptr (BwTrends) trends = bw_trends_new (list, NULL, &settings, NULL);

  bw_trends_append_json (json, trends, "Rex", BW_BY_PERIOD);

  g_auto (GStrv) lines = g_strsplit (json->str, "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), ==, G_N_ELEMENTS (wanted) + 1);
  for (guint i = 0; i < G_N_ELEMENTS (wanted); i++) {
    BW_ASSERT_NEAR (bw_test_json_number (lines[i], "minute"), (47 + 5 * i) % 60, 0);
    for (int state = 0; state < BW_N_STATES; state++)
      BW_ASSERT_NEAR (
          bw_test_json_number (lines[i], bw_test_printf ("states.%s", bw_state_name (state))),
          wanted[i][state] - '0', 0);
  }
  g_assert_cmpstr (bw_test_json_string (lines[3], "date"), ==, "2025-03-05");
}

static void
test_by_month (void)
{
  g_autoptr (GPtrArray) list = list_new ();

  add_circle (list, "2023-12-31T23:50:00");
  add_circle (list, "2024-02-01T20:00:00");
  add_circle (list, "2024-02-29T20:00:00");
  add_circle (list, NULL);

  g_autoptr (GArray) months = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_MONTH);
  g_autoptr (GArray) days = group (list, BW_REFERENCE_PREVIOUS, NULL, BW_BY_DAY);
  g_autofree char *date = bw_day_format (BUCKET (months, 0)->day, "%F");

  g_assert_cmpuint (months->len, ==, 4);
  g_assert_cmpstr (date, ==, "2023-12-01");
  g_assert_cmpint (BUCKET (months, 2)->slot - BUCKET (months, 0)->slot, ==, 2);
  g_assert_cmpuint (BUCKET (months, 1)->n_estimated, ==, 3);
  g_assert_cmpuint (BUCKET (months, 2)->n_estimated, ==, 10);
  g_assert_cmpuint (BUCKET (months, 2)->n_resting_minutes, >, 0);
  g_assert_cmpuint (BUCKET (months, 2)->n_resting_minutes, ==,
                    BUCKET (days, 2)->n_resting_minutes + BUCKET (days, 3)->n_resting_minutes);
  g_assert_cmpuint (BUCKET (months, 3)->day, ==, BW_NO_DAY);
}

/* A quarter of an hour of ECG, breathing, and skin conductance on a drifting level.
 * The three periods have 1, 3 and 10 responses and 10, 15 and 24 breaths a minute. */
static const char *
write_other_signals (const char *skin_unit, double skin_scale)
{
  static const double responses[] = { 1, 3, 10 };
  static const double breaths[] = { 10, 15, 24 };
  g_autoptr (BwSource) heart =
      bw_test_source ((BwHeartPlan){ 1, 900, 70, 15, 0.04, 0.02 },
                      (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 125, 1, 0.01 });
  g_autoptr (GArray) ecg = bw_test_samples (heart);
  g_autoptr (GString) text = g_string_new ("# species: human\n# sampling rate: 125 Hz\n");

  g_string_append_printf (text, "ECG (mV),Resp,EDA (%s)\n", skin_unit);
  for (guint i = 0; i < ecg->len; i++) {
    const double time_s = i / 125.0;
    const double since_s = fmax (fmod (time_s, 60 / responses[i / 37500]) - 1, 0);
    const double skin = 5 + time_s / 300 + 0.02 * bw_noise (1, i) +
                        0.6 * (exp (-since_s / 3) - exp (-since_s / 0.7));

    g_string_append_printf (text, "%.3f,%.2f,%.3f\n", g_array_index (ecg, float, i),
                            sin (2 * G_PI * breaths[i / 37500] / 60 * time_s), skin_scale * skin);
  }
  return bw_test_write ("signals.csv", text->str);
}

static void
assert_other_signal (const char *path, const char *name, const double per_minute[3])
{
  g_auto (GStrv) off = g_strsplit (BW_CLI ("trends", "--json", "--by=period", path), "\n", -1);
  g_auto (GStrv) raw =
      g_strsplit (BW_CLI ("trends", "--json", "--by=period", "--other-signal=raw", path), "\n", -1);
  const char *sharp = BW_CLI ("trends", "--json", "--by=period", "--other-signal=threshold", path);

  for (int i = 0; i < 3; i++) {
    const double scaled = bw_test_json_number (raw[i], "other_scaled");

    g_assert_cmpstr (bw_test_json_string (raw[i], "other_signal"), ==, name);
    BW_ASSERT_NEAR (bw_test_json_number (raw[i], "other_per_minute"), per_minute[i], 0.3);
    BW_ASSERT_NEAR (scaled, 0.25 * (i + 1), i == 1 ? 0 : 0.07);
    BW_ASSERT_NEAR (bw_test_json_number (raw[i], "counts.tense") -
                        bw_test_json_number (off[i], "counts.tense"),
                    scaled, 0.002);
  }
  BW_ASSERT_NEAR (bw_test_json_number (sharp, "counts.relaxed"), 1, 0);
  BW_ASSERT_NEAR (bw_test_json_number (sharp, "counts.tense"), 0, 0);
}

static void
test_other_signal (void)
{
  const double responses[] = { 1, 3, 10 };

  assert_other_signal (write_other_signals ("uS", 1), "skin_conductance", responses);
  assert_other_signal (write_other_signals ("counts", 400), "skin_conductance", responses);
  /* With the electrodes off, breathing takes over. */
  assert_other_signal (write_other_signals ("uS", 0), "breathing", (const double[]){ 10, 15, 24 });

  const char *plain = bw_test_write_clean_dog ("dog.edf", 1);

  g_assert_cmpstr (BW_CLI ("trends", "--json", "--period=60", "--other-signal=raw", plain), ==,
                   BW_CLI ("trends", "--json", "--period=60", plain));
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/trends/vector-counts-on-two-axes", test_vector_counts_on_two_axes);
  g_test_add_func ("/trends/previous-period", test_previous_period);
  g_test_add_func ("/trends/mean-and-baseline", test_mean_and_baseline);
  g_test_add_func ("/trends/no-vector-spans-an-excluded-period",
                   test_no_vector_spans_an_excluded_period);
  g_test_add_func ("/trends/second-estimator", test_second_estimator);
  g_test_add_func ("/trends/midnight-parts-the-days", test_midnight_parts_the_days);
  g_test_add_func ("/trends/two-nights-on-one-date", test_two_nights_on_one_date);
  g_test_add_func ("/trends/clock-change", test_clock_change);
  g_test_add_func ("/trends/overlap-counts-once", test_overlap_counts_once);
  g_test_add_func ("/trends/sustained-rise-in-breathing", test_sustained_rise_in_breathing);
  g_test_add_func ("/trends/by-period", test_by_period);
  g_test_add_func ("/trends/by-month", test_by_month);
  g_test_add_func ("/trends/other-signal", test_other_signal);
  return bw_test_run ();
}
