/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Takes pacing spikes out of an ECG, so that they are not taken for beats. */

#pragma once

#include <glib.h>

/* Bridges each spike in @values, and returns their times (doubles); NULL if there are none. A spike
 * is a tall deflection much briefer than any part of a QRS complex that is @qrs_s wide. */
GArray *bw_spikes_remove (float *values, gssize n, double first_s, double rate_hz, double qrs_s);
