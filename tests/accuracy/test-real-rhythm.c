/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Holds a floor under the figures of the rhythm, for the subjects that the models were fitted on
 * and for those set aside. docs/rhythm.md defines them. */

#include <math.h>

#include "dsp/bw-stats.h"
#include "measures/bw-summary.h"
#include "support/bw-trials.h"

#define SAME_BEAT_S 0.15
#define LEAST_PAIRS 10

/* Each figure is a share. From the first that is an error on, less is better. */
typedef enum {
  END,
  V_FOUND,
  V_RIGHT,
  S_FOUND,
  S_RIGHT,
  RUNS_FOUND,
  RUNS_RIGHT,
  AF_FOUND,
  AF_RIGHT,
  RMSSD_GIVEN,
  ALARMS_CAUGHT,
  FIRST_ERROR,
  RMSSD_HIGH = FIRST_ERROR,
  RMSSD_LOW,
  RMSSD_IN_AF,
  WINDOWS_NOT_OK,
  WINDOWS_DOUBTED,
  ALARMS_HIDDEN,
  ALARMS_ECHOED,
  N_FIGURES,
} Figure;

static const char *const figure_names[N_FIGURES] = {
  "",
  "V found",
  "V right",
  "S found",
  "S right",
  "runs found",
  "runs right",
  "AF found",
  "AF right",
  "RMSSD given",
  "alarms caught",
  "RMSSD high",
  "RMSSD low",
  "RMSSD in AF",
  "windows not ok",
  "windows doubted",
  "alarms hidden",
  "alarms echoed",
};

typedef struct {
  double part[N_FIGURES];
  double whole[N_FIGURES];
} Tally;

typedef struct {
  const char *set;
  struct {
    Figure figure;
    double tuned;
    double aside;
  } bounds[N_FIGURES];
} Floors;

static const Floors floors[] = {
  { "classes-mit",
    { { V_FOUND, 98.5, 96 },
      { V_RIGHT, 98, 93 },
      { S_FOUND, 87, 72 },
      { S_RIGHT, 96.5, 88.5 },
      { RUNS_FOUND, 86, 83 },
      { RUNS_RIGHT, 89.5, 74.5 },
      { AF_FOUND, 94.5, 99.5 },
      { AF_RIGHT, 94, 88.5 },
      { RMSSD_GIVEN, 93, 91.5 },
      { RMSSD_HIGH, 1, 3.5 },
      { RMSSD_LOW, 1, 7.5 },
      { RMSSD_IN_AF, 0.5, 0.5 } } },
  { "classes-svdb",
    { { V_FOUND, 95, 91 },
      { V_RIGHT, 94, 98 },
      { S_FOUND, 90.5, 73 },
      { S_RIGHT, 92.5, 79.5 },
      { RUNS_FOUND, 70.5, 86 },
      { RUNS_RIGHT, 97, 97 },
      { RMSSD_GIVEN, 89, 80.5 },
      { RMSSD_HIGH, 2, 5.5 },
      { RMSSD_LOW, 10.5, 16 },
      { WINDOWS_NOT_OK, 5.5, 17.5 } } },
  { "healthy-ecg",
    { { RMSSD_GIVEN, 99.5, 99.5 },
      { RMSSD_HIGH, 0.5, 0.5 },
      { RMSSD_LOW, 1, 0.5 },
      { WINDOWS_NOT_OK, 1, 2 } } },
  { "af-beats",
    { { AF_FOUND, 98, 98 },
      { AF_RIGHT, 97.5, 98.5 },
      { RMSSD_IN_AF, 0.5, 1.5 },
      { WINDOWS_DOUBTED, 2, 1.5 } } },
  { "theatre-beats",
    { { AF_FOUND, 99, 94 },
      { AF_RIGHT, 99, 98.5 },
      { RMSSD_GIVEN, 87.5, 88 },
      { RMSSD_HIGH, 5, 2.5 },
      { RMSSD_LOW, 10.5, 16 },
      { RMSSD_IN_AF, 0.5, 0.5 } } },
  { "af-ecg", { { AF_FOUND, 98.5, 99 }, { AF_RIGHT, 99.5, 99.5 }, { RMSSD_IN_AF, 0.5, 0.5 } } },
  { "af-ppg", { { AF_FOUND, 99.5, 99.5 }, { AF_RIGHT, 99.5, 99.5 }, { RMSSD_IN_AF, 0.5, 0.5 } } },
  { "noise-labels", { { AF_FOUND, 95.5, 84 }, { AF_RIGHT, 94, 78.5 } } },
  { "alarms", { { ALARMS_CAUGHT, 86, 92 }, { ALARMS_HIDDEN, 0, 0 }, { ALARMS_ECHOED, 16, 21 } } },
};

/* One recording's reference beats, each paired with a found one or with -1. */
typedef struct {
  const BwAssessment *found;
  GArray *unscored;
  /* Fibrillation, and that with the time in which it is not scored. */
  GArray *af;
  GArray *af_or_unsure;
  gssize n;
  double *time_s;
  const char *classes;
  gssize *partner;
} Reference;

static void
count (Tally *tally, Figure figure, gboolean in_part)
{
  tally->part[figure] += in_part;
  tally->whole[figure]++;
}

static gboolean
is_inside (const GArray *spans, double time_s)
{
  return bw_spans_touch (spans, time_s - 1e-9, time_s + 1e-9);
}

static gssize
nearest (const double *time_s, gssize n, double wanted_s)
{
  gssize at = bw_lower_bound (time_s, n, wanted_s);

  if (at > 0 && (at == n || wanted_s - time_s[at - 1] < time_s[at] - wanted_s))
    at--;
  return at < n && fabs (time_s[at] - wanted_s) <= SAME_BEAT_S ? at : -1;
}

/* As in AAMI EC57, fusion and unknown beats count neither way, nor does S in fibrillation. */
static void
count_class (const Reference *reference, BwBeatClass beat_class, Figure figure, Tally *tally)
{
  const BwBeats *beats = &reference->found->beats;
  const GArray *unscored = beat_class == BW_CLASS_S ? reference->af_or_unsure : reference->unscored;
  const char letter = BW_CLASS_LETTERS[beat_class];
  g_autofree char *truth = g_strnfill (beats->n, 'N');

  for (gssize i = 0; i < reference->n; i++) {
    const gssize partner = reference->partner[i];

    if (partner >= 0)
      truth[partner] = reference->classes[i];
    if (reference->classes[i] == letter && !is_inside (unscored, reference->time_s[i]))
      count (tally, figure, partner >= 0 && beats->classes[partner] == beat_class);
  }
  for (gssize i = 0; i < beats->n; i++)
    if (beats->classes[i] == beat_class && strchr ("FQ", truth[i]) == NULL &&
        !is_inside (unscored, beats->time_s[i]))
      count (tally, figure + 1, truth[i] == letter);
}

static GArray *
list_rows (const Reference *reference, const char *letters, gssize least)
{
  GArray *rows = bw_spans_new ();

  for (gssize i = 0, length; i < reference->n; i += length + 1) {
    length = (gssize) strspn (reference->classes + i, letters);
    if (length >= least)
      g_array_append_vals (rows,
                           &(BwSpan){ reference->time_s[i] - SAME_BEAT_S,
                                      reference->time_s[i + length - 1] + SAME_BEAT_S },
                           1);
  }
  return rows;
}

/* A run that is found is false unless it meets a couplet or more. */
static void
count_runs (const Reference *reference, Tally *tally)
{
  const GArray *found = reference->found->alerts[BW_EPISODE_VENTRICULAR_RUN];
  g_autoptr (GArray) runs = list_rows (reference, "V", 3);
  g_autoptr (GArray) couplets = list_rows (reference, "VF", 2);

  for (guint i = 0; i < runs->len; i++) {
    const gboolean hit =
        bw_spans_touch (found, BW_SPAN (runs, i)->start_s, BW_SPAN (runs, i)->end_s);

    if (is_inside (reference->unscored, BW_SPAN (runs, i)->start_s))
      continue;
    count (tally, RUNS_FOUND, hit);
    if (hit)
      count (tally, RUNS_RIGHT, TRUE);
  }
  for (const BwSpan *run = BW_SPAN (found, 0); run < BW_SPAN (found, found->len); run++)
    if (!bw_spans_touch (couplets, run->start_s, run->end_s) &&
        !bw_spans_touch (reference->unscored, run->start_s, run->end_s))
      count (tally, RUNS_RIGHT, FALSE);
}

static double
labelled_rmssd_ms (const Reference *reference, gssize first, gssize end, gboolean retimed)
{
  double squares = 0;
  double n = 0;

  for (gssize i = first; i + 2 < end; i++) {
    const gssize *partner = reference->partner + i;
    const double *own_s = reference->found->beats.time_s;

    if (strncmp (reference->classes + i, "NNN", 3) != 0 ||
        (retimed && MIN (partner[0], MIN (partner[1], partner[2])) < 0))
      continue;
    squares += pow (retimed ? own_s[partner[0]] - 2 * own_s[partner[1]] + own_s[partner[2]]
                            : reference->time_s[i] - 2 * reference->time_s[i + 1] +
                                  reference->time_s[i + 2],
                    2);
    n++;
  }
  return n >= LEAST_PAIRS ? 1000 * sqrt (squares / n) : NAN;
}

static void
count_window (const Reference *reference, const BwWindow *window, Tally *tally)
{
  const double rmssd_ms = bw_measure_window (reference->found, window).values[BW_RMSSD];
  const gssize first = bw_lower_bound (reference->time_s, reference->n, window->start_s);
  const gssize end = bw_lower_bound (reference->time_s, reference->n, window->end_s);
  const double labelled_ms = labelled_rmssd_ms (reference, first, end, FALSE);

  count (tally, WINDOWS_NOT_OK, window->verdict != BW_VERDICT_OK);
  count (tally, WINDOWS_DOUBTED, window->bad_fraction >= 0.05);
  if (bw_spans_cover (reference->af, window->start_s, window->end_s, BW_ANY_KIND) >=
      0.9 * (window->end_s - window->start_s))
    count (tally, RMSSD_IN_AF, !isnan (rmssd_ms));
  if (isnan (labelled_ms) || memchr (reference->classes + first, 'Q', end - first) != NULL ||
      bw_spans_touch (reference->af_or_unsure, window->start_s, window->end_s))
    return;
  count (tally, RMSSD_GIVEN, !isnan (rmssd_ms));
  if (isnan (rmssd_ms))
    return;
  count (tally, RMSSD_HIGH, rmssd_ms > 1.25 * labelled_ms + 5);
  count (tally, RMSSD_LOW,
         rmssd_ms < 0.75 * fmin (labelled_ms, labelled_rmssd_ms (reference, first, end, TRUE)) - 5);
}

static void
count_fibrillation (const Reference *reference, Tally *tally)
{
  for (int second = 0; second + 1 <= reference->found->analysis->duration_s; second++) {
    const gboolean truly = is_inside (reference->af, second + 0.5);
    const gboolean found = is_inside (reference->found->alerts[BW_EPISODE_IRREGULAR], second + 0.5);

    if (is_inside (reference->unscored, second + 0.5) ||
        (!truly && is_inside (reference->af_or_unsure, second + 0.5)))
      continue;
    if (truly)
      count (tally, AF_FOUND, found);
    if (found)
      count (tally, AF_RIGHT, truly);
  }
}

static void
count_annotated (const BwTrial *trial, Tally *tally)
{
  JsonArray *beats = json_object_has_member (trial->truth, "beats")
                         ? json_object_get_array_member (trial->truth, "beats")
                         : NULL;
  const gssize n = beats != NULL ? json_array_get_length (beats) : 0;
  g_autoptr (GArray) unscored = bw_truth_spans (trial->truth, "unscored");
  g_autoptr (GArray) af = bw_truth_spans (trial->truth, "af");
  g_autoptr (GArray) af_or_unsure = bw_truth_spans (trial->truth, "af_unscored");
  g_autofree double *time_s = g_new0 (double, n + 1);
  g_autofree gssize *partner = g_new0 (gssize, n + 1);
  const Reference reference = { trial->found,
                                unscored,
                                af,
                                af_or_unsure,
                                n,
                                time_s,
                                json_object_get_string_member_with_default (trial->truth, "classes",
                                                                            ""),
                                partner };

  bw_spans_overlay (af_or_unsure, af);
  bw_spans_overlay (af_or_unsure, unscored);
  for (gssize i = 0; i < n; i++) {
    time_s[i] = json_array_get_double_element (beats, i);
    partner[i] = nearest (trial->found->beats.time_s, trial->found->beats.n, time_s[i]);
  }
  count_class (&reference, BW_CLASS_V, V_FOUND, tally);
  count_class (&reference, BW_CLASS_S, S_FOUND, tally);
  count_runs (&reference, tally);
  count_fibrillation (&reference, tally);
  for (guint i = 0; i < trial->found->n_windows; i++)
    count_window (&reference, &trial->found->windows[i], tally);
}

static void
count_alarm (const BwTrial *trial, Tally *tally)
{
  const double alarm_s = json_object_get_double_member (trial->truth, "alarm_s");
  const guint own_kinds =
      g_str_equal (json_object_get_string_member (trial->truth, "alarm"), "asystole")
          ? 1 << BW_EPISODE_PAUSE
          : 1 << BW_EPISODE_VENTRICULAR_RUN | 1 << BW_EPISODE_CHAOTIC;
  gboolean skipped = FALSE;
  guint alerts = 0;

  for (const BwWindow *window = trial->found->windows;
       window < trial->found->windows + trial->found->n_windows; window++)
    if (window->end_s > alarm_s - 10 && window->start_s < alarm_s + 5) {
      alerts |= window->alerts & ~(1U << BW_EPISODE_IRREGULAR);
      skipped = skipped || window->verdict == BW_VERDICT_SKIPPED;
    }
  if (!json_object_get_boolean_member (trial->truth, "true")) {
    count (tally, ALARMS_ECHOED, (alerts & own_kinds) != 0);
    return;
  }
  count (tally, ALARMS_CAUGHT, alerts != 0);
  count (tally, ALARMS_HIDDEN, alerts == 0 && skipped);
}

static void
count_strip (const BwTrial *trial, Tally *tally)
{
  const gboolean truly = g_str_equal (json_object_get_string_member (trial->truth, "label"), "af");
  const gboolean found = trial->found->alerts[BW_EPISODE_IRREGULAR]->len > 0;

  if (truly)
    count (tally, AF_FOUND, found);
  if (found)
    count (tally, AF_RIGHT, truly);
}

static void
test_set (gconstpointer data)
{
  const Floors *own = data;
  g_auto (BwTrials) set = { 0 };
  Tally tallies[2] = { 0 };

  if (!bw_trials_load (&set, own->set))
    return;
  for (const BwTrial *trial = BW_TRIAL (&set, 0); trial < BW_TRIAL (&set, set.trials->len);
       trial++) {
    if (json_object_has_member (trial->truth, "alarm"))
      count_alarm (trial, &tallies[trial->aside]);
    else if (json_object_has_member (trial->truth, "label"))
      count_strip (trial, &tallies[trial->aside]);
    else
      count_annotated (trial, &tallies[trial->aside]);
  }
  for (gsize i = 0; own->bounds[i].figure != END; i++)
    for (int aside = 0; aside < 2; aside++) {
      const Figure figure = own->bounds[i].figure;
      const double bound = aside ? own->bounds[i].aside : own->bounds[i].tuned;

      bw_hold (bw_test_printf ("%s, %s, %s, %%", own->set, figure_names[figure],
                               aside ? "set aside" : "tuned"),
               100 * tallies[aside].part[figure] / tallies[aside].whole[figure],
               figure < FIRST_ERROR ? bound : 0, figure < FIRST_ERROR ? 100 : bound);
    }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (floors); i++)
    g_test_add_data_func (bw_test_printf ("/real-rhythm/%s", floors[i].set), &floors[i], test_set);
  return bw_test_run ();
}
