/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One subject's states and breathing over days. */

#include "measures/bw-trends.h"

#include <math.h>

#include "base/bw-json.h"
#include "dsp/bw-stats.h"
#include "measures/bw-measures.h"

/* A period can be estimated if this share of its full length counts. */
#define LEAST_COUNTED_SHARE 0.5
/* A recording that starts within this share of a period after another continues it. */
#define CONTINUES_SHARE 0.2
/* Fewer periods have no median to be compared with. */
#define LEAST_SIGN_PERIODS 3

static double
lf_share (const BwIntervals *intervals, const BwSpecies *species, const BwSettings *settings)
{
  BwBand bands[BW_N_BANDS];

  bw_bands_measure (intervals, species, settings, BW_BAND_LF, BW_BAND_HF, bands);
  return bands[BW_BAND_LF].power_ms2 / (bands[BW_BAND_LF].power_ms2 + bands[BW_BAND_HF].power_ms2);
}

static int
minute_at (const BwAnalysis *analysis, double time_s)
{
  g_autoptr (GDateTime) clock =
      analysis->start != NULL ? g_date_time_add_seconds (analysis->start, time_s) : NULL;

  return clock != NULL ? g_date_time_get_minute (clock) : (int) fmod (time_s / 60, 60);
}

static void
measure_sign (BwPeriod *period, const BwAssessment *assessment)
{
  for (period->sign = 0; period->sign < BW_N_SIGNS; period->sign++) {
    period->sign_per_minute =
        bw_sign_measure (period->sign, assessment, period->start_s, period->end_s);
    if (!isnan (period->sign_per_minute))
      return;
  }
}

static BwPeriod
measure_period (const BwPlaced *placed, double start_s, const BwSettings *settings)
{
  const BwAssessment *assessment = placed->assessment;
  const double end_s = MIN (start_s + settings->period_s, assessment->analysis->duration_s);
  g_autoptr (BwIntervals) intervals =
      bw_intervals_counted (assessment, MAX (start_s, placed->own_from_s), end_s);
  const BwPoincare poincare = bw_poincare (intervals, BW_AXES_IDENTITY);
  BwPeriod period = { placed->index,
                      start_s,
                      end_s,
                      start_s + fmax (placed->start_unix_s, 0),
                      .mean_ms = NAN,
                      .deviation_ms = NAN,
                      .from_mean_ms = NAN,
                      .from_deviation_ms = NAN,
                      .balance_ms = NAN,
                      .minute = minute_at (assessment->analysis, start_s),
                      .sign = BW_N_SIGNS,
                      .sign_per_minute = NAN,
                      .arousal = NAN };

  period.day = bw_placed_day (placed, start_s, &period.hour);
  period.n_intervals = (double) intervals->n;
  for (gssize i = 0; i < intervals->n; i++)
    period.counted_s += intervals->ms[i] / 1000;
  if (period.counted_s < LEAST_COUNTED_SHARE * settings->period_s || isnan (poincare.sd2) ||
      bw_assessment_variability_lack (assessment, MAX (start_s, placed->own_from_s), end_s) !=
          BW_LACK_NOTHING)
    return period;

  period.mean_ms = poincare.mean_along;
  period.deviation_ms = poincare.sd2;
  period.balance_ms = sqrt (poincare.sd1 * poincare.sd2);
  if (settings->lf_hf != BW_ESTIMATOR_OFF)
    bw_counts_add_arousal (&period.counts,
                           lf_share (intervals, &assessment->analysis->species, settings),
                           settings->lf_hf);
  if (settings->other_signal != BW_ESTIMATOR_OFF)
    measure_sign (&period, assessment);
  return period;
}

static void
cut_periods (BwTrends *self, const BwPlaced *placed, const BwSettings *settings)
{
  /* As with windows, a remainder under half a period makes none of its own. */
  const gint64 n = MAX (llround (placed->assessment->analysis->duration_s / settings->period_s), 1);

  for (gint64 i = llround (placed->own_from_s / settings->period_s); i < n; i++) {
    const BwPeriod period = measure_period (placed, (double) i * settings->period_s, settings);

    g_array_append_val (self->periods, period);
  }
}

/* Against the median of the subject's own periods. */
static void
count_sign (BwTrends *self, BwSign sign, BwEstimator estimator)
{
  g_autofree float *rates = g_new (float, self->periods->len + 1);
  gssize n = 0;

  for (guint i = 0; i < self->periods->len; i++)
    if (BW_PERIOD (self, i)->sign == sign)
      rates[n++] = (float) BW_PERIOD (self, i)->sign_per_minute;
  if (n < LEAST_SIGN_PERIODS)
    return;

  const double median = bw_quantile_in_place (rates, n, 0.5);

  for (guint i = 0; i < self->periods->len; i++) {
    BwPeriod *period = BW_PERIOD (self, i);

    if (period->sign != sign)
      continue;
    period->arousal = bw_sign_scale (sign, period->sign_per_minute, median);
    bw_counts_add_arousal (&period->counts, period->arousal, estimator);
  }
}

static void
refer (BwPeriod *period, double mean_ms, double deviation_ms)
{
  if (isnan (period->mean_ms) || isnan (mean_ms))
    return;
  period->from_mean_ms = mean_ms;
  period->from_deviation_ms = deviation_ms;
  bw_counts_add_vector (&period->counts, period->mean_ms - mean_ms,
                        period->deviation_ms - deviation_ms);
}

static void
refer_to_previous (BwTrends *self, double period_s)
{
  for (guint i = 1; i < self->periods->len; i++) {
    const BwPeriod *before = BW_PERIOD (self, i - 1);
    BwPeriod *period = BW_PERIOD (self, i);
    const double gap_s = period->moment_s - (before->moment_s + before->end_s - before->start_s);

    if (period->recording == before->recording ||
        (period->day != BW_NO_DAY && gap_s < CONTINUES_SHARE * period_s))
      refer (period, before->mean_ms, before->deviation_ms);
  }
}

static void
refer_to_day_mean (BwTrends *self)
{
  for (guint first = 0, end = 0; first < self->periods->len; first = end) {
    double mean_ms = 0;
    double deviation_ms = 0;
    double n = 0;

    for (; end < self->periods->len && BW_PERIOD (self, end)->day == BW_PERIOD (self, first)->day;
         end++)
      if (!isnan (BW_PERIOD (self, end)->mean_ms)) {
        mean_ms += BW_PERIOD (self, end)->mean_ms;
        deviation_ms += BW_PERIOD (self, end)->deviation_ms;
        n++;
      }
    for (guint i = first; n > 0 && i < end; i++)
      refer (BW_PERIOD (self, i), mean_ms / n, deviation_ms / n);
  }
}

static void
refer_to_baseline (BwTrends *self, const GPtrArray *assessments, const BwBaseline *baseline)
{
  g_autoptr (BwIntervals) intervals =
      baseline != NULL ? bw_intervals_counted (assessments->pdata[baseline->recording],
                                               baseline->start_s, baseline->end_s)
                       : NULL;
  const gboolean usable =
      intervals != NULL &&
      bw_assessment_variability_lack (assessments->pdata[baseline->recording], baseline->start_s,
                                      baseline->end_s) == BW_LACK_NOTHING;
  const BwPoincare point =
      usable ? bw_poincare (intervals, BW_AXES_IDENTITY) : (BwPoincare){ .mean_along = NAN };

  self->lacks_baseline = isnan (point.mean_along);
  for (guint i = 0; i < self->periods->len; i++)
    refer (BW_PERIOD (self, i), point.mean_along, point.sd2);
}

BwTrends *
bw_trends_new (const GPtrArray *assessments, const BwBaseline *baseline, const BwSettings *settings,
               GCancellable *cancellable)
{
  g_autoptr (GArray) timeline = bw_timeline_new (assessments);
  BwTrends *self = g_atomic_rc_box_new0 (BwTrends);

  self->periods = g_array_new (FALSE, FALSE, sizeof (BwPeriod));
  for (guint i = 0; i < timeline->len && !g_cancellable_is_cancelled (cancellable); i++)
    cut_periods (self, &g_array_index (timeline, BwPlaced, i), settings);
  self->period_s = settings->period_s;
  for (BwSign sign = 0; sign < BW_N_SIGNS; sign++)
    count_sign (self, sign, settings->other_signal);
  if (settings->reference == BW_REFERENCE_PREVIOUS)
    refer_to_previous (self, settings->period_s);
  else if (settings->reference == BW_REFERENCE_MEAN)
    refer_to_day_mean (self);
  else
    refer_to_baseline (self, assessments, baseline);
  self->nights = bw_nights_find (timeline, cancellable);
  return self;
}

static void
trends_clear (gpointer data)
{
  BwTrends *self = data;

  g_array_unref (self->periods);
  g_array_unref (self->nights.nights);
}

BwTrends *
bw_trends_ref (BwTrends *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_trends_unref (BwTrends *self)
{
  g_atomic_rc_box_release_full (self, trends_clear);
}

static gint64
month_of (guint32 day)
{
  GDate date;

  if (day == BW_NO_DAY)
    return 0;
  g_date_clear (&date, 1);
  g_date_set_julian (&date, day);
  return 12 * (gint64) g_date_get_year (&date) + g_date_get_month (&date) - 1;
}

guint32
bw_slot_first_day (BwGrouping grouping, gint64 slot)
{
  GDate date;

  if (grouping == BW_BY_HOUR)
    return slot / 24;
  if (grouping == BW_BY_WEEK)
    return 7 * slot - 6;
  if (grouping != BW_BY_MONTH)
    return slot;
  if (slot < 12)
    return BW_NO_DAY;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, 1, (GDateMonth) (slot % 12 + 1), (GDateYear) (slot / 12));
  return g_date_get_julian (&date);
}

static gint64
slot_of (const BwPeriod *period, BwGrouping grouping)
{
  if (grouping == BW_BY_MONTH)
    return month_of (period->day);
  if (grouping == BW_BY_HOUR)
    return 24 * (gint64) period->day + period->hour;
  /* Day 1 was a Monday. */
  if (grouping == BW_BY_WEEK)
    return (period->day + 6) / 7;
  return grouping == BW_BY_DAY ? period->day : 0;
}

static void
add_nights (const BwTrends *self, BwBucket *bucket, guint n_days)
{
  double sum = 0;

  for (guint i = 0; i < self->nights.nights->len; i++) {
    const BwNight *night = &g_array_index (self->nights.nights, BwNight, i);

    if (night->day >= bucket->day &&
        night->day - bucket->day < (bucket->day != BW_NO_DAY ? n_days : 1) &&
        night->n_minutes > 0) {
      sum += night->bpm * night->n_minutes;
      bucket->n_resting_minutes += night->n_minutes;
      bucket->resting_resp_bpm = sum / bucket->n_resting_minutes;
    }
  }
}

static BwBucket
sum_bucket (const BwTrends *self, guint first, BwGrouping grouping)
{
  const BwPeriod *opening = BW_PERIOD (self, first);
  BwBucket bucket = { slot_of (opening, grouping), opening->day,        opening->hour, first, first,
                      .resting_resp_bpm = NAN,     .grouping = grouping };
  const guint most_end = grouping == BW_BY_PERIOD ? first + 1 : self->periods->len;
  double n_intervals = 0;

  for (; bucket.end < most_end && slot_of (BW_PERIOD (self, bucket.end), grouping) == bucket.slot;
       bucket.end++) {
    const BwPeriod *period = BW_PERIOD (self, bucket.end);

    bucket.counted_s += period->counted_s;
    n_intervals += period->n_intervals;
    if (isnan (period->mean_ms))
      continue;
    bucket.n_estimated++;
    bucket.balance_ms += period->balance_ms;
    bw_counts_add (&bucket.counts, &period->counts);
  }
  bucket.mean_hr_bpm = n_intervals > 0 ? 60 * n_intervals / bucket.counted_s : NAN;
  bucket.balance_ms = bucket.n_estimated > 0 ? bucket.balance_ms / bucket.n_estimated : NAN;
  if (grouping < BW_BY_DAY || grouping > BW_BY_MONTH)
    return bucket;
  if (bucket.day != BW_NO_DAY)
    bucket.day = bw_slot_first_day (grouping, bucket.slot);
  add_nights (self, &bucket, bw_slot_first_day (grouping, bucket.slot + 1) - bucket.day);
  return bucket;
}

GArray *
bw_trends_group (const BwTrends *self, BwGrouping grouping)
{
  GArray *buckets = g_array_new (FALSE, FALSE, sizeof (BwBucket));

  for (guint first = 0; first < self->periods->len;) {
    BwBucket bucket = sum_bucket (self, first, grouping);

    /* Two short recordings can begin within one period, and still need a slot each. */
    if (grouping == BW_BY_PERIOD)
      bucket.slot = MAX (llround (BW_PERIOD (self, first)->moment_s / self->period_s),
                         first > 0 ? g_array_index (buckets, BwBucket, first - 1).slot + 1 : 0);
    g_array_append_val (buckets, bucket);
    first = bucket.end;
  }
  return buckets;
}

BwGrouping
bw_trends_natural_grouping (const BwTrends *self)
{
  g_autoptr (GArray) days = bw_trends_group (self, BW_BY_DAY);

  return days->len > 3 || (days->len > 1 && g_array_index (days, BwBucket, days->len - 1).slot -
                                                    g_array_index (days, BwBucket, 0).slot >
                                                3)
             ? BW_BY_DAY
             : BW_BY_HOUR;
}

static void
append_period_json (GString *out, const BwPeriod *period)
{
  bw_json_number (out, "minute", period->minute, 0);
  bw_json_number (out, "start_s", period->start_s, 3);
  bw_json_number (out, "end_s", period->end_s, 3);
  bw_json_string (out, "other_signal", bw_sign_name (period->sign));
  bw_json_number (out, "other_per_minute", period->sign_per_minute, 2);
  bw_json_number (out, "other_scaled", period->arousal, 3);
  bw_json_open (out, "states", '{');
  for (int state = 0; state < BW_N_STATES; state++)
    bw_json_number (out, bw_state_name (state), bw_counts_have (&period->counts, state), 0);
  bw_json_close (out, '}');
}

void
bw_trends_append_json (GString *out, const BwTrends *self, const char *subject, BwGrouping grouping)
{
  g_autoptr (GArray) buckets = bw_trends_group (self, grouping);

  for (guint i = 0; i < buckets->len; i++) {
    const BwBucket *bucket = &g_array_index (buckets, BwBucket, i);
    g_autofree char *date =
        bucket->day != BW_NO_DAY ? bw_day_format (bucket->day, "%Y-%m-%d") : NULL;

    bw_json_open (out, NULL, '{');
    bw_json_string (out, "subject", subject);
    bw_json_string (out, "date", date);
    if (grouping <= BW_BY_HOUR)
      bw_json_number (out, "hour", bucket->hour, 0);
    if (grouping == BW_BY_PERIOD)
      append_period_json (out, BW_PERIOD (self, bucket->first));
    bw_json_number (out, "periods", bucket->n_estimated, 0);
    bw_json_number (out, "counted_s", bucket->counted_s, 1);
    bw_json_number (out, "resting_resp_bpm", bucket->resting_resp_bpm, 2);
    bw_json_number (out, "resting_minutes", bucket->n_resting_minutes, 0);
    bw_json_number (out, "baseline_resp_bpm", self->nights.baseline_bpm, 2);
    bw_json_boolean (out, "resp_rising", self->nights.rising);
    bw_json_number (out, "mean_hr_bpm", bucket->mean_hr_bpm, 2);
    bw_json_number (out, "balance_ms", bucket->balance_ms, 2);
    bw_json_open (out, "counts", '{');
    for (int state = 0; state < BW_N_STATES; state++)
      bw_json_number (out, bw_state_name (state), bucket->counts.states[state], 3);
    bw_json_close (out, '}');
    bw_json_open (out, "shares", '{');
    for (int state = 0; state < BW_N_STATES; state++)
      bw_json_number (out, bw_state_name (state), bw_counts_share (&bucket->counts, state), 6);
    bw_json_close (out, '}');
    g_string_append (out, "}\n");
  }
}
