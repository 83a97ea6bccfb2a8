/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the pulse, heart-sound and body-surface front ends. */

#include "detect/bw-input-open.h"
#include "detect/bw-input.h"
#include "formats/bw-sound.h"
#include "measures/bw-cross-check.h"
#include "support/bw-hearts.h"

static const BwHeartPlan resting = { 1, 120, 64, 15, 0.05, 0.02 };
static const BwSensor pulse = { BW_SENSOR_PULSE, "PPG", NULL, 100, 1, 0.005 };
static const BwSensor stethoscope = { BW_SENSOR_HEART_SOUNDS, "PCG", NULL, 2000, 1, 0.015 };

static void
test_pulse_wave (void)
{
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_source (resting, pulse), NULL, NULL);

  g_assert_cmpint (assessment->analysis->signal, ==, BW_SIGNAL_PPG);
  g_assert_cmpfloat (bw_test_f1 (resting, &assessment->beats, 0.12), >, 0.99);
  BW_ASSERT_NEAR (bw_test_summary (assessment).values[BW_BREATHING], 15, 0.7);
}

static void
test_pulse_breathing_without_interval_swing (void)
{
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_source ((BwHeartPlan){ 1, 180, 80, 20, 0, 0.01 }, pulse), NULL, NULL);

  BW_ASSERT_NEAR (bw_test_summary (assessment).values[BW_BREATHING], 20, 1);
}

static void
test_motion_is_bad (void)
{
  const BwHeartPlan plan = { 1, 120, 64, 15, 0.05, 0.02, { { BW_EVENT_SCRATCHING, 70, 15 } } };
  g_autoptr (BwAssessment) assessment = bw_test_assess (bw_test_source (plan, pulse), NULL, NULL);

  g_assert_cmpfloat (bw_spans_cover (assessment->bad_spans, 70, 85, BW_ANY_KIND), >, 10);
  g_assert_cmpint (assessment->windows[0].verdict, ==, BW_VERDICT_OK);
}

static void
test_first_sound_through_a_murmur (void)
{
  g_autoptr (BwSource) source = bw_test_source (resting, stethoscope);
  g_autoptr (GArray) samples = bw_test_samples (source);
  g_autoptr (BwHeart) heart = bw_heart_new (&resting);

  for (guint beat = 0; beat + 1 < heart->beats_s->len; beat++)
    for (gint64 i = 100, first = llround (2000 * g_array_index (heart->beats_s, double, beat));
         i < 520; i++)
      g_array_index (samples, float, first + i) += 0.2F * bw_noise (9, first + i);

  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_source_new_from_samples ("PCG", "", 2000, samples), NULL, NULL);

  g_assert_cmpfloat (bw_test_f1 (resting, &assessment->beats, 0.04), >, 0.98);
}

static void
test_radar_passes_the_cross_check (void)
{
  g_autoptr (BwAssessment) assessment = bw_test_assess (
      bw_test_source (resting, (BwSensor){ BW_SENSOR_SURFACE, "Radar", NULL, 50, 0.15, 0.004 }),
      NULL, NULL);
  const BwCrossCheck check = bw_assessment_cross_check (assessment, 0, 60, NULL);

  BW_ASSERT_NEAR (bw_test_summary (assessment).values[BW_MEAN_HR], 64, 2);
  BW_ASSERT_NEAR (check.direct_bpm, 15, 1);
  BW_ASSERT_NEAR (check.from_beats_bpm, 15, 1);
  g_assert_false (assessment->windows[0].invalid);
}

static gboolean
read_quadrature (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
                 GError **error)
{
  bw_source_read (source->reader, 0, first, n, out, error);
  for (gssize i = 0; i < n; i++)
    out[i] = 3 + cosf (1.2F * out[i] - (float) (channel * G_PI_2));
  return TRUE;
}

/* The chest's movement turns the echo's phase so far that either channel alone folds it over. */
static void
test_radar_in_quadrature (void)
{
  BwSource *source = bw_source_new ("radar");

  source->reader =
      bw_test_source (resting, (BwSensor){ BW_SENSOR_SURFACE, "", NULL, 50, 0.15, 0.004 });
  source->free_reader = (GDestroyNotify) bw_source_unref;
  source->read = read_quadrature;
  bw_source_add_channel (source, "I", "", 50, 6000);
  bw_source_add_channel (source, "Q", "", 50, 6000);

  g_autoptr (BwAssessment) assessment = bw_test_assess (source, "signal=surface&channel=I,Q", NULL);

  BW_ASSERT_NEAR (bw_test_summary (assessment).values[BW_MEAN_HR], 64, 2);
  BW_ASSERT_NEAR (bw_assessment_cross_check (assessment, 0, 60, NULL).direct_bpm, 15, 1);
}

static void
test_steady_vibration_is_caught (void)
{
  for (int hundredths = 90; hundredths <= 120; hundredths += 10) {
    g_autoptr (BwAssessment) assessment = bw_test_assess (
        bw_test_source (resting, (BwSensor){ BW_SENSOR_SURFACE, "Radar", NULL, 50, 0, 0.004,
                                             .tone_hz = hundredths / 100.0, .tone_gain = 0.2 }),
        NULL, NULL);
    g_autoptr (BwEdits) edits = bw_edits_new ();

    bw_spans_paint (edits->decisions, 0, 60, BW_DECISION_KEEP);

    g_autoptr (BwAssessment) kept = bw_assess (assessment->analysis, edits, &assessment->settings);

    for (guint i = 0; i < assessment->n_windows; i++)
      g_assert_true (assessment->windows[i].invalid && assessment->windows[i].to_review);
    g_assert_true (isnan (bw_test_summary (assessment).values[BW_MEAN_HR]));
    BW_ASSERT_NEAR (bw_test_summary (kept).values[BW_MEAN_HR], 0.6 * hundredths, 1);
  }
}

static void
test_respiration_channel_is_only_a_note (void)
{
  const BwSensor sensors[] = { BW_TEST_ECG, { BW_SENSOR_BREATH, "Resp", NULL, 25 } };
  g_autoptr (BwAssessment) assessment = bw_test_assess (
      bw_synthetic_source_new (&(BwHeartPlan){ 1, 60, 70, 15 }, NULL, sensors, 2), NULL, NULL);
  const BwCrossCheck check = bw_assessment_cross_check (assessment, 0, 60, NULL);

  BW_ASSERT_NEAR (check.direct_bpm, 15, 1);
  g_assert_false (check.agree);
  g_assert_cmpint (assessment->windows[0].verdict, ==, BW_VERDICT_OK);
}

static void
test_sound_files_are_recognised (void)
{
  const struct {
    BwSensor sensor;
    BwSignal signal;
  } snapshots[] = {
    { { BW_SENSOR_ECG, "", NULL, 500, 0.5, 0.005 }, BW_SIGNAL_ECG },
    { stethoscope, BW_SIGNAL_PCG },
    { { BW_SENSOR_TONE, "", NULL, 8000, 100, 0.02, .tone_hz = 1700, .tone_gain = 0.5 },
      BW_SIGNAL_ACOUSTIC },
    { { BW_SENSOR_HEART_SOUNDS, "", NULL, 8000, 0, 0.1 }, BW_SIGNAL_UNKNOWN },
  };
  const BwSettings settings = bw_settings_standard ();

  for (gsize i = 0; i < G_N_ELEMENTS (snapshots); i++) {
    g_autoptr (BwSource) source =
        bw_test_source ((BwHeartPlan){ 1, 20, 70, 15, 0.03, 0.02 }, snapshots[i].sensor);
    g_autoptr (GError) error = NULL;

    g_assert_true (bw_sound_write (bw_test_path ("sound.wav"), source, NULL));

    g_autoptr (BwInput) input =
        bw_input_open (bw_test_path ("sound.wav"), &(BwOptions){ 0 }, &settings, NULL, &error);

    if (snapshots[i].signal == BW_SIGNAL_UNKNOWN)
      g_assert_error (error, BW_ERROR, BW_ERROR_NEEDS_SIGNAL);
    else
      g_assert_cmpint (input->signal, ==, snapshots[i].signal);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/sensors/pulse-wave", test_pulse_wave);
  g_test_add_func ("/sensors/pulse-breathing-without-interval-swing",
                   test_pulse_breathing_without_interval_swing);
  g_test_add_func ("/sensors/motion-is-bad", test_motion_is_bad);
  g_test_add_func ("/sensors/first-sound-through-a-murmur", test_first_sound_through_a_murmur);
  g_test_add_func ("/sensors/radar-passes-the-cross-check", test_radar_passes_the_cross_check);
  g_test_add_func ("/sensors/radar-in-quadrature", test_radar_in_quadrature);
  g_test_add_func ("/sensors/steady-vibration-is-caught", test_steady_vibration_is_caught);
  g_test_add_func ("/sensors/respiration-channel-is-only-a-note",
                   test_respiration_channel_is_only_a_note);
  g_test_add_func ("/sensors/sound-files-are-recognised", test_sound_files_are_recognised);
  return bw_test_run ();
}
