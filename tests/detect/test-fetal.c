/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the fetal front end. */

#include "formats/bw-formats.h"
#include "measures/bw-intervals.h"
#include "support/bw-hearts.h"

#define RATE_HZ 500

static const BwHeartPlan mother = { 1, 60, 82, 16, 0.03, 0.02 };
static const BwHeartPlan fetus = { 2, 60, 140, 4, 0.015, 0.03 };

/* @view changes how the fetus lies towards the leads. */
static BwSource *
mixture (BwHeartPlan big, const BwHeartPlan *small, guint n_leads, int view)
{
  BwSensor leads[16];

  for (guint i = 0; i < n_leads; i++)
    leads[i] = (BwSensor){ BW_SENSOR_ECG,
                           bw_test_printf ("Abdomen %u", i + 1),
                           "uV",
                           RATE_HZ,
                           70 + 40 * sin (2.4 * i),
                           2,
                           .fetal_gain = 18 * cos (1.7 * i + 2 * view),
                           .turn = 0.7 * sin (1.1 * i + 1) };
  return bw_synthetic_source_new (&big, small, leads, n_leads);
}

static void
assert_finds_both (BwSource *source, BwHeartPlan big, BwHeartPlan small, double least_f1)
{
  g_autoptr (BwAssessment) assessment = bw_test_assess (source, "signal=fetal", NULL);

  g_assert_cmpfloat (bw_test_f1 (small, &assessment->beats, 0.05), >=, least_f1);
  g_assert_cmpfloat (bw_test_f1 (big, &assessment->analysis->maternal, 0.05), >, 0.95);
}

static void
assert_gives_no_rate (BwSource *source, const char *options)
{
  g_autoptr (BwAssessment) assessment = bw_test_assess (source, options, NULL);

  g_assert_true (isnan (bw_test_summary (assessment).values[BW_MEAN_HR]));
  for (guint i = 0; i < assessment->n_windows; i++)
    g_assert_true (isnan (assessment->windows[i].mean_hr_bpm));
}

static void
test_3_to_16_leads (void)
{
  static const guint counts[] = { 3, 4, 8, 16 };

  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++)
    assert_finds_both (mixture (mother, &fetus, counts[i], 0), mother, fetus, 0.98);
}

static void
test_mother_alone_gives_no_rate (void)
{
  for (int bpm = 60; bpm <= 150; bpm += 15)
    assert_gives_no_rate (mixture ((BwHeartPlan){ bpm, 60, bpm, 16, 0.03, 0.02 }, NULL, 4, 0),
                          "signal=fetal");
}

static void
test_real_adults_give_no_rate (void)
{
  static const char *const names[] = { "formats/6_lead_ab.atc", "formats/1-300m.ecg",
                                       "formats/mixedsignals.hea" };

  for (gsize i = 0; i < G_N_ELEMENTS (names) && bw_test_data (names[i]) != NULL; i++)
    assert_gives_no_rate (bw_source_open (bw_test_data (names[i]), NULL, NULL, NULL),
                          "signal=fetal&channel=1,2,3");
}

static void
test_nearly_equal_rates (void)
{
  const BwHeartPlan fast_mother = { 1, 60, 122, 16, 0.02, 0.01 };
  const BwHeartPlan slow_fetus = { 2, 60, 125, 4, 0.01, 0.01 };

  assert_finds_both (mixture (fast_mother, &slow_fetus, 4, 0), fast_mother, slow_fetus, 0.95);
}

typedef enum {
  DEAD_LEAD,
  MISSING_SAMPLES,
  MOVING
} Trouble;

typedef struct {
  Trouble trouble;
  BwSource *before;
  BwSource *after;
} Troubled;

static gboolean
read_troubled (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
               GError **error)
{
  const Troubled *self = source->reader;
  const gssize n_before = CLAMP (27L * RATE_HZ - first, 0, n);

  bw_source_read (self->before, channel, first, n_before, out, error);
  bw_source_read (self->trouble == MOVING ? self->after : self->before, channel, first + n_before,
                  n - n_before, out + n_before, error);
  for (gssize i = 0; i < n; i++) {
    if (self->trouble == DEAD_LEAD && channel == 0)
      out[i] = 0;
    if (self->trouble == MISSING_SAMPLES && (first + i + 300L * channel) % 1700 < 6)
      out[i] = NAN;
  }
  return TRUE;
}

static void
test_dead_lead_missing_samples_and_moving (void)
{
  g_autoptr (BwSource) before = mixture (mother, &fetus, 4, 0);
  g_autoptr (BwSource) after = mixture (mother, &fetus, 4, 1);

  for (Trouble trouble = DEAD_LEAD; trouble <= MOVING; trouble++) {
    BwSource *source = bw_source_new ("troubled");

    source->reader = g_memdup2 (&(Troubled){ trouble, before, after }, sizeof (Troubled));
    source->free_reader = g_free;
    source->read = read_troubled;
    for (guint i = 0; i < 4; i++)
      bw_source_add_channel (source, BW_CHANNEL (before, i)->label, "uV", RATE_HZ, 60L * RATE_HZ);
    assert_finds_both (source, mother, fetus, 0.96);
  }
}

static void
test_same_result_each_time (void)
{
  g_autoptr (BwAssessment) first = bw_test_assess (mixture (mother, &fetus, 4, 0), NULL, NULL);
  g_autoptr (BwAssessment) second = bw_test_assess (mixture (mother, &fetus, 4, 0), NULL, NULL);

  g_assert_cmpint (first->analysis->signal, ==, BW_SIGNAL_FETAL);
  g_assert_true (g_variant_equal (first->analysis->packed, second->analysis->packed));
}

static void
test_own_alert_limits (void)
{
  for (int bpm = 85; bpm <= 205; bpm += 40) {
    g_autoptr (BwAssessment) assessment =
        bw_test_assess (mixture ((BwHeartPlan){ 1, 60, 72, 16, 0.03, 0.02 },
                                 &(BwHeartPlan){ 2, 60, bpm, 4, 0.01, 0.01 }, 4, 0),
                        NULL, NULL);

    BW_ASSERT_NEAR (assessment->windows[0].mean_hr_bpm, bpm, 0.03 * bpm);
    g_assert_cmpuint (assessment->windows[0].alerts, ==,
                      (bpm < 100) << BW_ALERT_SLOW | (bpm > 180) << BW_ALERT_FAST);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/fetal/3-to-16-leads", test_3_to_16_leads);
  g_test_add_func ("/fetal/mother-alone-gives-no-rate", test_mother_alone_gives_no_rate);
  g_test_add_func ("/fetal/real-adults-give-no-rate", test_real_adults_give_no_rate);
  g_test_add_func ("/fetal/nearly-equal-rates", test_nearly_equal_rates);
  g_test_add_func ("/fetal/dead-lead-missing-samples-and-moving",
                   test_dead_lead_missing_samples_and_moving);
  g_test_add_func ("/fetal/same-result-each-time", test_same_result_each_time);
  g_test_add_func ("/fetal/own-alert-limits", test_own_alert_limits);
  return bw_test_run ();
}
