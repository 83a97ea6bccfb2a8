/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Slow readings at rising times, such as a room's temperature. */

#pragma once

#include <glib.h>

#include "base/bw-role.h"

/* A larger value is a broken sample, and its square would overflow single precision. */
#define BW_MAX_SAMPLE 1e12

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
