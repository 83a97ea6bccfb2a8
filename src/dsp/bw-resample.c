/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lowers a sampling rate, and reads between samples. */

#include "dsp/bw-resample.h"

#include <math.h>

#include "dsp/bw-hot.h"
#include "dsp/bw-stats.h"

#define PIECE 1024

/* The commonest case, written so that it vectorises. The kernel is the general one's. */
BW_HOT static void
halve (const float *restrict in, gssize first, gssize end, const float *taps, float *restrict out)
{
  const float centre = taps[3];
  const float near = taps[2];
  const float far = taps[0];

  /* Only the odd samples are needed twice, so they are picked out once, a piece at a time. */
  for (gssize at = first; at < end; at += PIECE) {
    const gssize n = MIN (PIECE, end - at);
    float odd[PIECE + 3];

    for (gssize i = 0; i < n + 3; i++)
      odd[i] = in[2 * (at + i) - 3];
    for (gssize i = 0; i < n; i++)
      out[at + i] = centre * in[2 * (at + i)] + near * (odd[i + 1] + odd[i + 2]) +
                    far * (odd[i] + odd[i + 3]);
  }
}

/* The Catmull-Rom kernel, which is flat to about a quarter of its rate. */
static float
cubic_kernel (float distance)
{
  const float d = fabsf (distance);

  return d < 1 ? (1.5F * d - 2.5F) * d * d + 1 : ((2.5F - 0.5F * d) * d - 4) * d + 2;
}

float *
bw_decimate (const float *in, gssize n, int factor, gssize *n_out)
{
  const gssize reach = 2 * (gssize) factor - 1;
  const gssize count = (n + factor - 1) / factor;
  const gssize inner_start = MIN (2, count);
  const gssize inner_end = MAX (count - 2, inner_start);
  g_autofree float *taps = g_new0 (float, 2 * reach + 1);
  float *out = g_new (float, MAX (count, 1));

  for (gssize k = -reach; k <= reach; k++)
    taps[k + reach] = cubic_kernel ((float) k / (float) factor) / (float) factor;

  if (factor == 2)
    halve (in, inner_start, inner_end, taps, out);
  else
    for (gssize i = inner_start; i < inner_end; i++)
      out[i] = bw_dot (in + i * factor - reach, taps, 2 * reach + 1);

  for (gssize i = 0; i < count; i = i + 1 == inner_start ? inner_end : i + 1) {
    out[i] = 0;
    for (gssize k = -reach; k <= reach; k++)
      out[i] += taps[k + reach] * in[CLAMP (i * factor + k, 0, n - 1)];
  }
  *n_out = count;
  return out;
}

float
bw_sample_between (const float *values, gssize n, double position)
{
  const gssize at = (gssize) floor (position);
  const float part = (float) (position - (double) at);
  float sum = 0;

  for (int k = -1; k <= 2; k++)
    sum += cubic_kernel (part - (float) k) * values[CLAMP (at + k, 0, n - 1)];
  return sum;
}

float *
bw_upsample (const float *in, gssize n, int factor, gssize *n_out)
{
  float *out = g_new (float, MAX (n * factor, 1));

  for (int phase = 0; phase < factor; phase++) {
    const float part = (float) phase / (float) factor;
    const float taps[] = { cubic_kernel (part + 1), cubic_kernel (part), cubic_kernel (part - 1),
                           cubic_kernel (part - 2) };

    for (gssize i = 0; i < n; i++)
      out[i * factor + phase] = taps[0] * in[MAX (i - 1, 0)] + taps[1] * in[i] +
                                taps[2] * in[MIN (i + 1, n - 1)] + taps[3] * in[MIN (i + 2, n - 1)];
  }
  *n_out = n * factor;
  return out;
}

float *
bw_resample_to_at_least (const float *in, gssize *n, double *rate_hz, double least_hz)
{
  const int down = (int) (*rate_hz / least_hz);
  const int up = (int) ceil (least_hz / *rate_hz);

  if (down == 1)
    return g_memdup2 (in, *n * sizeof *in);
  if (down > 1) {
    *rate_hz /= down;
    return bw_decimate (in, *n, down, n);
  }
  *rate_hz *= up;
  return bw_upsample (in, *n, up, n);
}
