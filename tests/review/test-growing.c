/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the analysis of growing recordings, and their place in a review. */

#include <stdio.h>
#include <unistd.h>

#include "formats/bw-growth.h"
#include "review/import/bw-importer.h"
#include "review/live/bw-follower.h"
#include "review/live/bw-live.h"
#include "review/live/bw-news.h"
#include "support/bw-recorder.h"

static BwAnalysis *
analyse_afresh (const char *path, const BwOptions *options, const BwSettings *settings)
{
  g_autoptr (BwLoad) load = bw_load_new (path, options, settings);

  load->for_display = TRUE;
  bw_load_run (load, NULL, NULL);
  g_assert_no_error (load->error);
  return bw_analysis_ref (load->analysis);
}

static double
outline_top (const BwOutline *outline, gssize first, gssize n)
{
  int top = G_MININT16;

  for (gssize i = first; i < first + n; i++)
    top = MAX (top, outline->counts[2 * i + 1]);
  return outline->zero + outline->scale * top;
}

static void
assert_alike (const BwAnalysis *live, const BwAnalysis *fresh)
{
  BW_ASSERT_NEAR (live->duration_s, fresh->duration_s, 1e-6);
  g_assert_cmpint (live->beats.n, ==, fresh->beats.n);
  for (gssize i = 0; i < live->beats.n; i++) {
    BW_ASSERT_NEAR (live->beats.time_s[i], fresh->beats.time_s[i], 0.005);
    g_assert_cmpint (live->beats.classes[i], ==, fresh->beats.classes[i]);
  }
  g_assert_cmpuint (live->families.n, <=, fresh->families.n + 1);
  BW_ASSERT_NEAR ((double) live->outline.n_steps, (double) fresh->outline.n_steps, 2);
  for (gssize i = 0; i + 600 < live->outline.n_steps; i += 500)
    BW_ASSERT_NEAR (outline_top (&live->outline, i, 500), outline_top (&fresh->outline, i, 500),
                    0.1 * fabs (outline_top (&fresh->outline, i, 500)));
}

/* Pieces of any size, cut anywhere, give the beats of the whole and tell of the pause once. */
static void
test_pieces_add_up (gconstpointer data)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (GPOINTER_TO_INT (data), "Rex", bw_recorder_plan (3, 900, 700));
  g_autoptr (GRand) random = g_rand_new_with_seed (21);
  g_autoptr (BwOptions) options = bw_options_new ();
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwFollower) follower = bw_follower_new (recorder.path, options, &settings, TRUE);
  g_autoptr (BwNews) news = bw_news_new (0);
  g_autoptr (BwAnalysis) live = NULL;
  guint n_told = 0;

  for (double time_s = 20; recorder.n_written < g_bytes_get_size (recorder.bytes);) {
    time_s += g_rand_double_range (random, 0.5, time_s > 660 && time_s < 720 ? 2 : 40);
    bw_recorder_write (&recorder, time_s);
    g_clear_pointer (&live, bw_analysis_unref);
    live = bw_follower_update (follower, NULL, NULL);
    g_assert_nonnull (live);

    g_autoptr (BwAssessment) assessment = bw_assess (live, NULL, &settings);
    g_autoptr (GArray) told = bw_news_take (news, assessment, FALSE);

    for (guint i = 0; i < told->len; i++, n_told++) {
      g_assert_cmpint (BW_EPISODE (told, i)->kind, ==, BW_EPISODE_PAUSE);
      BW_ASSERT_NEAR (BW_EPISODE (told, i)->start_s, 700, 2);
      g_assert_cmpfloat (live->duration_s, <, 710);
    }
  }

  g_autoptr (BwAnalysis) fresh = analyse_afresh (recorder.path, options, &settings);

  g_assert_cmpuint (n_told, ==, 1);
  assert_alike (live, fresh);
}

static void
spoil (const char *path, long offset, int n)
{
  FILE *file = fopen (path, "r+e");

  g_assert_cmpint (fseek (file, offset, SEEK_SET), ==, 0);
  for (int i = 0; i < n; i++)
    g_assert_cmpint (fputc ('7', file), ==, '7');
  g_assert_cmpint (fclose (file), ==, 0);
}

/* What is ruined further back than the lead-in can be noticed only by reading it again. */
static void
test_old_part_is_not_read_again (gconstpointer data)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (GPOINTER_TO_INT (data), "Rex", bw_recorder_plan (4, 1200, 100));
  g_autoptr (BwOptions) options = bw_options_new ();
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwFollower) follower = bw_follower_new (recorder.path, options, &settings, TRUE);

  bw_recorder_write (&recorder, 1200);

  g_autoptr (BwAnalysis) fresh = analyse_afresh (recorder.path, options, &settings);

  g_assert_cmpint (truncate (recorder.growing_path, (off_t) recorder.header_size), ==, 0);
  recorder.n_written = recorder.header_size;
  bw_recorder_write (&recorder, 1100);
  bw_analysis_unref (bw_follower_update (follower, NULL, NULL));
  spoil (recorder.growing_path, (long) recorder.n_written / 4, (int) recorder.n_written / 8);
  bw_recorder_write (&recorder, 1200);

  g_autoptr (BwAnalysis) live = bw_follower_update (follower, NULL, NULL);

  assert_alike (live, fresh);
}

static void
test_only_growth_passes (gconstpointer data)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (GPOINTER_TO_INT (data), "Rex", bw_recorder_plan (5, 900, 100));
  g_autoptr (GPtrArray) files = g_ptr_array_new ();

  g_ptr_array_add (files, (gpointer) recorder.path);
  if (recorder.kind == BW_RECORDER_WFDB)
    g_ptr_array_add (files, (gpointer) recorder.growing_path);
  bw_recorder_write (&recorder, 600);

  g_autoptr (BwEntity) row = bw_identity_of (files, NULL, NULL);
  g_autoptr (BwGrowth) growth = bw_growth_new (files);

  g_assert_cmpint (bw_growth_look (growth), ==, BW_GROWTH_NONE);
  bw_recorder_write (&recorder, 610);
  g_assert_cmpint (bw_growth_look (growth), ==, BW_GROWTH_MORE);
  bw_recorder_close (&recorder);
  g_assert_cmpint (bw_growth_look (growth), ==,
                   recorder.kind <= BW_RECORDER_WFDB ? BW_GROWTH_CLOSED : BW_GROWTH_MORE);
  g_assert_cmpint (bw_identity_check (row, NULL), ==, BW_FILE_GROWN);
  spoil (recorder.growing_path, (long) recorder.n_written / 3, 3);
  g_assert_cmpint (bw_identity_check (row, NULL), ==, BW_FILE_CHANGED);

  g_auto (BwRecorder) other =
      bw_recorder_start (recorder.kind, "Rex", bw_recorder_plan (6, 1000, 100));

  bw_recorder_write (&other, 1000);
  g_assert_cmpint (bw_growth_look (growth), ==, BW_GROWTH_BROKEN);
}

static void
count (guint *n)
{
  ++*n;
}

static double
shown_s (BwReview *review)
{
  return bw_snapshot_analysis (bw_test_snapshot (review, 0))->duration_s;
}

static void
test_review_follows (void)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (BW_RECORDER_EDF, "Rex", bw_recorder_plan (7, 600, 300));
  const char *review_path = bw_test_path ("r.beatwall");
  guint n_alerts = 0;
  guint n_stalls = 0;

  bw_recorder_write (&recorder, 200);
  BW_CLI ("add", "--review", review_path, recorder.path);
  bw_recorder_write (&recorder, 210);
  BW_CLI ("exclude", "--review", review_path, "--from", "60", "--to", "120", recorder.path);

  g_autoptr (BwReview) review = bw_test_open_review (review_path);
  g_autoptr (BwLive) live = bw_live_new (review);

  g_signal_connect_swapped (live, "alert", G_CALLBACK (count), &n_alerts);
  g_signal_connect_swapped (live, "stalled", G_CALLBACK (count), &n_stalls);
  BW_WAIT_FOR (bw_live_get_status (live, 0).state == BW_LIVE_GROWING);
  bw_recorder_write (&recorder, 310);
  BW_WAIT_FOR (n_alerts == 1);
  g_assert_cmpint (bw_test_snapshot (review, 0)->assessment->windows[1].decision, ==,
                   BW_DECISION_EXCLUDE);

  bw_live_set_stall_s (live, 1);
  BW_WAIT_FOR (n_stalls == 1);
  g_assert_cmpuint (bw_live_count (live, BW_LIVE_STALLED), ==, 1);
  bw_live_set_stall_s (live, 1000);
  bw_recorder_write (&recorder, 400);
  BW_WAIT_FOR (shown_s (review) > 398 && bw_live_count (live, BW_LIVE_GROWING) == 1);

  bw_recorder_close (&recorder);
  BW_WAIT_FOR (shown_s (review) == 600 && !bw_test_snapshot (review, 0)->load->grown);

  const BwSnapshot *shown = bw_test_snapshot (review, 0);
  g_autoptr (BwAnalysis) fresh =
      analyse_afresh (recorder.path, shown->load->options, &shown->load->settings);

  g_assert_true (g_variant_equal (fresh->packed, shown->load->analysis->packed));
  g_assert_cmpint (shown->assessment->windows[1].decision, ==, BW_DECISION_EXCLUDE);
  g_assert_cmpint (bw_identity_check (shown->load->known, NULL), ==, BW_FILE_SAME);
  g_assert_cmpint (bw_live_get_status (live, 0).state, ==, BW_LIVE_NONE);
  g_assert_cmpuint (bw_review_get_recordings (review)->len, ==, 1);
  g_assert_cmpuint (n_alerts, ==, 1);
}

static void
test_overwritten_while_followed (void)
{
  g_auto (BwRecorder) rex =
      bw_recorder_start (BW_RECORDER_INTERVALS, "kennel", bw_recorder_plan (8, 600, 590));

  bw_recorder_write (&rex, 200);
  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), rex.path);
  bw_recorder_write (&rex, 250);

  g_autoptr (BwReview) review = bw_test_open_review (bw_test_path ("r.beatwall"));
  g_autoptr (BwLive) live = bw_live_new (review);

  BW_WAIT_FOR (bw_live_get_status (live, 0).state == BW_LIVE_GROWING);

  g_auto (BwRecorder) other =
      bw_recorder_start (BW_RECORDER_INTERVALS, "kennel", bw_recorder_plan (9, 600, 400));

  bw_recorder_write (&other, 600);
  BW_WAIT_FOR (bw_recording_get_file_state (bw_review_get_recordings (review)->pdata[0]) ==
               BW_FILE_CHANGED);
  g_assert_cmpfloat (shown_s (review), <, 260);
  g_assert_cmpint (bw_live_get_status (live, 0).state, ==, BW_LIVE_STALLED);
}

static void
test_watched_folder_takes_it_up (void)
{
  g_auto (BwRecorder) recorder =
      bw_recorder_start (BW_RECORDER_EDF, "ward/Rex", bw_recorder_plan (7, 6000, 300));
  g_autoptr (BwReview) review = bw_test_open_review (bw_test_path ("r.beatwall"));
  g_autoptr (BwImporter) importer = bw_importer_new (review);
  guint n_looks = 0;

  g_signal_connect_swapped (importer, "changed", G_CALLBACK (count), &n_looks);
  for (int i = 1; i <= 3; i++) {
    const guint before = n_looks;

    bw_recorder_write (&recorder, 60 * i);
    bw_importer_add_news (importer, bw_test_path ("ward"));
    BW_WAIT_FOR (n_looks > before);
  }
  BW_WAIT_FOR (bw_review_get_recordings (review)->len == 1);
}

int
main (int argc, char **argv)
{
  static const char *const kinds[] = { "edf", "wfdb", "samples", "intervals" };

  bw_test_init (&argc, &argv);
  for (int kind = 0; kind < BW_N_RECORDER_KINDS; kind++) {
    g_autofree char *pieces = g_strconcat ("/growing/pieces-add-up/", kinds[kind], NULL);
    g_autofree char *old = g_strconcat ("/growing/old-part-is-not-read-again/", kinds[kind], NULL);
    g_autofree char *passes = g_strconcat ("/growing/only-growth-passes/", kinds[kind], NULL);

    g_test_add_data_func (pieces, GINT_TO_POINTER (kind), test_pieces_add_up);
    g_test_add_data_func (old, GINT_TO_POINTER (kind), test_old_part_is_not_read_again);
    g_test_add_data_func (passes, GINT_TO_POINTER (kind), test_only_growth_passes);
  }
  g_test_add_func ("/growing/review-follows", test_review_follows);
  g_test_add_func ("/growing/overwritten-while-followed", test_overwritten_while_followed);
  g_test_add_func ("/growing/watched-folder-takes-it-up", test_watched_folder_takes_it_up);
  return bw_test_run ();
}
