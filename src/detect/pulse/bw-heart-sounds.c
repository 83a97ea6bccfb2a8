/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The heart-sound front end. The two sounds of a beat are a fixed time apart, the systole, so a
 * beat is a peak in the loudness that has another one systole later. Systole is shorter and
 * steadier than diastole, which tells the first sound from the second. */

#include "detect/pulse/bw-heart-sounds.h"

#include <math.h>

#include "detect/bw-doubt.h"
#include "detect/bw-peak-curve.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* For a human. Most murmurs and voices lie above this band, and the second sound in its upper part.
 */
#define LEAST_RATE_HZ 800.0
#define BAND_LOW_HZ 30.0
#define BAND_HIGH_HZ 180.0
#define PITCH_SPLIT_HZ 75.0
#define LOUDNESS_RATE_HZ 100.0
#define LOUDNESS_BLUR_S 0.016
#define BACKGROUND_BLUR_S 0.09
#define MARGIN_S 4.0
#define SHORTEST_CYCLE_S 0.3
#define LONGEST_CYCLE_S 1.6
#define PACE_WINDOW_S 8.0
/* Systole lasts about this times the root of the cycle, and between these shares of that. */
#define SYSTOLE_PER_ROOT 0.335
#define SHORTEST_SYSTOLE 0.75
#define LONGEST_SYSTOLE 1.2
#define SYSTOLE_STEP_S 0.02
#define SYSTOLE_SLACK_S 0.02
/* What a hypothesis pays, a beat, for the square of its systole's departure from that. */
#define SYSTOLE_COST 3.0
/* And what it gains if its first sounds are the deeper ones. */
#define PITCH_WEIGHT 0.25
#define LOUDEST 1.2F
#define EVEN_LOUDNESS 0.35F
#define REGULARITY 10.0F
#define MOST_INTERVAL_COST 1.6F
/* Doubt is the loudness between the sounds over theirs, times this. */
#define NOISE_WEIGHT 1.45F
#define CLEAN_DOUBT 0.6F
/* All the beats are in doubt as another reading of the sound comes within this score a beat. */
#define SAFE_LEAD 0.1

typedef struct {
  double pace;
  /* Levelled loudness; its peaks alone; and the share of it in the upper part of the band. */
  BwCurve loudness;
  BwCurve peaks;
  BwCurve pitch;
} Sounds;

static float *
find_loudness (const BwTrace *trace, double pace, double low_hz, double high_hz, BwCurve *curve)
{
  /* Small hearts sound higher, but by much less than they are faster. */
  const double pitch = sqrt (pace);
  g_autofree float *band = g_memdup2 (trace->values, trace->n * sizeof (float));

  bw_filter_band (band, trace->n, trace->rate_hz, low_hz * pitch, high_hz * pitch);
  bw_trace_blank_faults (trace, band, 0);
  for (gssize i = 0; i < trace->n; i++)
    band[i] = fabsf (band[i]);
  *curve = (BwCurve){ NULL, trace->n, trace->first_s, trace->rate_hz };

  g_autofree float *coarse =
      bw_resample_to_at_least (band, &curve->n, &curve->rate_hz, LOUDNESS_RATE_HZ * pace);

  curve->values = g_new (float, curve->n);
  bw_filter_blur (coarse, curve->n, LOUDNESS_BLUR_S / pace * curve->rate_hz, curve->values);
  return curve->values;
}

static float
greatest_near (const BwCurve *curve, double time_s, double reach_s)
{
  const gssize first = lround ((time_s - reach_s - curve->first_s) * curve->rate_hz);
  const gssize end = lround ((time_s + reach_s - curve->first_s) * curve->rate_hz) + 1;

  return first >= 0 && end <= curve->n ? bw_max (curve->values + first, end - first) : 0;
}

/* The best beats for one cycle and systole, and how well they explain the sound. */
static GArray *
try_hypothesis (const Sounds *self, double cycle_s, double systole_s, double *score)
{
  const BwPickRules rules = { MAX (0.55 * cycle_s, 1.3 * systole_s), MOST_INTERVAL_COST, 1, 0 };
  const double departure = systole_s / (SYSTOLE_PER_ROOT * sqrt (cycle_s / self->pace)) - 1;
  GArray *beats = bw_curve_find_peaks (&self->peaks, -1);

  for (guint i = 0; i < beats->len; i++) {
    BwCandidate *beat = BW_CANDIDATE (beats, i);
    const float second =
        greatest_near (&self->peaks, beat->time_s + systole_s, SYSTOLE_SLACK_S / self->pace);

    *beat = (BwCandidate){ beat->time_s, beat->height + second - EVEN_LOUDNESS, beat->height,
                           (float) cycle_s, REGULARITY };
  }
  bw_curve_pick (beats, &rules, 1);

  *score = 0;
  for (guint i = 0; i < beats->len; i++) {
    const BwCandidate *beat = BW_CANDIDATE (beats, i);
    const double change = i > 0 ? (beat->time_s - beat[-1].time_s) / beat->expected_s - 1 : 0;

    *score += beat->evidence - MIN (REGULARITY * change * change, MOST_INTERVAL_COST) -
              SYSTOLE_COST * departure * departure;
    *score += PITCH_WEIGHT * (greatest_near (&self->pitch, beat->time_s + systole_s, 0) -
                              greatest_near (&self->pitch, beat->time_s, 0));
  }
  return beats;
}

typedef struct {
  GArray *beats;
  double systole_s;
  double score;
} Reading;

static void
reading_clear (gpointer reading)
{
  g_array_unref (((Reading *) reading)->beats);
}

static int
compare_scores (gconstpointer a, gconstpointer b)
{
  return (((const Reading *) a)->score < ((const Reading *) b)->score) -
         (((const Reading *) a)->score > ((const Reading *) b)->score);
}

static gboolean
mostly_agree (const GArray *a, const GArray *b)
{
  guint n_shared = 0;

  for (guint i = 0, k = 0; i < a->len; i++) {
    while (k < b->len && BW_CANDIDATE (b, k)->time_s < BW_CANDIDATE (a, i)->time_s)
      k++;
    n_shared += k < b->len && BW_CANDIDATE (b, k)->time_s == BW_CANDIDATE (a, i)->time_s;
  }
  return n_shared > 0.6 * MAX (a->len, b->len);
}

/* From 0, where the best reading is well ahead of any that has other beats, to 1 for a tie. */
static float
rivalry (const GArray *readings)
{
  const Reading *best = &g_array_index (readings, Reading, 0);

  for (const Reading *other = best + 1; other < best + readings->len; other++)
    if (!mostly_agree (best->beats, other->beats))
      return (float) MAX (
          1 - (best->score - other->score) / (SAFE_LEAD * MAX (best->beats->len, 1)), 0);
  return 0;
}

/* Each cycle and systole that is worth trying, as a Reading, best first. */
static GArray *
list_readings (const Sounds *self)
{
  /* The loudness also repeats at half and at twice the cycle, and where systole is a third of it,
   * at thirds. */
  static const double ratios[] = { 0.5, 0.75, 1, 1.5, 2, 3 };
  const BwPeriodRange range = { SHORTEST_CYCLE_S / self->pace, LONGEST_CYCLE_S / self->pace,
                                PACE_WINDOW_S / self->pace };
  g_autoptr (GArray) paces = bw_curve_follow_pace (&self->peaks, &range);
  g_autofree float *periods = g_new (float, paces->len);
  GArray *readings = g_array_new (FALSE, FALSE, sizeof (Reading));

  for (guint i = 0; i < paces->len; i++)
    periods[i] = (float) g_array_index (paces, BwPace, i).period_s;

  const double found_s = bw_quantile_in_place (periods, paces->len, 0.5);

  for (gsize k = 0; k < G_N_ELEMENTS (ratios); k++) {
    const double cycle_s = ratios[k] * found_s;
    const double usual_s = SYSTOLE_PER_ROOT * sqrt (cycle_s / self->pace);

    for (int step = 0; cycle_s >= range.shortest_s && cycle_s <= range.longest_s; step++) {
      const double systole_s = SHORTEST_SYSTOLE * usual_s + step * SYSTOLE_STEP_S / self->pace;
      Reading reading = { .systole_s = systole_s };

      if (systole_s > MIN (LONGEST_SYSTOLE * usual_s, 0.55 * cycle_s))
        break;
      reading.beats = try_hypothesis (self, cycle_s, systole_s, &reading.score);
      g_array_append_val (readings, reading);
    }
  }
  g_array_set_clear_func (readings, reading_clear);
  g_array_sort (readings, compare_scores);
  return readings;
}

/* A murmur fills systole or diastole, and leaves the other quiet; noise fills both. */
static float
doubt_of (const Sounds *self, const BwCandidate *beat, double systole_s)
{
  const double reach_s = SYSTOLE_SLACK_S / self->pace;
  const float sounds = (greatest_near (&self->loudness, beat->time_s, 0) +
                        greatest_near (&self->loudness, beat->time_s + systole_s, reach_s)) /
                       2;
  const float between =
      MIN (greatest_near (&self->loudness, beat->time_s + systole_s / 2, reach_s),
           greatest_near (&self->loudness, beat->time_s + (systole_s + beat->expected_s) / 2,
                          2 * reach_s));

  return NOISE_WEIGHT * MIN (between / MAX (sounds, 1e-6F), 1.5F) + MAX (sounds / 3 - 1, 0);
}

gboolean
bw_heart_sounds_detect (const BwInput *input, BwChunk *chunk, GError **error)
{
  const double long_interval_s = input->species.long_interval_s;
  Sounds self = { bw_species_pace (&input->species) };
  const BwTraceSpec spec = { MARGIN_S / self.pace, LEAST_RATE_HZ * sqrt (self.pace), 0.05, 0.3,
                             TRUE };
  const BwDoubtRules rules = { long_interval_s, CLEAN_DOUBT, long_interval_s };
  g_auto (BwTrace) trace = { 0 };
  if (!bw_trace_read (&trace, input, 0, chunk, &spec, error))
    return FALSE;

  g_autofree float *loudness =
      find_loudness (&trace, self.pace, BAND_LOW_HZ, BAND_HIGH_HZ, &self.loudness);
  g_autofree float *pitch =
      find_loudness (&trace, self.pace, PITCH_SPLIT_HZ, 2 * BAND_HIGH_HZ, &self.pitch);
  g_autofree float *peaks = g_new (float, self.loudness.n);
  g_autofree float *background = g_new (float, self.loudness.n);

  for (gssize i = 0; i < self.loudness.n; i++)
    pitch[i] = logf ((pitch[i] + 1e-12F) / (loudness[i] + 1e-12F)) + 20;
  bw_curve_level (&self.loudness, long_interval_s / 2);
  for (gssize i = 0; i < self.loudness.n; i++)
    peaks[i] = sqrtf (CLAMP (loudness[i], 0, LOUDEST));
  bw_filter_blur (peaks, self.loudness.n, BACKGROUND_BLUR_S / self.pace * self.loudness.rate_hz,
                  background);
  for (gssize i = 0; i < self.loudness.n; i++)
    peaks[i] = 2 * (peaks[i] - background[i]) + 0.01F * loudness[i] / (1 + loudness[i]);
  self.peaks = self.loudness;
  self.peaks.values = peaks;

  g_autoptr (GArray) readings = list_readings (&self);
  const Reading *best = readings->len > 0 ? &g_array_index (readings, Reading, 0) : NULL;
  const float rival = best != NULL ? rivalry (readings) : 0;
  g_autofree float *doubts = g_new (float, best != NULL ? best->beats->len + 1 : 1);

  for (guint i = 0; best != NULL && i < best->beats->len; i++) {
    const BwBeat beat = { BW_CANDIDATE (best->beats, i)->time_s, 1 };

    g_array_append_val (chunk->beats, beat);
    doubts[i] =
        (float) (input->settings.strictness *
                 (doubt_of (&self, BW_CANDIDATE (best->beats, i), best->systole_s) + rival));
  }
  bw_doubt_mark (chunk->beats, doubts, &trace, &rules, chunk->bad_spans);
  bw_doubt_mark_misses (chunk->beats, &trace, chunk->bad_spans);
  bw_spans_overlay (chunk->bad_spans, trace.faults);
  return TRUE;
}
