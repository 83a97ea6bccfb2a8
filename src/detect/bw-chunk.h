/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The stretch of a recording that one thread analyses, and what was found in it. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-beat-form.h"
#include "detect/bw-input.h"
#include "detect/bw-outliner.h"
#include "detect/ecg/bw-complex.h"

typedef struct {
  double time_s;
  /* In the channel's unit; both swing with breathing. */
  float amplitude;
  float baseline;
  /* Its shape is not the subject's commonest. */
  gboolean odd;
  /* For an ECG: its place among the clusters, or -1, and its BwForm values. */
  int cluster;
  gint8 form[BW_N_FORMS];
} BwBeat;

#define BW_BEAT(beats, i) (&g_array_index ((beats), BwBeat, (i)))

static inline float
bw_beat_form (const BwBeat *beat, BwForm form)
{
  return (float) beat->form[form] * BW_FORM_STEP;
}

/* The ECG beats of one chunk that share a shape. */
typedef struct {
  BwComplex mean;
  guint n_members;
  /* The place of its chunk's reference among the clusters. */
  int reference;
} BwCluster;

#define BW_CLUSTER(clusters, i) (&g_array_index ((clusters), BwCluster, (i)))

typedef struct {
  /* What the chunk answers for. A front end may report its margins too; they are cut off. */
  double start_s;
  double end_s;
  GArray *beats;
  GArray *clusters;
  GArray *bad_spans;
  /* Large sustained activity that may be the heart's. */
  GArray *chaotic_spans;
  /* The mother's beat times, for abdominal leads. */
  GArray *maternal_s;
  /* Breathing as the sensor shows it directly, for the cross-check. */
  BwSeries *breathing;
  /* Where bw_chunk_outline() draws; NULL if nobody will look. */
  BwOutliner *outliner;
} BwChunk;

void bw_chunk_init (BwChunk *self, double start_s, double end_s);
void bw_chunk_clear (BwChunk *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwChunk, bw_chunk_clear)
/* Notes the least and greatest of the trace to show, step by step. */
void bw_chunk_outline (BwChunk *self, const float *values, gssize n, double first_s,
                       double rate_hz);

typedef gboolean BwDetectFunc (const BwInput *input, BwChunk *chunk, GError **error);
/* May replace the input's source by one derived from it. */
typedef gboolean BwPrepareFunc (BwInput *input, const BwOptions *options, GError **error);
