/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the rate of a table's samples, and the gaps between them. The rate comes from the preamble,
 * the user or a time column. Rows are taken in the file's order, since clocks err more than that.
 */

#include "formats/text/bw-sample-timing.h"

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
/* Radio links deliver samples in bursts up to this far apart, and stamp them on arrival. */
#define LONGEST_BURST_S 2.5
#define LEAST_BURSTS 6
/* A packet may be stamped early or late by this much, and for this long. */
#define MOST_STRAY_S 3.0
/* The break between blocks whose headers do not say when they began. */
#define UNKNOWN_BREAK_S 1.0
#define SAME_RATE_WITHIN 0.02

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
  /* What was added to the first row's time, after the clock had started again. */
  double shift_s;
} Run;

typedef struct {
  BwSource *source;
  const BwTable *table;
  GArray *runs;
} Samples;

typedef struct {
  guint column;
  double unit_s;
  double origin;
  double period_s;
  /* Nearly all steps from one stamp to the next different one are no longer than this. */
  double long_step_s;
} Timing;

/* The mean step from row to row, without the dropouts. */
static double
mean_step (const GArray *times, double long_step)
{
  double sum = 0;
  double n = 0;

  for (guint i = 1; i < times->len; i++) {
    const double step = g_array_index (times, double, i) - g_array_index (times, double, i - 1);

    if (fabs (step) <= DROPOUT_STEPS * long_step) {
      sum += step;
      n++;
    }
  }
  return sum / n;
}

static int
compare_descending (const void *a, const void *b)
{
  return (*(const float *) a < *(const float *) b) - (*(const float *) a > *(const float *) b);
}

/* Steps between bursts are too rare to show in a quantile, but unlike dropouts they come again and
 * again, and take up most of the time. Returns a long one, or 0. May sort @steps. */
static double
find_burst_step (float *steps, gssize n)
{
  double total = 0;
  double sum = 0;
  gssize n_long = 0;

  /* Even steps are by far the commonest, and need no sorting. */
  if (n == 0 || (bw_max (steps, n) < 2 * bw_mean (steps, n) && n > 4L * LEAST_BURSTS))
    return 0;
  qsort (steps, n, sizeof *steps, compare_descending);
  for (gssize i = LEAST_BURSTS / 2; i < n; i++)
    total += steps[i];
  for (n_long = LEAST_BURSTS / 2; n_long < n && sum < 0.6 * total; n_long++)
    sum += steps[n_long];
  return n_long >= LEAST_BURSTS && n_long < n / 16 ? steps[MAX (n_long / 10, LEAST_BURSTS / 2)] : 0;
}

/* Of seconds and their thousandths, only one gives a rate at which hearts are recorded. */
static double
guess_unit_s (BwSource *source, double step, double stated_hz)
{
  static const struct {
    double seconds;
    const char *symbol;
  } units[] = { { 1, "s" }, { 1e-3, "ms" }, { 1e-6, "µs" }, { 1e-9, "ns" } };

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    if (fabs (step * units[i].seconds * stated_hz - 1) < 0.1)
      return units[i].seconds;
  for (gsize i = 0; i < G_N_ELEMENTS (units) && step > 5e-5; i++) {
    if (step * units[i].seconds >= 0.05)
      continue;
    if (i > 0)
      bw_source_warn (
          source,
          _ ("The time column has no unit and was read in %s. If that is wrong, give --unit."),
          units[i].symbol);
    return units[i].seconds;
  }
  return 0;
}

/* Takes the usual step from the first rows. Returns FALSE if their times give no rate. */
static gboolean
probe_timing (const Samples *self, const BwOptions *options, Timing *timing)
{
  const BwTable *table = self->table;
  g_autoptr (GArray) array = bw_table_get_values (table, timing->column, BLOCK_ROWS, NULL);
  g_autofree float *steps = g_new (float, BLOCK_ROWS);
  const double *times = array != NULL ? (const double *) array->data : NULL;
  const double stated_hz = options->rate_hz > 0 ? options->rate_hz : table->rate_hz;
  gssize n_steps = 0;

  timing->origin = NAN;
  for (guint i = 1; array != NULL && i < array->len; i++) {
    if (isnan (timing->origin))
      timing->origin = times[i - 1];
    if (times[i] > times[i - 1])
      steps[n_steps++] = (float) MIN (times[i] - times[i - 1], FLT_MAX);
  }
  if (n_steps < 2)
    return FALSE;

  /* Among few steps, one dropout would pass for a usual one. */
  double long_step = bw_quantile_in_place (steps, n_steps, n_steps > 40 ? 0.95 : 0.5);
  const double burst_step = find_burst_step (steps, n_steps);

  timing->unit_s = bw_table_time_unit (table, timing->column);
  if (options->unit != BW_TIME_UNIT_UNKNOWN &&
      BW_COLUMN (table, timing->column)->kind != BW_CELL_STAMP)
    timing->unit_s = bw_time_unit_seconds (options->unit);
  if (timing->unit_s == 0)
    timing->unit_s =
        guess_unit_s (self->source, mean_step (array, MAX (long_step, burst_step)), stated_hz);
  if (burst_step * timing->unit_s < LONGEST_BURST_S &&
      !(fabs (mean_step (array, long_step) * timing->unit_s * stated_hz - 1) < SAME_RATE_WITHIN))
    long_step = MAX (long_step, burst_step);
  timing->period_s = mean_step (array, long_step) * timing->unit_s;
  timing->long_step_s = long_step * timing->unit_s;
  return timing->period_s > 0.5 / BW_MAX_RATE_HZ;
}

/* After a step of @jump_s to @row, how many rows it takes the stamps to come back to an even rate.
 * 0 if they do not, since samples were lost or the clock was set. */
static gint64
count_strays (const BwTable *table, const Timing *timing, gint64 row, double jump_s)
{
  const double reach_s = MAX (CATCH_UP_STEPS * timing->long_step_s,
                              MIN (CATCH_UP_STEPS * fabs (jump_s), MOST_STRAY_S));
  const gssize n =
      (gssize) MIN (MIN (reach_s / timing->period_s, BLOCK_ROWS), (double) (table->n_rows - row));
  const double slack_s = MAX (timing->period_s, timing->long_step_s) * (DROPOUT_STEPS - 1);
  g_autofree double *times = g_new (double, MAX (n, 1));

  if (n < 1 || !bw_spool_read (table->spool, timing->column, row, n, times, NULL))
    return 0;
  for (gssize i = 0; i < n; i++) {
    const double lead_s =
        jump_s + (times[i] - times[0]) * timing->unit_s - (double) (i + 1) * timing->period_s;

    /* Far behind is not back, but a new block. */
    if (jump_s > 0 ? lead_s <= slack_s && lead_s > -MOST_STRAY_S : lead_s >= -slack_s)
      return MAX (i, 1);
  }
  return 0;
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

/* The block that starts at @row, or NULL. Rows must be asked for in order; *@next keeps the place.
 */
static const BwBlock *
block_at (const BwTable *table, gint64 row, guint *next)
{
  while (*next < table->blocks->len &&
         g_array_index (table->blocks, BwBlock, *next).first_row < row)
    ++*next;
  if (*next == table->blocks->len || g_array_index (table->blocks, BwBlock, *next).first_row > row)
    return NULL;
  return &g_array_index (table->blocks, BwBlock, *next);
}

/* When a block begins that follows one which ended at @last_s. */
static double
place_block (const Samples *self, const BwBlock *block, double last_s)
{
  if (block != NULL && block->start_s > last_s)
    return block->start_s;
  bw_source_warn (self->source, _ ("The clock starts again within the file. The parts were put one "
                                   "after another, with a gap of one second."));
  return last_s + UNKNOWN_BREAK_S;
}

static gboolean
find_runs (Samples *self, const Timing *timing, GError **error)
{
  const BwTable *table = self->table;
  g_autofree double *times = g_new (double, BLOCK_ROWS);
  Run run = { 0 };
  double last_s = 0;
  double shift_s = 0;
  gint64 n_strays = 0;
  guint next_block = 0;

  for (gint64 row = 0; row < table->n_rows; row++) {
    if (row % BLOCK_ROWS == 0 &&
        !bw_spool_read (table->spool, timing->column, row, MIN (BLOCK_ROWS, table->n_rows - row),
                        times, error))
      return FALSE;

    const double own_s = (times[row % BLOCK_ROWS] - timing->origin) * timing->unit_s;
    const double jump_s = own_s + shift_s - last_s;
    const gboolean jumps = run.n > 0 && fabs (jump_s) > DROPOUT_STEPS * timing->long_step_s;

    if (jumps && n_strays == 0)
      n_strays = count_strays (table, timing, row, jump_s);
    if (isnan (own_s) || n_strays > 0) {
      n_strays -= n_strays > 0;
      last_s += timing->period_s;
      continue;
    }
    if (jumps && jump_s < 0) {
      const BwBlock *block = block_at (table, row, &next_block);
      const gboolean restarts = block != NULL || fabs (own_s) <= timing->long_step_s;

      if (!restarts && jump_s < -MOST_STRAY_S)
        return bw_text_fail_backwards (row, error);
      if (!restarts)
        bw_source_warn (self->source, _ ("The clock steps back within the file. The samples were "
                                         "taken in the order of their rows."));
      shift_s = (restarts ? place_block (self, block, last_s) : last_s + timing->period_s) - own_s;
    }
    if (jumps && own_s + shift_s - last_s > DROPOUT_STEPS * timing->period_s) {
      if (!end_run (self, &run, row, error))
        return FALSE;
      run.shift_s = shift_s;
    }
    last_s = own_s + shift_s;
    run_add (&run, row, last_s);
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
place_runs (Samples *self, double rate_hz, double clock_rate_hz, GError **error)
{
  gint64 n_samples = 0;

  for (guint i = 0; i < self->runs->len; i++) {
    Run *run = &g_array_index (self->runs, Run, i);

    run->start_s = run->mean_s - run->mean_row / clock_rate_hz;

    const double first =
        (run->start_s - g_array_index (self->runs, Run, 0).start_s) * clock_rate_hz;

    if (!bw_check_extent (rate_hz, fabs (first) + (double) run->n_rows,
                          first - (double) run->first_row, error))
      return FALSE;
    run->first_sample = MAX (llround (first), n_samples + (i > 0));
    n_samples = run->first_sample + run->n_rows;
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
      most_s = fmax (most_s, fabs ((time - timing->origin) * timing->unit_s + run->shift_s -
                                   run->start_s - (double) row / rate_hz));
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
follow_counter (Samples *self, double rate_hz, GError **error)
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
  guint next_block = 0;

  for (gint64 row = 0; (by_one || table->blocks->len > 0) && row < table->n_rows; row++) {
    if (by_one && row % BLOCK_ROWS == 0 &&
        !bw_spool_read (table->spool, counter, row, MIN (BLOCK_ROWS, table->n_rows - row),
                        (double *) counts->data, error))
      return FALSE;

    const double count = by_one ? g_array_index (counts, double, row % BLOCK_ROWS) : NAN;
    const BwBlock *block = block_at (table, row, &next_block);
    const double here = (double) (run.first_sample + row - run.first_row);

    lowest = fmin (lowest, count);
    highest = fmax (highest, count);
    wraps |= count == lowest && last == highest && count < last;

    double n_lost = count - last - 1 + (wraps && count < last ? highest - lowest + 1 : 0);

    if (block != NULL && !isnan (block->start_s))
      n_lost = round (place_block (self, block, here / rate_hz) * rate_hz) - here;

    last = count;
    if (!(n_lost >= 1))
      continue;

    const double first = here + n_lost;

    if (!bw_check_extent (rate_hz, first, first - (double) row, error) ||
        !end_run (self, &run, row, error))
      return FALSE;
    run.first_sample = (gint64) first;
  }
  run.n_rows = table->n_rows - run.first_row;
  g_array_append_val (self->runs, run);
  return bw_check_extent (rate_hz, (double) (run.first_sample + run.n_rows), 0, error);
}

static gboolean
lay_out (Samples *self, const BwOptions *options, double *rate_hz, GError **error)
{
  BwSource *source = self->source;
  const BwTable *table = self->table;
  const int time = bw_text_time_column (table);
  Timing timing = { MAX (time, 0) };

  /* Where the file has a rate, --rate is applied afterwards, as for every format. */
  *rate_hz = table->rate_hz;
  if (time >= 0 && probe_timing (self, options, &timing)) {
    if (!find_runs (self, &timing, error))
      return FALSE;

    const double clock_rate_hz = fit_rate_hz (self->runs);

    if (*rate_hz > 0 && fabs (*rate_hz / clock_rate_hz - 1) > SAME_RATE_WITHIN)
      bw_source_warn (source,
                      _ ("The header says %g Hz, but the times give %.2f Hz, which is used."),
                      *rate_hz, clock_rate_hz);
    if (!(fabs (*rate_hz / clock_rate_hz - 1) <= SAME_RATE_WITHIN))
      *rate_hz = clock_rate_hz;
    if (!place_runs (self, *rate_hz, clock_rate_hz, error))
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
  return follow_counter (self, *rate_hz, error);
}

GArray *
bw_sample_timing_find (BwSource *source, const BwTable *table, const BwOptions *options,
                       double *rate_hz, GError **error)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (Run));
  Samples self = { .source = source, .table = table, .runs = runs };

  if (!lay_out (&self, options, rate_hz, error))
    return NULL;

  GArray *found = g_array_sized_new (FALSE, FALSE, sizeof (BwRowRun), runs->len);

  for (guint i = 0; i < runs->len; i++) {
    const Run *run = &g_array_index (runs, Run, i);
    const BwRowRun rows = { run->first_row, run->n_rows, run->first_sample };

    g_array_append_val (found, rows);
  }
  return found;
}
