/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests judgements, labels, causes and the ward, in an open review and on the command line. */

#include "clinic/bw-protocol.h"
#include "review/model/bw-findings.h"
#include "review/model/bw-remarks.h"
#include "review/model/bw-ward.h"
#include "support/bw-arrhythmias.h"

#define REVIEW bw_test_path ("r.beatwall")

static BwReview *
review_of (const char *path)
{
  BW_CLI ("add", "--review", REVIEW, path);
  return bw_test_open_review (REVIEW);
}

static BwMarker
marker_of (BwReview *review)
{
  return (BwMarker){ bw_review_get_row_set (review), bw_test_snapshot (review, 0), "Night desk" };
}

static const BwSummary *
summary_of (BwReview *review)
{
  return bw_snapshot_get_summary (bw_test_snapshot (review, 0));
}

static void
judge (BwReview *review, double from_s, double to_s, BwEpisodeKind kind, BwJudgement judgement)
{
  const BwMarker marker = marker_of (review);
  g_autoptr (GPtrArray) episodes =
      bw_episodes_touching (marker.shown->assessment, from_s, to_s, kind);
  g_autoptr (GPtrArray) rows = bw_plan_judgement (&marker, episodes, judgement);

  bw_review_change (review, rows);
}

static void
test_causes (void)
{
  g_autoptr (BwReview) review = review_of (bw_test_write_pauses ("Aki.edf"));
  const GArray *causes = bw_test_snapshot (review, 0)->causes;

  g_assert_cmpuint (causes->len, ==, 3);
  g_assert_cmpint (BW_CAUSE (causes, 0)->episode->kind, ==, BW_EPISODE_PAUSE);
  g_assert_cmpuint (BW_CAUSE (causes, 0)->n, ==, 3);
  g_assert_cmpuint (BW_CAUSE (causes, 0)->window, ==, 3);
  g_assert_cmpint (BW_CAUSE (causes, 1)->episode->kind, ==, BW_EPISODE_VENTRICULAR_RUN);
  g_assert_true (bw_cause_is_plain_signal (BW_CAUSE (causes, 2)));
  g_assert_cmpuint (BW_CAUSE (causes, 2)->n, ==, 2);
  g_assert_cmpuint (BW_CAUSE (causes, 2)->window, ==, 10);
}

/* Whatever has been decided, nothing that waits is left without a cause, and no stretch of bad
 * signal takes an open alert with it. */
static void
test_causes_hide_nothing (void)
{
  g_autoptr (BwReview) review = review_of (bw_test_write_pauses ("Aki.edf"));
  g_autoptr (GRand) random = g_rand_new_with_seed (16);

  for (int step = 0; step < 200; step++) {
    const double from_s = g_rand_double_range (random, 0, 700);
    const double to_s = from_s + g_rand_double_range (random, 1, 150);
    const BwMarkKind kinds[] = { BW_MARK_KEEP,   BW_MARK_EXCLUDE, BW_MARK_REOPEN,
                                 BW_MARK_REOPEN, BW_MARK_BAD,     BW_MARK_CLEAR };

    if (g_rand_boolean (random))
      judge (review, from_s, to_s, BW_N_EPISODE_KINDS, g_rand_int_range (random, 0, 3));
    else
      bw_review_change_row (
          review, bw_review_make_mark (review, bw_test_snapshot (review, 0)->recording_id,
                                       kinds[g_rand_int_range (random, 0, 6)], from_s, to_s));

    const BwSnapshot *shown = bw_test_snapshot (review, 0);
    guint n_waiting = 0;

    for (guint w = 0; w < shown->assessment->n_windows; w++) {
      const BwWindow *window = &shown->assessment->windows[w];
      gboolean in_stretch = FALSE;

      for (guint i = 0; i < shown->causes->len; i++)
        in_stretch |=
            w >= BW_CAUSE (shown->causes, i)->first && w < BW_CAUSE (shown->causes, i)->end;
      n_waiting += window->to_review;
      if (window->to_review)
        g_assert_true (in_stretch == (bw_window_get_event (shown->assessment, window) == NULL));
      else
        g_assert_null (bw_causes_at (shown->causes, w));
    }
    g_assert_true ((n_waiting > 0) == (shown->causes->len > 0));
  }
}

static void
test_judgements_last_and_undo (void)
{
  g_autoptr (BwReview) review = review_of (bw_test_write_pauses ("Aki.edf"));
  const guint n_v = summary_of (review)->v.n_beats;

  judge (review, 200, 215, BW_EPISODE_PAUSE, BW_JUDGEMENT_DISMISSED);
  judge (review, 80, 95, BW_EPISODE_PAUSE, BW_JUDGEMENT_CONFIRMED);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_PAUSE].n, ==, 2);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_PAUSE].n_confirmed, ==, 1);
  judge (review, 430, 450, BW_EPISODE_VENTRICULAR_RUN, BW_JUDGEMENT_DISMISSED);
  g_assert_cmpuint (summary_of (review)->v.n_beats, <, n_v - 2);
  g_assert_cmpuint (bw_test_snapshot (review, 0)->assessment->windows[7].alerts, ==, 0);
  bw_review_step (review, BW_UNDO);
  g_assert_cmpuint (summary_of (review)->v.n_beats, ==, n_v);
  judge (review, 430, 450, BW_EPISODE_VENTRICULAR_RUN, BW_JUDGEMENT_CONFIRMED);
  g_assert_false (bw_test_snapshot (review, 0)->assessment->windows[7].to_review);

  BwSettings settings = *bw_review_get_settings (review);

  settings.window_s = 20;
  settings.strictness = 1.2;
  bw_review_set_settings (review, &settings);
  g_clear_object (&review);
  review = bw_test_open_review (REVIEW);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_PAUSE].n, ==, 2);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_PAUSE].n_confirmed, ==, 1);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_VENTRICULAR_RUN].n_confirmed, ==, 1);
}

static void
test_dismissing_all_spares_what_is_found_later (void)
{
  g_autoptr (BwReview) review = review_of (bw_test_write_pauses ("Aki.edf"));
  const BwMarker before = marker_of (review);
  g_autoptr (GPtrArray) pauses = bw_episodes_unjudged (before.shown->assessment, BW_EPISODE_PAUSE);
  g_autoptr (GPtrArray) rows = bw_plan_judgement (&before, pauses, BW_JUDGEMENT_DISMISSED);

  bw_review_change (review, rows);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_PAUSE].n, ==, 0);

  const BwMarker after = marker_of (review);
  g_autoptr (GPtrArray) gap = bw_plan_label (&after, 140, 145, BW_LABEL_ARTEFACT);

  bw_review_change (review, gap);
  g_assert_cmpuint (summary_of (review)->episodes[BW_EPISODE_PAUSE].n, ==, 1);
}

static void
label_family (BwReview *review, guint family, BwLabel label)
{
  const BwMarker marker = marker_of (review);
  g_autoptr (GArray) times_s = bw_family_list_times (bw_snapshot_analysis (marker.shown), family);
  g_autoptr (GPtrArray) rows = bw_plan_label_beats (&marker, times_s, label);

  bw_review_change (review, rows);
}

static void
test_families (void)
{
  g_autoptr (BwReview) review = review_of (bw_test_write_ectopy ("Chie.edf", 300));
  const BwSummary before = *summary_of (review);
  g_autoptr (GArray) families =
      bw_findings_list_families (bw_test_snapshot (review, 0)->assessment);
  const BwFinding ectopic = *BW_FINDING (families, 1);

  g_assert_true (before.v_burden_high);
  g_assert_cmpint (ectopic.label, ==, BW_CLASS_V);
  label_family (review, ectopic.family, BW_LABEL_ARTEFACT);
  g_assert_cmpuint (summary_of (review)->n_beats, ==, before.n_beats - ectopic.n_members);
  label_family (review, ectopic.family, BW_CLASS_S);
  g_assert_cmpuint (summary_of (review)->n_beats, ==, before.n_beats);
  g_assert_cmpuint (summary_of (review)->s.n_beats, ==, before.s.n_beats + ectopic.n_members);
  g_assert_false (summary_of (review)->v_burden_high);

  g_autoptr (GArray) members =
      bw_findings_list_members (bw_test_snapshot (review, 0)->assessment, ectopic.family, 10);

  g_assert_cmpuint (members->len, ==, 10);
  for (guint i = 1; i < members->len; i++) {
    g_assert_cmpuint (BW_FINDING (members, i)->likeness, >=, BW_FINDING (members, i - 1)->likeness);
    g_assert_cmpint (BW_FINDING (members, i)->label, ==, BW_CLASS_S);
  }
}

static BwEntity *
through_json (const BwEntity *mark)
{
  g_autoptr (GString) json = g_string_new (NULL);

  bw_protocol_append_mark (json, mark);
  g_assert_cmpuint (json->len, <, 16384);

  g_autoptr (GBytes) bytes = g_bytes_new (json->str, json->len);
  g_autoptr (JsonObject) object = bw_protocol_parse (bytes);

  return bw_protocol_read_mark (object, 1);
}

/* Random lists of a day's beats, sent as to a server: each beat has the last label it was given. */
static void
test_the_last_label_stands (void)
{
  enum {
    N = 20000
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (16);
  g_autoptr (GPtrArray) marks = bw_entity_list_new ();
  g_autofree BwLabel *wanted = g_new (BwLabel, N);

  for (int i = 0; i < N; i++)
    wanted[i] = BW_NO_LABEL;
  for (int round = 0; round < 6; round++) {
    g_autoptr (GArray) times_s = g_array_new (FALSE, FALSE, sizeof (double));
    const BwLabel label = g_rand_int_range (random, 0, BW_LABEL_ARTEFACT + 1);

    for (int i = 0; i < N; i += g_rand_int_range (random, 1, 8)) {
      g_array_append_vals (times_s, &(double){ 4.3217 * i }, 1);
      wanted[i] = label;
    }
    for (guint done = 0; done < times_s->len;) {
      g_autoptr (BwEntity) mark = bw_entity_new (BW_TABLE_MARKS);

      bw_entity_set_text (&mark->mark.kind, bw_mark_kind_name (BW_MARK_LABEL_BEATS));
      done += bw_mark_list_beats (mark, label, &g_array_index (times_s, double, done),
                                  times_s->len - done, 0.05);
      g_ptr_array_add (marks, through_json (mark));
    }
  }

  g_autoptr (BwEdits) edits = bw_marks_to_edits (marks);

  g_assert_cmpuint (marks->len, >, 12);
  for (int i = 0; i < N; i++) {
    const double time_s = 4.3217 * i + g_rand_double_range (random, -0.04, 0.04);
    const guint at = bw_spans_find (edits->labels, time_s);
    const gboolean inside =
        at < edits->labels->len && BW_SPAN (edits->labels, at)->start_s <= time_s;

    g_assert_cmpint (inside ? BW_SPAN (edits->labels, at)->kind : BW_NO_LABEL, ==, wanted[i]);
  }
}

static void
test_wrong_texts_are_refused (void)
{
  static const char *const wrong[][2] = {
    { "confirm", "" },
    { "dismiss", "hiccup" },
    { "label", "X" },
    { "label", "V 1" },
    { "label_beats", "V" },
    { "label_beats", "V 50" },
    { "label_beats", "V 50 -3" },
    { "label_beats", "V 9999 0" },
    { "label_beats", "V 50 0 " },
    { "label_beats", "V 50 99999999999999999999999" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (wrong); i++) {
    g_autoptr (BwEntity) mark = bw_entity_new (BW_TABLE_MARKS);

    mark->mark.to_s = 1;
    bw_entity_set_text (&mark->mark.kind, wrong[i][0]);
    bw_entity_set_text (&mark->mark.text, wrong[i][1]);
    g_assert_null (through_json (mark));
  }
}

static void
test_ward_and_remarks (void)
{
  BW_CLI ("add", "--review", REVIEW, bw_test_write_clean_dog ("A.edf", 2),
          bw_test_write_ectopy ("B.edf", 300), bw_test_write_fibrillation ("C.edf"));

  g_autoptr (BwReview) review = review_of (bw_test_write_pauses ("D.edf"));
  g_autoptr (GPtrArray) snapshots = bw_review_list_snapshots (review, 0);
  g_autoptr (GArray) rows = bw_ward_list (snapshots);

  for (guint i = 0; i < 4; i++)
    g_assert_cmpint (*BW_WARD_ROW (rows, i)->shown->subject, ==, "DCBA"[i]);
  g_assert_cmpuint (BW_WARD_ROW (rows, 1)->n_to_review, ==, 1);
  g_assert_cmpstr (bw_ward_row_get_headline (BW_WARD_ROW (rows, 2)), ==,
                   "Frequent ventricular beats");
  g_assert_null (bw_ward_row_get_headline (BW_WARD_ROW (rows, 3)));

  bw_review_conclude (review, bw_test_snapshot (review, 0), "Normal", "Night desk");
  bw_review_conclude (review, bw_test_snapshot (review, 0), "", NULL);
  g_assert_null (bw_snapshot_get_conclusion (bw_test_snapshot (review, 0)));
  bw_review_step (review, BW_UNDO);
  g_assert_cmpstr (bw_snapshot_get_conclusion (bw_test_snapshot (review, 0))->mark.author, ==,
                   "Night desk");
}

static void
assert_refused (const char *const *arguments, int status, const char *words)
{
  const BwOutcome outcome = bw_test_cli (arguments);

  g_assert_cmpint (outcome.status, ==, status);
  BW_ASSERT_HAS (outcome.err, words);
}

static void
test_commands (void)
{
  const char *path = bw_test_write_pauses ("Aki.edf");

  BW_CLI ("add", "--review", REVIEW, path);
  BW_CLI ("confirm", "--review", REVIEW, "--from", "0", "--to", "100", path);
  BW_CLI ("dismiss", "--review", REVIEW, "--from", "200", "--to", "720", "--kind", "pause", path);
  BW_CLI ("label", "--review", REVIEW, "--from", "430", "--to", "720", "--as", "N", path);

  const char *json = BW_CLI ("analyze", "--json", "--review", REVIEW, path);

  g_assert_cmpuint (bw_test_json_length (json, "episodes"), ==, 3);
  g_assert_cmpstr (bw_test_json_string (json, "episodes.0.judgement"), ==, "confirmed");
  g_assert_cmpstr (bw_test_json_string (json, "episodes.2.judgement"), ==, "dismissed");
  g_assert_cmpfloat (bw_test_json_number (json, "summary.v_beats"), ==, 0);
  assert_refused (BW_WORDS ("confirm", "--review", REVIEW, "--from", "0", "--to", "9", path), 1,
                  "No such episode");
  assert_refused (BW_WORDS ("dismiss", "--review", REVIEW, "--from", "0", "--to", "99", "--kind",
                            "pauses", path),
                  2, "ventricular_run");
  assert_refused (BW_WORDS ("label", "--review", REVIEW, "--from", "0", "--to", "9", path), 2,
                  "--as");
  assert_refused (
      BW_WORDS ("label", "--review", REVIEW, "--from", "207", "--to", "209", "--as", "V", path), 1,
      "no beat");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/judging/causes", test_causes);
  g_test_add_func ("/judging/causes-hide-nothing", test_causes_hide_nothing);
  g_test_add_func ("/judging/judgements-last-and-undo", test_judgements_last_and_undo);
  g_test_add_func ("/judging/dismissing-all-spares-what-is-found-later",
                   test_dismissing_all_spares_what_is_found_later);
  g_test_add_func ("/judging/families", test_families);
  g_test_add_func ("/judging/the-last-label-stands", test_the_last_label_stands);
  g_test_add_func ("/judging/wrong-texts-are-refused", test_wrong_texts_are_refused);
  g_test_add_func ("/judging/ward-and-remarks", test_ward_and_remarks);
  g_test_add_func ("/judging/commands", test_commands);
  return bw_test_run ();
}
