/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A front end turns one sensor's samples into beats and bad spans. It works on chunks of fixed
 * length, each by itself with a margin, so that any number of threads gives the same result. */

#pragma once

#include "detect/bw-chunk.h"

typedef struct {
  /* Untranslated: the name of the kind of signal, and the short one of its trace. */
  const char *title;
  const char *trace;
  BwRole role;
  guint least_channels;
  guint most_channels;
  double least_rate_hz;
  /* For a human; faster hearts get shorter chunks. */
  double chunk_s;
  BwDetectFunc *detect;
  BwPrepareFunc *prepare;
} BwFrontEnd;

const BwFrontEnd *bw_front_end_for (BwSignal signal);
/* The chunks are all this long but for the last, which takes the remainder too. */
double bw_chunk_length_s (const BwInput *input);
guint bw_chunk_count (const BwInput *input);
