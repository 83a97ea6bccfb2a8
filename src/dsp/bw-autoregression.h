/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The spectrum of an autoregressive model, fitted by forward and backward least squares. */

#pragma once

#include "dsp/bw-spectrum.h"

#define BW_AR_ORDER 16

/* Adds @weight times the model's density, whose whole power is the variance of @values. */
void bw_spectrum_add_autoregressive (BwSpectrum *self, const float *values, gssize n,
                                     double weight);
