/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gathers a recording's outline chunk by chunk, in no more memory than the outline itself takes. */

#pragma once

#include "detect/bw-analysis.h"

typedef struct _BwOutliner BwOutliner;

BwOutliner *bw_outliner_new (double duration_s, double step_s);
void bw_outliner_free (BwOutliner *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwOutliner, bw_outliner_free)

/* Draws the steps from @start_s to @end_s. Several threads may draw different stretches at once. */
void bw_outliner_draw (BwOutliner *self, double start_s, double end_s, const float *values,
                       gssize n, double first_s, double rate_hz);
/* Brings all stretches to one scale. Call it once; the counts stay the outliner's. */
BwOutline bw_outliner_finish (BwOutliner *self);
