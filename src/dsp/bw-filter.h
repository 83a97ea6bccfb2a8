/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Every filter here has zero phase, so a beat stays where it was. Past its ends a signal is taken
 * to hold its end values. Those with an @out need it to be another array than @in. */

#pragma once

#include <glib.h>

/* Convolves with a symmetric kernel, given as its centre tap and the @reach taps to one side. */
void bw_filter_symmetric (const float *in, gssize n, const float *taps, gssize reach, float *out);

/* A Gaussian blur with a standard deviation of @sigma samples. */
void bw_filter_blur (const float *in, gssize n, double sigma, float *out);

/* A narrow blur minus a wide one: a band-pass that does not ring. */
void bw_filter_blur_band (const float *in, gssize n, double narrow, double wide, float *out);

/* The mean of the 2 * @reach + 1 samples around each. */
void bw_filter_mean (const float *in, gssize n, gssize reach, float *out);

/* Second-order Butterworth filters run forwards and backwards, in place. An edge that is 0 or
 * too near half the rate is left open. */
void bw_filter_band (float *values, gssize n, double rate_hz, double low_hz, double high_hz);

/* Subtracts 50 or 60 Hz hum and its first harmonic, where they stand out, in place. */
void bw_filter_hum (float *values, gssize n, double rate_hz);

/* Replaces each run of NaN by a line between its neighbours, and returns how many there were. */
gssize bw_bridge_gaps (float *values, gssize n);
