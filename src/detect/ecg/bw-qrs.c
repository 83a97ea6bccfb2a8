/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The QRS detector. Each lead's energy in the QRS band is divided by its usual beat's, and the
 * leads are added, each weighted by how quiet it is at that moment. The peaks of the sum are
 * candidates, whose height and shape are weighed against the rhythm. */

#include "detect/ecg/bw-qrs.h"

#include <math.h>

#include "detect/bw-beat-picker.h"
#include "detect/bw-shapes.h"
#include "detect/ecg/bw-t-waves.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-hot.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* QUIETEST_LEAD, EVEN_HEIGHT and REGULARITY were fitted on the labelled ECGs of docs/accuracy.md,
 * with none set aside. tools/refit-constants searches them again. */

/* Lengths in QRS widths. For a human the band peaks near 16 Hz, above T waves and most movement. */
#define SAMPLES_PER_QRS 8.5
#define BAND_NARROW 0.11
#define BAND_WIDE 0.3
#define ENERGY_BLUR 0.28
#define BLOCK_LENGTH 2.0
#define SHAPE_REACH 1.4
#define SHAPE_SLACK 0.4
/* The usual beat is the median of the highest peaks of this many long intervals either way… */
#define LEVEL_REACH 5
/* …but within these shares of the chunk's, or a pause would fill with P waves and a long artefact
 * would set its own standard. */
#define MOST_LEVEL_SHARE 3.0F
#define LEAST_LEVEL_SHARE 0.3F
/* Hiss never peaks at this many times its mean energy, and beats stand this far above it. */
#define SPIKY_CREST 3.2F
#define ABOVE_HISS 5.0F
/* Noise is this quantile of the energy within this many long intervals either way. */
#define NOISE_QUANTILE 0.5
#define NOISE_REACH 0.7
/* A lead cleaner than this counts no more for it. */
#define QUIETEST_LEAD 0.0781F
/* A peak this many times the usual beat's speaks against its lead. */
#define TALLEST_BEAT 1.8F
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
  const BwTrace *trace;
  float *band;
  float *energy;
  /* For each block: the usual beat's energy, the noise relative to that, and the lead's weight. */
  float *level;
  float *noise;
  float *weight;
} Lead;

typedef struct {
  const BwSpecies *species;
  Lead leads[BW_QRS_MAX_LEADS];
  guint n_leads;
  gssize n;
  /* In samples. */
  double width;
  gssize block;
  gssize n_blocks;
  gssize cell_blocks;
  float *sum;
  float *noise;
} Detector;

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

static gssize
block_size (const Detector *self, gssize block, gssize n_blocks)
{
  return MIN (n_blocks * self->block, self->n - block * self->block);
}

/* The median of the cells' peaks. But where most of a chunk is silent, as after an arrest or with a
 * lead off, that is only hiss, and the cells that hold tall spikes decide. */
static float
find_usual (const float *peaks, const float *crests, gssize n)
{
  g_autofree float *spikes = g_new (float, n + 1);
  const float median = n > 0 ? bw_quantile (peaks, n, 0.5) : 0;
  gssize n_spikes = 0;
  gssize n_hissing = 0;

  for (gssize i = 0; i < n; i++) {
    n_hissing += crests[i] < SPIKY_CREST && peaks[i] < 2 * median;
    if (crests[i] >= SPIKY_CREST && peaks[i] > ABOVE_HISS * median)
      spikes[n_spikes++] = peaks[i];
  }
  return n_spikes > LEVEL_REACH && 5 * n_hissing > 2 * n
             ? bw_quantile_in_place (spikes, n_spikes, 0.5)
             : median;
}

static void
find_level (const Detector *self, Lead *lead, float least)
{
  const gssize n_cells = (self->n_blocks + self->cell_blocks - 1) / self->cell_blocks;
  g_autofree float *peaks = g_new0 (float, 4 * n_cells);
  float *levels = peaks + n_cells;
  float *live = levels + n_cells;
  float *crests = live + n_cells;
  gssize n_live = 0;

  for (gssize i = 0; i < n_cells; i++) {
    const float *cell = lead->energy + i * self->cell_blocks * self->block;
    const gssize size = block_size (self, i * self->cell_blocks, self->cell_blocks);

    peaks[i] = bw_max (cell, size);
    if (peaks[i] > 0) {
      crests[n_live] = peaks[i] / bw_mean (cell, size);
      live[n_live++] = peaks[i];
    }
  }

  const float usual = find_usual (live, crests, n_live);

  least = MAX (MAX (least, LEAST_LEVEL_SHARE * usual), 1e-18F);
  /* Blanked cells say nothing of the level. */
  bw_running_quantile (live, n_live, LEVEL_REACH, 0.5, levels);
  for (gssize i = 0, k = 0; i < self->n_blocks; i++) {
    lead->level[i] =
        MAX (MIN (levels[MIN (k, MAX (n_live - 1, 0))], MOST_LEVEL_SHARE * usual), least);
    k += (i + 1) % self->cell_blocks == 0 && peaks[i / self->cell_blocks] > 0;
  }
}

BW_HOT static void
find_noise (const Detector *self, const float *energy, float *noise)
{
  g_autofree float *means = g_new (float, self->n_blocks);

  for (gssize i = 0; i < self->n_blocks; i++) {
    const float *block = energy + i * self->block;
    const int size = (int) block_size (self, i, 1);
    float sum = 0;

#pragma omp simd reduction(+ : sum)
    for (int k = 0; k < size; k++)
      sum += block[k];
    means[i] = sum / (float) size;
  }
  bw_running_quantile (means, self->n_blocks, lround (NOISE_REACH * (double) self->cell_blocks),
                       NOISE_QUANTILE, noise);
}

BW_HOT static void
prepare_lead (Detector *self, Lead *lead, const BwTrace *trace, float least)
{
  const gssize n = self->n;

  lead->trace = trace;
  lead->band = g_new (float, 2 * n + 3 * self->n_blocks);
  lead->energy = lead->band + n;
  lead->level = lead->energy + n;
  lead->noise = lead->level + self->n_blocks;
  lead->weight = lead->noise + self->n_blocks;

  bw_filter_blur_band (trace->values, n, BAND_NARROW * self->width, BAND_WIDE * self->width,
                       lead->band);
  /* The step into a fault would be the tallest beat of all. */
  bw_trace_blank_faults (trace, lead->band, self->species->qrs_s);
  for (gssize i = 0; i < n; i++)
    self->sum[i] = lead->band[i] * lead->band[i];
  bw_filter_blur (self->sum, n, ENERGY_BLUR * self->width, lead->energy);
  for (gssize i = 0; i < n; i++)
    lead->energy[i] = sqrtf (lead->energy[i]);

  find_level (self, lead, least);
  find_noise (self, lead->energy, lead->noise);
  for (gssize i = 0; i < self->n_blocks; i++) {
    const float noise = lead->noise[i] / lead->level[i];

    lead->noise[i] = noise;
    lead->weight[i] = 1 / (noise * noise + QUIETEST_LEAD * QUIETEST_LEAD);
  }
}

/* A lead that is at fault, has fallen silent or jumps about may be quiet, but shows no beats. */
static void
discount_failures (const Detector *self, Lead *lead)
{
  g_autofree float *peaks = g_new (float, self->n_blocks);
  const gssize reach = self->cell_blocks / 2 + 1;
  const GArray *faults = lead->trace->faults;

  for (gssize i = 0; i < self->n_blocks; i++)
    peaks[i] = bw_max (lead->energy + i * self->block, block_size (self, i, 1)) / lead->level[i];
  for (gssize i = 0; i < self->n_blocks; i++) {
    const gssize first = MAX (i - reach, 0);
    const float peak = bw_max (peaks + first, MIN (i + reach + 1, self->n_blocks) - first);
    const float fit = MIN (MIN (peak, 1), TALLEST_BEAT / MAX (peak, 1));

    lead->weight[i] *= fit * fit * fit + 1e-6F;
  }
  for (guint i = 0; i < faults->len; i++) {
    const gssize end = MIN (
        bw_trace_index (lead->trace, BW_SPAN (faults, i)->end_s) / self->block + 2, self->n_blocks);

    for (gssize k =
             MAX (bw_trace_index (lead->trace, BW_SPAN (faults, i)->start_s) / self->block - 1, 0);
         k < end; k++)
      lead->weight[k] = 1e-9F;
  }
}

BW_HOT static void
add_leads (Detector *self)
{
  memset (self->sum, 0, self->n * sizeof *self->sum);
  for (gssize i = 0; i < self->n_blocks; i++) {
    float total = 0;

    for (guint k = 0; k < self->n_leads; k++)
      total += self->leads[k].weight[i];
    for (guint k = 0; k < self->n_leads; k++)
      self->leads[k].weight[i] /= total;
  }
  for (guint k = 0; k < self->n_leads; k++) {
    const Lead *lead = &self->leads[k];

    /* The gain slides from block to block, since a step in it would make a peak. */
    for (gssize i = 0; i < self->n_blocks; i++) {
      const gssize last = MAX (i - 1, 0);
      const gssize next = MIN (i + 1, self->n_blocks - 1);
      const float here = lead->weight[i] / lead->level[i];
      const float from = (lead->weight[last] / lead->level[last] + here) / 2;
      const float slope =
          ((lead->weight[next] / lead->level[next] + here) / 2 - from) / (float) self->block;
      const float *restrict energy = lead->energy + i * self->block;
      float *restrict sum = self->sum + i * self->block;
      const int size = (int) block_size (self, i, 1);

      for (int j = 0; j < size; j++)
        sum[j] += (from + slope * (float) j) * energy[j];
    }
  }
  find_noise (self, self->sum, self->noise);
}

static void
weights_at (const Detector *self, gssize at, float *weights)
{
  for (guint k = 0; k < self->n_leads; k++)
    weights[k] = self->leads[k].weight[at / self->block];
}

static BwWave
wave_at (const Detector *self, gssize at)
{
  const Lead *best = &self->leads[0];

  for (guint k = 1; k < self->n_leads; k++)
    if (self->leads[k].weight[at / self->block] > best->weight[at / self->block])
      best = &self->leads[k];
  return (BwWave){ .trace = best->trace, .at = at, .height = self->sum[at] };
}

static void
drop_t_waves (const Detector *self, GArray *peaks)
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
find_peaks (const Detector *self)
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
learn_shapes (const Detector *self, const GArray *peaks, const BwCandidate *candidates,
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
  const float most_noise = TEACHING_NOISE * bw_quantile (noises, chosen->len, 0.25) + QUIETEST_LEAD;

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
place_beat (const Detector *self, const Peak *peak, const BwShapes *shapes)
{
  const gssize reach = lround (SHAPE_REACH * self->width);
  const gssize near = lround (0.6 * self->width);
  const gssize block = peak->at / self->block;
  guint timing = 0;

  while (timing + 1 < self->n_leads && self->leads[timing].weight[block] < TIMING_WEIGHT)
    timing++;

  const Lead *lead = &self->leads[timing];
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
find_runs (const Detector *self, GArray *peaks, const BwShapes *shapes)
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
find_centre (const Detector *self, gssize at)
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
hides_beats (const Detector *self, const Peak *first, const Peak *last, const BwShapes *shapes)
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
describe (const Detector *self, const GArray *peaks, const BwCandidate *candidates,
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
choose (const Detector *self)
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
  Detector self = { species, .n_leads = n_leads, .n = traces[0].n,
                    .width = species->qrs_s * traces[0].rate_hz };

  g_assert (n_leads > 0 && n_leads <= BW_QRS_MAX_LEADS);
  self.block = lround (BLOCK_LENGTH * self.width);
  self.n_blocks = (self.n + self.block - 1) / self.block;
  self.cell_blocks =
      MAX (lround (species->long_interval_s * traces[0].rate_hz / (double) self.block), 1);

  g_autofree float *memory = g_new (float, self.n + self.n_blocks);

  self.sum = memory;
  self.noise = memory + self.n;
  for (guint k = 0; k < n_leads; k++) {
    prepare_lead (&self, &self.leads[k], &traces[k], floors[k]);
    if (n_leads > 1)
      discount_failures (&self, &self.leads[k]);
  }
  add_leads (&self);

  GArray *found = choose (&self);

  for (guint k = 0; k < n_leads; k++)
    g_free (self.leads[k].band);
  return found;
}
