/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds deflections too brief to be the heart's, and bridges them. */

#include "detect/bw-spikes.h"

#include <math.h>

#include "dsp/bw-hot.h"
#include "dsp/bw-stats.h"

/* A spike has fallen back within this share of a QRS width: 4 ms for a human. Where samples are
 * further apart than the second share, it cannot be told from a narrow R wave. */
#define FALL_WIDTHS 0.057
#define COARSEST_WIDTHS 0.075
/* It stands this much as high over the samples one fall away as over those three away. A pointed R
 * wave stands a third as high. */
#define LEAST_ABRUPTNESS 0.72F
/* It is this many times the signal's mean bend, and this share of the signal's range around it. */
#define LEAST_BEND_RATIO 14.0F
#define LEAST_RANGE_SHARE 0.3F
#define RANGE_WIDTHS 3
/* The recorder's filters ring for this many falls either way. */
#define RING_FALLS 4
/* A pacemaker rests for this many QRS widths, 360 ms, after at least every other spike. Where few
 * gaps are so long, those are the beats of a small, fast heart. */
#define REST_WIDTHS 5.2
#define LEAST_RESTING_SHARE 0.3
#define BLOCK 256

static inline float
bend_at (const float *values, gssize i, gssize lag)
{
  return values[i] - (values[i - lag] + values[i + lag]) / 2;
}

/* Gives each block's highest abrupt bend, and returns the mean of all. */
BW_HOT static float
survey (const float *values, gssize n_blocks, gssize fall, float *highest)
{
  double total = 0;

  for (gssize block = 0; block < n_blocks; block++) {
    const float *part = values + block * BLOCK;
    float sum = 0;
    float most = 0;

#pragma omp simd reduction(+ : sum) reduction(max : most)
    for (int i = 0; i < BLOCK; i++) {
      const float bend = fabsf (bend_at (part, i, fall));

      sum += bend;
      most = MAX (most, bend >= LEAST_ABRUPTNESS * fabsf (bend_at (part, i, 3 * fall)) ? bend : 0);
    }
    highest[block] = most;
    total += sum;
  }
  return (float) (total / (double) (n_blocks * BLOCK));
}

static gboolean
is_spike (const float *values, gssize n, gssize i, gssize fall, gssize reach)
{
  const float bend = bend_at (values, i, fall);
  float lowest;
  float highest;

  /* Beside a spike the signal bends too, but stands no higher than further off. */
  if (fabsf (bend) < LEAST_ABRUPTNESS * fabsf (bend_at (values, i, 3 * fall)) ||
      bend * bend_at (values, i, 3 * fall) < bend * bend / 2 ||
      fabsf (bend) < fabsf (bend_at (values, i + 1, fall)))
    return FALSE;
  bw_extremes (values + MAX (i - reach, 0), MIN (i + reach, n) - MAX (i - reach, 0), &lowest,
               &highest);
  return fabsf (bend) >= LEAST_RANGE_SHARE * (highest - lowest);
}

static gboolean
come_as_paced (const GArray *times_s, double qrs_s)
{
  guint n_rests = 1;

  for (guint i = 1; i < times_s->len; i++)
    n_rests += g_array_index (times_s, double, i) - g_array_index (times_s, double, i - 1) >
               REST_WIDTHS * qrs_s;
  return n_rests >= LEAST_RESTING_SHARE * times_s->len;
}

GArray *
bw_spikes_remove (float *values, gssize n, double first_s, double rate_hz, double qrs_s)
{
  const double width = qrs_s * rate_hz;
  const gssize fall = MAX (lround (FALL_WIDTHS * width), 1);
  const gssize ring = RING_FALLS * fall;
  const gssize n_blocks = (n - 2 * (ring + 1)) / BLOCK;

  if (COARSEST_WIDTHS * width < 1 || n_blocks < 1)
    return NULL;

  g_autofree float *highest = g_new (float, n_blocks);
  const float least = LEAST_BEND_RATIO * survey (values + ring + 1, n_blocks, fall, highest);
  g_autoptr (GArray) times_s = g_array_new (FALSE, FALSE, sizeof (double));
  gssize next = 0;

  for (gssize block = 0; block < n_blocks; block++) {
    const gssize first = ring + 1 + block * BLOCK;

    for (gssize i = MAX (first, next); highest[block] > least && i < first + BLOCK; i++)
      if (fabsf (bend_at (values, i, fall)) > least && i >= next &&
          is_spike (values, n, i, fall, lround (RANGE_WIDTHS * width))) {
        const double time_s = first_s + (double) i / rate_hz;

        g_array_append_val (times_s, time_s);
        next = i + ring;
      }
  }
  if (times_s->len == 0 || !come_as_paced (times_s, qrs_s))
    return NULL;
  for (guint k = 0; k < times_s->len; k++) {
    float *around =
        values + lround ((g_array_index (times_s, double, k) - first_s) * rate_hz) - ring;
    const float from = (around[-1] + around[0]) / 2;
    const float to = (around[2 * ring] + around[2 * ring + 1]) / 2;

    for (gssize i = 0; i <= 2 * ring; i++)
      around[i] = from + (to - from) * (float) i / (float) (2 * ring);
  }
  return g_steal_pointer (&times_s);
}
