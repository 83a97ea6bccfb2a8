/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works out each subject's trends on a worker, and keeps them. */

#pragma once

#include "review/model/bw-review.h"

/* Each subject's trends, worked out on a worker when they are asked for and out of date.
 *
 * Signal: “changed”, when new ones are ready. */
#define BW_TYPE_TREND_CACHE (bw_trend_cache_get_type ())
G_DECLARE_FINAL_TYPE (BwTrendCache, bw_trend_cache, BW, TREND_CACHE, GObject)

BwTrendCache *bw_trend_cache_new (BwReview *review);
/* The latest there are, which may be NULL, or a moment behind the review. */
BwTrends *bw_trend_cache_get (BwTrendCache *self, gint64 subject_id);
/* Whether the subject's resting breathing has stayed high. Costs nothing for a night or two. */
gboolean bw_trend_cache_is_rising (BwTrendCache *self, gint64 subject_id);
