/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The QRS detector. The peaks of the leads' summed energy are candidates, whose height and shape
 * are weighed against the rhythm. */

#include "detect/ecg/bw-qrs.h"

#include <math.h>

#include "detect/bw-beat-picker.h"
#include "detect/bw-shapes.h"
#include "detect/ecg/bw-t-waves.h"
#include "dsp/bw-hot.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* EVEN_HEIGHT and REGULARITY were fitted on the labelled ECGs of docs/accuracy.md,
 * with none set aside. tools/refit-constants searches them again. */

/* Lengths in QRS widths. */
#define SAMPLES_PER_QRS 8.5
#define SHAPE_REACH 1.4
#define SHAPE_SLACK 0.4
/* In a run of ventricular beats there is no quiet between them and no known shape. But each is this
 * like the one before, which comes within this many refractory times. */
#define RUN_LIKENESS 0.93F
#define RUN_LENGTH 2.2
#define RUN_HEIGHT 0.3F
#define RUN_NOISE 0.08F
/* Peaks below this share of the usual beat are not considered. */
#define LEAST_HEIGHT 0.12F
/* Peaks from this height up teach the shapes. */
#define TEACHING_HEIGHT 0.55F
#define TEACHING_NOISE 1.5F
/* A peak of middling shape is as likely a beat as not at this height, plus this much of the noise.
 */
#define EVEN_HEIGHT 0.154F
#define EVEN_NOISE 0.64F
#define MOST_HEIGHT 1.0F
#define EVEN_LIKENESS 0.75F
#define LEAST_LIKENESS 0.3F
/* Shape and rhythm count for more as the noise rises: so much, and so much more for each unit. */
#define LIKENESS_WEIGHT 0.64F
#define LIKENESS_WEIGHT_NOISE 7.5F
#define REGULARITY 0.307F
#define REGULARITY_NOISE 4.8F
#define MOST_INTERVAL_COST 1.0F
#define RHYTHM_REACH 8
/* In refractory times: a T wave comes within the first, and two peaks of one beat in the second. */
#define ECHO_LENGTH 1.6
#define ECHO_COST 1.2F
#define CLOSEST_BEATS 0.9
/* Clear beats of one shape may come closer still: at this share of the fastest rate's interval. */
#define CLOSEST_TWINS 0.85
#define TWIN_LIKENESS 0.93F
#define TWIN_HEIGHT 0.6F
/* Two waves that were passed over are beats after all if this alike, and this much the steeper. */
#define MISSED_LIKENESS 0.95F
#define MISSED_STEEPNESS 1.1F
/* A beat less like the commonest shape than this may have another origin. */
#define ODD_BELOW 0.85F
/* From this likeness to a shape, a beat is timed at that shape's peak. */
#define KNOWN_LIKENESS 0.7F
/* Beats are timed on the first lead that has this share of the weight. */
#define TIMING_WEIGHT 0.15F
/* A complex's centre is that of the energy above this share of its peak, within this many widths.
 */
#define CENTRE_FLOOR 0.4F
#define CENTRE_REACH 1.4

typedef struct {
  gssize at;
  float noise;
  BwMatch match;
} Peak;

double
bw_qrs_least_rate_hz (const BwSpecies *species)
{
  return SAMPLES_PER_QRS / species->qrs_s;
}

static void
weights_at (const BwQrsEnergy *self, gssize at, float *weights)
{
  for (guint k = 0; k < self->n_leads; k++)
    weights[k] = self->leads[k].weight[at / self->block];
}

static BwWave
wave_at (const BwQrsEnergy *self, gssize at)
{
  const BwLeadEnergy *best = &self->leads[0];

  for (guint k = 1; k < self->n_leads; k++)
    if (self->leads[k].weight[at / self->block] > best->weight[at / self->block])
      best = &self->leads[k];
  return (BwWave){ .trace = best->trace, .at = at, .height = self->sum[at] };
}

static void
drop_t_waves (const BwQrsEnergy *self, GArray *peaks)
{
  g_autofree BwWave *waves = g_new (BwWave, peaks->len + 1);
  Peak *all = (Peak *) peaks->data;
  guint n_kept = 0;

  for (guint i = 0; i < peaks->len; i++)
    waves[i] = wave_at (self, all[i].at);
  bw_t_waves_mark (waves, peaks->len, self->species);
  for (guint i = 0; i < peaks->len; i++)
    if (!waves[i].is_t_wave)
      all[n_kept++] = all[i];
  g_array_set_size (peaks, n_kept);
}

BW_HOT static GArray *
find_peaks (const BwQrsEnergy *self)
{
  GArray *peaks = g_array_sized_new (FALSE, FALSE, sizeof (Peak), self->n_blocks);
  const float *sum = self->sum;
  g_autofree guint8 *marks = g_new0 (guint8, self->n + 1);
  const gssize n = self->n;

  /* Marked first and searched for then, since most samples are none. */
  for (gssize i = 1; i + 1 < n; i++)
    marks[i] = (sum[i] > LEAST_HEIGHT) & (sum[i] > sum[i - 1]) & (sum[i] >= sum[i + 1]);
  for (const guint8 *at = marks; (at = memchr (at, 1, marks + n - at)) != NULL; at++) {
    const Peak peak = { at - marks, self->noise[(at - marks) / self->block] };

    g_array_append_val (peaks, peak);
  }
  return peaks;
}

static BwShapes *
learn_shapes (const BwQrsEnergy *self, const GArray *peaks, const BwCandidate *candidates,
              const GArray *chosen)
{
  const float *bands[BW_QRS_MAX_LEADS] = { 0 };
  float weights[BW_QRS_MAX_LEADS];
  g_autofree float *noises = g_new (float, chosen->len + 1);

  for (guint k = 0; k < self->n_leads; k++)
    bands[k] = self->leads[k].band;
  for (guint i = 0; i < chosen->len; i++)
    noises[i] = g_array_index (peaks, Peak, g_array_index (chosen, guint, i)).noise;

  BwShapes *shapes =
      bw_shapes_new (bands, self->n_leads, self->n, lround (SHAPE_REACH * self->width),
                     lround (SHAPE_SLACK * self->width));
  /* Artefacts resemble one another too, so only the quieter stretches teach. */
  const float most_noise =
      TEACHING_NOISE * bw_quantile (noises, chosen->len, 0.25) + BW_QUIETEST_LEAD;

  for (guint i = 0; i < chosen->len; i++) {
    const guint index = g_array_index (chosen, guint, i);
    const gssize at = g_array_index (peaks, Peak, index).at;

    weights_at (self, at, weights);
    if (noises[i] <= most_noise && candidates[index].height >= TEACHING_HEIGHT)
      bw_shapes_learn (shapes, at, weights);
  }
  bw_shapes_settle (shapes);
  return shapes;
}

/* The side to which a shape points. Of two nearly equal peaks the earlier is taken, so that the
 * choice is the same from chunk to chunk and for either polarity. */
static float
polarity_of (const float *shape, gssize length)
{
  gssize highest = 0;
  gssize lowest = 0;

  for (gssize i = 1; i < length; i++) {
    highest = shape[i] > shape[highest] ? i : highest;
    lowest = shape[i] < shape[lowest] ? i : lowest;
  }
  return shape[highest] * (highest < lowest ? 1.15F : 1 / 1.15F) >= -shape[lowest] ? 1 : -1;
}

static BwBeat
place_beat (const BwQrsEnergy *self, const Peak *peak, const BwShapes *shapes)
{
  const gssize reach = lround (SHAPE_REACH * self->width);
  const gssize near = lround (0.6 * self->width);
  const gssize block = peak->at / self->block;
  guint timing = 0;

  while (timing + 1 < self->n_leads && self->leads[timing].weight[block] < TIMING_WEIGHT)
    timing++;

  const BwLeadEnergy *lead = &self->leads[timing];
  const BwTrace *trace = lead->trace;
  const float *band = lead->band;
  const gssize first = MAX (peak->at - near, 1);
  const gssize last = MIN (peak->at + near, self->n - 2);
  const gboolean known = peak->match.shape >= 0 && peak->match.likeness > KNOWN_LIKENESS;
  const float sign =
      known ? polarity_of (bw_shapes_get (shapes, peak->match.shape, timing), 2 * reach + 1) : 0;
  gssize top = peak->at;

  for (gssize i = first; i <= last; i++)
    if (known ? sign * band[i] > sign * band[top] : fabsf (band[i]) > fabsf (band[top]))
      top = i;

  const float side = band[top] < 0 ? -1 : 1;
  const double at =
      (double) top + bw_peak_offset (side * band[top - 1], side * band[top], side * band[top + 1]);
  const gssize rest = MAX (top - reach, 0);
  BwBeat beat = { bw_trace_time (trace, at), 0, 0, peak->match.usual_likeness < ODD_BELOW };

  /* Breathing is followed on the first lead alone, since a change of lead would be a step. */
  for (guint k = 0; k < self->n_leads; k++)
    beat.amplitude += bw_sample_between (self->leads[k].energy, self->n, at);
  beat.baseline = self->leads[0].trace->offset +
                  bw_mean (self->leads[0].trace->values + rest, MIN (near, self->n - rest));
  return beat;
}

static float
height_evidence (float height, float noise)
{
  return logf (MIN (height, MOST_HEIGHT) / (EVEN_HEIGHT + EVEN_NOISE * MIN (noise, 0.5F)));
}

/* Finds chains of three or more like peaks in quick succession, and credits them as clean beats. */
static void
find_runs (const BwQrsEnergy *self, GArray *peaks, const BwShapes *shapes)
{
  const double refractory = self->species->refractory_s * self->leads[0].trace->rate_hz;
  g_autofree int *before = g_new (int, peaks->len + 1);
  Peak *all = (Peak *) peaks->data;
  float weights[BW_QRS_MAX_LEADS];

  for (int i = 0; i < (int) peaks->len; i++) {
    const float height = self->sum[all[i].at];

    before[i] = -1;
    if (height < RUN_HEIGHT || all[i].noise <= RUN_NOISE)
      continue;
    weights_at (self, all[i].at, weights);
    for (int k = i - 1;
         k >= 0 && before[i] < 0 && (double) (all[i].at - all[k].at) < RUN_LENGTH * refractory;
         k--) {
      const float ratio = self->sum[all[k].at] / height;

      if ((double) (all[i].at - all[k].at) > CLOSEST_BEATS * refractory && ratio > 0.6F &&
          ratio < 1 / 0.6F &&
          bw_shapes_compare (shapes, all[k].at, all[i].at, weights) > RUN_LIKENESS)
        before[i] = k;
    }
  }
  for (int i = 0; i < (int) peaks->len; i++)
    for (int k = i, n = 0; n < 3 && before[i] >= 0 && before[before[i]] >= 0; k = before[k], n++) {
      all[k].match.likeness = MAX (all[k].match.likeness, RUN_LIKENESS);
      all[k].noise = MIN (all[k].noise, RUN_NOISE);
    }
}

/* Unlike a peak, this does not jump from one lobe of a complex to another. */
static double
find_centre (const BwQrsEnergy *self, gssize at)
{
  const gssize reach = lround (CENTRE_REACH * self->width);
  const float least = CENTRE_FLOOR * self->sum[at];
  float total = 0;
  float moment = 0;

  for (gssize i = MAX (at - reach, 0); i < MIN (at + reach + 1, self->n); i++) {
    const float above = MAX (self->sum[i] - least, 0);

    total += above;
    moment += above * (float) (i - at);
  }
  return (double) at + moment / total;
}

/* Whether two like waves between @first and @last are steeper than those beats. Complexes far
 * narrower than the species' have little energy in its band, and large ectopic beats outshine them.
 */
static gboolean
hides_beats (const BwQrsEnergy *self, const Peak *first, const Peak *last, const BwShapes *shapes)
{
  if (last - first < 3)
    return FALSE;

  const BwWave beat = wave_at (self, last->at);
  const float least = MISSED_STEEPNESS * bw_wave_steepness (&beat, self->species);
  const double refractory = self->species->refractory_s * beat.trace->rate_hz;
  const Peak *steep = NULL;
  float weights[BW_QRS_MAX_LEADS];

  weights_at (self, last->at, weights);
  for (const Peak *peak = first + 1; peak < last && least < 1; peak++) {
    const BwWave wave = wave_at (self, peak->at);

    if (bw_wave_steepness (&wave, self->species) < least)
      continue;
    if (steep != NULL && (double) (peak->at - steep->at) > refractory / 2 &&
        bw_shapes_compare (shapes, steep->at, peak->at, weights) > MISSED_LIKENESS)
      return TRUE;
    steep = peak;
  }
  return FALSE;
}

static GArray *
describe (const BwQrsEnergy *self, const GArray *peaks, const BwCandidate *candidates,
          const GArray *chosen, const BwShapes *shapes)
{
  GArray *found = g_array_sized_new (FALSE, FALSE, sizeof (BwQrs), chosen->len);
  const double clear_s = self->species->refractory_s / 2;

  for (guint i = 0; i < chosen->len; i++) {
    const guint index = g_array_index (chosen, guint, i);
    const guint before = i > 0 ? g_array_index (chosen, guint, i - 1) : index;
    const Peak *peak = &g_array_index (peaks, Peak, index);
    BwQrs qrs = { place_beat (self, peak, shapes), candidates[index].height, peak->noise,
                  peak->match.likeness };

    qrs.centre = find_centre (self, peak->at);
    weights_at (self, peak->at, qrs.weights);
    for (guint k = before + 1; k < index; k++)
      if (candidates[k].time_s > candidates[before].time_s + clear_s &&
          candidates[k].time_s < candidates[index].time_s - clear_s)
        qrs.rival = MAX (qrs.rival, candidates[k].height);
    if (hides_beats (self, &g_array_index (peaks, Peak, before), peak, shapes))
      qrs.rival = MAX (qrs.rival, 1);
    g_array_append_val (found, qrs);
  }
  return found;
}

static GArray *
choose (const BwQrsEnergy *self)
{
  const BwSpecies *species = self->species;
  const double closest_s = CLOSEST_BEATS * species->refractory_s;
  const BwPickRules rules = {
    .refractory_s = closest_s,
    .most_cost = MOST_INTERVAL_COST,
    .echo_s = ECHO_LENGTH * species->refractory_s,
    .echo_cost = ECHO_COST,
    .leeway_s = MAX (closest_s - CLOSEST_TWINS * 60 / species->fastest_bpm, 0),
  };
  g_autoptr (GArray) peaks = find_peaks (self);

  drop_t_waves (self, peaks);

  g_autofree BwCandidate *candidates = g_new0 (BwCandidate, peaks->len + 1);
  float weights[BW_QRS_MAX_LEADS];

  /* By height alone first, which is enough to learn the shapes and the rhythm from. */
  for (guint i = 0; i < peaks->len; i++) {
    const Peak *peak = &g_array_index (peaks, Peak, i);
    const float height = self->sum[peak->at];

    candidates[i] = (BwCandidate){ bw_trace_time (self->leads[0].trace, (double) peak->at),
                                   height_evidence (height, peak->noise), height,
                                   (float) species->refractory_s };
  }

  g_autoptr (GArray) chosen = bw_pick_beats (candidates, peaks->len, &rules);
  g_autoptr (BwShapes) shapes = learn_shapes (self, peaks, candidates, chosen);

  for (guint i = 0; i < peaks->len; i++) {
    Peak *peak = &g_array_index (peaks, Peak, i);

    weights_at (self, peak->at, weights);
    peak->match = bw_shapes_match (shapes, peak->at, weights);
    if (peak->match.likeness > TWIN_LIKENESS && candidates[i].height > TWIN_HEIGHT)
      candidates[i].shape = peak->match.shape + 1;
  }
  find_runs (self, peaks, shapes);
  for (guint i = 0; i < peaks->len; i++) {
    const Peak *peak = &g_array_index (peaks, Peak, i);

    candidates[i].evidence = height_evidence (candidates[i].height, peak->noise) +
                             (LIKENESS_WEIGHT + LIKENESS_WEIGHT_NOISE * peak->noise) *
                                 (MAX (peak->match.likeness, LEAST_LIKENESS) - EVEN_LIKENESS);
  }
  g_array_unref (chosen);
  chosen = bw_pick_beats (candidates, peaks->len, &rules);

  for (int pass = 0; pass < 2 && bw_pick_expect (candidates, peaks->len, chosen, RHYTHM_REACH);
       pass++) {
    for (guint i = 0; i < peaks->len; i++)
      candidates[i].regularity = (species->swings ? 0 : REGULARITY) +
                                 REGULARITY_NOISE * g_array_index (peaks, Peak, i).noise;
    g_array_unref (chosen);
    chosen = bw_pick_beats (candidates, peaks->len, &rules);
  }
  return describe (self, peaks, candidates, chosen, shapes);
}

GArray *
bw_qrs_find (const BwTrace *traces, const float *floors, guint n_leads, const BwSpecies *species)
{
  g_auto (BwQrsEnergy) energy = bw_qrs_energy_find (traces, floors, n_leads, species);

  return choose (&energy);
}
