/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The slow trend of a curve, by smoothness priors (Tarvainen et al. 2002). */

#include "dsp/bw-smoothness-priors.h"

/* Row @i of the lower triangle in L D Lᵀ, and its element of the solution. */
typedef struct {
  double one_left;
  double two_left;
  double inverse_pivot;
  double value;
} Row;

void
bw_smoothness_priors (float *values, gssize n, double lambda)
{
  g_return_if_fail (lambda >= 0);
  if (n < 3)
    return;

  /* Two empty rows at each end spare the loops their special cases. */
  g_autofree Row *padded = g_new0 (Row, n + 4);
  Row *rows = padded + 2;
  const double weight = lambda * lambda;
  /* A constant is its own trend, and taking one out keeps the rounding small. */
  const double level = values[0];

  for (gssize i = 0; i < n; i++) {
    /* Whether a second difference (1, -2, 1) starts, is centred and ends here. */
    const int starts = i + 2 < n;
    const int centred = i >= 1 && i + 1 < n;
    const int ends = i >= 2;
    const double far = weight * ends;
    const double near = -2 * weight * (centred + ends) - far * rows[i - 1].one_left;
    Row *row = &rows[i];

    row->two_left = far * rows[i - 2].inverse_pivot;
    row->one_left = near * rows[i - 1].inverse_pivot;
    row->inverse_pivot = 1 / (1 + weight * (starts + 4 * centred + ends) - near * row->one_left -
                              far * row->two_left);
    row->value =
        values[i] - level - row->one_left * rows[i - 1].value - row->two_left * rows[i - 2].value;
  }
  for (gssize i = n - 1; i >= 0; i--) {
    rows[i].value = rows[i].value * rows[i].inverse_pivot -
                    rows[i + 1].one_left * rows[i + 1].value -
                    rows[i + 2].two_left * rows[i + 2].value;
    values[i] = (float) (level + rows[i].value);
  }
}
