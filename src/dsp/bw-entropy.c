/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Approximate entropy (Pincus 1991) and sample entropy (Richman and Moorman 2000). */

#include "dsp/bw-entropy.h"

#include <math.h>

#include "dsp/bw-hot.h"

#define MOST_CELLS 256

/* The templates, a column for each of their values and counts, in the order of their cells. */
typedef struct {
  float *first;
  float *second;
  /* NaN for the last template, which has only two values. */
  float *third;
  gint32 *matches_of_two;
  gint32 *matches_of_three;
} Templates;

/* Counts the matches of template @i with those after it, up to @end, for both sides. */
BW_HOT static void
count_matches (const Templates *templates, gssize i, gssize end, float tolerance)
{
  const float *restrict first = templates->first;
  const float *restrict second = templates->second;
  const float *restrict third = templates->third;
  gint32 *restrict of_two = templates->matches_of_two;
  gint32 *restrict of_three = templates->matches_of_three;
  const float own[] = { first[i], second[i], third[i] };
  gint32 n_two = 0;
  gint32 n_three = 0;

  for (gssize k = i + 1; k < end; k++) {
    const gint32 two =
        (fabsf (first[k] - own[0]) <= tolerance) & (fabsf (second[k] - own[1]) <= tolerance);
    const gint32 three = two & (fabsf (third[k] - own[2]) <= tolerance);

    of_two[k] += two;
    of_three[k] += three;
    n_two += two;
    n_three += three;
  }
  of_two[i] += n_two;
  of_three[i] += n_three;
}

/* Sorts the templates into cells wider than @tolerance by their first value, so that each need only
 * be compared with its own cell and the next. Cell c ends at @ends[c]. */
static void
sort_into_cells (const Templates *templates, const double *values, gssize n, double tolerance,
                 gssize ends[MOST_CELLS + 1])
{
  const double per_cell = 1 / (1.001 * tolerance);
  gssize counts[MOST_CELLS] = { 0 };
  double least = values[0];

  for (gssize i = 0; i < n; i++)
    least = MIN (least, values[i]);
  for (gssize i = 0; i + 1 < n; i++)
    counts[(int) MIN ((values[i] - least) * per_cell, MOST_CELLS - 1)]++;
  ends[0] = 0;
  for (int cell = 0; cell < MOST_CELLS; cell++)
    ends[cell + 1] = ends[cell] + counts[cell];
  for (gssize i = 0; i + 1 < n; i++) {
    const gssize at = ends[(int) MIN ((values[i] - least) * per_cell, MOST_CELLS - 1)]++;

    templates->first[at] = (float) (values[i] - least);
    templates->second[at] = (float) (values[i + 1] - least);
    templates->third[at] = i + 2 < n ? (float) (values[i + 2] - least) : NAN;
  }
}

BwEntropy
bw_entropy (const double *values, gssize n, double tolerance)
{
  g_return_val_if_fail (n >= 4 && tolerance > 0, ((BwEntropy){ NAN, NAN }));

  g_autofree float *columns = g_new0 (float, 3 * n);
  g_autofree gint32 *matches = g_new0 (gint32, 2 * n);
  const Templates templates = { columns, columns + n, columns + 2 * n, matches, matches + n };
  const double n_two = (double) n - 1;
  const double n_three = (double) n - 2;
  gssize ends[MOST_CELLS + 1];
  double logs_two = 0;
  double logs_three = 0;
  double pairs_two = 0;
  double pairs_three = 0;

  sort_into_cells (&templates, values, n, tolerance, ends);
  for (gssize cell = 0, i = 0; cell < MOST_CELLS; cell++)
    for (; i < ends[cell]; i++)
      count_matches (&templates, i, ends[cell + 1], (float) tolerance);
  for (gssize i = 0; i + 1 < n; i++) {
    /* Only approximate entropy counts a template's match with itself. */
    logs_two += logf ((float) templates.matches_of_two[i] + 1);
    logs_three += logf ((float) templates.matches_of_three[i] + 1);
    pairs_two += templates.matches_of_two[i];
    pairs_three += templates.matches_of_three[i];
  }
  return (BwEntropy){
    .approximate = logs_two / n_two - log (n_two) - (logs_three / n_three - log (n_three)),
    .sample = log (pairs_two / (n_two * (n_two - 1)) / (pairs_three / (n_three * (n_three - 1)))),
  };
}
