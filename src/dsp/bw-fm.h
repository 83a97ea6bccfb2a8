/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the carrier of a frequency-modulated tone, and demodulates it. */

#pragma once

#include <glib.h>

/* A signal sent as the pitch of a tone. */
typedef struct {
  double rate_hz;
  double carrier_hz;
  double hz_per_unit;
  /* Times ten peaks of the wave instead of following its phase. */
  gboolean by_peaks;
} BwFm;

/* The tone is judged in counts of this length, and there must be so many good ones in a row. */
#define BW_FM_COUNT_SAMPLES 50
#define BW_FM_LEAST_COUNTS 10

/* Sets the carrier, and the scale if that is 0, from a second or more of sound. Returns FALSE if
 * no tone lasts long enough in it. */
gboolean bw_fm_find (BwFm *self, const float *sound, gssize n);

/* How many samples of sound make one decoded sample, of which there are about 500 a second. */
int bw_fm_factor (const BwFm *self);
/* The signal, with NaN wherever there is no tone. */
float *bw_fm_decode (const BwFm *self, const float *sound, gssize n, gssize *n_out);
