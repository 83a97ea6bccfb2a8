/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs a recording's chunks through its front end, and joins the results. */

#pragma once

#include "base/bw-thread-budget.h"
#include "detect/bw-analysis.h"
#include "detect/bw-input.h"

#define BW_PROGRESS_DONE 1000

/* How to run an analysis; none of it changes a figure. Any pointer may be NULL. */
typedef struct {
  BwThreadBudget *budget;
  GCancellable *cancellable;
  /* Set atomically as the work goes, up to BW_PROGRESS_DONE. */
  int *progress;
  /* Also gather what only graphs need: the outline and the environment. */
  gboolean for_display;
} BwRun;

/* The costly half: from samples to beats and bad spans, in memory that does not grow with the
 * number of samples. */
BwAnalysis *bw_pipeline_run (const BwInput *input, const BwRun *run, GError **error);
