/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Which windows are on the wall, and in what order. */

#pragma once

#include "review/model/bw-snapshot.h"

typedef enum {
  BW_FILTER_ALL,
  BW_FILTER_TO_REVIEW,
  BW_FILTER_SKIPPED,
  BW_FILTER_EXCLUDED,
  BW_N_FILTERS,
} BwFilter;

typedef struct {
  BwFilter filter;
  gboolean worst_first;
  /* Words that a window's subject, identifier, file or note must hold, or its time or cause be. */
  const char *search;
  /* If the range is not empty, only windows in it: Unix time, or seconds from the start for a
   * recording without a clock. */
  double from_s;
  double to_s;
  /* To Review holds one window for each cause, and not all that the cause flags. */
  gboolean folded;
} BwWallQuery;

typedef struct {
  BwSnapshot *shown;
  guint window;
} BwWallCell;

#define BW_WALL_CELL(cells, i) (&g_array_index ((cells), BwWallCell, (i)))

/* An array of BwWallCell, which borrow from @snapshots. */
GArray *bw_wall_list (const GPtrArray *snapshots, const BwWallQuery *query);
/* The same for one moment: @moment_s on the scale of bw_wall_origin(). */
GArray *bw_wall_list_at (const GPtrArray *snapshots, const BwWallQuery *query, gboolean by_clock,
                         double moment_s);
void bw_wall_count (const GPtrArray *snapshots, guint counts[BW_N_FILTERS]);
/* Adds to @cells the windows to review of a stretch of bad signal. */
void bw_wall_add_stretch (GArray *cells, BwSnapshot *shown, const BwCause *stretch);

/* Whether subjects were recorded at the same time, so that the clock can line them up. */
gboolean bw_wall_shares_clock (const GPtrArray *snapshots);
/* Where a snapshot starts when subjects are side by side. By the clock it is Unix time, and one
 * without a clock starts with the earliest. Otherwise each subject's recordings run end to end from
 * 0. */
double bw_wall_origin (const GPtrArray *snapshots, guint index, gboolean by_clock);

/* The earliest moment at which the most subjects have a recording. */
double bw_wall_first_moment (const GPtrArray *snapshots, gboolean by_clock);
/* @step_s on from @moment_s, passing over time in which nobody has a recording. */
double bw_wall_step_moment (const GPtrArray *snapshots, gboolean by_clock, double moment_s,
                            double step_s);

/* The vertical scale that a subject's tiles share. */
void bw_wall_scale (const GPtrArray *snapshots, const BwSnapshot *one, double *low_ms,
                    double *high_ms);

static inline const BwWindow *
bw_cell_window (const BwWallCell *cell)
{
  return &cell->shown->assessment->windows[cell->window];
}
