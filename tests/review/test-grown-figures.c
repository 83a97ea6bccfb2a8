/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests that looking only at a growing recording's end gives what looking at all of it would. */

#include "measures/bw-summary.h"
#include "review/live/bw-follower.h"
#include "support/bw-recorder.h"

#define DURATION_S 2400
#define N_HELD 3

static void
assert_same_number (double a, double b)
{
  g_assert_cmpint (isnan (a) != 0, ==, isnan (b) != 0);
  if (!isnan (a))
    BW_ASSERT_NEAR (a, b, 1e-4);
}

static void
assert_same_assessment (const BwAssessment *a, const BwAssessment *b)
{
  g_assert_cmpmem (a->beats.flags, a->beats.n, b->beats.flags, b->beats.n);
  g_assert_cmpmem (a->beats.classes, a->beats.n, b->beats.classes, b->beats.n);
  g_assert_cmpuint (a->episodes->len, ==, b->episodes->len);
  for (guint i = 0; i < a->episodes->len; i++) {
    const BwEpisode *first = BW_EPISODE (a->episodes, i);
    const BwEpisode *second = BW_EPISODE (b->episodes, i);

    g_assert_cmpint (first->kind, ==, second->kind);
    g_assert_cmpint (first->judgement, ==, second->judgement);
    assert_same_number (first->start_s, second->start_s);
    assert_same_number (first->end_s, second->end_s);
    assert_same_number (first->bpm, second->bpm);
  }
  g_assert_cmpuint (a->n_windows, ==, b->n_windows);
  for (guint i = 0; i < a->n_windows; i++) {
    g_assert_cmpint (a->windows[i].verdict, ==, b->windows[i].verdict);
    g_assert_cmpint (a->windows[i].decision, ==, b->windows[i].decision);
    g_assert_cmpuint (a->windows[i].alerts, ==, b->windows[i].alerts);
    g_assert_cmpint (a->windows[i].to_review, ==, b->windows[i].to_review);
    assert_same_number (a->windows[i].end_s, b->windows[i].end_s);
    assert_same_number (a->windows[i].mean_hr_bpm, b->windows[i].mean_hr_bpm);
  }
}

static void
assert_same_summary (BwSummary a, BwSummary b)
{
  g_assert_cmpuint (a.n_beats, ==, b.n_beats);
  g_assert_cmpuint (a.v.n_beats, ==, b.v.n_beats);
  g_assert_cmpuint (a.v.n_singles, ==, b.v.n_singles);
  g_assert_cmpuint (a.s.n_beats, ==, b.s.n_beats);
  g_assert_cmpuint (a.n_unsure, ==, b.n_unsure);
  assert_same_number (a.analysed_s, b.analysed_s);
  assert_same_number (a.mean_bpm, b.mean_bpm);
  assert_same_number (a.least.time_s, b.least.time_s);
  assert_same_number (a.greatest.bpm, b.greatest.bpm);
  assert_same_number (a.longest_pause_s, b.longest_pause_s);
}

/* The fibrillation is dismissed while it is short, and later outgrows that. */
static BwHeartPlan
plan_night (guint32 seed, GRand *random, BwEdits *edits)
{
  static const BwEvent kinds[] = {
    { BW_EVENT_PAUSE, 0, 6 },         { BW_EVENT_BIGEMINY, 0, 90 },
    { BW_EVENT_SCRATCHING, 0, 40 },   { BW_EVENT_VENTRICULAR_RUN, 0, 8 },
    { BW_EVENT_FIBRILLATION, 0, 20 }, { BW_EVENT_LOOSE_ELECTRODE, 0, 280 },
    { BW_EVENT_ECTOPICS, 0, 300 },    { BW_EVENT_ATRIAL_ECTOPICS, 0, 200 },
  };
  BwHeartPlan plan = {
    seed, DURATION_S, 115, 15, 0.1, 0.03, { { BW_EVENT_ATRIAL_FIBRILLATION, 1300, 900 } }
  };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    plan.events[i + 1] = kinds[i];
    plan.events[i + 1].start_s = g_rand_double_range (random, 30, 950);
  }
  bw_spans_paint (edits->judgements[BW_EPISODE_IRREGULAR], 1250, 1800, BW_JUDGEMENT_DISMISSED);
  bw_spans_paint (edits->decisions, 240, 360, BW_DECISION_EXCLUDE);
  bw_spans_paint (edits->labels, 1100, 1110, BW_CLASS_V);
  return plan;
}

static char *
digest (const BwAnalysis *analysis)
{
  return g_compute_checksum_for_data (G_CHECKSUM_MD5, (const guchar *) analysis->beats.time_s,
                                      analysis->beats.n * sizeof (double));
}

/* A worker may hold an analysis for any number of updates, and it must not change under it. */
static void
hold (BwAnalysis **held, char **held_digest, BwAnalysis *next)
{
  if (*held != NULL) {
    g_autofree char *now = digest (*held);

    g_assert_cmpstr (now, ==, *held_digest);
    bw_analysis_unref (*held);
  }
  g_free (*held_digest);
  *held = next != NULL ? bw_analysis_ref (next) : NULL;
  *held_digest = next != NULL ? digest (next) : NULL;
}

static void
test_end_is_enough (gconstpointer data)
{
  const guint32 seed = GPOINTER_TO_UINT (data);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (BwEdits) edits = bw_edits_new ();
  g_auto (BwRecorder) recorder =
      bw_recorder_start (BW_RECORDER_EDF, "Rex", plan_night (seed, random, edits));
  g_autoptr (BwOptions) options = bw_options_new ();
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwFollower) follower = bw_follower_new (recorder.path, options, &settings, TRUE);
  g_autoptr (BwAssessment) grown = NULL;
  BwAnalysis *held[N_HELD] = { NULL };
  char *digests[N_HELD] = { NULL };
  BwTally tally = { 0 };
  guint n_reopened = 0;

  for (double time_s = 20; recorder.n_written < g_bytes_get_size (recorder.bytes);) {
    time_s += g_rand_double_range (random, 1, 40);
    bw_recorder_write (&recorder, time_s);

    g_autoptr (BwAnalysis) analysis = bw_follower_update (follower, NULL, NULL);
    g_autoptr (BwAssessment) whole = bw_assess (analysis, edits, &settings);
    g_autoptr (BwAssessment) earlier = grown;
    const int slot = g_rand_int_range (random, 0, 3 * N_HELD);

    grown = bw_assess_again (earlier != NULL ? earlier : whole, analysis, edits);
    assert_same_assessment (grown, whole);
    assert_same_summary (bw_summarise_growing (grown, &tally),
                         bw_summarise (whole, 0, analysis->duration_s));
    n_reopened += grown->settled_s < analysis->duration_s - 400;
    if (slot < N_HELD)
      hold (&held[slot], &digests[slot], analysis);
  }
  /* Only the outgrown dismissal made it look further back than a few minutes. */
  g_assert_cmpuint (n_reopened, ==, 1);
  for (int slot = 0; slot < N_HELD; slot++)
    hold (&held[slot], &digests[slot], NULL);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  for (guint seed = 1; seed <= 3; seed++) {
    g_autofree char *name = g_strdup_printf ("/grown-figures/end-is-enough/%u", seed);

    g_test_add_data_func (name, GUINT_TO_POINTER (seed), test_end_is_enough);
  }
  return bw_test_run ();
}
