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
is_chaotic (const BwTrace *trace, double start_s, double pace)
{
  const gssize first = bw_trace_index (trace, start_s);
  const gssize n = bw_trace_index (trace, start_s + BLOCK_S / pace) - first;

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

void
bw_chaos_find (const BwTrace *traces, guint n_leads, const GArray *bad_spans,
               const BwSpecies *species, GArray *chaotic_spans)
{
  const double pace = bw_species_pace (species);
  const double block_s = BLOCK_S / pace;
  const double hop_s = HOP_S / pace;
  const gint64 last =
      (gint64) floor ((bw_trace_time (traces, (double) traces->n) - block_s) / hop_s);
  int run = 0;

  for (gint64 hop = (gint64) ceil (traces->first_s / hop_s); hop <= last; hop++) {
    const double start_s = (double) hop * hop_s;
    const double doubtful_s =
        bw_spans_cover (bad_spans, start_s, start_s + block_s, BW_REASON_NOISE) +
        bw_spans_cover (bad_spans, start_s, start_s + block_s, BW_REASON_CLIPPED);
    gboolean chaotic = FALSE;

    /* Where the beats are trusted, the rate alerts speak instead. */
    for (guint lead = 0; lead < n_leads && !chaotic && doubtful_s > block_s / 2; lead++)
      chaotic = is_chaotic (&traces[lead], start_s, pace);
    run = chaotic ? run + 1 : 0;
    if (run >= LEAST_BLOCKS)
      bw_spans_append (chaotic_spans, start_s - (LEAST_BLOCKS - 1) * hop_s, start_s + block_s, 0,
                       block_s);
  }
}
