/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Describes how early a beat is, against its neighbours and against the last minutes. */

#include "rhythm/bw-timing.h"

#include <math.h>

#include "base/bw-span.h"
#include "dsp/bw-stats.h"

#define PADDING 8
#define NEIGHBOURS 4
#define HIGH_QUANTILE 0.9
#define LASTING_HOPS 6
/* An interval this many long ones is a gap, whatever else is known of it. */
#define GAP_LONG_INTERVALS 3
/* A change of rate by this much from one beat to the next starts or ends a tachycardia, which is
 * followed for this many beats. */
#define ABRUPT 0.18F
#define ABRUPT_REACH 48
/* A plain beat's interval is no shorter than these against the last, the next, the median of the
 * minutes and a long one. */
#define PLAIN_STEP 0.05F
#define PLAIN_LASTING 0.15F
#define PLAIN_HIGH 0.3F

static void
find_lengths (BwTiming *self, const GArray *bad_spans, const BwSpecies *species)
{
  const double *time_s = self->time_s;
  float last = self->typical;
  guint span = 0;

  self->bad[0] = TRUE;
  for (gssize i = 1; i < self->n; i++) {
    while (span < bad_spans->len && BW_SPAN (bad_spans, span)->end_s <= time_s[i - 1])
      span++;
    self->bad[i] = span < bad_spans->len && BW_SPAN (bad_spans, span)->start_s < time_s[i];
    if (!self->bad[i] || time_s[i] - time_s[i - 1] < GAP_LONG_INTERVALS * species->long_interval_s)
      last = logf ((float) (time_s[i] - time_s[i - 1]));
    self->lengths[i] = last;
  }
}

static void
find_paces (BwTiming *self)
{
  const gssize n_hops = (self->n + BW_TIMING_HOP - 1) / BW_TIMING_HOP;
  const gssize count = MIN (3 * BW_TIMING_HOP / 2, self->n - 1);
  g_autofree float *medians = g_new0 (float, 2 * n_hops);
  float lengths[2 * BW_TIMING_HOP];
  float changes[2 * BW_TIMING_HOP];

  for (gssize hop = 0; hop < n_hops; hop++) {
    const gssize first = CLAMP (hop * BW_TIMING_HOP - BW_TIMING_HOP / 4, 1, self->n - count);
    BwPace *pace = &self->paces[hop];

    for (gssize i = 0; i < count; i++) {
      lengths[i] = self->lengths[first + i];
      changes[i] = fabsf (lengths[i] - self->lengths[MAX (first + i - 1, 1)]);
    }
    pace->median = medians[hop] = bw_quantile_in_place (lengths, count, 0.5);
    pace->jitter = bw_quantile_in_place (changes, count, 0.5);
    /* Finding the median has left each half on its side. */
    pace->high =
        bw_quantile_in_place (lengths + count / 2, count - count / 2, 2 * HIGH_QUANTILE - 1);
    pace->calm = bw_quantile_in_place (changes, count / 2 + 1, 0.5);
  }
  bw_running_quantile (medians, n_hops, LASTING_HOPS, 0.5, medians + n_hops);
  for (gssize hop = 0; hop < n_hops; hop++)
    self->paces[hop].lasting = medians[n_hops + hop];
}

BwTiming *
bw_timing_new (const double *time_s, gssize n, const GArray *bad_spans, const BwSpecies *species)
{
  g_return_val_if_fail (n >= 2, NULL);

  BwTiming *self = g_new0 (BwTiming, 1);

  self->n = n;
  self->time_s = time_s;
  self->lengths = g_new (float, n + 2L * PADDING) + PADDING;
  self->bad = g_new (guint8, n);
  self->paces = g_new (BwPace, n / BW_TIMING_HOP + 1);
  self->typical = (float) log (60 / species->typical_bpm);
  find_lengths (self, bad_spans, species);
  find_paces (self);
  for (gssize i = 0; i < PADDING; i++) {
    self->lengths[-i] = self->paces[0].median;
    self->lengths[n + i] = bw_timing_pace (self, n - 1)->median;
  }
  return self;
}

void
bw_timing_free (BwTiming *self)
{
  g_free (self->lengths - PADDING);
  g_free (self->bad);
  g_free (self->paces);
  g_free (self);
}

static inline float
median_of_five (const float *v)
{
  const float low = MAX (MIN (v[0], v[1]), MIN (v[2], v[3]));
  const float high = MIN (MAX (v[0], v[1]), MAX (v[2], v[3]));

  return MAX (MIN (low, high), MIN (MAX (low, high), v[4]));
}

float
bw_timing_before (const BwTiming *self, gssize i)
{
  return median_of_five (self->lengths + i - 5);
}

float
bw_timing_after (const BwTiming *self, gssize i)
{
  return median_of_five (self->lengths + i + 2);
}

gboolean
bw_timing_is_plain (const BwTiming *self, gssize i)
{
  const BwPace *pace = bw_timing_pace (self, i);
  const float length = self->lengths[i];

  return length > MAX (self->lengths[i - 1], self->lengths[i + 1]) - PLAIN_STEP &&
         length > MAX (pace->lasting, pace->median) - PLAIN_LASTING &&
         length > pace->high - PLAIN_HIGH;
}

/* How much shorter than its own the beat's interval is than the one beyond the nearest abrupt
 * change in a @direction, if the rate has stayed up since. */
static float
against_abrupt_change (const BwTiming *self, gssize i, gssize direction)
{
  for (gssize k = i; k > 0 && k < self->n && ABS (k - i) < ABRUPT_REACH; k += direction) {
    const float beyond = self->lengths[k + direction];

    if (beyond - self->lengths[k] > ABRUPT)
      return self->lengths[i] - beyond;
    if (fabsf (beyond - self->lengths[i]) > 1.5F * ABRUPT)
      break;
  }
  return 0;
}

static inline float
against_noise (float change, float noise)
{
  return change / (fabsf (change) + 3 * noise + 0.03F);
}

void
bw_timing_describe (const BwTiming *self, gssize i, float *traits)
{
  const BwPace *pace = bw_timing_pace (self, i);
  const float *lengths = self->lengths + i;
  const float before = bw_timing_before (self, i);
  const float after = bw_timing_after (self, i);
  const float ratios[] = {
    lengths[0] - before,
    lengths[0] - after,
    lengths[0] - pace->median,
    lengths[0] - pace->high,
    lengths[0] - pace->lasting,
    lengths[0] - self->typical,
    against_abrupt_change (self, i, -1),
    against_abrupt_change (self, i, 1),
  };
  const float others[] = {
    against_noise (lengths[0] - lengths[-1], pace->jitter),
    against_noise (lengths[1] - lengths[0], pace->jitter),
    against_noise (lengths[0] - lengths[-1], pace->calm),
    against_noise (lengths[1] - lengths[0], pace->calm),
    against_noise (lengths[0] - before, pace->calm),
    against_noise (lengths[1] - after, pace->calm),
    against_noise (lengths[0] - pace->lasting, pace->calm),
    against_noise (lengths[-1] - lengths[-2], pace->calm),
    pace->jitter / (pace->jitter + 0.08F),
    pace->calm / (pace->calm + 0.04F),
    (float) self->bad[i],
  };

  G_STATIC_ASSERT (G_N_ELEMENTS (ratios) + G_N_ELEMENTS (others) + 2L * NEIGHBOURS ==
                   BW_N_TIMING_TRAITS);
  for (gsize k = 0; k < G_N_ELEMENTS (ratios); k++)
    *traits++ = CLAMP (ratios[k], -1, 1);
  for (int k = -NEIGHBOURS; k <= NEIGHBOURS; k++)
    if (k != 0)
      *traits++ = CLAMP (lengths[k] - lengths[0], -1, 1);
  memcpy (traits, others, sizeof others);
}
