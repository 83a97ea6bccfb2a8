/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Picks out the episodes of a growing recording that have not been told yet. */

#pragma once

#include "measures/bw-assessment.h"

/* An episode grows, and its ends move as it is analysed again, but it is told only once. */
typedef struct _BwNews BwNews;

/* What ends before @since_s is never news. */
BwNews *bw_news_new (double since_s);
void bw_news_free (BwNews *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwNews, bw_news_free)

/* The standing BwEpisode that overlap none of their kind that was taken before, in order. Unless
 * the recording is @finished, one that its next moments may yet undo is kept back. */
GArray *bw_news_take (BwNews *self, const BwAssessment *assessment, gboolean finished);
