/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Each lead's energy in the QRS band is divided by its usual beat's, and the leads are added, each
 * weighted by how quiet it is at that moment. */

#include "detect/ecg/bw-qrs-energy.h"

#include <math.h>

#include "dsp/bw-filter.h"
#include "dsp/bw-hot.h"
#include "dsp/bw-stats.h"

/* Lengths in QRS widths. For a human the band peaks near 16 Hz, above T waves and most movement. */
#define BAND_NARROW 0.11
#define BAND_WIDE 0.3
#define ENERGY_BLUR 0.28
#define BLOCK_LENGTH 2.0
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
/* A peak this many times the usual beat's speaks against its lead. */
#define TALLEST_BEAT 1.8F

static gssize
block_size (const BwQrsEnergy *self, gssize block, gssize n_blocks)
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
find_level (const BwQrsEnergy *self, BwLeadEnergy *lead, float least)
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
find_noise (const BwQrsEnergy *self, const float *energy, float *noise)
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
prepare_lead (BwQrsEnergy *self, BwLeadEnergy *lead, const BwTrace *trace, float least)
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
    lead->weight[i] = 1 / (noise * noise + BW_QUIETEST_LEAD * BW_QUIETEST_LEAD);
  }
}

/* A lead that is at fault, has fallen silent or jumps about may be quiet, but shows no beats. */
static void
discount_failures (const BwQrsEnergy *self, BwLeadEnergy *lead)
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
add_leads (BwQrsEnergy *self)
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
    const BwLeadEnergy *lead = &self->leads[k];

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

BwQrsEnergy
bw_qrs_energy_find (const BwTrace *traces, const float *floors, guint n_leads,
                    const BwSpecies *species)
{
  BwQrsEnergy self = { species, .n_leads = n_leads, .n = traces[0].n,
                       .width = species->qrs_s * traces[0].rate_hz };

  g_assert (n_leads > 0 && n_leads <= BW_QRS_MAX_LEADS);
  self.block = lround (BLOCK_LENGTH * self.width);
  self.n_blocks = (self.n + self.block - 1) / self.block;
  self.cell_blocks =
      MAX (lround (species->long_interval_s * traces[0].rate_hz / (double) self.block), 1);
  self.sum = g_new (float, self.n + self.n_blocks);
  self.noise = self.sum + self.n;
  for (guint k = 0; k < n_leads; k++) {
    prepare_lead (&self, &self.leads[k], &traces[k], floors[k]);
    if (n_leads > 1)
      discount_failures (&self, &self.leads[k]);
  }
  add_leads (&self);
  return self;
}

void
bw_qrs_energy_clear (BwQrsEnergy *self)
{
  for (guint k = 0; k < self->n_leads; k++)
    g_free (self->leads[k].band);
  g_free (self->sum);
}
