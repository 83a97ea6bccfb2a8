/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Natural cubic splines. */

#pragma once

#include <glib.h>

/* Samples the natural cubic spline through the @n points (@x, @y) at @first, @first + @step, and
 * so on. @x must rise strictly. Outside the points the curve holds its end values. */
void bw_spline_sample (const double *x, const double *y, gssize n, double first, double step,
                       float *out, gssize n_out);

/* The spline's slope at each point, which is what drawing it as Bézier curves takes. */
void bw_spline_slopes (const double *x, const double *y, gssize n, double *slopes);
