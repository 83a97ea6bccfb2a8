/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Holds a floor under each figure reached on the real recordings. docs/accuracy.md defines them. */

#include "formats/bw-formats.h"
#include "support/bw-hearts.h"

typedef struct {
  JsonObject *truth;
  BwAssessment *found;
} Trial;

typedef struct {
  GArray *trials;
  GPtrArray *nodes;
} Set;

#define TRIAL(set, i) (&g_array_index ((set)->trials, Trial, (i)))

static void
set_clear (Set *self)
{
  for (guint i = 0; self->trials != NULL && i < self->trials->len; i++)
    g_clear_pointer (&TRIAL (self, i)->found, bw_assessment_free);
  g_clear_pointer (&self->trials, g_array_unref);
  g_clear_pointer (&self->nodes, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Set, set_clear)

static BwAssessment *
analyse (const char *name, JsonObject *truth)
{
  JsonArray *arguments = json_object_get_array_member (truth, "args");
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwOptions) options = bw_options_new ();

  for (guint i = 0; i < json_array_get_length (arguments); i += 2)
    g_assert_true (bw_options_set (options, json_array_get_string_element (arguments, i) + 2,
                                   json_array_get_string_element (arguments, i + 1), NULL));

  g_autoptr (BwLoad) load = bw_load_new (
      bw_test_printf ("%s/%s", bw_test_data (name), json_object_get_string_member (truth, "file")),
      options, &settings);

  bw_load_run (load, NULL, NULL);
  if (!json_object_has_member (truth, "error")) {
    g_assert_no_error (load->error);
    return bw_assess (load->analysis, NULL, &settings);
  }

  g_autofree char *said = g_utf8_strdown (load->error->message, -1);
  g_autofree char *wanted = g_utf8_strdown (json_object_get_string_member (truth, "error"), -1);

  BW_ASSERT_HAS (said, wanted);
  return NULL;
}

/* FALSE, with the test skipped, if the recordings are not there. */
static gboolean
set_load (Set *self, const char *name)
{
  if (bw_test_data (name) == NULL)
    return FALSE;

  g_auto (GStrv) lines =
      g_strsplit (bw_test_read (bw_test_printf ("%s/cases.jsonl", bw_test_data (name))), "\n", -1);

  *self = (Set){ g_array_new (FALSE, FALSE, sizeof (Trial)),
                 g_ptr_array_new_with_free_func ((GDestroyNotify) json_node_unref) };
  for (char **line = lines; *line != NULL && **line != '\0'; line++) {
    JsonNode *node = json_from_string (*line, NULL);
    const Trial trial = { json_node_get_object (node),
                          analyse (name, json_node_get_object (node)) };

    g_ptr_array_add (self->nodes, node);
    g_array_append_val (self->trials, trial);
  }
  g_assert_cmpuint (self->trials->len, >, 0);
  return TRUE;
}

static void
hold (const char *figure, double value, double least, double most)
{
  g_test_message ("%s: %.3f", figure, value);
  if (!(value >= least && value <= most))
    g_test_fail_printf ("%s is %.3f, outside %g to %g", figure, value, least, most);
}

static void
hold_bad_time (const Set *set, double most_percent)
{
  double bad_s = 0;
  double all_s = 0;

  for (guint i = 0; i < set->trials->len; i++) {
    bad_s += bw_assessment_time_shares (TRIAL (set, i)->found).bad_s;
    all_s += TRIAL (set, i)->found->analysis->duration_s;
  }
  hold ("Bad time, %", 100 * bad_s / all_s, 0, most_percent);
}

static GArray *
read_spans (JsonObject *truth, const char *member)
{
  JsonArray *list = json_object_get_array_member (truth, member);
  GArray *spans = bw_spans_new ();

  for (guint i = 0; i < json_array_get_length (list); i++)
    bw_spans_paint (spans,
                    json_array_get_double_element (json_array_get_array_element (list, i), 0),
                    json_array_get_double_element (json_array_get_array_element (list, i), 1), 0);
  return spans;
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
  g_auto (Set) set = { 0 };
  double n_true = 0;
  double n_missed = 0;
  double n_extra = 0;
  double n_unflagged = 0;

  if (!set_load (&set, name))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const Trial *trial = TRIAL (&set, i);
    JsonArray *beats = json_object_get_array_member (trial->truth, "beats");
    g_autoptr (GArray) unscored = read_spans (trial->truth, "unscored");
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
  hold ("F1, %", 200 * (n_true - n_missed) / (2 * n_true - n_missed + n_extra), least_f1, 100);
  hold ("Wrong and unflagged, in 1000", 1000 * n_unflagged / n_true, 0, most_unflagged);
  hold_bad_time (&set, most_bad);
}

static void
hold_rates (const char *name, BwMeasure measure, double most_error, double least_given)
{
  g_auto (Set) set = { 0 };
  double n_wanted = 0;
  double n_given = 0;
  double errors = 0;

  if (!set_load (&set, name))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const BwAssessment *found = TRIAL (&set, i)->found;
    JsonNode *rates =
        json_object_get_member (TRIAL (&set, i)->truth, bw_measure_info (measure)->key);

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
  hold ("Mean error", errors / n_given, 0, most_error);
  hold ("Minutes given, %", 100 * n_given / n_wanted, least_given, 100);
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
  hold_beats ("acoustic", 0.05, 99.9, 1, 7);
}

static void
test_fetal (void)
{
  hold_beats ("fetal", 0.05, 97.2, 13, 9.5);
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
  hold_rates ("bedside-ecg", BW_BREATHING, 0.8, 61);
  hold_rates ("bedside-ppg", BW_MEAN_HR, 1, 99);
  hold_rates ("bedside-ppg", BW_BREATHING, 1.45, 68);
}

static void
test_bed_sensor (void)
{
  g_auto (Set) set = { 0 };
  double n_valid = 0;
  double n_windows = 0;

  if (!set_load (&set, "bed-sensor"))
    return;
  for (guint i = 0; i < set.trials->len; i++)
    for (guint w = 0; w < TRIAL (&set, i)->found->n_windows; w++) {
      n_valid += !TRIAL (&set, i)->found->windows[w].invalid;
      n_windows++;
    }
  hold ("Valid windows, %", 100 * n_valid / n_windows, 50, 100);
  hold_rates ("bed-sensor", BW_MEAN_HR, 2.3, 95);
}

static gboolean
has_label (const Trial *trial, const char *label)
{
  return g_str_equal (json_object_get_string_member (trial->truth, "label"), label);
}

static double
percent_flagged (const Set *set, const char *label)
{
  double n = 0;
  double n_flagged = 0;

  for (guint i = 0; i < set->trials->len; i++) {
    const BwAssessment *found = TRIAL (set, i)->found;
    gboolean flagged = FALSE;

    for (guint w = 0; w < found->n_windows; w++)
      flagged |= found->windows[w].verdict != BW_VERDICT_OK;
    n += has_label (TRIAL (set, i), label);
    n_flagged += flagged && has_label (TRIAL (set, i), label);
  }
  return 100 * n_flagged / n;
}

static void
test_noise_labels (void)
{
  g_auto (Set) set = { 0 };
  double n_pairs = 0;
  double n_in_order = 0;

  if (!set_load (&set, "noise-labels"))
    return;
  for (guint i = 0; i < set.trials->len; i++)
    for (guint k = 0; has_label (TRIAL (&set, i), "noisy") && k < set.trials->len; k++) {
      const double lead =
          bw_test_bad_share (TRIAL (&set, i)->found) - bw_test_bad_share (TRIAL (&set, k)->found);

      if (has_label (TRIAL (&set, k), "noisy"))
        continue;
      n_pairs++;
      n_in_order += (lead > 0) + (lead == 0) / 2.0;
    }
  hold ("AUROC", n_in_order / n_pairs, 0.935, 1);
  hold ("Noisy flagged, %", percent_flagged (&set, "noisy"), 90.5, 100);
  hold ("Normal flagged, %", percent_flagged (&set, "normal"), 0, 14.5);
  hold ("Atrial fibrillation flagged, %", percent_flagged (&set, "af"), 0, 23);
}

static void
test_fibrillation (void)
{
  g_auto (Set) set = { 0 };
  guint n_windows = 0;

  if (!set_load (&set, "fibrillation"))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const BwAssessment *found = TRIAL (&set, i)->found;
    g_autoptr (GArray) episodes = read_spans (TRIAL (&set, i)->truth, "episodes");

    for (const BwWindow *window = found->windows; window < found->windows + found->n_windows;
         window++)
      if (bw_spans_cover (episodes, window->start_s, window->end_s, BW_ANY_KIND) >= 10) {
        g_assert_cmpint (window->verdict, ==, BW_VERDICT_FLAGGED);
        n_windows++;
      }
  }
  hold ("Windows of fibrillation, all flagged", n_windows, 1, INFINITY);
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
  g_auto (Set) set = { 0 };

  for (guint i = 0, n = set_load (&set, "formats") ? set.trials->len : 0; i < n; i++) {
    const Trial *trial = TRIAL (&set, i);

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

/* The reference takes the same windows' beats, and which are ectopic, from the labels. */
static void
test_variability_among_ectopics (void)
{
  g_auto (Set) set = { 0 };
  double n_windows = 0;
  double n_close = 0;

  if (!set_load (&set, "human-ecg"))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    const BwAssessment *found = TRIAL (&set, i)->found;
    g_autoptr (BwOptions) options = bw_options_from_string ("annotations=atr");
    g_autoptr (BwAssessment) labelled = bw_test_assess (
        bw_source_open (
            bw_test_printf ("%s/%s", bw_test_data ("human-ecg"),
                            json_object_get_string_member (TRIAL (&set, i)->truth, "file")),
            options, NULL, NULL),
        NULL, NULL);

    const BwMeasures all = bw_test_summary (found);

    /* The bands share out the variance, unless the spline has run wild among ectopic beats. */
    g_assert_false (all.values[BW_VLF] + all.values[BW_LF] > 3 * pow (all.values[BW_SDNN], 2));
    g_assert_cmpuint (labelled->n_windows, ==, found->n_windows);
    for (guint w = 0; w < found->n_windows; w++) {
      const double ratio = bw_measure_window (found, &found->windows[w]).values[BW_RMSSD] /
                           bw_measure_window (labelled, &labelled->windows[w]).values[BW_RMSSD];

      n_windows += !isnan (ratio);
      n_close += ratio > 1 / 1.25 && ratio < 1.25;
    }
  }
  hold ("Windows with RMSSD within a quarter, %", 100 * n_close / n_windows, 84, 100);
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
  g_test_add_func ("/accuracy/variability-among-ectopics", test_variability_among_ectopics);
  return bw_test_run ();
}
