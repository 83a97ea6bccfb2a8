/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a recording's results as JSON. */

#include "export/bw-result.h"

#include <math.h>

#include "base/bw-json.h"
#include "base/bw-number.h"
#include "measures/bw-cross-check.h"
#include "measures/bw-measures.h"
#include "measures/bw-summary.h"

#define TIME_DECIMALS 5
#define VALUE_DECIMALS 4

/* Writes the first @n_measures. */
static void
append_measures (GString *out, const BwAssessment *assessment, const BwMeasures *measures,
                 int n_measures, double start_s, double end_s)
{
  bw_json_number (out, "bad_fraction",
                  bw_assessment_bad_s (assessment, start_s, end_s) / (end_s - start_s), 6);
  for (int i = 0; i < n_measures; i++)
    bw_json_number (out, bw_measure_info (i)->key, measures->values[i], VALUE_DECIMALS);
  bw_json_number (out, "intervals", (double) measures->n_intervals, 0);
  bw_json_number (out, "ectopic_beats", (double) measures->n_ectopic, 0);
  if (assessment->analysis->signal == BW_SIGNAL_FETAL)
    bw_json_number (out, "maternal_hr_bpm", bw_maternal_bpm (assessment->analysis, start_s, end_s),
                    VALUE_DECIMALS);
  bw_json_open (out, "missing", '{');
  for (int i = 0; i < n_measures; i++)
    if (measures->lacks[i] != BW_LACK_NOTHING)
      bw_json_string (out, bw_measure_info (i)->key, bw_lack_name (measures->lacks[i]));
  bw_json_close (out, '}');
}

static void
append_classes (GString *out, guint n_v, guint n_s, guint n_paced, double irregular_fraction)
{
  bw_json_number (out, "v_beats", n_v, 0);
  bw_json_number (out, "s_beats", n_s, 0);
  bw_json_number (out, "paced_beats", n_paced, 0);
  bw_json_number (out, "irregular_fraction", irregular_fraction, VALUE_DECIMALS);
}

void
bw_result_append_window (GString *out, const char *key, const BwAssessment *assessment,
                         const BwWindow *window)
{
  const BwClassCounts counts = bw_count_classes (assessment, window);
  const BwMeasures measures = bw_measure_window (assessment, window);

  bw_json_open (out, key, '{');
  bw_json_number (out, "start_s", window->start_s, TIME_DECIMALS);
  bw_json_number (out, "end_s", window->end_s, TIME_DECIMALS);
  bw_json_string (out, "verdict", bw_verdict_name (window->verdict));
  bw_json_string (out, "decision", bw_decision_name (window->decision));
  bw_json_open (out, "alerts", '[');
  for (int alert = 0; alert < BW_N_ALERTS; alert++)
    if (window->alerts & 1 << alert)
      bw_json_string (out, NULL, bw_episode_kind_name (alert));
  bw_json_close (out, ']');
  if (assessment->analysis->signal == BW_SIGNAL_SURFACE)
    bw_json_boolean (out, "valid", !window->invalid);
  if (bw_cross_check_applies (assessment->analysis)) {
    const BwCrossCheck check =
        bw_assessment_cross_check (assessment, window->start_s, window->end_s, NULL);

    bw_json_open (out, "cross_check", '{');
    bw_json_number (out, "direct_bpm", check.direct_bpm, 2);
    bw_json_number (out, "from_beats_bpm", check.from_beats_bpm, 2);
    bw_json_boolean (out, "agree", check.agree);
    bw_json_close (out, '}');
  }
  append_measures (out, assessment, &measures, BW_BRIDGED + 1, window->start_s, window->end_s);
  append_classes (out, counts.n[BW_CLASS_V], counts.n[BW_CLASS_S], counts.n[BW_CLASS_P],
                  counts.irregular_fraction);
  bw_json_close (out, '}');
}

static void
append_rhythm (GString *out, const BwAssessment *assessment)
{
  const BwSummary summary = bw_summarise (assessment, 0, assessment->analysis->duration_s);

  bw_json_number (out, "beats", summary.n_beats, 0);
  append_classes (out, summary.v.n_beats, summary.s.n_beats, summary.n_paced,
                  summary.irregular_fraction);
  bw_json_number (out, "unsure_beats", summary.n_unsure, 0);
  bw_json_boolean (out, "has_classes", summary.has_classes);
  bw_json_number (out, "v_couplets", summary.v.n_couplets, 0);
  bw_json_number (out, "v_runs", summary.v.n_runs, 0);
  bw_json_number (out, "s_couplets", summary.s.n_couplets, 0);
  bw_json_number (out, "s_runs", summary.s.n_runs, 0);
  bw_json_boolean (out, "v_burden_high", summary.v_burden_high);
  bw_json_number (out, "min_hr_bpm", summary.least.bpm, VALUE_DECIMALS);
  bw_json_number (out, "max_hr_bpm", summary.greatest.bpm, VALUE_DECIMALS);
  bw_json_number (out, "longest_pause_s", summary.longest_pause_s, 3);
}

static void
append_summary (GString *out, const BwAssessment *assessment)
{
  const BwTimeShares shares = bw_assessment_time_shares (assessment);
  const BwMeasures measures = bw_measure_all (assessment, 0, assessment->analysis->duration_s);

  bw_json_open (out, "summary", '{');
  append_measures (out, assessment, &measures, BW_N_ALL_MEASURES, 0,
                   assessment->analysis->duration_s);
  append_rhythm (out, assessment);
  bw_json_number (out, "counted_s", shares.counted_s, 3);
  bw_json_number (out, "skipped_s", shares.skipped_s, 3);
  bw_json_number (out, "excluded_s", shares.excluded_s, 3);
  bw_json_number (out, "unreviewed_s", shares.unreviewed_s, 3);
  bw_json_close (out, '}');
}

static void
append_beats (GString *out, const char *key, const BwBeats *beats)
{
  bw_json_open (out, key, '[');
  for (gssize i = 0; i < beats->n; i++)
    bw_json_number (out, NULL, beats->time_s[i], TIME_DECIMALS);
  bw_json_close (out, ']');
}

void
bw_result_append_episode (GString *out, const char *key, const BwEpisode *episode)
{
  bw_json_open (out, key, '{');
  bw_json_string (out, "kind", bw_episode_kind_name (episode->kind));
  bw_json_number (out, "start_s", episode->start_s, TIME_DECIMALS);
  bw_json_number (out, "end_s", episode->end_s, TIME_DECIMALS);
  bw_json_number (out, "beats", episode->n_beats, 0);
  bw_json_number (out, "bpm", episode->bpm, 1);
  bw_json_string (out, "judgement", bw_judgement_name (episode->judgement));
  bw_json_boolean (out, "excluded", episode->excluded);
  bw_json_close (out, '}');
}

static void
append_class_letters (GString *out, const BwBeats *beats)
{
  g_autofree char *letters = g_new0 (char, beats->n + 1);

  for (gssize i = 0; i < beats->n; i++)
    letters[i] = BW_CLASS_LETTERS[beats->classes[i]];
  bw_json_string (out, "beat_classes", letters);
}

static void
append_recording (GString *out, const BwResultNames *names, const BwAnalysis *analysis)
{
  g_autofree char *start = analysis->start != NULL ? bw_clock_to_string (analysis->start) : NULL;

  bw_json_string (out, "file", names->file);
  bw_json_string (out, "subject", names->subject);
  bw_json_string (out, "identifier",
                  g_strcmp0 (names->identifier, "") != 0 ? names->identifier : NULL);
  bw_json_string (out, "species", bw_species_name (analysis->species.id));
  bw_json_boolean (out, "species_assumed", analysis->species_assumed);
  bw_json_string (out, "signal", bw_signal_name (analysis->signal));
  bw_json_string (out, "channel", bw_analysis_has_waveform (analysis) ? analysis->channel : NULL);
  bw_json_boolean (out, "synthetic", analysis->synthetic);
  bw_json_string (out, "start", start);
  bw_json_number (out, "rate_hz", analysis->rate_hz, 6);
  bw_json_number (out, "duration_s", analysis->duration_s, TIME_DECIMALS);
  bw_json_open (out, "warnings", '[');
  for (const char **warning = analysis->warnings; *warning != NULL; warning++)
    bw_json_string (out, NULL, *warning);
  bw_json_close (out, ']');
}

void
bw_result_append_json (GString *out, const BwResultNames *names, const BwAssessment *assessment,
                       gboolean with_beats)
{
  append_recording (out, names, assessment->analysis);
  bw_json_open (out, "bad_spans", '[');
  for (guint i = 0; i < assessment->bad_spans->len; i++) {
    const BwSpan *span = BW_SPAN (assessment->bad_spans, i);

    bw_json_open (out, NULL, '{');
    bw_json_number (out, "start_s", span->start_s, TIME_DECIMALS);
    bw_json_number (out, "end_s", span->end_s, TIME_DECIMALS);
    bw_json_string (out, "reason", bw_reason_name (span->kind));
    bw_json_close (out, '}');
  }
  bw_json_close (out, ']');
  bw_json_open (out, "episodes", '[');
  for (guint i = 0; i < assessment->episodes->len; i++)
    bw_result_append_episode (out, NULL, BW_EPISODE (assessment->episodes, i));
  bw_json_close (out, ']');
  append_summary (out, assessment);
  bw_json_open (out, "windows", '[');
  for (guint i = 0; i < assessment->n_windows; i++)
    bw_result_append_window (out, NULL, assessment, &assessment->windows[i]);
  bw_json_close (out, ']');
  if (with_beats) {
    append_beats (out, "beats_s", &assessment->beats);
    append_class_letters (out, &assessment->beats);
  }
  if (with_beats && assessment->analysis->signal == BW_SIGNAL_FETAL)
    append_beats (out, "maternal_beats_s", &assessment->analysis->maternal);
}
