/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives a strap's beats their times. Packets carry none, so a loss shows only by the clock. */

#pragma once

#include "straps/bw-heart-rate.h"

/* All zero before the first beat. Times are in seconds, on the scale of the packets' arrivals. */
typedef struct {
  gboolean running;
  /* The next interval does not follow on from the last beat. */
  gboolean broken;
  double last_beat_s;
  gboolean was_off_skin;
  double off_skin_s;
} BwBeatClock;

typedef struct {
  /* Of the beat that ends the interval. */
  double time_s;
  guint interval;
} BwTimedInterval;

/* Says that packets may have been lost. */
void bw_beat_clock_break (BwBeatClock *self);
/* Fills @timed with those of the packet's intervals that can be trusted, and counts them. */
guint bw_beat_clock_place (BwBeatClock *self, const BwHeartRate *packet, double arrival_s,
                           BwTimedInterval timed[BW_MOST_PACKET_INTERVALS]);
