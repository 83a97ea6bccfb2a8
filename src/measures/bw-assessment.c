/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Applies the reviewer's edits to an analysis, and judges its windows. */

#include "measures/bw-assessment.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* A decision that misses this little of a window still decides it. */
#define DECISION_SLACK_S 0.5
/* An alert that reaches less far into a window belongs to its neighbour. */
#define ALERT_SLACK_SHARE 0.1
/* The beats have returned once the signal is good for this many long intervals. */
#define RETURN_LONG_INTERVALS 4
#define BEATLESS_SHARE 0.95
/* Where more than this share of the beats are ectopic or may be, so may the rest. */
#define MOST_ECTOPIC_SHARE 0.25
/* Timing alone tells them less surely. */
#define MOST_EARLY_SHARE 0.15
#define SCALE_PROBES 3000
#define EDGE_SLACK_S 0.1
#define LEAST_TONE_S 2
/* A stretch that is mostly not sinus rhythm still gives figures from this much that is. */
#define ENOUGH_SINUS_S 300

static void
apply_span_edits (GArray *spans, const GArray *edits, double duration_s)
{
  for (guint i = 0; i < edits->len; i++) {
    const BwSpan *edit = BW_SPAN (edits, i);

    if (edit->kind == BW_SPAN_MARKED)
      bw_spans_paint (spans, MAX (edit->start_s, 0), MIN (edit->end_s, duration_s),
                      BW_REASON_MANUAL);
    else
      bw_spans_erase (spans, edit->start_s, edit->end_s);
  }
}

double
bw_assessment_bad_s (const BwAssessment *self, double start_s, double end_s)
{
  const GArray *found = self->analysis->bad_spans;
  double from_s = start_s;
  double to_s = end_s;

  if (self->analysis->signal == BW_SIGNAL_ACOUSTIC && found->len > 0) {
    const BwSpan *first = BW_SPAN (found, 0);
    const BwSpan *last = BW_SPAN (found, found->len - 1);

    if (first->kind == BW_REASON_GAP && first->start_s < EDGE_SLACK_S)
      from_s = MAX (from_s, first->end_s);
    if (last->kind == BW_REASON_GAP && last->end_s > self->analysis->duration_s - EDGE_SLACK_S)
      to_s = MIN (to_s, last->start_s);
  }
  if (to_s - from_s < LEAST_TONE_S || to_s - from_s == end_s - start_s)
    return bw_spans_cover (self->bad_spans, start_s, end_s, BW_ANY_KIND);
  return bw_spans_cover (self->bad_spans, from_s, to_s, BW_ANY_KIND) * (end_s - start_s) /
         (to_s - from_s);
}

static guint
alerts_in (const BwAssessment *self, double start_s, double end_s, BwJudgement judgement)
{
  guint alerts = 0;

  for (int alert = 0; alert < BW_N_ALERTS; alert++) {
    const GArray *spans = self->alerts[alert];

    for (guint i = bw_spans_find (spans, start_s);
         i < spans->len && BW_SPAN (spans, i)->start_s < end_s; i++) {
      const BwSpan *span = BW_SPAN (spans, i);
      const double inside_s = MIN (span->end_s, end_s) - MAX (span->start_s, start_s);

      if (span->kind == (int) judgement &&
          inside_s >= MIN (ALERT_SLACK_SHARE * (span->end_s - span->start_s), DECISION_SLACK_S))
        alerts |= 1 << alert;
    }
  }
  return alerts;
}

static gboolean
reaches (double part_s, const BwWindow *window, double percent)
{
  return part_s > 0 && part_s >= (window->end_s - window->start_s) * percent / 100 - 1e-9;
}

/* Whether the parts of a window that have no decision would flag it by themselves. */
static gboolean
has_undecided_cause (const BwAssessment *self, const BwWindow *window)
{
  const GArray *decisions = self->decisions;
  double from_s = window->start_s;
  double bad_s = 0;

  for (guint i = bw_spans_find (decisions, from_s); from_s < window->end_s; i++) {
    const double to_s =
        i < decisions->len ? MIN (BW_SPAN (decisions, i)->start_s, window->end_s) : window->end_s;

    if (to_s - from_s > DECISION_SLACK_S) {
      if (window->invalid || alerts_in (self, from_s, to_s, BW_JUDGEMENT_NONE) != 0)
        return TRUE;
      bad_s += bw_spans_cover (self->bad_spans, from_s, to_s, BW_ANY_KIND);
    }
    from_s = i < decisions->len ? BW_SPAN (decisions, i)->end_s : window->end_s;
  }
  /* The beats that confirmed chaos hides are no second thing to decide. */
  if (window->confirmed & 1 << BW_EPISODE_CHAOTIC)
    return FALSE;
  return reaches (bad_s, window, self->settings.flag_above_percent);
}

static void
decide_window (const BwAssessment *self, BwWindow *window)
{
  const double length_s = window->end_s - window->start_s;
  const double excluded_s =
      bw_spans_cover (self->decisions, window->start_s, window->end_s, BW_DECISION_EXCLUDE);
  const double kept_s =
      bw_spans_cover (self->decisions, window->start_s, window->end_s, BW_DECISION_KEEP);
  const double slack_s = MIN (DECISION_SLACK_S, length_s / 4);
  const gboolean untouched = excluded_s + kept_s == 0 && window->confirmed == 0;
  const gboolean open =
      window->verdict != BW_VERDICT_OK && (untouched || has_undecided_cause (self, window));

  if (excluded_s >= length_s - slack_s)
    window->decision = BW_DECISION_EXCLUDE;
  else if (kept_s > slack_s && !open)
    window->decision = BW_DECISION_KEEP;
  window->to_review =
      window->verdict == BW_VERDICT_FLAGGED && open && window->decision == BW_DECISION_NONE;
}

static void
judge_window (const BwAssessment *self, BwWindow *window, const GArray *hopeless)
{
  const double bad_s = bw_assessment_bad_s (self, window->start_s, window->end_s);
  const double hopeless_s =
      hopeless != NULL ? bw_spans_cover (hopeless, window->start_s, window->end_s, BW_ANY_KIND)
                       : bad_s;

  window->bad_fraction = (float) (bad_s / (window->end_s - window->start_s));
  window->confirmed = alerts_in (self, window->start_s, window->end_s, BW_JUDGEMENT_CONFIRMED);
  window->alerts =
      window->confirmed | alerts_in (self, window->start_s, window->end_s, BW_JUDGEMENT_NONE);
  window->invalid = self->analysis->signal == BW_SIGNAL_SURFACE &&
                    !bw_assessment_cross_check (self, window->start_s, window->end_s, NULL).agree;

  if (window->alerts == 0 && !bw_spans_touch (self->aftermaths, window->start_s, window->end_s) &&
      reaches (hopeless_s, window, self->settings.skip_above_percent))
    window->verdict = BW_VERDICT_SKIPPED;
  else if (window->alerts != 0 || window->invalid ||
           reaches (bad_s, window, self->settings.flag_above_percent))
    window->verdict = BW_VERDICT_FLAGGED;
  decide_window (self, window);
}

/* Returns how many of them were taken over from @earlier. */
static guint
cut_windows (BwAssessment *self, const GArray *hopeless, const BwAssessment *earlier,
             double alike_until_s)
{
  const double length_s = self->settings.window_s;
  const guint n_settled = earlier != NULL ? bw_assessment_window_at (earlier, alike_until_s) : 0;

  /* A remainder under half a window joins the last. */
  self->n_windows = MAX ((guint) (self->analysis->duration_s / length_s + 0.5), 1);
  self->windows = g_new0 (BwWindow, self->n_windows);
  if (earlier != NULL)
    memcpy (self->windows, earlier->windows, n_settled * sizeof (BwWindow));
  for (guint i = n_settled; i < self->n_windows; i++) {
    self->windows[i].start_s = i * length_s;
    self->windows[i].end_s =
        i + 1 < self->n_windows ? (i + 1) * length_s : self->analysis->duration_s;
    judge_window (self, &self->windows[i], hopeless);
  }
  self->settled_s = self->windows[n_settled].start_s;
  return n_settled;
}

static GArray *
find_left_out (const BwAssessment *self, gboolean with_invalid)
{
  enum {
    COUNTED,
    LEFT_OUT
  };
  g_autoptr (GArray) marks = bw_spans_new ();
  g_autoptr (GArray) decided = bw_spans_new ();

  for (guint i = 0; i < self->n_windows; i++) {
    const BwWindow *window = &self->windows[i];

    if ((window->verdict == BW_VERDICT_SKIPPED || (window->invalid && with_invalid)) &&
        window->decision != BW_DECISION_KEEP)
      bw_spans_append (marks, window->start_s, window->end_s, LEFT_OUT, 0);
  }
  for (guint i = 0; i < self->decisions->len; i++) {
    const BwSpan *span = BW_SPAN (self->decisions, i);

    bw_spans_append (decided, span->start_s, span->end_s,
                     span->kind == BW_DECISION_KEEP ? COUNTED : LEFT_OUT, 0);
  }
  bw_spans_overlay (marks, decided);

  GArray *left_out = bw_spans_new ();

  for (guint i = 0; i < marks->len; i++)
    if (BW_SPAN (marks, i)->kind == LEFT_OUT)
      g_array_append_vals (left_out, BW_SPAN (marks, i), 1);
  bw_spans_overlay (left_out, self->bad_spans);
  return left_out;
}

/* An interval belongs to the window in which it ends. */
static void
find_rates (BwAssessment *self, guint first_window)
{
  const double *time_s = self->beats.time_s;
  gssize first =
      MAX (bw_lower_bound (time_s, self->beats.n, self->windows[first_window].start_s), 1);

  for (guint w = first_window; w < self->n_windows; w++) {
    BwWindow *window = &self->windows[w];
    const gssize end =
        MAX (w + 1 < self->n_windows ? bw_lower_bound (time_s, self->beats.n, window->end_s)
                                     : self->beats.n,
             first);
    const gboolean whole = end > first && !bw_spans_touch (self->left_out_of_windows,
                                                           time_s[first - 1], time_s[end - 1]);
    double sum_s = whole ? time_s[end - 1] - time_s[first - 1] : 0;
    gssize count = whole ? end - first : 0;

    for (gssize i = first; !whole && i < end; i++)
      if (!bw_spans_touch (self->left_out_of_windows, time_s[i - 1], time_s[i])) {
        sum_s += time_s[i] - time_s[i - 1];
        count++;
      }
    window->mean_hr_bpm = count > 0 ? (float) (60 * (double) count / sum_s) : NAN;
    first = end;
  }
}

/* Decisions have no part in this, so that no tile changes its scale when another is excluded. */
static void
find_scale (BwAssessment *self)
{
  const double *time_s = self->beats.time_s;
  const gssize stride = self->beats.n / SCALE_PROBES + 1;
  g_autofree float *intervals_ms = g_new (float, SCALE_PROBES + 1);
  gssize n = 0;

  for (gssize i = 1; i < self->beats.n; i += stride)
    if (!bw_spans_touch (self->bad_spans, time_s[i - 1], time_s[i]))
      intervals_ms[n++] = (float) (1000 * (time_s[i] - time_s[i - 1]));
  if (n == 0)
    intervals_ms[n++] = (float) (60000 / self->analysis->species.typical_bpm);
  self->low_ms = bw_quantile_in_place (intervals_ms, n, 0.003);
  self->high_ms = bw_quantile_in_place (intervals_ms, n, 0.997);
}

static void
turn_off_correction (BwAssessment *self)
{
  guint8 *flags = self->edited->flags;

  for (gssize i = 0, n = self->beats.n; i < n; i++)
    flags[i] |= BW_BEAT_UNCORRECTED;
  for (guint i = self->bad_spans->len; i-- > 0;)
    if (BW_SPAN (self->bad_spans, i)->kind == BW_REASON_INTERVALS)
      g_array_remove_index (self->bad_spans, i);
}

/* Fibrillation under chest compressions, and standstill after pacing stops, look like bad signal.
 */
static void
add_aftermath (BwAssessment *self, const BwEpisode *episode)
{
  const GArray *bad = self->bad_spans;
  const double return_s = RETURN_LONG_INTERVALS * self->analysis->species.long_interval_s;
  double end_s = episode->end_s;

  if (bw_spans_touch (self->aftermaths, end_s, end_s + return_s))
    return;
  for (guint i = bw_spans_find (bad, end_s);
       i < bad->len && BW_SPAN (bad, i)->start_s < end_s + return_s; i++)
    end_s = BW_SPAN (bad, i)->end_s;
  if (end_s > episode->end_s)
    bw_spans_paint (self->aftermaths, episode->end_s, end_s, 0);
}

static void
find_rhythm (BwAssessment *self, const BwEdits *edits, const BwSettledEpisodes *settled)
{
  const double duration_s = self->analysis->duration_s;
  const gboolean corrected = self->settings.correction != BW_CORRECTION_OFF;

  self->edited = bw_edited_beats_new (self->analysis, edits);
  self->beats = self->edited->beats;
  self->deleted_s = self->edited->deleted_s;
  if (!corrected)
    turn_off_correction (self);
  self->episodes = bw_episodes_find (self->analysis, self->edited, self->bad_spans, edits,
                                     &self->settings, settled);
  self->not_sinus = bw_spans_new ();
  self->aftermaths = bw_spans_new ();
  /* A live ECG that never shows a beat may be a heart that has stopped. */
  if (self->analysis->signal == BW_SIGNAL_ECG &&
      bw_spans_cover (self->bad_spans, 0, duration_s, BW_REASON_NOISE) >
          BEATLESS_SHARE * duration_s)
    bw_spans_append (self->aftermaths, 0, duration_s, 0, 0);
  for (int kind = 0; kind < BW_N_ALERTS; kind++)
    self->alerts[kind] = bw_spans_new ();
  for (guint i = 0; i < self->episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (self->episodes, i);
    const BwSpan span = { episode->start_s, episode->end_s, (int) episode->judgement };

    if (episode->judgement == BW_JUDGEMENT_DISMISSED)
      continue;
    if (bw_episode_kind_alerts (episode->kind)) {
      g_array_append_val (self->alerts[episode->kind], span);
      add_aftermath (self, episode);
    }
    if (corrected && bw_episode_is_not_sinus (episode->kind))
      bw_spans_append (self->not_sinus, span.start_s, span.end_s, 0, 0);
  }
}

/* Growth can reach far back: an episode may outgrow its judgement, and beats may come at last. */
static double
find_alike_until (const BwAssessment *self, const BwAssessment *earlier, double until_s)
{
  for (guint i = 0; i < MIN (self->episodes->len, earlier->episodes->len); i++) {
    const BwEpisode *now = BW_EPISODE (self->episodes, i);

    if (now->start_s < until_s && now->judgement != BW_EPISODE (earlier->episodes, i)->judgement)
      until_s = now->start_s;
  }
  return fmin (until_s, bw_spans_alike_until (self->aftermaths, earlier->aftermaths));
}

static BwAssessment *
assess (BwAnalysis *analysis, const BwEdits *edits, const BwSettings *settings,
        const BwAssessment *earlier)
{
  const BwSettledEpisodes settled = { earlier != NULL ? earlier->episodes : NULL,
                                      analysis->alike_until_s -
                                          bw_episodes_reach_s (&analysis->species) };
  BwAssessment *self = g_new0 (BwAssessment, 1);
  g_autoptr (GArray) hopeless =
      analysis->by_basic_rule ? g_array_copy (analysis->hopeless_spans) : NULL;

  self->analysis = bw_analysis_ref (analysis);
  self->settings = *settings;
  self->bad_spans = g_array_copy (analysis->bad_spans);
  self->decisions = edits != NULL ? g_array_copy (edits->decisions) : bw_spans_new ();
  self->cleared_spans =
      edits != NULL && edits->spans->len > 0 ? g_array_copy (analysis->bad_spans) : bw_spans_new ();
  if (edits != NULL) {
    apply_span_edits (self->bad_spans, edits->spans, analysis->duration_s);
    for (guint i = self->bad_spans->len; i-- > 0 && self->cleared_spans->len > 0;)
      bw_spans_erase (self->cleared_spans, BW_SPAN (self->bad_spans, i)->start_s,
                      BW_SPAN (self->bad_spans, i)->end_s);
    if (hopeless != NULL)
      apply_span_edits (hopeless, edits->spans, analysis->duration_s);
  }
  find_rhythm (self, edits, earlier != NULL ? &settled : NULL);

  const guint n_settled =
      cut_windows (self, hopeless, earlier,
                   earlier != NULL ? find_alike_until (self, earlier, settled.until_s) : 0);

  self->left_out = find_left_out (self, TRUE);
  self->left_out_of_windows = analysis->signal == BW_SIGNAL_SURFACE ? find_left_out (self, FALSE)
                                                                    : g_array_ref (self->left_out);
  find_rates (self, n_settled);
  find_scale (self);
  return self;
}

BwAssessment *
bw_assess (BwAnalysis *analysis, const BwEdits *edits, const BwSettings *settings)
{
  return assess (analysis, edits, settings, NULL);
}

BwAssessment *
bw_assess_again (const BwAssessment *earlier, BwAnalysis *analysis, const BwEdits *edits)
{
  const gboolean has_grown = analysis->grown_from == earlier->analysis->serial &&
                             analysis->duration_s >= earlier->analysis->duration_s;

  return assess (analysis, edits, &earlier->settings, has_grown ? earlier : NULL);
}

void
bw_assessment_free (BwAssessment *self)
{
  GArray *arrays[] = { self->aftermaths, self->bad_spans,          self->cleared_spans,
                       self->episodes,   self->not_sinus,          self->decisions,
                       self->left_out,   self->left_out_of_windows };

  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_clear_pointer (&arrays[i], g_array_unref);
  for (int alert = 0; alert < BW_N_ALERTS; alert++)
    g_array_unref (self->alerts[alert]);
  bw_edited_beats_free (self->edited);
  g_free (self->windows);
  bw_analysis_unref (self->analysis);
  g_free (self);
}

guint
bw_assessment_window_at (const BwAssessment *self, double time_s)
{
  const double index = time_s / self->settings.window_s + 1e-9;

  return (guint) CLAMP (index, 0, self->n_windows - 1);
}

gboolean
bw_window_is_shown (const BwWindow *window)
{
  return window->decision == BW_DECISION_KEEP ||
         (window->decision == BW_DECISION_NONE && window->verdict != BW_VERDICT_SKIPPED);
}

const char *
bw_verdict_name (BwVerdict verdict)
{
  static const char *const names[] = { "ok", "flagged", "skipped" };

  return names[verdict];
}

BwTimeShares
bw_assessment_time_shares (const BwAssessment *self)
{
  const double duration_s = self->analysis->duration_s;
  BwTimeShares shares = {
    .counted_s = duration_s - bw_spans_cover (self->left_out, 0, duration_s, BW_ANY_KIND),
    .bad_s = bw_assessment_bad_s (self, 0, duration_s),
    .excluded_s = bw_spans_cover (self->decisions, 0, duration_s, BW_DECISION_EXCLUDE),
  };

  for (guint i = 0; i < self->n_windows; i++) {
    const BwWindow *window = &self->windows[i];

    if (window->verdict == BW_VERDICT_SKIPPED && window->decision == BW_DECISION_NONE)
      shares.skipped_s += window->end_s - window->start_s;
    if (window->to_review)
      shares.unreviewed_s += window->end_s - window->start_s;
  }
  return shares;
}

BwIntervals *
bw_intervals_counted (const BwAssessment *assessment, double start_s, double end_s)
{
  /* A list of intervals ends on its last beat. */
  return bw_intervals_new (&assessment->beats, assessment->left_out, start_s,
                           end_s < assessment->analysis->duration_s ? end_s : INFINITY);
}

BwCrossCheck
bw_assessment_cross_check (const BwAssessment *self, double start_s, double end_s,
                           GPtrArray *curves)
{
  return bw_cross_check (self->analysis, &self->beats, self->bad_spans, &self->settings, start_s,
                         end_s, curves);
}

static gboolean
is_mostly_ectopic (const BwAssessment *self, double start_s, double end_s)
{
  const BwBeats *beats = &self->beats;
  const gssize end = bw_lower_bound (beats->time_s, beats->n, end_s);
  int n_sinus = 0;
  int n_doubted = 0;

  for (gssize i = bw_lower_bound (beats->time_s, end, start_s); i < end; i++) {
    const gboolean in_sinus = !(beats->flags[i] & BW_BEAT_NOT_SINUS);

    n_sinus += in_sinus;
    n_doubted += in_sinus & ((beats->flags[i] & (BW_BEAT_ECTOPIC | BW_BEAT_SUSPECT)) != 0);
  }
  return n_doubted > n_sinus * (bw_signal_is_ecg (self->analysis->signal) ? MOST_ECTOPIC_SHARE
                                                                          : MOST_EARLY_SHARE);
}

BwLack
bw_assessment_variability_lack (const BwAssessment *self, double start_s, double end_s)
{
  const double until_s = MIN (end_s, self->analysis->duration_s);
  const double not_sinus_s = bw_spans_cover (self->not_sinus, start_s, until_s, BW_ANY_KIND);
  const double sinus_s = until_s - start_s - not_sinus_s;

  if (not_sinus_s > sinus_s && sinus_s < ENOUGH_SINUS_S)
    return BW_LACK_NOT_SINUS;
  if (self->settings.correction != BW_CORRECTION_OFF && is_mostly_ectopic (self, start_s, end_s))
    return BW_LACK_ECTOPY;
  return BW_LACK_NOTHING;
}
