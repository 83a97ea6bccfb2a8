/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The front end for abdominal leads. */

#pragma once

#include "detect/bw-chunk.h"
#include "detect/fetal/bw-fetal-frame.h"

BwDetectFunc bw_fetal_detect;

/* The traces that a chunk of abdominal leads was separated into, for a close look. */
typedef struct {
  gssize n;
  double first_s;
  double rate_hz;
  /* The lead that the mother's beats were found in. */
  float *maternal;
  float *fetal;
  int n_components;
  float *components[BW_FETAL_MAX_COMPONENTS];
} BwSeparation;

/* Does what bw_fetal_detect() does, and keeps the traces. */
gboolean bw_fetal_separate (const BwInput *input, BwChunk *chunk, BwSeparation *separation,
                            GError **error);
void bw_separation_clear (BwSeparation *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwSeparation, bw_separation_clear)
