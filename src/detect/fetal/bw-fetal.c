/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The fetal front end: takes the mother's beats out of each abdominal lead, and looks for the
 * fetus's in what is left, frame by frame, since a fetus that moves changes the mixture. */

#include "detect/fetal/bw-fetal.h"

#include <math.h>

#include "detect/bw-doubt.h"
#include "detect/fetal/bw-maternal.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

#define LEAST_RATE_HZ 450.0
#define MARGIN_S 5.0
#define DRIFT_HZ 2.0
/* The band of the fetal QRS complex. */
#define BAND_LOW_HZ 9.0
#define BAND_HIGH_HZ 55.0
/* Each frame answers for this long, and looks this much further either way. */
#define FRAME_S 12.0
#define FRAME_MARGIN_S 4.0
/* A burst in one lead is turned down to this many times the lead's usual size. */
#define LOUDEST_BURST 1.8F
#define BURST_REACH_S 0.25
/* Doubt is 1 for a beat that stands out only this far, or whose interval jumps by this share. */
#define LEAST_HEIGHT 1.9F
#define MOST_JUMP 0.07F
#define CLEAN_DOUBT 0.9F
#define DOUBT_REACH_S 1.0
#define SLOW_INTERVAL_S 0.6
#define SAME_PACE_WITHIN 0.07
#define LEAST_LEADS 2

typedef struct {
  BwTrace traces[BW_MAX_LEADS];
} Leads;

static void
leads_clear (Leads *leads)
{
  for (int i = 0; i < BW_MAX_LEADS; i++)
    bw_trace_clear (&leads->traces[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Leads, leads_clear)

void
bw_separation_clear (BwSeparation *self)
{
  g_free (self->maternal);
  g_free (self->fetal);
  for (int i = 0; i < BW_FETAL_MAX_COMPONENTS; i++)
    g_free (self->components[i]);
}

static void
quieten_bursts (const BwTrace *trace)
{
  g_autofree float *sizes = g_new (float, 2 * trace->n);
  float *mean = sizes + trace->n;

  for (gssize i = 0; i < trace->n; i++)
    sizes[i] = fabsf (trace->values[i]);
  bw_filter_mean (sizes, trace->n, lround (BURST_REACH_S * trace->rate_hz), mean);

  const float most = LOUDEST_BURST * bw_quantile (mean, trace->n, 0.6);

  for (gssize i = 0; i < trace->n; i++)
    trace->values[i] *= mean[i] > most ? most / mean[i] : 1;
}

static gboolean
read_leads (const BwInput *input, BwChunk *chunk, Leads *leads, GError **error)
{
  const BwTraceSpec spec = { MARGIN_S, LEAST_RATE_HZ, 0.1, 0.2 };

  for (guint i = 0; i < input->n_channels; i++) {
    BwTrace *trace = &leads->traces[i];

    if (!bw_trace_read (trace, input, i, chunk, &spec, error))
      return FALSE;
    bw_filter_band (trace->values, trace->n, trace->rate_hz, DRIFT_HZ, 0);
    bw_trace_blank_faults (trace, trace->values, 0.1);
    bw_filter_hum (trace->values, trace->n, trace->rate_hz);
  }
  return TRUE;
}

static void
keep_traces (const BwFrame *frame, const BwFetalMemory *memory, gssize at, gssize first, gssize end,
             BwSeparation *separation)
{
  const float *leads[BW_MAX_LEADS];

  for (int i = 0; i < frame->n_leads; i++)
    leads[i] = frame->leads[i] + (first - at);
  bw_unmix (memory->row, leads, frame->n_leads, end - first, separation->fetal + first);
  for (int k = 0; k < memory->unmixing.n_components; k++) {
    if (k >= separation->n_components)
      separation->components[separation->n_components++] = g_new0 (float, separation->n);
    bw_unmix (memory->unmixing.rows[k], leads, frame->n_leads, end - first,
              separation->components[k] + first);
  }
}

/* Adds the frame's beats from @from_s on. Its last few may be replaced by the next frame's. */
static void
add_beats (GArray *all, const GArray *found, double from_s, double to_s, double refractory_s)
{
  for (guint i = 0; i < found->len; i++) {
    const BwCandidate *beat = BW_CANDIDATE (found, i);

    if (beat->time_s >= from_s - refractory_s && beat->time_s < to_s &&
        (all->len == 0 ||
         beat->time_s > BW_CANDIDATE (all, all->len - 1)->time_s + 2 * refractory_s))
      g_array_append_vals (all, beat, 1);
  }
}

static GArray *
search_frames (const BwInput *input, const Leads *leads, BwChunk *chunk, GArray *lost,
               BwSeparation *separation)
{
  const BwTrace *trace = leads->traces;
  const int n_frames = (int) MAX (lround ((double) trace->n / trace->rate_hz / FRAME_S), 1);
  const gssize margin = lround (FRAME_MARGIN_S * trace->rate_hz);
  GArray *all = g_array_new (FALSE, FALSE, sizeof (BwCandidate));
  BwFetalMemory memory = { 0 };

  for (int i = 0; i < n_frames; i++) {
    const gssize first = trace->n * i / n_frames;
    const gssize end = trace->n * (i + 1) / n_frames;
    const gssize length = MIN (end - first + 2 * margin, trace->n);
    const gssize at = CLAMP (first - margin, 0, trace->n - length);
    BwFrame frame = { .n_leads = (int) input->n_channels,
                      length,
                      bw_trace_time (trace, (double) at),
                      trace->rate_hz,
                      chunk->maternal_s,
                      input->component };

    for (int lead = 0; lead < frame.n_leads; lead++)
      frame.leads[lead] = leads->traces[lead].values + at;

    gboolean periodic;
    g_autoptr (GArray) found = bw_fetal_frame_find (&frame, &memory, &periodic);

    add_beats (all, found, bw_trace_time (trace, (double) first),
               bw_trace_time (trace, (double) end), input->species.refractory_s);
    if (!periodic)
      bw_spans_append (lost, bw_trace_time (trace, (double) first),
                       bw_trace_time (trace, (double) end), BW_REASON_NOISE, 0);
    keep_traces (&frame, &memory, at, first, end, separation);
  }
  return all;
}

/* A fetus that is slow may be in danger, but one that is exactly as slow as its mother is more
 * likely what is left of her beat. */
static gboolean
keeps_mothers_pace (const GArray *maternal_s, double time_s, double interval_s)
{
  const double *times_s = (const double *) maternal_s->data;
  const gssize next = bw_lower_bound (times_s, maternal_s->len, time_s - interval_s / 2);

  return interval_s > SLOW_INTERVAL_S && next > 0 && next < maternal_s->len &&
         fabs (interval_s / (times_s[next] - times_s[next - 1]) - 1) < SAME_PACE_WITHIN;
}

/* Here the rhythm does count: the picker fills noise with beats, but never evenly. */
static void
judge (const BwInput *input, const GArray *found, const BwTrace *trace, BwChunk *chunk)
{
  const BwDoubtRules rules = { DOUBT_REACH_S, CLEAN_DOUBT, 2 * DOUBT_REACH_S };
  g_autofree float *doubts = g_new (float, found->len + 1);

  for (guint i = 0; i < found->len; i++) {
    const BwCandidate *beat = BW_CANDIDATE (found, i);
    const double jump =
        i > 0 && i + 1 < found->len
            ? fabs ((beat[1].time_s - beat->time_s) / (beat->time_s - beat[-1].time_s) - 1)
            : 0;
    const BwBeat kept = { beat->time_s, 1 };
    const float faintness = LEAST_HEIGHT / MAX (beat->height, LEAST_HEIGHT / 2);

    g_array_append_val (chunk->beats, kept);
    doubts[i] = (float) input->settings.strictness *
                (faintness * faintness + MIN ((float) jump / MOST_JUMP, 2) / 2);
    if (i > 0 &&
        keeps_mothers_pace (chunk->maternal_s, beat->time_s, beat->time_s - beat[-1].time_s))
      doubts[i] += 1;
  }
  bw_doubt_mark (chunk->beats, doubts, trace, &rules, chunk->bad_spans);
  bw_doubt_mark_misses (chunk->beats, trace, chunk->bad_spans);
}

gboolean
bw_fetal_separate (const BwInput *input, BwChunk *chunk, BwSeparation *separation, GError **error)
{
  g_auto (Leads) leads = { 0 };
  g_autoptr (GArray) lost = bw_spans_new ();
  const BwTrace *trace = leads.traces;
  guint maternal_lead;

  if (!read_leads (input, chunk, &leads, error))
    return FALSE;
  g_array_unref (chunk->maternal_s);
  chunk->maternal_s = bw_maternal_find (leads.traces, input->n_channels, &maternal_lead);
  *separation =
      (BwSeparation){ trace->n, trace->first_s, trace->rate_hz,
                      g_memdup2 (leads.traces[maternal_lead].values, trace->n * sizeof (float)),
                      g_new0 (float, trace->n) };

  for (guint i = 0; i < input->n_channels; i++) {
    bw_maternal_subtract (&leads.traces[i], chunk->maternal_s);
    bw_filter_band (leads.traces[i].values, trace->n, trace->rate_hz, BAND_LOW_HZ, BAND_HIGH_HZ);
    bw_trace_blank_faults (&leads.traces[i], leads.traces[i].values, 0.1);
    quieten_bursts (&leads.traces[i]);
  }

  g_autoptr (GArray) found = search_frames (input, &leads, chunk, lost, separation);
  g_autoptr (GArray) faults = bw_traces_find_faults (leads.traces, input->n_channels, LEAST_LEADS);

  judge (input, found, trace, chunk);
  bw_spans_overlay (chunk->bad_spans, lost);
  bw_spans_overlay (chunk->bad_spans, faults);
  bw_chunk_outline (chunk, separation->fetal, trace->n, trace->first_s, trace->rate_hz);
  return TRUE;
}

gboolean
bw_fetal_detect (const BwInput *input, BwChunk *chunk, GError **error)
{
  g_auto (BwSeparation) separation = { 0 };

  return bw_fetal_separate (input, chunk, &separation, error);
}
