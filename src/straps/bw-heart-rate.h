/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a Heart Rate Measurement of the Bluetooth SIG's Heart Rate Service. */

#pragma once

#include <glib.h>

#define BW_HEART_RATE_SERVICE "0000180d-0000-1000-8000-00805f9b34fb"
#define BW_HEART_RATE_MEASUREMENT "00002a37-0000-1000-8000-00805f9b34fb"
#define BW_STRAP_TICKS_PER_S 1024.0
/* An attribute's value has at most 512 bytes. */
#define BW_MOST_PACKET_INTERVALS 255

typedef struct {
  guint bpm;
  /* The strap can tell whether it touches skin, and says that it does not. */
  gboolean off_skin;
  /* In 1/1024 s, the oldest first. */
  guint n_intervals;
  guint16 intervals[BW_MOST_PACKET_INTERVALS];
} BwHeartRate;

/* FALSE if the bytes do not hold what their flags promise. */
gboolean bw_heart_rate_parse (const guint8 *bytes, gsize size, BwHeartRate *packet);
