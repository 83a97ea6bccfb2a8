/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the reviewer has done to one recording. */

#include "rhythm/bw-edits.h"

BwEdits *
bw_edits_new (void)
{
  BwEdits *self = g_new0 (BwEdits, 1);

  self->decisions = bw_spans_new ();
  self->spans = bw_spans_new ();
  self->beats = g_array_new (FALSE, FALSE, sizeof (BwBeatEdit));
  self->labels = bw_spans_new ();
  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    self->judgements[kind] = bw_spans_new ();
  return self;
}

void
bw_edits_free (BwEdits *self)
{
  g_array_unref (self->decisions);
  g_array_unref (self->spans);
  g_array_unref (self->beats);
  g_array_unref (self->labels);
  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    g_array_unref (self->judgements[kind]);
  g_free (self);
}

const char *
bw_decision_name (BwDecision decision)
{
  static const char *const names[] = { NULL, "keep", "exclude" };

  return names[decision];
}
