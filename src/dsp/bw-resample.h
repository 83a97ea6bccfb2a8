/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lowers a sampling rate, and reads between samples. */

#pragma once

#include <glib.h>

/* Keeps every @factor-th sample after a low-pass. Sample i of the result stands where sample
 * i * @factor stood. */
float *bw_decimate (const float *in, gssize n, int factor, gssize *n_out);

/* Puts @factor - 1 samples on a cubic curve after each sample. */
float *bw_upsample (const float *in, gssize n, int factor, gssize *n_out);

/* Decimates or upsamples by a whole factor to the lowest rate of @least_hz or more, and updates
 * @n and @rate_hz. */
float *bw_resample_to_at_least (const float *in, gssize *n, double *rate_hz, double least_hz);

/* The cubic curve through @values at a position between samples, held level past the ends. */
float bw_sample_between (const float *values, gssize n, double position);
