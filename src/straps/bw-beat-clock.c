/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives a strap's beats their times. Packets carry none, so a loss shows only by the clock. */

#include "straps/bw-beat-clock.h"

/* Straps send about once a second, so a beat is up to that old on arrival, and the radio may add as
 * much. Intervals that fall further behind the clock have lost some among them. */
#define MOST_DELAY_S 2.5
/* Long enough for any reader of the file to see it. */
#define LEAST_GAP_S 0.5

void
bw_beat_clock_break (BwBeatClock *self)
{
  self->broken = TRUE;
}

guint
bw_beat_clock_place (BwBeatClock *self, const BwHeartRate *packet, double arrival_s,
                     BwTimedInterval timed[BW_MOST_PACKET_INTERVALS])
{
  double start_s = arrival_s;
  guint first = 0;

  if (packet->off_skin) {
    self->broken = self->was_off_skin = TRUE;
    self->off_skin_s = arrival_s;
    return 0;
  }
  for (guint i = 0; i < packet->n_intervals; i++)
    start_s -= packet->intervals[i] / BW_STRAP_TICKS_PER_S;
  /* A strap reports the time that it was off the skin as one interval, which is no pause. */
  while (self->was_off_skin && first < packet->n_intervals && start_s < self->off_skin_s)
    start_s += packet->intervals[first++] / BW_STRAP_TICKS_PER_S;
  if (first == packet->n_intervals)
    return 0;

  if (!self->running)
    self->last_beat_s = start_s;
  else if (self->broken || start_s > self->last_beat_s + MOST_DELAY_S)
    self->last_beat_s = MAX (start_s, self->last_beat_s + LEAST_GAP_S);
  self->running = TRUE;
  self->broken = self->was_off_skin = FALSE;

  for (guint i = first; i < packet->n_intervals; i++) {
    self->last_beat_s += packet->intervals[i] / BW_STRAP_TICKS_PER_S;
    timed[i - first] = (BwTimedInterval){ self->last_beat_s, packet->intervals[i] };
  }
  return packet->n_intervals - first;
}
