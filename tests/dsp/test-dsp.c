/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the signal tools against known answers. */

#include "dsp/bw-filter.h"
#include "dsp/bw-ica.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-spectrum.h"
#include "dsp/bw-spline.h"
#include "dsp/bw-stats.h"
#include "support/bw-test.h"

enum {
  N = 4000,
  RATE_HZ = 400
};

static float *
sine (double hz, double height)
{
  float *values = g_new (float, N);

  for (int i = 0; i < N; i++)
    values[i] = (float) (height * sin (2 * G_PI * hz * i / RATE_HZ));
  return values;
}

static double
middle_height (const float *values, gssize n)
{
  return sqrt (2.0 * bw_variance (values + n / 4, n / 2));
}

static void
test_quantile_counts (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < 200; round++) {
    const int n = 2 * g_rand_int_range (random, 0, 100) + 1;
    g_autofree float *values = g_new (float, n);
    int below = 0;
    int above = 0;

    for (int i = 0; i < n; i++)
      values[i] = (float) g_rand_int_range (random, 0, 1 + round);

    const float median = bw_quantile (values, n, 0.5);

    for (int i = 0; i < n; i++) {
      below += values[i] < median;
      above += values[i] > median;
    }
    g_assert_cmpint (MAX (below, above), <=, n / 2);
  }
  g_assert_true (isnan (bw_quantile (NULL, 0, 0.5)));
}

static void
test_band_keeps_phase (void)
{
  g_autofree float *wanted = sine (10, 1);
  g_autofree float *passed = sine (10, 1);
  g_autofree float *stopped = sine (120, 1);

  bw_filter_band (passed, N, RATE_HZ, 2, 40);
  bw_filter_band (stopped, N, RATE_HZ, 2, 40);
  for (int i = N / 4; i < N / 2; i++)
    BW_ASSERT_NEAR (passed[i], wanted[i], 0.02);
  BW_ASSERT_NEAR (middle_height (stopped, N), 0, 0.02);
}

static void
test_hum_goes (void)
{
  for (int hz = 50; hz <= 60; hz += 10) {
    g_autofree float *values = sine (hz, 1);

    bw_filter_hum (values, N, RATE_HZ);
    BW_ASSERT_NEAR (middle_height (values, N), 0, 0.05);
  }
}

static void
test_gaps_are_bridged (void)
{
  float values[] = { NAN, 1, NAN, NAN, 4, NAN };
  const float wanted[] = { 1, 1, 2, 3, 4, 4 };

  g_assert_cmpint (bw_bridge_gaps (values, 6), >, 0);
  for (int i = 0; i < 6; i++)
    BW_ASSERT_NEAR (values[i], wanted[i], 1e-6);
}

static void
test_decimating_does_not_alias (void)
{
  g_autofree float *slow = sine (3, 1);
  g_autofree float *fast = sine (97, 1);
  gssize n;
  g_autofree float *kept = bw_decimate (slow, N, 4, &n);
  g_autofree float *removed = bw_decimate (fast, N, 4, &n);

  g_assert_cmpint (n, ==, N / 4);
  for (gssize i = 100; i < 200; i++)
    BW_ASSERT_NEAR (kept[i], slow[4 * i], 0.02);
  BW_ASSERT_NEAR (middle_height (removed, n), 0, 0.05);
}

/* Through (0, 0), (1, 1) and (2, 0), the natural spline is 1.5 x - 0.5 x³ on its first piece. */
static void
test_spline_by_arithmetic (void)
{
  float out[9];

  bw_spline_sample ((const double[]){ 0, 1, 2 }, (const double[]){ 0, 1, 0 }, 3, 0, 0.25, out, 9);
  for (int i = 0; i <= 4; i++) {
    BW_ASSERT_NEAR (out[i], 1.5 * i / 4 - 0.5 * pow (i / 4.0, 3), 1e-6);
    BW_ASSERT_NEAR (out[8 - i], out[i], 1e-6);
  }
}

static void
test_sine_has_its_power (void)
{
  g_autofree float *values = sine (12.34, 3);

  for (BwTaper taper = BW_TAPER_HANN; taper <= BW_TAPER_EDGES; taper++) {
    g_autoptr (BwSpectrum) spectrum = bw_spectrum_of (values, N, RATE_HZ, taper, 2);

    BW_ASSERT_NEAR (bw_spectrum_power (spectrum, 10, 15), 3 * 3 / 2.0, 0.02);
    BW_ASSERT_NEAR (bw_spectrum_peak_hz (spectrum, bw_spectrum_peak (spectrum, 1, 100)), 12.34,
                    0.01);
  }
}

static void
test_ica_separates (void)
{
  g_autofree float *wave = sine (7, 1);
  g_autofree float *spikes = g_new (float, N);
  g_autofree float *first = g_new (float, N);
  g_autofree float *second = g_new (float, N);
  g_autofree float *out = g_new (float, N);
  const float *const mixed[] = { first, second };
  float best = 0;

  for (int i = 0; i < N; i++) {
    spikes[i] = i % 100 == 0 ? 9.9F : -0.1F;
    first[i] = wave[i] + 0.3F * spikes[i];
    second[i] = 0.8F * wave[i] - 0.2F * spikes[i];
  }

  const BwUnmixing unmixing = bw_ica (mixed, 2, N, 2, NULL, 1);

  for (int k = 0; k < unmixing.n_components; k++) {
    bw_unmix (unmixing.rows[k], mixed, 2, N, out);
    best = MAX (best, fabsf (bw_test_correlation (out, spikes, N)));
  }
  g_assert_cmpfloat (best, >, 0.99);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/dsp/quantile-counts", test_quantile_counts);
  g_test_add_func ("/dsp/band-keeps-phase", test_band_keeps_phase);
  g_test_add_func ("/dsp/hum-goes", test_hum_goes);
  g_test_add_func ("/dsp/gaps-are-bridged", test_gaps_are_bridged);
  g_test_add_func ("/dsp/decimating-does-not-alias", test_decimating_does_not_alias);
  g_test_add_func ("/dsp/spline-by-arithmetic", test_spline_by_arithmetic);
  g_test_add_func ("/dsp/sine-has-its-power", test_sine_has_its_power);
  g_test_add_func ("/dsp/ica-separates", test_ica_separates);
  return bw_test_run ();
}
