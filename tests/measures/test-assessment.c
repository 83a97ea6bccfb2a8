/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests spans, windows, verdicts and edits. */

#include "measures/bw-intervals.h"
#include "support/bw-hearts.h"

static BwAssessment *
steady (guint seconds)
{
  return bw_test_assess (bw_test_intervals ((const double[]){ 1000 }, 1, seconds), "species=human",
                         NULL);
}

static void
test_short_remainder_joins (void)
{
  g_autoptr (BwAssessment) joined = steady (149);
  g_autoptr (BwAssessment) apart = steady (151);

  g_assert_cmpuint (joined->n_windows, ==, 2);
  BW_ASSERT_NEAR (joined->windows[1].end_s, 149, 1e-9);
  g_assert_cmpuint (apart->n_windows, ==, 3);
}

static void
test_verdicts_follow_the_thresholds (void)
{
  static const BwVerdict wanted[] = { BW_VERDICT_OK, BW_VERDICT_FLAGGED, BW_VERDICT_FLAGGED,
                                      BW_VERDICT_SKIPPED };
  static const double bad_s[] = { 2.9, 3.1, 47.9, 48.1 };
  g_autoptr (BwAssessment) plain = steady (240);
  g_autoptr (BwEdits) edits = bw_edits_new ();

  for (int i = 0; i < 4; i++)
    bw_spans_paint (edits->spans, 60 * i + 1, 60 * i + 1 + bad_s[i], BW_SPAN_MARKED);

  g_autoptr (BwAssessment) marked = bw_assess (plain->analysis, edits, &plain->settings);

  for (int i = 0; i < 4; i++)
    g_assert_cmpint (marked->windows[i].verdict, ==, wanted[i]);
  g_assert_cmpint (bw_measure (marked, 180.5, 240).n_intervals, ==, 0);

  bw_spans_paint (edits->decisions, 180, 240, BW_DECISION_KEEP);

  g_autoptr (BwAssessment) kept = bw_assess (plain->analysis, edits, &plain->settings);

  g_assert_cmpint (bw_measure (kept, 180.5, 240).n_intervals, ==, 11);
}

static void
test_decision_outlives_window_length (void)
{
  g_autoptr (BwAssessment) plain = steady (240);
  g_autoptr (BwEdits) edits = bw_edits_new ();
  BwSettings settings = plain->settings;

  bw_spans_paint (edits->decisions, 60, 120, BW_DECISION_EXCLUDE);
  for (int length_s = 20; length_s <= 240; length_s += 20) {
    settings.window_s = length_s;

    g_autoptr (BwAssessment) assessment = bw_assess (plain->analysis, edits, &settings);

    BW_ASSERT_NEAR (bw_assessment_time_shares (assessment).excluded_s, 60, 1e-9);
    BW_ASSERT_NEAR ((double) bw_test_summary (assessment).n_intervals, 179, 1);
  }
}

static void
test_beat_edits (void)
{
  g_autoptr (BwAssessment) plain = steady (60);
  g_autoptr (BwEdits) edits = bw_edits_new ();

  g_array_append_vals (
      edits->beats,
      (const BwBeatEdit[]){ { 10, FALSE }, { 10.05, TRUE }, { 20.5, TRUE }, { 20.5, FALSE } }, 4);

  g_autoptr (BwAssessment) edited = bw_assess (plain->analysis, edits, &plain->settings);

  g_assert_cmpint (edited->beats.n, ==, plain->beats.n);
  BW_ASSERT_NEAR (edited->beats.time_s[10], 10.05, 1e-9);
  g_assert_true (edited->beats.flags[10] & BW_BEAT_EDITED);
  BW_ASSERT_NEAR (plain->analysis->beats.time_s[10], 10, 1e-9);
}

/* Spans painted and erased at random must equal the same done second by second. */
static void
test_spans_equal_a_plain_model (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (GArray) spans = bw_spans_new ();
  int kinds[200] = { 0 };

  for (int round = 0; round < 1000; round++) {
    const int start = g_rand_int_range (random, 0, 180);
    const int end = start + g_rand_int_range (random, 1, 20);
    const int kind = g_rand_int_range (random, 0, 3);

    if (kind == 0)
      bw_spans_erase (spans, start, end);
    else
      bw_spans_paint (spans, start, end, kind);
    for (int second = start; second < end; second++)
      kinds[second] = kind;
    for (int second = 0; second < 200; second++)
      BW_ASSERT_NEAR (bw_spans_cover (spans, second, second + 1, 1) +
                          2 * bw_spans_cover (spans, second, second + 1, 2),
                      kinds[second], 0);
  }
}

static void
test_no_interval_touches_what_is_left_out (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (BwAssessment) plain = steady (600);

  for (int round = 0; round < 50; round++) {
    g_autoptr (BwEdits) edits = bw_edits_new ();
    gssize n_clear = 0;

    for (int i = 0; i < 8; i++) {
      const double start_s = g_rand_double_range (random, 0, 580);

      bw_spans_paint (edits->spans, start_s, start_s + g_rand_double_range (random, 0.1, 9),
                      BW_SPAN_MARKED);
    }
    for (int second = 0; second < 600; second++)
      n_clear += !bw_spans_touch (edits->spans, second, second + 1);

    g_autoptr (BwAssessment) edited = bw_assess (plain->analysis, edits, &plain->settings);

    g_assert_cmpint (bw_test_summary (edited).n_intervals, ==, n_clear);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/assessment/short-remainder-joins", test_short_remainder_joins);
  g_test_add_func ("/assessment/verdicts-follow-the-thresholds",
                   test_verdicts_follow_the_thresholds);
  g_test_add_func ("/assessment/decision-outlives-window-length",
                   test_decision_outlives_window_length);
  g_test_add_func ("/assessment/beat-edits", test_beat_edits);
  g_test_add_func ("/assessment/spans-equal-a-plain-model", test_spans_equal_a_plain_model);
  g_test_add_func ("/assessment/no-interval-touches-what-is-left-out",
                   test_no_interval_touches_what_is_left_out);
  return bw_test_run ();
}
