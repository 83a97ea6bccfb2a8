/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The resting breathing rate, night by night. */

#include "measures/bw-nights.h"

#include <math.h>

#include "dsp/bw-stats.h"
#include "measures/bw-breathing.h"

#define DAWN 7
#define NOON 12
/* At rest is within this much of the night's lower quartile of heart rate. */
#define RESTING_RATE_RATIO 1.15F
#define BASELINE_NIGHTS 7
#define LEAST_BASELINE_NIGHTS 3
#define RISE_NIGHTS 3
#define RISE_RATIO 1.2

typedef struct {
  const BwPlaced *placed;
  double start_s;
  guint32 day;
  int hour;
  float hr_bpm;
} Minute;

static float
minute_rate (const BwAssessment *assessment, double start_s)
{
  const gssize first = bw_lower_bound (assessment->beats.time_s, assessment->beats.n, start_s);
  const gssize end = bw_lower_bound (assessment->beats.time_s, assessment->beats.n,
                                     start_s + BW_BREATHING_MINUTE_S);

  if (end - first < 2)
    return NAN;
  if (!bw_spans_touch (assessment->left_out, start_s, start_s + BW_BREATHING_MINUTE_S))
    return (float) (60 * (double) (end - first - 1) /
                    (assessment->beats.time_s[end - 1] - assessment->beats.time_s[first]));

  g_autoptr (BwIntervals) intervals =
      bw_intervals_counted (assessment, start_s, start_s + BW_BREATHING_MINUTE_S);
  return (float) bw_intervals_mean_bpm (intervals);
}

static int
compare_days (gconstpointer a, gconstpointer b)
{
  return (((const Minute *) a)->day > ((const Minute *) b)->day) -
         (((const Minute *) a)->day < ((const Minute *) b)->day);
}

/* Small hours that stand under their own date give way to the night that begins on it. */
static void
part_small_hours (GArray *minutes)
{
  guint32 next_evening = BW_NO_DAY;

  for (guint i = minutes->len; i-- > 0;) {
    Minute *minute = &g_array_index (minutes, Minute, i);

    if (minute->hour >= NOON)
      next_evening = minute->day;
    else if (minute->day != BW_NO_DAY && minute->day == next_evening && minute->hour < DAWN)
      minute->day--;
  }
}

static GArray *
list_minutes (const GArray *timeline)
{
  GArray *minutes = g_array_new (FALSE, FALSE, sizeof (Minute));
  guint32 last_evening = BW_NO_DAY;

  for (guint i = 0; i < timeline->len; i++) {
    const BwPlaced *placed = &g_array_index (timeline, BwPlaced, i);
    const gint64 n =
        MAX (llround (placed->assessment->analysis->duration_s / BW_BREATHING_MINUTE_S), 1);

    for (gint64 k = llround (placed->own_from_s / BW_BREATHING_MINUTE_S); k < n; k++) {
      Minute minute = { placed, (double) k * BW_BREATHING_MINUTE_S };
      minute.day = bw_placed_day (placed, minute.start_s, &minute.hour);
      minute.hr_bpm = minute_rate (placed->assessment, minute.start_s);
      if (minute.day != BW_NO_DAY && minute.hour >= NOON)
        last_evening = minute.day;
      else if (minute.day != BW_NO_DAY && last_evening == minute.day - 1)
        minute =
            (Minute){ placed, minute.start_s, minute.day - 1, minute.hour + 24, minute.hr_bpm };
      if (!isnan (minute.hr_bpm))
        g_array_append_val (minutes, minute);
    }
  }
  part_small_hours (minutes);
  g_array_sort (minutes, compare_days);
  return minutes;
}

static BwNight
measure_night (const Minute *minutes, gssize n)
{
  g_autofree float *rates = g_new (float, n);
  guint n_measurable = 0;

  for (gssize i = 0; i < n; i++)
    rates[i] = minutes[i].hr_bpm;

  const float resting_bpm = RESTING_RATE_RATIO * bw_quantile_in_place (rates, n, 0.25);

  for (gssize i = 0; i < n; i++) {
    BwLack lack;

    if (minutes[i].hr_bpm > resting_bpm)
      continue;
    rates[n_measurable] =
        (float) bw_breathing_of_minute (minutes[i].placed->assessment, minutes[i].start_s,
                                        minutes[i].start_s + BW_BREATHING_MINUTE_S, &lack);
    n_measurable += !isnan (rates[n_measurable]);
  }
  return (BwNight){ minutes->day, bw_quantile_in_place (rates, n_measurable, 0.5), n_measurable };
}

static void
judge_rise (BwNights *self)
{
  g_autofree float *solid = g_new (float, self->nights->len + 1);
  gssize n = 0;

  for (guint i = 0; i < self->nights->len; i++) {
    const BwNight *night = &g_array_index (self->nights, BwNight, i);

    if (night->day != BW_NO_DAY && night->n_minutes >= BW_SOLID_NIGHT_MINUTES)
      solid[n++] = (float) night->bpm;
  }
  /* The nights that are judged take no part in the baseline, once there are enough for both. */
  if (n >= LEAST_BASELINE_NIGHTS)
    self->baseline_bpm =
        bw_quantile (solid, CLAMP (n - RISE_NIGHTS, LEAST_BASELINE_NIGHTS, BASELINE_NIGHTS), 0.5);
  self->rising = n >= RISE_NIGHTS;
  for (gssize i = MAX (n - RISE_NIGHTS, 0); i < n; i++)
    if (!(solid[i] > RISE_RATIO * self->baseline_bpm) &&
        !(self->has_limit && solid[i] > BW_WORRYING_BREATHS_BPM))
      self->rising = FALSE;
}

BwNights
bw_nights_find (const GArray *timeline, GCancellable *cancellable)
{
  g_autoptr (GArray) list = list_minutes (timeline);
  const Minute *minutes = (const Minute *) list->data;
  const BwSpeciesId species =
      timeline->len > 0 ? g_array_index (timeline, BwPlaced, 0).assessment->analysis->species.id
                        : BW_SPECIES_UNKNOWN;
  BwNights self = { g_array_new (FALSE, FALSE, sizeof (BwNight)), NAN,
                    .has_limit = species == BW_SPECIES_DOG || species == BW_SPECIES_CAT };

  for (guint first = 0, end = 0; first < list->len && !g_cancellable_is_cancelled (cancellable);
       first = end) {
    while (end < list->len && minutes[end].day == minutes[first].day)
      end++;

    const BwNight night = measure_night (minutes + first, end - first);

    g_array_append_val (self.nights, night);
  }
  judge_rise (&self);
  return self;
}
