/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the rate of a table's samples, and the gaps between them. */

#pragma once

#include "formats/text/bw-table.h"

/* Rows that follow one another evenly. */
typedef struct {
  gint64 first_row;
  gint64 n_rows;
  gint64 first_sample;
} BwRowRun;

/* Returns the BwRowRun in order, at least one. Warnings go to @source. */
GArray *bw_sample_timing_find (BwSource *source, const BwTable *table, const BwOptions *options,
                               double *rate_hz, GError **error);
