/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The spectrum of the intervals, and the power in its bands (Task Force 1996). */

#pragma once

#include "dsp/bw-spectrum.h"
#include "measures/bw-intervals.h"

typedef enum {
  BW_BAND_VLF,
  BW_BAND_LF,
  BW_BAND_HF,
  BW_N_BANDS,
} BwBandId;

typedef struct {
  /* NaN if no run is long enough. */
  double power_ms2;
  /* The highest bin. */
  double peak_hz;
  /* The share of the runs' time that was bridged. */
  double bridged_share;
} BwBand;

/* The time that a band needs: for a human, one minute for HF and two for LF. */
double bw_band_least_s (const BwSpecies *species, BwBandId band);

/* Measures the bands from @slowest to @fastest, each on the runs that are long enough for it. */
void bw_bands_measure (const BwIntervals *intervals, const BwSpecies *species,
                       const BwSettings *settings, BwBandId slowest, BwBandId fastest,
                       BwBand bands[BW_N_BANDS]);
/* The density in ms²/Hz, from the runs that are long enough for @band. NULL if there is none. */
BwSpectrum *bw_bands_spectrum (const BwIntervals *intervals, const BwSpecies *species,
                               const BwSettings *settings, BwBandId band);
/* The settings of that spectrum in a sentence, so that others can match them. Translated. */
char *bw_bands_describe (const BwSpecies *species, const BwSettings *settings);
