/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a Heart Rate Measurement of the Bluetooth SIG's Heart Rate Service. */

#include "straps/bw-heart-rate.h"

typedef enum {
  WIDE_RATE = 1 << 0,
  CONTACT_DETECTED = 1 << 1,
  CONTACT_SUPPORTED = 1 << 2,
  HAS_ENERGY = 1 << 3,
  HAS_INTERVALS = 1 << 4,
} Flags;

gboolean
bw_heart_rate_parse (const guint8 *bytes, gsize size, BwHeartRate *packet)
{
  g_return_val_if_fail (packet != NULL, FALSE);

  const Flags flags = size > 0 ? bytes[0] : 0;
  const gsize first = 2 + (flags & WIDE_RATE ? 1 : 0) + (flags & HAS_ENERGY ? 2 : 0);

  if (size < first)
    return FALSE;
  *packet = (BwHeartRate){
    .bpm = flags & WIDE_RATE ? bytes[1] | bytes[2] << 8 : bytes[1],
    .off_skin = flags & CONTACT_SUPPORTED && !(flags & CONTACT_DETECTED),
  };
  if (!(flags & HAS_INTERVALS))
    return TRUE;
  if ((size - first) % 2 != 0 || (size - first) / 2 > BW_MOST_PACKET_INTERVALS)
    return FALSE;
  for (gsize at = first; at < size; at += 2) {
    const guint16 interval = bytes[at] | bytes[at + 1] << 8;

    /* These two only fill a place. */
    if (interval != 0 && interval != G_MAXUINT16)
      packet->intervals[packet->n_intervals++] = interval;
  }
  return TRUE;
}
