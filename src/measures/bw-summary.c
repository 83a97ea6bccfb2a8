/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Counts beats, ectopy and episodes, and finds the extremes of the rate. */

#include "measures/bw-summary.h"

#include <math.h>

#include "dsp/bw-stats.h"

#define DAY_S 86400.0
/* The least and greatest rates are means over this many long intervals: 7 s for a human. */
#define RATE_LONG_INTERVALS 5
/* A few beats in a short strip are no burden, whatever they would come to in a day. */
#define LEAST_BURDEN_BEATS 10

static void
count_row (BwEctopy *ectopy, guint length)
{
  ectopy->n_beats += length;
  ectopy->n_singles += length == 1;
  ectopy->n_couplets += length == 2;
}

static gboolean
is_excluded (const BwAssessment *assessment, double time_s)
{
  const GArray *decisions = assessment->decisions;
  const guint at = bw_spans_find (decisions, time_s);

  return at < decisions->len && BW_SPAN (decisions, at)->kind == BW_DECISION_EXCLUDE &&
         BW_SPAN (decisions, at)->start_s <= time_s;
}

/* @rows has the length of the present row of each class, which goes on from window to window. */
static void
count_beats (BwSummary *self, const BwAssessment *assessment, double start_s, double end_s,
             guint rows[BW_N_CLASSES])
{
  const BwBeats *beats = &assessment->beats;
  const double excluded_s =
      bw_spans_cover (assessment->decisions, start_s, end_s, BW_DECISION_EXCLUDE);
  const gssize end = end_s < assessment->analysis->duration_s
                         ? bw_lower_bound (beats->time_s, beats->n, end_s)
                         : beats->n;

  self->analysed_s += end_s - start_s - excluded_s;
  for (gssize i = bw_lower_bound (beats->time_s, beats->n, start_s); i < end; i++) {
    const BwBeatClass beat_class = beats->classes[i];

    if (excluded_s > 0 && is_excluded (assessment, beats->time_s[i]))
      continue;
    self->n_beats++;
    self->n_paced += beat_class == BW_CLASS_P;
    self->n_unsure += beat_class == BW_CLASS_Q;
    if (rows[BW_CLASS_V] > 0 && beat_class != BW_CLASS_V) {
      count_row (&self->v, rows[BW_CLASS_V]);
      rows[BW_CLASS_V] = 0;
    }
    if (rows[BW_CLASS_S] > 0 && beat_class != BW_CLASS_S) {
      count_row (&self->s, rows[BW_CLASS_S]);
      rows[BW_CLASS_S] = 0;
    }
    rows[beat_class]++;
  }
}

static void
note_run (BwEctopy *ectopy, const BwEpisode *run)
{
  ectopy->n_runs++;
  if (ectopy->longest_run == NULL || bw_episode_compare_gravity (run, ectopy->longest_run) < 0)
    ectopy->longest_run = run;
  if (ectopy->fastest_run == NULL || run->bpm > ectopy->fastest_run->bpm)
    ectopy->fastest_run = run;
}

static void
count_episodes (BwSummary *self, const BwAssessment *assessment, double start_s, double end_s)
{
  for (guint i = 0;
       i < assessment->episodes->len && BW_EPISODE (assessment->episodes, i)->start_s < end_s;
       i++) {
    const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);
    BwEpisodeCount *count = &self->episodes[episode->kind];
    const double from_s = MAX (episode->start_s, start_s);
    const double to_s = MIN (episode->end_s, end_s);

    if (!bw_episode_stands (episode) || to_s <= from_s)
      continue;
    count->total_s +=
        to_s - from_s - bw_spans_cover (assessment->decisions, from_s, to_s, BW_DECISION_EXCLUDE);
    if (episode->start_s < start_s)
      continue;
    count->n++;
    count->n_confirmed += episode->judgement == BW_JUDGEMENT_CONFIRMED;
    if (count->worst == NULL || bw_episode_compare_gravity (episode, count->worst) < 0)
      count->worst = episode;
    if (episode->kind == BW_EPISODE_VENTRICULAR_RUN)
      note_run (&self->v, episode);
    if (episode->kind == BW_EPISODE_SUPRAVENTRICULAR_RUN)
      note_run (&self->s, episode);
  }
}

/* A pause has its own count and does not make the rate; one that was dismissed is none at all. */
static void
find_rates (BwSummary *self, const BwAssessment *assessment, double start_s, double end_s)
{
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, start_s, end_s);
  const double least_ms =
      1000 * RATE_LONG_INTERVALS * assessment->analysis->species.long_interval_s;
  const double pause_ms =
      1000 * bw_alert_limits (assessment->analysis, &assessment->settings)->pause_s;
  double sum_ms = 0;
  gssize first = 0;

  self->mean_bpm = bw_intervals_mean_bpm (intervals);
  for (gssize i = 0; i < intervals->n; i++) {
    const gboolean is_pause = intervals->ms[i] >= pause_ms;

    if (is_pause || !(intervals->flags[i] & BW_INTERVAL_JOINED)) {
      first = i + is_pause;
      sum_ms = 0;
    }
    if (is_pause)
      continue;
    if (!(intervals->ms[i] / 1000 <= self->longest_pause_s))
      self->longest_pause_s = intervals->ms[i] / 1000;
    for (sum_ms += intervals->ms[i]; sum_ms - intervals->ms[first] >= least_ms; first++)
      sum_ms -= intervals->ms[first];
    if (sum_ms < least_ms)
      continue;

    const BwRateAt rate = { .bpm = 60000 * (double) (i - first + 1) / sum_ms,
                            .time_s = intervals->time_s[i] - sum_ms / 2000 };

    if (!(rate.bpm >= self->least.bpm))
      self->least = rate;
    if (!(rate.bpm <= self->greatest.bpm))
      self->greatest = rate;
  }
}

static void
find_burden (BwEctopy *ectopy, const BwSummary *self)
{
  ectopy->percent = self->n_beats > 0 ? 100.0 * ectopy->n_beats / self->n_beats : 0;
  ectopy->per_day = self->analysed_s > 0 ? ectopy->n_beats * DAY_S / self->analysed_s : 0;
}

BwSummary
bw_summarise (const BwAssessment *assessment, double start_s, double end_s)
{
  const BwAlertLimits *limits = bw_alert_limits (assessment->analysis, &assessment->settings);
  BwSummary self = { .longest_pause_s = NAN, .least = { NAN, NAN }, .greatest = { NAN, NAN } };
  guint rows[BW_N_CLASSES] = { 0 };

  for (guint i = bw_assessment_window_at (assessment, start_s);
       i < assessment->n_windows && assessment->windows[i].start_s < end_s; i++) {
    const BwWindow *window = &assessment->windows[i];

    if (bw_window_is_shown (window))
      count_beats (&self, assessment, MAX (window->start_s, start_s), MIN (window->end_s, end_s),
                   rows);
  }
  count_row (&self.v, rows[BW_CLASS_V]);
  count_row (&self.s, rows[BW_CLASS_S]);
  find_burden (&self.v, &self);
  find_burden (&self.s, &self);
  count_episodes (&self, assessment, start_s, end_s);
  find_rates (&self, assessment, start_s, end_s);

  const BwEpisode *pause = self.episodes[BW_EPISODE_PAUSE].worst;
  const double irregular_s = self.episodes[BW_EPISODE_IRREGULAR].total_s;

  if (pause != NULL)
    self.longest_pause_s = pause->end_s - pause->start_s;
  self.irregular_fraction = irregular_s > 0 ? irregular_s / MAX (self.analysed_s, irregular_s) : 0;
  self.has_classes = bw_signal_is_ecg (assessment->analysis->signal) ||
                     self.v.n_beats + self.s.n_beats + self.n_paced > 0;
  self.v_burden_high = self.v.n_beats >= LEAST_BURDEN_BEATS &&
                       ((limits->v_percent > 0 && self.v.percent >= limits->v_percent) ||
                        (limits->v_per_day > 0 && self.v.per_day >= limits->v_per_day));
  return self;
}

BwClassCounts
bw_count_classes (const BwAssessment *assessment, const BwWindow *window)
{
  const BwBeats *beats = &assessment->beats;
  const gssize end = window->end_s < assessment->analysis->duration_s
                         ? bw_lower_bound (beats->time_s, beats->n, window->end_s)
                         : beats->n;
  const double irregular_s = bw_spans_cover (assessment->alerts[BW_EPISODE_IRREGULAR],
                                             window->start_s, window->end_s, BW_ANY_KIND);
  BwClassCounts counts = { .irregular_fraction = irregular_s / (window->end_s - window->start_s) };

  for (gssize i = bw_lower_bound (beats->time_s, beats->n, window->start_s); i < end; i++)
    counts.n[beats->classes[i]]++;
  return counts;
}
