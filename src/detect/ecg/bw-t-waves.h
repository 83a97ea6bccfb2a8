/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the T waves that are tall enough to pass for beats. */

#pragma once

#include "detect/bw-trace.h"

/* A peak of energy in the QRS band. */
typedef struct {
  /* The lead that shows it best, and where. */
  const BwTrace *trace;
  gssize at;
  /* Relative to the usual beat's. */
  float height;
  gboolean is_t_wave;
} BwWave;

/* Sets @is_t_wave among @n waves, which are in order of time. */
void bw_t_waves_mark (BwWave *waves, gssize n, const BwSpecies *species);
/* The share of its whole swing that a wave covers in a quarter of a QRS width. */
float bw_wave_steepness (const BwWave *wave, const BwSpecies *species);
