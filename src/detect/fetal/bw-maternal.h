/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The mother's heartbeat in abdominal leads, which is many times the fetus's. */

#pragma once

#include "detect/bw-trace.h"

/* Her beat times (doubles), from the lead in which they are strongest and most regular. Its index
 * goes in @best_lead. */
GArray *bw_maternal_find (const BwTrace *traces, guint n_leads, guint *best_lead);

/* Takes each of her beats out of @trace. */
void bw_maternal_subtract (BwTrace *trace, const GArray *beats_s);

/* The greatest share of @times_s that lie at one and the same distance after a beat of hers. */
double bw_maternal_lock (const GArray *beats_s, const double *times_s, gssize n);
