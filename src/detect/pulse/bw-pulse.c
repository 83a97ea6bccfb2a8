/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The pulse-wave front end: a beat is the steepest point of each pulse's rise. */

#include "detect/pulse/bw-pulse.h"

#include <math.h>

#include "detect/bw-doubt.h"
#include "detect/bw-peak-curve.h"
#include "detect/bw-shapes.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

/* For a human; all of it scales with the species' pace. */
#define LEAST_RATE_HZ 50.0
#define BAND_LOW_HZ 0.5
#define BAND_HIGH_HZ 8.0
#define RISE_S 0.2
#define SHAPE_REACH_S 0.24
#define ECHO_S 0.45
#define MARGIN_S 12.0
/* A rise this steep, against the usual one, is as likely a pulse as the wave that follows one. */
#define EVEN_SLOPE 0.3F
#define LEAST_SLOPE 0.08F
/* The rate is first taken from the rises above this, which no following wave reaches. */
#define SURE_SLOPE 0.55F
#define SURE_REACH 8
/* The following wave comes within these shares of the interval, in a slow heart and in a fast one.
 */
#define LEAST_ECHO_SHARE 0.45
#define MOST_ECHO_SHARE 0.7
/* The usual rise is the steepest within this many intervals. */
#define LEVEL_INTERVALS 2.0
/* Faint pulses must come within this share of the interval of when they are due. */
#define FAINT_SLACK 0.2
#define LEAST_FAINT_RUN 2
#define REGULARITY 1.5F
#define MOST_INTERVAL_COST 0.9F
#define ECHO_COST 1.5F
/* Doubt adds up from unlikeness and from a rise steeper than any pulse's, as in movement. */
#define UNLIKENESS_WEIGHT 7.0F
#define STEEPEST 1.6F
/* So does a rise that was passed over, from this share of its neighbours' steepness. */
#define RIVAL_SHARE 0.5F
#define RIVAL_WEIGHT 4.0F
#define MOST_DOUBT 2.5F
#define CLEAN_DOUBT 0.5F

/* A pulse rises faster than it falls, which tells which way up the sensor gives it. */
static void
find_slope (float *band, gssize n, double cell_s, const BwCurve *slope)
{
  const gssize cell = MAX (lround (cell_s * slope->rate_hz), 1);
  int votes = 0;

  for (gssize i = 0; i < n; i++)
    slope->values[i] = band[MIN (i + 1, n - 1)] - band[MAX (i - 1, 0)];
  for (gssize at = 0; at < n; at += cell) {
    float least;
    float greatest;

    bw_extremes (slope->values + at, MIN (cell, n - at), &least, &greatest);
    votes += (greatest > -least) - (greatest < -least);
  }
  for (gssize i = 0; votes < 0 && i < n; i++) {
    slope->values[i] = -slope->values[i];
    band[i] = -band[i];
  }
}

static BwBeat
describe_pulse (const BwTrace *trace, const float *band, double time_s, double pace)
{
  const gssize first = bw_trace_index (trace, time_s - RISE_S / pace);
  const gssize n = bw_trace_index (trace, time_s + RISE_S / pace) - first;
  float least;
  float greatest;

  bw_extremes (band + first, n, &least, &greatest);
  return (BwBeat){ time_s, greatest - least, trace->offset + bw_mean (trace->values + first, n) };
}

/* The steepest rise well between a pulse and the one before, against the lower of the two. */
static float
find_rival (const BwTrace *trace, const BwCurve *slope, const BwCandidate *pulse)
{
  const gssize first = bw_trace_index (trace, pulse[-1].time_s);
  const gssize end = bw_trace_index (trace, pulse->time_s);
  const float *values = slope->values;
  float rival = 0;

  for (gssize i = first + (end - first) / 4 + 1; i < end - (end - first) / 4 - 1; i++)
    if (values[i] > values[i - 1] && values[i] >= values[i + 1])
      rival = MAX (rival, values[i]);
  return rival / MAX (MIN (pulse[-1].height, pulse->height), EVEN_SLOPE);
}

static void
judge (const BwInput *input, const BwTrace *trace, const BwCurve *slope, const GArray *pulses,
       BwChunk *chunk)
{
  const double pace = bw_species_pace (&input->species);
  const float *leads[] = { slope->values };
  const float whole[] = { 1 };
  g_autoptr (BwShapes) shapes =
      bw_shapes_new (leads, 1, trace->n, lround (SHAPE_REACH_S / pace * trace->rate_hz), 2);
  g_autofree float *doubts = g_new (float, pulses->len + 1);
  const BwDoubtRules rules = { input->species.long_interval_s, CLEAN_DOUBT,
                               input->species.long_interval_s };

  for (guint i = 0; i < pulses->len; i++)
    bw_shapes_learn (shapes, bw_trace_index (trace, BW_CANDIDATE (pulses, i)->time_s), whole);
  bw_shapes_settle (shapes);
  for (guint i = 0; i < pulses->len; i++) {
    const BwCandidate *pulse = BW_CANDIDATE (pulses, i);
    const BwMatch match = bw_shapes_match (shapes, bw_trace_index (trace, pulse->time_s), whole);
    const float rival = i > 0 ? find_rival (trace, slope, pulse) : 0;
    const float doubt = RIVAL_WEIGHT * MAX (rival - RIVAL_SHARE, 0) +
                        UNLIKENESS_WEIGHT * (1 - (match.likeness + match.usual_likeness) / 2) +
                        MAX (pulse->height - STEEPEST, 0);

    doubts[i] = (float) input->settings.strictness * MIN (doubt, MOST_DOUBT);
  }
  bw_doubt_mark (chunk->beats, doubts, trace, &rules, chunk->bad_spans);
}

/* Sets the interval that each candidate expects from the rises that can be no echo. The species'
 * usual rate would not do: every second pulse of a heart twice as fast fits it. Returns the median.
 */
static double
expect_intervals (GArray *pulses, const BwSpecies *species, double refractory_s)
{
  const BwPickRules rules = { .refractory_s = refractory_s, .echo_s = refractory_s };
  BwCandidate *candidates = (BwCandidate *) pulses->data;
  g_autofree float *intervals_s = g_new (float, pulses->len + 1);
  double steep_s = -INFINITY;

  for (guint i = 0; i < pulses->len; i++) {
    const gboolean may_be_echo =
        candidates[i].time_s - steep_s < ECHO_S / bw_species_pace (species);

    if (candidates[i].height > SURE_SLOPE)
      steep_s = candidates[i].time_s;
    candidates[i].evidence =
        logf (MIN (candidates[i].height, 1) / (may_be_echo ? SURE_SLOPE : EVEN_SLOPE));
    candidates[i].expected_s = (float) (60 / species->typical_bpm);
  }

  g_autoptr (GArray) sure = bw_pick_beats (candidates, pulses->len, &rules);

  if (!bw_pick_expect (candidates, pulses->len, sure, SURE_REACH))
    return 60 / species->typical_bpm;
  for (guint i = 0; i < sure->len; i++)
    intervals_s[i] = candidates[g_array_index (sure, guint, i)].expected_s;
  return bw_quantile_in_place (intervals_s, sure->len, 0.5);
}

/* Appends the peaks between two pulses if one stands wherever a pulse is due, and all the others
 * are lower. An oximeter turns its gain down after movement, which must not pass for a pause. */
static void
add_faint_run (GArray *pulses, const BwCandidate *from, const BwCandidate *to,
               const BwCandidate *peaks, guint n_peaks)
{
  const double n_intervals = round ((to->time_s - from->time_s) / to->expected_s);
  const double interval_s = (to->time_s - from->time_s) / n_intervals;
  const guint first = pulses->len;
  float other = 0;
  gboolean even = TRUE;

  if (n_intervals - 1 < LEAST_FAINT_RUN)
    return;
  for (guint i = 0; i < n_peaks; i++) {
    const double place = (peaks[i].time_s - from->time_s) / interval_s;
    const double n_found = pulses->len - first;

    if (fabs (place - n_found - 1) < FAINT_SLACK && n_found + 1 < n_intervals)
      g_array_append_val (pulses, peaks[i]);
    else if (place > 1 && place < n_intervals - 1)
      other = MAX (other, peaks[i].height);
  }
  for (guint i = first; i < pulses->len; i++)
    even &= BW_CANDIDATE (pulses, i)->height > other;
  if (!even || pulses->len - first < n_intervals - 1)
    g_array_set_size (pulses, first);
}

static GArray *
add_faint_runs (const GArray *chosen, const GArray *peaks)
{
  GArray *pulses = g_array_sized_new (FALSE, FALSE, sizeof (BwCandidate), chosen->len);

  for (guint i = 0, end = 0; i < chosen->len; i++, end++) {
    const BwCandidate *pulse = BW_CANDIDATE (chosen, i);
    const guint first = end;

    while (BW_CANDIDATE (peaks, end)->time_s < pulse->time_s)
      end++;
    if (i > 0)
      add_faint_run (pulses, pulse - 1, pulse, BW_CANDIDATE (peaks, first), end - first);
    g_array_append_vals (pulses, pulse, 1);
  }
  return pulses;
}

/* Levels @slope, and chooses among its peaks. */
static GArray *
pick_pulses (const BwCurve *slope, const BwSpecies *species)
{
  const double shortest_s = MIN (species->refractory_s, 0.85 * 60 / species->fastest_bpm);
  g_autofree float *trial_values = g_memdup2 (slope->values, slope->n * sizeof (float));
  const BwCurve trial = { trial_values, slope->n, slope->first_s, slope->rate_hz };

  bw_curve_level (&trial, species->long_interval_s);

  g_autoptr (GArray) steep = bw_curve_find_peaks (&trial, SURE_SLOPE);
  const double first_s = expect_intervals (steep, species, shortest_s);

  bw_curve_level (slope, MIN (LEVEL_INTERVALS * first_s, species->long_interval_s));

  g_autoptr (GArray) pulses = bw_curve_find_peaks (slope, LEAST_SLOPE);
  const double usual_s = expect_intervals (pulses, species, shortest_s);
  const double echo_s = ECHO_S / bw_species_pace (species);
  const BwPickRules rules = {
    .refractory_s = CLAMP (usual_s / 2, shortest_s, species->refractory_s),
    .most_cost = MOST_INTERVAL_COST,
    .echo_s = CLAMP (echo_s, LEAST_ECHO_SHARE * usual_s, MOST_ECHO_SHARE * usual_s),
    .echo_cost = ECHO_COST,
  };

  for (guint i = 0; i < pulses->len; i++) {
    BwCandidate *pulse = BW_CANDIDATE (pulses, i);

    pulse->evidence = logf (MIN (pulse->height, 1) / EVEN_SLOPE);
    pulse->regularity = species->swings ? 0 : REGULARITY;
  }

  g_autoptr (GArray) chosen = g_array_copy (pulses);

  bw_curve_pick (chosen, &rules, 2);
  return add_faint_runs (chosen, pulses);
}

gboolean
bw_pulse_detect (const BwInput *input, BwChunk *chunk, GError **error)
{
  const BwSpecies *species = &input->species;
  const double pace = bw_species_pace (species);
  const BwTraceSpec spec = { MARGIN_S / pace, LEAST_RATE_HZ * pace, 0.1 / pace, 0.5 / pace, TRUE };
  g_auto (BwTrace) trace = { 0 };

  if (!bw_trace_read (&trace, input, 0, chunk, &spec, error))
    return FALSE;

  g_autofree float *band = g_memdup2 (trace.values, trace.n * sizeof (float));
  g_autofree float *slopes = g_new (float, trace.n);
  const BwCurve slope = { slopes, trace.n, trace.first_s, trace.rate_hz };

  bw_filter_band (band, trace.n, trace.rate_hz, BAND_LOW_HZ * pace, BAND_HIGH_HZ * pace);
  find_slope (band, trace.n, species->long_interval_s, &slope);
  bw_trace_blank_faults (&trace, slopes, RISE_S / pace);

  g_autoptr (GArray) pulses = pick_pulses (&slope, species);

  for (guint i = 0; i < pulses->len; i++) {
    const BwBeat beat = describe_pulse (&trace, band, BW_CANDIDATE (pulses, i)->time_s, pace);

    g_array_append_val (chunk->beats, beat);
  }
  judge (input, &trace, &slope, pulses, chunk);
  bw_spans_overlay (chunk->bad_spans, trace.faults);
  return TRUE;
}
