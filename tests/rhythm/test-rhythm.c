/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests classes, families, episodes and the summary on synthetic hearts. */

#include <math.h>

#include "measures/bw-summary.h"
#include "support/bw-hearts.h"

static const BwHeartPlan mixed = {
  7,
  900,
  70,
  14,
  0.03,
  0.03,
  { { BW_EVENT_ECTOPICS, 20, 100 },
    { BW_EVENT_VENTRICULAR_RUN, 150, 4 },
    { BW_EVENT_ATRIAL_ECTOPICS, 185, 100 },
    { BW_EVENT_BIGEMINY, 305, 30 },
    { BW_EVENT_ATRIAL_FIBRILLATION, 420, 180 },
    { BW_EVENT_ECTOPICS, 700, 100 } },
};

static BwAssessment *
assess (BwHeartPlan plan, const char *options)
{
  return bw_test_assess (bw_test_source (plan, BW_TEST_ECG), options, NULL);
}

static BwAssessment *
assess_list (const BwHeartPlan *plan, const char *options)
{
  g_autoptr (BwHeart) heart = bw_heart_new (plan);
  const double *beats_s = (const double *) heart->beats_s->data;
  const guint n = heart->beats_s->len - 1;
  g_autofree double *ms = g_new (double, n);

  for (guint i = 0; i < n; i++)
    ms[i] = 1000 * (beats_s[i + 1] - beats_s[i]);
  return bw_test_assess (bw_test_intervals (ms, n, n), options, NULL);
}

static BwSummary
summarise (const BwAssessment *assessment)
{
  return bw_summarise (assessment, 0, assessment->analysis->duration_s);
}

static const char *
letters_of (const BwAssessment *assessment)
{
  g_autofree char *letters = g_new0 (char, assessment->beats.n + 1);

  for (gssize i = 0; i < assessment->beats.n; i++)
    letters[i] = BW_CLASS_LETTERS[assessment->beats.classes[i]];
  return bw_test_printf ("%s", letters);
}

static guint
count_from (const BwHeartPlan *plan, BwFocus focus, double end_s)
{
  g_autoptr (BwHeart) heart = bw_heart_new (plan);
  guint n = 0;

  for (guint i = 0; i < heart->foci->len; i++)
    n += g_array_index (heart->foci, guint8, i) == focus &&
         g_array_index (heart->beats_s, double, i) < end_s;
  return n;
}

static void
test_classes_and_episodes (void)
{
  g_autoptr (BwAssessment) found = assess (mixed, "species=human");
  const BwSummary summary = summarise (found);
  const BwEpisode *irregular = summary.episodes[BW_EPISODE_IRREGULAR].worst;

  g_assert_cmpuint (summary.v.n_beats, ==, count_from (&mixed, BW_FOCUS_VENTRICLE, 900));
  g_assert_cmpuint (bw_summarise (found, 0, 400).s.n_beats, ==,
                    count_from (&mixed, BW_FOCUS_ATRIUM, 400));
  g_assert_cmpuint (summary.v.n_runs, ==, 1);
  g_assert_cmpuint (summary.v.n_singles + summary.v.longest_run->n_beats, ==, summary.v.n_beats);
  BW_ASSERT_NEAR (summary.v.longest_run->bpm, 70 / 0.42, 6);
  g_assert_cmpuint (summary.episodes[BW_EPISODE_BIGEMINY].n, ==, 1);
  g_assert_cmpuint (summary.episodes[BW_EPISODE_IRREGULAR].n, ==, 1);
  BW_ASSERT_NEAR (irregular->start_s, 420, 12);
  BW_ASSERT_NEAR (irregular->end_s, 600, 12);
  /* A clean run is not noise, and single ectopic beats raise nothing. */
  g_assert_cmpuint (found->bad_spans->len, ==, 0);
  g_assert_cmpint (found->windows[1].verdict, ==, BW_VERDICT_OK);
  g_assert_true (found->windows[2].alerts & 1 << BW_EPISODE_VENTRICULAR_RUN);
  g_assert_true (found->windows[8].alerts & 1 << BW_EPISODE_IRREGULAR);
}

static void
test_families_span_the_recording (void)
{
  g_autoptr (BwAssessment) found = assess (mixed, "species=human");

  g_assert_cmpuint (found->analysis->families.n, ==, 2);
  for (gssize i = 1; i + 1 < found->beats.n; i++)
    g_assert_cmpuint (found->beats.family[i], ==, found->beats.classes[i] == BW_CLASS_V);
}

static void
test_commonest_shape_is_ventricular (void)
{
  const BwHeartPlan plan = {
    8, 200, 70, 14, 0.03, 0.03, { { BW_EVENT_VENTRICULAR_RUN, 50, 100 } }
  };
  g_autoptr (BwAssessment) found = assess (plan, "species=human");
  const BwSummary summary = summarise (found);

  g_assert_cmpfloat (summary.v.percent, >, 60);
  g_assert_cmpuint (summary.v.n_beats, ==, count_from (&plan, BW_FOCUS_VENTRICLE, 200));
  g_assert_true (summary.v_burden_high);
}

static void
test_no_variability_out_of_sinus (void)
{
  g_autoptr (BwAssessment) found = assess (mixed, "species=human");
  const BwMeasures during = bw_measure_window (found, &found->windows[8]);
  g_autoptr (BwEdits) edits = bw_edits_new ();

  g_assert_cmpint (during.lacks[BW_RMSSD], ==, BW_LACK_NOT_SINUS);
  g_assert_cmpint (during.lacks[BW_BREATHING], ==, BW_LACK_NOT_SINUS);
  g_assert_cmpfloat (during.values[BW_MEAN_HR], >, 85);
  g_assert_cmpfloat (bw_test_summary (found).values[BW_RMSSD], <, 45);

  bw_spans_paint (edits->judgements[BW_EPISODE_IRREGULAR], 400, 620, BW_JUDGEMENT_DISMISSED);
  g_autoptr (BwAssessment) dismissed = bw_assess (found->analysis, edits, &found->settings);

  g_assert_cmpuint (dismissed->windows[8].alerts, ==, 0);
  g_assert_cmpfloat (summarise (dismissed).irregular_fraction, ==, 0);
  g_assert_cmpfloat (bw_measure_window (dismissed, &dismissed->windows[8]).values[BW_RMSSD], >, 80);
}

static void
test_dismissing_a_part_hides_nothing (void)
{
  g_autoptr (BwAssessment) found = assess (mixed, "species=human");
  g_autoptr (BwEdits) edits = bw_edits_new ();

  bw_spans_paint (edits->judgements[BW_EPISODE_IRREGULAR], 420, 480, BW_JUDGEMENT_DISMISSED);
  g_autoptr (BwAssessment) judged = bw_assess (found->analysis, edits, &found->settings);

  g_assert_true (judged->windows[8].to_review);
}

static void
test_lists_claim_no_more (void)
{
  g_autoptr (BwAssessment) found = assess_list (&mixed, "species=human");
  const BwSummary summary = summarise (found);

  g_assert_null (strpbrk (letters_of (found), "SVP"));
  g_assert_false (summary.has_classes);
  g_assert_cmpuint (summary.n_unsure, >, 40);
  BW_ASSERT_NEAR (summary.episodes[BW_EPISODE_IRREGULAR].total_s, 180, 25);
  g_assert_cmpfloat (bw_spans_cover (found->bad_spans, 435, 585, BW_ANY_KIND), ==, 0);
}

static void
test_dogs (void)
{
  const BwSensor ecg = { BW_SENSOR_ECG, "ECG", "mV", 250, 1, 0.012, 0.045 };
  BwHeartPlan plan = { 3, 600, 60, 13, 0.45, 0.06 };
  g_autoptr (BwAssessment) asleep =
      bw_test_assess (bw_test_source (plan, ecg), "species=dog", NULL);

  g_assert_null (strpbrk (letters_of (asleep), "SVPQ"));
  g_assert_cmpuint (asleep->episodes->len, ==, 0);

  plan = (BwHeartPlan){ 4,
                        600,
                        125,
                        20,
                        0.1,
                        0.04,
                        { { BW_EVENT_VENTRICULAR_RUN, 100, 2 },
                          { BW_EVENT_ATRIAL_FIBRILLATION, 300, 120 } } };
  g_autoptr (BwAssessment) ill = bw_test_assess (bw_test_source (plan, ecg), "species=dog", NULL);

  g_assert_cmpuint (summarise (ill).v.n_runs, ==, 1);
  g_assert_true (summarise (ill).v_burden_high);
  BW_ASSERT_NEAR (summarise (ill).episodes[BW_EPISODE_IRREGULAR].total_s, 120, 15);
}

static void
test_horse_drops_beats (void)
{
  static const double ms[] = { 1700, 1720, 1690, 3450, 1640, 1700,
                               1730, 1750, 3500, 1660, 1680, 3380 };
  g_autoptr (BwAssessment) found =
      bw_test_assess (bw_test_intervals (ms, G_N_ELEMENTS (ms), 400), "species=horse", NULL);

  g_assert_cmpuint (found->episodes->len, ==, 0);
  for (guint i = 0; i < found->n_windows; i++)
    g_assert_cmpint (found->windows[i].verdict, ==, BW_VERDICT_OK);
}

static void
test_classes_keep_to_rate_gain_and_polarity (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  BwHeartPlan plan = mixed;

  plan.duration_s = 360;
  g_autoptr (BwAssessment) usual = assess (plan, "species=human");

  for (int round = 0; round < 5; round++) {
    const double gain = pow (10, g_rand_double_range (random, -3, 3)) * (round % 2 == 0 ? -1 : 1);
    const BwSensor ecg = { BW_SENSOR_ECG, "ECG",
                           "mV",          g_rand_int_range (random, 125, 1000),
                           gain,          0.01 * fabs (gain) };
    g_autoptr (BwAssessment) other =
        bw_test_assess (bw_test_source (plan, ecg), "species=human", NULL);

    g_assert_cmpstr (letters_of (other), ==, letters_of (usual));
  }
}

static void
test_edit_changes_only_what_it_touches (void)
{
  g_autoptr (BwAssessment) found = assess (mixed, "species=human");
  g_autoptr (GRand) random = g_rand_new_with_seed (6);

  for (int round = 0; round < 200; round++) {
    g_autoptr (BwEdits) edits = bw_edits_new ();
    const gssize at = g_rand_int_range (random, 1, (int) found->beats.n - 1);
    const double *time_s = found->beats.time_s;
    const BwBeatEdit edit = { .time_s =
                                  round % 2 == 0 ? time_s[at] : (time_s[at - 1] + time_s[at]) / 2,
                              .added = round % 2 != 0 };
    g_autoptr (GString) wanted = g_string_new (letters_of (found));

    g_array_append_val (edits->beats, edit);
    g_autoptr (BwAssessment) edited = bw_assess (found->analysis, edits, &found->settings);

    if (edit.added)
      g_string_insert_c (wanted, at, letters_of (edited)[at]);
    else
      g_string_erase (wanted, at, 1);
    g_assert_cmpstr (letters_of (edited), ==, wanted->str);
  }
}

static BwAssessment *
assess_samples (GArray *samples, double rate_hz)
{
  return bw_test_assess (bw_source_new_from_samples ("ECG", "mV", rate_hz, samples),
                         "species=human", NULL);
}

static void
test_pacing_spikes (void)
{
  const BwHeartPlan steady = { 9, 120, 70, 14, 0, 0 };
  const BwHeartPlan failing = { 9, 120, 70, 14, 0, 0, { { BW_EVENT_PAUSE, 60, 7 * 60 / 70.0 } } };
  g_autoptr (BwHeart) pacemaker = bw_heart_new (&steady);
  g_autoptr (BwSource) source =
      bw_test_source (failing, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 500, 1, 0.01 });
  g_autoptr (GArray) samples = bw_test_samples (source);

  /* One to the atria and one to the ventricles, each with its recoil. */
  for (guint i = 0; i < 2 * pacemaker->beats_s->len; i++) {
    const long at = lround (
        500 * (g_array_index (pacemaker->beats_s, double, i / 2) - (i % 2 == 0 ? 0.24 : 0.06)));

    g_array_index (samples, float, at) += 4;
    g_array_index (samples, float, at + 1) -= 0.8F;
  }
  g_autoptr (BwAssessment) found = assess_samples (samples, 500);
  const BwSummary summary = summarise (found);

  g_assert_cmpfloat (bw_test_f1 (failing, &found->beats, 0.05), ==, 1);
  g_assert_cmpuint (summary.n_paced, >=, summary.n_beats - 1);
  BW_ASSERT_NEAR (summary.longest_pause_s, 6, 0.05);
  g_assert_true (found->windows[1].alerts & 1 << BW_EPISODE_PAUSE);
  g_assert_cmpint (bw_test_summary (found).lacks[BW_RMSSD], ==, BW_LACK_NOT_SINUS);
}

static void
test_calibration_is_no_run (void)
{
  g_autoptr (BwSource) source =
      bw_test_source ((BwHeartPlan){ 10, 240, 70, 14, 0.03, 0.03 }, BW_TEST_ECG);
  g_autoptr (GArray) samples = bw_test_samples (source);

  for (guint i = 0; i < 250 * 20; i++)
    g_array_index (samples, float, i) = (float) (i / 125 % 2) + 0.01F * bw_noise (2, i);
  g_autoptr (BwAssessment) found = assess_samples (samples, 250);

  g_assert_cmpuint (summarise (found).v.n_beats, ==, 0);
  g_assert_cmpfloat (bw_spans_cover (found->bad_spans, 0, 20, BW_ANY_KIND), >, 18);
}

static void
test_nothing_is_skipped_after_a_run (void)
{
  BwHeartPlan plan = { 11, 400, 70, 14, 0.03, 0.03, { { BW_EVENT_LOOSE_ELECTRODE, 110, 200 } } };
  g_autoptr (BwAssessment) plain = assess (plan, "species=human");

  plan.events[1] = (BwEvent){ BW_EVENT_VENTRICULAR_RUN, 102, 8 };
  g_autoptr (BwAssessment) after_run = assess (plan, "species=human");

  g_assert_cmpint (plain->windows[3].verdict, ==, BW_VERDICT_SKIPPED);
  g_assert_cmpint (after_run->windows[3].verdict, ==, BW_VERDICT_FLAGGED);
}

static void
test_sine_is_no_heartbeat (void)
{
  static const double tones_hz[] = { 0.7, 1.2, 2, 3.1, 5 };

  for (gsize k = 0; k < G_N_ELEMENTS (tones_hz); k++) {
    g_autoptr (GArray) samples =
        g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)), 250 * 60);

    for (guint i = 0; i < samples->len; i++)
      g_array_index (samples, float, i) =
          (float) sin (2 * G_PI * tones_hz[k] * i / 250) + 0.002F * bw_noise (1, i);
    g_autoptr (BwAssessment) found = assess_samples (samples, 250);

    g_assert_cmpint (found->windows[0].verdict, !=, BW_VERDICT_OK);
    g_assert_true (isnan (found->windows[0].mean_hr_bpm));
  }
}

static void
test_a_hole_is_no_variability (void)
{
  g_autoptr (BwAssessment) found =
      bw_test_assess (bw_test_source ((BwHeartPlan){ 1, 120, 70, 15, 0.03, 0.02 }, BW_TEST_ECG),
                      "species=human", NULL);
  g_autoptr (BwEdits) edits = bw_edits_new ();

  bw_spans_paint (edits->labels, 50, 56, BW_LABEL_ARTEFACT);

  g_autoptr (BwAssessment) edited = bw_assess (found->analysis, edits, &found->settings);

  g_assert_cmpuint (summarise (edited).episodes[BW_EPISODE_PAUSE].n, ==, 1);
  BW_ASSERT_NEAR (bw_test_summary (edited).values[BW_RMSSD],
                  bw_test_summary (found).values[BW_RMSSD], 2);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/rhythm/classes-and-episodes", test_classes_and_episodes);
  g_test_add_func ("/rhythm/families-span-the-recording", test_families_span_the_recording);
  g_test_add_func ("/rhythm/commonest-shape-is-ventricular", test_commonest_shape_is_ventricular);
  g_test_add_func ("/rhythm/no-variability-out-of-sinus", test_no_variability_out_of_sinus);
  g_test_add_func ("/rhythm/dismissing-a-part-hides-nothing", test_dismissing_a_part_hides_nothing);
  g_test_add_func ("/rhythm/lists-claim-no-more", test_lists_claim_no_more);
  g_test_add_func ("/rhythm/dogs", test_dogs);
  g_test_add_func ("/rhythm/horse-drops-beats", test_horse_drops_beats);
  g_test_add_func ("/rhythm/classes-keep-to-rate-gain-and-polarity",
                   test_classes_keep_to_rate_gain_and_polarity);
  g_test_add_func ("/rhythm/edit-changes-only-what-it-touches",
                   test_edit_changes_only_what_it_touches);
  g_test_add_func ("/rhythm/pacing-spikes", test_pacing_spikes);
  g_test_add_func ("/rhythm/calibration-is-no-run", test_calibration_is_no_run);
  g_test_add_func ("/rhythm/nothing-is-skipped-after-a-run", test_nothing_is_skipped_after_a_run);
  g_test_add_func ("/rhythm/sine-is-no-heartbeat", test_sine_is_no_heartbeat);
  g_test_add_func ("/rhythm/a-hole-is-no-variability", test_a_hole_is_no_variability);
  return bw_test_run ();
}
