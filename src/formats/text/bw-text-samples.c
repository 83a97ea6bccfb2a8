/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Text tables of samples: the rate comes from the preamble, the user or a time column, and where
 * the time jumps there is a gap. */

#include "formats/text/bw-text-samples.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"
#include "formats/bw-limits.h"
#include "formats/text/bw-table-time.h"

#define BLOCK_ROWS 65536
/* A step this many times the longest usual one may be a dropout. */
#define DROPOUT_STEPS 1.5
/* A late stamp is made up for within this many usual steps; a dropout never is. */
#define CATCH_UP_STEPS 12
/* Stamps that stray further from an even rate move beats enough to tell the user. */
#define MOST_DRIFT_S 0.5

/* Rows that follow one another evenly. */
typedef struct {
  gint64 first_row;
  gint64 n_rows;
  /* Where the first falls, in seconds and then, once the rate is known, in samples. */
  double start_s;
  gint64 first_sample;
  /* Sums for fitting a line to the times. */
  double n;
  double mean_row;
  double mean_s;
  double row_by_row;
  double row_by_time;
} Run;

typedef struct {
  BwTable *table;
  GArray *runs;
  /* The column of each channel. */
  GArray *columns;
} Samples;

typedef struct {
  guint column;
  double unit_s;
  double origin;
  double period_s;
  /* Nearly all steps from one stamp to the next different one are no longer than this. */
  double long_step_s;
} Timing;

static void
samples_free (gpointer data)
{
  Samples *self = data;

  bw_table_free (self->table);
  g_array_unref (self->runs);
  g_array_unref (self->columns);
  g_free (self);
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Samples *self = source->reader;
  g_autofree double *values = g_new (double, n);

  for (guint i = 0; i < self->runs->len; i++) {
    const Run *run = &g_array_index (self->runs, Run, i);
    const gint64 start = MAX (first, run->first_sample);
    const gint64 count = MIN (first + n, run->first_sample + run->n_rows) - start;

    if (count <= 0)
      continue;
    if (!bw_spool_read (self->table->spool, g_array_index (self->columns, guint, channel),
                        run->first_row + start - run->first_sample, count, values, error))
      return FALSE;
    for (gint64 k = 0; k < count; k++)
      out[start - first + k] = fabs (values[k]) < BW_MAX_SAMPLE ? (float) values[k] : NAN;
  }
  return TRUE;
}

/* Takes the usual step from the first rows. Returns FALSE if their times give no rate. */
static gboolean
probe_timing (BwSource *source, const BwTable *table, const BwOptions *options, Timing *timing)
{
  g_autoptr (GArray) array = bw_table_get_values (table, timing->column, BLOCK_ROWS, NULL);
  g_autofree float *steps = g_new (float, BLOCK_ROWS);
  const double *times = array != NULL ? (const double *) array->data : NULL;
  gssize n_steps = 0;
  double sum = 0;
  double n_rows = 0;

  for (guint i = 1; array != NULL && i < array->len; i++)
    if (times[i] > times[i - 1])
      steps[n_steps++] = (float) MIN (times[i] - times[i - 1], FLT_MAX);
  if (n_steps < 2)
    return FALSE;

  /* Among few steps, one dropout would pass for a usual one. */
  const double long_step = bw_quantile_in_place (steps, n_steps, n_steps > 40 ? 0.95 : 0.5);

  timing->origin = NAN;
  for (guint i = 1; i < array->len; i++) {
    if (isnan (timing->origin))
      timing->origin = times[i - 1];
    if (!(fabs (times[i] - times[i - 1]) <= DROPOUT_STEPS * long_step))
      continue;
    sum += times[i] - times[i - 1];
    n_rows++;
  }
  timing->unit_s = bw_table_time_unit (table, timing->column);
  if (options->unit != BW_TIME_UNIT_UNKNOWN &&
      BW_COLUMN (table, timing->column)->kind != BW_CELL_STAMP)
    timing->unit_s = bw_time_unit_seconds (options->unit);
  /* Only one of the two units gives a rate at which hearts are recorded. */
  if (timing->unit_s == 0 && sum / n_rows > 5e-5 && sum / n_rows < 50) {
    timing->unit_s = sum / n_rows < 0.05 ? 1 : 1e-3;
    if (timing->unit_s < 1)
      bw_source_warn (source, _ ("The time column has no unit and was read as milliseconds. If "
                                 "that is wrong, give --unit."));
  }
  timing->period_s = sum / n_rows * timing->unit_s;
  timing->long_step_s = long_step * timing->unit_s;
  return timing->period_s > 0.5 / BW_MAX_RATE_HZ;
}

static gboolean
is_dropout (const BwTable *table, const Timing *timing, gint64 row, double before_s)
{
  const gssize n =
      (gssize) MIN (MIN (CATCH_UP_STEPS * timing->long_step_s / timing->period_s, BLOCK_ROWS),
                    (double) (table->n_rows - row));
  g_autofree double *times = g_new (double, MAX (n, 1));
  double least_s = INFINITY;

  if (n < 1 || !bw_spool_read (table->spool, timing->column, row, n, times, NULL))
    return TRUE;
  for (gssize i = 0; i < n; i++)
    least_s = fmin (least_s, (times[i] - timing->origin) * timing->unit_s -
                                 (double) (i + 1) * timing->period_s);
  return least_s - before_s > MAX (timing->period_s, timing->long_step_s) * (DROPOUT_STEPS - 1);
}

static inline void
run_add (Run *run, gint64 row, double time_s)
{
  const double x = (double) (row - run->first_row) - run->mean_row;
  const double y = time_s - run->mean_s;
  const double weight = 1 / ++run->n;

  run->mean_row += x * weight;
  run->mean_s += y * weight;
  run->row_by_row += x * x * (1 - weight);
  run->row_by_time += x * y * (1 - weight);
}

/* Ends @run before @row, and starts the next. */
static gboolean
end_run (Samples *self, Run *run, gint64 row, GError **error)
{
  if (self->runs->len >= BW_MAX_SEGMENTS)
    return BW_FAIL (error, BW_ERROR_LIMIT,
                    _ ("The times have more gaps than the limit of %d. Check the time column, or "
                       "split the file."),
                    BW_MAX_SEGMENTS);
  run->n_rows = row - run->first_row;
  g_array_append_val (self->runs, *run);
  *run = (Run){ .first_row = row };
  return TRUE;
}

static gboolean
find_runs (Samples *self, const Timing *timing, GError **error)
{
  const BwTable *table = self->table;
  g_autofree double *times = g_new (double, BLOCK_ROWS);
  Run run = { 0 };
  double last_s = 0;

  for (gint64 row = 0; row < table->n_rows; row++) {
    if (row % BLOCK_ROWS == 0 &&
        !bw_spool_read (table->spool, timing->column, row, MIN (BLOCK_ROWS, table->n_rows - row),
                        times, error))
      return FALSE;

    const double time_s = (times[row % BLOCK_ROWS] - timing->origin) * timing->unit_s;

    if (isnan (time_s)) {
      last_s += timing->period_s;
      continue;
    }
    if (time_s < last_s - MAX (4 * timing->long_step_s, 0.25))
      return bw_text_fail_backwards (row, error);
    if (time_s - last_s > DROPOUT_STEPS * timing->long_step_s && run.n > 0 &&
        is_dropout (table, timing, row, last_s) && !end_run (self, &run, row, error))
      return FALSE;
    run_add (&run, row, time_s);
    last_s = time_s;
  }
  run.n_rows = table->n_rows - run.first_row;
  g_array_append_val (self->runs, run);
  return TRUE;
}

/* One slope fitted through all runs, which jitter and rounding in the stamps hardly move. */
static double
fit_rate_hz (const GArray *runs)
{
  double row_by_row = 0;
  double row_by_time = 0;

  for (guint i = 0; i < runs->len; i++) {
    row_by_row += g_array_index (runs, Run, i).row_by_row;
    row_by_time += g_array_index (runs, Run, i).row_by_time;
  }

  const double rate_hz = row_by_row / row_by_time;

  /* A whole rate is meant if the difference comes to less than half a sample in all. */
  const Run *last = &g_array_index (runs, Run, runs->len - 1);

  return fabs (round (rate_hz) / rate_hz - 1) * (double) (last->first_row + last->n_rows) < 0.5
             ? round (rate_hz)
             : rate_hz;
}

static gboolean
place_runs (Samples *self, double rate_hz, double clock_rate_hz, gint64 *n_samples, GError **error)
{
  *n_samples = 0;
  for (guint i = 0; i < self->runs->len; i++) {
    Run *run = &g_array_index (self->runs, Run, i);

    run->start_s = run->mean_s - run->mean_row / clock_rate_hz;

    const double first =
        (run->start_s - g_array_index (self->runs, Run, 0).start_s) * clock_rate_hz;

    if (!bw_check_extent (rate_hz, fabs (first) + (double) run->n_rows,
                          first - (double) run->first_row, error))
      return FALSE;
    run->first_sample = MAX (llround (first), *n_samples + (i > 0));
    *n_samples = run->first_sample + run->n_rows;
  }
  return TRUE;
}

/* Compares some stamps with where an even rate puts their rows. */
static void
warn_of_drift (BwSource *source, const Samples *self, const Timing *timing, double rate_hz)
{
  double most_s = 0;

  for (guint i = 0; i < self->runs->len; i++) {
    const Run *run = &g_array_index (self->runs, Run, i);

    for (gint64 row = 0; row < run->n_rows; row += run->n_rows / 8 + 1) {
      double time = NAN;

      bw_spool_read (self->table->spool, timing->column, run->first_row + row, 1, &time, NULL);
      most_s = fmax (most_s, fabs ((time - timing->origin) * timing->unit_s - run->start_s -
                                   (double) row / rate_hz));
    }
  }
  if (most_s > MOST_DRIFT_S + timing->long_step_s)
    bw_source_warn (source,
                    _ ("The times stray up to %.1f s from an even sampling rate, so intervals may "
                       "be off. Check the recorder’s clock."),
                    most_s);
}

static gboolean
is_newest_first (const BwTable *table, guint column)
{
  g_autoptr (GArray) times = bw_table_get_values (table, column, BLOCK_ROWS, NULL);

  return times != NULL && isnan (bw_text_median (times, TRUE)) &&
         g_array_index (times, double, times->len - 1) < g_array_index (times, double, 0);
}

/* Without times, only a counter shows lost samples. One that wraps round cannot show whole rounds,
 * but still breaks the signal there. */
static gboolean
follow_counter (Samples *self, double rate_hz, gint64 *n_samples, GError **error)
{
  const BwTable *table = self->table;
  const int counter = bw_table_find (table, BW_ROLE_INDEX);
  g_autoptr (GArray) counts =
      counter >= 0 ? bw_table_get_values (table, counter, BLOCK_ROWS, NULL) : NULL;
  const gboolean by_one = counts != NULL && bw_text_median (counts, TRUE) == 1;
  Run run = { 0 };
  double last = NAN;
  double lowest = INFINITY;
  double highest = -INFINITY;
  gboolean wraps = FALSE;

  for (gint64 row = 0; by_one && row < table->n_rows; row++) {
    if (row % BLOCK_ROWS == 0 &&
        !bw_spool_read (table->spool, counter, row, MIN (BLOCK_ROWS, table->n_rows - row),
                        (double *) counts->data, error))
      return FALSE;

    const double count = g_array_index (counts, double, row % BLOCK_ROWS);

    lowest = fmin (lowest, count);
    highest = fmax (highest, count);
    wraps |= count == lowest && last == highest && count < last;

    const double n_lost = count - last - 1 + (wraps && count < last ? highest - lowest + 1 : 0);

    last = count;
    if (!(n_lost >= 1))
      continue;

    const double first = (double) (run.first_sample + row - run.first_row) + n_lost;

    if (!bw_check_extent (rate_hz, first, first - (double) row, error) ||
        !end_run (self, &run, row, error))
      return FALSE;
    run.first_sample = (gint64) first;
  }
  run.n_rows = table->n_rows - run.first_row;
  g_array_append_val (self->runs, run);
  *n_samples = run.first_sample + run.n_rows;
  return bw_check_extent (rate_hz, (double) *n_samples, 0, error);
}

static gboolean
lay_out (BwSource *source, Samples *self, const BwOptions *options, double *rate_hz,
         gint64 *n_samples, GError **error)
{
  const BwTable *table = self->table;
  const int time = bw_text_time_column (table);
  Timing timing = { MAX (time, 0) };

  /* Where the file has a rate, --rate is applied afterwards, as for every format. */
  *rate_hz = table->rate_hz;
  if (time >= 0 && probe_timing (source, table, options, &timing)) {
    if (!find_runs (self, &timing, error))
      return FALSE;

    const double clock_rate_hz = fit_rate_hz (self->runs);

    if (*rate_hz > 0 && fabs (*rate_hz / clock_rate_hz - 1) > 0.02)
      bw_source_warn (source,
                      _ ("The header says %g Hz, but the times give %.2f Hz, which is used."),
                      *rate_hz, clock_rate_hz);
    if (!(fabs (*rate_hz / clock_rate_hz - 1) <= 0.02))
      *rate_hz = clock_rate_hz;
    if (!place_runs (self, *rate_hz, clock_rate_hz, n_samples, error))
      return FALSE;
    warn_of_drift (source, self, &timing, clock_rate_hz);
    return TRUE;
  }

  if (time >= 0 && is_newest_first (table, time))
    return bw_text_fail_backwards (1, error);
  if (*rate_hz == 0)
    *rate_hz = options->rate_hz;
  if (*rate_hz == 0)
    return BW_FAIL (error, BW_ERROR_NEEDS_RATE,
                    _ ("The file does not give its sampling rate. Give it with --rate."));
  return follow_counter (self, *rate_hz, n_samples, error);
}

gboolean
bw_text_open_samples (BwSource *source, BwTable *table, const BwOptions *options, GError **error)
{
  Samples *self = g_new0 (Samples, 1);
  double rate_hz;
  gint64 n_samples = 0;

  self->table = table;
  self->runs = g_array_new (FALSE, FALSE, sizeof (Run));
  self->columns = g_array_new (FALSE, FALSE, sizeof (guint));
  source->read = read_samples;
  source->reader = self;
  source->free_reader = samples_free;
  if (!lay_out (source, self, options, &rate_hz, &n_samples, error))
    return FALSE;

  for (guint i = 0; i < table->columns->len; i++) {
    const BwColumn *column = BW_COLUMN (table, i);

    if (column->kind != BW_CELL_NUMBER || column->role == BW_ROLE_TIME ||
        column->role == BW_ROLE_INDEX)
      continue;
    g_array_append_val (self->columns, i);
    bw_source_add_channel (source, column->label, column->unit, rate_hz, n_samples)->role =
        column->role;
  }
  bw_text_read_start (source, table, 0);
  return TRUE;
}
