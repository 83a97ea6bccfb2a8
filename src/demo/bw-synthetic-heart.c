/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Generates beat times, and the breathing that drives them. */

#include "demo/bw-synthetic-heart.h"

#include <math.h>

#define AWAKE_SPEED_UP 0.65
#define AWAKE_RAMP_S 40
#define SLEEP_CYCLE_S 900
#define ECTOPIC_EVERY 9
#define ECTOPIC_EARLINESS 0.55
#define ATRIAL_EARLINESS 0.65
#define RUN_INTERVAL_SHARE 0.42

float
bw_noise (guint32 seed, gint64 index)
{
  guint64 bits =
      ((guint64) index + ((guint64) seed << 40)) * G_GUINT64_CONSTANT (0xd6e8feb86659fd93);

  for (int round = 0; round < 2; round++)
    bits = (bits ^ bits >> 32) * G_GUINT64_CONSTANT (0xd6e8feb86659fd93);
  bits ^= bits >> 32;

  /* The sum of four even draws is close enough to a bell. */
  const int sum =
      (int) ((bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48));

  return (float) (sum - 2 * 0xffff) * (1.7320508F / 0xffff);
}

double
bw_smooth_noise (guint32 seed, double position)
{
  const double whole = floor (position);
  const double part = position - whole;
  const double eased = part * part * (3 - 2 * part);

  return (1 - eased) * bw_noise (seed, (gint64) whole) +
         eased * bw_noise (seed, (gint64) whole + 1);
}

double
bw_heart_breath (const BwHeartPlan *plan, double time_s)
{
  const double breaths = time_s * plan->breaths_per_minute / 60;

  return sin (2 * G_PI * (breaths + 0.12 * bw_smooth_noise (plan->seed + 1, breaths / 9)));
}

double
bw_heart_event (const BwHeartPlan *plan, BwEventKind kind, double time_s, double ramp_s)
{
  for (const BwEvent *event = plan->events;
       event < plan->events + BW_MAX_EVENTS && event->kind != BW_EVENT_NONE; event++) {
    const double inside_s =
        MIN (time_s - event->start_s, event->start_s + event->length_s - time_s);

    if (event->kind == kind && inside_s >= 0)
      return inside_s < ramp_s ? inside_s / ramp_s : 1;
  }
  return 0;
}

static double
interval_at (const BwHeartPlan *plan, double time_s, guint index)
{
  const double awake = bw_heart_event (plan, BW_EVENT_AWAKE, time_s, AWAKE_RAMP_S);
  const double depth = bw_smooth_noise (plan->seed + 2, time_s / SLEEP_CYCLE_S);
  const double drift = 1.2 * depth + 0.6 * bw_smooth_noise (plan->seed + 3, time_s / 25) +
                       0.25 * bw_noise (plan->seed + 4, index);
  const double swing =
      plan->swing * (1 - 0.8 * awake) *
      exp (plan->wander * (3 * depth + 2 * bw_smooth_noise (plan->seed + 5, time_s / 11)));

  return 60 / plan->bpm / (1 + AWAKE_SPEED_UP * awake) *
         exp (plan->wander * drift - swing * bw_heart_breath (plan, time_s));
}

static void
add_beat (BwHeart *self, double time_s, guint8 focus)
{
  if (time_s >= self->plan.duration_s ||
      bw_heart_event (&self->plan, BW_EVENT_FIBRILLATION, time_s, 0) > 0)
    return;
  g_array_append_val (self->beats_s, time_s);
  g_array_append_val (self->foci, focus);
}

static double
fibrillating_interval (const BwHeartPlan *plan, guint index)
{
  return 60 / plan->bpm * (0.4 + 0.28 * exp (0.45 * bw_noise (plan->seed + 9, index)));
}

/* Returns the time of its last beat. */
static double
add_run (BwHeart *self, double start_s, double length_s)
{
  const double interval_s = RUN_INTERVAL_SHARE * 60 / self->plan.bpm;
  double time_s = start_s + 0.2 * interval_s;

  while (time_s < start_s + length_s) {
    time_s += interval_s * (1 + 0.03 * bw_noise (self->plan.seed + 9, self->beats_s->len));
    add_beat (self, time_s, BW_FOCUS_VENTRICLE);
  }
  return time_s;
}

/* Adds a premature beat after the one at @time_s, if one is due, and returns when the next ordinary
 * one comes. */
static double
add_ectopic (BwHeart *self, double time_s, double interval_s, guint index)
{
  const BwHeartPlan *plan = &self->plan;
  const gboolean due = index % ECTOPIC_EVERY == 0;
  const double next_s = time_s + interval_s;

  if (due && bw_heart_event (plan, BW_EVENT_ATRIAL_ECTOPICS, time_s, 0) > 0) {
    /* It resets the sinus node. */
    add_beat (self, time_s + ATRIAL_EARLINESS * interval_s, BW_FOCUS_ATRIUM);
    return next_s + (ATRIAL_EARLINESS + 0.1) * interval_s;
  }
  if ((due && bw_heart_event (plan, BW_EVENT_ECTOPICS, time_s, 0) > 0) ||
      bw_heart_event (plan, BW_EVENT_BIGEMINY, time_s, 0) > 0) {
    /* It takes the place of the next ordinary beat. */
    add_beat (self, time_s + ECTOPIC_EARLINESS * interval_s, BW_FOCUS_VENTRICLE);
    return next_s + interval_at (plan, next_s, index);
  }
  return next_s;
}

BwHeart *
bw_heart_new (const BwHeartPlan *plan)
{
  BwHeart *self = g_new0 (BwHeart, 1);
  double time_s = 30 / plan->bpm;

  self->plan = *plan;
  self->beats_s = g_array_new (FALSE, FALSE, sizeof (double));
  self->foci = g_array_new (FALSE, FALSE, 1);
  for (guint index = 0; time_s < plan->duration_s; index++) {
    const gboolean fibrillating =
        bw_heart_event (plan, BW_EVENT_ATRIAL_FIBRILLATION, time_s, 0) > 0;
    const double interval_s =
        fibrillating ? fibrillating_interval (plan, index) : interval_at (plan, time_s, index);
    double next_s = time_s + interval_s;

    add_beat (self, time_s, fibrillating ? BW_FOCUS_ATRIUM : BW_FOCUS_SINUS);
    for (const BwEvent *event = plan->events; event < plan->events + BW_MAX_EVENTS; event++) {
      if (event->start_s <= time_s || event->start_s > time_s + interval_s)
        continue;
      if (event->kind == BW_EVENT_PAUSE)
        next_s = time_s + event->length_s;
      if (event->kind == BW_EVENT_VENTRICULAR_RUN)
        next_s = add_run (self, time_s, event->length_s) + 1.2 * interval_s;
    }
    if (next_s == time_s + interval_s && !fibrillating)
      next_s = add_ectopic (self, time_s, interval_s, index);
    time_s = next_s;
  }
  return self;
}

void
bw_heart_free (BwHeart *self)
{
  g_array_unref (self->beats_s);
  g_array_unref (self->foci);
  g_free (self);
}
