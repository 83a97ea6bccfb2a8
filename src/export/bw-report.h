/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts the sections of the report in order. */

#pragma once

#include "export/report/bw-report-options.h"
#include "review/model/bw-snapshot.h"

/* The report on @snapshots, which it keeps references to. It reads files: not for the main thread.
 */
BwDocument *bw_report_new (GPtrArray *snapshots, const BwReportOptions *options,
                           GCancellable *cancellable);

/* Stands in for the name of the subject at @index when names are left out. Not translated in CSV.
 */
char *bw_report_alias (guint index);
