/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The ECG front end: finds the beats, and then asks of each whether it can be trusted. */

#include "detect/ecg/bw-ecg.h"

#include <math.h>

#include "detect/ecg/bw-chaos.h"
#include "detect/ecg/bw-clusters.h"
#include "detect/ecg/bw-ecg-quality.h"
#include "dsp/bw-filter.h"

#define MARGIN_LONG_INTERVALS 8
#define LEAST_CLIP_QRS 3
/* A beat's energy is above this many converter counts; below it lies the last bit's flicker. */
#define LEAST_BEAT_COUNTS 1.0

typedef struct {
  BwTrace traces[BW_QRS_MAX_LEADS];
} Leads;

static void
leads_clear (Leads *leads)
{
  for (int i = 0; i < BW_QRS_MAX_LEADS; i++)
    bw_trace_clear (&leads->traces[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Leads, leads_clear)

gboolean
bw_ecg_detect (const BwInput *input, BwChunk *chunk, GError **error)
{
  const BwSpecies *species = &input->species;
  g_auto (Leads) leads = { 0 };
  float floors[BW_QRS_MAX_LEADS] = { 0 };

  for (guint i = 0; i < input->n_channels; i++) {
    const BwTraceSpec spec = { MARGIN_LONG_INTERVALS * species->long_interval_s,
                               bw_qrs_least_rate_hz (species),
                               species->qrs_s,
                               LEAST_CLIP_QRS * species->qrs_s,
                               i == 0,
                               .without_spikes = TRUE };
    BwTrace *trace = &leads.traces[i];

    if (!bw_trace_read (trace, input, i, chunk, &spec, error))
      return FALSE;
    bw_filter_hum (trace->values, trace->n, trace->rate_hz);
    floors[i] = (float) (LEAST_BEAT_COUNTS * bw_input_channel (input, i)->resolution);
  }

  g_autoptr (GArray) found = bw_qrs_find (leads.traces, floors, input->n_channels, species);
  g_autoptr (GArray) faults = bw_traces_find_faults (leads.traces, input->n_channels, 1);

  bw_clusters_find (found, leads.traces, input->n_channels, species, chunk);
  bw_ecg_quality_judge (found, &leads.traces[0], species, input->settings.strictness, chunk);
  bw_ecg_quality_spare_pauses (leads.traces, input->n_channels, species, chunk);
  bw_spans_overlay (chunk->bad_spans, faults);
  bw_chaos_find (leads.traces, input->n_channels, species, chunk);
  return TRUE;
}
