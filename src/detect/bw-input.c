/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A source with the kind of its signal and the channels to analyse. */

#include "detect/bw-input.h"

static void
input_clear (gpointer data)
{
  bw_source_unref (((BwInput *) data)->source);
  bw_source_unref (((BwInput *) data)->original);
}

BwInput *
bw_input_ref (BwInput *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_input_unref (BwInput *self)
{
  g_atomic_rc_box_release_full (self, input_clear);
}
