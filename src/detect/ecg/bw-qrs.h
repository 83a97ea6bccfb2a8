/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds QRS complexes in up to three leads. */

#pragma once

#include "detect/ecg/bw-qrs-energy.h"

/* A QRS complex, with what there is to judge it by. */
typedef struct {
  BwBeat beat;
  /* Its energy, and the energy between the beats around it, relative to the usual beat's. */
  float height;
  float noise;
  /* The correlation with the nearest of the subject's own shapes. */
  float likeness;
  /* The highest peak since the beat before that was not taken for a beat. */
  float rival;
  /* The middle of its energy, as a position in the traces, and how far each lead counts there. */
  double centre;
  float weights[BW_QRS_MAX_LEADS];
} BwQrs;

#define BW_QRS(list, i) (&g_array_index ((list), BwQrs, (i)))

/* The rate that the traces should have, or more. */
double bw_qrs_least_rate_hz (const BwSpecies *species);

/* Finds the complexes in up to BW_QRS_MAX_LEADS traces that run alongside each other. A lead's
 * beats must be higher than its entry in @floors. */
GArray *bw_qrs_find (const BwTrace *traces, const float *floors, guint n_leads,
                     const BwSpecies *species);
