/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests that each sensor follows every rate of a species, and ECGs that look odd. */

#include "support/bw-hearts.h"

static const BwSensor pulse = { BW_SENSOR_PULSE, "PPG", NULL, 200, 1, 0.005 };

static double
bump (double time_s, double width_s)
{
  return exp (-0.5 * time_s * time_s / (width_s * width_s));
}

/* A wave of each beat: when after it, how wide and how high. A list of them ends in height 0. */
typedef struct {
  double after_s;
  double width_s;
  double height;
  /* If not 0, it is a burst of this pitch. */
  double pitch_hz;
} Wave;

static GArray *
draw (const BwHeartPlan *plan, double rate_hz, const Wave *waves)
{
  g_autoptr (BwHeart) heart = bw_heart_new (plan);
  GArray *samples = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)),
                                      (guint) (plan->duration_s * rate_hz));

  for (guint i = 0; i < samples->len; i++)
    g_array_index (samples, float, i) = 0.005F * bw_noise (plan->seed, i);
  for (guint beat = 0; beat < heart->beats_s->len; beat++)
    /* The analyser cannot tell a float from zero, and so runs past the last wave. */
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult)
    for (const Wave *wave = waves; wave->height != 0; wave++) {
      const double centre_s = g_array_index (heart->beats_s, double, beat) + wave->after_s;
      const gint64 end = MIN (llround ((centre_s + 5 * wave->width_s) * rate_hz), samples->len);

      for (gint64 i = MAX (llround ((centre_s - 5 * wave->width_s) * rate_hz), 0); i < end; i++) {
        const double time_s = (double) i / rate_hz - centre_s;

        g_array_index (samples, float, i) += (float) (wave->height * bump (time_s, wave->width_s) *
                                                      cos (2 * G_PI * wave->pitch_hz * time_s));
      }
    }
  return samples;
}

/* Takes over @samples. */
static BwAssessment *
assess (const char *label, double rate_hz, GArray *samples, const char *options)
{
  g_autoptr (GArray) owned = samples;

  return bw_test_assess (bw_source_new_from_samples (label, "", rate_hz, owned), options, NULL);
}

static void
assert_rate (const BwAssessment *assessment, double bpm, const char *what)
{
  const double found = bw_test_summary (assessment).values[BW_MEAN_HR];

  if (!(fabs (found / bpm - 1) < 0.04))
    g_error ("%s at %g bpm gives %.1f", what, bpm, found);
}

static const struct {
  const char *options;
  double qrs_s;
  double bpm[4];
} ranges[] = {
  { "species=human", 0.07, { 32, 110, 200, 285 } },
  { "species=child", 0.06, { 55, 130, 210, 290 } },
  { "species=infant", 0.05, { 70, 150, 230, 320 } },
  { "species=dog", 0.04, { 35, 140, 240, 340 } },
  { "species=horse", 0.1, { 24, 90, 160, 240 } },
  { "species=rat", 0.016, { 200, 350, 500, 650 } },
};

static void
test_ecg_follows_the_range (void)
{
  for (gsize i = 0; i < 4 * G_N_ELEMENTS (ranges); i++) {
    const double bpm = ranges[i / 4].bpm[i % 4];
    const double qrs_s = ranges[i / 4].qrs_s;
    const double qt_s = MIN (4.5 * qrs_s, 0.5 * 60 / bpm);
    const BwHeartPlan plan = { i, 80 * 60 / bpm + 10, bpm, bpm / 5, 0.01, 0.01 };
    const Wave waves[] = {
      { 0, qrs_s / 6, 1 }, { qrs_s / 3, qrs_s / 7, -0.3 }, { qt_s, qt_s / 6, 0.25 }, { 0 }
    };
    g_autoptr (BwAssessment) assessment =
        assess ("ECG", 1000, draw (&plan, 1000, waves), ranges[i / 4].options);

    g_test_message ("%s at %g bpm", ranges[i / 4].options, bpm);
    g_assert_cmpfloat (bw_test_f1 (plan, &assessment->beats, qrs_s / 2), >, 0.98);
    g_assert_cmpfloat (bw_test_bad_share (assessment), <, 0.05);
  }
}

static void
test_pulse_follows_the_range (void)
{
  for (gsize i = 0; i < 4 * G_N_ELEMENTS (ranges); i++) {
    const double bpm = ranges[i / 4].bpm[i % 4];
    const double beat_s = MIN (60 / bpm, 1.3);
    const BwHeartPlan plan = { i, 80 * 60 / bpm + 10, bpm, bpm / 5, 0.02, 0.01 };
    const Wave waves[] = { { 0, 0.07 * beat_s, 1 },
                           { 0.13 * beat_s, 0.11 * beat_s, 0.6 },
                           { 0.42 * beat_s, 0.11 * beat_s, 0.35 },
                           { 0 } };
    g_autoptr (BwAssessment) assessment =
        assess ("PPG", 500, draw (&plan, 500, waves), ranges[i / 4].options);

    assert_rate (assessment, bpm, ranges[i / 4].options);
  }
}

static GArray *
draw_sounds (const BwHeartPlan *plan, double systole_s, Wave second)
{
  const Wave waves[] = { { 0, 0.02, 0.8, 50 },
                         { systole_s, second.width_s, second.height, second.pitch_hz },
                         { 0 } };

  return draw (plan, 2000, waves);
}

static void
test_heart_sounds_follow_the_range (void)
{
  for (gsize i = 0; i < 4 * G_N_ELEMENTS (ranges) - 4; i++) {
    const double bpm = MIN (ranges[i / 4].bpm[i % 4], 240);
    const BwHeartPlan plan = { i, 30, bpm, bpm / 5, 0.02, 0.01 };
    const double systole_s = MIN (0.335 * sqrt (60 / bpm), 0.5 * 60 / bpm);
    g_autoptr (BwAssessment) assessment =
        assess ("PCG", 2000, draw_sounds (&plan, systole_s, (Wave){ 0, 0.008, 1, 130 }),
                ranges[i / 4].options);

    g_test_message ("%s at %g bpm", ranges[i / 4].options, bpm);
    g_assert_cmpfloat (bw_test_f1 (plan, &assessment->beats, 0.04), >, 0.93);
  }
}

static void
test_like_sounds_are_flagged (void)
{
  const BwHeartPlan plan = { 1, 30, 130, 20, 0, 0 };
  g_autoptr (BwAssessment) alike =
      assess ("PCG", 2000, draw_sounds (&plan, 30.0 / 130, (Wave){ 0, 0.02, 0.8, 50 }), NULL);
  g_autoptr (BwAssessment) distinct =
      assess ("PCG", 2000, draw_sounds (&plan, 30.0 / 130, (Wave){ 0, 0.008, 1, 130 }), NULL);

  g_assert_cmpint (alike->windows[0].verdict, !=, BW_VERDICT_OK);
  g_assert_cmpint (distinct->windows[0].verdict, ==, BW_VERDICT_OK);
}

static void
test_surface_follows_the_range (void)
{
  for (int bpm = 35; bpm < 220; bpm += 30) {
    const BwHeartPlan plan = { bpm, 90, bpm, 15, 0.02, 0.01 };
    g_autoptr (BwAssessment) assessment =
        assess ("BCG", 100, draw (&plan, 100, (const Wave[]){ { 0, 0.05, 1, 9 }, { 0 } }), NULL);

    BW_ASSERT_NEAR ((double) assessment->beats.n, 1.5 * bpm, 0.05 * bpm + 2);
  }
}

static void
test_faint_pulses_are_no_pause (void)
{
  const BwHeartPlan plan = { 1, 60, 80, 15, 0.02, 0.01 };

  for (int percent = 0; percent <= 18; percent += 18) {
    g_autoptr (BwSource) source = bw_test_source (plan, pulse);
    GArray *samples = bw_test_samples (source);

    for (guint i = 0; i < samples->len; i++) {
      const double faint = CLAMP (8 * (2 - fabs (i / pulse.rate_hz - 30)), 0, 1);

      g_array_index (samples, float, i) *= (float) (1 - faint * (1 - percent / 100.0));
      g_array_index (samples, float, i) += 0.002F * bw_noise (7, i);
    }

    g_autoptr (BwAssessment) assessment = assess ("PPG", pulse.rate_hz, samples, NULL);

    g_assert_cmpuint (assessment->alerts[BW_EPISODE_PAUSE]->len, ==, percent == 0);
  }
}

static void
test_noisy_pulse_is_recognised (void)
{
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_source ((BwHeartPlan){ 1, 60, 90, 15, 0.02, 0.01 },
                                      (BwSensor){ BW_SENSOR_PULSE, "", NULL, 25, 1, 0.13 }),
                      NULL, NULL);

  g_assert_cmpint (assessment->analysis->signal, ==, BW_SIGNAL_PPG);
}

static void
test_tall_t_waves (void)
{
  static const double heights[] = { 0.8, 1.3, 2, -1.5 };

  for (gsize i = 0; i < 3 * G_N_ELEMENTS (heights); i++) {
    const double bpm = 50 + 30 * (double) (i % 3);
    const BwHeartPlan plan = { i, 60, bpm, 15, 0.03, 0.02 };
    const Wave waves[] = { { -0.16, 0.025, 0.12 },
                           { 0, 0.012, 1 },
                           { 0.3 * sqrt (60 / bpm), 0.038, heights[i / 3] },
                           { 0 } };
    g_autoptr (BwAssessment) assessment = assess ("ECG", 250, draw (&plan, 250, waves), NULL);

    g_assert_cmpfloat (bw_test_f1 (plan, &assessment->beats, 0.03), >, 0.98);
  }
}

static void
test_opening_t_wave_is_no_beat (void)
{
  const BwHeartPlan plan = { 1, 20, 60, 15, 0.01, 0.01 };
  const Wave waves[] = { { 0, 0.012, 1 }, { 0.3, 0.038, 1.3 }, { 0 } };
  g_autoptr (BwHeart) heart = bw_heart_new (&plan);
  const guint n_cut = (guint) (250 * (g_array_index (heart->beats_s, double, 1) + 0.1));
  g_autoptr (BwAssessment) assessment =
      assess ("ECG", 250, g_array_remove_range (draw (&plan, 250, waves), 0, n_cut), NULL);

  BW_ASSERT_NEAR (assessment->beats.time_s[0], 0.9, 0.1);
}

static void
test_bigeminy_is_no_t_wave (void)
{
  const BwHeartPlan plan = { 1, 60, 40, 15, 0.01, 0.01 };
  const Wave waves[] = {
    { 0, 0.012, 1 }, { 0.27, 0.04, 0.2 }, { 0.44, 0.032, 1.5 }, { 0.68, 0.06, -0.7 }, { 0 }
  };
  g_autoptr (BwAssessment) assessment = assess ("ECG", 250, draw (&plan, 250, waves), NULL);

  BW_ASSERT_NEAR ((double) assessment->beats.n, 80, 2);
}

static void
test_hum_makes_no_beat_at_the_ends (void)
{
  static const double rates_hz[] = { 250, 360, 500, 1000 };
  const BwHeartPlan plan = { 1, 20, 63, 15, 0.03, 0.02 };

  for (gsize k = 0; k < 6 * G_N_ELEMENTS (rates_hz); k++) {
    const double rate_hz = rates_hz[k / 6];
    const Wave waves[] = { { 0, 0.012, 1 }, { 0.3, 0.04, 0.2 }, { 0 } };
    GArray *samples = draw (&plan, rate_hz, waves);
    g_autoptr (BwAssessment) clean = assess ("ECG", rate_hz, g_array_copy (samples), NULL);

    for (guint i = 0; i < samples->len; i++)
      g_array_index (samples, float, i) +=
          4 * (float) sin (2 * G_PI * (k % 2 == 0 ? 50 : 60) * i / rate_hz + (double) k);

    g_autoptr (BwAssessment) humming = assess ("ECG", rate_hz, samples, NULL);

    g_test_message ("%g Hz, case %" G_GSIZE_FORMAT, rate_hz, k);
    g_assert_cmpint (humming->beats.n, ==, clean->beats.n);
  }
}

static void
test_galloping_intervals (void)
{
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_intervals ((const double[]){ 258, 262, 265, 260, 256 }, 5, 500),
                      "species=horse", NULL);

  assert_rate (assessment, 230, "A horse");
  g_assert_cmpfloat (bw_test_bad_share (assessment), ==, 0);
}

static void
test_custom_limits_follow_the_rate (void)
{
  BwSettings settings = bw_settings_standard ();
  const BwAlertLimits *limits = &settings.limits[BW_SPECIES_CUSTOM];

  g_assert_true (bw_settings_parse (&settings, "custom-slow", "40", NULL));
  g_assert_true (bw_settings_parse (&settings, "custom-rate", "350", NULL));
  BW_ASSERT_NEAR (limits->fast_bpm, 563, 0);
  BW_ASSERT_NEAR (limits->pause_s, 1.2, 1e-9);
  BW_ASSERT_NEAR (limits->slow_bpm, 40, 0);

  g_autofree char *spelt = bw_settings_spell (&settings, bw_setting_find ("custom-fast"));

  g_assert_true (bw_settings_parse (&settings, "custom-slow", spelt, NULL));
  BW_ASSERT_NEAR (limits->slow_bpm, 140, 0);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/rates/ecg-follows-the-range", test_ecg_follows_the_range);
  g_test_add_func ("/rates/pulse-follows-the-range", test_pulse_follows_the_range);
  g_test_add_func ("/rates/heart-sounds-follow-the-range", test_heart_sounds_follow_the_range);
  g_test_add_func ("/rates/like-sounds-are-flagged", test_like_sounds_are_flagged);
  g_test_add_func ("/rates/surface-follows-the-range", test_surface_follows_the_range);
  g_test_add_func ("/rates/faint-pulses-are-no-pause", test_faint_pulses_are_no_pause);
  g_test_add_func ("/rates/noisy-pulse-is-recognised", test_noisy_pulse_is_recognised);
  g_test_add_func ("/rates/tall-t-waves", test_tall_t_waves);
  g_test_add_func ("/rates/opening-t-wave-is-no-beat", test_opening_t_wave_is_no_beat);
  g_test_add_func ("/rates/bigeminy-is-no-t-wave", test_bigeminy_is_no_t_wave);
  g_test_add_func ("/rates/hum-makes-no-beat-at-the-ends", test_hum_makes_no_beat_at_the_ends);
  g_test_add_func ("/rates/galloping-intervals", test_galloping_intervals);
  g_test_add_func ("/rates/custom-limits-follow-the-rate", test_custom_limits_follow_the_rate);
  return bw_test_run ();
}
