/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The energy of up to three leads in the QRS band, as one curve in which the usual beat is 1 high.
 */

#pragma once

#include "detect/bw-trace.h"

#define BW_QRS_MAX_LEADS 3
/* A lead cleaner than this counts no more for it. It was fitted on the labelled ECGs of
 * docs/accuracy.md, with none set aside, and tools/refit-constants searches it again. */
#define BW_QUIETEST_LEAD 0.0781F

typedef struct {
  const BwTrace *trace;
  float *band;
  float *energy;
  /* For each block: the usual beat's energy, the noise relative to that, and the lead's weight. */
  float *level;
  float *noise;
  float *weight;
} BwLeadEnergy;

typedef struct {
  const BwSpecies *species;
  BwLeadEnergy leads[BW_QRS_MAX_LEADS];
  guint n_leads;
  gssize n;
  /* In samples. */
  double width;
  gssize block;
  gssize n_blocks;
  gssize cell_blocks;
  float *sum;
  float *noise;
} BwQrsEnergy;

/* The arguments are those of bw_qrs_find(), and must outlive it. */
BwQrsEnergy bw_qrs_energy_find (const BwTrace *traces, const float *floors, guint n_leads,
                                const BwSpecies *species);
void bw_qrs_energy_clear (BwQrsEnergy *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwQrsEnergy, bw_qrs_energy_clear)
