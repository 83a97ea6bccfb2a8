/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds ventricular flutter and fibrillation by their spectrum. */

#pragma once

#include "detect/ecg/bw-qrs.h"

/* Adds to the chunk's chaotic spans the large sustained waves at the pace of ventricular flutter or
 * fibrillation, where its beats are doubted. A pure tone is doubted first. */
void bw_chaos_find (const BwTrace *traces, guint n_leads, const BwSpecies *species, BwChunk *chunk);
