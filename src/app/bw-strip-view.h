/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A strip of ECG paper around an event, which reads its own samples on a worker. */

#pragma once

#include "app/bw-widgets.h"
#include "charts/bw-strip.h"

#define BW_TYPE_STRIP_VIEW (bw_strip_view_get_type ())
G_DECLARE_FINAL_TYPE (BwStripView, bw_strip_view, BW, STRIP_VIEW, GtkWidget)

/* What the views of one page share. Clear it with bw_strip_source_set() and NULL. */
typedef struct {
  BwSnapshot *shown;
  BwExcerptReader *reader;
  BwTheme theme;
} BwStripSource;

/* Keeps the reader, and so the open file, if it suits @shown. */
void bw_strip_source_set (BwStripSource *self, BwSnapshot *shown);
void bw_strip_source_copy (BwStripSource *self, const BwStripSource *other);

/* Shows @focus, or its onset if it is long. @episode is the snapshot's, or NULL. A focus without
 * length is marked as a moment. A NULL @source empties it. */
void bw_strip_view_show (BwStripView *self, const BwStripSource *source, BwSpan focus,
                         const BwEpisode *episode);
/* Moves the view by most of its width, earlier for -1 and later for 1. */
void bw_strip_view_pan (BwStripView *self, int direction);
/* The recording and the time in view. */
const BwSnapshot *bw_strip_view_get_snapshot (BwStripView *self);
BwSpan bw_strip_view_get_span (BwStripView *self);
/* Whether the samples of the time in view have been read. */
gboolean bw_strip_view_is_ready (BwStripView *self);
