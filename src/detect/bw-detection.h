/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs a recording's chunks through its front end, and joins the results. */

#pragma once

#include "base/bw-thread-budget.h"
#include "detect/bw-chunk.h"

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

/* Adds every chunk's findings to @whole, and draws its outline if it has one. */
gboolean bw_detect (const BwInput *input, const BwRun *run, BwChunk *whole, GError **error);
