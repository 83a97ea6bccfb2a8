/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a room logger's table, and matches it to a recording's time. */

#pragma once

#include "base/bw-series.h"
#include "formats/bw-source.h"

/* The temperature, humidity and sound level columns of a logger's table, as a list of series. */
GPtrArray *bw_environment_read (const char *path, GDateTime *near, GError **error);
/* NAME.env.csv beside a recording, or NULL. */
char *bw_environment_find_beside (const char *recording_path);
/* Adds to @list what @read has of a recording's time, for each role that @list still lacks.
 * Returns whether any reading falls in that time. */
gboolean bw_environment_match (GPtrArray *list, const GPtrArray *read, GDateTime *start,
                               double duration_s);
