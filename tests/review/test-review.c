/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests an open review. */

#include <glib/gstdio.h>

#include "review/import/bw-cache.h"
#include "review/import/bw-importer.h"
#include "review/model/bw-wall-model.h"
#include "support/bw-hearts.h"

static void
import (BwReview *review, const char *path)
{
  g_autoptr (BwImporter) importer = bw_importer_new (review);

  bw_importer_add (importer, BW_WORDS (path), NULL);
  BW_WAIT_FOR (
      bw_importer_count_running (importer, NULL) + bw_review_count_loading (review, NULL) == 0);
  g_assert_cmpuint (bw_importer_get_failed (importer)->len, ==, 0);
}

static void
mark (BwReview *review, BwMarkKind kind, double from_s, double to_s)
{
  bw_review_change_row (
      review,
      bw_review_make_mark (review, bw_test_snapshot (review, 0)->recording_id, kind, from_s, to_s));
}

static BwDecision
decision_of (BwReview *review, guint window)
{
  return bw_test_snapshot (review, 0)->assessment->windows[window].decision;
}

static BwReview *
reopen (BwReview *review)
{
  g_clear_object (&review);
  return bw_test_open_review (bw_test_path ("r.beatwall"));
}

static BwReview *
review_with_exclusion (void)
{
  BwReview *review = bw_test_open_review (bw_test_path ("r.beatwall"));

  import (review, bw_test_write_dog ("Rex.edf", 1));
  mark (review, BW_MARK_EXCLUDE, 60, 120);
  return review;
}

static double
fingerprint (BwReview *review)
{
  const BwAssessment *assessment = bw_test_snapshot (review, 0)->assessment;

  return bw_assessment_time_shares (assessment).counted_s + 1000 * (double) assessment->beats.n +
         bw_spans_cover (assessment->decisions, 0, 360, BW_DECISION_KEEP) / 7;
}

static void
test_any_edits_undo_and_redo (void)
{
  enum {
    N_STEPS = 60
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  g_autoptr (BwReview) review = review_with_exclusion ();
  double before[N_STEPS + 1];

  for (int step = 0; step < N_STEPS; step++) {
    const double from_s = g_rand_double_range (random, 0, 330);

    before[step] = fingerprint (review);
    mark (review, g_rand_int_range (random, 0, BW_N_MARK_KINDS), from_s,
          from_s + g_rand_double_range (random, 1, 30));
  }
  before[N_STEPS] = fingerprint (review);
  for (int step = N_STEPS - 1; step >= 0; step--) {
    bw_review_step (review, BW_UNDO);
    BW_ASSERT_NEAR (fingerprint (review), before[step], 0);
  }
  while (bw_review_can_step (review, BW_REDO))
    bw_review_step (review, BW_REDO);
  review = reopen (review);
  BW_ASSERT_NEAR (fingerprint (review), before[N_STEPS], 0);
}

static void
test_cache_can_be_thrown_away (void)
{
  g_autoptr (BwReview) review = review_with_exclusion ();
  const double before = fingerprint (review);

  bw_cache_clear ();
  review = reopen (review);
  BW_ASSERT_NEAR (fingerprint (review), before, 0);
}

static void
test_moved_file_is_relinked (void)
{
  g_autoptr (BwReview) review = review_with_exclusion ();

  g_assert_cmpint (g_rename (bw_test_path ("Rex.edf"), bw_test_path ("archive/renamed.edf")), ==,
                   0);
  review = reopen (review);
  g_assert_cmpint (bw_recording_get_file_state (bw_review_get_recordings (review)->pdata[0]), ==,
                   BW_FILE_MISSING);
  import (review, bw_test_path ("archive/."));
  g_assert_cmpuint (bw_review_get_recordings (review)->len, ==, 1);
  g_assert_cmpint (bw_recording_get_file_state (bw_review_get_recordings (review)->pdata[0]), ==,
                   BW_FILE_SAME);
  g_assert_cmpint (decision_of (review, 1), ==, BW_DECISION_EXCLUDE);
}

static void
test_changed_file_is_noticed (void)
{
  g_autoptr (BwReview) review = review_with_exclusion ();

  bw_test_write_dog ("Rex.edf", 2);
  review = reopen (review);
  g_assert_cmpint (bw_recording_get_file_state (bw_review_get_recordings (review)->pdata[0]), ==,
                   BW_FILE_CHANGED);
  import (review, bw_test_path ("Rex.edf"));
  g_assert_cmpuint (bw_review_get_recordings (review)->len, ==, 2);
  g_assert_null (bw_test_snapshot (review, 1)->marks);
  import (review, bw_test_write_dog ("Rex.edf", 1));
  g_assert_cmpint (bw_recording_get_file_state (bw_review_get_recordings (review)->pdata[0]), ==,
                   BW_FILE_SAME);
  g_assert_cmpint (decision_of (review, 1), ==, BW_DECISION_EXCLUDE);
}

static void
test_command_line_while_open (void)
{
  g_autoptr (BwReview) review = review_with_exclusion ();

  g_assert_true (bw_saver_flush (bw_review_get_saver (review)));
  BW_CLI ("keep", "--review", bw_test_path ("r.beatwall"), "--from", "180", "--to", "240",
          bw_test_path ("Rex.edf"));
  mark (review, BW_MARK_KEEP, 0, 60);
  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), bw_test_write_clean_dog ("Sora.edf", 3));
  BW_WAIT_FOR (bw_review_get_recordings (review)->len == 2 &&
               decision_of (review, 3) == BW_DECISION_KEEP);
  g_assert_cmpstr (
      bw_test_json_string (BW_CLI ("analyze", "--json", "--review", bw_test_path ("r.beatwall")),
                           "windows.0.decision"),
      ==, "keep");
}

static void
test_environment_from_each_place (void)
{
  g_autoptr (BwReview) review = bw_test_open_review (bw_test_path ("r.beatwall"));

  bw_test_write ("Rex.env.csv", "time (s),temperature\n0,20\n100,21\n300,22\n");
  import (review, bw_test_write_dog ("Rex.edf", 1));

  BwEntity *subject = bw_entity_copy (
      bw_row_set_get (bw_review_get_row_set (review), bw_test_snapshot (review, 0)->subject_id));

  g_assert_nonnull (bw_snapshot_get_series (bw_test_snapshot (review, 0), BW_ROLE_SOUND_LEVEL));
  g_assert_nonnull (bw_snapshot_get_series (bw_test_snapshot (review, 0), BW_ROLE_TEMPERATURE));
  g_assert_null (bw_snapshot_get_series (bw_test_snapshot (review, 0), BW_ROLE_HUMIDITY));
  bw_entity_set_text (
      &subject->subject.logger,
      bw_test_printf (
          "file://%s",
          bw_test_write (
              "room.csv",
              "time,humidity\n2025-03-04 21:59,40\n2025-03-04 22:02,45\n2025-03-04 22:09,50\n")));
  bw_review_change_row (review, subject);
  BW_WAIT_FOR (bw_snapshot_get_series (bw_test_snapshot (review, 0), BW_ROLE_HUMIDITY) != NULL);
  BW_ASSERT_NEAR (
      g_array_index (
          bw_snapshot_get_series (bw_test_snapshot (review, 0), BW_ROLE_HUMIDITY)->times_s, double,
          1),
      120, 1e-6);
}

static void
test_everything_is_finalised (void)
{
  BwReview *review = review_with_exclusion ();
  gpointer parts[] = { review, bw_review_get_saver (review),
                       bw_review_get_recordings (review)->pdata[0] };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    g_object_add_weak_pointer (parts[i], &parts[i]);
  g_object_unref (review);
  BW_WAIT_FOR (parts[0] == NULL && parts[1] == NULL && parts[2] == NULL);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/review/any-edits-undo-and-redo", test_any_edits_undo_and_redo);
  g_test_add_func ("/review/cache-can-be-thrown-away", test_cache_can_be_thrown_away);
  g_test_add_func ("/review/moved-file-is-relinked", test_moved_file_is_relinked);
  g_test_add_func ("/review/changed-file-is-noticed", test_changed_file_is_noticed);
  g_test_add_func ("/review/command-line-while-open", test_command_line_while_open);
  g_test_add_func ("/review/environment-from-each-place", test_environment_from_each_place);
  g_test_add_func ("/review/everything-is-finalised", test_everything_is_finalised);
  return bw_test_run ();
}
