/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the quick forms of detrending, entropy and fluctuation against their plain definitions. */

#include "dsp/bw-entropy.h"
#include "dsp/bw-fluctuation.h"
#include "dsp/bw-smoothness-priors.h"
#include "support/bw-test.h"

#define N 300
#define N_SEEDS 8

/* Whole numbers, each partly like the one before. */
static void
make_series (guint32 seed, double values[N])
{
  double wander = 0;

  for (int i = 0; i < N; i++) {
    wander = 0.8 * wander + 20 * bw_noise (seed, i);
    values[i] = round (800 + wander);
  }
}

static void
test_trend_solves_its_equation (void)
{
  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    const double lambda = seed;
    double values[N];
    double applied[N];
    float trend[N];

    make_series (seed, values);
    for (int i = 0; i < N; i++)
      trend[i] = (float) values[i];
    bw_smoothness_priors (trend, N, lambda);
    for (int i = 0; i < N; i++)
      applied[i] = trend[i];
    for (int i = 0; i + 2 < N; i++) {
      const double bend = lambda * lambda * ((double) trend[i] - 2.0 * trend[i + 1] + trend[i + 2]);

      applied[i] += bend;
      applied[i + 1] -= 2 * bend;
      applied[i + 2] += bend;
    }
    for (int i = 0; i < N; i++)
      BW_ASSERT_NEAR (applied[i], values[i], 0.05);
  }
}

/* Φ, and the share of the pairs of templates that match. */
static void
match_plainly (const double values[N], int length, double tolerance, double *phi, double *share)
{
  const double n = N - length + 1;

  *phi = 0;
  *share = 0;
  for (int i = 0; i + length <= N; i++) {
    double n_matches = 0;

    for (int k = 0; k + length <= N; k++) {
      double distance = 0;

      for (int j = 0; j < length; j++)
        distance = MAX (distance, fabs (values[i + j] - values[k + j]));
      n_matches += distance <= tolerance;
    }
    *phi += log (n_matches / n) / n;
    *share += (n_matches - 1) / (n * (n - 1));
  }
}

static void
test_entropy_by_definition (void)
{
  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    const double tolerance = 3 + seed;
    double values[N];
    double phi[2];
    double share[2];

    make_series (seed, values);
    /* A far outlier lies beyond the last cell. */
    values[seed] += seed % 2 * 5000;
    match_plainly (values, 2, tolerance, &phi[0], &share[0]);
    match_plainly (values, 3, tolerance, &phi[1], &share[1]);
    BW_ASSERT_NEAR (bw_entropy (values, N, tolerance).approximate, phi[0] - phi[1], 1e-5);
    BW_ASSERT_NEAR (bw_entropy (values, N, tolerance).sample, log (share[0] / share[1]), 1e-9);
  }
}

/* The integral of a ramp of 1 a step is i²/2, whose mean square distance from a box's line is
 * (n² - 1)(n² - 4) / 720. */
static void
test_fluctuation_of_a_ramp (void)
{
  BwFluctuation fluctuation = { 0 };
  double values[N];

  for (int i = 0; i < N; i++)
    values[i] = 600 + i;
  bw_fluctuation_add (&fluctuation, values, N, BW_DFA_MOST_BOX);
  for (int box = BW_DFA_LEAST_BOX; box <= BW_DFA_MOST_BOX; box++)
    BW_ASSERT_NEAR (bw_fluctuation_at (&fluctuation, box),
                    sqrt ((box * box - 1.0) * (box * box - 4) / 720), 1e-4);
}

static void
test_fluctuation_of_noise (void)
{
  BwFluctuation fluctuation = { 0 };
  double values[4 * N];

  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    for (int i = 0; i < 4 * N; i++)
      values[i] = bw_noise (seed, i);
    bw_fluctuation_add (&fluctuation, values, G_N_ELEMENTS (values), BW_DFA_MOST_BOX);
  }
  BW_ASSERT_NEAR (bw_fluctuation_fit (&fluctuation, 13, 64).slope, 0.5, 0.05);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/estimators/trend-solves-its-equation", test_trend_solves_its_equation);
  g_test_add_func ("/estimators/entropy-by-definition", test_entropy_by_definition);
  g_test_add_func ("/estimators/fluctuation-of-a-ramp", test_fluctuation_of_a_ramp);
  g_test_add_func ("/estimators/fluctuation-of-noise", test_fluctuation_of_noise);
  return bw_test_run ();
}
