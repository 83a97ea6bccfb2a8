/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the spectra and the measures of whole stretches against arithmetic. */

#include "support/bw-hearts.h"

typedef struct {
  double hz;
  double height_ms;
} Wave;

/* A human whose intervals of 800 ms swing with two waves. */
static BwAssessment *
assess_waves (Wave slow, Wave fast, double duration_s, const BwSettings *settings)
{
  BwSource *source = bw_source_new ("waves");
  double time_s = 0;

  source->signal = BW_SIGNAL_RR;
  while (time_s < duration_s) {
    bw_source_add_beat (source, time_s);
    time_s += (800 + slow.height_ms * sin (2 * G_PI * slow.hz * time_s) +
               fast.height_ms * sin (2 * G_PI * fast.hz * time_s)) /
              1000;
  }
  return bw_test_assess (source, "species=human", settings);
}

/* With 450 ms² of LF and 200 ms² of HF. */
static BwAssessment *
assess_usual (double duration_s, const BwSettings *settings)
{
  return assess_waves ((Wave){ 0.1, 30 }, (Wave){ 0.25, 20 }, duration_s, settings);
}

static BwAssessment *
excluding (const BwAssessment *assessment, double start_s, double end_s)
{
  g_autoptr (BwEdits) edits = bw_edits_new ();

  bw_spans_paint (edits->decisions, start_s, end_s, BW_DECISION_EXCLUDE);
  return bw_assess (assessment->analysis, edits, &assessment->settings);
}

static BwMeasures
measure_whole (const BwAssessment *assessment)
{
  return bw_measure_all (assessment, 0, assessment->analysis->duration_s);
}

static BwMeasures
measure_uncorrected (const double *ms, guint n_given, guint n)
{
  BwSettings settings = bw_settings_standard ();

  settings.correction = BW_CORRECTION_OFF;

  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_intervals (ms, n_given, n), "species=human", &settings);

  return measure_whole (assessment);
}

static void
assert_remark (const BwMeasures *measures, BwMeasure measure, const char *wanted)
{
  g_autofree char *remark = bw_measures_remark (measures, measure);

  g_assert_cmpstr (remark, ==, wanted);
}

static void
test_each_spectrum_finds_the_waves (void)
{
  BwSettings settings = bw_settings_standard ();

  for (settings.spectrum = BW_SPECTRUM_WELCH; settings.spectrum <= BW_SPECTRUM_AR;
       settings.spectrum++) {
    g_autoptr (BwAssessment) assessment = assess_usual (600, &settings);
    const BwMeasures measures = measure_whole (assessment);
    /* A model places a pure wave well, but shares out the power less surely. */
    const double share = settings.spectrum == BW_SPECTRUM_AR ? 0.2 : 0.04;

    BW_ASSERT_NEAR (measures.values[BW_LF], 450, share * 450);
    BW_ASSERT_NEAR (measures.values[BW_HF], 200, share * 200);
    BW_ASSERT_NEAR (measures.values[BW_TOTAL], 650, 0.04 * 650);
    BW_ASSERT_NEAR (measures.values[BW_LF_NU], 100 * 450 / 650.0, share * 50);
    BW_ASSERT_NEAR (measures.values[BW_LF_NU] + measures.values[BW_HF_NU], 100, 1e-9);
    BW_ASSERT_NEAR (measures.values[BW_LF_PEAK], 0.1, 0.004);
    BW_ASSERT_NEAR (measures.values[BW_HF_PEAK], 0.25, 0.004);
  }
}

static void
test_short_gaps_are_bridged_and_long_ones_not (void)
{
  g_autoptr (BwAssessment) whole = assess_usual (200, NULL);
  g_autoptr (BwAssessment) nicked = excluding (whole, 99, 102);
  g_autoptr (BwAssessment) split = excluding (whole, 90, 110);
  const BwMeasures measures = measure_whole (nicked);

  BW_ASSERT_NEAR (measure_whole (whole).values[BW_BRIDGED], 0, 0);
  BW_ASSERT_NEAR (measures.values[BW_BRIDGED], 100 * 3.8 / 200, 0.4);
  BW_ASSERT_NEAR (measures.values[BW_LF], 450, 45);
  g_assert_cmpint (measure_whole (split).lacks[BW_LF], ==, BW_LACK_LENGTH);
  BW_ASSERT_NEAR (measure_whole (split).values[BW_HF], 200, 10);
  BW_ASSERT_NEAR (measure_whole (split).values[BW_BRIDGED], 0, 0);
}

static void
test_bands_need_their_time (void)
{
  g_autoptr (BwAssessment) assessment = assess_usual (600, NULL);

  g_assert_cmpint (bw_measure (assessment, 100, 150).lacks[BW_HF], ==, BW_LACK_LENGTH);
  BW_ASSERT_NEAR (bw_measure (assessment, 100, 160).values[BW_HF], 200, 10);
  g_assert_cmpint (bw_measure (assessment, 100, 205).lacks[BW_LF], ==, BW_LACK_LENGTH);
  BW_ASSERT_NEAR (bw_measure (assessment, 100, 220).values[BW_LF], 450, 15);
}

static void
test_short_window_takes_from_around (void)
{
  BwSettings settings = bw_settings_standard ();

  settings.window_s = 30;

  g_autoptr (BwAssessment) whole = assess_usual (600, &settings);
  g_autoptr (BwAssessment) assessment = excluding (whole, 300, 330);

  for (guint i = 0; i < assessment->n_windows; i++) {
    const BwMeasures measures = bw_measure_window (assessment, &assessment->windows[i]);

    if (i == 10) {
      g_assert_cmpint (measures.lacks[BW_LF], ==, BW_LACK_INTERVALS);
      continue;
    }
    BW_ASSERT_NEAR (measures.values[BW_LF], 450, 15);
    BW_ASSERT_NEAR (measures.values[BW_HF], 200, 10);
    assert_remark (&measures, BW_LF, "From the 120 s around this window");
    assert_remark (&measures, BW_HF, "From the 60 s around this window");
  }
}

static void
test_very_slow_wave_is_no_lf (void)
{
  g_autoptr (BwAssessment) brief = assess_waves ((Wave){ 0.03, 40 }, (Wave){ 0 }, 55, NULL);
  g_autoptr (BwAssessment) longer = assess_waves ((Wave){ 0.03, 40 }, (Wave){ 0 }, 600, NULL);

  g_assert_cmpint (bw_measure_window (brief, brief->windows).lacks[BW_LF], ==, BW_LACK_LENGTH);
  for (guint i = 0; i < longer->n_windows; i++)
    g_assert_cmpfloat (bw_measure_window (longer, &longer->windows[i]).values[BW_LF], <,
                       0.05 * 800);
}

static void
test_detrending_leaves_the_mean_and_the_fast_wave (void)
{
  BwSettings settings = bw_settings_standard ();
  g_autoptr (BwAssessment) plain =
      assess_waves ((Wave){ 0.004, 60 }, (Wave){ 0.25, 20 }, 750, NULL);

  settings.detrend_lambda = 500;

  g_autoptr (BwAssessment) detrended = bw_assess (plain->analysis, NULL, &settings);
  const BwMeasures before = measure_whole (plain);
  const BwMeasures after = measure_whole (detrended);

  BW_ASSERT_NEAR (before.values[BW_SDNN], sqrt (1800 + 200), 1);
  BW_ASSERT_NEAR (after.values[BW_SDNN], sqrt (200), 0.3);
  BW_ASSERT_NEAR (after.values[BW_VLF], 0, 1);
  BW_ASSERT_NEAR (after.values[BW_HF], before.values[BW_HF], 1);
  BW_ASSERT_NEAR (after.values[BW_MEAN_HR], before.values[BW_MEAN_HR], 0);
  BW_ASSERT_NEAR (after.values[BW_STRESS], before.values[BW_STRESS], 0);
}

static void
test_triangle (void)
{
  /* Bins that hold 1, 2, 3, 2 and 1 of each nine intervals, so the feet are six bins apart. */
  static const int bins[] = { 0, 1, 2, 3, 4, 3, 2, 2, 1 };
  double ms[G_N_ELEMENTS (bins)];

  for (gsize i = 0; i < G_N_ELEMENTS (bins); i++)
    ms[i] = 800 + bins[i] * 1000.0 / 128;

  const BwMeasures measures = measure_uncorrected (ms, 9, 180);

  BW_ASSERT_NEAR (measures.values[BW_TRIANGULAR], 3, 1e-9);
  BW_ASSERT_NEAR (measures.values[BW_TINN], 6 * 1000.0 / 128, 1e-9);
}

static void
test_stress_index (void)
{
  /* Half are in the bin from 800 ms, the median is 825 ms, and the range 80 ms. */
  static const double ms[] = { 825, 865, 825, 785 };

  BW_ASSERT_NEAR (measure_uncorrected (ms, 4, 400).values[BW_STRESS],
                  sqrt (50 / (2 * 0.825 * 0.08)), 0.6);
}

static void
test_five_minute_blocks (void)
{
  /* Five minutes each of 750 ± 10 ms and of 1000 ± 20 ms. */
  double ms[700];

  for (int i = 0; i < 700; i++)
    ms[i] = i < 400 ? 740 + 20 * (i % 2) : 980 + 40 * (i % 2);
  ms[0] -= 1;

  const BwMeasures measures = measure_uncorrected (ms, 700, 700);

  BW_ASSERT_NEAR (measures.values[BW_SDANN], 250 / G_SQRT2, 0.05);
  BW_ASSERT_NEAR (measures.values[BW_SDNN_INDEX], 15, 0.05);
  g_assert_cmpint (measure_uncorrected (ms, 400, 400).lacks[BW_SDANN], ==, BW_LACK_LENGTH);
}

static void
test_deceleration_capacity (void)
{
  /* 820 and 840 lengthen: (820 + 840 - 800 - 810) / 4 and (840 + 810 - 820 - 800) / 4. */
  static const double ms[] = { 810, 800, 820, 840 };

  BW_ASSERT_NEAR (measure_uncorrected (ms, 4, 401).values[BW_DECELERATION], (12.5 + 7.5) / 2, 1e-6);
}

/* Each ventricular beat is followed by intervals of 780 ms that rise by 8 ms from the third on. */
static BwMeasures
measure_with_v_beats (guint n_v)
{
  BwSource *source = bw_source_new ("turbulence");
  double time_s = 0;

  source->signal = BW_SIGNAL_RR;
  for (guint i = 0; i < 40 * n_v; i++) {
    const int after = (int) (i % 40) - 11;
    const guint8 class = after == -1 ? BW_CLASS_V : BW_CLASS_N;

    if (after == -1 || after == 0)
      time_s += after == 0 ? 1.1 : 0.5;
    else
      time_s += after >= 1 && after <= 8 ? 0.78 + 0.008 * MAX (after - 2, 0) : 0.8;
    bw_source_add_beat (source, time_s);
    g_byte_array_append (source->beat_classes, &class, 1);
  }

  g_autoptr (BwAssessment) assessment = bw_test_assess (source, "species=human", NULL);

  return measure_whole (assessment);
}

static void
test_turbulence (void)
{
  BW_ASSERT_NEAR (measure_with_v_beats (5).values[BW_TURBULENCE_ONSET], -2.5, 1e-6);
  BW_ASSERT_NEAR (measure_with_v_beats (5).values[BW_TURBULENCE_SLOPE], 8, 1e-6);
  g_assert_cmpint (measure_with_v_beats (4).lacks[BW_TURBULENCE_SLOPE], ==, BW_LACK_V_BEATS);
}

static void
test_paced_rhythm_gives_only_a_rate (void)
{
  BwSource *source = bw_source_new ("paced");
  const guint8 class = BW_CLASS_P;

  source->signal = BW_SIGNAL_RR;
  for (int i = 0; i < 400; i++) {
    bw_source_add_beat (source, 0.8 * i + 0.02 * sin (i));
    g_byte_array_append (source->beat_classes, &class, 1);
  }

  g_autoptr (BwAssessment) assessment = bw_test_assess (source, "species=human", NULL);
  const BwMeasures measures = measure_whole (assessment);

  BW_ASSERT_NEAR (measures.values[BW_MEAN_HR], 75, 0.1);
  for (int i = BW_MEAN_HR + 1; i < BW_N_ALL_MEASURES; i++)
    if (i != BW_BREATHING_MINUTES)
      g_assert_cmpint (measures.lacks[i], ==, BW_LACK_NOT_SINUS);
}

static void
test_steady_heart_has_no_entropy (void)
{
  const BwMeasures measures = measure_uncorrected ((const double[]){ 800 }, 1, 400);
  static const BwMeasure lacking[] = { BW_SAMPEN, BW_DFA_ALPHA1, BW_STRESS,
                                       BW_LF_NU,  BW_HF_PEAK,    BW_DECELERATION };

  for (gsize i = 0; i < G_N_ELEMENTS (lacking); i++)
    g_assert_cmpint (measures.lacks[lacking[i]], ==, BW_LACK_VARIATION);
}

/* Whatever the length and the settings, a measure has either a value or a reason. */
static void
test_value_or_reason (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (18);
  BwSettings settings = bw_settings_standard ();

  for (int round = 0; round < 60; round++) {
    settings.spectrum = round % 3;
    settings.detrend_lambda = round % 2 * pow (10, g_rand_int_range (random, 0, 6));
    settings.segment_s = round % 5 < 2 ? 0 : exp (g_rand_double_range (random, -2, 8));

    g_autoptr (BwAssessment) whole =
        assess_usual (exp (g_rand_double_range (random, 3, 7)), &settings);
    const double at_s = g_rand_double_range (random, 0, whole->analysis->duration_s);
    g_autoptr (BwAssessment) assessment = excluding (whole, at_s, at_s + round);
    g_autoptr (BwVariability) stretch = bw_variability_new (assessment, at_s / 2, at_s * 2);
    g_autoptr (BwVariability) window =
        bw_variability_new_for_window (assessment, assessment->windows);

    for (int i = 0; i < BW_N_ALL_MEASURES; i++) {
      g_assert_cmpint (!isfinite (stretch->measures.values[i]), ==,
                       stretch->measures.lacks[i] != BW_LACK_NOTHING);
      g_assert_cmpint (!isfinite (window->measures.values[i]), ==,
                       window->measures.lacks[i] != BW_LACK_NOTHING);
    }
  }
}

static void
test_small_swings_are_no_breathing (void)
{
  static const struct {
    Wave wave;
    gboolean is_breath;
  } swings[] = {
    { { 1 / 6.0, 28 }, FALSE }, { { 0.1, 35 }, FALSE }, { { 0.1, 90 }, TRUE },
    { { 0.25, 1 }, FALSE },     { { 0.25, 8 }, TRUE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (swings); i++) {
    g_autoptr (BwAssessment) assessment = assess_waves (swings[i].wave, (Wave){ 0 }, 300, NULL);
    const BwMeasures measures = bw_test_summary (assessment);

    if (swings[i].is_breath)
      BW_ASSERT_NEAR (measures.values[BW_BREATHING], 60 * swings[i].wave.hz, 0.3);
    else
      g_assert_cmpint (measures.lacks[BW_BREATHING], ==, BW_LACK_BREATHING);
  }
}

static void
test_breathing_from_few_minutes_says_so (void)
{
  g_autoptr (BwAssessment) whole = assess_waves ((Wave){ 0 }, (Wave){ 0.25, 20 }, 1800, NULL);
  g_autoptr (BwAssessment) little = excluding (whole, 120, 1800);
  const BwMeasures all = bw_test_summary (whole);
  const BwMeasures few = bw_test_summary (little);

  assert_remark (&all, BW_BREATHING, NULL);
  assert_remark (&few, BW_BREATHING, "From only 2 of 30 minutes");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/variability/each-spectrum-finds-the-waves",
                   test_each_spectrum_finds_the_waves);
  g_test_add_func ("/variability/short-gaps-are-bridged-and-long-ones-not",
                   test_short_gaps_are_bridged_and_long_ones_not);
  g_test_add_func ("/variability/bands-need-their-time", test_bands_need_their_time);
  g_test_add_func ("/variability/short-window-takes-from-around",
                   test_short_window_takes_from_around);
  g_test_add_func ("/variability/very-slow-wave-is-no-lf", test_very_slow_wave_is_no_lf);
  g_test_add_func ("/variability/detrending-leaves-the-mean-and-the-fast-wave",
                   test_detrending_leaves_the_mean_and_the_fast_wave);
  g_test_add_func ("/variability/triangle", test_triangle);
  g_test_add_func ("/variability/stress-index", test_stress_index);
  g_test_add_func ("/variability/five-minute-blocks", test_five_minute_blocks);
  g_test_add_func ("/variability/deceleration-capacity", test_deceleration_capacity);
  g_test_add_func ("/variability/turbulence", test_turbulence);
  g_test_add_func ("/variability/paced-rhythm-gives-only-a-rate",
                   test_paced_rhythm_gives_only_a_rate);
  g_test_add_func ("/variability/steady-heart-has-no-entropy", test_steady_heart_has_no_entropy);
  g_test_add_func ("/variability/value-or-reason", test_value_or_reason);
  g_test_add_func ("/variability/small-swings-are-no-breathing",
                   test_small_swings_are_no_breathing);
  g_test_add_func ("/variability/breathing-from-few-minutes-says-so",
                   test_breathing_from_few_minutes_says_so);
  return bw_test_run ();
}
