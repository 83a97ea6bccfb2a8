/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/bw-source.h"

/* Slow readings that go with a recording, such as the room's temperature, at rising times. */
typedef struct {
  BwRole role;
  char *unit;
  /* The times are Unix time, not seconds from a recording's start. */
  gboolean on_clock;
  GArray *times_s;
  GArray *values;
} BwSeries;

BwSeries *bw_series_new (BwRole role, const char *unit);
void bw_series_free (BwSeries *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwSeries, bw_series_free)
/* Passes over a reading that is NaN or out of order. */
void bw_series_add (BwSeries *self, double time_s, double value);

GPtrArray *bw_series_list_new (void);
const BwSeries *bw_series_list_find (const GPtrArray *list, BwRole role);

/* The temperature, humidity and sound level columns of a logger's table, as a list of series. */
GPtrArray *bw_environment_read (const char *path, GDateTime *near, GError **error);
/* NAME.env.csv beside a recording, or NULL. */
char *bw_environment_find_beside (const char *recording_path);
/* Adds to @list what @read has of a recording's time, for each role that @list still lacks.
 * Returns whether any reading falls in that time. */
gboolean bw_environment_match (GPtrArray *list, const GPtrArray *read, GDateTime *start,
                               double duration_s);
