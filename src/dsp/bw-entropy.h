/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Approximate entropy (Pincus 1991) and sample entropy (Richman and Moorman 2000). */

#pragma once

#include <glib.h>

typedef struct {
  double approximate;
  /* Not finite if no two templates of three values match. */
  double sample;
} BwEntropy;

/* With templates of two and of three values, which match if none differs by more than @tolerance.
 * The time grows with the square of @n. */
BwEntropy bw_entropy (const double *values, gssize n, double tolerance);
