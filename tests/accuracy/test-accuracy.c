/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Holds a floor under each figure reached on the real recordings. docs/accuracy.md defines them. */

#include "support/bw-trials.h"

static void
hold_bad_time (const BwTrials *set, double most_percent)
{
  double bad_s = 0;
  double all_s = 0;

  for (guint i = 0; i < set->trials->len; i++) {
    bad_s += bw_assessment_time_shares (BW_TRIAL (set, i)->found).bad_s;
    all_s += BW_TRIAL (set, i)->found->analysis->duration_s;
  }
  bw_hold ("Bad time, %", 100 * bad_s / all_s, 0, most_percent);
}

/* Counts the times that lie in neither list of spans. */
static double
count_outside (const GArray *times_s, const GArray *spans, const GArray *more_spans)
{
  double n = 0;

  for (guint i = 0; i < times_s->len; i++) {
    const double time_s = g_array_index (times_s, double, i);

    n += !bw_spans_touch (spans, time_s - 1e-9, time_s + 1e-9) &&
         !bw_spans_touch (more_spans, time_s - 1e-9, time_s + 1e-9);
  }
  return n;
}

static void
hold_beats (const char *name, double tolerance_s, double least_f1, double most_unflagged,
            double most_bad)
{
  g_auto (BwTrials) set = { 0 };
  double n_true = 0;
  double n_missed = 0;
  double n_extra = 0;
  double n_unflagged = 0;

  if (!bw_trials_load (&set, name))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const BwTrial *trial = BW_TRIAL (&set, i);
    JsonArray *beats = json_object_get_array_member (trial->truth, "beats");
    g_autoptr (GArray) unscored = bw_truth_spans (trial->truth, "unscored");
    g_autoptr (GArray) truth_s = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (double)),
                                                   json_array_get_length (beats));
    g_autoptr (GArray) missed = g_array_new (FALSE, FALSE, sizeof (double));
    g_autoptr (GArray) extra = g_array_new (FALSE, FALSE, sizeof (double));

    for (guint k = 0; k < truth_s->len; k++)
      g_array_index (truth_s, double, k) = json_array_get_double_element (beats, k);
    bw_test_match ((const double *) truth_s->data, truth_s->len, &trial->found->beats, tolerance_s,
                   missed, extra);
    n_true += count_outside (truth_s, unscored, unscored);
    n_missed += count_outside (missed, unscored, unscored);
    n_extra += count_outside (extra, unscored, unscored);
    n_unflagged += count_outside (missed, unscored, trial->found->bad_spans) +
                   count_outside (extra, unscored, trial->found->bad_spans);
  }
  bw_hold ("F1, %", 200 * (n_true - n_missed) / (2 * n_true - n_missed + n_extra), least_f1, 100);
  bw_hold ("Wrong and unflagged, in 1000", 1000 * n_unflagged / n_true, 0, most_unflagged);
  hold_bad_time (&set, most_bad);
}

static void
hold_rates (const char *name, BwMeasure measure, double most_error, double least_given)
{
  g_auto (BwTrials) set = { 0 };
  double n_wanted = 0;
  double n_given = 0;
  double errors = 0;

  if (!bw_trials_load (&set, name))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const BwAssessment *found = BW_TRIAL (&set, i)->found;
    JsonNode *rates =
        json_object_get_member (BW_TRIAL (&set, i)->truth, bw_measure_info (measure)->key);

    for (guint minute = 0;
         rates != NULL && minute < json_array_get_length (json_node_get_array (rates)); minute++) {
      JsonNode *rate = json_array_get_element (json_node_get_array (rates), minute);
      const double given = minute < found->n_windows
                               ? bw_measure_window (found, &found->windows[minute]).values[measure]
                               : NAN;

      if (JSON_NODE_HOLDS_NULL (rate))
        continue;
      n_wanted++;
      n_given += !isnan (given);
      errors += isnan (given) ? 0 : fabs (given - json_node_get_double (rate));
    }
  }
  bw_hold ("Mean error", errors / n_given, 0, most_error);
  bw_hold ("Minutes given, %", 100 * n_given / n_wanted, least_given, 100);
}

static void
test_human_ecg (void)
{
  hold_beats ("human-ecg", 0.15, 99.92, 1.2, 0.9);
}

static void
test_noisy_ecg (void)
{
  hold_beats ("noisy-ecg", 0.15, 98, 1.5, 19);
}

static void
test_animal_ecg (void)
{
  hold_beats ("dog-ecg", 0.05, 99.9, 1, 2.6);
  hold_beats ("dog-100hz", 0.05, 99.9, 1, 2.7);
  hold_beats ("rabbit-ecg", 0.03, 99.9, 1, 0.5);
  hold_beats ("mouse-ecg", 0.015, 99.9, 1, 0.5);
}

static void
test_heart_sounds (void)
{
  hold_beats ("heart-sounds", 0.1, 98, 35, 6);
}

static void
test_acoustic (void)
{
  hold_beats ("acoustic", 0.05, 99.9, 1, 0.5);
}

static void
test_fetal (void)
{
  hold_beats ("fetal", 0.05, 97.6, 5, 9);
}

static void
test_dog_breathing (void)
{
  hold_rates ("dog-beats", BW_BREATHING, 0.45, 88);
}

static void
test_bedside (void)
{
  hold_rates ("bedside-ecg", BW_MEAN_HR, 0.72, 95.5);
  hold_rates ("bedside-ecg", BW_BREATHING, 0.65, 59);
  hold_rates ("bedside-ppg", BW_MEAN_HR, 1, 99);
  hold_rates ("bedside-ppg", BW_BREATHING, 0.95, 61);
}

static void
test_bed_sensor (void)
{
  g_auto (BwTrials) set = { 0 };
  double n_valid = 0;
  double n_windows = 0;

  if (!bw_trials_load (&set, "bed-sensor"))
    return;
  for (guint i = 0; i < set.trials->len; i++)
    for (guint w = 0; w < BW_TRIAL (&set, i)->found->n_windows; w++) {
      n_valid += !BW_TRIAL (&set, i)->found->windows[w].invalid;
      n_windows++;
    }
  bw_hold ("Valid windows, %", 100 * n_valid / n_windows, 50, 100);
  hold_rates ("bed-sensor", BW_MEAN_HR, 2.3, 95);
}

static gboolean
has_label (const BwTrial *trial, const char *label)
{
  return g_str_equal (json_object_get_string_member (trial->truth, "label"), label);
}

static double
percent_flagged (const BwTrials *set, const char *label)
{
  double n = 0;
  double n_flagged = 0;

  for (guint i = 0; i < set->trials->len; i++) {
    const BwAssessment *found = BW_TRIAL (set, i)->found;
    gboolean flagged = FALSE;

    for (guint w = 0; w < found->n_windows; w++)
      flagged |= 100 * found->windows[w].bad_fraction >= found->settings.flag_above_percent;
    n += has_label (BW_TRIAL (set, i), label);
    n_flagged += flagged && has_label (BW_TRIAL (set, i), label);
  }
  return 100 * n_flagged / n;
}

static void
test_noise_labels (void)
{
  g_auto (BwTrials) set = { 0 };
  double n_pairs = 0;
  double n_in_order = 0;

  if (!bw_trials_load (&set, "noise-labels"))
    return;
  for (guint i = 0; i < set.trials->len; i++)
    for (guint k = 0; has_label (BW_TRIAL (&set, i), "noisy") && k < set.trials->len; k++) {
      const double lead = bw_test_bad_share (BW_TRIAL (&set, i)->found) -
                          bw_test_bad_share (BW_TRIAL (&set, k)->found);

      if (has_label (BW_TRIAL (&set, k), "noisy"))
        continue;
      n_pairs++;
      n_in_order += (lead > 0) + (lead == 0) / 2.0;
    }
  bw_hold ("AUROC", n_in_order / n_pairs, 0.945, 1);
  bw_hold ("Noisy flagged, %", percent_flagged (&set, "noisy"), 92.5, 100);
  bw_hold ("Normal flagged, %", percent_flagged (&set, "normal"), 0, 15);
  bw_hold ("Atrial fibrillation flagged, %", percent_flagged (&set, "af"), 0, 17.5);
}

static void
hold_fibrillation (const char *name)
{
  g_auto (BwTrials) set = { 0 };
  guint n_windows = 0;

  if (!bw_trials_load (&set, name))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const BwAssessment *found = BW_TRIAL (&set, i)->found;
    g_autoptr (GArray) episodes = bw_truth_spans (BW_TRIAL (&set, i)->truth, "episodes");

    for (const BwWindow *window = found->windows; window < found->windows + found->n_windows;
         window++)
      if (bw_spans_cover (episodes, window->start_s, window->end_s, BW_ANY_KIND) >= 10) {
        g_assert_cmpint (window->verdict, ==, BW_VERDICT_FLAGGED);
        n_windows++;
      }
  }
  bw_hold ("Windows of fibrillation, all flagged", n_windows, 1, INFINITY);
}

static void
test_fibrillation (void)
{
  hold_fibrillation ("fibrillation");
  hold_fibrillation ("fibrillation-2");
}

static void
assert_figure (JsonObject *truth, const char *key, double value, double share)
{
  const double wanted = json_object_get_double_member_with_default (truth, key, value);

  if (json_object_has_member (truth, key))
    bw_test_assert_near (value, wanted, share * wanted + g_str_equal (key, "beats"),
                         json_object_get_string_member (truth, "file"));
}

static void
test_formats (void)
{
  g_auto (BwTrials) set = { 0 };

  for (guint i = 0, n = bw_trials_load (&set, "formats") ? set.trials->len : 0; i < n; i++) {
    const BwTrial *trial = BW_TRIAL (&set, i);

    if (trial->found == NULL)
      continue;

    const char *signal = bw_signal_name (trial->found->analysis->signal);

    assert_figure (trial->truth, "rate_hz", trial->found->analysis->rate_hz, 0.003);
    assert_figure (trial->truth, "duration_s", trial->found->analysis->duration_s, 0.01);
    assert_figure (trial->truth, "mean_hr_bpm", bw_test_summary (trial->found).values[BW_MEAN_HR],
                   0.05);
    assert_figure (trial->truth, "beats", (double) trial->found->beats.n, 0.003);
    g_assert_cmpstr (json_object_get_string_member_with_default (trial->truth, "signal", signal),
                     ==, signal);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/accuracy/human-ecg", test_human_ecg);
  g_test_add_func ("/accuracy/noisy-ecg", test_noisy_ecg);
  g_test_add_func ("/accuracy/animal-ecg", test_animal_ecg);
  g_test_add_func ("/accuracy/heart-sounds", test_heart_sounds);
  g_test_add_func ("/accuracy/acoustic", test_acoustic);
  g_test_add_func ("/accuracy/fetal", test_fetal);
  g_test_add_func ("/accuracy/dog-breathing", test_dog_breathing);
  g_test_add_func ("/accuracy/bedside", test_bedside);
  g_test_add_func ("/accuracy/bed-sensor", test_bed_sensor);
  g_test_add_func ("/accuracy/noise-labels", test_noise_labels);
  g_test_add_func ("/accuracy/fibrillation", test_fibrillation);
  g_test_add_func ("/accuracy/formats", test_formats);
  return bw_test_run ();
}
