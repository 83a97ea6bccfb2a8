/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts figures and verdicts into the user's language. */

#include "review/model/bw-describe.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/bw-front-end.h"
#include "measures/bw-cross-check.h"
#include "measures/bw-intervals.h"

char *
bw_describe_moment (const BwAnalysis *analysis, double time_s, BwMomentFlags flags)
{
  g_autoptr (GDateTime) clock = analysis->start != NULL && !(flags & BW_MOMENT_ELAPSED)
                                    ? g_date_time_add_seconds (analysis->start, time_s + 1e-3)
                                    : NULL;
  const int seconds = (int) MAX (time_s + 1e-3, 0);

  if (clock == NULL && analysis->duration_s < 3600)
    return g_strdup_printf ("%d:%02d", seconds / 60, seconds % 60);
  if (clock == NULL)
    return g_strdup_printf ("%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);

  /* Translators: a day of the year, in the codes of strftime. */
  /* xgettext:no-c-format */
  g_autofree char *date = flags & BW_MOMENT_DATE ? g_date_time_format (clock, _ ("%-d %b")) : NULL;
  g_autofree char *time =
      g_date_time_format (clock, flags & BW_MOMENT_SECONDS ? "%H:%M:%S" : "%H:%M");

  return date != NULL ? g_strconcat (date, " ", time, NULL) : g_steal_pointer (&time);
}

char *
bw_describe_window_time (const BwAssessment *assessment, const BwWindow *window,
                         BwMomentFlags flags)
{
  return bw_describe_moment (
      assessment->analysis, window->start_s,
      flags | (fmod (assessment->settings.window_s, 60) != 0 ? BW_MOMENT_SECONDS : 0));
}

char *
bw_describe_date_time (GDateTime *clock)
{
  /* Translators: a date and a time, in the codes of strftime. */
  /* xgettext:no-c-format */
  return g_date_time_format (clock, _ ("%-d %b %Y, %H:%M"));
}

char *
bw_describe_duration (double duration_s)
{
  const int seconds = (int) lround (duration_s);
  const int minutes = (int) lround (duration_s / 60);

  if (duration_s > 0 && duration_s < 9.95)
    return g_strdup_printf (_ ("%.1f s"), duration_s);
  if (seconds < 120)
    return g_strdup_printf (_ ("%d s"), seconds);
  if (seconds < 600 && seconds % 60 != 0)
    return g_strdup_printf (_ ("%d min %d s"), seconds / 60, seconds % 60);
  return minutes < 60 ? g_strdup_printf (_ ("%d min"), minutes)
                      : g_strdup_printf (_ ("%d h %d min"), minutes / 60, minutes % 60);
}

const char *
bw_describe_reason (BwReason reason)
{
  static const char *const words[BW_N_REASONS] = { N_ ("Odd intervals"), N_ ("Noise"),
                                                   N_ ("Clipped"),       N_ ("Flat"),
                                                   N_ ("No signal"),     N_ ("Marked bad") };

  return _ (words[reason]);
}

char *
bw_describe_measure (BwMeasure measure, double value)
{
  const BwMeasureInfo *info = bw_measure_info (measure);

  if (isnan (value))
    return g_strdup ("–");
  return g_strdup_printf ("%.*f%s%s", info->decimals + (info->decimals == 0 && value < 100), value,
                          *info->unit != '\0' ? " " : "",
                          *info->unit != '\0' ? _ (info->unit) : "");
}

char *
bw_describe_rate (const BwAssessment *assessment, const BwWindow *window)
{
  const double maternal_bpm =
      bw_maternal_bpm (assessment->analysis, window->start_s, window->end_s);
  g_autofree char *own = isnan (window->mean_hr_bpm)
                             ? g_strdup (_ ("no rate"))
                             : g_strdup_printf (_ ("%.0f bpm"), window->mean_hr_bpm);

  return isnan (maternal_bpm) ? g_steal_pointer (&own)
                              : g_strdup_printf (_ ("%s, mother %.0f"), own, maternal_bpm);
}

static void
add_part (GString *text, char *part)
{
  g_string_append (g_string_append (text, text->len > 0 ? " · " : ""), part);
  g_free (part);
}

const char *
bw_describe_episode_kind (BwEpisodeKind kind)
{
  static const char *const titles[BW_N_EPISODE_KINDS] = {
    [BW_EPISODE_PAUSE] = N_ ("Pause"),
    [BW_EPISODE_FAST] = N_ ("Fast rate"),
    [BW_EPISODE_SLOW] = N_ ("Slow rate"),
    [BW_EPISODE_CHAOTIC] = N_ ("Chaotic"),
    [BW_EPISODE_VENTRICULAR_RUN] = N_ ("Ventricular run"),
    [BW_EPISODE_IRREGULAR] = N_ ("Irregular"),
    [BW_EPISODE_MATERNAL_FAST] = N_ ("Mother’s fast rate"),
    [BW_EPISODE_MATERNAL_SLOW] = N_ ("Mother’s slow rate"),
    [BW_EPISODE_SUPRAVENTRICULAR_RUN] = N_ ("Supraventricular run"),
    [BW_EPISODE_BIGEMINY] = N_ ("Bigeminy"),
    [BW_EPISODE_PACED] = N_ ("Paced"),
  };

  g_return_val_if_fail (kind < BW_N_EPISODE_KINDS, "");
  return _ (titles[kind]);
}

char *
bw_describe_episode (const BwEpisode *episode)
{
  const char *title = bw_describe_episode_kind (episode->kind);
  g_autofree char *length = bw_describe_duration (episode->end_s - episode->start_s);

  if (episode->kind == BW_EPISODE_VENTRICULAR_RUN ||
      episode->kind == BW_EPISODE_SUPRAVENTRICULAR_RUN)
    /* Translators: the first is a kind of episode, such as “Ventricular run”. */
    return g_strdup_printf (
        ngettext ("%s, %u beat at %.0f bpm", "%s, %u beats at %.0f bpm", episode->n_beats), title,
        episode->n_beats, episode->bpm);
  if (isnan (episode->bpm))
    return g_strconcat (title, " ", length, NULL);
  /* Translators: a kind of episode, its length and its rate. */
  return g_strdup_printf (_ ("%s %s at %.0f bpm"), title, length, episode->bpm);
}

/* The worst episode of each kind of alert in a window, the gravest kind first. */
static void
add_alerts (GString *text, const BwAssessment *assessment, const BwWindow *window)
{
  const BwEpisode *worst[BW_N_EPISODE_KINDS] = { NULL };

  for (guint i = 0; window->alerts != 0 && i < assessment->episodes->len &&
                    BW_EPISODE (assessment->episodes, i)->start_s < window->end_s;
       i++) {
    const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);

    if (episode->end_s > window->start_s && window->alerts & 1 << episode->kind &&
        episode->judgement != BW_JUDGEMENT_DISMISSED &&
        (worst[episode->kind] == NULL ||
         bw_episode_compare_gravity (episode, worst[episode->kind]) < 0))
      worst[episode->kind] = episode;
  }
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++)
    if (worst[bw_episode_kind_by_gravity (rank)] != NULL)
      add_part (text, bw_describe_episode (worst[bw_episode_kind_by_gravity (rank)]));
}

static char *
finish_with_signal (GString *text, const BwAssessment *assessment, const BwWindow *window)
{
  if (window->invalid)
    add_part (text, g_strdup (_ ("Breathing rates differ")));
  for (int reason = BW_N_REASONS - 1; reason >= 0; reason--) {
    const double length_s =
        bw_spans_cover (assessment->bad_spans, window->start_s, window->end_s, reason);
    g_autofree char *length = length_s >= 0.05 ? bw_describe_duration (length_s) : NULL;
    const gboolean unseparated =
        reason == BW_REASON_NOISE && assessment->analysis->signal == BW_SIGNAL_FETAL;

    if (length != NULL)
      add_part (text, g_strconcat (unseparated ? _ ("No fetal beat") : bw_describe_reason (reason),
                                   " ", length, NULL));
  }
  return g_string_free (text, FALSE);
}

char *
bw_describe_signal (const BwAssessment *assessment, const BwWindow *window)
{
  return finish_with_signal (g_string_new (NULL), assessment, window);
}

char *
bw_describe_cause (const BwAssessment *assessment, const BwWindow *window)
{
  GString *text = g_string_new (NULL);

  add_alerts (text, assessment, window);
  return finish_with_signal (text, assessment, window);
}

char *
bw_describe_cross_check (const BwAssessment *assessment, const BwWindow *window)
{
  if (!bw_cross_check_applies (assessment->analysis))
    return NULL;

  const BwCrossCheck check =
      bw_assessment_cross_check (assessment, window->start_s, window->end_s, NULL);
  g_autofree char *direct = bw_describe_measure (BW_BREATHING, check.direct_bpm);
  g_autofree char *from_beats = bw_describe_measure (BW_BREATHING, check.from_beats_bpm);

  return g_strdup_printf (check.agree
                              ? _ ("Breathing agrees: %s from the sensor, %s from the beats.")
                              : _ ("Breathing differs: %s from the sensor, %s from the beats."),
                          direct, from_beats);
}

const char *
bw_describe_status (const BwWindow *window)
{
  if (window->decision != BW_DECISION_NONE)
    return window->decision == BW_DECISION_KEEP ? _ ("Kept") : _ ("Excluded");
  if (window->verdict == BW_VERDICT_SKIPPED)
    return _ ("Skipped");
  if (window->confirmed != 0 && !window->to_review)
    return _ ("Confirmed");
  if (window->verdict == BW_VERDICT_FLAGGED)
    return window->to_review ? _ ("To review") : _ ("Partly excluded");
  return _ ("OK");
}

char *
bw_describe_decision (const BwSnapshot *shown, const BwWindow *window)
{
  const BwEntity *mark =
      window->decision != BW_DECISION_NONE
          ? bw_marks_find (shown->marks, BW_MARK_KEEP, window->start_s, window->end_s)
          : NULL;
  g_autoptr (GDateTime) clock =
      mark != NULL ? g_date_time_new_from_unix_local (mark->mark.at_us / G_USEC_PER_SEC) : NULL;
  g_autofree char *when = clock != NULL ? bw_describe_date_time (clock) : NULL;

  if (when == NULL)
    return g_strdup (bw_describe_status (window));
  return g_strdup_printf (window->decision == BW_DECISION_KEEP ? _ ("Kept by %s on %s")
                                                               : _ ("Excluded by %s on %s"),
                          mark->mark.author, when);
}

char *
bw_describe_spoken (const BwSnapshot *shown, const BwWindow *window)
{
  g_autofree char *time = bw_describe_window_time (shown->assessment, window, BW_MOMENT_DATE);
  g_autofree char *rate = bw_describe_rate (shown->assessment, window);
  g_autofree char *cause = bw_describe_cause (shown->assessment, window);
  g_autofree char *decision = bw_describe_decision (shown, window);

  return g_strjoin (", ", shown->subject, time, rate, decision, *cause != '\0' ? cause : NULL,
                    NULL);
}

char *
bw_describe_recording (const BwAnalysis *analysis)
{
  GString *text = g_string_new (analysis->synthetic ? _ ("Synthetic") : "");

  add_part (text, g_strdup (_ (bw_front_end_for (analysis->signal)->title)));
  if (bw_analysis_has_waveform (analysis))
    add_part (text,
              g_strdup_printf (_ ("channel %s at %g Hz"), analysis->channel, analysis->rate_hz));
  add_part (text, bw_describe_duration (analysis->duration_s));
  return g_string_free (text, FALSE);
}

char *
bw_describe_quality (const BwAssessment *assessment)
{
  const double duration_s = assessment->analysis->duration_s;
  const double good_percent =
      floor (100 * (1 - bw_assessment_time_shares (assessment).bad_s / duration_s) + 1e-6);
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, 0, duration_s);
  const double bpm = bw_intervals_mean_bpm (intervals);
  GString *text = g_string_new (NULL);
  BwWindow whole = { 0, duration_s };

  add_part (text, bw_describe_duration (duration_s));
  add_part (text, isnan (bpm) ? g_strdup (_ ("no rate")) : g_strdup_printf (_ ("%.0f bpm"), bpm));
  add_part (text, g_strdup_printf (_ ("%.0f%% good signal"), good_percent));
  for (guint i = 0; i < assessment->n_windows; i++)
    whole.alerts |= assessment->windows[i].alerts;
  add_alerts (text, assessment, &whole);
  return g_string_free (text, FALSE);
}

static void
add_episode_counts (GString *text, const BwSummary *summary)
{
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    const BwEpisodeKind kind = bw_episode_kind_by_gravity (rank);
    const BwEpisodeCount *count = &summary->episodes[kind];

    if ((count->n == 0 && count->total_s <= 0) ||
        (!bw_episode_kind_alerts (kind) && kind != BW_EPISODE_PACED))
      continue;

    /* One that began before the stretch has only its time in it. */
    const gboolean by_time =
        kind == BW_EPISODE_IRREGULAR || kind == BW_EPISODE_PACED || count->n == 0;
    g_autofree char *figure =
        by_time ? bw_describe_duration (count->total_s) : bw_describe_episode (count->worst);

    if (by_time)
      add_part (text, g_strconcat (bw_describe_episode_kind (kind), " ", figure, NULL));
    else if (count->n == 1)
      add_part (text, g_steal_pointer (&figure));
    else
      /* Translators: the first is the worst episode of its kind. */
      add_part (text, g_strdup_printf (_ ("%s (worst of %u)"), figure, count->n));
  }
}

char *
bw_describe_findings (const BwSummary *summary)
{
  GString *text = g_string_new (NULL);

  add_episode_counts (text, summary);
  if (summary->v_burden_high)
    add_part (text, g_strdup_printf (_ ("Frequent ventricular beats, %.1f%%"), summary->v.percent));
  return g_string_free (text, FALSE);
}

char *
bw_describe_rhythm (const BwAssessment *assessment)
{
  const BwSummary summary = bw_summarise (assessment, 0, assessment->analysis->duration_s);
  g_autofree char *findings = bw_describe_findings (&summary);
  GString *text = g_string_new (*findings != '\0' ? findings : _ ("No alerts"));

  if (round (summary.least.bpm) < round (summary.greatest.bpm))
    add_part (text,
              g_strdup_printf (_ ("%.0f to %.0f bpm"), summary.least.bpm, summary.greatest.bpm));
  if (summary.has_classes && summary.v.n_beats + summary.s.n_beats > 0)
    /* Translators: the numbers of ventricular and supraventricular ectopic beats. */
    add_part (text, g_strdup_printf (_ ("V %u, S %u"), summary.v.n_beats, summary.s.n_beats));
  if (!summary.has_classes && summary.n_unsure > 0)
    add_part (text, g_strdup_printf (ngettext ("%u beat taken for ectopic",
                                               "%u beats taken for ectopic", summary.n_unsure),
                                     summary.n_unsure));
  return g_string_free (text, FALSE);
}

char *
bw_describe_without_options (const char *message)
{
  g_autoptr (GRegex) advice =
      g_regex_new ("(?:(?<=\\.) |(?<=。))(?:[^.。]*--[a-z][^.。]*[.。] ?)+$", 0, 0, NULL);

  return g_regex_replace_literal (advice, message, -1, 0, "", 0, NULL);
}

char *
bw_describe_warnings (const BwAnalysis *analysis)
{
  GString *text = g_string_new (NULL);

  for (const char **warning = analysis->warnings; *warning != NULL; warning++) {
    g_autofree char *plain = bw_describe_without_options (*warning);

    g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", plain);
  }
  return g_string_free (text, FALSE);
}

char *
bw_describe_time_shares (const BwAssessment *assessment)
{
  const BwTimeShares shares = bw_assessment_time_shares (assessment);
  g_autofree char *counted = bw_describe_duration (shares.counted_s);
  g_autofree char *bad = bw_describe_duration (shares.bad_s);
  g_autofree char *skipped = bw_describe_duration (shares.skipped_s);
  g_autofree char *excluded = bw_describe_duration (shares.excluded_s);
  g_autofree char *unreviewed = bw_describe_duration (shares.unreviewed_s);

  return g_strdup_printf (
      _ ("Analysed %s · bad %s · skipped %s · excluded %s · still to review %s"), counted, bad,
      skipped, excluded, unreviewed);
}
