/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds pauses, and fast and slow rhythms. */

#include "rhythm/bw-alerts.h"

/* A rate must hold for this many beats, or long intervals: atrial fibrillation has fast moments,
 * and one long interval is no bradycardia. A run of ventricular beats needs only a few. */
#define FAST_BEATS 24
#define FAST_VENTRICULAR_BEATS 4
#define SLOW_LONG_INTERVALS 7

const BwAlertLimits *
bw_alert_limits (const BwAnalysis *analysis, const BwSettings *settings)
{
  return &settings->limits[analysis->signal == BW_SIGNAL_FETAL ? BW_LIMITS_FETUS
                                                               : analysis->species.id];
}

/* A pause is a stretch of good signal without a beat; bad spans may lie before and after it. */
static void
find_pause (double from_s, double to_s, double limit_s, const GArray *bad_spans, GArray *pauses)
{
  for (guint i = bw_spans_find (bad_spans, from_s); from_s < to_s; i++) {
    const double until_s = i < bad_spans->len ? MIN (BW_SPAN (bad_spans, i)->start_s, to_s) : to_s;

    if (until_s - from_s >= limit_s)
      bw_spans_append (pauses, from_s, until_s, 0, 0);
    from_s = i < bad_spans->len ? BW_SPAN (bad_spans, i)->end_s : to_s;
  }
}

static void
find_rates (const BwBeats *beats, const GArray *bad_spans, const BwAlertLimits *limits,
            double slow_s, GArray *fast, GArray *slow)
{
  const double *time_s = beats->time_s;
  const double fast_s = FAST_BEATS * 60 / limits->fast_bpm;
  gssize first = 0;
  gssize n_ventricular = 0;

  for (gssize i = 1; i < beats->n; i++) {
    if (i >= FAST_BEATS && time_s[i] - time_s[i - FAST_BEATS] < fast_s &&
        !bw_spans_touch (bad_spans, time_s[i - FAST_BEATS], time_s[i]))
      bw_spans_append (fast, time_s[i - FAST_BEATS], time_s[i], 0, 0);

    n_ventricular = beats->classes != NULL && beats->classes[i] == BW_CLASS_V &&
                            time_s[i] - time_s[i - 1] < fast_s / FAST_BEATS
                        ? n_ventricular + 1
                        : 0;
    if (n_ventricular >= FAST_VENTRICULAR_BEATS - 1 && i > n_ventricular &&
        beats->classes[i - n_ventricular] == BW_CLASS_V &&
        !bw_spans_touch (bad_spans, time_s[i - n_ventricular], time_s[i]))
      bw_spans_append (fast, time_s[i - n_ventricular], time_s[i], 0, 0);

    /* A pause has its own alert, and does not make the beats around it slow. */
    if (time_s[i] - time_s[i - 1] >= limits->pause_s)
      first = i;
    while (first < i && time_s[i] - time_s[first + 1] >= slow_s)
      first++;

    const double length_s = time_s[i] - time_s[first];

    if (length_s >= slow_s && 60 * (double) (i - first) < limits->slow_bpm * length_s &&
        !bw_spans_touch (bad_spans, time_s[first], time_s[i]))
      bw_spans_append (slow, time_s[first], time_s[i], 0, 0);
  }
}

/* Her beats are found first and apart, so they hold where the fetus's are lost in noise. Nothing
 * tells a pause of hers from a beat that was missed, and none is raised. */
static void
find_maternal_rates (const BwBeats *beats, const GArray *bad_spans, const BwSettings *settings,
                     GArray *found[BW_N_EPISODE_KINDS])
{
  const BwSpecies mother = bw_species_get (BW_SPECIES_HUMAN, 0);
  g_autoptr (GArray) unseen = bw_spans_new ();

  for (guint i = 0; i < bad_spans->len; i++)
    if (BW_SPAN (bad_spans, i)->kind != BW_REASON_NOISE)
      g_array_append_vals (unseen, BW_SPAN (bad_spans, i), 1);
  find_rates (beats, unseen, &settings->limits[mother.id],
              SLOW_LONG_INTERVALS * mother.long_interval_s, found[BW_EPISODE_MATERNAL_FAST],
              found[BW_EPISODE_MATERNAL_SLOW]);
}

void
bw_alerts_find (const BwAnalysis *analysis, const BwBeats *all, const GArray *bad_spans,
                const BwSettings *settings, double from_s, GArray *found[BW_N_EPISODE_KINDS])
{
  const BwBeats beats = bw_beats_from (all, from_s);
  const BwBeats maternal = bw_beats_from (&analysis->maternal, from_s);
  const BwAlertLimits *limits = bw_alert_limits (analysis, settings);
  g_autoptr (GArray) unseen = bw_spans_new ();

  /* In a list, a pause looks like missed beats and a racing heart like extra ones. */
  for (guint i = 0; i < bad_spans->len; i++)
    if (BW_SPAN (bad_spans, i)->kind != BW_REASON_INTERVALS)
      g_array_append_vals (unseen, BW_SPAN (bad_spans, i), 1);

  /* A list of beats says nothing of the time before its first. */
  for (gssize i = analysis->beats.amplitude != NULL ? -1 : 0; i < beats.n; i++) {
    const double last_s = i >= 0 ? beats.time_s[i] : 0;
    const double next_s = i + 1 < beats.n ? beats.time_s[i + 1] : analysis->duration_s;

    if (next_s - last_s >= limits->pause_s)
      find_pause (last_s, next_s, limits->pause_s, unseen, found[BW_EPISODE_PAUSE]);
  }
  find_rates (&beats, unseen, limits, SLOW_LONG_INTERVALS * analysis->species.long_interval_s,
              found[BW_EPISODE_FAST], found[BW_EPISODE_SLOW]);
  if (maternal.n > 0)
    find_maternal_rates (&maternal, bad_spans, settings, found);
}
