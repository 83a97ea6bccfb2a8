/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides when a recording's data has stopped coming. */

#pragma once

#include <glib.h>

/* Zero it to begin. Times are Unix time. */
typedef struct {
  gint64 grown_us;
  /* The longest recent wait between two pieces. */
  double usual_wait_s;
} BwStall;

#define BW_STALL_LEAST_S 30.0

void bw_stall_note_growth (BwStall *self, gint64 now_us);
/* After @least_s, or longer for a recorder that has been seen to write in bursts. */
gboolean bw_stall_is_due (const BwStall *self, gint64 now_us, double least_s);
