/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The columns and rows of the ward and of a recording's hours. */

#pragma once

#include "app/findings/bw-table.h"
#include "review/model/bw-snapshot.h"
#include "review/model/bw-trend-cache.h"

/* A row's key is its most urgent recording's id. */
void bw_ward_table_init (BwTable *table);
void bw_ward_table_fill (BwTable *table, const GPtrArray *snapshots, BwTrendCache *trends);

/* A row's key is its index in bw_hours_list(). */
void bw_hours_table_init (BwTable *table);
void bw_hours_table_fill (BwTable *table, const BwSnapshot *shown);

/* “48 / 71 / 164”: the least, the mean and the greatest rate. */
char *bw_summary_describe_rates (const BwSummary *summary);
