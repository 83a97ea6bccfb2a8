/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Places one subject's recordings in time. Where two overlap, the one that began first counts. */

#pragma once

#include "measures/bw-assessment.h"

/* Days are numbered as by g_date_get_julian(). This one holds whatever has no clock time. */
#define BW_NO_DAY 0

typedef struct {
  BwAssessment *assessment;
  /* Its place in the list that was given. */
  guint index;
  /* Unix time; NaN without a clock. */
  double start_unix_s;
  /* The part of it that no earlier recording covers starts here. */
  double own_from_s;
} BwPlaced;

/* An array of BwPlaced in order of start, those without a clock last. It borrows @assessments. */
GArray *bw_timeline_new (const GPtrArray *assessments);

/* The day and the hour that the recording's own clock shows at @time_s, across clock changes.
 * Without a clock, @hour counts from the start. */
guint32 bw_placed_day (const BwPlaced *self, double time_s, int *hour);
char *bw_day_format (guint32 day, const char *format);
