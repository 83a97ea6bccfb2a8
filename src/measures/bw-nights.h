/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The breathing rate at rest, night by night. A night runs from noon to noon and has the date of
 * its evening; a morning with no recording on the evening before stands under its own date. */

#pragma once

#include "measures/bw-timeline.h"

/* A sleeping dog or cat that breathes faster may be going into heart failure. */
#define BW_WORRYING_BREATHS_BPM 30.0
/* A night with fewer measurable minutes is shown, but sets no baseline and proves no rise. */
#define BW_SOLID_NIGHT_MINUTES 10

typedef struct {
  guint32 day;
  /* The median of the measurable minutes at rest; NaN if there were none. */
  double bpm;
  guint n_minutes;
} BwNight;

typedef struct {
  /* BwNight, in order. */
  GArray *nights;
  /* The median of the first solid nights; NaN until there are enough. */
  double baseline_bpm;
  /* The latest solid nights are all well above the baseline, or above the limit. */
  gboolean rising;
  gboolean has_limit;
} BwNights;

BwNights bw_nights_find (const GArray *timeline, GCancellable *cancellable);
