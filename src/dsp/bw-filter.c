/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Zero-phase filters: blurs, bands and a notch for mains hum. */

#include "dsp/bw-filter.h"

#include <complex.h>
#include <math.h>

#include "dsp/bw-hot.h"
#include "dsp/bw-stats.h"

/* A Gaussian is cut where it has fallen to about 1%. */
#define BLUR_REACH_SIGMAS 3.0
/* Output is made in pieces that stay in the first-level cache while every tap passes over them. */
#define PIECE 1024
/* Hum is followed in blocks that hold whole cycles of both 50 and 60 Hz. */
#define HUM_BLOCK_S 0.5
#define HUM_PROBES 12
#define HUM_END_SAMPLES 6
/* Hum has this many times the power that the frequencies beside it have. */
#define HUM_PROMINENCE 6.0

static float
convolve_at_edge (const float *in, gssize n, const float *taps, gssize reach, gssize i)
{
  float sum = taps[0] * in[i];

  for (gssize k = 1; k <= reach; k++)
    sum += taps[k] * (in[MAX (i - k, 0)] + in[MIN (i + k, n - 1)]);
  return sum;
}

BW_HOT static void
convolve_piece (const float *restrict in, gssize n, const float *restrict taps, gssize reach,
                float *restrict out)
{
  enum {
    SUMS = 4
  };
  gssize i = 0;

  /* Several sums at once stay in registers, and need not wait for each other. */
  for (; i + 8L * SUMS <= n; i += 8L * SUMS) {
    BwEight sums[SUMS];

    for (gssize j = 0; j < SUMS; j++)
      sums[j] = taps[0] * BW_EIGHT_AT (in + i + 8 * j);
    for (gssize k = 1; k <= reach; k++)
      for (gssize j = 0; j < SUMS; j++)
        sums[j] += taps[k] * (BW_EIGHT_AT (in + i + 8 * j - k) + BW_EIGHT_AT (in + i + 8 * j + k));
    for (gssize j = 0; j < SUMS; j++)
      *(BwEight *) (out + i + 8 * j) = sums[j];
  }
  for (; i < n; i++) {
    out[i] = taps[0] * in[i];
    for (gssize k = 1; k <= reach; k++)
      out[i] += taps[k] * (in[i - k] + in[i + k]);
  }
}

void
bw_filter_symmetric (const float *in, gssize n, const float *taps, gssize reach, float *out)
{
  const gssize inner_start = MIN (reach, n);
  const gssize inner_end = MAX (n - reach, inner_start);

  for (gssize i = 0; i < inner_start; i++)
    out[i] = convolve_at_edge (in, n, taps, reach, i);
  for (gssize i = inner_start; i < inner_end; i += PIECE)
    convolve_piece (in + i, MIN (PIECE, inner_end - i), taps, reach, out + i);
  for (gssize i = inner_end; i < n; i++)
    out[i] = convolve_at_edge (in, n, taps, reach, i);
}

static void
add_gaussian (float *taps, gssize reach, double sigma, double weight)
{
  double sum = 1;

  for (gssize k = 1; k <= reach; k++)
    sum += 2 * exp (-0.5 * pow ((double) k / sigma, 2));
  for (gssize k = 0; k <= reach; k++)
    taps[k] += (float) (weight * exp (-0.5 * pow ((double) k / sigma, 2)) / sum);
}

void
bw_filter_blur (const float *in, gssize n, double sigma, float *out)
{
  const gssize reach = (gssize) ceil (BLUR_REACH_SIGMAS * sigma);
  g_autofree float *taps = g_new0 (float, reach + 1);

  add_gaussian (taps, reach, sigma, 1);
  bw_filter_symmetric (in, n, taps, reach, out);
}

void
bw_filter_blur_band (const float *in, gssize n, double narrow, double wide, float *out)
{
  const gssize reach = (gssize) ceil (BLUR_REACH_SIGMAS * wide);
  g_autofree float *taps = g_new0 (float, reach + 1);

  add_gaussian (taps, reach, narrow, 1);
  add_gaussian (taps, reach, wide, -1);
  bw_filter_symmetric (in, n, taps, reach, out);
}

void
bw_filter_mean (const float *in, gssize n, gssize reach, float *out)
{
  const double scale = 1.0 / (double) (2 * reach + 1);
  double sum = 0;

  if (n == 0)
    return;
  for (gssize k = -reach; k <= reach; k++)
    sum += in[CLAMP (k, 0, n - 1)];
  for (gssize i = 0; i < n; i++) {
    out[i] = (float) (sum * scale);
    sum += (double) in[MIN (i + reach + 1, n - 1)] - in[MAX (i - reach, 0)];
  }
}

typedef enum {
  PASS_LOW,
  PASS_HIGH
} Pass;

static void
butterworth (float *values, gssize n, double cycles_per_sample, Pass pass)
{
  const double warped = tan (G_PI * cycles_per_sample);
  const double norm = 1 / (1 + G_SQRT2 * warped + warped * warped);
  const double b0 = pass == PASS_LOW ? warped * warped * norm : norm;
  const double b1 = pass == PASS_LOW ? 2 * b0 : -2 * b0;
  const double a1 = 2 * (warped * warped - 1) * norm;
  const double a2 = (1 - G_SQRT2 * warped + warped * warped) * norm;

  for (int step = 1; step >= -1; step -= 2) {
    gssize at = step > 0 ? 0 : n - 1;
    /* Filtering the change from the first value starts the filter at rest. */
    const double origin = values[at];
    const double kept = pass == PASS_LOW ? origin : 0;
    double z1 = 0;
    double z2 = 0;

    for (gssize i = 0; i < n; i++, at += step) {
      /* The trace of input keeps the state from decaying into slow subnormal numbers. */
      const double x = values[at] - origin + 1e-25 * (double) (i & 1);
      const double y = b0 * x + z1;

      z1 = b1 * x + z2 - a1 * y;
      z2 = b0 * x - a2 * y;
      values[at] = (float) (y + kept);
    }
  }
}

void
bw_filter_band (float *values, gssize n, double rate_hz, double low_hz, double high_hz)
{
  const double top_hz = 0.47 * rate_hz;

  if (n == 0)
    return;
  if (low_hz > 0 && low_hz < top_hz)
    butterworth (values, n, low_hz / rate_hz, PASS_HIGH);
  if (high_hz > 0 && high_hz < top_hz)
    butterworth (values, n, high_hz / rate_hz, PASS_LOW);
}

/* One block of a tone: plain, to subtract it with, and tapered, to measure it with. */
typedef struct {
  gssize n;
  double radians_per_sample;
  float *cosine;
  float *sine;
  float *tapered_cosine;
  float *tapered_sine;
} Tone;

static void
tone_init (Tone *tone, gssize n, double cycles_per_sample)
{
  tone->n = n;
  tone->radians_per_sample = 2 * G_PI * cycles_per_sample;
  tone->cosine = g_new (float, 4 * n);
  tone->sine = tone->cosine + n;
  tone->tapered_cosine = tone->sine + n;
  tone->tapered_sine = tone->tapered_cosine + n;
  for (gssize i = 0; i < n; i++) {
    const float taper = (1 - cosf ((float) (2 * G_PI * (double) i / (double) n))) / 2;

    tone->cosine[i] = cosf ((float) (tone->radians_per_sample * (double) i));
    tone->sine[i] = sinf ((float) (tone->radians_per_sample * (double) i));
    tone->tapered_cosine[i] = taper * tone->cosine[i];
    tone->tapered_sine[i] = taper * tone->sine[i];
  }
}

static void
tone_clear (Tone *tone)
{
  g_free (tone->cosine);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Tone, tone_clear)

static float complex
tone_measure (const Tone *tone, const float *block)
{
  return 4 / (float) tone->n *
         (bw_dot (block, tone->tapered_cosine, tone->n) +
          I * bw_dot (block, tone->tapered_sine, tone->n));
}

static double
usual_tone_power (const float *values, gssize n, gssize block, double cycles_per_sample)
{
  g_auto (Tone) tone = { 0 };
  float powers[HUM_PROBES];

  tone_init (&tone, block, cycles_per_sample);
  for (int i = 0; i < HUM_PROBES; i++)
    powers[i] = powf (cabsf (tone_measure (&tone, values + (n - block) * i / (HUM_PROBES - 1))), 2);
  return bw_quantile_in_place (powers, HUM_PROBES, 0.5);
}

/* Half-overlapping tapered blocks add up to one, so the estimate moves smoothly with the hum. */
static void
subtract_tone (float *values, gssize n, gssize block, double cycles_per_sample)
{
  g_autofree float *hum = g_new0 (float, n);
  g_auto (Tone) tone = { 0 };
  const gssize hop = block / 2;

  tone_init (&tone, block, cycles_per_sample);
  for (gssize at = -hop; at < n; at += hop) {
    const gssize measured_at = CLAMP (at, 0, n - block);
    const float complex amplitude =
        tone_measure (&tone, values + measured_at) *
        cexpf (I * (float) (tone.radians_per_sample * (double) (measured_at - at)));

    for (gssize i = MAX (0, -at); i < MIN (block, n - at); i++)
      hum[at + i] +=
          crealf (amplitude) * tone.tapered_cosine[i] + cimagf (amplitude) * tone.tapered_sine[i];
  }
  for (gssize i = 0; i < n; i++)
    values[i] -= hum[i];
}

/* Other filters have cut the hum off at each end, which leaves a spike there once it is taken out.
 * So the end at @values fades into the mean of what lies further in, in the direction of @step. */
static void
calm_end (float *values, gssize step, gssize n_fading)
{
  float mean = 0;

  for (gssize i = n_fading; i < 2 * n_fading; i++)
    mean += values[i * step] / (float) n_fading;
  for (gssize i = 0; i < n_fading; i++) {
    const float kept = MAX (2 * (float) i / (float) n_fading - 1, 0);

    values[i * step] = mean + kept * (values[i * step] - mean);
  }
}

void
bw_filter_hum (float *values, gssize n, double rate_hz)
{
  static const double mains_hz[] = { 50, 60, 100, 120 };
  const double aside_hz = 2.5 / HUM_BLOCK_S;
  const gssize block = 2 * lround (rate_hz * HUM_BLOCK_S / 2);
  gboolean found = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (mains_hz) && n >= 2 * block; i++) {
    /* Hum above half the rate folds back into the band. */
    const double hz = fabs (remainder (mains_hz[i], rate_hz));

    if (hz < 4 * aside_hz || hz > rate_hz / 2 - 1)
      continue;

    /* Past half the rate, the place above would fold back onto the hum itself. */
    const double above_hz = hz + aside_hz < rate_hz / 2 ? hz + aside_hz : hz - 2 * aside_hz;
    const double beside = usual_tone_power (values, n, block, (hz - aside_hz) / rate_hz) +
                          usual_tone_power (values, n, block, above_hz / rate_hz);

    if (usual_tone_power (values, n, block, hz / rate_hz) > HUM_PROMINENCE * beside) {
      subtract_tone (values, n, block, hz / rate_hz);
      found = TRUE;
    }
  }
  if (found) {
    calm_end (values, 1, MIN (HUM_END_SAMPLES, n / 2));
    calm_end (values + n - 1, -1, MIN (HUM_END_SAMPLES, n / 2));
  }
}

gssize
bw_bridge_gaps (float *values, gssize n)
{
  int missing = 0;

  for (gssize i = 0; i < n; i++)
    missing += isnan (values[i]) != 0;
  for (gssize i = 0; missing > 0 && i < n; i++) {
    gssize end = i;

    while (end < n && isnan (values[end]))
      end++;
    if (end == i)
      continue;

    const float next = end < n ? values[end] : NAN;
    const float before = i > 0 ? values[i - 1] : (end < n ? next : 0);
    const float slope = end < n ? (next - before) / (float) (end - i + 1) : 0;

    for (gssize k = i; k < end; k++)
      values[k] = before + slope * (float) (k - i + 1);
    i = end;
  }
  return missing;
}
