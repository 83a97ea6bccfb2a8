/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Joins the analysis of a growing recording's end to that of what came before. */

#pragma once

#include "detect/bw-analysis.h"

/* One thread at a time may use it. The analyses that it gives may outlive it. */
typedef struct _BwSplicer BwSplicer;

BwSplicer *bw_splicer_new (BwAnalysis *first);
void bw_splicer_free (BwSplicer *self);
const BwAnalysis *bw_splicer_get_newest (const BwSplicer *self);

/* The newest analysis as far as about @cut_s, and from there @tail, which begins at @offset_s. The
 * result is the newest from now on, and is not for the cache. NULL if it would be too long. */
BwAnalysis *bw_splicer_add (BwSplicer *self, const BwAnalysis *tail, double offset_s, double cut_s);
