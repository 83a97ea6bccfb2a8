/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Ordered lists of stretches of time. */

#pragma once

#include <glib.h>

/* Why beats cannot be trusted. Where spans overlap, the later reason here is the one given. */
typedef enum {
  BW_REASON_INTERVALS,
  BW_REASON_NOISE,
  BW_REASON_CLIPPED,
  BW_REASON_FLAT,
  BW_REASON_GAP,
  BW_REASON_MANUAL,
  BW_N_REASONS,
} BwReason;

/* A stretch of time. A list of them is a GArray, in order and without overlaps. */
typedef struct {
  double start_s;
  double end_s;
  /* A BwReason, or the enum that the list's owner names. */
  int kind;
} BwSpan;

#define BW_SPAN(spans, i) (&g_array_index ((spans), BwSpan, (i)))

const char *bw_reason_name (BwReason reason);

GArray *bw_spans_new (void);
/* Adds a span that starts no earlier than the last, joining it to the last if they are alike and
 * at most @join_s apart. */
void bw_spans_append (GArray *spans, double start_s, double end_s, int kind, double join_s);
/* Lays a span anywhere, over whatever was there. */
void bw_spans_paint (GArray *spans, double start_s, double end_s, int kind);
void bw_spans_erase (GArray *spans, double start_s, double end_s);
/* Lays all of @over on @spans, in time that grows with their sum. */
void bw_spans_overlay (GArray *spans, const GArray *over);
/* A new list: @head up to @cut_s, and from there @tail, whose times count from @offset_s. */
GArray *bw_spans_splice (const GArray *head, const GArray *tail, double offset_s, double cut_s);

/* The index of the first span that ends after @time_s. */
guint bw_spans_find (const GArray *spans, double time_s);
gboolean bw_spans_touch (const GArray *spans, double start_s, double end_s);
/* The time up to which two lists are alike; infinity if they are throughout. */
double bw_spans_alike_until (const GArray *a, const GArray *b);

#define BW_ANY_KIND (-1)
/* How many seconds of a stretch the spans of one kind, or of any, cover. */
double bw_spans_cover (const GArray *spans, double start_s, double end_s, int kind);
