/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-analysis.h"
#include "analysis/bw-crew.h"
#include "analysis/bw-input.h"

#define BW_PROGRESS_DONE 1000

/* How to run an analysis; none of it changes a figure. Any pointer may be NULL. */
typedef struct {
  BwCrew *crew;
  GCancellable *cancellable;
  /* Set atomically as the work goes, up to BW_PROGRESS_DONE. */
  int *progress;
  /* Also gather what only graphs need: the outline and the environment. */
  gboolean for_display;
} BwRun;

/* The costly half: from samples to beats and bad spans, in memory that does not grow with the
 * number of samples. */
BwAnalysis *bw_analyse (const BwInput *input, const BwRun *run, GError **error);
