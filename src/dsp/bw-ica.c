/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Independent component analysis by FastICA (Hyvärinen 1999). */

#include "dsp/bw-ica.h"

#include <math.h>
#include <string.h>

#include "dsp/bw-stats.h"

#define JACOBI_SWEEPS 12
/* A direction with less of the strongest one's variance is rounding noise, or a dead lead. */
#define LEAST_VARIANCE_SHARE 1e-6
#define MOST_ITERATIONS 30
#define CONVERGED 0.9999

typedef double Matrix[BW_ICA_MAX][BW_ICA_MAX];

static void
rotate (double *a, double *b, double cosine, double sine)
{
  const double held = *a;

  *a = cosine * held - sine * *b;
  *b = sine * held + cosine * *b;
}

/* Jacobi's method: leaves the eigenvalues on the diagonal, and the eigenvectors as rows. */
static void
diagonalise (Matrix matrix, int n, Matrix vectors)
{
  for (int i = 0; i < n; i++)
    vectors[i][i] = 1;
  for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++)
    for (int p = 0; p < n; p++)
      for (int q = p + 1; q < n; q++) {
        const double angle =
            matrix[p][q] != 0 ? atan (2 * matrix[p][q] / (matrix[q][q] - matrix[p][p])) / 2 : 0;
        const double cosine = cos (angle);
        const double sine = sin (angle);

        for (int k = 0; k < n; k++)
          rotate (&matrix[k][p], &matrix[k][q], cosine, sine);
        for (int k = 0; k < n; k++) {
          rotate (&matrix[p][k], &matrix[q][k], cosine, sine);
          rotate (&vectors[p][k], &vectors[q][k], cosine, sine);
        }
      }
}

BwUnmixing
bw_whiten (const float *const *channels, int n_channels, gssize n)
{
  BwUnmixing result = { n_channels };
  Matrix covariance = { { 0 } };
  Matrix vectors = { { 0 } };
  double least = 0;

  for (int i = 0; i < n_channels; i++)
    for (int k = 0; k <= i; k++)
      covariance[i][k] = covariance[k][i] = bw_dot (channels[i], channels[k], n) / (double) n;
  diagonalise (covariance, n_channels, vectors);

  while (result.n_components < n_channels) {
    int best = 0;

    for (int i = 1; i < n_channels; i++)
      best = covariance[i][i] > covariance[best][best] ? i : best;
    if (!(covariance[best][best] > least))
      break;
    least = MAX (least, LEAST_VARIANCE_SHARE * covariance[best][best]);
    for (int k = 0; k < n_channels; k++)
      result.rows[result.n_components][k] = vectors[best][k] / sqrt (covariance[best][best]);
    covariance[best][best] = 0;
    result.n_components++;
  }
  return result;
}

void
bw_unmix (const double *row, const float *const *channels, int n_channels, gssize n, float *out)
{
  memset (out, 0, n * sizeof *out);
  for (int k = 0; k < n_channels; k++) {
    const float weight = (float) row[k];
    const float *channel = channels[k];

    for (gssize i = 0; i < n; i++)
      out[i] += weight * channel[i];
  }
}

static double
inner (const double *a, const double *b, int n)
{
  double sum = 0;

  for (int i = 0; i < n; i++)
    sum += a[i] * b[i];
  return sum;
}

/* Makes row @index a unit vector at right angles to those before it. */
static void
orthonormalise (Matrix rows, int index, int n)
{
  double *row = rows[index];

  for (int k = 0; k < index; k++) {
    const double shared = inner (row, rows[k], n);

    for (int i = 0; i < n; i++)
      row[i] -= shared * rows[k][i];
  }

  const double length = sqrt (inner (row, row, n));

  for (int i = 0; i < n; i++)
    row[i] = length > 1e-12 ? row[i] / length : i == index;
}

/* The contrast's derivative is y / sqrt (1 + y²): like tanh it is deaf to outliers, and it
 * vectorises. */
static void
converge (Matrix rows, int index, const float *const *white, int n_white, gssize n, float *scratch)
{
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    double before[BW_ICA_MAX];
    float slopes = 0;

    memcpy (before, rows[index], sizeof before);
    bw_unmix (before, white, n_white, n, scratch);
#pragma omp simd reduction(+ : slopes)
    for (gssize i = 0; i < n; i++) {
      const float damping = 1 / sqrtf (1 + scratch[i] * scratch[i]);

      scratch[i] *= damping;
      slopes += damping * damping * damping;
    }
    for (int k = 0; k < n_white; k++)
      rows[index][k] = (slopes * before[k] - bw_dot (white[k], scratch, n)) / (double) n;
    orthonormalise (rows, index, n_white);
    if (fabs (inner (before, rows[index], n_white)) > CONVERGED)
      break;
  }
}

BwUnmixing
bw_ica (const float *const *channels, int n_channels, gssize n, int most, const BwUnmixing *start,
        guint32 seed)
{
  const BwUnmixing whitening = bw_whiten (channels, n_channels, n);
  const int n_white = whitening.n_components;
  g_autofree float *memory = g_new (float, (n_white + 1) * n);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  float *scratch = memory + n_white * n;
  const float *white[BW_ICA_MAX];
  BwUnmixing result = { n_channels, MIN (n_white, most) };
  Matrix rows = { { 0 } };

  for (int k = 0; k < n_white; k++) {
    bw_unmix (whitening.rows[k], channels, n_channels, n, memory + k * n);
    white[k] = memory + k * n;
  }
  for (int i = 0; i < result.n_components; i++) {
    const gboolean reused = start != NULL && i < start->n_components;

    if (reused)
      bw_unmix (start->rows[i], channels, n_channels, n, scratch);
    for (int k = 0; k < n_white; k++)
      rows[i][k] = reused ? bw_dot (scratch, white[k], n) : g_rand_double_range (random, -1, 1);
    orthonormalise (rows, i, n_white);
    converge (rows, i, white, n_white, n, scratch);
    for (int k = 0; k < n_white; k++)
      for (int channel = 0; channel < n_channels; channel++)
        result.rows[i][channel] += rows[i][k] * whitening.rows[k][channel];
  }
  return result;
}
