/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The periodogram of unevenly spaced values (Lomb 1976, Scargle 1982). */

#pragma once

#include "dsp/bw-spectrum.h"

/* Adds @weight times the density of @values less their mean, up to @top_hz. @spacing_s is the time
 * for which one value stands. */
void bw_spectrum_add_lomb (BwSpectrum *self, const double *time_s, const double *values, gssize n,
                           double spacing_s, double top_hz, double weight);
