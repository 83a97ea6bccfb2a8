/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds ventricular flutter and fibrillation by their spectrum. */

#pragma once

#include "detect/ecg/bw-qrs.h"

/* Finds large sustained waves at the pace of ventricular flutter or fibrillation, and adds them to
 * @chaotic_spans. To the quality rule these look like noise, and noise may be skipped. */
void bw_chaos_find (const BwTrace *traces, guint n_leads, const GArray *bad_spans,
                    const BwSpecies *species, GArray *chaotic_spans);
