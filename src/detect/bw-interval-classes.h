/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds ectopic, missed and extra beats from intervals (Lipponen and Tarvainen 2019). */

#pragma once

#include "detect/bw-analysis.h"

/* Sets the ectopic, missed and extra flags of @n beats from their intervals and BW_BEAT_ODD. */
void bw_classify_by_intervals (const double *time_s, guint8 *flags, gssize n,
                               const BwSpecies *species, const GArray *bad_spans);

/* With no waveform to look at, missed, extra and impossible beats are all there is to show that a
 * device went wrong. Adds them to @bad_spans, and the dropouts. */
void bw_mark_interval_faults (const BwBeats *beats, const BwSpecies *species, GArray *bad_spans);

/* The rate of the median interval outside @bad_spans, or NaN. */
double bw_beats_usual_bpm (const BwBeats *beats, const GArray *bad_spans);
