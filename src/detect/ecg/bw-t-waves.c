/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the T waves that are tall enough to pass for beats. Such a wave follows a much steeper one,
 * as it does after nearly all the beats around. Ventricular bigeminy looks the same so far, but a
 * ventricular beat has a T wave of its own, and a T wave has nothing after it. */

#include "detect/ecg/bw-t-waves.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* Lower waves are not taken for beats anyway. */
#define LEAST_HEIGHT 0.22F
#define FULL_HEIGHT 0.7F
/* In QRS widths: the step and the reach of steepness, and where a further T wave would lie. */
#define STEEP_STEP 0.25
#define WAVE_REACH 1.5
#define AFTER_START 1.8
#define AFTER_END 5.5
/* A T wave comes this long after its complex, in QRS widths and in long intervals. */
#define SOONEST_WIDTHS 1.7
#define LATEST_LONG_INTERVALS 0.33
#define MOST_STEEPNESS_SHARE 0.72F
#define MOST_SWING_AFTER 0.28F
/* This many waves either way are asked whether they have the same. */
#define NEIGHBOURS 12
#define LEAST_AGREEMENT 0.6
#define DELAY_WITHIN 0.2

static float
swing_between (const BwTrace *trace, gssize first, gssize end)
{
  float least;
  float greatest;

  first = CLAMP (first, 0, trace->n);
  end = CLAMP (end, first, trace->n);
  bw_extremes (trace->values + first, end - first, &least, &greatest);
  return MAX (greatest - least, 0);
}

float
bw_wave_steepness (const BwWave *wave, const BwSpecies *species)
{
  const double width = species->qrs_s * wave->trace->rate_hz;
  const gssize step = MAX (lround (STEEP_STEP * width), 1);
  const gssize reach = lround (WAVE_REACH * width);
  const float *values = wave->trace->values;
  float steepest = 0;

  for (gssize i = MAX (wave->at - lround (width), 0);
       i + step < MIN (wave->at + lround (width) + 1, wave->trace->n); i++)
    steepest = MAX (steepest, fabsf (values[i + step] - values[i]));
  return steepest /
         MAX (swing_between (wave->trace, wave->at - reach, wave->at + reach + 1), 1e-18F);
}

/* A tall wave, and what it would be by its own looks. */
typedef struct {
  BwWave *wave;
  /* In samples after the steeper wave that it follows; 0 if there is none. */
  gssize delay;
  gboolean has_follower;
  gboolean ends_quietly;
} Tall;

static void
find_leader (Tall *talls, gssize index, const BwSpecies *species)
{
  Tall *self = &talls[index];
  const double rate_hz = self->wave->trace->rate_hz;

  for (gssize k = index - 1; k >= 0; k--) {
    const gssize delay = self->wave->at - talls[k].wave->at;

    if ((double) delay > LATEST_LONG_INTERVALS * species->long_interval_s * rate_hz)
      break;
    if ((double) delay > SOONEST_WIDTHS * species->qrs_s * rate_hz && talls[k].delay == 0 &&
        bw_wave_steepness (self->wave, species) <
            MOST_STEEPNESS_SHARE * bw_wave_steepness (talls[k].wave, species)) {
      self->delay = delay;
      talls[k].has_follower = TRUE;
      return;
    }
  }
}

static gboolean
ends_quietly (const Tall *talls, gssize n, gssize index, const BwSpecies *species)
{
  const BwWave *wave = talls[index].wave;
  const double width = species->qrs_s * wave->trace->rate_hz;
  const gssize reach = lround (WAVE_REACH * width);
  gssize end = wave->at + lround (AFTER_END * width);

  for (gssize k = index + 1; k < n && talls[k].wave->at - reach < end; k++)
    if (talls[k].has_follower)
      end = talls[k].wave->at - reach;
  return swing_between (wave->trace, wave->at + lround (AFTER_START * width), end) <
         MOST_SWING_AFTER * swing_between (wave->trace, wave->at - reach, wave->at + reach + 1);
}

static gboolean
neighbours_agree (const Tall *talls, gssize n, gssize index)
{
  const double delay = (double) talls[index].delay;
  int n_leaders = 0;
  int n_alike = 0;

  for (gssize k = MAX (index - NEIGHBOURS, 0); k < MIN (index + NEIGHBOURS + 1, n); k++) {
    n_leaders += talls[k].delay == 0;
    n_alike += talls[k].ends_quietly && fabs ((double) talls[k].delay / delay - 1) < DELAY_WITHIN;
  }
  return n_alike >= MAX (LEAST_AGREEMENT * n_leaders, 3);
}

/* A recording may open between a complex and its T wave. That is then far less steep, and lower in
 * energy, than the first full beat. */
static void
mark_opening (BwWave *waves, gssize n, const BwSpecies *species)
{
  const double latest_s = LATEST_LONG_INTERVALS * species->long_interval_s;
  gssize beat = 0;

  while (beat < n && waves[beat].height < FULL_HEIGHT)
    beat++;
  for (gssize i = 0;
       i < beat && beat < n && bw_trace_time (waves[i].trace, (double) waves[i].at) < latest_s; i++)
    waves[i].is_t_wave = bw_wave_steepness (&waves[i], species) <
                         MOST_STEEPNESS_SHARE * bw_wave_steepness (&waves[beat], species);
}

void
bw_t_waves_mark (BwWave *waves, gssize n, const BwSpecies *species)
{
  g_autofree Tall *talls = g_new0 (Tall, n + 1);
  gssize n_talls = 0;

  for (gssize i = 0; i < n; i++)
    if (waves[i].height >= LEAST_HEIGHT)
      talls[n_talls++].wave = &waves[i];
  for (gssize i = 0; i < n_talls; i++)
    find_leader (talls, i, species);
  for (gssize i = 0; i < n_talls; i++)
    talls[i].ends_quietly = talls[i].delay > 0 && ends_quietly (talls, n_talls, i, species);
  for (gssize i = 0; i < n_talls; i++)
    talls[i].wave->is_t_wave = talls[i].delay > 0 && neighbours_agree (talls, n_talls, i);
  mark_opening (waves, n, species);
}
