/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Beat classification after Lipponen and Tarvainen (2019). */

#include "detect/bw-interval-classes.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* The paper's constants: thresholds are 5.2 quartile deviations of the 91 beats around, the median
 * is of 11, and two more shape the region in which a beat is ectopic. */
#define THRESHOLD_DEVIATIONS 5.2F
#define THRESHOLD_REACH 45
#define MEDIAN_REACH 5
#define ECTOPIC_SLOPE 0.13F
#define ECTOPIC_OFFSET 0.17F
#define FAR_FROM_MEDIAN 3
/* The thresholds move slowly, so they are worked out once for this many beats. */
#define THRESHOLD_HOP 30
/* In a very steady rhythm the thresholds would shrink until a sigh passed for an ectopic beat. */
#define LEAST_THRESHOLD_SHARE 0.08F
/* Frequent ectopic beats would raise the thresholds above themselves. But unlike fibrillation they
 * leave many intervals close to one of the few before, and the lower quartile of those distances
 * caps the thresholds: at this many times itself, and no lower than the swing of a deep breath. */
#define LONGEST_PATTERN 3
#define MOST_THRESHOLD_QUARTILES 8
#define LEAST_CAP_SHARE 0.15F
/* An odd-shaped beat this much earlier than usual is ventricular, however irregular the rest. */
#define PREMATURE_SHARE 0.9F

/* A list of beats that stops for this many long intervals has lost the signal. */
#define DROPOUT_INTERVALS 6

typedef struct {
  gssize n;
  /* Interval i ends at beat i. */
  float *interval;
  float *median;
  /* The change from the interval before, and the distance from the median, in thresholds. */
  float *change;
  float *distance;
  float *threshold;
} Series;

/* The quartile of how far each of @n values is from the one @lag before it, or from zero. */
static float
quartile_of_sizes (const float *values, gssize n, gssize lag, double quantile)
{
  float sizes[2 * THRESHOLD_REACH + 1];

  for (gssize i = lag; i < n; i++)
    sizes[i - lag] = fabsf (values[i] - (lag > 0 ? values[i - lag] : 0));
  return bw_quantile_in_place (sizes, n - lag, quantile);
}

/* Divides @values by their threshold, which is also left in the series. */
static void
normalise (const Series *series, float *values)
{
  const gssize n = series->n;

  for (gssize at = 0; at < n; at += THRESHOLD_HOP) {
    const gssize first =
        CLAMP (at + THRESHOLD_HOP / 2 - THRESHOLD_REACH, 0, MAX (n - 2L * THRESHOLD_REACH - 1, 0));
    const gssize count = MIN (2 * THRESHOLD_REACH + 1, n - first);
    const float least_cap = LEAST_CAP_SHARE * series->median[at];
    float size = THRESHOLD_DEVIATIONS *
                 (quartile_of_sizes (values + first, count, 0, 0.75) -
                  quartile_of_sizes (values + first, count, 0, 0.25)) /
                 2;

    for (gssize lag = 1; lag <= LONGEST_PATTERN && size > least_cap; lag++)
      size = fminf (size, fmaxf (least_cap, MOST_THRESHOLD_QUARTILES *
                                                quartile_of_sizes (series->interval + first, count,
                                                                   lag, 0.25)));
    for (gssize i = at; i < MIN (at + THRESHOLD_HOP, n); i++)
      series->threshold[i] = MAX (size, LEAST_THRESHOLD_SHARE * series->median[i]);
  }
  for (gssize i = 0; i < n; i++)
    values[i] /= series->threshold[i];
}

static float
change_at (const Series *series, gssize i)
{
  return i >= 0 && i < series->n ? series->change[i] : 0;
}

/* Short, long, short changes around interval i, or the reverse: the beat before it is displaced. */
static gboolean
follows_ectopic (const Series *series, gssize i)
{
  const float change = series->change[i];
  const float before = change_at (series, i - 1);
  const float after = change_at (series, i + 1);

  if (change > 1)
    return MAX (before, after) < -ECTOPIC_SLOPE * change - ECTOPIC_OFFSET;
  return change < -1 && MIN (before, after) > -ECTOPIC_SLOPE * change + ECTOPIC_OFFSET;
}

static void
classify_by_intervals (const Series *series, guint8 *flags)
{
  for (gssize i = 1; i < series->n; i++) {
    const float change = series->change[i];
    const float next = change_at (series, i + 1);
    const float later = change_at (series, i + 2);
    const gboolean is_long =
        (change > 1 && MIN (next, later) < -1) || series->distance[i] > FAR_FROM_MEDIAN;
    const gboolean is_short =
        (change < -1 && MAX (next, later) > 1) || series->distance[i] < -FAR_FROM_MEDIAN;
    const float interval = series->interval[i];
    const float median = series->median[i];
    const float tolerance = MIN (series->threshold[i], median / 5);

    if (change > 1 && follows_ectopic (series, i) &&
        (series->interval[i - 1] < median || series->change[i - 1] < -1))
      flags[i - 1] |= flags[i - 1] & BW_BEAT_EXTRA ? 0 : BW_BEAT_ECTOPIC;
    else if (is_long && fabsf (interval / 2 - median) < tolerance)
      flags[i] |= BW_BEAT_AFTER_MISSED;
    else if (is_short && i + 1 < series->n &&
             fabsf (interval + series->interval[i + 1] - median) < tolerance)
      flags[i] |= BW_BEAT_EXTRA;
    else if (is_short && change < -1 && interval < PREMATURE_SHARE * median &&
             !(flags[i - 1] & BW_BEAT_EXTRA))
      flags[i] |= BW_BEAT_ECTOPIC;
    else if (is_long && interval > 1.5F * median && !(flags[i - 1] & BW_BEAT_ECTOPIC))
      flags[i] |= BW_BEAT_AFTER_MISSED;
  }
}

static void
classify (const double *time_s, guint8 *flags, gssize n, const BwSpecies *species,
          const GArray *bad_spans)
{
  g_autofree float *memory = g_new0 (float, 5 * n);
  const Series series = { n, memory, memory + n, memory + 2 * n, memory + 3 * n, memory + 4 * n };

  /* An interval across a bad span is none, and takes the length of the last real one. */
  series.interval[0] = (float) (time_s[1] - time_s[0]);
  for (gssize i = 1; i < n; i++)
    series.interval[i] = bw_spans_touch (bad_spans, time_s[i - 1], time_s[i])
                             ? series.interval[i - 1]
                             : (float) (time_s[i] - time_s[i - 1]);
  bw_running_quantile (series.interval, n, MEDIAN_REACH, 0.5, series.median);

  for (gssize i = 1; i < n; i++) {
    const float distance = series.interval[i] - series.median[i];
    const float usual = species->swings
                            ? MIN (series.median[i], series.interval[i - 1])
                            : MAX (series.median[i], series.interval[MIN (i + 1, n - 1)]);

    series.change[i] = series.interval[i] - series.interval[i - 1];
    series.distance[i] = distance < 0 ? 2 * distance : distance;
    /* In a run of them, none is early against its neighbours. */
    if (flags[i] & BW_BEAT_SUSPECT &&
        (series.interval[i] < PREMATURE_SHARE * usual || flags[i - 1] & BW_BEAT_ECTOPIC))
      flags[i] |= BW_BEAT_ECTOPIC;
  }
  if (species->swings)
    return;
  normalise (&series, series.change);
  normalise (&series, series.distance);
  classify_by_intervals (&series, flags);
}

void
bw_classify_by_intervals (const double *time_s, guint8 *flags, gssize n, const BwSpecies *species,
                          const GArray *bad_spans)
{
  for (gssize i = 0; i < n; i++)
    flags[i] &= ~(BW_BEAT_ECTOPIC | BW_BEAT_AFTER_MISSED | BW_BEAT_EXTRA);
  if (n > LONGEST_PATTERN)
    classify (time_s, flags, n, species, bad_spans);
}

void
bw_mark_interval_faults (const BwBeats *beats, const BwSpecies *species, GArray *bad_spans)
{
  g_autoptr (GArray) faults = bw_spans_new ();
  const double dropout_s = DROPOUT_INTERVALS * species->long_interval_s;

  for (gssize i = 0; i < beats->n; i++) {
    const double from_s = i > 0 ? beats->time_s[i - 1] : 0;
    const double to_s = beats->time_s[i];

    if (to_s - from_s > dropout_s)
      bw_spans_append (faults, from_s, to_s, BW_REASON_GAP, 0);
    else if (i > 0 && (to_s - from_s < species->refractory_s ||
                       beats->flags[i] & (BW_BEAT_AFTER_MISSED | BW_BEAT_EXTRA) ||
                       beats->flags[i - 1] & BW_BEAT_EXTRA))
      bw_spans_append (faults, from_s, to_s, BW_REASON_INTERVALS, 0);
  }
  bw_spans_overlay (faults, bad_spans);
  g_array_set_size (bad_spans, 0);
  g_array_append_vals (bad_spans, faults->data, faults->len);
}

double
bw_beats_usual_bpm (const BwBeats *beats, const GArray *bad_spans)
{
  const gssize stride = beats->n / 2000 + 1;
  g_autofree float *intervals = g_new (float, beats->n / stride + 1);
  gssize n = 0;

  for (gssize i = 1; i < beats->n; i += stride)
    if (!bw_spans_touch (bad_spans, beats->time_s[i - 1], beats->time_s[i]))
      intervals[n++] = (float) (beats->time_s[i] - beats->time_s[i - 1]);
  return 60 / bw_quantile_in_place (intervals, n, 0.5);
}
