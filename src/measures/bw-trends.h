/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One subject's states and resting breathing over days. It never changes once made. */

#pragma once

#include "measures/bw-arousal.h"
#include "measures/bw-nights.h"
#include "measures/bw-states.h"

typedef struct {
  /* Which of the given assessments it is in, and where. */
  guint recording;
  double start_s;
  double end_s;
  /* Unix time, or seconds from the start without a clock. */
  double moment_s;
  guint32 day;
  int hour;
  int minute;
  /* The mean and the deviation of the Poincaré points along the identity line; NaN if too little
   * of the period counts. */
  double mean_ms;
  double deviation_ms;
  /* Where its vector starts; NaN if it has none. */
  double from_mean_ms;
  double from_deviation_ms;
  double counted_s;
  double n_intervals;
  double balance_ms;
  /* What another signal shows: its rate a minute, and that from 0 to 1. BW_N_SIGNS if none does. */
  BwSign sign;
  double sign_per_minute;
  double arousal;
  BwCounts counts;
} BwPeriod;

#define BW_PERIOD(trends, i) (&g_array_index ((trends)->periods, BwPeriod, (i)))

typedef struct {
  /* BwPeriod in order, those without a clock last. */
  GArray *periods;
  double period_s;
  BwNights nights;
  /* The reference is a resting baseline, and none that can be measured has been picked. */
  gboolean lacks_baseline;
} BwTrends;

/* A stretch of one of the assessments. */
typedef struct {
  guint recording;
  double start_s;
  double end_s;
} BwBaseline;

/* @baseline may be NULL. If it is cancelled, the result is incomplete. */
BwTrends *bw_trends_new (const GPtrArray *assessments, const BwBaseline *baseline,
                         const BwSettings *settings, GCancellable *cancellable);
BwTrends *bw_trends_ref (BwTrends *self);
void bw_trends_unref (BwTrends *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwTrends, bw_trends_unref)

typedef enum {
  BW_BY_PERIOD,
  BW_BY_HOUR,
  BW_BY_DAY,
  BW_BY_WEEK,
  BW_BY_MONTH,
  BW_BY_ALL
} BwGrouping;

/* One period, or those of an hour, a day, a week or a month, summed. */
typedef struct {
  /* Counts up by one from each of these times to the next. */
  gint64 slot;
  guint32 day;
  int hour;
  /* Its periods, and how many of them could be estimated. */
  guint first;
  guint end;
  guint n_estimated;
  double counted_s;
  BwCounts counts;
  /* NaN where there is nothing to go by. */
  double mean_hr_bpm;
  double balance_ms;
  double resting_resp_bpm;
  guint n_resting_minutes;
  BwGrouping grouping;
} BwBucket;

/* An array of BwBucket for the times that have a recording. */
GArray *bw_trends_group (const BwTrends *self, BwGrouping grouping);
/* The first day of a slot of an hour or more. */
guint32 bw_slot_first_day (BwGrouping grouping, gint64 slot);
/* Hours for a night or two, and days for more. */
BwGrouping bw_trends_natural_grouping (const BwTrends *self);
/* Appends the lines of `trends --json`. */
void bw_trends_append_json (GString *out, const BwTrends *self, const char *subject,
                            BwGrouping grouping);
