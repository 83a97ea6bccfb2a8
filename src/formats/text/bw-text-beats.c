/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Text tables of intervals, and of beat times. */

#include "formats/text/bw-text-beats.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"
#include "formats/bw-limits.h"
#include "formats/text/bw-table-time.h"

/* From a mouse in a fright to a horse asleep. */
#define SHORTEST_USUAL_INTERVAL_S 0.04
#define LONGEST_USUAL_INTERVAL_S 4.0
/* Stamps that run ahead of the intervals by less than this show no lost beat. */
#define LEAST_DROPOUT_S 0.25
/* A stamp that is only late is made up for within this many rows. */
#define CATCH_UP_ROWS 8
/* The share of the time that dropouts too short to find may take. */
#define MOST_DISAGREEMENT 0.12
/* A strap lists the time that it lost the heart as an interval, but not one of this length. */
#define LONGEST_INTERVAL_S 300.0
#define LONGEST_LONE_INTERVAL_S 60.0
/* Where this share of the rows has no interval, they are padding and not lost beats. */
#define PADDING_SHARE 0.3
/* The intervals are compared with the clock over stretches of at least this long. */
#define LEAST_CLOCKED_S 40.0
#define MOST_CLOCKED_ROWS 250

#define VALUE(values, i) g_array_index ((values), double, (i))

/* Seconds for one unit of a column in which beats are usually @usual apart. */
static gboolean
find_unit (BwSource *source, const BwTable *table, guint column, double usual,
           const BwOptions *options, double *unit_s, GError **error)
{
  const double rate_hz = options->rate_hz > 0 ? options->rate_hz : table->rate_hz;
  const char *unit = BW_COLUMN (table, column)->unit;
  const gboolean in_samples =
      g_ascii_strcasecmp (unit, "index") == 0 || g_ascii_strncasecmp (unit, "sample", 6) == 0;

  *unit_s =
      BW_COLUMN (table, column)->kind == BW_CELL_STAMP ? 0 : bw_time_unit_seconds (options->unit);
  if (*unit_s == 0 && strstr (BW_COLUMN (table, column)->label, "1024") != NULL &&
      source->signal == BW_SIGNAL_RR)
    *unit_s = bw_time_unit_seconds (BW_TIME_UNIT_1024THS);
  if (*unit_s == 0)
    *unit_s = bw_table_time_unit (table, column);
  if (*unit_s == 0 && in_samples && rate_hz == 0)
    return BW_FAIL (error, BW_ERROR_NEEDS_RATE,
                    _ ("The beats are counted in samples, but the file does not give its sampling "
                       "rate. Give it with --rate."));
  if (*unit_s == 0 && (in_samples || (options->rate_hz > 0 && usual > LONGEST_USUAL_INTERVAL_S)))
    *unit_s = 1 / rate_hz;
  if (*unit_s == 0) {
    *unit_s = usual < LONGEST_USUAL_INTERVAL_S ? 1 : 1e-3;
    if (source->signal == BW_SIGNAL_BEATS && *unit_s < 1)
      bw_source_warn (source, _ ("The beat times have no unit and were read as milliseconds. If "
                                 "they count samples, give --rate."));
  }
  if (usual * *unit_s >= SHORTEST_USUAL_INTERVAL_S && usual * *unit_s <= LONGEST_USUAL_INTERVAL_S)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_NEEDS_UNIT,
                  _ ("The beats would be %g s apart, which no heart is. Give the unit with --unit, "
                     "or --rate if the values are samples."),
                  usual * *unit_s);
}

/* Among milliseconds, “1,023” or “1.023” is a thousand and twenty-three. */
static void
mend_thousands (GArray *values, gboolean in_ms)
{
  guint n_large = 0;

  for (guint i = 0; i < values->len; i++)
    n_large += VALUE (values, i) >= 100 && VALUE (values, i) < 1000;
  for (guint i = 0; (in_ms || n_large > values->len / 10) && i < values->len; i++) {
    const double value = VALUE (values, i);

    if (value >= 1 && value < 10 && fabs (value * 1000 - round (value * 1000)) < 1e-6)
      VALUE (values, i) = round (value * 1000);
  }
}

/* Sets what only fills a row to 0, which is no interval and takes no time. */
static void
clear_fillers (GArray *values)
{
  guint n_missing = 0;

  for (guint i = 0; i < values->len; i++)
    n_missing += !(VALUE (values, i) >= 0);
  for (guint i = 0; i < values->len; i++)
    if (bw_value_is_filler (VALUE (values, i)) ||
        (!(VALUE (values, i) >= 0) && n_missing > PADDING_SHARE * values->len))
      VALUE (values, i) = 0;
}

static double
usual_interval (const GArray *values)
{
  g_autoptr (GArray) real = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < values->len; i++)
    if (VALUE (values, i) > 0)
      g_array_append_val (real, VALUE (values, i));
  return bw_text_median (real, FALSE);
}

/* Marks with minus infinity the values that cannot be time, and the scraps that follow them. */
static void
strike_corrupt (BwSource *source, GArray *intervals_s, double usual_s)
{
  const double most_s =
      CLAMP (usual_s * intervals_s->len, LONGEST_LONE_INTERVAL_S, LONGEST_INTERVAL_S);
  gboolean corrupt = FALSE;

  for (guint i = 0; i < intervals_s->len; i++) {
    corrupt = VALUE (intervals_s, i) > most_s || (corrupt && VALUE (intervals_s, i) < usual_s / 4);
    if (!corrupt)
      continue;
    VALUE (intervals_s, i) = -INFINITY;
    bw_source_warn (source, _ ("Some values are far too long to be intervals, and were left out. "
                               "Times after them may be early."));
  }
}

/* How far the stamps move, in their own unit, for each second of intervals. The median of stretches
 * that last @least_s passes over dropouts. NaN if the file is shorter. */
static double
stamps_per_second (const GArray *stamps, const GArray *intervals_s, double least_s)
{
  g_autoptr (GArray) ratios = g_array_new (FALSE, FALSE, sizeof (double));
  const guint length = CLAMP (stamps->len / 3, 1, MOST_CLOCKED_ROWS);

  for (guint first = 0; first + length < stamps->len; first += length / 16 + 1) {
    double sum_s = 0;

    for (guint i = first + 1; i <= first + length; i++)
      sum_s += fmax (VALUE (intervals_s, i), 0);

    const double ratio = (VALUE (stamps, first + length) - VALUE (stamps, first)) / sum_s;

    if (sum_s >= least_s)
      g_array_append_val (ratios, ratio);
  }
  return bw_text_median (ratios, FALSE);
}

/* The unit of a time column that does not give it: seconds, or the thousandths that fit. */
static double
find_stamp_unit_s (const BwTable *table, guint time, const GArray *stamps,
                   const GArray *intervals_s)
{
  const double known_s = bw_table_time_unit (table, time);

  if (known_s > 0)
    return known_s;
  return pow (1000,
              -fmin (fmax (round (log10 (stamps_per_second (stamps, intervals_s, 0)) / 3), 0), 3));
}

/* Bluetooth counts in 1/1024 s, which many loggers pass on as if it were milliseconds. */
static void
correct_1024ths (BwSource *source, const BwTable *table, guint time, GArray *intervals_s)
{
  g_autoptr (GArray) stamps = bw_table_get_values (table, time, G_MAXINT64, NULL);
  const double factor = 1000.0 / 1024;

  if (stamps == NULL || !(fabs (stamps_per_second (stamps, intervals_s, LEAST_CLOCKED_S) *
                                    find_stamp_unit_s (table, time, stamps, intervals_s) -
                                factor) < (1 - factor) / 3))
    return;
  for (guint i = 0; i < intervals_s->len; i++)
    VALUE (intervals_s, i) *= factor;
  bw_source_warn (source, _ ("The intervals fit the times beside them only as 1/1024 s, and were "
                             "read so. If that is wrong, give --unit ms."));
}

/* How far each row's stamp has run ahead of the intervals before it, if a stamp marks the beat that
 * ends its interval (@shift 0) or the one that begins it (@shift 1). */
static GArray *
find_leads (const GArray *stamps, double unit_s, const GArray *intervals_s, guint shift)
{
  GArray *leads_s = g_array_sized_new (FALSE, FALSE, sizeof (double), stamps->len);
  double sum_s = 0;

  for (guint i = 0; i < stamps->len; i++) {
    if (i > 0 && VALUE (intervals_s, i - shift) > 0)
      sum_s += VALUE (intervals_s, i - shift);

    const double lead_s = (VALUE (stamps, i) - VALUE (stamps, 0)) * unit_s - sum_s;

    g_array_append_val (leads_s, lead_s);
  }
  return leads_s;
}

static double
usual_jitter_s (const GArray *leads_s)
{
  g_autoptr (GArray) jumps = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 1; i < leads_s->len; i++) {
    const double jump_s = fabs (VALUE (leads_s, i) - VALUE (leads_s, i - 1));

    g_array_append_val (jumps, jump_s);
  }
  return bw_text_median (jumps, FALSE);
}

/* Stamps that a phone gives to packets jump back as often as forward, which no dropout does. */
static double
backward_jitter_s (const GArray *leads_s)
{
  g_autofree float *jumps_s = g_new0 (float, leads_s->len + 1);

  for (guint i = 1; i < leads_s->len; i++)
    jumps_s[i] = (float) fmin (fmax (VALUE (leads_s, i - 1) - VALUE (leads_s, i), 0), FLT_MAX);
  return bw_quantile_in_place (jumps_s, leads_s->len, 0.97);
}

static double
least_between (const GArray *values, gint64 first, gint64 end)
{
  double least = INFINITY;

  for (gint64 i = MAX (first, 0); i < MIN (end, values->len); i++)
    least = fmin (least, VALUE (values, i));
  return least;
}

static gboolean
are_even (const GArray *stamps)
{
  const double step = bw_text_median (stamps, TRUE);
  guint n_even = 0;

  for (guint i = 1; i < stamps->len; i++)
    n_even += fabs (VALUE (stamps, i) - VALUE (stamps, i - 1) - step) < step / 50;
  return n_even > 0.9 * stamps->len;
}

/* Whether the intervals and the dropouts that were found make up the time between the stamps. */
static gboolean
add_up (const GArray *leads_s, const GArray *intervals_s, const GArray *lost_s, double slack_s)
{
  double unexplained_s = VALUE (leads_s, leads_s->len - 1);
  double sum_s = 0;

  for (guint i = 0; i < leads_s->len; i++) {
    unexplained_s -= VALUE (lost_s, i);
    sum_s += fmax (VALUE (intervals_s, i), 0);
  }
  return !(fabs (unexplained_s) > MOST_DISAGREEMENT * sum_s + 2 * slack_s);
}

/* Rows that come by the clock, and not one to a beat, drop or repeat intervals all along. */
static gboolean
report_disagreement (BwSource *source, const GArray *stamps, GError **error)
{
  if (are_even (stamps))
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("The intervals do not add up to the times beside them, so the rows are not "
                       "one to a beat. Export every interval on a row of its own."));
  bw_source_warn (source, _ ("The intervals do not add up to the times beside them. Beats may have "
                             "been lost unnoticed, so check the export."));
  return TRUE;
}

/* A recording cannot outlast its own stamps, so dropouts give back what later rows caught up. Each
 * keeps half at least, and stays a gap. */
static void
fit_to_stamps (const GArray *leads_s, GArray *lost_s)
{
  const double whole_s = VALUE (leads_s, leads_s->len - 1) - VALUE (leads_s, 0);
  double sum_s = 0;

  for (guint i = 0; i < lost_s->len; i++)
    sum_s += VALUE (lost_s, i);
  for (guint i = 0; i < lost_s->len && sum_s > 0 && whole_s < sum_s; i++)
    VALUE (lost_s, i) *= MAX (whole_s / sum_s, 0.5);
}

/* The time lost before each row's interval, as the stamps show it; and when the first row's begins.
 */
static GArray *
find_dropouts (BwSource *source, const BwTable *table, guint time, const GArray *intervals_s,
               double *first_s, GError **error)
{
  g_autoptr (GArray) stamps = bw_table_get_values (table, time, G_MAXINT64, error);

  if (stamps == NULL)
    return NULL;

  const double unit_s = find_stamp_unit_s (table, time, stamps, intervals_s);
  g_autoptr (GArray) at_end = find_leads (stamps, unit_s, intervals_s, 0);
  g_autoptr (GArray) at_start = find_leads (stamps, unit_s, intervals_s, 1);
  const gboolean marks_start = usual_jitter_s (at_start) < usual_jitter_s (at_end) / 2;
  const GArray *leads_s = marks_start ? at_start : at_end;
  const double jitter_s = MAX (usual_jitter_s (leads_s), backward_jitter_s (leads_s) / 2);
  const gint64 reach = jitter_s < 0.02 ? 1 : CATCH_UP_ROWS;
  /* Stamps without seconds stand still, and then leap. */
  const double leap_s = bw_text_median (stamps, TRUE) * unit_s;
  const double least_s = MAX (MAX (LEAST_DROPOUT_S, 6 * jitter_s),
                              leap_s > LONGEST_USUAL_INTERVAL_S ? 1.5 * leap_s : 0);
  g_autoptr (GArray) lost_s = g_array_sized_new (FALSE, TRUE, sizeof (double), stamps->len);
  gint64 last_dropout = 0;

  g_array_set_size (lost_s, stamps->len);
  for (gint64 i = 1; i < stamps->len; i++) {
    const double jump_s = VALUE (leads_s, i) - VALUE (leads_s, i - 1);
    const double rise_s = least_between (leads_s, i, i + reach) -
                          least_between (leads_s, MAX (i - reach, last_dropout), i);

    if (jump_s < -MAX (least_s, 2 * LONGEST_USUAL_INTERVAL_S) ||
        (i == 1 && VALUE (stamps, stamps->len - 1) < VALUE (stamps, 0))) {
      bw_text_fail_backwards (i, error);
      return NULL;
    }
    if (jump_s > least_s && rise_s > least_s) {
      VALUE (lost_s, i) = rise_s;
      last_dropout = i;
    }
  }
  if (!add_up (leads_s, intervals_s, lost_s, least_s) &&
      !report_disagreement (source, stamps, error))
    return NULL;
  fit_to_stamps (leads_s, lost_s);

  g_autoptr (GDateTime) clock = bw_table_clock_at (table, time, VALUE (stamps, 0));
  const gboolean from_start = clock == NULL && BW_COLUMN (table, time)->kind == BW_CELL_NUMBER &&
                              VALUE (stamps, 0) * unit_s < 86400;

  *first_s = from_start
                 ? fmax (VALUE (stamps, 0) * unit_s - (marks_start ? 0 : VALUE (intervals_s, 0)), 0)
                 : 0;
  return g_steal_pointer (&lost_s);
}

static void
add_gap (BwSource *source, double *time_s, double length_s)
{
  if (!(length_s > 0))
    return;
  bw_spans_append (source->bad_spans, *time_s, *time_s + length_s, BW_REASON_GAP, 0);
  *time_s += length_s;
}

/* The column's values in seconds, and the usual one. */
static GArray *
read_intervals_s (BwSource *source, const BwTable *table, guint column, const BwOptions *options,
                  double *usual_s, GError **error)
{
  const int time = bw_text_time_column (table);
  g_autoptr (GArray) intervals = bw_table_get_values (table, column, G_MAXINT64, error);
  double unit_s;

  if (intervals == NULL)
    return NULL;
  clear_fillers (intervals);
  mend_thousands (intervals, bw_unit_seconds (BW_COLUMN (table, column)->unit) == 1e-3 &&
                                 usual_interval (intervals) >= 1);

  const double usual = usual_interval (intervals);

  if (!find_unit (source, table, column, usual, options, &unit_s, error))
    return NULL;
  for (guint i = 0; i < intervals->len; i++)
    VALUE (intervals, i) *= unit_s;
  *usual_s = usual * unit_s;
  strike_corrupt (source, intervals, *usual_s);
  if (time >= 0 && time != (int) column && unit_s == 1e-3 && options->unit == BW_TIME_UNIT_UNKNOWN)
    correct_1024ths (source, table, time, intervals);
  return g_steal_pointer (&intervals);
}

gboolean
bw_text_open_intervals (BwSource *source, const BwTable *table, guint column,
                        const BwOptions *options, GError **error)
{
  const int time = bw_text_time_column (table);
  const int doubt = bw_table_find (table, BW_ROLE_DOUBT);
  double usual_s = 0;
  g_autoptr (GArray) intervals = read_intervals_s (source, table, column, options, &usual_s, error);
  g_autoptr (GArray) doubts =
      doubt >= 0 ? bw_table_get_values (table, doubt, G_MAXINT64, NULL) : NULL;
  g_autoptr (GArray) lost_s = NULL;
  gboolean after_corrupt = FALSE;
  double first_s = 0;
  double time_s = 0;

  if (intervals == NULL)
    return FALSE;
  if (time >= 0 && time != (int) column &&
      (lost_s = find_dropouts (source, table, time, intervals, &first_s, error)) == NULL)
    return FALSE;

  add_gap (source, &time_s, first_s > 1e-3 ? first_s : 0);
  for (guint i = 0; i < intervals->len && time_s <= BW_MAX_DURATION_S; i++) {
    const double interval_s = VALUE (intervals, i);

    if (lost_s != NULL)
      add_gap (source, &time_s, VALUE (lost_s, i));
    if (interval_s > 0) {
      bw_source_add_beat (source, time_s);
      if (doubts != NULL && VALUE (doubts, i) > 0)
        bw_spans_append (source->bad_spans, time_s, time_s + interval_s, BW_REASON_NOISE, 0);
      else if (after_corrupt)
        bw_spans_append (source->bad_spans, time_s, time_s + interval_s, BW_REASON_INTERVALS, 0);
      after_corrupt = FALSE;
      time_s += interval_s;
      bw_source_add_beat (source, time_s);
    } else if (isinf (interval_s)) {
      after_corrupt = TRUE;
    } else if (lost_s == NULL && interval_s != 0 && i > 0 && i + 1 < intervals->len) {
      /* Its neighbours must not pass for successive intervals. */
      add_gap (source, &time_s, usual_s);
      bw_source_warn (source, _ ("Some intervals are missing or negative. Each was taken for a gap "
                                 "of one usual beat."));
    }
  }
  source->duration_s = time_s;
  bw_text_read_start (source, table, fmin (fmax (VALUE (intervals, 0), 0), BW_MAX_DURATION_S));
  return TRUE;
}

gboolean
bw_text_open_beats (BwSource *source, const BwTable *table, guint column, const BwOptions *options,
                    GError **error)
{
  g_autoptr (GArray) times = bw_table_get_values (table, column, G_MAXINT64, error);
  double unit_s;
  double last = -INFINITY;

  if (times == NULL ||
      !find_unit (source, table, column, bw_text_median (times, TRUE), options, &unit_s, error))
    return FALSE;

  const double first = least_between (times, 0, times->len);
  /* Times on a clock count from the first beat; small ones are already from the start. */
  const double origin =
      BW_COLUMN (table, column)->kind == BW_CELL_STAMP || first < 0 || first * unit_s > 86400
          ? first
          : 0;

  for (guint i = 0; i < times->len; i++) {
    if (isnan (VALUE (times, i)))
      continue;
    if (VALUE (times, i) < last)
      return bw_text_fail_backwards (i, error);
    last = VALUE (times, i);
    bw_source_add_beat (source, (last - origin) * unit_s);
  }
  BW_COLUMN (table, column)->role = BW_ROLE_BEAT;
  bw_text_read_start (source, table, 0);
  return TRUE;
}
