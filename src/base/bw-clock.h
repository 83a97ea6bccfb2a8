/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Dates and times as files spell them. One without a zone is in the computer's. */

#pragma once

#include <glib.h>

typedef enum {
  BW_DATE_ORDER_UNKNOWN,
  BW_DATE_ORDER_DMY,
  BW_DATE_ORDER_MDY,
  BW_DATE_ORDER_YMD,
} BwDateOrder;

typedef struct {
  gboolean has_date;
  gboolean has_time;
  gboolean has_zone;
  /* The spelling leaves the order open: @day and @month are as written, in that order. */
  gboolean order_open;
  int year;
  int month;
  int day;
  double time_s;
  int zone_s;
} BwStamp;

/* Reads all of [@text, @end) as a date, a time of day, or both. @order settles what is open. */
gboolean bw_stamp_parse (const char *text, const char *end, BwDateOrder order, BwStamp *stamp);
/* Seconds from 1970 to the stamp's wall-clock reading, or NaN if there is no such date. */
double bw_stamp_wall_s (const BwStamp *stamp);

/* Each of these gives NULL for a moment that does not exist, or a date whose order is in doubt. */
GDateTime *bw_clock_from_stamp (const BwStamp *stamp);
GDateTime *bw_clock_parse (const char *text);
/* The first date with a time anywhere in @text, such as a file's name. */
GDateTime *bw_clock_find (const char *text);
GDateTime *bw_clock_from_unix (double unix_s);

double bw_clock_to_unix (GDateTime *clock);
/* ISO 8601, with a zone only where the computer's own would not give the same moment back. */
char *bw_clock_to_string (GDateTime *clock);

/* Turns a rising series of wall-clock readings into Unix time, across clock changes. */
typedef struct {
  double quarter;
  double offsets_s[2];
  double last_unix_s;
} BwWallClock;

double bw_wall_clock_to_unix (BwWallClock *self, double wall_s);
