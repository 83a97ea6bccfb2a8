/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Means, quantiles and searches over arrays. */

#include "dsp/bw-stats.h"

#include "dsp/bw-hot.h"
#include <math.h>

/* Hoare's selection: leaves the value of @rank in its sorted place, with none smaller after it. */
static void
select_rank (float *values, gssize n, gssize rank)
{
  gssize low = 0;
  gssize high = n - 1;

  while (low < high) {
    const float pivot = values[rank];
    gssize i = low;
    gssize j = high;

    while (i <= j) {
      while (values[i] < pivot)
        i++;
      while (pivot < values[j])
        j--;
      if (i <= j) {
        const float held = values[i];

        values[i++] = values[j];
        values[j--] = held;
      }
    }
    if (j < rank)
      low = i;
    if (rank < i)
      high = j;
  }
}

float
bw_quantile_in_place (float *values, gssize n, double share)
{
  if (n <= 0)
    return NAN;

  const gssize rank = lround (share * (double) (n - 1));

  select_rank (values, n, rank);
  return values[rank];
}

float
bw_quantile (const float *values, gssize n, double share)
{
  if (n <= 0)
    return NAN;

  g_autofree float *copy = g_memdup2 (values, n * sizeof *values);

  return bw_quantile_in_place (copy, n, share);
}

/* Takes @leaving out of a sorted list and puts @coming in. There is no branch to mispredict, which
 * beats bisection on lists of this size. Both lists have infinities before and after their @n. */
static inline void
exchange (float *restrict sorted, float *restrict without, gssize n, float leaving, float coming)
{
  for (gssize i = 0; i < n; i++) {
    const float here = sorted[i];
    const float next = sorted[i + 1];

    without[i] = here < leaving ? here : next;
  }
  for (gssize i = 0; i < n; i++) {
    const float above = MAX (without[i - 1], coming);

    sorted[i] = MIN (above, without[i]);
  }
}

/* The same for a list of up to sixteen, which stays in registers. */
BW_HOT static void
run_short_quantile (const float *in, gssize n, gssize reach, double share, float *out)
{
  const BwEight zero = { 0 };
  const BwEight top = zero + INFINITY;
  BwEight low = top;
  BwEight high = top;

  for (gssize i = -reach; i < n; i++) {
    const BwEight leaving = zero + (i > reach ? in[i - reach - 1] : INFINITY);
    const BwEight coming = zero + (i + reach < n ? in[i + reach] : INFINITY);
    const BwEight low_without = BW_EIGHT_CHOOSE (
        low < leaving, low, __builtin_shufflevector (low, high, 1, 2, 3, 4, 5, 6, 7, 8));
    const BwEight high_without = BW_EIGHT_CHOOSE (
        high < leaving, high, __builtin_shufflevector (high, top, 1, 2, 3, 4, 5, 6, 7, 8));
    const BwEight low_before =
        __builtin_shufflevector (-top, low_without, 7, 8, 9, 10, 11, 12, 13, 14);
    const BwEight high_before =
        __builtin_shufflevector (low_without, high_without, 7, 8, 9, 10, 11, 12, 13, 14);
    const BwEight low_above = BW_EIGHT_CHOOSE (low_before > coming, low_before, coming);
    const BwEight high_above = BW_EIGHT_CHOOSE (high_before > coming, high_before, coming);
    const int rank = (int) (share * (double) (MIN (i + reach, n - 1) - MAX (i - reach, 0)) + 0.5);

    low = BW_EIGHT_CHOOSE (low_above < low_without, low_above, low_without);
    high = BW_EIGHT_CHOOSE (high_above < high_without, high_above, high_without);

    const BwEight sorted[] = { low, high };

    if (i >= 0)
      out[i] = ((const float *) sorted)[rank];
  }
}

BW_HOT void
bw_running_quantile (const float *in, gssize n, gssize reach, double share, float *out)
{
  if (reach < 8) {
    run_short_quantile (in, n, reach, share, out);
    return;
  }

  /* Rounded up to whole vectors. A place that is not taken holds infinity. */
  const gssize size = (2 * reach + 8) / 8 * 8;
  g_autofree float *memory = g_new (float, 2 * size + 2);
  float *without = memory + size + 2;

  for (gssize i = 0; i <= size; i++)
    memory[i] = INFINITY;
  without[-1] = -INFINITY;
  for (gssize i = -reach; i < n; i++) {
    exchange (memory, without, size, i > reach ? in[i - reach - 1] : INFINITY,
              i + reach < n ? in[i + reach] : INFINITY);
    if (i >= 0)
      out[i] =
          memory[(gssize) (share * (double) (MIN (i + reach, n - 1) - MAX (i - reach, 0)) + 0.5)];
  }
}

BW_HOT float
bw_mean (const float *values, gssize n)
{
  double sum = 0;

#pragma omp simd reduction(+ : sum)
  for (gssize i = 0; i < n; i++)
    sum += values[i];
  return n > 0 ? (float) (sum / (double) n) : 0;
}

float
bw_variance (const float *values, gssize n)
{
  const float mean = bw_mean (values, n);
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (gssize i = 0; i < n; i++)
    sum += (values[i] - mean) * (values[i] - mean);
  return n > 0 ? sum / (float) n : 0;
}

BW_HOT float
bw_dot (const float *a, const float *b, gssize n)
{
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (gssize i = 0; i < n; i++)
    sum += a[i] * b[i];
  return sum;
}

BW_HOT void
bw_extremes (const float *values, gssize n, float *least, float *greatest)
{
  /* Lanes written out, because compilers will not reorder a maximum that may meet NaN. */
  enum {
    LANES = 8
  };
  float low[LANES];
  float high[LANES];
  gssize i = 0;

  for (int lane = 0; lane < LANES; lane++) {
    low[lane] = INFINITY;
    high[lane] = -INFINITY;
  }
  for (; i + LANES <= n; i += LANES) {
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++) {
      low[lane] = MIN (values[i + lane], low[lane]);
      high[lane] = MAX (values[i + lane], high[lane]);
    }
  }
  for (; i < n; i++) {
    low[0] = MIN (values[i], low[0]);
    high[0] = MAX (values[i], high[0]);
  }
  for (int lane = 1; lane < LANES; lane++) {
    low[0] = MIN (low[lane], low[0]);
    high[0] = MAX (high[lane], high[0]);
  }
  *least = low[0];
  *greatest = high[0];
}

BW_HOT float
bw_mean_and_extremes (const float *values, gssize n, float *least, float *greatest)
{
  /* Single precision is enough for the sum of a piece. */
  enum {
    PIECE = 512
  };
  double total = 0;

  *least = INFINITY;
  *greatest = -INFINITY;
  for (gssize first = 0; first < n; first += PIECE) {
    const gssize end = MIN (first + PIECE, n);
    float sum = 0;
    float low = *least;
    float high = *greatest;

#pragma omp simd reduction(+ : sum) reduction(min : low) reduction(max : high)
    for (gssize i = first; i < end; i++) {
      sum += values[i];
      low = MIN (values[i], low);
      high = MAX (values[i], high);
    }
    total += sum;
    *least = low;
    *greatest = high;
  }
  return n > 0 ? (float) (total / (double) n) : 0;
}

float
bw_max (const float *values, gssize n)
{
  float least;
  float greatest;

  bw_extremes (values, n, &least, &greatest);
  return greatest;
}

gssize
bw_argmax (const float *values, gssize n)
{
  gssize best = 0;

  for (gssize i = 1; i < n; i++)
    if (values[i] > values[best])
      best = i;
  return best;
}

float
bw_normalise (float *values, gssize n)
{
  const float length = sqrtf (bw_dot (values, values, n));
  const float scale = length > 0 ? 1 / length : 0;

  for (gssize i = 0; i < n; i++)
    values[i] *= scale;
  return length;
}

double
bw_peak_offset (double before, double peak, double after)
{
  const double bend = before - 2 * peak + after;

  if (!(bend < 0))
    return 0;
  return CLAMP (0.5 * (before - after) / bend, -0.5, 0.5);
}

gssize
bw_lower_bound (const double *values, gssize n, double value)
{
  gssize low = 0;

  while (low < n) {
    const gssize middle = low + (n - low) / 2;

    if (values[middle] < value)
      low = middle + 1;
    else
      n = middle;
  }
  return low;
}
