/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Generates what each sensor would make of a synthetic heart. */

#include "demo/bw-synthetic-source.h"

#include <math.h>

#include "dsp/bw-stats.h"

#define HUMAN_QRS_S 0.07
#define FETAL_QRS_S 0.04
/* A bell curve is drawn this many widths either way. */
#define BELL_REACH 4

typedef struct {
  BwHeart *heart;
  BwHeart *fetus;
  BwSensor *sensors;
} Synthetic;

/* The samples being made. */
typedef struct {
  float *values;
  gssize n;
  gint64 first;
  double rate_hz;
} Strip;

/* A bell curve that belongs to each beat, with a ringing in it if @hz is not 0. */
typedef struct {
  double delay;
  double width;
  double height;
  double hz;
} Wave;

/* Times are in QRS widths, and heights in millivolts: P, Q, R, S and T. */
static const Wave ordinary_beat[] = { { -2.4, 0.33, 0.13 }, { -0.33, 0.11, -0.13 },
                                      { 0, 0.15, 1.2 },     { 0.36, 0.13, -0.25 },
                                      { 3.6, 0.65, 0.26 },  { 0 } };
static const Wave turned_beat[] = {
  { -2.3, 0.3, -0.05 }, { -0.2, 0.13, 0.5 }, { 0.22, 0.16, -0.9 }, { 3.3, 0.7, -0.15 }, { 0 }
};
static const Wave ventricular_beat[] = {
  { 0, 0.3, -1.5 }, { 0.7, 0.35, 0.35 }, { 3.3, 0.8, 0.55 }, { 0 }
};
/* These are in seconds. */
static const Wave pulse_beat[] = {
  { 0, 0.075, 0.8 }, { 0.12, 0.11, 0.45 }, { 0.34, 0.11, 0.3 }, { 0 }
};
static const Wave sounds_beat[] = { { 0, 0.02, 0.5, 55 }, { 0.3, 0.014, 0.35, 85 }, { 0 } };
static const Wave surface_beat[] = { { 0, 0.13, 1 }, { 0 } };

static double
time_of (const Strip *strip, gssize i)
{
  return (double) (strip->first + i) / strip->rate_hz;
}

static void
add_waves (const Strip *strip, const Wave *waves, double beat_s, double unit_s, double gain)
{
  for (const Wave *wave = waves; wave->width > 0 && gain != 0; wave++) {
    const double centre = (beat_s + wave->delay * unit_s) * strip->rate_hz - (double) strip->first;
    const double width = wave->width * unit_s * strip->rate_hz;
    const gssize end = MIN ((gssize) (centre + BELL_REACH * width) + 1, strip->n);

    for (gssize i = MAX ((gssize) (centre - BELL_REACH * width), 0); i < end; i++) {
      const float x = (float) (((double) i - centre) / width);

      strip->values[i] +=
          (float) (gain * wave->height) * expf (-x * x / 2) *
          (wave->hz > 0 ? (float) cos (2 * G_PI * wave->hz * ((double) i - centre) / strip->rate_hz)
                        : 1);
    }
  }
}

static const Wave *
waves_from (const Wave *waves, BwFocus focus)
{
  if (focus == BW_FOCUS_VENTRICLE && waves == ordinary_beat)
    return ventricular_beat;
  /* The first of an ECG's waves is the P wave. */
  if (focus == BW_FOCUS_ATRIUM && (waves == ordinary_beat || waves == turned_beat))
    return waves + 1;
  return waves;
}

/* Breathing changes each beat's height a little, as it does in life. */
static void
add_beats (const Strip *strip, const BwHeart *heart, const Wave *waves, double unit_s, double gain)
{
  const double *beats_s = (const double *) heart->beats_s->data;
  const gssize end = bw_lower_bound (beats_s, heart->beats_s->len, time_of (strip, strip->n) + 1);

  for (gssize i = bw_lower_bound (beats_s, end, time_of (strip, 0) - 1); i < end; i++) {
    add_waves (strip, waves_from (waves, g_array_index (heart->foci, guint8, i)), beats_s[i],
               unit_s, gain * (1 + 0.07 * bw_heart_breath (&heart->plan, beats_s[i])));
  }
}

static void
add_breath (const Strip *strip, const BwHeartPlan *plan, double gain)
{
  /* It is smooth, so it is worked out only now and then. */
  const gint64 step = MAX (lround (strip->rate_hz / 20), 1);

  for (gint64 at = -(strip->first % step); at < strip->n; at += step) {
    const double from = bw_heart_breath (plan, time_of (strip, at));
    const double slope =
        (bw_heart_breath (plan, time_of (strip, at + step)) - from) / (double) step;

    for (gint64 i = MAX (at, 0); i < MIN (at + step, strip->n); i++)
      strip->values[i] += (float) (gain * (from + slope * (double) (i - at)));
  }
}

static double
disturbed (const BwHeartPlan *plan, const BwEvent *event, double time_s, gint64 index, double value,
           double gain)
{
  const double strength = bw_heart_event (plan, event->kind, time_s, 0.4);
  const double into_s = time_s - event->start_s;

  switch (event->kind) {
  case BW_EVENT_SCRATCHING:
    return value + gain * strength *
                       (0.6 * bw_smooth_noise (plan->seed + 6, time_s * 3) +
                        (0.55 + 0.25 * sin (2 * G_PI * 5 * time_s)) *
                            (bw_smooth_noise (plan->seed + 7, time_s * 80) +
                             0.5 * bw_noise (plan->seed + 8, index)));
  case BW_EVENT_LOOSE_ELECTRODE:
    /* It rattles as it comes off and goes back on, and between shows nothing at all. */
    return MIN (into_s, event->length_s - into_s) < 5
               ? value + gain * strength *
                             (1.2 * bw_smooth_noise (plan->seed + 6, time_s * 2) +
                              0.7 * bw_smooth_noise (plan->seed + 7, time_s * 50))
               : 0;
  case BW_EVENT_FIBRILLATION:
    return value +
           gain * strength * (0.4 + 0.1 * bw_smooth_noise (plan->seed + 6, time_s)) *
               sin (2 * G_PI * (5 * time_s + 0.4 * bw_smooth_noise (plan->seed + 7, time_s)));
  default:
    return value;
  }
}

static void
disturb (const Strip *strip, const BwHeartPlan *plan, double gain)
{
  for (const BwEvent *event = plan->events; event < plan->events + BW_MAX_EVENTS; event++) {
    const gssize end = MIN (
        (gssize) ((event->start_s + event->length_s) * strip->rate_hz) - strip->first, strip->n);

    for (gssize i = MAX ((gssize) (event->start_s * strip->rate_hz) - strip->first, 0);
         event->kind >= BW_EVENT_SCRATCHING && i < end; i++)
      strip->values[i] = (float) disturbed (plan, event, time_of (strip, i), strip->first + i,
                                            strip->values[i], gain);
  }
}

/* The ripple of fibrillating atria. */
static void
add_atrial_waves (const Strip *strip, const BwHeartPlan *plan, double gain)
{
  for (const BwEvent *event = plan->events; event < plan->events + BW_MAX_EVENTS; event++) {
    const gssize end = MIN (
        (gssize) ((event->start_s + event->length_s) * strip->rate_hz) - strip->first, strip->n);

    for (gssize i = MAX ((gssize) (event->start_s * strip->rate_hz) - strip->first, 0);
         event->kind == BW_EVENT_ATRIAL_FIBRILLATION && i < end; i++)
      strip->values[i] +=
          (float) (gain * bw_smooth_noise (plan->seed + 10, 14 * time_of (strip, i)));
  }
}

static void
add_ecg (const Synthetic *self, const BwSensor *sensor, const Strip *strip, double gain)
{
  const double qrs_s = sensor->qrs_s > 0 ? sensor->qrs_s : HUMAN_QRS_S;

  add_beats (strip, self->heart, ordinary_beat, qrs_s, gain * (1 - fabs (sensor->turn)));
  add_beats (strip, self->heart, turned_beat, qrs_s, gain * sensor->turn);
  if (self->fetus != NULL)
    add_beats (strip, self->fetus, ordinary_beat, FETAL_QRS_S, sensor->fetal_gain);
  add_breath (strip, &self->heart->plan, 0.05 * gain);
  add_atrial_waves (strip, &self->heart->plan, 0.03 * gain);
}

/* The phase is a sum over all that came before, so the strip is made from the very start. */
static void
make_tone (const Synthetic *self, const BwSensor *sensor, const Strip *strip)
{
  g_autofree float *ecg = g_new0 (float, strip->first + strip->n);
  const Strip whole = { ecg, strip->first + strip->n, 0, strip->rate_hz };
  double cycles = 0;

  add_ecg (self, sensor, &whole, 1);
  for (gssize i = 0; i < whole.n; i++) {
    const gboolean lost =
        bw_heart_event (&self->heart->plan, BW_EVENT_LOOSE_ELECTRODE, time_of (&whole, i), 0) > 0;

    cycles += (sensor->tone_hz + sensor->gain * ecg[i]) / strip->rate_hz;
    if (i >= strip->first && !lost)
      strip->values[i - strip->first] =
          (float) (sensor->tone_gain * sin (2 * G_PI * (cycles - floor (cycles))));
  }
}

static double
slow_reading (const BwHeartPlan *plan, BwSensorKind kind, double time_s)
{
  if (kind == BW_SENSOR_TEMPERATURE)
    return 21.5 - 1.6 * sin (G_PI * time_s / (9 * 3600)) + 0.12 * bw_smooth_noise (1, time_s / 400);
  if (kind == BW_SENSOR_UTERINE)
    return 12 + 45 * pow (MAX (sin (2 * G_PI * time_s / 200), 0), 3) +
           bw_smooth_noise (1, time_s / 5);
  return 33 + 1.5 * bw_smooth_noise (2, time_s / 20) +
         (22 + 4 * bw_smooth_noise (3, time_s)) *
             bw_heart_event (plan, BW_EVENT_SCRATCHING, time_s, 1) +
         9 * bw_heart_event (plan, BW_EVENT_AWAKE, time_s, 20);
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Synthetic *self = source->reader;
  const BwSensor *sensor = &self->sensors[channel];
  const BwHeartPlan *plan = &self->heart->plan;
  const Strip strip = { out, n, first, sensor->rate_hz };

  memset (out, 0, n * sizeof *out);
  switch (sensor->kind) {
  case BW_SENSOR_ECG:
    add_ecg (self, sensor, &strip, sensor->gain);
    break;
  case BW_SENSOR_PULSE:
    add_beats (&strip, self->heart, pulse_beat, 1, sensor->gain);
    add_breath (&strip, plan, 0.1 * sensor->gain);
    break;
  case BW_SENSOR_HEART_SOUNDS:
    add_beats (&strip, self->heart, sounds_beat, 1, sensor->gain);
    break;
  case BW_SENSOR_SURFACE:
    add_beats (&strip, self->heart, surface_beat, 1, sensor->gain);
    add_breath (&strip, plan, 1);
    break;
  case BW_SENSOR_TONE:
    make_tone (self, sensor, &strip);
    break;
  case BW_SENSOR_BREATH:
    add_breath (&strip, plan, 1);
    break;
  default:
    for (gssize i = 0; i < n; i++)
      out[i] = (float) slow_reading (plan, sensor->kind, time_of (&strip, i));
  }
  for (gssize i = 0; sensor->kind != BW_SENSOR_TONE && sensor->tone_gain != 0 && i < n; i++)
    out[i] += (float) (sensor->tone_gain * sin (2 * G_PI * sensor->tone_hz * time_of (&strip, i)));
  for (gssize i = 0; i < n; i++)
    out[i] += (float) sensor->noise * bw_noise (plan->seed + 100 + channel, first + i);
  if (sensor->kind < BW_SENSOR_TONE)
    disturb (&strip, plan, sensor->kind == BW_SENSOR_SURFACE ? 3 : fabs (sensor->gain));
  return TRUE;
}

static void
synthetic_free (gpointer data)
{
  Synthetic *self = data;

  bw_heart_free (self->heart);
  g_clear_pointer (&self->fetus, bw_heart_free);
  g_free (self->sensors);
  g_free (self);
}

BwSource *
bw_synthetic_source_new (const BwHeartPlan *heart, const BwHeartPlan *fetus,
                         const BwSensor *sensors, guint n_sensors)
{
  BwSource *source = bw_source_new ("synthetic");
  Synthetic *self = g_new0 (Synthetic, 1);

  *self = (Synthetic){ bw_heart_new (heart), fetus != NULL ? bw_heart_new (fetus) : NULL,
                       g_memdup2 (sensors, n_sensors * sizeof *sensors) };
  for (guint i = 0; i < n_sensors; i++)
    bw_source_add_channel (source, sensors[i].label, sensors[i].unit != NULL ? sensors[i].unit : "",
                           sensors[i].rate_hz, llround (heart->duration_s * sensors[i].rate_hz));
  source->synthetic = TRUE;
  source->read = read_samples;
  source->reader = self;
  source->free_reader = synthetic_free;
  return source;
}
