/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads one channel over a chunk, and finds where it is flat, clipped or missing. */

#include "detect/bw-trace.h"

#include <math.h>

#include "detect/bw-spikes.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-hot.h"
#include "dsp/bw-resample.h"
#include "dsp/bw-stats.h"

/* Even in a pause a live signal moves by more than the converter's last count or two. */
#define FLAT_COUNTS 1.5
#define FLAT_LONG_INTERVALS 1.2
/* Values this close to the extreme, as a share of the range, are on the rail. */
#define RAIL_SHARE 0.002F

typedef struct {
  float mean;
  float lowest;
  float highest;
} Range;

static Range
range_of (const float *values, gssize n)
{
  Range range;

  range.mean = bw_mean_and_extremes (values, n, &range.lowest, &range.highest);
  return range;
}

static void
find_gaps (const float *raw, gssize n, double first_s, double rate_hz, double least_s,
           GArray *faults)
{
  for (gssize i = 0; i < n; i++) {
    const gssize start = i;

    while (i < n && isnan (raw[i]))
      i++;
    if ((double) (i - start) >= MAX (least_s * rate_hz, 1))
      bw_spans_append (faults, first_s + (double) start / rate_hz, first_s + (double) i / rate_hz,
                       BW_REASON_GAP, 0);
  }
}

/* Finds where the signal holds still: for long anywhere, or briefly at its extremes. */
static void
find_stillness (const float *raw, gssize n, const Range *range, double first_s,
                const BwChannel *channel, double least_flat_s, double least_clip_s, GArray *faults)
{
  const gssize least_clip = MAX (lround (least_clip_s * channel->rate_hz), 4);
  const float mean = range->mean;
  const float lowest = range->lowest;
  const float highest = range->highest;
  const float rail = RAIL_SHARE * (highest - lowest);
  const float still = (float) (FLAT_COUNTS * channel->resolution);

  /* Any run that is long enough holds two probes, so the rest need not be looked at. */
  for (gssize i = 0; i + least_clip / 2 < n; i += least_clip / 2) {
    const float level = raw[i];
    const gboolean on_rail = (level >= highest - rail || level <= lowest + rail) &&
                             fabsf (level - mean) > (highest - lowest) / 5;
    const float tolerance = on_rail ? MAX (rail, still) : still;
    gssize start = i;
    gssize end = i;

    if (fabsf (raw[i + least_clip / 2] - level) > tolerance)
      continue;
    while (start > 0 && fabsf (raw[start - 1] - level) <= tolerance)
      start--;
    while (end < n && fabsf (raw[end] - level) <= tolerance)
      end++;

    const gboolean flat =
        (double) (end - start) >= least_flat_s * channel->rate_hz || end - start == n;

    if (flat || (on_rail && end - start >= least_clip))
      bw_spans_append (faults, first_s + (double) start / channel->rate_hz,
                       first_s + (double) end / channel->rate_hz,
                       flat ? BW_REASON_FLAT : BW_REASON_CLIPPED, 0);
    i = MAX (i, end - least_clip / 2);
  }
}

BW_HOT static void
subtract (float *values, gssize n, float offset)
{
  for (gssize i = 0; i < n; i++)
    values[i] -= offset;
}

gboolean
bw_trace_read (BwTrace *self, const BwInput *input, guint lead, BwChunk *chunk,
               const BwTraceSpec *spec, GError **error)
{
  const BwChannel *channel = bw_input_channel (input, lead);
  /* Starting on a sample that decimation keeps makes every chunk see the same values. */
  const double grid_s = MAX (floor (channel->rate_hz / spec->least_rate_hz), 1) / channel->rate_hz;
  const double start_s = floor ((chunk->start_s - spec->margin_s) / grid_s) * grid_s;
  g_autofree float *raw =
      bw_source_read_span (input->source, input->channels[lead], start_s,
                           chunk->end_s + spec->margin_s, &self->n, &self->first_s, error);
  g_autoptr (GArray) gaps = bw_spans_new ();

  self->rate_hz = channel->rate_hz;
  self->faults = bw_spans_new ();
  self->spikes_s = NULL;
  if (raw == NULL)
    return FALSE;
  if (self->n == 0)
    raw[self->n++] = NAN;
  if (spec->outline)
    bw_chunk_outline (chunk, raw, self->n, self->first_s, self->rate_hz);

  Range range = range_of (raw, self->n);

  if (isnan (range.mean)) {
    find_gaps (raw, self->n, self->first_s, self->rate_hz, spec->least_gap_s, gaps);
    bw_bridge_gaps (raw, self->n);
    range = range_of (raw, self->n);
  }
  find_stillness (raw, self->n, &range, self->first_s, channel,
                  FLAT_LONG_INTERVALS * input->species.long_interval_s, spec->least_clip_s,
                  self->faults);
  bw_spans_overlay (self->faults, gaps);
  /* A bridged gap is still too, and takes in the sample on either side. */
  for (guint i = gaps->len > 0 ? self->faults->len : 0; i-- > 0;) {
    const BwSpan *fault = BW_SPAN (self->faults, i);

    if (fault->kind != BW_REASON_GAP && (fault->end_s - fault->start_s) * self->rate_hz < 3.5)
      g_array_remove_index (self->faults, i);
  }

  if (spec->without_spikes)
    self->spikes_s =
        bw_spikes_remove (raw, self->n, self->first_s, self->rate_hz, input->species.qrs_s);

  /* A large offset would use up single precision in the filters. */
  const float offset = raw[self->n / 2];

  self->values = bw_resample_to_at_least (raw, &self->n, &self->rate_hz, spec->least_rate_hz);
  self->offset = offset;
  subtract (self->values, self->n, offset);
  return TRUE;
}

void
bw_trace_clear (BwTrace *self)
{
  g_clear_pointer (&self->values, g_free);
  g_clear_pointer (&self->faults, g_array_unref);
  g_clear_pointer (&self->spikes_s, g_array_unref);
}

gssize
bw_trace_index (const BwTrace *self, double time_s)
{
  const gssize index = lround ((time_s - self->first_s) * self->rate_hz);

  return CLAMP (index, 0, self->n);
}

void
bw_trace_blank_faults (const BwTrace *self, float *values, double pad_s)
{
  for (guint i = 0; i < self->faults->len; i++) {
    const gssize start = bw_trace_index (self, BW_SPAN (self->faults, i)->start_s - pad_s);

    memset (values + start, 0,
            (bw_trace_index (self, BW_SPAN (self->faults, i)->end_s + pad_s) - start) *
                sizeof *values);
  }
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

GArray *
bw_traces_find_faults (const BwTrace *traces, guint n, guint n_needed)
{
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (double));
  GArray *faults = bw_spans_new ();

  for (guint lead = 0; lead < n; lead++)
    for (guint i = 0; i < traces[lead].faults->len; i++) {
      g_array_append_val (edges, BW_SPAN (traces[lead].faults, i)->start_s);
      g_array_append_val (edges, BW_SPAN (traces[lead].faults, i)->end_s);
    }
  g_array_sort (edges, compare_times);
  for (guint i = 1; i < edges->len; i++) {
    const double start_s = g_array_index (edges, double, i - 1);
    const double end_s = g_array_index (edges, double, i);
    guint n_sound = n;
    int reason = BW_REASON_GAP;

    for (guint lead = n; lead-- > 0;)
      if (bw_spans_touch (traces[lead].faults, start_s, end_s)) {
        reason = BW_SPAN (traces[lead].faults, bw_spans_find (traces[lead].faults, start_s))->kind;
        n_sound--;
      }
    if (n_sound < n_needed)
      bw_spans_append (faults, start_s, end_s, reason, 0);
  }
  return faults;
}
