/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the fetal front end. */

#include "detect/fetal/bw-fetal-frame.h"
#include "formats/bw-formats.h"
#include "measures/bw-intervals.h"
#include "review/model/bw-describe.h"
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
                      (bpm < 100) << BW_EPISODE_SLOW | (bpm > 180) << BW_EPISODE_FAST);
  }
}

static void
test_mothers_alerts_are_hers (void)
{
  static const struct {
    double bpm;
    double fetal_bpm;
    guint alerts;
  } cases[] = {
    { 34, 140, 1 << BW_EPISODE_MATERNAL_SLOW },
    { 165, 125, 1 << BW_EPISODE_MATERNAL_FAST },
    { 165, 0, 1 << BW_EPISODE_MATERNAL_FAST },
    { 34, 195, 1 << BW_EPISODE_MATERNAL_SLOW | 1 << BW_EPISODE_FAST },
    /* Each of these rates would be an alert if it were the other's. */
    { 70, 165, 0 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    const BwHeartPlan small = { 2, 60, cases[i].fetal_bpm, 4, 0.01, 0.01 };
    g_autoptr (BwAssessment) assessment =
        bw_test_assess (mixture ((BwHeartPlan){ 1, 60, cases[i].bpm, 16, 0.01, 0.01 },
                                 small.bpm > 0 ? &small : NULL, 4, 0),
                        NULL, NULL);

    g_assert_cmphex (assessment->windows[0].alerts, ==, cases[i].alerts);
    g_assert_true (assessment->windows[0].to_review || cases[i].alerts == 0);
    for (guint k = 0; k < assessment->episodes->len; k++) {
      const BwEpisode *episode = BW_EPISODE (assessment->episodes, k);
      const gboolean hers = bw_episode_kind_is_maternal (episode->kind);
      g_autofree char *words = bw_describe_episode (episode);

      BW_ASSERT_NEAR (episode->bpm, hers ? cases[i].bpm : small.bpm, 4);
      g_assert_cmpint (g_str_has_prefix (words, "Mother’s"), ==, hers);
    }
  }
}

/* A steadier source at nearly the mother's rate, as a machine might be, is not taken. */
static void
test_differing_period_comes_first (void)
{
  const double rate_hz = RATE_HZ;
  const gssize n = 20L * RATE_HZ;
  g_autofree float *leads = g_new (float, 2 * n);
  g_autoptr (GArray) maternal_s = g_array_new (FALSE, FALSE, sizeof (double));
  const BwFrame frame = { { leads, leads + n }, 2, n, 0, rate_hz, maternal_s };
  BwFetalMemory memory = { 0 };
  gboolean periodic;

  for (gssize i = 0; i < 2 * n; i++)
    leads[i] = 0.02F * bw_noise (1, i);
  for (int beat = 0; beat < 44; beat++) {
    const double time_s = 0.66 * beat;
    /* One fetal beat is a little late. */
    const gssize places[] = { lround ((0.2 + 0.62 * (beat % 32)) * rate_hz),
                              n + lround ((0.3 + 0.44 * beat + 0.03 * (beat == 20)) * rate_hz) };

    g_array_append_val (maternal_s, time_s);
    for (gssize k = -10; k <= 10; k++)
      for (int lead = 0; lead < 2; lead++)
        leads[places[lead] + k] = expf ((float) (-k * k) / 20);
  }

  g_autoptr (GArray) beats = bw_fetal_frame_find (&frame, &memory, &periodic);

  g_assert_true (periodic);
  BW_ASSERT_NEAR (beats->len, 44, 2);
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
  g_test_add_func ("/fetal/mothers-alerts-are-hers", test_mothers_alerts_are_hers);
  g_test_add_func ("/fetal/differing-period-comes-first", test_differing_period_comes_first);
  return bw_test_run ();
}
