/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests variability and breathing against arithmetic. */

#include "measures/bw-breathing.h"
#include "measures/bw-intervals.h"
#include "support/bw-hearts.h"

/* Intervals of @mean_ms that swing by @height_ms at @hz. */
static BwSource *
swinging (double mean_ms, double height_ms, double hz, double duration_s)
{
  BwSource *source = bw_source_new ("swing");
  double time_s = 0;

  source->signal = BW_SIGNAL_RR;
  while (time_s < duration_s) {
    bw_source_add_beat (source, time_s);
    time_s += (mean_ms + height_ms * sin (2 * G_PI * hz * time_s)) / 1000;
  }
  return source;
}

static void
test_by_arithmetic (void)
{
  static const double ms[] = { 800, 860, 820, 780, 840 };
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_intervals (ms, 5, 101), "species=dog", NULL);
  const double *values = bw_test_summary (assessment).values;
  /* Twenty rounds and one more 800: the changes are 60, -40, -40, 60, -40, and the sums of
   * neighbours lie 20, 40, -40, -20 and 0 from their mean. */
  const double mean = (20 * 4100 + 800) / 101.0;
  const double squares = 20 * (400 + 1600 + 0 + 1600 + 400) + 400 - 101 * pow (mean - 820, 2);
  const double sd1 = sqrt (20 * 12000 / 99.0 / 2);
  const double sd2 = sqrt (20 * 4000 / 99.0 / 2);

  BW_ASSERT_NEAR (values[BW_MEAN_HR], 60000 / mean, 1e-6);
  BW_ASSERT_NEAR (values[BW_SDNN], sqrt (squares / 100), 1e-6);
  BW_ASSERT_NEAR (values[BW_RMSSD], sqrt (12000 / 5.0), 1e-6);
  BW_ASSERT_NEAR (values[BW_PNN], 100, 1e-6);
  BW_ASSERT_NEAR (values[BW_SD1], sd1, 1e-6);
  BW_ASSERT_NEAR (values[BW_SD2], sd2, 1e-6);
  BW_ASSERT_NEAR (values[BW_SD_PRODUCT], sd1 * sd2, 1e-4);
  BW_ASSERT_NEAR (values[BW_BALANCE], sqrt (sd1 * sd2), 1e-6);
  BW_ASSERT_NEAR (values[BW_SD_RATIO], sd1 / sd2, 1e-6);
  BW_ASSERT_NEAR (values[BW_POINT_STEP], (79 * hypot (60, 40) + 20 * hypot (40, 40)) / 99, 1e-6);
}

static void
test_pnn_follows_the_species (void)
{
  static const double ms[] = { 800, 860, 820, 780, 840 };
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_intervals (ms, 5, 101), "species=human", NULL);

  BW_ASSERT_NEAR (bw_test_summary (assessment).values[BW_PNN], 40, 1e-6);
}

static void
test_principal_axes_keep_the_total (void)
{
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (swinging (900, 80, 0.21, 120), "species=dog", NULL);
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, 0, 120);
  const BwPoincare plain = bw_poincare (intervals, BW_AXES_IDENTITY);
  const BwPoincare turned = bw_poincare (intervals, BW_AXES_PRINCIPAL);

  BW_ASSERT_NEAR (hypot (turned.sd1, turned.sd2), hypot (plain.sd1, plain.sd2), 1e-6);
  g_assert_cmpfloat (turned.sd2, >, plain.sd2);
}

static void
test_sine_lands_in_its_band (void)
{
  static const struct {
    const char *species;
    double mean_ms;
    double hz;
    BwMeasure band;
  } snapshots[] = {
    { "species=human", 700, 0.02, BW_VLF }, { "species=human", 700, 0.1, BW_LF },
    { "species=human", 700, 0.25, BW_HF },  { "species=dog", 500, 0.2, BW_LF },
    { "species=mouse", 100, 0.8, BW_LF },   { "species=mouse", 100, 2, BW_HF },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (snapshots); i++) {
    const double height_ms = 0.02 * snapshots[i].mean_ms;
    const double power = height_ms * height_ms / 2;
    g_autoptr (BwAssessment) assessment =
        bw_test_assess (swinging (snapshots[i].mean_ms, height_ms, snapshots[i].hz, 900),
                        snapshots[i].species, NULL);
    const BwMeasures measures = bw_test_summary (assessment);

    for (BwMeasure band = BW_VLF; band <= BW_HF; band++)
      BW_ASSERT_NEAR (measures.values[band], band == snapshots[i].band ? power : 0, 0.03 * power);
    if (snapshots[i].band == BW_HF)
      BW_ASSERT_NEAR (measures.values[BW_LF_HF], measures.values[BW_LF] / measures.values[BW_HF],
                      1e-12);
  }
}

static void
test_ectopic_is_left_out_but_not_bad (void)
{
  double ms[120];

  for (int i = 0; i < 120; i++)
    ms[i] = 800 + 10 * (i % 2);
  ms[60] = 500;
  ms[61] = 1110;

  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_intervals (ms, 120, 120), "species=human", NULL);
  const BwMeasures measures = bw_test_summary (assessment);

  g_assert_cmpint (measures.n_ectopic, ==, 1);
  g_assert_cmpuint (assessment->bad_spans->len, ==, 0);
  BW_ASSERT_NEAR (measures.values[BW_RMSSD], 10, 1e-6);
  BW_ASSERT_NEAR (measures.values[BW_MEAN_HR], 60000 / 805.0, 1e-6);
}

static void
test_sleeping_dog_is_no_artefact (void)
{
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (swinging (1200, 650, 0.2, 300), "species=dog", NULL);
  const BwMeasures measures = bw_test_summary (assessment);

  g_assert_cmpuint (assessment->bad_spans->len, ==, 0);
  g_assert_cmpint (measures.n_ectopic, ==, 0);
  BW_ASSERT_NEAR (measures.values[BW_BREATHING], 12, 0.3);
}

static void
test_breathing_by_each_method (void)
{
  static const double rates_bpm[] = { 12, 24, 36, 44 };
  BwSettings settings = bw_settings_standard ();

  for (settings.breathing = BW_BREATHING_AUTO; settings.breathing <= BW_BREATHING_COUNT;
       settings.breathing++)
    for (gsize i = 0; i < G_N_ELEMENTS (rates_bpm); i++) {
      g_autoptr (BwAssessment) assessment =
          bw_test_assess (swinging (450, 90, rates_bpm[i] / 60, 180), "species=dog", &settings);

      BW_ASSERT_NEAR (bw_test_summary (assessment).values[BW_BREATHING], rates_bpm[i], 0.6);
    }
}

static void
test_breathing_gates_hold_back (void)
{
  BwSettings settings = bw_settings_standard ();
  double ms[400];

  for (int i = 0; i < 400; i++)
    ms[i] = 500 + 4 * bw_noise (3, i);
  for (settings.breathing = BW_BREATHING_AUTO; settings.breathing <= BW_BREATHING_COUNT;
       settings.breathing++) {
    g_autoptr (BwAssessment) assessment =
        bw_test_assess (bw_test_intervals (ms, 400, 400), "species=dog", &settings);
    const BwMeasures measures = bw_test_summary (assessment);

    g_assert_true (isnan (measures.values[BW_BREATHING]));
    g_assert_cmpint (measures.lacks[BW_BREATHING], ==, BW_LACK_BREATHING);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/measures/by-arithmetic", test_by_arithmetic);
  g_test_add_func ("/measures/pnn-follows-the-species", test_pnn_follows_the_species);
  g_test_add_func ("/measures/principal-axes-keep-the-total", test_principal_axes_keep_the_total);
  g_test_add_func ("/measures/sine-lands-in-its-band", test_sine_lands_in_its_band);
  g_test_add_func ("/measures/ectopic-is-left-out-but-not-bad",
                   test_ectopic_is_left_out_but_not_bad);
  g_test_add_func ("/measures/sleeping-dog-is-no-artefact", test_sleeping_dog_is_no_artefact);
  g_test_add_func ("/measures/breathing-by-each-method", test_breathing_by_each_method);
  g_test_add_func ("/measures/breathing-gates-hold-back", test_breathing_gates_hold_back);
  return bw_test_run ();
}
