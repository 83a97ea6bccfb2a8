/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The stretch of a recording that one thread analyses, and what was found in it. */

#include "detect/bw-chunk.h"

void
bw_chunk_init (BwChunk *self, double start_s, double end_s)
{
  *self = (BwChunk){
    .start_s = start_s,
    .end_s = end_s,
    .beats = g_array_new (FALSE, FALSE, sizeof (BwBeat)),
    .clusters = g_array_new (FALSE, FALSE, sizeof (BwCluster)),
    .bad_spans = bw_spans_new (),
    .chaotic_spans = bw_spans_new (),
    .maternal_s = g_array_new (FALSE, FALSE, sizeof (double)),
    .breathing = bw_series_new (BW_ROLE_RESPIRATION, ""),
  };
}

void
bw_chunk_clear (BwChunk *self)
{
  g_clear_pointer (&self->beats, g_array_unref);
  g_clear_pointer (&self->clusters, g_array_unref);
  g_clear_pointer (&self->bad_spans, g_array_unref);
  g_clear_pointer (&self->chaotic_spans, g_array_unref);
  g_clear_pointer (&self->maternal_s, g_array_unref);
  g_clear_pointer (&self->breathing, bw_series_free);
}

void
bw_chunk_outline (BwChunk *self, const float *values, gssize n, double first_s, double rate_hz)
{
  if (self->outliner != NULL)
    bw_outliner_draw (self->outliner, self->start_s, self->end_s, values, n, first_s, rate_hz);
}
