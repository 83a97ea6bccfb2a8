/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Counts are signed throughout, so that an index may step before the start of an array. */

#pragma once

#include <glib.h>

/* The value below which @share (0 to 1) of @values lie. Reorders them. NaN if @n is 0. */
float bw_quantile_in_place (float *values, gssize n, double share);
float bw_quantile (const float *values, gssize n, double share);

/* out[i] is the quantile of in[i - reach] to in[i + reach], as far as those exist. */
void bw_running_quantile (const float *in, gssize n, gssize reach, double share, float *out);

float bw_mean (const float *values, gssize n);
float bw_variance (const float *values, gssize n);
float bw_dot (const float *a, const float *b, gssize n);
/* The least and greatest of the values that are not NaN; +inf and -inf if there are none. */
void bw_extremes (const float *values, gssize n, float *least, float *greatest);
/* The mean, which is NaN if any value is, and the extremes in the same pass. */
float bw_mean_and_extremes (const float *values, gssize n, float *least, float *greatest);
float bw_max (const float *values, gssize n);
gssize bw_argmax (const float *values, gssize n);
/* Scales @values to length 1, unless all are 0, and returns the length they had. */
float bw_normalise (float *values, gssize n);

/* Where the parabola through a peak and its neighbours has its top, from -0.5 to 0.5. */
double bw_peak_offset (double before, double peak, double after);

/* The first index of ascending @values that holds @value or more; @n if none does. */
gssize bw_lower_bound (const double *values, gssize n, double value);
