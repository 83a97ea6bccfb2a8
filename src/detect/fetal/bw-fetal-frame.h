/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the fetal beat in one frame of abdominal leads from which the mother's has been taken. */

#pragma once

#include "detect/bw-peak-curve.h"
#include "dsp/bw-ica.h"

#define BW_FETAL_MAX_COMPONENTS 6

typedef struct {
  const float *leads[BW_ICA_MAX];
  int n_leads;
  gssize n;
  double first_s;
  double rate_hz;
  const GArray *maternal_s;
  /* The component that the reviewer picked, from 1; else 0. */
  int component;
} BwFrame;

/* What one frame hands on to the next. */
typedef struct {
  BwUnmixing unmixing;
  /* The weights of the leads that showed the fetus best; all 0 if none did. */
  double row[BW_ICA_MAX];
} BwFetalMemory;

/* Returns the likeliest beats that are independent of the mother's, as BwCandidate whose height is
 * how far each stands out of the noise. They can be trusted only if they are @periodic. */
GArray *bw_fetal_frame_find (const BwFrame *frame, BwFetalMemory *memory, gboolean *periodic);
