/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells the first heart sound from the second. */

#pragma once

#include "detect/bw-peak-curve.h"

/* The loudness of one band of a trace, at no less than @least_rate_hz. Free its values. */
BwCurve bw_loudness_find (const BwTrace *trace, double low_hz, double high_hz, double blur_s,
                          double least_rate_hz);

/* How much a sound at each moment of @loudness is like a first one. Only the difference between two
 * sounds means anything: it is the logarithm of the odds that they are first and second. */
float *bw_sound_order_find_timbre (const BwTrace *trace, const BwCurve *loudness, double pace,
                                   double recorded_hz);

/* The same odds from timing, for @n times of supposed first sounds and of their second ones. */
double bw_sound_order_judge_timing (const double *first_s, const double *second_s, gssize n,
                                    double pace);
