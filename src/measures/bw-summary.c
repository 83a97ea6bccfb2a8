/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Counts beats, ectopy and episodes, and finds the extremes of the rate. */

#include "measures/bw-summary.h"

#include <math.h>

#include "dsp/bw-stats.h"

#define DAY_S 86400.0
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

static void
count_beats (BwTally *tally, const BwAssessment *assessment, double start_s, double end_s)
{
  BwSummary *self = &tally->counted;
  guint *rows = tally->rows;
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
    if (beat_class == BW_CLASS_N && rows[BW_CLASS_V] + rows[BW_CLASS_S] == 0)
      continue;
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

static void
note_rate (BwSummary *self, gssize n_intervals, double start_s, double end_s)
{
  const BwRateAt rate = { .bpm = 60 * (double) n_intervals / (end_s - start_s),
                          .time_s = (start_s + end_s) / 2 };

  if (!(rate.bpm >= self->least.bpm))
    self->least = rate;
  if (!(rate.bpm <= self->greatest.bpm))
    self->greatest = rate;
}

/* A pause has its own count and does not make the rate; one that was dismissed is none at all. */
static void
count_intervals (BwTally *tally, const BwAssessment *assessment, double end_s)
{
  const BwAnalysis *analysis = assessment->analysis;
  const GArray *left_out = assessment->left_out;
  const double *time_s = assessment->beats.time_s;
  const double least_s = BW_RATE_LONG_INTERVALS * analysis->species.long_interval_s;
  const double pause_s = bw_alert_limits (analysis, &assessment->settings)->pause_s;
  const gssize first = MAX (bw_lower_bound (time_s, assessment->beats.n, tally->until_s), 1);
  /* A list of intervals ends on its last beat. */
  const gssize end =
      bw_lower_bound (time_s, assessment->beats.n, end_s < analysis->duration_s ? end_s : INFINITY);
  guint span = first < end ? bw_spans_find (left_out, time_s[first - 1]) : 0;
  /* A copy can stay in registers. */
  BwTally self = *tally;

  for (gssize i = first; i < end; i++) {
    const double interval_s = time_s[i] - time_s[i - 1];

    while (span < left_out->len && BW_SPAN (left_out, span)->end_s <= time_s[i - 1])
      span++;
    if (span < left_out->len && BW_SPAN (left_out, span)->start_s < time_s[i])
      continue;
    self.n_intervals++;
    self.intervals_s += interval_s;
    if (self.last != i - 1)
      self.first = i - 1;
    self.last = i;
    if (interval_s >= pause_s) {
      self.first = i;
      continue;
    }
    if (!(interval_s <= self.counted.longest_pause_s))
      self.counted.longest_pause_s = interval_s;
    while (time_s[i] - time_s[self.first + 1] >= least_s)
      self.first++;
    if (time_s[i] - time_s[self.first] >= least_s)
      note_rate (&self.counted, i - self.first, time_s[self.first], time_s[i]);
  }
  *tally = self;
}

static BwTally
begin_tally (double start_s)
{
  return (BwTally){ .until_s = start_s,
                    .counted = {
                        .longest_pause_s = NAN, .least = { NAN, NAN }, .greatest = { NAN, NAN } } };
}

static void
count_until (BwTally *tally, const BwAssessment *assessment, double end_s)
{
  for (guint i = bw_assessment_window_at (assessment, tally->until_s);
       i < assessment->n_windows && assessment->windows[i].start_s < end_s; i++) {
    const BwWindow *window = &assessment->windows[i];

    if (bw_window_is_shown (window))
      count_beats (tally, assessment, MAX (window->start_s, tally->until_s),
                   MIN (window->end_s, end_s));
  }
  count_intervals (tally, assessment, end_s);
  tally->until_s = end_s;
}

static void
find_burden (BwEctopy *ectopy, const BwSummary *self)
{
  ectopy->percent = self->n_beats > 0 ? 100.0 * ectopy->n_beats / self->n_beats : 0;
  ectopy->per_day = self->analysed_s > 0 ? ectopy->n_beats * DAY_S / self->analysed_s : 0;
}

/* @tally began at @start_s. */
static BwSummary
finish (BwTally tally, const BwAssessment *assessment, double start_s, double end_s)
{
  const BwAlertLimits *limits = bw_alert_limits (assessment->analysis, &assessment->settings);

  count_until (&tally, assessment, end_s);

  BwSummary self = tally.counted;

  self.mean_bpm = tally.n_intervals > 0 ? 60 * (double) tally.n_intervals / tally.intervals_s : NAN;
  count_row (&self.v, tally.rows[BW_CLASS_V]);
  count_row (&self.s, tally.rows[BW_CLASS_S]);
  find_burden (&self.v, &self);
  find_burden (&self.s, &self);
  count_episodes (&self, assessment, start_s, end_s);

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

BwSummary
bw_summarise (const BwAssessment *assessment, double start_s, double end_s)
{
  return finish (begin_tally (start_s), assessment, start_s, end_s);
}

BwSummary
bw_summarise_growing (const BwAssessment *assessment, BwTally *tally)
{
  if (tally->until_s == 0 || tally->until_s > assessment->settled_s)
    *tally = begin_tally (0);
  count_until (tally, assessment, assessment->settled_s);
  return finish (*tally, assessment, 0, assessment->analysis->duration_s);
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
