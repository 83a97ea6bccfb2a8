/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads one channel over a chunk, and finds where it is flat, clipped or missing. */

#pragma once

#include "detect/bw-chunk.h"

/* One channel over a chunk and its margins, at the rate that a front end works at. */
typedef struct {
  float *values;
  /* What was taken off every value. */
  float offset;
  gssize n;
  double first_s;
  double rate_hz;
  /* Where the channel itself is missing, flat or clipped. Gaps are bridged in @values. */
  GArray *faults;
  /* The times (doubles) of the pacing spikes that were taken out; NULL if none were. */
  GArray *spikes_s;
} BwTrace;

typedef struct {
  double margin_s;
  /* The rate is brought by a whole factor to just this or more. */
  double least_rate_hz;
  /* A shorter gap is bridged and forgotten. */
  double least_gap_s;
  /* Resting on the converter's limit for less than this is only a beat's cut-off tip. */
  double least_clip_s;
  /* Draws the channel as the chunk's outline. */
  gboolean outline;
  gboolean without_spikes;
} BwTraceSpec;

gboolean bw_trace_read (BwTrace *self, const BwInput *input, guint lead, BwChunk *chunk,
                        const BwTraceSpec *spec, GError **error);
void bw_trace_clear (BwTrace *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwTrace, bw_trace_clear)

static inline double
bw_trace_time (const BwTrace *self, double index)
{
  return self->first_s + index / self->rate_hz;
}

/* The nearest index, from 0 to n. */
gssize bw_trace_index (const BwTrace *self, double time_s);
/* Zeroes @values, which run alongside the trace, in its faults and @pad_s around them. */
void bw_trace_blank_faults (const BwTrace *self, float *values, double pad_s);

/* The time in which fewer than @n_needed of @n traces are sound, with the first one's reason. */
GArray *bw_traces_find_faults (const BwTrace *traces, guint n, guint n_needed);
