/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lists the intervals between beats that a figure may use. */

#include "measures/bw-intervals.h"

#include <math.h>

#include "dsp/bw-spline.h"
#include "dsp/bw-stats.h"

static inline gboolean
is_normal (BwBeatFlags first, BwBeatFlags second)
{
  const BwBeatFlags spoiling =
      BW_BEAT_ECTOPIC | BW_BEAT_SUSPECT | BW_BEAT_EXTRA | BW_BEAT_NOT_SINUS;

  return second & BW_BEAT_UNCORRECTED ||
         !((first | second) & spoiling || second & BW_BEAT_AFTER_MISSED);
}

BwIntervals *
bw_intervals_new (const BwBeats *beats, const GArray *left_out, double start_s, double end_s)
{
  const double *time_s = beats->time_s;
  const gssize first = MAX (bw_lower_bound (time_s, beats->n, start_s), 1);
  const gssize end = MAX (bw_lower_bound (time_s, beats->n, end_s), first);
  BwIntervals *self = g_new0 (BwIntervals, 1);
  guint span = end > first ? bw_spans_find (left_out, time_s[first - 1]) : 0;

  self->time_s = g_new (double, end - first + 1);
  self->beat = g_new (gssize, end - first + 1);
  self->ms = g_new (double, end - first + 1);
  self->flags = g_new (guint8, end - first + 1);
  for (gssize i = first; i < end; i++) {
    while (span < left_out->len && BW_SPAN (left_out, span)->end_s <= time_s[i - 1])
      span++;
    if (span < left_out->len && BW_SPAN (left_out, span)->start_s < time_s[i])
      continue;

    const gboolean normal = is_normal (beats->flags[i - 1], beats->flags[i]);
    const gboolean joined = self->n > 0 && self->beat[self->n - 1] == i - 1;

    self->time_s[self->n] = time_s[i];
    self->beat[self->n] = i;
    self->ms[self->n] = 1000 * (time_s[i] - time_s[i - 1]);
    self->flags[self->n++] = (normal ? BW_INTERVAL_NORMAL : 0) | (joined ? BW_INTERVAL_JOINED : 0);
  }
  return self;
}

void
bw_intervals_free (BwIntervals *self)
{
  g_free (self->time_s);
  g_free (self->beat);
  g_free (self->ms);
  g_free (self->flags);
  g_free (self);
}

double
bw_intervals_mean_bpm (const BwIntervals *self)
{
  double sum_ms = 0;

  for (gssize i = 0; i < self->n; i++)
    sum_ms += self->ms[i];
  return self->n > 0 ? 60000 * (double) self->n / sum_ms : NAN;
}

double
bw_maternal_bpm (const BwAnalysis *analysis, double start_s, double end_s)
{
  /* Where the mother's beat was lost, one interval would span the whole loss. */
  const double longest_s = 2;
  const BwBeats *beats = &analysis->maternal;
  double sum_s = 0;
  double count = 0;

  for (gssize i = MAX (bw_lower_bound (beats->time_s, beats->n, start_s), 1);
       i < beats->n && beats->time_s[i] < end_s; i++)
    if (beats->time_s[i] - beats->time_s[i - 1] < longest_s) {
      sum_s += beats->time_s[i] - beats->time_s[i - 1];
      count++;
    }
  return count > 0 ? 60 * count / sum_s : NAN;
}

gssize
bw_intervals_run_end (const BwIntervals *self, gssize first)
{
  gssize end = first + 1;

  while (end < self->n && self->flags[end] & BW_INTERVAL_JOINED)
    end++;
  return end;
}

float *
bw_intervals_resample (const BwIntervals *self, const double *values, gssize first, gssize end,
                       double start_s, double rate_hz, gssize n)
{
  g_autofree double *x = g_new (double, 2 * (end - first) + 1);
  double *y = x + (end - first);
  gssize count = 0;

  for (gssize i = first; i < end; i++) {
    x[count] = self->time_s[i];
    y[count] = values != NULL ? values[i] : self->ms[i];
    count += self->flags[i] & BW_INTERVAL_NORMAL && !isnan (y[count]);
  }
  if (count < 4 || n < 1)
    return NULL;

  float *curve = g_new (float, n);

  bw_spline_sample (x, y, count, start_s, 1 / rate_hz, curve, n);
  return curve;
}
