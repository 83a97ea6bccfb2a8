/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses a text file into a table. */

#include "formats/text/bw-table-parser.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/text/bw-lines.h"
#include "formats/text/bw-table-layout.h"
#include "formats/text/bw-table-preamble.h"

/* Enough that the later half is values under the longest preamble. */
#define SAMPLE_LINES 600
#define SAMPLE_BYTES (1 << 19)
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
  BwCell cells[BW_MAX_CHANNELS];
  double values[BW_MAX_CHANNELS];
  Timeline timelines[BW_MAX_CHANNELS];

  gint64 n_overlong;
} Parser;

static GPtrArray *
read_sample (const char *path, GError **error)
{
  g_autoptr (BwLines) lines = bw_lines_open (path, NULL, error);
  g_autoptr (GPtrArray) sample = g_ptr_array_new_with_free_func (g_free);
  gsize n_bytes = 0;
  gsize length;
  const char *line;

  if (lines == NULL)
    return NULL;
  while (sample->len < SAMPLE_LINES && n_bytes < SAMPLE_BYTES &&
         (line = bw_lines_next (lines, &length)) != NULL) {
    g_ptr_array_add (sample, g_strdup (line));
    n_bytes += length;
  }
  while (sample->len > 0 && strpbrk (sample->pdata[sample->len - 1], "0123456789") == NULL &&
         g_str_is_ascii (sample->pdata[sample->len - 1]))
    g_ptr_array_remove_index (sample, sample->len - 1);
  return bw_lines_finish (lines, error) ? g_steal_pointer (&sample) : NULL;
}

/* Gives the next line of the table proper, split, and its number of cells; 0 at the end. */
static guint
next_row (Parser *self, BwLines *lines)
{
  const char *line;
  gsize length;

  while ((line = bw_lines_next (lines, &length)) != NULL) {
    if (bw_lines_number (lines) < self->table->first_line ||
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
  g_autoptr (BwLines) lines = bw_lines_open (self->source->path, cancellable, error);
  g_autofree char *doubtful = NULL;
  BwStamp before = { 0 };
  gboolean open = TRUE;
  guint n;

  if (lines == NULL)
    return FALSE;
  while (open && self->order == BW_DATE_ORDER_UNKNOWN && (n = next_row (self, lines)) > 0) {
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
    return bw_lines_finish (lines, error);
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

/* Returns FALSE for a line that is no row, such as a repeated header or a total. */
static gboolean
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
    return TRUE;

  const BwCell cell = self->cells[first_text];
  const gboolean starts_with_word =
      first_text == 0 && (g_ascii_isalpha (*cell.start) || (guchar) *cell.start >= 0x80) &&
      cell.end - cell.start > 1;

  return !starts_with_word && (n_values > 0 || n_columns == 1) &&
         !(cell.end - cell.start == 1 && *cell.start == '\x1a');
}

static gboolean
parse_rows (BwTable *table, BwSource *source, const BwOptions *options, GCancellable *cancellable,
            GError **error)
{
  g_autofree Parser *self = g_new0 (Parser, 1);
  g_autoptr (BwLines) lines = bw_lines_open (source->path, cancellable, error);
  guint n_cells;

  self->table = table;
  self->source = source;
  self->order = options->date_order;
  self->date_column = self->time_column = -1;
  if (lines == NULL || !survey_stamps (self, options, cancellable, error))
    return FALSE;

  table->spool = bw_spool_new (table->columns->len);
  while ((n_cells = next_row (self, lines)) > 0)
    if (parse_row (self, n_cells, bw_lines_number (lines)) &&
        !bw_spool_append (table->spool, self->values, error))
      return FALSE;
  table->n_rows = bw_spool_get_n_rows (table->spool);

  for (guint i = 0; i < table->columns->len; i++) {
    BwColumn *column = BW_COLUMN (table, i);

    if (column->kind == BW_CELL_STAMP)
      column->role = BW_ROLE_TIME;
    /* A column of dates alone has gone into the times beside it, or times nothing. */
    if ((int) i == self->date_column && (self->time_column >= 0 || !column->first_stamp.has_time))
      column->kind = BW_CELL_TEXT;
  }
  return bw_lines_finish (lines, error);
}

BwTable *
bw_table_read (BwSource *source, const BwOptions *options, GCancellable *cancellable,
               GError **error)
{
  g_autoptr (GPtrArray) sample = read_sample (source->path, error);
  g_autoptr (BwTable) self = g_new0 (BwTable, 1);

  self->preamble = g_ptr_array_new_with_free_func (g_free);
  self->columns = g_array_new (FALSE, FALSE, sizeof (BwColumn));
  if (sample == NULL || !bw_table_find_layout (self, sample, options, error) ||
      !bw_table_read_preamble (self, sample, source, error))
    return NULL;
  return parse_rows (self, source, options, cancellable, error) ? g_steal_pointer (&self) : NULL;
}
