/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells the first heart sound from the second. At rest systole is the shorter interval, but from
 * about 110 bpm the two are alike. Then it is still the steadier, and the second sound is higher,
 * snaps more sharply, and has no rumble of the atria before it. */

#include "detect/pulse/bw-sound-order.h"

#include <math.h>

#include "dsp/bw-filter.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* Fitted by tools/fit-heart-sounds on 108 CirCor recordings, mostly of children. */
#define HIGH_PITCH (-1.3F)
#define SNAP (-1.9F)
#define NARROWNESS (-2.2F)
#define RUMBLE_BEFORE (1.3F)
#define RING_AFTER (1.5F)
#define LONGER_DIASTOLE (3.3)
#define STEADIER_SYSTOLE (0.8)

/* For a human, as in that script. */
#define RUMBLE_LOW_HZ 20.0
#define RUMBLE_HIGH_HZ 45.0
#define SNAP_LOW_HZ 180.0
#define SNAP_HIGH_HZ 380.0
#define RUMBLE_BLUR_S 0.016
#define SNAP_BLUR_S 0.006
#define WIDE_BLUR_S 0.04
#define SNAP_REACH_S 0.025
#define FLANK_S 0.035
#define BESIDE_S 0.06
#define LEAST_SPREAD_S 0.002

BwCurve
bw_loudness_find (const BwTrace *trace, double low_hz, double high_hz, double blur_s,
                  double least_rate_hz)
{
  g_autofree float *band = g_memdup2 (trace->values, trace->n * sizeof (float));
  BwCurve curve = { .n = trace->n, .first_s = trace->first_s, .rate_hz = trace->rate_hz };

  bw_filter_band (band, trace->n, trace->rate_hz, low_hz, high_hz);
  bw_trace_blank_faults (trace, band, 0);
  for (gssize i = 0; i < trace->n; i++)
    band[i] = fabsf (band[i]);

  g_autofree float *coarse =
      bw_resample_to_at_least (band, &curve.n, &curve.rate_hz, least_rate_hz);

  curve.values = g_new (float, curve.n);
  bw_filter_blur (coarse, curve.n, blur_s * curve.rate_hz, curve.values);
  return curve;
}

static float
log_level (float level)
{
  return logf (MAX (level, 1e-12F));
}

float *
bw_sound_order_find_timbre (const BwTrace *trace, const BwCurve *loudness, double pace,
                            double recorded_hz)
{
  const double pitch = sqrt (pace);
  const double rate_hz = loudness->rate_hz;
  /* Just under the rate, so that these curves run alongside the loudness. */
  const double least_hz = rate_hz * (1 - 1e-9);
  const gssize n = loudness->n;
  const gssize reach = lround (SNAP_REACH_S / pace * rate_hz);
  const gssize flank = lround (FLANK_S / pace * rate_hz);
  const gssize beside = lround (BESIDE_S / pace * rate_hz);
  const gboolean holds_snap = recorded_hz > 2.5 * SNAP_LOW_HZ * pitch;
  const float *level = loudness->values;
  g_autofree float *rumble = bw_loudness_find (trace, RUMBLE_LOW_HZ * pitch, RUMBLE_HIGH_HZ * pitch,
                                               RUMBLE_BLUR_S / pace, least_hz)
                                 .values;
  g_autofree float *snap = bw_loudness_find (trace, SNAP_LOW_HZ * pitch, SNAP_HIGH_HZ * pitch,
                                             SNAP_BLUR_S / pace, least_hz)
                               .values;
  g_autofree float *wide = g_new (float, n);
  float *timbre = g_new (float, n);

  bw_filter_blur (snap, n, WIDE_BLUR_S / pace * rate_hz, wide);
  for (gssize i = 0; i < n; i++) {
    const gssize first = MAX (i - reach, 0);
    const float flanks = level[MAX (i - flank, 0)] + level[MIN (i + flank, n - 1)];

    timbre[i] = NARROWNESS * (log_level (level[i]) - log_level (flanks)) +
                RUMBLE_BEFORE * log_level (rumble[MAX (i - beside, 0)]) +
                RING_AFTER * log_level (level[MIN (i + beside, n - 1)]);
    if (holds_snap)
      timbre[i] += HIGH_PITCH * (log_level (wide[i]) - log_level (level[i])) +
                   SNAP * (log_level (bw_max (snap + first, MIN (i + reach + 1, n) - first)) -
                           log_level (wide[i]));
  }
  return timbre;
}

static double
spread_around (const float *values, gssize n, float median)
{
  double sum = 0;

  for (gssize i = 0; i < n; i++)
    sum += fabsf (values[i] - median);
  return sum / (double) n;
}

double
bw_sound_order_judge_timing (const double *first_s, const double *second_s, gssize n, double pace)
{
  if (n < 3)
    return 0;

  g_autofree float *systoles = g_new (float, 2 * n);
  float *diastoles = systoles + n;
  gssize n_whole = 0;

  for (gssize i = 1; i < n; i++)
    systoles[i - 1] = (float) (first_s[i] - first_s[i - 1]);

  const float cycle_s = bw_quantile_in_place (systoles, n - 1, 0.5);

  for (gssize i = 1; i < n; i++)
    if (first_s[i] - first_s[i - 1] < 1.5 * cycle_s) {
      systoles[n_whole] = (float) (second_s[i - 1] - first_s[i - 1]);
      diastoles[n_whole++] = (float) (first_s[i] - second_s[i - 1]);
    }

  const float systole_s = bw_quantile_in_place (systoles, n_whole, 0.5);
  const float diastole_s = bw_quantile_in_place (diastoles, n_whole, 0.5);
  const double least_s = LEAST_SPREAD_S / pace;

  return LONGER_DIASTOLE * log (MAX (diastole_s, least_s) / MAX (systole_s, least_s)) +
         STEADIER_SYSTOLE * log ((spread_around (diastoles, n_whole, diastole_s) + least_s) /
                                 (spread_around (systoles, n_whole, systole_s) + least_s));
}
