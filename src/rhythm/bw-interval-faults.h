/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds intervals that span a missing beat or are cut by an extra one. */

#pragma once

#include "rhythm/bw-classes.h"

/* Sets BW_BEAT_AFTER_MISSED and BW_BEAT_EXTRA. The beats must have their classes, and
 * BW_BEAT_IRREGULAR. */
void bw_interval_faults_find (const BwClassing *classing);

/* With no waveform to look at, missed, extra and impossible beats are all there is to show that a
 * device went wrong. Adds them to @bad_spans, and the dropouts. */
void bw_interval_faults_mark (const BwBeats *beats, const BwSpecies *species, GArray *bad_spans);
