/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Detrended fluctuation analysis (Peng et al. 1995). */

#pragma once

#include <glib.h>

/* The sizes of box for the short-term exponent, and from there on for the long-term one. */
#define BW_DFA_LEAST_BOX 4
#define BW_DFA_MOST_SHORT_BOX 12
#define BW_DFA_MOST_BOX 64

/* For each size of box, the squared distances from the boxes' lines, and how many there are. */
typedef struct {
  double squares[BW_DFA_MOST_BOX + 1];
  double counts[BW_DFA_MOST_BOX + 1];
} BwFluctuation;

/* A line through log₁₀ of the fluctuation against log₁₀ of the size. */
typedef struct {
  double slope;
  double intercept;
} BwScaling;

/* Adds the boxes, of up to @most_box values, that tile a series from its start. Rounding grows with
 * @n, which should be some thousands at most. */
void bw_fluctuation_add (BwFluctuation *self, const double *values, gssize n, int most_box);
/* The root mean square distance; NaN if there is no such box. */
double bw_fluctuation_at (const BwFluctuation *self, int box);
/* Not finite unless every size from @least_box to @most_box has a fluctuation. */
BwScaling bw_fluctuation_fit (const BwFluctuation *self, int least_box, int most_box);
