/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The heart-sound front end. The two sounds of a beat are a fixed time apart, the systole, so a
 * beat is a peak in the loudness that has another one systole later. Each likely cycle and
 * systole is tried, and the reading that explains the sound best, in the right order, is taken. */

#include "detect/pulse/bw-heart-sounds.h"

#include <math.h>

#include "detect/bw-doubt.h"
#include "detect/bw-peak-curve.h"
#include "detect/pulse/bw-sound-order.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

/* For a human. Most murmurs and voices lie above this band. */
#define LEAST_RATE_HZ 1000.0
#define BAND_LOW_HZ 30.0
#define BAND_HIGH_HZ 180.0
#define LOUDNESS_RATE_HZ 160.0
#define LOUDNESS_BLUR_S 0.016
#define BACKGROUND_BLUR_S 0.09
#define MARGIN_S 4.0
#define PACE_WINDOW_S 8.0
/* Systole lasts about this times the root of the cycle, and between these shares of that. */
#define SYSTOLE_PER_ROOT 0.335
#define SHORTEST_SYSTOLE 0.75
#define LONGEST_SYSTOLE 1.2
#define SYSTOLE_STEP_S 0.02
#define SYSTOLE_SLACK_S 0.02
/* What a hypothesis pays, a beat, for the square of its systole's departure from that. */
#define SYSTOLE_COST 3.0
#define MOST_SYSTOLE_COST 0.25
/* The most that a beat gains from its own sounds' timbre, and from the order of the whole reading.
 */
#define TIMBRE_WEIGHT 0.25F
#define ORDER_WEIGHT 0.25
/* The logarithm of the odds at which those gains level off. */
#define SURE_ODDS 4.0F
/* Below these odds, the first sound cannot be told from the second. */
#define LEAST_ODDS 1.0
#define LOUDEST 1.2F
/* Fitted by tools/refit-constants --by-number on the CirCor patients that are not set aside. */
#define EVEN_LOUDNESS 0.35F
#define REGULARITY 5.1F
#define MOST_INTERVAL_COST 1.6F
/* Doubt is the loudness between the sounds over theirs, times this. */
#define NOISE_WEIGHT 1.45F
#define CLEAN_DOUBT 0.6F
/* All the beats are in doubt as another reading of the sound comes within this score a beat. */
#define SAFE_LEAD 0.1
/* And as clear peaks, of this height or more, are left over: too many, and beats were passed over.
 */
#define CLEAR_PEAK 0.25F
#define MOST_LEFT_OVER 0.3
/* Or as the beats fill less than this share of the time at their usual interval. */
#define LEAST_FILLED 0.85
/* Or as neighbours differ this many times more than beats that have one between them. */
#define ALTERNATION 1.6

typedef struct {
  double pace;
  /* Levelled loudness; its peaks alone; and its likeness to a first sound. */
  BwCurve loudness;
  BwCurve peaks;
  float *timbre;
} Sounds;

static float
greatest_near (const BwCurve *curve, double time_s, double reach_s)
{
  const gssize first = lround ((time_s - reach_s - curve->first_s) * curve->rate_hz);
  const gssize end = lround ((time_s + reach_s - curve->first_s) * curve->rate_hz) + 1;

  return first >= 0 && end <= curve->n ? bw_max (curve->values + first, end - first) : 0;
}

typedef struct {
  GArray *beats;
  double systole_s;
  /* The logarithm of the odds that the beats are first sounds, and not second ones. */
  double odds;
  double score;
} Reading;

/* The index of the highest peak within @reach_s of a time, or of the nearest end. */
static gssize
find_sound (const Sounds *self, double time_s, double reach_s)
{
  const BwCurve *peaks = &self->peaks;
  const gssize first =
      CLAMP (lround ((time_s - reach_s - peaks->first_s) * peaks->rate_hz), 0, peaks->n - 1);
  const gssize last =
      CLAMP (lround ((time_s + reach_s - peaks->first_s) * peaks->rate_hz), 0, peaks->n - 1);

  return first + bw_argmax (peaks->values + first, last + 1 - first);
}

static double
judge_order (const Sounds *self, const GArray *beats, double systole_s)
{
  const gssize n = beats->len;
  g_autofree double *first_s = g_new (double, 2 * n + 1);
  g_autofree float *contrasts = g_new (float, n + 1);
  double *second_s = first_s + n;

  for (gssize i = 0; i < n; i++) {
    const gssize first = find_sound (self, BW_CANDIDATE (beats, i)->time_s, 0);
    const gssize second = find_sound (self, BW_CANDIDATE (beats, i)->time_s + systole_s,
                                      2 * SYSTOLE_SLACK_S / self->pace);

    first_s[i] = (double) first / self->peaks.rate_hz;
    second_s[i] = (double) second / self->peaks.rate_hz;
    contrasts[i] =
        CLAMP (self->timbre[first] - self->timbre[second], -2 * SURE_ODDS, 2 * SURE_ODDS);
  }
  return n > 0 ? bw_mean (contrasts, n) +
                     bw_sound_order_judge_timing (first_s, second_s, n, self->pace)
               : 0;
}

/* The best beats for one cycle and systole, and how well they explain the sound. */
static Reading
try_hypothesis (const Sounds *self, double cycle_s, double systole_s)
{
  const BwPickRules rules = { MAX (0.55 * cycle_s, 1.3 * systole_s), MOST_INTERVAL_COST, 1, 0 };
  const double slack_s = SYSTOLE_SLACK_S / self->pace;
  const double departure = systole_s / (SYSTOLE_PER_ROOT * sqrt (cycle_s / self->pace)) - 1;
  GArray *beats = bw_curve_find_peaks (&self->peaks, -1);

  for (guint i = 0; i < beats->len; i++) {
    BwCandidate *beat = BW_CANDIDATE (beats, i);
    const float second = greatest_near (&self->peaks, beat->time_s + systole_s, slack_s);
    const float contrast = self->timbre[find_sound (self, beat->time_s, 0)] -
                           self->timbre[find_sound (self, beat->time_s + systole_s, slack_s)];

    beat->evidence =
        beat->height + second - EVEN_LOUDNESS + TIMBRE_WEIGHT * tanhf (contrast / SURE_ODDS);
    beat->expected_s = (float) cycle_s;
    beat->regularity = REGULARITY;
  }
  bw_curve_pick (beats, &rules, 1);

  Reading reading = { .beats = beats,
                      .systole_s = systole_s,
                      .odds = judge_order (self, beats, systole_s) };

  for (guint i = 0; i < beats->len; i++) {
    const BwCandidate *beat = BW_CANDIDATE (beats, i);
    const double change = i > 0 ? (beat->time_s - beat[-1].time_s) / beat->expected_s - 1 : 0;

    reading.score += beat->evidence - MIN (REGULARITY * change * change, MOST_INTERVAL_COST) -
                     MIN (SYSTOLE_COST * departure * departure, MOST_SYSTOLE_COST) +
                     ORDER_WEIGHT * (tanh (reading.odds / SURE_ODDS) - 1);
  }
  return reading;
}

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

/* From 0, where the best reading is well ahead of any that has other beats, to 1 for a tie or
 * an order that is in doubt. */
static float
rivalry (const GArray *readings)
{
  const Reading *best = &g_array_index (readings, Reading, 0);

  if (best->odds < LEAST_ODDS)
    return 1;
  for (const Reading *other = best + 1; other < best + readings->len; other++)
    if (!mostly_agree (best->beats, other->beats))
      return (float) MAX (
          1 - (best->score - other->score) / (SAFE_LEAD * MAX (best->beats->len, 1)), 0);
  return 0;
}

/* Each cycle and systole that is worth trying, as a Reading, best first. */
static GArray *
list_readings (const Sounds *self, const BwSpecies *species)
{
  /* The loudness also repeats at half and at twice the cycle, and where systole is a third of it,
   * at thirds. In a slow heart only the systole may show. */
  static const double ratios[] = { 0.5, 0.75, 1, 1.5, 2, 3, 4.5 };
  const BwPeriodRange range = { 60 / species->fastest_bpm, 60 / species->lowest_bpm,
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
      const double systole_s =
          MIN (SHORTEST_SYSTOLE * usual_s, 0.4 * cycle_s) + step * SYSTOLE_STEP_S / self->pace;

      if (systole_s > CLAMP (LONGEST_SYSTOLE * usual_s, 0.45 * cycle_s, 0.58 * cycle_s))
        break;

      const Reading reading = try_hypothesis (self, cycle_s, systole_s);

      g_array_append_val (readings, reading);
    }
  }
  g_array_set_clear_func (readings, reading_clear);
  g_array_sort (readings, compare_scores);
  return readings;
}

/* The share of the clear peaks' height that is neither a first nor a second sound. */
static double
share_left_over (const Sounds *self, const Reading *reading)
{
  g_autoptr (GArray) peaks = bw_curve_find_peaks (&self->peaks, CLEAR_PEAK);
  const double reach_s = 3 * SYSTOLE_SLACK_S / self->pace;
  double left = 0;
  double all = 1e-6;

  for (guint i = 0, k = 0; i < peaks->len && reading->beats->len > 0; i++) {
    const BwCandidate *peak = BW_CANDIDATE (peaks, i);

    while (k + 1 < reading->beats->len &&
           BW_CANDIDATE (reading->beats, k + 1)->time_s < peak->time_s + reach_s)
      k++;

    const double after_s = peak->time_s - BW_CANDIDATE (reading->beats, k)->time_s;

    all += peak->height;
    if (fabs (after_s) > reach_s && fabs (after_s - reading->systole_s) > reach_s)
      left += peak->height;
  }
  return left / all;
}

/* Whether each beat sounds more like the last but one than like the last, as when both sounds of a
 * slow heart were taken for beats. */
static gboolean
alternates (const Sounds *self, const GArray *beats)
{
  float recent[2] = { 0 };
  double to_last = 0;
  double to_last_but_one = 0;

  for (guint i = 0; i < beats->len; i++) {
    const float timbre = self->timbre[find_sound (self, BW_CANDIDATE (beats, i)->time_s, 0)];

    if (i >= 2) {
      to_last += fabsf (timbre - recent[0]);
      to_last_but_one += fabsf (timbre - recent[1]);
    }
    recent[1] = recent[0];
    recent[0] = timbre;
  }
  return to_last > ALTERNATION * to_last_but_one;
}

/* Whether the beats are about as many as their shorter intervals would make. */
static gboolean
fills_time (const GArray *beats)
{
  g_autofree float *intervals_s = g_new (float, beats->len + 1);
  const gssize n = (gssize) beats->len - 1;

  for (gssize i = 0; i < n; i++)
    intervals_s[i] =
        (float) (BW_CANDIDATE (beats, i + 1)->time_s - BW_CANDIDATE (beats, i)->time_s);
  return n < 2 || bw_quantile (intervals_s, n, 0.3) > LEAST_FILLED * bw_mean (intervals_s, n);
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

  /* Small hearts sound higher, but by much less than they are faster. */
  self.loudness =
      bw_loudness_find (&trace, BAND_LOW_HZ * sqrt (self.pace), BAND_HIGH_HZ * sqrt (self.pace),
                        LOUDNESS_BLUR_S / self.pace, LOUDNESS_RATE_HZ * self.pace);

  g_autofree float *loudness = self.loudness.values;
  g_autofree float *timbre =
      bw_sound_order_find_timbre (&trace, &self.loudness, self.pace, input->rate_hz);
  g_autofree float *peaks = g_new (float, self.loudness.n);
  g_autofree float *background = g_new (float, self.loudness.n);

  self.timbre = timbre;
  bw_curve_level (&self.loudness, long_interval_s / 2);
  for (gssize i = 0; i < self.loudness.n; i++)
    peaks[i] = sqrtf (CLAMP (loudness[i], 0, LOUDEST));
  bw_filter_blur (peaks, self.loudness.n, BACKGROUND_BLUR_S / self.pace * self.loudness.rate_hz,
                  background);
  for (gssize i = 0; i < self.loudness.n; i++)
    peaks[i] = 2 * (peaks[i] - background[i]) + 0.01F * loudness[i] / (1 + loudness[i]);
  self.peaks = self.loudness;
  self.peaks.values = peaks;

  g_autoptr (GArray) readings = list_readings (&self, &input->species);
  const Reading *best = readings->len > 0 ? &g_array_index (readings, Reading, 0) : NULL;
  const gboolean explained = best != NULL && share_left_over (&self, best) < MOST_LEFT_OVER &&
                             fills_time (best->beats) && !alternates (&self, best->beats);
  const float rival = explained ? rivalry (readings) : 1;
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
