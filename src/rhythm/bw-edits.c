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
  return self;
}

void
bw_edits_free (BwEdits *self)
{
  g_array_unref (self->decisions);
  g_array_unref (self->spans);
  g_array_unref (self->beats);
  g_free (self);
}

const char *
bw_decision_name (BwDecision decision)
{
  static const char *const names[] = { NULL, "keep", "exclude" };

  return names[decision];
}
