/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The ward: each subject's findings over all of its recordings, and who is most urgent. */

#pragma once

#include "review/model/bw-snapshot.h"

typedef struct {
  /* The most urgent of the recordings, and of those as urgent the latest; NULL if there is none. */
  BwSnapshot *shown;
  /* The counts, the rates and the episodes of all the recordings together. */
  BwSummary summary;
  /* The causes that wait, and whether an alert is among them. */
  guint n_to_review;
  gboolean alert_waits;
  /* The alerts that stand, and how many of them are confirmed. */
  guint n_alerts;
  guint n_confirmed;
  /* Greater for a graver finding; 0 for none. */
  guint urgency;
} BwWardRow;

#define BW_WARD_ROW(rows, i) (&g_array_index ((rows), BwWardRow, (i)))

/* The row borrows from @snapshots. */
BwWardRow bw_ward_row_for (const GPtrArray *snapshots);
/* An array of BwWardRow, one for each subject, the most urgent first. */
GArray *bw_ward_list (const GPtrArray *snapshots);
/* The name of the gravest finding, or NULL if there is none. */
const char *bw_ward_row_get_headline (const BwWardRow *row);
/* “3 to review”, “Confirmed” and so on. */
char *bw_ward_row_describe_review (const BwWardRow *row);
