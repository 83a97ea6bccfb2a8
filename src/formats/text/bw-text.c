/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whether a text table holds samples, intervals or beat times. */

#include "formats/text/bw-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/text/bw-lines.h"
#include "formats/text/bw-table-parser.h"
#include "formats/text/bw-table-time.h"
#include "formats/text/bw-text-beats.h"
#include "formats/text/bw-text-samples.h"

/* Rows that are looked at to judge a column. */
#define PROBE_ROWS 20000
/* No heart beats this often, so rows that come faster are samples. */
#define LEAST_SAMPLE_RATE_HZ 18.0
#define LEAST_WAVE_RATE_HZ 10
#define LEAST_ROWS 3
/* Prose can hold a few lines that look like rows. */
#define LEAST_SAMPLES 25
#define LIKE_COLUMNS_WITHIN 0.15

#define VALUE(values, i) g_array_index ((values), double, (i))

typedef struct {
  double median;
  /* Shares of the steps from row to row. */
  double rising;
  double falling;
  double by_one;
  double positive;
  /* The mean step. */
  double pace;
  /* How much further values move in eight rows than in one: about 8 for a smooth wave. */
  double smoothness;
} Shape;

static Shape
shape_of (const BwTable *table, guint column)
{
  g_autoptr (GArray) values = bw_table_get_values (table, column, PROBE_ROWS, NULL);
  Shape shape = { NAN };
  double near = 0;
  double far = 0;
  double n = 0;

  if (values == NULL)
    return shape;

  guint n_kept = 0;

  for (guint i = 0; i < values->len; i++)
    if (!bw_value_is_filler (VALUE (values, i)))
      VALUE (values, n_kept++) = VALUE (values, i);
  g_array_set_size (values, n_kept);
  shape.median = bw_text_median (values, FALSE);
  for (guint i = 1; i < values->len; i++) {
    const double step = VALUE (values, i) - VALUE (values, i - 1);
    const double stride = i >= 8 ? VALUE (values, i) - VALUE (values, i - 8) : NAN;

    if (isnan (step))
      continue;
    n++;
    shape.rising += step > 0;
    shape.falling += step < 0;
    shape.by_one += step == 1;
    shape.positive += VALUE (values, i) > 0;
    shape.pace += step;
    /* One dropout must not outweigh all the rest. */
    if (!(MAX (fabs (step), fabs (stride)) < fabs (shape.median) * 2) || isnan (stride))
      continue;
    near += step * step;
    far += stride * stride;
  }
  n = MAX (n, 1);
  return (Shape){ shape.median,
                  shape.rising / n,
                  shape.falling / n,
                  shape.by_one / n,
                  shape.positive / n,
                  shape.pace / n,
                  near > 0 ? sqrt (far / near) : 0 };
}

static gboolean
has_waveform_label (const BwTable *table)
{
  for (BwRole role = BW_ROLE_ECG; role <= BW_ROLE_SURFACE; role++)
    if (bw_table_find (table, role) >= 0)
      return TRUE;
  return FALSE;
}

/* An unlabelled column that only counts up is an index; a first one that only rises is the time.
 * A time that counts up numbers the samples, but beside intervals it may well be seconds. */
static void
name_rising_columns (BwTable *table)
{
  const gboolean only_intervals =
      bw_table_find (table, BW_ROLE_INTERVAL) >= 0 && !has_waveform_label (table);

  for (guint i = 0; i + 1 < table->columns->len && i < 2; i++) {
    BwColumn *column = BW_COLUMN (table, i);
    const Shape shape = shape_of (table, i);
    const gboolean unnamed = column->role == BW_ROLE_UNKNOWN || column->role == BW_ROLE_BEAT;
    const gboolean bare_time = column->role == BW_ROLE_TIME && bw_table_time_unit (table, i) == 0;

    if (column->kind != BW_CELL_NUMBER)
      continue;
    if (shape.by_one > 0.9 && (unnamed || (bare_time && !only_intervals)))
      column->role = BW_ROLE_INDEX;
    else if (column->role == BW_ROLE_UNKNOWN && shape.falling < 0.002 && shape.rising > 0.2 &&
             bw_table_find (table, BW_ROLE_TIME) < 0)
      column->role = BW_ROLE_TIME;
  }
}

static gboolean
rows_come_fast (const BwTable *table, const BwOptions *options)
{
  const int time = bw_text_time_column (table);

  if (time < 0)
    return MAX (options->rate_hz, table->rate_hz) > 0;

  const double pace = shape_of (table, time).pace;
  const double unit_s =
      MAX (bw_table_time_unit (table, time), bw_time_unit_seconds (options->unit));

  if (unit_s > 0)
    return pace * unit_s < 1 / LEAST_SAMPLE_RATE_HZ || options->rate_hz > 0;
  /* Beats are seconds or hundreds of milliseconds apart; samples are neither. */
  return pace < 1 / LEAST_SAMPLE_RATE_HZ || (pace > 3 && pace < 1e3 / LEAST_SAMPLE_RATE_HZ) ||
         (pace > 3e3 && pace < 1e6 / LEAST_SAMPLE_RATE_HZ) ||
         (pace > 3e6 && pace < 1e9 / LEAST_SAMPLE_RATE_HZ) || options->rate_hz > 0;
}

static int
named_column (const BwTable *table, const char *name)
{
  guint64 number;

  for (guint i = 0; name != NULL && i < table->columns->len; i++)
    if (g_ascii_strcasecmp (BW_COLUMN (table, i)->label, name) == 0)
      return (int) i;
  return name != NULL &&
                 g_ascii_string_to_unsigned (name, 10, 1, table->columns->len, &number, NULL)
             ? (int) number - 1
             : -1;
}

static int
first_of (const BwTable *table, const BwOptions *options, BwRole best, BwRole next, BwRole last)
{
  const int found[] = { named_column (table, options->channel), bw_table_find (table, best),
                        bw_table_find (table, next), bw_table_find (table, last) };

  for (gsize i = 0; i < G_N_ELEMENTS (found); i++)
    if (found[i] >= 0)
      return found[i];
  return (int) table->columns->len - 1;
}

static gboolean
fail_few_rows (GError **error)
{
  return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                  _ ("This text has too few rows of numbers to be a recording. Export the samples, "
                     "intervals or beat times as CSV."));
}

static gboolean
fail_rates (GError **error)
{
  return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                  _ ("This file lists heart rates, not beats, so no variability can be taken from "
                     "it. Export the RR intervals or the ECG instead."));
}

/* With nothing but its values to go by, a column is beat times, intervals, or in doubt. */
static gboolean
judge_values (const BwTable *table, guint column, BwSpeciesId species, BwSignal *signal,
              GError **error)
{
  const Shape shape = shape_of (table, column);
  const gboolean fast_heart = species == BW_SPECIES_MOUSE || species == BW_SPECIES_RAT ||
                              species == BW_SPECIES_RABBIT || species == BW_SPECIES_CUSTOM;
  const gboolean in_range =
      (shape.median > 0.05 && shape.median < 3) || (shape.median >= 50 && shape.median < 3000);
  /* Intervals wander; a waveform runs smoothly, or rests on one converter count. */
  const gboolean wave_like =
      shape.smoothness > 3.5 || (shape.rising + shape.falling < 0.7 && shape.by_one > 0.1);

  *signal = shape.rising > 0.98 && shape.falling < 0.01 ? BW_SIGNAL_BEATS : BW_SIGNAL_RR;
  if (*signal == BW_SIGNAL_BEATS)
    return TRUE;
  if (shape.positive > 0.9 && shape.median >= 25 && shape.median < 220 && !fast_heart &&
      shape.smoothness < 6)
    return BW_FAIL (
        error, BW_ERROR_NEEDS_SIGNAL,
        _ ("The values look like heart rates, from which no variability can be taken. If they are "
           "intervals, say --signal rr; if they are samples, give --rate."));
  if (shape.positive > 0.98 && in_range && !wave_like)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_NEEDS_RATE,
                  _ ("The file does not give its sampling rate. Give it with --rate, or say "
                     "--signal rr if the values are intervals."));
}

/* Some devices call their pulse wave “pulse” or “hr”. Unlike a rate it moves from row to row, and
 * may have any size. */
static void
rename_waves (BwTable *table, const BwOptions *options)
{
  const int rates = bw_table_find (table, BW_ROLE_HEART_RATE);

  if (rates < 0 || has_waveform_label (table))
    return;

  BwColumn *column = BW_COLUMN (table, rates);
  const Shape shape = shape_of (table, rates);
  const double rate_hz = MAX (options->rate_hz, table->rate_hz);
  const gboolean fast =
      rows_come_fast (table, options) && !(rate_hz > 0 && rate_hz < LEAST_WAVE_RATE_HZ);
  const gboolean moves = shape.rising + shape.falling > 0.5;

  if (bw_label_says_pulse (column->label) && moves &&
      (fast || shape.median < 20 || shape.median > 300))
    column->role = BW_ROLE_PPG;
  else if (fast && bw_table_find (table, BW_ROLE_UNKNOWN) < 0 && shape.smoothness > 3.5)
    column->role = BW_ROLE_UNKNOWN;
}

/* Gives BW_SIGNAL_RR, BW_SIGNAL_BEATS, or anything else for samples. */
static gboolean
recognise (BwTable *table, const BwSource *source, const BwOptions *options, BwSignal *signal,
           GError **error)
{
  const int unknown = bw_table_find (table, BW_ROLE_UNKNOWN);
  const int rates = bw_table_find (table, BW_ROLE_HEART_RATE);
  const int beats = bw_table_find (table, BW_ROLE_BEAT);
  const gboolean fast = rows_come_fast (table, options);
  const BwSpeciesId species =
      options->species != BW_SPECIES_UNKNOWN ? options->species : source->species;

  *signal = options->signal;
  if (*signal != BW_SIGNAL_UNKNOWN || has_waveform_label (table))
    return TRUE;

  if (bw_table_find (table, BW_ROLE_INTERVAL) >= 0)
    *signal = BW_SIGNAL_RR;
  else if (beats >= 0 && shape_of (table, beats).rising > 0.9)
    *signal = BW_SIGNAL_BEATS;
  else if (rates >= 0 && BW_COLUMN (table, rates)->role == BW_ROLE_HEART_RATE &&
           (unknown < 0 || !fast))
    return fail_rates (error);
  else if (table->columns->len == 1 && bw_text_time_column (table) == 0)
    return judge_values (table, 0, species, signal, error);
  else if (fast)
    return TRUE;
  else if (unknown >= 0 && bw_table_find (table, BW_ROLE_TEMPERATURE) < 0 &&
           bw_table_find (table, BW_ROLE_SOUND_LEVEL) < 0)
    return judge_values (table, unknown, species, signal, error);
  else if (options->channel == NULL)
    return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                    _ ("No column of this table holds heartbeats. If it is a room logger’s, attach "
                       "it to a subject; else name the column with --channel."));
  return TRUE;
}

/* Other columns like the chosen one are other subjects', or more beats of the same row. */
static gboolean
check_rivals (BwSource *source, const BwTable *table, guint chosen, GError **error)
{
  const BwColumn *column = BW_COLUMN (table, chosen);
  const double usual = shape_of (table, chosen).median;

  for (guint i = 0; i < table->columns->len; i++) {
    if (i == chosen || BW_COLUMN (table, i)->role != column->role ||
        BW_COLUMN (table, i)->kind != BW_CELL_NUMBER)
      continue;
    if (column->role == BW_ROLE_INTERVAL)
      bw_source_warn (source,
                      _ ("Several columns hold intervals, and “%s” was read. If that is wrong, "
                         "give --channel."),
                      column->label);
    else if (fabs (shape_of (table, i).median / usual - 1) < LIKE_COLUMNS_WITHIN)
      return BW_FAIL (error, BW_ERROR_UNREADABLE,
                      _ ("Each row seems to hold several intervals. Put one on each row, or name a "
                         "column with --channel."));
  }
  return TRUE;
}

/* Fails if no column holds more than row numbers or times, which would pass for a steady heart. */
static gboolean
check_content (const BwTable *table, const BwOptions *options, GError **error)
{
  const char *header =
      table->preamble->len > 0 ? table->preamble->pdata[table->preamble->len - 1] : "";
  const guint n_labels =
      bw_row_split (header, strlen (header),
                    strchr (header, table->separator) != NULL ? table->separator : ',', NULL, 0);
  gboolean has_empty = n_labels > table->columns->len && table->separator != ' ';
  gboolean has_times = FALSE;

  for (guint i = 0; i < table->columns->len; i++) {
    const BwColumn *column = BW_COLUMN (table, i);
    const Shape shape = column->kind != BW_CELL_TEXT ? shape_of (table, i) : (Shape){ .by_one = 1 };

    if (isnan (shape.median) && table->n_rows <= PROBE_ROWS)
      has_empty = TRUE;
    else if (shape.by_one < 1 && column->role == BW_ROLE_TIME)
      has_times = TRUE;
    else if (shape.by_one < 1 && column->role != BW_ROLE_INDEX)
      return TRUE;
  }
  if (options->signal == BW_SIGNAL_BEATS || (has_times && !has_empty))
    return TRUE;
  return BW_FAIL (
      error, has_empty ? BW_ERROR_UNREADABLE : BW_ERROR_SIDE_FILE,
      _ ("The column for the values is empty or missing: the table holds only row numbers or "
         "times. Export it again as CSV, or say --signal beats if they are the times of beats."));
}

gboolean
bw_text_sniff (const BwHead *head)
{
  g_autofree char *text = bw_lines_decode_head (head->bytes, head->size);

  return text != NULL;
}

gboolean
bw_text_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwTable) table = bw_table_read (source, options, cancellable, error);
  BwSignal signal;

  if (table == NULL)
    return FALSE;
  if (table->n_rows < LEAST_ROWS)
    return fail_few_rows (error);
  name_rising_columns (table);
  rename_waves (table, options);
  if (!check_content (table, options, error) || !recognise (table, source, options, &signal, error))
    return FALSE;

  if (signal != BW_SIGNAL_RR && signal != BW_SIGNAL_BEATS)
    return table->n_rows < LEAST_SAMPLES
               ? fail_few_rows (error)
               : bw_text_open_samples (source, g_steal_pointer (&table), options, error);
  source->signal = signal;
  if (signal == BW_SIGNAL_BEATS)
    return bw_text_open_beats (
        source, table, first_of (table, options, BW_ROLE_BEAT, BW_ROLE_TIME, BW_ROLE_UNKNOWN),
        options, error);

  const int column = first_of (table, options, BW_ROLE_INTERVAL, BW_ROLE_UNKNOWN, BW_ROLE_UNKNOWN);

  if (BW_COLUMN (table, column)->role == BW_ROLE_HEART_RATE)
    return fail_rates (error);
  return (options->channel != NULL || check_rivals (source, table, column, error)) &&
         bw_text_open_intervals (source, table, column, options, error);
}
