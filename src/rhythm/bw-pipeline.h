/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Analyses a recording. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-detection.h"

/* The costly half: from samples to classed beats and bad spans, in memory that does not grow with
 * the number of samples. */
BwAnalysis *bw_pipeline_run (const BwInput *input, const BwRun *run, GError **error);
