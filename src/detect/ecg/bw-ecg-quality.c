/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Doubt about a beat adds up from three things: unlikeness to the subject's own shapes, energy
 * between the beats, and a rival peak that was passed over. Rhythm has no part in it, so an
 * arrhythmia is not noise. */

#include "detect/ecg/bw-ecg-quality.h"

#include "detect/bw-doubt.h"
#include "dsp/bw-stats.h"

/* How much each counts. A doubt of 1 is the limit. */
#define UNLIKENESS_WEIGHT 3.65F
#define NOISE_WEIGHT 2.0F
#define RIVAL_WEIGHT 1.0F
/* A beat this many times the usual height is an artefact, if it is also unlike the others. */
#define TOWERING_HEIGHT 1.86F
/* One beat's doubt counts up to this, so that a single odd beat condemns no neighbours. */
#define MOST_DOUBT 2.0F
/* Doubt is averaged over this many long intervals either way. */
#define DOUBT_REACH 1.5
/* At the edge of noise, beats with less doubt than this are left in peace. */
#define CLEAN_DOUBT 0.5F
/* Bad spans closer than this many long intervals are joined. */
#define JOIN_LENGTH 1.0
/* A pause is this many long intervals. Apart from this many refractory times at either end, it
 * moves by less than this share of the beat before it. */
#define LEAST_PAUSE 2.0
#define PAUSE_MARGIN 3.2
#define MOST_PAUSE_SHARE 0.2F
#define LEAST_KNOWN_MEMBERS 3

static float
doubt_of (const BwQrs *qrs)
{
  const float unlikeness = (1 - qrs->likeness) * MAX (qrs->height / TOWERING_HEIGHT, 1);

  return MIN (UNLIKENESS_WEIGHT * unlikeness + NOISE_WEIGHT * qrs->noise +
                  RIVAL_WEIGHT * qrs->rival,
              MOST_DOUBT);
}

void
bw_ecg_quality_judge (const GArray *found, const BwTrace *trace, const BwSpecies *species,
                      double strictness, BwChunk *chunk)
{
  g_autofree float *doubts = g_new (float, found->len + 1);
  const BwDoubtRules rules = { DOUBT_REACH * species->long_interval_s, CLEAN_DOUBT,
                               JOIN_LENGTH * species->long_interval_s };

  for (guint i = 0; i < found->len; i++) {
    g_array_append_val (chunk->beats, BW_QRS (found, i)->beat);
    doubts[i] = (float) strictness * doubt_of (BW_QRS (found, i));
  }
  bw_doubt_mark (chunk->beats, doubts, trace, &rules, chunk->bad_spans);
}

static float
range_between (const BwTrace *trace, double start_s, double end_s)
{
  const gssize first = bw_trace_index (trace, start_s);
  float least;
  float greatest;

  bw_extremes (trace->values + first, bw_trace_index (trace, end_s) - first, &least, &greatest);
  return greatest - least;
}

void
bw_ecg_quality_spare_pauses (const BwTrace *traces, guint n_leads, const BwSpecies *species,
                             BwChunk *chunk)
{
  const double margin_s = PAUSE_MARGIN * species->refractory_s;

  for (guint i = 1; i < chunk->beats->len; i++) {
    const double from_s = BW_BEAT (chunk->beats, i - 1)->time_s;
    const double to_s = BW_BEAT (chunk->beats, i)->time_s;
    /* Where the beat before is itself an artefact, the silence is a lead that came off. */
    gboolean quiet =
        to_s - from_s > LEAST_PAUSE * species->long_interval_s &&
        BW_BEAT (chunk->beats, i - 1)->cluster >= 0 &&
        BW_CLUSTER (chunk->clusters, BW_BEAT (chunk->beats, i - 1)->cluster)->n_members >=
            LEAST_KNOWN_MEMBERS;

    for (guint k = 0; k < n_leads && quiet; k++)
      quiet = range_between (&traces[k], from_s + margin_s, to_s - margin_s) <
              MOST_PAUSE_SHARE * range_between (&traces[k], from_s - species->refractory_s,
                                                from_s + species->refractory_s);
    if (quiet)
      bw_spans_erase (chunk->bad_spans, from_s, to_s);
  }
}
