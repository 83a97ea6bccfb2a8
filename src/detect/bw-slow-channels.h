/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Averages breathing and environment channels into series. */

#pragma once

#include "detect/bw-input.h"

/* Averages the recording's breathing and skin conductance, and if @for_display its environment and
 * uterine pressure, into BwSeries: the first channel of each role that @list lacks. */
gboolean bw_slow_channels_read (const BwInput *input, gboolean for_display, GPtrArray *list,
                                GCancellable *cancellable, GError **error);

/* The step at which breathing curves are kept. */
double bw_breathing_step_s (const BwSpecies *species);
