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
#define REGULARITY 1.5F
#define MOST_INTERVAL_COST 0.9F
#define ECHO_COST 1.5F
/* Doubt adds up from unlikeness and from a rise steeper than any pulse's, as in movement. */
#define UNLIKENESS_WEIGHT 7.0F
#define STEEPEST 1.6F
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
    const float doubt = UNLIKENESS_WEIGHT * (1 - (match.likeness + match.usual_likeness) / 2) +
                        MAX (pulse->height - STEEPEST, 0);

    doubts[i] = (float) input->settings.strictness * MIN (doubt, MOST_DOUBT);
  }
  bw_doubt_mark (chunk->beats, doubts, trace, &rules, chunk->bad_spans);
}

gboolean
bw_pulse_detect (const BwInput *input, BwChunk *chunk, GError **error)
{
  const BwSpecies *species = &input->species;
  const double pace = bw_species_pace (species);
  const BwTraceSpec spec = { MARGIN_S / pace, LEAST_RATE_HZ * pace, 0.1 / pace, 0.5 / pace, TRUE };
  const BwPickRules rules = { species->refractory_s, MOST_INTERVAL_COST, ECHO_S / pace, ECHO_COST };
  g_auto (BwTrace) trace = { 0 };

  if (!bw_trace_read (&trace, input, 0, chunk, &spec, error))
    return FALSE;

  g_autofree float *band = g_memdup2 (trace.values, trace.n * sizeof (float));
  g_autofree float *slopes = g_new (float, trace.n);
  const BwCurve slope = { slopes, trace.n, trace.first_s, trace.rate_hz };

  bw_filter_band (band, trace.n, trace.rate_hz, BAND_LOW_HZ * pace, BAND_HIGH_HZ * pace);
  find_slope (band, trace.n, species->long_interval_s, &slope);
  bw_trace_blank_faults (&trace, slopes, RISE_S / pace);
  bw_curve_level (&slope, species->long_interval_s);

  g_autoptr (GArray) pulses = bw_curve_find_peaks (&slope, LEAST_SLOPE);

  for (guint i = 0; i < pulses->len; i++) {
    BwCandidate *pulse = BW_CANDIDATE (pulses, i);

    *pulse =
        (BwCandidate){ pulse->time_s, logf (MIN (pulse->height, 1) / EVEN_SLOPE), pulse->height,
                       (float) (60 / species->typical_bpm), species->swings ? 0 : REGULARITY };
  }
  bw_curve_pick (pulses, &rules, 2);
  for (guint i = 0; i < pulses->len; i++) {
    const BwBeat beat = describe_pulse (&trace, band, BW_CANDIDATE (pulses, i)->time_s, pace);

    g_array_append_val (chunk->beats, beat);
  }
  judge (input, &trace, &slope, pulses, chunk);
  bw_spans_overlay (chunk->bad_spans, trace.faults);
  return TRUE;
}
