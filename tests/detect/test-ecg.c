/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the ECG front end. */

#include "detect/bw-front-end.h"
#include "detect/bw-input-open.h"
#include "rhythm/bw-pipeline.h"
#include "support/bw-hearts.h"

static const BwHeartPlan resting = { 1, 120, 70, 15, 0.05, 0.03 };

static BwAssessment *
with_event (BwEventKind kind, double start_s, double length_s, const BwSettings *settings)
{
  BwHeartPlan plan = resting;

  plan.duration_s = 180;
  plan.events[0] = (BwEvent){ kind, start_s, length_s };
  return bw_test_assess (bw_test_source (plan, BW_TEST_ECG), "species=human", settings);
}

static void
assert_same_beats (const BwBeats *a, const BwBeats *b, double shift_s, double tolerance_s)
{
  g_assert_cmpint (a->n, ==, b->n);
  for (gssize i = 0; i < a->n; i++)
    BW_ASSERT_NEAR (a->time_s[i] + shift_s, b->time_s[i], tolerance_s);
}

static void
test_any_sampling_rate (void)
{
  static const double rates_hz[] = { 100, 128, 250, 360, 511.875, 1000, 8000 };
  g_autoptr (BwAssessment) usual =
      bw_test_assess (bw_test_source (resting, BW_TEST_ECG), NULL, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (rates_hz); i++) {
    g_autoptr (BwAssessment) other = bw_test_assess (
        bw_test_source (resting, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", rates_hz[i], 1, 0.01 }),
        NULL, NULL);

    BW_ASSERT_NEAR (bw_test_f1 (resting, &other->beats, 0.003), 1, 0);
    BW_ASSERT_NEAR (bw_test_summary (other).values[BW_RMSSD],
                    bw_test_summary (usual).values[BW_RMSSD], 0.5);
  }
}

static void
test_very_low_rate_is_warned_of (void)
{
  g_autoptr (BwAssessment) assessment = bw_test_assess (
      bw_test_source (resting, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 40, 1, 0.01, 0.1 }),
      "species=human", NULL);

  g_assert_cmpfloat (bw_test_f1 (resting, &assessment->beats, 0.03), >, 0.99);
  BW_ASSERT_HAS (assessment->analysis->warnings[0], "Hz");
}

static void
test_any_gain_and_polarity (void)
{
  static const double gains[] = { -1, 1e-3, 3000, -1e6 };
  g_autoptr (BwAssessment) usual =
      bw_test_assess (bw_test_source (resting, BW_TEST_ECG), NULL, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (gains); i++) {
    g_autoptr (BwAssessment) other =
        bw_test_assess (bw_test_source (resting, (BwSensor){ BW_SENSOR_ECG, "ECG", "", 250,
                                                             gains[i], 0.01 * gains[i] }),
                        NULL, NULL);

    assert_same_beats (&usual->beats, &other->beats, 0, 1e-4);
    g_assert_cmpuint (other->bad_spans->len, ==, 0);
  }
}

static void
test_mains_hum (void)
{
  for (int hz = 50; hz <= 60; hz += 10) {
    g_autoptr (BwAssessment) assessment = bw_test_assess (
        bw_test_source (resting, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 500, 1, 0.01,
                                             .tone_hz = hz, .tone_gain = 0.6 }),
        NULL, NULL);

    BW_ASSERT_NEAR (bw_test_f1 (resting, &assessment->beats, 0.003), 1, 0);
    BW_ASSERT_NEAR (bw_test_bad_share (assessment), 0, 0);
  }
}

static void
test_each_species (void)
{
  static const struct {
    const char *options;
    double bpm;
    double qrs_s;
  } snapshots[] = {
    { "species=dog", 110, 0.04 },    { "species=cat", 170, 0.03 },    { "species=horse", 36, 0.11 },
    { "species=rabbit", 260, 0.02 }, { "species=mouse", 600, 0.008 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (snapshots); i++) {
    const BwHeartPlan plan = { 2, 60, snapshots[i].bpm, 20, 0.04, 0.02 };
    g_autoptr (BwAssessment) assessment =
        bw_test_assess (bw_test_source (plan, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 1000, 1, 0.01,
                                                          snapshots[i].qrs_s }),
                        snapshots[i].options, NULL);

    g_assert_cmpfloat (bw_test_f1 (plan, &assessment->beats, 0.004), >, 0.995);
    g_assert_cmpint (assessment->windows[0].verdict, ==, BW_VERDICT_OK);
  }
}

/* Cutting off the start moves every block border to another place among the beats. */
static void
test_block_borders_leave_no_trace (void)
{
  const BwHeartPlan plan = { 3, 1000, 80, 15, 0.05, 0.03 };
  g_autoptr (BwSource) source = bw_test_source (plan, BW_TEST_ECG);
  g_autoptr (BwAssessment) whole = bw_test_assess (bw_source_ref (source), NULL, NULL);
  g_autoptr (GArray) samples = bw_test_samples (source);

  BW_ASSERT_NEAR (bw_test_f1 (plan, &whole->beats, 0.003), 1, 0);
  for (gssize cut = 1, before = 0; cut <= 4; cut++) {
    const gssize first = lround (250 * (whole->beats.time_s[37 * cut] - 0.4));
    const BwBeats rest = { whole->beats.n - 37 * cut, whole->beats.time_s + 37 * cut };

    g_array_remove_range (samples, 0, first - before);
    before = first;

    g_autoptr (BwAssessment) part =
        bw_test_assess (bw_source_new_from_samples ("ECG", "mV", 250, samples), NULL, NULL);

    assert_same_beats (&part->beats, &rest, (double) first / 250, 0.001);
  }
}

static void
test_any_thread_count (void)
{
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwSource) source = bw_test_source (
      (BwHeartPlan){ 4, 1500, 80, 15, 0.05, 0.03, { { BW_EVENT_SCRATCHING, 590, 30 } } },
      BW_TEST_ECG);
  g_autoptr (BwInput) input = bw_input_new (source, &(BwOptions){ 0 }, &settings, NULL);
  g_autoptr (BwAnalysis) alone = bw_pipeline_run (input, &(BwRun){ .for_display = TRUE }, NULL);

  g_assert_cmpuint (bw_chunk_count (input), >, 2);
  for (int n_helpers = 1; n_helpers <= 4; n_helpers++) {
    g_autoptr (BwAnalysis) shared = bw_pipeline_run (
        input, &(BwRun){ &(BwThreadBudget){ n_helpers }, .for_display = TRUE }, NULL);

    g_assert_true (g_variant_equal (alone->packed, shared->packed));
  }
}

static void
test_cancelling (void)
{
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwSource) source = bw_test_source (resting, BW_TEST_ECG);
  g_autoptr (BwInput) input = bw_input_new (source, &(BwOptions){ 0 }, &settings, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (bw_pipeline_run (input, &(BwRun){ .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_noise_is_marked_where_it_is (void)
{
  g_autoptr (BwAssessment) assessment = with_event (BW_EVENT_SCRATCHING, 80, 12, NULL);

  g_assert_cmpfloat (bw_spans_cover (assessment->bad_spans, 80, 92, BW_REASON_NOISE), >, 10);
  BW_ASSERT_NEAR (bw_assessment_time_shares (assessment).bad_s, 12, 3);
  g_assert_cmpint (assessment->windows[1].verdict, ==, BW_VERDICT_FLAGGED);
}

static void
test_loose_electrode_is_no_pause (void)
{
  g_autoptr (BwAssessment) assessment = with_event (BW_EVENT_LOOSE_ELECTRODE, 50, 80, NULL);

  g_assert_cmpfloat (bw_spans_cover (assessment->bad_spans, 60, 120, BW_REASON_FLAT), >, 59);
  g_assert_cmpint (assessment->windows[1].verdict, ==, BW_VERDICT_SKIPPED);
  g_assert_cmpuint (assessment->alerts[BW_EPISODE_PAUSE]->len, ==, 0);
}

static void
test_pause_is_good_signal (void)
{
  for (int length_s = 4; length_s <= 230; length_s += 1 + length_s / 2) {
    const BwHeartPlan plan = {
      length_s, 300, 70, 15, 0.05, 0.03, { { BW_EVENT_PAUSE, 62, length_s } }
    };
    g_autoptr (BwAssessment) assessment =
        bw_test_assess (bw_test_source (plan, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 250, 1,
                                                          0.01 * (1 + length_s % 4) }),
                        NULL, NULL);

    /* After 11 s a silence counts as flat signal, since a lead may be off. */
    BW_ASSERT_NEAR (bw_spans_cover (assessment->alerts[BW_EPISODE_PAUSE], 0, 300, BW_ANY_KIND),
                    MIN (length_s, 11.2), 0.1);
    BW_ASSERT_NEAR (bw_assessment_time_shares (assessment).bad_s, MAX (length_s - 11.2, 0), 0.1);
    g_assert_cmpint (assessment->windows[1].verdict, ==, BW_VERDICT_FLAGGED);
  }
}

static void
test_p_waves_alone_are_a_pause (void)
{
  for (int length_s = 8; length_s < 150; length_s *= 4)
    for (int tenths = 1; tenths <= 2; tenths++) {
      const BwHeartPlan plan = { 1, 300, 70, 15, 0.05, 0.03, { { BW_EVENT_PAUSE, 62, length_s } } };
      g_autoptr (BwSource) source = bw_test_source (plan, BW_TEST_ECG);
      g_autoptr (GArray) samples = bw_test_samples (source);

      for (int i = 63 * 250; i < (61 + length_s) * 250; i++)
        g_array_index (samples, float, i) +=
            0.1F * (float) tenths * expf (-powf ((float) (i % 200 - 100) / 7, 2));

      g_autoptr (BwAssessment) assessment = bw_test_assess (
          bw_source_new_from_samples ("ECG", "mV", 250, samples), "signal=ecg", NULL);

      BW_ASSERT_NEAR (bw_spans_cover (assessment->alerts[BW_EPISODE_PAUSE], 0, 300, BW_ANY_KIND),
                      MIN (length_s, 11.2), 0.1);
      BW_ASSERT_NEAR (bw_test_f1 (plan, &assessment->beats, 0.01), 1, 0);
    }
}

static void
test_strip_that_opens_on_a_pause (void)
{
  g_autoptr (BwSource) source = bw_test_source (
      (BwHeartPlan){ 1, 40, 70, 15, 0.05, 0.03, { { BW_EVENT_PAUSE, 4, 10 } } }, BW_TEST_ECG);
  g_autoptr (GArray) samples = g_array_remove_range (bw_test_samples (source), 0, 6 * 250);
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_source_new_from_samples ("ECG", "mV", 250, samples), "signal=ecg", NULL);

  g_assert_cmpuint (assessment->windows[0].alerts, ==, 1 << BW_EPISODE_PAUSE);
}

static void
test_lists_raise_alerts (void)
{
  double ms[300];

  for (int i = 0; i < 300; i++)
    ms[i] = i == 30 ? 4000 : (i > 100 && i < 160 ? 230 : 800 + i % 3);

  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_intervals (ms, 300, 300), "species=human", NULL);

  g_assert_cmpuint (assessment->windows[0].alerts, ==, 1 << BW_EPISODE_PAUSE);
  g_assert_cmpuint (assessment->windows[1].alerts, ==, 1 << BW_EPISODE_FAST);
}

static void
test_frequent_ectopics_stay_out_of_variability (void)
{
  static const double early[] = { 800, 810, 520, 1090, 805 };
  static const double breathing[] = { 1000, 1090, 1150, 1080, 990 };
  g_autoptr (BwAssessment) ectopic =
      bw_test_assess (bw_test_intervals (early, 5, 200), "species=human", NULL);
  g_autoptr (BwAssessment) healthy =
      bw_test_assess (bw_test_intervals (breathing, 5, 200), "species=human", NULL);

  g_assert_cmpint (bw_test_summary (ectopic).n_ectopic, ==, 40);
  g_assert_cmpint (bw_test_summary (ectopic).lacks[BW_RMSSD], ==, BW_LACK_ECTOPY);
  g_assert_cmpint (bw_test_summary (healthy).n_ectopic, ==, 0);
}

static void
test_dead_leads_give_way (void)
{
  const BwSensor leads[] = { { BW_SENSOR_ECG, "I", "mV", 250 },
                             { BW_SENSOR_ECG, "II", "mV", 250 },
                             { BW_SENSOR_ECG, "III", "mV", 250 },
                             { BW_SENSOR_ECG, "V1", "mV", 250, 1, 0.01 } };
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_synthetic_source_new (&resting, NULL, leads, 4), NULL, NULL);

  BW_ASSERT_NEAR (bw_test_f1 (resting, &assessment->beats, 0.01), 1, 0);
}

static void
test_ectopics_are_good_signal (void)
{
  g_autoptr (BwAssessment) assessment = with_event (BW_EVENT_ECTOPICS, 60, 60, NULL);

  BW_ASSERT_NEAR ((double) bw_test_summary (assessment).n_ectopic, 7, 1);
  BW_ASSERT_NEAR (bw_test_bad_share (assessment), 0, 0);
}

static void
test_fibrillation_is_never_skipped (void)
{
  BwSettings settings = bw_settings_standard ();

  settings.skip_above_percent = 1;
  for (settings.quality = BW_QUALITY_BEATS; settings.quality <= BW_QUALITY_BASIC;
       settings.quality++) {
    g_autoptr (BwAssessment) assessment = with_event (BW_EVENT_FIBRILLATION, 55, 70, &settings);

    g_assert_cmpuint (assessment->windows[1].alerts, !=, 0);
    g_assert_cmpint (assessment->windows[1].verdict, ==, BW_VERDICT_FLAGGED);
  }
}

static void
test_fast_and_slow (void)
{
  g_autoptr (BwAssessment) fast = bw_test_assess (
      bw_test_source ((BwHeartPlan){ 5, 60, 170, 15, 0.01, 0.01 }, BW_TEST_ECG), NULL, NULL);
  g_autoptr (BwAssessment) slow = bw_test_assess (
      bw_test_source ((BwHeartPlan){ 5, 60, 32, 10, 0.01, 0.01 }, BW_TEST_ECG), NULL, NULL);

  g_assert_cmpuint (fast->windows[0].alerts, ==, 1 << BW_EPISODE_FAST);
  g_assert_cmpuint (slow->windows[0].alerts, ==, 1 << BW_EPISODE_SLOW);
}

static void
test_gap_and_clipping (void)
{
  g_autoptr (BwSource) source = bw_test_source (resting, BW_TEST_ECG);
  g_autoptr (GArray) samples = bw_test_samples (source);

  for (int i = 0; i < 5 * 250; i++) {
    g_array_index (samples, float, 20 * 250 + i) = NAN;
    g_array_index (samples, float, 80 * 250 + i) = i / 250 % 2 == 0 ? 5 : -5;
  }

  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_source_new_from_samples ("ECG", "mV", 250, samples), NULL, NULL);

  BW_ASSERT_NEAR (bw_spans_cover (assessment->bad_spans, 0, 120, BW_REASON_GAP), 5, 0.1);
  BW_ASSERT_NEAR (bw_spans_cover (assessment->bad_spans, 0, 120, BW_REASON_CLIPPED), 5, 0.5);
  g_assert_cmpuint (assessment->alerts[BW_EPISODE_PAUSE]->len, ==, 0);
}

static void
test_second_lead_takes_over (void)
{
  const BwSensor leads[] = { { BW_SENSOR_ECG, "I", "mV", 250, 0 },
                             { BW_SENSOR_ECG, "II", "mV", 250, 1, 0.01 } };
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_synthetic_source_new (&resting, NULL, leads, 2), NULL, NULL);

  BW_ASSERT_NEAR (bw_test_f1 (resting, &assessment->beats, 0.003), 1, 0);
  BW_ASSERT_NEAR (bw_test_bad_share (assessment), 0, 0);
}

static void
test_basic_rule (void)
{
  BwSettings settings = bw_settings_standard ();

  settings.quality = BW_QUALITY_BASIC;

  g_autoptr (BwAssessment) flat = with_event (BW_EVENT_LOOSE_ELECTRODE, 50, 80, &settings);
  g_autoptr (BwAssessment) noisy = with_event (BW_EVENT_SCRATCHING, 80, 6, &settings);

  BW_ASSERT_NEAR (bw_spans_cover (flat->bad_spans, 60, 120, BW_REASON_FLAT), 60, 0);
  g_assert_cmpint (flat->windows[1].verdict, ==, BW_VERDICT_SKIPPED);
  BW_ASSERT_NEAR (bw_spans_cover (noisy->bad_spans, 81, 85, BW_REASON_NOISE), 4, 0);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/ecg/any-sampling-rate", test_any_sampling_rate);
  g_test_add_func ("/ecg/very-low-rate-is-warned-of", test_very_low_rate_is_warned_of);
  g_test_add_func ("/ecg/any-gain-and-polarity", test_any_gain_and_polarity);
  g_test_add_func ("/ecg/mains-hum", test_mains_hum);
  g_test_add_func ("/ecg/each-species", test_each_species);
  g_test_add_func ("/ecg/block-borders-leave-no-trace", test_block_borders_leave_no_trace);
  g_test_add_func ("/ecg/any-thread-count", test_any_thread_count);
  g_test_add_func ("/ecg/cancelling", test_cancelling);
  g_test_add_func ("/ecg/noise-is-marked-where-it-is", test_noise_is_marked_where_it_is);
  g_test_add_func ("/ecg/loose-electrode-is-no-pause", test_loose_electrode_is_no_pause);
  g_test_add_func ("/ecg/pause-is-good-signal", test_pause_is_good_signal);
  g_test_add_func ("/ecg/p-waves-alone-are-a-pause", test_p_waves_alone_are_a_pause);
  g_test_add_func ("/ecg/strip-that-opens-on-a-pause", test_strip_that_opens_on_a_pause);
  g_test_add_func ("/ecg/lists-raise-alerts", test_lists_raise_alerts);
  g_test_add_func ("/ecg/frequent-ectopics-stay-out-of-variability",
                   test_frequent_ectopics_stay_out_of_variability);
  g_test_add_func ("/ecg/dead-leads-give-way", test_dead_leads_give_way);
  g_test_add_func ("/ecg/ectopics-are-good-signal", test_ectopics_are_good_signal);
  g_test_add_func ("/ecg/fibrillation-is-never-skipped", test_fibrillation_is_never_skipped);
  g_test_add_func ("/ecg/fast-and-slow", test_fast_and_slow);
  g_test_add_func ("/ecg/gap-and-clipping", test_gap_and_clipping);
  g_test_add_func ("/ecg/second-lead-takes-over", test_second_lead_takes_over);
  g_test_add_func ("/ecg/basic-rule", test_basic_rule);
  return bw_test_run ();
}
