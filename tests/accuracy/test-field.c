/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Holds floors for fast hearts, heart sounds and odd files, on real recordings. */

#include "formats/bw-formats.h"
#include "support/bw-trials.h"

#define LEAST_INTERVALS 5

/* The lines of a set's cases.jsonl, or NULL with the test skipped. */
static GStrv
read_cases (const char *set)
{
  if (bw_test_data (set) == NULL)
    return NULL;

  g_autofree char *text =
      g_strdup (bw_test_read (bw_test_printf ("%s/cases.jsonl", bw_test_data (set))));

  return g_strsplit (g_strchomp (text), "\n", -1);
}

static JsonObject *
parse_case (const char *line)
{
  g_autoptr (JsonNode) node = json_from_string (line, NULL);

  return json_node_dup_object (node);
}

/* Analyses a case's recording as if it were played @speed times as fast. */
static BwAssessment *
play (const char *set, JsonObject *truth, double speed)
{
  const char *path =
      bw_test_printf ("%s/%s", bw_test_data (set), json_object_get_string_member (truth, "file"));
  JsonArray *arguments = json_object_get_array_member (truth, "args");
  g_autoptr (BwOptions) options = bw_options_new ();
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < json_array_get_length (arguments); i += 2)
    g_assert_true (bw_options_set (options, json_array_get_string_element (arguments, i) + 2,
                                   json_array_get_string_element (arguments, i + 1), NULL));

  BwSource *source = bw_source_open (path, options, NULL, &error);
  g_autofree char *said = bw_options_to_string (options);

  g_assert_no_error (error);
  for (guint i = 0; i < source->channels->len; i++)
    BW_CHANNEL (source, i)->rate_hz *= speed;
  source->duration_s /= speed;
  return bw_test_assess (source, said, NULL);
}

typedef struct {
  double n_true;
  double n_missed;
  double n_extra;
} Tally;

static double
count_scored (JsonObject *truth, const GArray *times_s)
{
  g_autoptr (GArray) unscored = bw_truth_spans (truth, "unscored");
  double n = 0;

  for (guint i = 0; i < times_s->len; i++)
    n += !bw_spans_touch (unscored, g_array_index (times_s, double, i) - 1e-9,
                          g_array_index (times_s, double, i) + 1e-9);
  return n;
}

static void
tally_beats (Tally *tally, const char *set, JsonObject *truth, double tolerance_s)
{
  g_autoptr (BwAssessment) found = play (set, truth, 1);
  JsonArray *beats = json_object_get_array_member (truth, "beats");
  g_autoptr (GArray) truth_s =
      g_array_set_size (g_array_new (FALSE, FALSE, sizeof (double)), json_array_get_length (beats));
  g_autoptr (GArray) missed = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) extra = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < truth_s->len; i++)
    g_array_index (truth_s, double, i) = json_array_get_double_element (beats, i);
  bw_test_match ((const double *) truth_s->data, truth_s->len, &found->beats, tolerance_s, missed,
                 extra);
  tally->n_true += count_scored (truth, truth_s);
  tally->n_missed += count_scored (truth, missed);
  tally->n_extra += count_scored (truth, extra);
}

static double
f1_percent (Tally tally)
{
  return 200 * (tally.n_true - tally.n_missed) /
         (2 * tally.n_true - tally.n_missed + tally.n_extra);
}

static void
test_heart_sounds (void)
{
  Tally tuned = { 0 };
  Tally set_aside = { 0 };

  for (const char *const *set = BW_WORDS ("heart-sounds", "heart-sounds-2"); *set != NULL; set++) {
    g_auto (GStrv) lines = read_cases (*set);

    if (lines == NULL)
      return;
    for (char **line = lines; *line != NULL; line++) {
      g_autoptr (JsonObject) truth = parse_case (*line);
      const guint64 patient =
          g_ascii_strtoull (json_object_get_string_member (truth, "file"), NULL, 10);

      tally_beats (patient % 3 == 0 ? &set_aside : &tuned, *set, truth, 0.1);
    }
  }
  bw_hold ("F1 of the patients tuned on, %", f1_percent (tuned), 98.7, 100);
  bw_hold ("F1 of those set aside, %", f1_percent (set_aside), 96, 100);
}

static void
hold_member (JsonObject *truth, const char *member, double value, double share, double slack)
{
  const double wanted = json_object_get_double_member_with_default (truth, member, NAN);

  if (!isnan (wanted))
    bw_hold (member, value, wanted * (1 - share) - slack, wanted * (1 + share) + slack);
}

static void
test_field_reports (void)
{
  g_auto (BwTrials) set = { 0 };

  if (!bw_trials_load (&set, "field-reports"))
    return;
  for (guint i = 0; i < set.trials->len; i++) {
    JsonObject *truth = BW_TRIAL (&set, i)->truth;
    const BwAssessment *found = BW_TRIAL (&set, i)->found;

    if (found == NULL)
      continue;

    const BwMeasures summary = bw_test_summary (found);

    g_test_message ("%s", json_object_get_string_member (truth, "file"));
    hold_member (truth, "beats", (double) found->beats.n, 0.003, 1);
    hold_member (truth, "rate_hz", found->analysis->rate_hz, 0.003, 0);
    hold_member (truth, "duration_s", found->analysis->duration_s, 0.01, 0);
    hold_member (truth, "mean_hr_bpm", summary.values[BW_MEAN_HR], 0.05, 0);
    if (json_object_has_member (truth, "summary")) {
      JsonArray *rmssd = json_object_get_array_member (
          json_object_get_object_member (truth, "summary"), "rmssd_ms");

      bw_hold ("RMSSD, as a share of the right one",
               summary.values[BW_RMSSD] / json_array_get_double_element (rmssd, 0), 0.9, 1.1);
    }
    if (json_object_has_member (truth, "alert"))
      g_assert_cmpuint (found->alerts[BW_EPISODE_PAUSE]->len, >, 0);
    if (json_object_has_member (truth, "no_alert"))
      g_assert_cmpuint (found->alerts[BW_EPISODE_FAST]->len, ==, 0);
  }
}

static void
test_infant_ecg (void)
{
  g_auto (GStrv) lines = read_cases ("infant-ecg");
  Tally tally = { 0 };

  if (lines == NULL)
    return;
  for (char **line = lines; *line != NULL; line++) {
    g_autoptr (JsonObject) truth = parse_case (*line);

    tally_beats (&tally, "infant-ecg", truth, 0.05);
  }
  bw_hold ("F1, %", f1_percent (tally), 99.9, 100);
}

/* The rate of the trusted beats at normal speed, over a window at @speed; NaN if they are few. */
static double
expected_bpm (const BwAssessment *normal, const BwWindow *window, double speed)
{
  const double *time_s = normal->beats.time_s;
  double sum_s = 0;
  int n = 0;

  for (gssize i = 1; i < normal->beats.n; i++)
    if (time_s[i - 1] >= window->start_s * speed && time_s[i] < window->end_s * speed &&
        !bw_spans_touch (normal->bad_spans, time_s[i - 1], time_s[i])) {
      sum_s += time_s[i] - time_s[i - 1];
      n++;
    }
  return n >= LEAST_INTERVALS ? 60 * speed * n / sum_s : NAN;
}

/* Every @stride-th recording, at each speed, must give the rate that it gives at its own, or a
 * flag. */
static void
hold_speeds (const char *set, guint stride, double most_wrong, double least_right_percent)
{
  static const double speeds[] = { 0.5, 0.7, 1.5, 2, 2.5, 3 };
  g_auto (GStrv) lines = read_cases (set);
  double n_windows = 0;
  double n_right = 0;
  double n_wrong = 0;

  if (lines == NULL)
    return;
  for (guint i = 0; i < g_strv_length (lines); i += stride) {
    g_autoptr (JsonObject) truth = parse_case (lines[i]);
    g_autoptr (BwAssessment) normal = play (set, truth, 1);

    for (gsize k = 0; k < G_N_ELEMENTS (speeds); k++) {
      g_autoptr (BwAssessment) found = play (set, truth, speeds[k]);

      for (const BwWindow *window = found->windows; window < found->windows + found->n_windows;
           window++) {
        const double wanted = expected_bpm (normal, window, speeds[k]);
        const double given = bw_measure_window (found, window).values[BW_MEAN_HR];
        const gboolean wrong = window->verdict == BW_VERDICT_OK && fabs (given / wanted - 1) > 0.1;

        n_windows += !isnan (wanted);
        n_right += fabs (given / wanted - 1) <= 0.1;
        n_wrong += wrong;
        if (wrong)
          g_test_message ("%s at %g times: %.0f bpm, not %.0f",
                          json_object_get_string_member (truth, "file"), speeds[k], given, wanted);
      }
    }
  }
  g_test_message ("%s: %.0f windows", set, n_windows);
  bw_hold ("Ok windows with a wrong rate", n_wrong, 0, most_wrong);
  bw_hold ("Windows with the right rate, %", 100 * n_right / n_windows, least_right_percent, 100);
}

static void
test_ecg_at_any_speed (void)
{
  hold_speeds ("bedside-ecg", 1, 4, 96);
  hold_speeds ("infant-ecg", 2, 0, 95);
}

static void
test_pulse_at_any_speed (void)
{
  hold_speeds ("bedside-ppg", 1, 10, 97.5);
}

static void
test_heart_sounds_at_any_speed (void)
{
  hold_speeds ("heart-sounds", 1, 2, 55);
}

static void
test_surface_at_any_speed (void)
{
  hold_speeds ("bed-sensor", 1, 0, 52);
}

static void
test_fetal_at_any_speed (void)
{
  hold_speeds ("fetal", 6, 2, 38);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/field/heart-sounds", test_heart_sounds);
  g_test_add_func ("/field/field-reports", test_field_reports);
  g_test_add_func ("/field/infant-ecg", test_infant_ecg);
  g_test_add_func ("/field/ecg-at-any-speed", test_ecg_at_any_speed);
  g_test_add_func ("/field/pulse-at-any-speed", test_pulse_at_any_speed);
  g_test_add_func ("/field/heart-sounds-at-any-speed", test_heart_sounds_at_any_speed);
  g_test_add_func ("/field/surface-at-any-speed", test_surface_at_any_speed);
  g_test_add_func ("/field/fetal-at-any-speed", test_fetal_at_any_speed);
  return bw_test_run ();
}
