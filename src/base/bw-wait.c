/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sleeps in a way that can be cut short. */

#include "base/bw-wait.h"

#define LONGEST_NAP_US (G_USEC_PER_SEC / 10)

gboolean
bw_wait_until (gint64 until_us, GCancellable *cancellable)
{
  while (!g_cancellable_is_cancelled (cancellable)) {
    const gint64 left_us = until_us - g_get_monotonic_time ();

    if (left_us <= 0)
      return TRUE;
    g_usleep (MIN (left_us, LONGEST_NAP_US));
  }
  return FALSE;
}
