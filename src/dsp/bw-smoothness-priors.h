/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The slow trend of a curve, by smoothness priors (Tarvainen et al. 2002). */

#pragma once

#include <glib.h>

/* Replaces @values by their trend, (I + λ² D₂ᵀD₂)⁻¹ @values. */
void bw_smoothness_priors (float *values, gssize n, double lambda);
