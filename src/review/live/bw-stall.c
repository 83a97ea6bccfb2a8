/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides when a recording's data has stopped coming. */

#include "review/live/bw-stall.h"

#define WAITS_MISSED 2.5
/* A longer wait was a dropout, and must not make the next one harder to notice. */
#define LONGEST_USUAL_WAIT_S 70
#define FORGETTING_FACTOR 0.8

void
bw_stall_note_growth (BwStall *self, gint64 now_us)
{
  const double wait_s = (double) (now_us - self->grown_us) / G_USEC_PER_SEC;

  if (wait_s <= LONGEST_USUAL_WAIT_S)
    self->usual_wait_s = MAX (wait_s, FORGETTING_FACTOR * self->usual_wait_s);
  self->grown_us = now_us;
}

gboolean
bw_stall_is_due (const BwStall *self, gint64 now_us, double least_s)
{
  return (double) (now_us - self->grown_us) / G_USEC_PER_SEC >
         MAX (least_s, WAITS_MISSED * self->usual_wait_s);
}
