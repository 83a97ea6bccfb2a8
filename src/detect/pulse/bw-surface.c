/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The body-surface front end, for radar, depth cameras and piezo bed sensors. The chest's movement
 * is mostly breathing; the heart adds a small wave at its own rate, or a short tremor at each beat.
 */

#include "detect/pulse/bw-surface.h"

#include <math.h>

#include "detect/bw-doubt.h"
#include "detect/bw-peak-curve.h"
#include "detect/bw-slow-channels.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* For a human; all of it scales with the species' pace. */
#define LEAST_RATE_HZ 50.0
#define MARGIN_S 20.0
/* The wave: 0.8 to 1.2 Hz at rest, and room above that for a faster heart. */
#define WAVE_LOW_HZ 0.75
#define WAVE_HIGH_HZ 2.2
#define TREMOR_LOW_HZ 4.0
#define TREMOR_HIGH_HZ 16.0
#define TREMOR_BLUR_S 0.07
#define PACE_WINDOW_S 16.0
/* A narrow band always looks periodic, so the tremor is preferred unless it is this much weaker. */
#define TREMOR_PREFERENCE 1.6F
#define REGULARITY 20.0F
#define MOST_INTERVAL_COST 2.5F
#define BEAT_REWARD 0.6F
/* Doubt is 1 where the rhythm is this weak, or the body moves this many times more than usual. */
#define LEAST_STRENGTH 0.17F
#define MOVEMENT 2.5F
#define CLEAN_DOUBT 0.5F
/* Radar's I and Q lie on an arc if they stray from it by less than this share of its radius. */
#define ARC_TOLERANCE 0.2

/* Turns I and Q into distance: the angle round the centre of their arc, found by least squares, or
 * if that is too short to show, the place along it. */
static void
join_quadrature (float *in_phase, float *quadrature, gssize n)
{
  const float mean_x = bw_mean (in_phase, n);
  const float mean_y = bw_mean (quadrature, n);
  double xx = 0;
  double xy = 0;
  double yy = 0;
  double xr = 0;
  double yr = 0;
  double stray = 0;
  double angle = 0;

  for (gssize i = 0; i < n; i++) {
    const double x = in_phase[i] -= mean_x;
    const double y = quadrature[i] -= mean_y;

    xx += x * x;
    xy += x * y;
    yy += y * y;
    xr += x * (x * x + y * y) / 2;
    yr += y * (x * x + y * y) / 2;
  }

  const double centre_x = (xr * yy - yr * xy) / (xx * yy - xy * xy);
  const double centre_y = (yr * xx - xr * xy) / (xx * yy - xy * xy);
  const double radius = sqrt (centre_x * centre_x + centre_y * centre_y + (xx + yy) / (double) n);
  const double along = atan2 (2 * xy, xx - yy) / 2;

  for (gssize i = 0; i < n; i++)
    stray +=
        fabs (hypot (in_phase[i] - centre_x, quadrature[i] - centre_y) / radius - 1) / (double) n;
  for (gssize i = 0; i < n; i++) {
    angle += remainder (atan2 (quadrature[i] - centre_y, in_phase[i] - centre_x) - angle, 2 * G_PI);
    in_phase[i] =
        (float) (stray < ARC_TOLERANCE ? radius * angle
                                       : in_phase[i] * cos (along) + quadrature[i] * sin (along));
  }
}

static float *
band_of (const BwTrace *trace, double low_hz, double high_hz)
{
  float *band = g_memdup2 (trace->values, trace->n * sizeof (float));

  /* Twice, because breathing is many times larger than the heartbeat. */
  bw_filter_band (band, trace->n, trace->rate_hz, low_hz, high_hz);
  bw_filter_band (band, trace->n, trace->rate_hz, low_hz, 0);
  bw_trace_blank_faults (trace, band, 1 / low_hz);
  return band;
}

static float *
tremor_of (const BwTrace *trace, double pace)
{
  g_autofree float *band = band_of (trace, TREMOR_LOW_HZ * pace, TREMOR_HIGH_HZ * pace);
  float *envelope = g_new (float, trace->n);

  for (gssize i = 0; i < trace->n; i++)
    band[i] = fabsf (band[i]);
  bw_filter_blur (band, trace->n, TREMOR_BLUR_S / pace * trace->rate_hz, envelope);
  bw_filter_band (envelope, trace->n, trace->rate_hz, WAVE_LOW_HZ * pace, 0);
  return envelope;
}

static void
keep_breathing (const BwTrace *trace, const BwSpecies *species, BwSeries *breathing)
{
  const double step_s = bw_breathing_step_s (species);
  g_autofree float *slow = g_memdup2 (trace->values, trace->n * sizeof (float));

  bw_filter_band (slow, trace->n, trace->rate_hz, species->slowest_breath_hz / 2,
                  species->fastest_breath_hz);
  for (gint64 step = (gint64) ceil (trace->first_s / step_s);
       (double) step * step_s < bw_trace_time (trace, (double) trace->n); step++)
    bw_series_add (breathing, (double) step * step_s,
                   bw_sample_between (slow, trace->n,
                                      ((double) step * step_s - trace->first_s) * trace->rate_hz));
}

typedef struct {
  BwCurve curve;
  /* The curve's size against the chunk's usual one, which shows movement. */
  float *size;
  GArray *paces;
} Way;

/* Takes over @values. */
static void
way_init (Way *self, const BwTrace *trace, float *values, const BwSpecies *species,
          const BwPeriodRange *range)
{
  g_autofree float *sizes = g_new (float, trace->n);

  self->curve = (BwCurve){ values, trace->n, trace->first_s, trace->rate_hz };
  self->size = g_new (float, trace->n);
  for (gssize i = 0; i < trace->n; i++)
    sizes[i] = fabsf (values[i]);
  bw_filter_mean (sizes, trace->n, lround (species->long_interval_s * trace->rate_hz / 2),
                  self->size);

  const float usual = MAX (bw_quantile (self->size, trace->n, 0.5), 1e-18F);

  for (gssize i = 0; i < trace->n; i++) {
    values[i] /= 2 * MAX (self->size[i], usual / 4);
    self->size[i] /= usual;
  }
  self->paces = bw_curve_follow_pace (&self->curve, range);
}

static void
way_clear (Way *self)
{
  g_free (self->curve.values);
  g_free (self->size);
  g_clear_pointer (&self->paces, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Way, way_clear)

static void
find_beats (const BwInput *input, const BwTrace *trace, const Way *way, const BwPeriodRange *range,
            BwChunk *chunk)
{
  const BwPickRules pick = { 0.7 * range->shortest_s, MOST_INTERVAL_COST, 1, 0 };
  const BwDoubtRules rules = { input->species.long_interval_s, CLEAN_DOUBT,
                               2 * input->species.long_interval_s };
  g_autoptr (GArray) peaks = bw_curve_find_peaks (&way->curve, -0.5F);

  for (guint i = 0; i < peaks->len; i++) {
    BwCandidate *peak = BW_CANDIDATE (peaks, i);

    *peak =
        (BwCandidate){ peak->time_s, peak->height + BEAT_REWARD, peak->height,
                       (float) bw_pace_at (way->paces, &way->curve, range, peak->time_s).period_s,
                       REGULARITY };
  }
  bw_curve_pick (peaks, &pick, 0);

  g_autofree float *doubts = g_new (float, peaks->len + 1);

  for (guint i = 0; i < peaks->len; i++) {
    const BwBeat beat = { BW_CANDIDATE (peaks, i)->time_s, 1 };
    const float strength = bw_pace_at (way->paces, &way->curve, range, beat.time_s).strength;

    g_array_append_val (chunk->beats, beat);
    doubts[i] = (float) input->settings.strictness *
                MAX (LEAST_STRENGTH / MAX (strength, LEAST_STRENGTH / 2),
                     way->size[MIN (bw_trace_index (trace, beat.time_s), trace->n - 1)] / MOVEMENT);
  }
  bw_doubt_mark (chunk->beats, doubts, trace, &rules, chunk->bad_spans);
  bw_doubt_mark_misses (chunk->beats, trace, chunk->bad_spans);
}

gboolean
bw_surface_detect (const BwInput *input, BwChunk *chunk, GError **error)
{
  const double pace = bw_species_pace (&input->species);
  const BwPeriodRange range = { 60 / input->species.fastest_bpm,
                                60 / (0.9 * input->species.lowest_bpm), PACE_WINDOW_S / pace };
  BwTraceSpec spec = { MARGIN_S / pace, LEAST_RATE_HZ * pace, 0.2 / pace, 1 / pace, TRUE };
  g_auto (BwTrace) trace = { 0 };
  g_auto (BwTrace) quadrature = { 0 };
  g_auto (Way) wave = { 0 };
  g_auto (Way) tremor = { 0 };

  if (!bw_trace_read (&trace, input, 0, chunk, &spec, error))
    return FALSE;
  spec.outline = FALSE;
  if (input->n_channels > 1) {
    if (!bw_trace_read (&quadrature, input, 1, chunk, &spec, error))
      return FALSE;
    join_quadrature (trace.values, quadrature.values, trace.n);
  }
  keep_breathing (&trace, &input->species, chunk->breathing);
  way_init (&wave, &trace, band_of (&trace, WAVE_LOW_HZ * pace, WAVE_HIGH_HZ * pace),
            &input->species, &range);
  way_init (&tremor, &trace, tremor_of (&trace, pace), &input->species, &range);
  find_beats (input, &trace,
              TREMOR_PREFERENCE * bw_paces_strength (tremor.paces) > bw_paces_strength (wave.paces)
                  ? &tremor
                  : &wave,
              &range, chunk);
  /* The rhythm would carry on through a stretch that shows nothing. */
  for (guint i = chunk->beats->len; i-- > 0;)
    if (bw_spans_touch (trace.faults, BW_BEAT (chunk->beats, i)->time_s,
                        BW_BEAT (chunk->beats, i)->time_s + 1e-6))
      g_array_remove_index (chunk->beats, i);
  bw_spans_overlay (chunk->bad_spans, trace.faults);
  return TRUE;
}
