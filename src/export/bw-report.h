/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays out the report. */

#pragma once

#include "export/bw-document.h"
#include "review/model/bw-snapshot.h"

typedef struct {
  BwPaper paper;
  /* Leaves out names, dates, notes and file names. */
  gboolean anonymous;
  gboolean outlined;
  /* Leaves out the windows that need no look. */
  gboolean without_wall;
} BwReportOptions;

/* The report on @snapshots, which it keeps a reference to. This is slow: not for the main thread.
 */
BwDocument *bw_report_new (GPtrArray *snapshots, const BwReportOptions *options,
                           GCancellable *cancellable);

/* Stands in for the name of the subject at @index when names are left out. Not translated in CSV.
 */
char *bw_report_alias (guint index);
