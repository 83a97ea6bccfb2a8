/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The stretches of a recording that the reviewer has named, such as rest and exercise. */

#pragma once

#include "review/model/bw-snapshot.h"

/* Their marks in order of time, which last as long as @shown. */
GPtrArray *bw_snapshot_list_stretches (const BwSnapshot *shown);
/* A mark may reach past a recording that has been read anew with other options. */
BwSpan bw_stretch_span (const BwSnapshot *shown, const BwEntity *stretch);
/* “0:05:00–0:10:00”, from the start of the recording. */
char *bw_stretch_describe_time (const BwSnapshot *shown, const BwEntity *stretch);

/* A time from the start as h:mm:ss, and back from that, m:ss or plain seconds. */
char *bw_elapsed_to_string (double time_s);
gboolean bw_elapsed_parse (const char *text, double *time_s);
