/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Turns the doubt about each beat into spans of noise. */

#include "detect/bw-doubt.h"

#include "dsp/bw-stats.h"

/* A span stops just short of the trusted beat beside it, whose other interval still counts. */
#define CLEARANCE_S 0.002

#define MISS_RATIO 1.6F
#define MISS_REACH 5

static double
time_of (const GArray *beats, gssize i)
{
  return BW_BEAT (beats, i)->time_s;
}

void
bw_doubt_mark (const GArray *beats, const float *doubts, const BwTrace *trace,
               const BwDoubtRules *rules, GArray *bad_spans)
{
  const gssize n = beats->len;
  gssize first = 0;
  gssize end = 0;

  for (gssize i = 0; i < n; i++) {
    while (first + 1 < i && time_of (beats, first) < time_of (beats, i) - rules->reach_s)
      first++;
    while (end < n && (end <= i + 1 || time_of (beats, end) <= time_of (beats, i) + rules->reach_s))
      end++;
    if (doubts[i] < rules->clean || bw_mean (doubts + first, end - first) <= 1)
      continue;

    const double start_s = i > 0 ? time_of (beats, i - 1) + CLEARANCE_S : trace->first_s;
    const double end_s =
        i + 1 < n ? time_of (beats, i + 1) - CLEARANCE_S : bw_trace_time (trace, (double) trace->n);

    bw_spans_append (bad_spans, start_s, end_s, BW_REASON_NOISE, rules->join_s);
  }
}

void
bw_doubt_mark_misses (const GArray *beats, const BwTrace *trace, GArray *bad_spans)
{
  const gssize n = beats->len;
  g_autofree double *edges_s = g_new (double, n + 2);
  g_autofree float *intervals = g_new (float, 2 * (n + 1));
  float *medians = intervals + n + 1;

  edges_s[0] = trace->first_s;
  for (gssize i = 0; i <= n; i++) {
    edges_s[i + 1] = i < n ? time_of (beats, i) : bw_trace_time (trace, (double) trace->n);
    intervals[i] = (float) (edges_s[i + 1] - edges_s[i]);
  }
  bw_running_quantile (intervals, n + 1, MISS_REACH, 0.4, medians);
  for (gssize i = 0; i <= n; i++)
    if (intervals[i] > MISS_RATIO * medians[i] || n < 3)
      bw_spans_paint (bad_spans, edges_s[i] + (i > 0) * CLEARANCE_S,
                      edges_s[i + 1] - (i < n) * CLEARANCE_S, BW_REASON_NOISE);
}
