/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds ventricular flutter and fibrillation by their spectrum. */

#include "detect/ecg/bw-chaos.h"

#include <math.h>

#include "dsp/bw-spectrum.h"
#include "dsp/bw-stats.h"

/* For a human; all of it scales with the species' pace. */
#define BLOCK_S 4.0
#define HOP_S 1.0
/* Flutter and fibrillation lie in the first band. Their share is taken of the second. */
#define WAVE_LOW_HZ 2.3
#define WAVE_HIGH_HZ 9.0
#define ALL_LOW_HZ 1.2
#define ALL_HIGH_HZ 30.0
#define LEAST_WAVE_SHARE 0.6
/* A dying heart's flutter is slower still, but has this share of all its power close to one tone.
 */
#define LEAST_TONE_SHARE 0.7
#define TONE_WIDTH_HZ 0.4
/* They never return to a baseline, so their slope is about as even as a sine's (0.9), where
 * beats and most artefacts come in bursts. This is its mean size over its root mean square. */
#define LEAST_EVENNESS 0.68
/* So many blocks in a row make it sustained. */
#define LEAST_BLOCKS 2
#define LEAST_BURST_S 1.3
#define BURST_MARGIN_S 0.7
/* A signal with this share of its power in one tone is no heartbeat, however steady. */
#define PURE_TONE_SHARE 0.985
#define PURE_TONE_WIDTH_HZ 0.8
/* A QRS complex's slope is gathered in its middle, and a wave's is spread evenly. See BwWidth. */
#define WAVE_SPREAD 1.9F
#define SLOW_INTERVAL_S 0.6
/* The heart beats on through an artefact if this share of the beats keep their usual shape, within
 * this unlikeness, in some lead. */
#define LEAST_USUAL_SHARE 0.6
#define USUAL_UNLIKE 0.7F
/* Or if they have another shape that is this common, slow, and plainly no wave. */
#define COMMON_SHARE 0.05
#define SHARP_SPREAD 1.7F

static double
evenness (const float *values, gssize n, gssize lag)
{
  float sizes = 0;
  float squares = 0;

#pragma omp simd reduction(+ : sizes, squares)
  for (gssize i = lag; i < n; i++) {
    sizes += fabsf (values[i] - values[i - lag]);
    squares += (values[i] - values[i - lag]) * (values[i] - values[i - lag]);
  }
  return squares > 0 ? sizes / sqrt (squares * (double) (n - lag)) : 0;
}

static gboolean
is_chaotic (const BwTrace *trace, double start_s, double end_s, double pace)
{
  const gssize first = bw_trace_index (trace, start_s);
  const gssize n = bw_trace_index (trace, end_s) - first;

  if (evenness (trace->values + first, n, lround (trace->rate_hz / (4 * WAVE_HIGH_HZ * pace))) <
      LEAST_EVENNESS)
    return FALSE;

  g_autoptr (BwSpectrum) spectrum =
      bw_spectrum_of (trace->values + first, n, trace->rate_hz, BW_TAPER_EDGES, 1);

  const double all = bw_spectrum_power (spectrum, ALL_LOW_HZ * pace, ALL_HIGH_HZ * pace);
  const gssize peak = bw_spectrum_peak (spectrum, 0, WAVE_HIGH_HZ * pace);
  const double tone_hz = peak >= 0 ? bw_spectrum_peak_hz (spectrum, peak) : 0;

  return bw_spectrum_power (spectrum, WAVE_LOW_HZ * pace, WAVE_HIGH_HZ * pace) >
             LEAST_WAVE_SHARE * all ||
         (tone_hz > ALL_LOW_HZ * pace &&
          bw_spectrum_power (spectrum, tone_hz - TONE_WIDTH_HZ * pace,
                             tone_hz + TONE_WIDTH_HZ * pace) >
              LEAST_TONE_SHARE * bw_spectrum_power (spectrum, 0, ALL_HIGH_HZ * pace));
}

static gboolean
is_pure_tone (const BwTrace *trace, double start_s, double pace)
{
  const gssize first = bw_trace_index (trace, start_s);
  const gssize n = bw_trace_index (trace, start_s + BLOCK_S / pace) - first;
  g_autoptr (BwSpectrum) spectrum =
      bw_spectrum_of (trace->values + first, n, trace->rate_hz, BW_TAPER_HANN, 1);
  const gssize peak = bw_spectrum_peak (spectrum, 0, ALL_HIGH_HZ * pace);
  const double tone_hz = peak >= 0 ? bw_spectrum_peak_hz (spectrum, peak) : 0;

  return bw_spectrum_power (spectrum, MAX (tone_hz - PURE_TONE_WIDTH_HZ * pace, 0),
                            tone_hz + PURE_TONE_WIDTH_HZ * pace) >
         PURE_TONE_SHARE * bw_spectrum_power (spectrum, 0, ALL_HIGH_HZ * pace);
}

static void
doubt_pure_tones (const BwTrace *traces, guint n_leads, double pace, BwChunk *chunk)
{
  const double block_s = BLOCK_S / pace;
  const double end_s = bw_trace_time (traces, (double) traces->n);
  g_autoptr (GArray) tones = bw_spans_new ();

  for (int block = 0; traces->first_s + (block + 1) * block_s <= end_s; block++) {
    const double start_s = traces->first_s + block * block_s;
    gboolean pure = TRUE;

    for (guint lead = 0; lead < n_leads && pure; lead++)
      pure = is_pure_tone (&traces[lead], start_s, pace);
    if (pure)
      bw_spans_append (tones, start_s, start_s + 2 * block_s > end_s ? end_s : start_s + block_s,
                       BW_REASON_NOISE, block_s / 2);
  }
  bw_spans_overlay (tones, chunk->bad_spans);
  bw_spans_overlay (chunk->bad_spans, tones);
}

/* Waves too smooth to be taken for beats leave a long interval, which is no pause. */
static void
doubt_busy_pauses (const BwTrace *traces, guint n_leads, double pace, BwChunk *chunk)
{
  for (guint i = 1; i < chunk->beats->len; i++) {
    const double from_s = BW_BEAT (chunk->beats, i - 1)->time_s;
    const double to_s = BW_BEAT (chunk->beats, i)->time_s;
    const double middle_s = (from_s + to_s) / 2;
    const gboolean is_pause = (to_s - from_s) * pace > BLOCK_S + LEAST_BLOCKS * HOP_S &&
                              !bw_spans_touch (chunk->bad_spans, middle_s, middle_s + HOP_S / pace);
    gboolean chaotic = FALSE;

    for (guint lead = 0; lead < n_leads && is_pause && !chaotic; lead++)
      chaotic = is_chaotic (&traces[lead], middle_s - BLOCK_S / pace / 2,
                            middle_s + BLOCK_S / pace / 2, pace);
    if (chaotic)
      bw_spans_paint (chunk->bad_spans, from_s, to_s, BW_REASON_NOISE);
  }
}

/* A subject may have several usual shapes, as one with a pacemaker has. */
static gboolean
is_usual (const BwChunk *chunk, guint index, double pace)
{
  const BwBeat *beat = BW_BEAT (chunk->beats, index);
  const BwCluster *cluster =
      beat->cluster >= 0 ? BW_CLUSTER (chunk->clusters, beat->cluster) : NULL;

  if (bw_beat_form (beat, BW_FORM_UNLIKE_LEAST) < USUAL_UNLIKE)
    return TRUE;
  return index > 0 && (beat->time_s - beat[-1].time_s) * pace > SLOW_INTERVAL_S &&
         cluster != NULL && cluster->n_members >= COMMON_SHARE * chunk->beats->len &&
         bw_complex_width (&cluster->mean).spread < SHARP_SPREAD;
}

/* @first is where to start looking among the chunk's beats, and moves on. */
static gboolean
beats_go_on (const BwChunk *chunk, double start_s, double end_s, double pace, guint *first)
{
  int n_beats = 0;
  int n_usual = 0;

  while (*first < chunk->beats->len && BW_BEAT (chunk->beats, *first)->time_s < start_s)
    ++*first;
  for (guint i = *first; i < chunk->beats->len && BW_BEAT (chunk->beats, i)->time_s < end_s; i++) {
    n_beats++;
    n_usual += is_usual (chunk, i, pace);
  }
  return n_usual >= 2 && n_usual >= LEAST_USUAL_SHARE * n_beats;
}

/* Whether the chunk's reference is a QRS complex, and not itself a wave of flutter. A paced one is
 * wide, but slow. */
static gboolean
reference_is_complex (const BwChunk *chunk, double pace)
{
  if (chunk->clusters->len == 0)
    return FALSE;

  const int reference = BW_CLUSTER (chunk->clusters, 0)->reference;
  const float spread = bw_complex_width (&BW_CLUSTER (chunk->clusters, reference)->mean).spread;
  guint n_slow = 0;

  for (guint i = 1; i < chunk->beats->len && spread >= WAVE_SPREAD; i++) {
    const BwBeat *beat = BW_BEAT (chunk->beats, i);

    n_slow += beat->cluster == reference &&
              (beat->time_s - beat[-1].time_s) * pace > SLOW_INTERVAL_S &&
              bw_beat_form (beat, BW_FORM_NOISE) < 1;
  }
  return spread < WAVE_SPREAD || 4 * n_slow > chunk->beats->len;
}

/* A burst too short for the blocks counts if it fills a span of noise in each of several leads. */
static void
find_bursts (const BwTrace *traces, guint n_leads, double pace, BwChunk *chunk)
{
  guint first_beat = 0;

  for (guint i = 0; i < chunk->bad_spans->len && n_leads > 1; i++) {
    const BwSpan *span = BW_SPAN (chunk->bad_spans, i);
    /* The span reaches to the trusted beats, and the rest before them is no part of it. */
    const double start_s = span->start_s + BURST_MARGIN_S / pace;
    const double end_s = span->end_s - BURST_MARGIN_S / pace;
    gboolean chaotic = span->kind == BW_REASON_NOISE && (end_s - start_s) * pace > LEAST_BURST_S &&
                       (end_s - start_s) * pace < BLOCK_S + LEAST_BLOCKS * HOP_S &&
                       !beats_go_on (chunk, start_s, end_s, pace, &first_beat);

    for (guint lead = 0; lead < n_leads && chaotic; lead++)
      chaotic = is_chaotic (&traces[lead], start_s, end_s, pace);
    if (chaotic)
      bw_spans_paint (chunk->chaotic_spans, start_s, end_s, 0);
  }
}

void
bw_chaos_find (const BwTrace *traces, guint n_leads, const BwSpecies *species, BwChunk *chunk)
{
  const double pace = bw_species_pace (species);
  const double block_s = BLOCK_S / pace;
  const double hop_s = HOP_S / pace;
  const gint64 last =
      (gint64) floor ((bw_trace_time (traces, (double) traces->n) - block_s) / hop_s);
  const gboolean has_complexes = reference_is_complex (chunk, pace);
  guint first_beat = 0;
  int run = 0;

  if (!has_complexes)
    doubt_pure_tones (traces, n_leads, pace, chunk);
  doubt_busy_pauses (traces, n_leads, pace, chunk);
  for (gint64 hop = (gint64) ceil (traces->first_s / hop_s);
       hop <= last && chunk->bad_spans->len > 0; hop++) {
    const double start_s = (double) hop * hop_s;
    const double doubtful_s =
        bw_spans_cover (chunk->bad_spans, start_s, start_s + block_s, BW_REASON_NOISE) +
        bw_spans_cover (chunk->bad_spans, start_s, start_s + block_s, BW_REASON_CLIPPED);
    /* Where the beats are trusted, their classes and rate speak instead. */
    const gboolean lost =
        doubtful_s > block_s / 2 &&
        !(has_complexes && beats_go_on (chunk, start_s, start_s + block_s, pace, &first_beat));
    gboolean chaotic = FALSE;

    for (guint lead = 0; lead < n_leads && lost && !chaotic; lead++)
      chaotic = is_chaotic (&traces[lead], start_s, start_s + block_s, pace);
    run = chaotic ? run + 1 : 0;
    if (run >= LEAST_BLOCKS)
      bw_spans_append (chunk->chaotic_spans, start_s - (LEAST_BLOCKS - 1) * hop_s,
                       start_s + block_s, 0, block_s);
  }
  if (has_complexes)
    find_bursts (traces, n_leads, pace, chunk);
}
