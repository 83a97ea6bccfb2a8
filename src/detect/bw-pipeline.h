/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs a recording's chunks through its front end, and joins the results. */

#pragma once

#include "base/bw-thread-budget.h"
#include "detect/bw-analysis.h"
#include "detect/bw-detection.h"
#include "detect/bw-input.h"

/* The costly half: from samples to beats and bad spans, in memory that does not grow with the
 * number of samples. */
BwAnalysis *bw_pipeline_run (const BwInput *input, const BwRun *run, GError **error);
