/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Missed and extra beats, against the median of the intervals around them. */

#include "rhythm/bw-interval-faults.h"

#include <math.h>

/* An interval is long if it passes both its neighbours and the medians on both sides by this
 * logarithm, 25%, and by this many times the usual change. */
#define LEAST_LENGTHENING 0.22F
#define LENGTHENING_JITTERS 5.0F
/* Two intervals are one that was cut if they add up to the median within this logarithm. */
#define SUM_TOLERANCE 0.15F
/* In a list, a long interval is taken for a missed beat from this many times the last. */
#define MISSED_RATIO 1.7F
/* A list of beats that stops for this many long intervals has lost the signal. */
#define DROPOUT_INTERVALS 6

static gboolean
is_long (const BwTiming *timing, gssize i)
{
  const float *lengths = timing->lengths + i;

  if (lengths[0] - LEAST_LENGTHENING < MIN (lengths[-1], lengths[1]))
    return FALSE;

  const float before = bw_timing_before (timing, i);
  const float after = bw_timing_after (timing, i - 1);
  const float least =
      MAX (LEAST_LENGTHENING, LENGTHENING_JITTERS * bw_timing_pace (timing, i)->jitter);

  /* The rest after an early beat is no fault. */
  if (lengths[-1] < MIN (before, after) - SUM_TOLERANCE)
    return FALSE;
  if (lengths[0] - logf (MISSED_RATIO) > MAX (MIN (lengths[-1], lengths[1]), MIN (before, after)))
    return TRUE;
  /* A surge of the vagus ebbs over the next beats, and is real variability. */
  return lengths[0] - least > MAX (MAX (lengths[-1], lengths[1]), MAX (before, after));
}

static gboolean
is_cut (const BwTiming *timing, gssize i)
{
  const float usual = (bw_timing_before (timing, i) + bw_timing_after (timing, i)) / 2;

  return i + 1 < timing->n &&
         fabsf (logf ((float) (timing->time_s[i + 1] - timing->time_s[i - 1])) - usual) <
             SUM_TOLERANCE;
}

void
bw_interval_faults_find (const BwClassing *classing)
{
  const BwTiming *timing = classing->timing;
  guint8 *flags = classing->flags;

  for (gssize i = 1; i < timing->n && !classing->species->swings; i++) {
    if (flags[i] & BW_BEAT_IRREGULAR)
      continue;
    if (is_long (timing, i))
      flags[i] |= BW_BEAT_AFTER_MISSED;
    else if (timing->lengths[i] < bw_timing_pace (timing, i)->median - SUM_TOLERANCE &&
             !(flags[i - 1] & BW_BEAT_EXTRA) && classing->classes[i] != BW_CLASS_V &&
             is_cut (timing, i))
      flags[i] |= BW_BEAT_EXTRA;
  }
}

static gboolean
is_faulty (const BwBeats *beats, gssize i, const BwSpecies *species)
{
  const double interval_s = beats->time_s[i] - beats->time_s[i - 1];

  if (interval_s < MIN (species->refractory_s, 60 / species->fastest_bpm) ||
      (beats->flags[i] | beats->flags[i - 1]) & BW_BEAT_EXTRA)
    return TRUE;
  /* A healthy horse at rest drops single beats. */
  return beats->flags[i] & BW_BEAT_AFTER_MISSED && species->id != BW_SPECIES_HORSE &&
         (i < 2 || interval_s > MISSED_RATIO * (beats->time_s[i - 1] - beats->time_s[i - 2]));
}

void
bw_interval_faults_mark (const BwBeats *beats, const BwSpecies *species, GArray *bad_spans)
{
  g_autoptr (GArray) faults = bw_spans_new ();
  const double dropout_s = DROPOUT_INTERVALS * species->long_interval_s;

  for (gssize i = 0; i < beats->n; i++) {
    const double from_s = i > 0 ? beats->time_s[i - 1] : 0;

    if (beats->time_s[i] - from_s > dropout_s)
      bw_spans_append (faults, from_s, beats->time_s[i], BW_REASON_GAP, 0);
    else if (i > 0 && is_faulty (beats, i, species))
      bw_spans_append (faults, from_s, beats->time_s[i], BW_REASON_INTERVALS, 0);
  }
  bw_spans_overlay (faults, bad_spans);
  g_array_set_size (bad_spans, 0);
  g_array_append_vals (bad_spans, faults->data, faults->len);
}
