/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses a text file into a table. */

#include "formats/text/bw-table-parser.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/text/bw-lab-exports.h"
#include "formats/text/bw-row-reader.h"
#include "formats/text/bw-table-layout.h"
#include "formats/text/bw-table-preamble.h"

/* More rows than this with a word for an index are something else than the table. */
#define MOST_HELD_ROWS 16
/* A first row counts those below it only if it is unlike this many of them. */
#define COUNT_PROBE_ROWS 25
#define HOUR_S 3600.0
#define DAY_S (24 * HOUR_S)

/* What it takes to make one column's stamps rise through midnights and clock changes. */
typedef struct {
  BwWallClock wall_clock;
  double last_s;
  double days_s;
} Timeline;

typedef struct {
  BwTable *table;
  BwSource *source;
  BwDateOrder order;
  /* A date and a time in columns of their own, or -1. */
  int date_column;
  int time_column;
  const char *line;
  BwCell cells[BW_MAX_CHANNELS];
  double values[BW_MAX_CHANNELS];
  Timeline timelines[BW_MAX_CHANNELS];

  gint64 n_overlong;
  /* Rows that start with a word: the table's if more rows follow them, else its footer. */
  GArray *held;
} Parser;

/* Gives the next line of the table proper, split, and its number of cells; 0 at the end. */
static guint
next_row (Parser *self, BwRowReader *reader)
{
  gsize length;

  while ((self->line = bw_row_reader_next (reader, &length)) != NULL) {
    const char *line = self->line;

    if (bw_row_reader_get_count (reader) < self->table->first_line ||
        (!g_ascii_isdigit (*line) && *line != '-' && bw_row_is_comment (line)))
      continue;

    const guint n =
        bw_row_split (line, length, self->table->separator, self->cells, BW_MAX_CHANNELS);

    if (n > 0)
      return n;
    /* This is how a missing value is told from an empty line where there is only one column. */
    if (self->table->columns->len == 1 && length == 2 && line[0] == '"') {
      self->cells[0] = (BwCell){ line, line };
      return 1;
    }
  }
  return 0;
}

static BwDateOrder
order_shown (const BwStamp *stamp, const BwStamp *before)
{
  if (stamp->day > 12)
    return BW_DATE_ORDER_DMY;
  if (stamp->month > 12)
    return BW_DATE_ORDER_MDY;
  /* A recording runs on into the next day, not into the same day of the next month. */
  if (stamp->day == before->day + 1 && stamp->month == before->month)
    return BW_DATE_ORDER_DMY;
  return stamp->month == before->month + 1 && stamp->day == before->day ? BW_DATE_ORDER_MDY
                                                                        : BW_DATE_ORDER_UNKNOWN;
}

/* Reads each stamp column's first value and, while a date leaves the order open, the rest. */
static gboolean
survey_stamps (Parser *self, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwRowReader) reader =
      bw_row_reader_open (self->source->path, options->decimal, cancellable, error);
  g_autofree char *doubtful = NULL;
  BwStamp before = { 0 };
  gboolean open = TRUE;
  guint n;

  if (reader == NULL)
    return FALSE;
  while (open && self->order == BW_DATE_ORDER_UNKNOWN && (n = next_row (self, reader)) > 0) {
    open = FALSE;
    for (guint i = 0; i < MIN (n, self->table->columns->len); i++) {
      BwStamp stamp;

      if (BW_COLUMN (self->table, i)->kind != BW_CELL_STAMP)
        continue;
      if (!bw_stamp_parse (self->cells[i].start, self->cells[i].end, BW_DATE_ORDER_UNKNOWN,
                           &stamp)) {
        open = TRUE;
      } else if (stamp.order_open) {
        open = TRUE;
        self->order = order_shown (&stamp, &before);
        before = stamp;
        if (doubtful == NULL && stamp.day != stamp.month)
          doubtful = bw_cell_dup (self->cells[i]);
        break;
      }
    }
  }
  if (self->order != BW_DATE_ORDER_UNKNOWN || doubtful == NULL || options->start != NULL)
    return bw_row_reader_finish (reader, error);
  return BW_FAIL (error, BW_ERROR_NEEDS_DATE_ORDER,
                  _ ("In the date “%s” the day and the month could be either way round. Say which "
                     "with --date-order dmy or --date-order mdy."),
                  doubtful);
}

static double
stamp_seconds (Timeline *timeline, const BwStamp *stamp)
{
  const double wall_s = bw_stamp_wall_s (stamp);

  if (stamp->has_date)
    return stamp->has_zone ? wall_s - stamp->zone_s
                           : bw_wall_clock_to_unix (&timeline->wall_clock, wall_s);
  if (wall_s < timeline->last_s - DAY_S / 2)
    timeline->days_s += DAY_S;
  /* Spreadsheets save a time with decimals as minutes and seconds alone. */
  else if (timeline->last_s < HOUR_S && wall_s < timeline->last_s - 0.9 * HOUR_S)
    timeline->days_s += HOUR_S;
  timeline->last_s = wall_s;
  return timeline->days_s + wall_s;
}

static BwCellKind
read_stamp (Parser *self, guint index, guint n_cells)
{
  BwColumn *column = BW_COLUMN (self->table, index);
  const BwCell *cells = self->cells;
  BwStamp stamp;
  BwStamp date;

  if (!bw_stamp_parse (cells[index].start, cells[index].end, self->order, &stamp))
    return cells[index].start == cells[index].end ? BW_CELL_EMPTY : BW_CELL_TEXT;
  if (!stamp.has_time && self->date_column < 0 && !column->first_stamp.has_time)
    self->date_column = (int) index;
  if (!stamp.has_date && self->date_column >= 0 && (guint) self->date_column < n_cells &&
      bw_stamp_parse (cells[self->date_column].start, cells[self->date_column].end, self->order,
                      &date)) {
    date.has_time = TRUE;
    date.time_s = stamp.time_s;
    stamp = date;
    self->time_column = (int) index;
  }
  stamp.order_open = FALSE;
  if (!column->first_stamp.has_date && !column->first_stamp.has_time)
    column->first_stamp = stamp;
  self->values[index] = stamp_seconds (&self->timelines[index], &stamp);
  return isnan (self->values[index]) ? BW_CELL_TEXT : BW_CELL_STAMP;
}

static void
warn_of_cell (const Parser *self, guint index, BwCellKind kind, guint line)
{
  g_autofree char *text = bw_cell_dup (self->cells[index]);
  g_autofree char *start = g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), 30));

  if (kind == BW_CELL_MENDED)
    bw_source_warn (self->source,
                    _ ("Line %u has a stray character in “%s”; the number was read without it."),
                    line, start);
  else
    bw_source_warn (self->source, _ ("Line %u has “%s” where a value should be."), line, start);
}

static gboolean
starts_with_word (BwCell cell)
{
  return cell.end - cell.start > 1 &&
         (g_ascii_isalpha (*cell.start) || (guchar) *cell.start >= 0x80);
}

typedef enum {
  ROW_VALUES,
  /* Values after a word, which may be a broken index or the name of a total. */
  ROW_AFTER_WORD,
  ROW_NONE,
} RowKind;

static RowKind
parse_row (Parser *self, guint n_cells, guint line)
{
  const guint n_columns = self->table->columns->len;
  guint n_values = 0;
  guint n_texts = 0;
  guint first_text = 0;

  for (guint i = 0; i < n_columns; i++) {
    const BwCellKind wanted = BW_COLUMN (self->table, i)->kind;
    BwCellKind kind = BW_CELL_EMPTY;

    if (i < n_cells && wanted == BW_CELL_NUMBER)
      kind = bw_cell_read_number (self->cells[i], self->table->decimal, &self->values[i]);
    else if (i < n_cells && wanted == BW_CELL_STAMP)
      kind = read_stamp (self, i, n_cells);

    if (kind < BW_CELL_NUMBER)
      self->values[i] = NAN;
    n_values += kind >= BW_CELL_NUMBER;
    if (kind == BW_CELL_TEXT && n_texts++ == 0)
      first_text = i;
    if ((kind == BW_CELL_TEXT || kind == BW_CELL_MENDED) &&
        BW_COLUMN (self->table, i)->n_unreadable++ < 3)
      warn_of_cell (self, i, kind, line);
  }
  /* A value past the last column means that a separator has strayed into the row. */
  if (n_cells > n_columns && n_columns < BW_MAX_CHANNELS && self->n_overlong++ < 3)
    bw_source_warn (self->source, _ ("Line %u has more values than the table has columns."), line);
  if (n_texts == 0)
    return ROW_VALUES;

  const BwCell cell = self->cells[first_text];

  if (first_text == 0 && starts_with_word (cell))
    return n_texts == 1 && n_values > 0 && n_cells >= n_columns ? ROW_AFTER_WORD : ROW_NONE;
  return (n_values > 0 || n_columns == 1) && *cell.start != '\x1a' ? ROW_VALUES : ROW_NONE;
}

static gboolean
names_a_total (BwCell cell)
{
  static const char *const words[] = { "total", "subtotal", "sum",  "mean", "average",
                                       "avg",   "median",   "min",  "max",  "sd",
                                       "summe", "moyenne",  "合計", "小計", "平均" };
  g_autofree char *word = bw_cell_dup (cell);

  return bw_name_index (words, G_N_ELEMENTS (words), g_strstrip (g_strdelimit (word, ":", ' '))) >=
         0;
}

static gboolean
store_row (Parser *self, RowKind kind, GError **error)
{
  const guint n_columns = self->table->columns->len;

  if (kind == ROW_AFTER_WORD && self->held->len < MOST_HELD_ROWS * n_columns &&
      !names_a_total (self->cells[0]))
    g_array_append_vals (self->held, self->values, n_columns);
  if (kind != ROW_VALUES)
    return TRUE;
  for (guint at = 0; at < self->held->len; at += n_columns)
    if (!bw_spool_append (self->table->spool, &g_array_index (self->held, double, at), error))
      return FALSE;
  self->held->len = 0;
  return bw_spool_append (self->table->spool, self->values, error);
}

/* Whether the line starts as one of the preamble does, and so heads a further block. */
static gboolean
repeats_preamble (const Parser *self)
{
  const gsize length = strcspn (self->line, "\t;,:=0123456789");

  if (!starts_with_word (self->cells[0]) || BW_COLUMN (self->table, 0)->kind == BW_CELL_TEXT ||
      bw_cell_classify (self->cells[0]) != BW_CELL_TEXT)
    return FALSE;
  for (guint i = 0; i < self->table->preamble->len; i++)
    if (strncmp (self->table->preamble->pdata[i], self->line,
                 length + !g_ascii_isdigit (self->line[length])) == 0)
      return TRUE;
  return FALSE;
}

static gboolean
read_block_header (Parser *self, guint line, GError **error)
{
  GArray *blocks = self->table->blocks;
  const BwBlock block = { .first_row = bw_spool_get_n_rows (self->table->spool), .start_s = NAN };
  g_autoptr (GDateTime) clock = bw_lab_export_find_clock (self->line);

  if (bw_lab_export_changes_setup (self->table, self->line))
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("The block at line %u has another sampling rate or other channels than the "
                       "first. Export each block as a file of its own."),
                    line);
  self->held->len = 0;
  if (blocks->len == 0 ||
      g_array_index (blocks, BwBlock, blocks->len - 1).first_row < block.first_row)
    g_array_append_val (blocks, block);

  BwBlock *last = &g_array_index (blocks, BwBlock, blocks->len - 1);

  if (clock != NULL && self->source->start != NULL && isnan (last->start_s))
    last->start_s = bw_clock_to_unix (clock) - bw_clock_to_unix (self->source->start);
  return TRUE;
}

/* Some programs put the number of samples above each column. It is known by being that number and
 * unlike the values, or by standing before time zero with no time of its own. */
static gboolean
starts_with_counts (const BwTable *table)
{
  double values[COUNT_PROBE_ROWS + 1];

  for (guint i = 0; i < table->columns->len && table->n_rows > COUNT_PROBE_ROWS; i++) {
    double least = INFINITY;
    double most = -INFINITY;

    if (!bw_spool_read (table->spool, i, 0, G_N_ELEMENTS (values), values, NULL))
      return FALSE;
    for (gsize k = 1; k < G_N_ELEMENTS (values); k++) {
      least = fmin (least, values[k]);
      most = fmax (most, values[k]);
    }
    if (BW_COLUMN (table, i)->role == BW_ROLE_TIME && isnan (values[0]) && values[1] == 0)
      return TRUE;
    if (values[0] == (double) (table->n_rows - 1) &&
        fabs (values[0] - (least + most) / 2) > 1.5 * (most - least))
      return TRUE;
  }
  return FALSE;
}

static gboolean
parse_rows (BwTable *table, BwSource *source, const BwOptions *options, GCancellable *cancellable,
            GError **error)
{
  g_autofree Parser *self = g_new0 (Parser, 1);
  g_autoptr (BwRowReader) reader =
      bw_row_reader_open (source->path, options->decimal, cancellable, error);
  g_autoptr (GArray) held = g_array_new (FALSE, FALSE, sizeof (double));
  gboolean has_stamps = FALSE;
  guint n_cells;

  self->table = table;
  self->source = source;
  self->held = held;
  self->order = options->date_order;
  self->date_column = self->time_column = -1;
  for (guint i = 0; i < table->columns->len; i++)
    has_stamps |= BW_COLUMN (table, i)->kind == BW_CELL_STAMP;
  if (reader == NULL || (has_stamps && !survey_stamps (self, options, cancellable, error)))
    return FALSE;

  table->spool = bw_spool_new (table->columns->len);
  while ((n_cells = next_row (self, reader)) > 0) {
    const guint line = bw_row_reader_get_line_number (reader);

    if (repeats_preamble (self) ? !read_block_header (self, line, error)
                                : !store_row (self, parse_row (self, n_cells, line), error))
      return FALSE;
  }
  table->n_rows = bw_spool_get_n_rows (table->spool);
  if (table->blocks->len == 0 && starts_with_counts (table)) {
    bw_spool_drop_first (table->spool);
    table->n_rows--;
  }

  for (guint i = 0; i < table->columns->len; i++) {
    BwColumn *column = BW_COLUMN (table, i);

    if (column->kind == BW_CELL_STAMP)
      column->role = BW_ROLE_TIME;
    /* A column of dates alone has gone into the times beside it, or times nothing. */
    if ((int) i == self->date_column && (self->time_column >= 0 || !column->first_stamp.has_time))
      column->kind = BW_CELL_TEXT;
  }
  return bw_row_reader_finish (reader, error);
}

/* The cells beside a list describe it, and are no channels. One may give its rate. */
static void
describe_list (BwTable *self, guint list, gboolean of_intervals)
{
  for (guint i = 0; i < self->columns->len; i++) {
    BwColumn *column = BW_COLUMN (self, i);
    double first = NAN;

    if (i == list || column->kind != BW_CELL_NUMBER || self->n_rows == 0)
      continue;
    bw_spool_read (self->spool, i, 0, 1, &first, NULL);
    if (first > 0 && !of_intervals &&
        g_regex_match_simple ("^(freq\\w*|fs|sampl\\w*[ _]?(rate|freq\\w*))\\b|hz", column->label,
                              G_REGEX_CASELESS, 0))
      self->rate_hz = first;
    if (column->role == BW_ROLE_UNKNOWN && i < list && bw_table_time_unit (self, i) > 0)
      column->role = BW_ROLE_TIME;
    if (column->role != BW_ROLE_TIME && (!of_intervals || column->role == BW_ROLE_UNKNOWN))
      column->kind = BW_CELL_TEXT;
  }
}

BwTable *
bw_table_read (BwSource *source, const BwOptions *options, GCancellable *cancellable,
               GError **error)
{
  g_autoptr (BwRowReader) reader =
      bw_row_reader_open (source->path, options->decimal, cancellable, error);
  g_autoptr (GPtrArray) sample = reader != NULL ? bw_row_reader_read_sample (reader, error) : NULL;
  g_autoptr (BwTable) self = g_new0 (BwTable, 1);

  self->preamble = g_ptr_array_new_with_free_func (g_free);
  self->columns = g_array_new (FALSE, FALSE, sizeof (BwColumn));
  self->blocks = g_array_new (FALSE, FALSE, sizeof (BwBlock));
  if (sample == NULL || !bw_table_find_layout (self, sample, options, error) ||
      !bw_table_read_preamble (self, sample, source, error) ||
      !parse_rows (self, source, options, cancellable, error))
    return NULL;

  gboolean of_intervals = FALSE;
  const int list = bw_row_reader_get_list_column (reader, &of_intervals);

  if (list >= 0)
    describe_list (self, list, of_intervals);
  return g_steal_pointer (&self);
}
