/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works out from a table's first lines how it is written: separator, decimal mark, columns, labels.
 */

#include "formats/text/bw-table-layout.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"

#define MOST_CELLS (BW_MAX_CHANNELS + 1)
/* With this many rows, decimals would have shown a leading zero somewhere. */
#define ROWS_TO_BE_SURE 100

typedef struct {
  guint n;
  BwCell cells[MOST_CELLS];
} Row;

static void
split (const GPtrArray *sample, guint line, char separator, Row *row)
{
  const char *text = sample->pdata[line];

  row->n =
      bw_row_is_comment (text)
          ? 0
          : MIN (bw_row_split (text, strlen (text), separator, row->cells, MOST_CELLS), MOST_CELLS);
}

/* How much of a line reads as values, from 0 to 1. */
static double
value_share (const Row *row)
{
  double values = 0;
  guint filled = 0;

  for (guint i = 0; i < row->n; i++) {
    const BwCellKind kind = bw_cell_classify (row->cells[i]);

    filled += kind != BW_CELL_EMPTY;
    values += kind == BW_CELL_MENDED ? 0.4 : kind >= BW_CELL_NUMBER;
  }
  return filled > 0 ? values / filled : 0;
}

static double
score_separator (const GPtrArray *sample, char separator)
{
  double score = 0;
  Row row;

  for (guint line = sample->len / 2; line < sample->len; line++) {
    split (sample, line, separator, &row);
    score += value_share (&row);
  }
  return score;
}

/* Rows such as “215,145” are one number with a decimal comma, or two whole numbers. */
typedef struct {
  guint n_rows;
  guint n_without_comma;
  gboolean leading_zero;
  gboolean all_small;
  gboolean all_tenths;
  gboolean counts_up;
  gboolean has_stamps;
} Pairs;

static Pairs
survey_pairs (const GPtrArray *sample)
{
  Pairs pairs = { .all_small = TRUE, .all_tenths = TRUE, .counts_up = TRUE };
  double previous = NAN;
  double step = NAN;
  Row row;

  for (guint line = 0; line < sample->len; line++) {
    double first = 0;

    split (sample, line, ',', &row);
    if (row.n == 0 || value_share (&row) < 1)
      continue;
    pairs.n_without_comma += row.n == 1;
    if (row.n != 2)
      continue;

    const gssize n_digits = row.cells[1].end - row.cells[1].start;

    pairs.has_stamps |= bw_cell_read_number (row.cells[0], '.', &first) != BW_CELL_NUMBER;
    pairs.leading_zero |= n_digits > 1 && *row.cells[1].start == '0';
    pairs.all_small &= fabs (first) < 10;
    pairs.all_tenths &= n_digits == 1;
    if (pairs.n_rows == 1)
      step = first - previous;
    if (pairs.n_rows >= 1)
      pairs.counts_up &= step > 0 && fabs (first - previous - step) <= (step > 2);
    previous = first;
    pairs.n_rows++;
  }
  return pairs;
}

/* The number of labels in the last line before the values, if commas part them. */
static guint
count_header_cells (const GPtrArray *sample)
{
  guint count = 0;
  Row row;

  for (guint line = 0; line < sample->len; line++) {
    split (sample, line, ',', &row);
    if (value_share (&row) == 1)
      break;
    g_autofree char *second = row.n == 2 ? bw_cell_dup (row.cells[1]) : NULL;

    /* “Unit,µV” speaks of one column. */
    if (row.n > 0)
      count = row.n - (second != NULL && strlen (second) > 1 &&
                       strpbrk (second, "0123456789") == NULL && bw_unit_millivolts (second) > 0 &&
                       bw_label_role (sample->pdata[line], "") != BW_ROLE_TIME);
  }
  return count;
}

static gboolean
settle_comma (BwTable *self, const GPtrArray *sample, const BwOptions *options, GError **error)
{
  const Pairs pairs = survey_pairs (sample);
  const gboolean two_labels = count_header_cells (sample) == 2;
  const gboolean decimals_show = pairs.leading_zero || pairs.n_without_comma > 1;
  gboolean two_columns;

  if (pairs.n_rows == 0)
    return TRUE;
  if (options->decimal != BW_DECIMAL_UNKNOWN)
    two_columns = options->decimal == BW_DECIMAL_POINT;
  else if (decimals_show)
    two_columns = FALSE;
  else if (two_labels || pairs.has_stamps)
    two_columns = TRUE;
  else if (pairs.all_small || pairs.all_tenths || count_header_cells (sample) == 1)
    two_columns = FALSE;
  else if (pairs.counts_up || pairs.n_rows >= ROWS_TO_BE_SURE)
    two_columns = TRUE;
  else
    return BW_FAIL (error, BW_ERROR_NEEDS_DECIMAL,
                    _ ("Each row could be two numbers, or one with a decimal comma. Say which with "
                       "--decimal point or --decimal comma."));

  if (two_columns)
    self->separator = ',';
  return TRUE;
}

static gboolean
choose_separator (BwTable *self, const GPtrArray *sample, const BwOptions *options, GError **error)
{
  /* With no tab in it, a line is one column. The first to score best wins. */
  static const char separators[] = "\t;|, ";
  double scores[sizeof separators] = { 0 };
  gsize best = 0;

  for (gsize i = 0; separators[i] != '\0'; i++) {
    scores[i] = score_separator (sample, separators[i]);
    if (scores[i] > scores[best] + 0.01 * sample->len)
      best = i;
  }
  self->separator = separators[best];

  const double comma_score = scores[strchr (separators, ',') - separators];
  const Pairs pairs = survey_pairs (sample);
  const gboolean has_tab = strchr (sample->pdata[sample->len * 3 / 4], '\t') != NULL;

  /* Grouped thousands, as in “1,023.5” among “987.0”, score better when cut at the comma. */
  if (self->separator == ',' && pairs.n_rows > 0 && pairs.n_without_comma > sample->len / 10 &&
      scores[0] > 0.4 * comma_score)
    self->separator = '\t';
  else if (best == 0 && !has_tab && comma_score >= 0.95 * scores[0])
    return settle_comma (self, sample, options, error);
  return TRUE;
}

/* Each column is what most of its cells are, in the later lines. */
static void
find_columns (BwTable *self, const GPtrArray *sample)
{
  g_autofree guint (*votes)[BW_CELL_STAMP + 1] = g_malloc0 (MOST_CELLS * sizeof *votes);
  guint n_rows = 0;
  guint n_columns = 0;
  Row row;

  for (guint line = sample->len / 2; line < sample->len; line++) {
    split (sample, line, self->separator, &row);
    if (value_share (&row) == 0)
      continue;
    for (guint i = 0; i < row.n; i++)
      votes[i][bw_cell_classify (row.cells[i])]++;
    n_rows++;
  }
  for (guint i = 0; i < MOST_CELLS; i++)
    if (votes[i][BW_CELL_EMPTY] + votes[i][BW_CELL_TEXT] + votes[i][BW_CELL_NUMBER] +
            votes[i][BW_CELL_MENDED] + votes[i][BW_CELL_STAMP] >
        MIN (n_rows / 4, 2))
      n_columns = i + 1;

  g_array_set_clear_func (self->columns, bw_column_clear);
  for (guint i = 0; i < n_columns; i++) {
    const guint numbers = votes[i][BW_CELL_NUMBER] + votes[i][BW_CELL_MENDED];
    BwColumn column = { g_strdup (""), g_strdup (""),
                        .kind =
                            votes[i][BW_CELL_STAMP] > numbers ? BW_CELL_STAMP : BW_CELL_NUMBER };

    if (votes[i][BW_CELL_TEXT] > MAX (numbers, votes[i][BW_CELL_STAMP]))
      column.kind = BW_CELL_TEXT;
    g_array_append_val (self->columns, column);
  }
}

static gboolean
is_data (const BwTable *self, const Row *row)
{
  guint n_values = 0;

  for (guint i = 0; i < MIN (row->n, self->columns->len); i++) {
    const BwCellKind wanted = BW_COLUMN (self, i)->kind;
    const BwCellKind kind = bw_cell_classify (row->cells[i]);

    if (wanted == BW_CELL_TEXT || kind == BW_CELL_EMPTY)
      continue;
    if ((kind == BW_CELL_MENDED ? BW_CELL_NUMBER : kind) != wanted)
      return FALSE;
    n_values++;
  }
  return n_values > 0;
}

/* The first row of values that no line of labels follows closely. */
static guint
find_first_row (const BwTable *self, const GPtrArray *sample)
{
  guint first = sample->len;
  guint run = 0;
  Row row;

  for (guint line = 0; line < sample->len && run < 3; line++) {
    split (sample, line, self->separator, &row);
    if (row.n == 0 || (row.n == 1 && bw_cell_classify (row.cells[0]) == BW_CELL_EMPTY))
      continue;
    if (is_data (self, &row)) {
      if (run++ == 0)
        first = line;
    } else if (value_share (&row) < 0.5 && line + 1 < sample->len) {
      run = 0;
    }
  }
  return first;
}

static char
find_decimal_mark (const BwTable *self, const GPtrArray *sample, guint first)
{
  int commas = 0;
  int points = 0;
  Row row;

  for (guint line = first; line < sample->len; line++) {
    split (sample, line, self->separator, &row);
    for (guint i = 0; i < MIN (row.n, self->columns->len); i++) {
      const char *at = row.cells[i].end;

      if (BW_COLUMN (self, i)->kind != BW_CELL_NUMBER)
        continue;
      /* The last mark in a number is the decimal one, unless it has come before. */
      while (at > row.cells[i].start && at[-1] != ',' && at[-1] != '.')
        at--;
      if (at > row.cells[i].start &&
          memchr (row.cells[i].start, at[-1], at - 1 - row.cells[i].start) == NULL)
        *(at[-1] == ',' ? &commas : &points) += 1;
    }
  }
  return commas > points ? ',' : '.';
}

static gboolean
is_unit_row (const Row *row)
{
  for (guint i = 0; i < row->n; i++) {
    g_autofree char *text = bw_cell_dup (row->cells[i]);

    if (strlen (text) <= 12 && (bw_unit_millivolts (text) > 0 || bw_unit_seconds (text) > 0) &&
        !g_str_equal (text, "V") && strpbrk (text, "0123456789") == NULL)
      return TRUE;
  }
  return FALSE;
}

/* Splits the nearest line above *@line that is not blank, if it could label the columns. */
static gboolean
split_header (const BwTable *self, guint *line, Row *row)
{
  const char *text = "";

  for (row->n = 0; *line > 0 && row->n == 0;) {
    text = self->preamble->pdata[--*line];

    const char *bare = text + strspn (text, "#%/ ");

    row->n = MIN (bw_row_split (bare, strlen (bare), self->separator, row->cells, MOST_CELLS),
                  MOST_CELLS);
    if (row->n == 1 && bw_cell_classify (row->cells[0]) == BW_CELL_EMPTY)
      row->n = 0;
    /* A first row with one broken cell is no header either. */
    if (value_share (row) > 0.5 && row->n > 1 &&
        (*text == '#' || text + strcspn (text, "0123456789") < row->cells[0].end))
      row->n = 0;
  }
  /* Prose, or a “key,value” line above a single column, labels nothing. */
  if (row->n == 0 ||
      (self->columns->len == 1 &&
       (row->n > 1 || strlen (text) > 40 || text + strcspn (text, ":=,") + 1 < row->cells[0].end)))
    return FALSE;
  return row->n + 1 >= self->columns->len &&
         (self->separator != ' ' || row->n <= self->columns->len);
}

static void
read_labels (BwTable *self)
{
  g_autofree Row *last = g_new0 (Row, 1);
  g_autofree Row *before = g_new0 (Row, 1);
  guint line = self->preamble->len;

  if (!split_header (self, &line, last))
    return;

  const gboolean two_rows =
      is_unit_row (last) && split_header (self, &line, before) && before->n >= last->n;
  const Row *labels = two_rows ? before : last;
  /* R leaves the row names without a label. */
  const guint shift = labels->n + 1 == self->columns->len && labels->n > 1;

  if (labels->n + shift < self->columns->len)
    return;
  for (guint i = shift; i < self->columns->len; i++) {
    g_autofree char *label = bw_cell_dup (labels->cells[i - shift]);
    g_autofree char *unit =
        two_rows && i - shift < last->n
            ? g_strstrip (g_strdelimit (bw_cell_dup (last->cells[i - shift]), "()[]", ' '))
            : NULL;

    bw_column_set_label (BW_COLUMN (self, i), label, unit);
  }
}

gboolean
bw_table_find_layout (BwTable *self, const GPtrArray *sample, const BwOptions *options,
                      GError **error)
{
  if (sample->len > 0) {
    if (!choose_separator (self, sample, options, error))
      return FALSE;
    find_columns (self, sample);
  }
  if (!bw_check_channel_count (self->columns->len, error))
    return FALSE;

  const guint first = find_first_row (self, sample);

  if (first == sample->len)
    return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                    _ ("This text holds no table of numbers. Export the samples, intervals or beat "
                       "times as CSV."));
  for (guint line = 0; line < first; line++)
    g_ptr_array_add (self->preamble, g_strdup (sample->pdata[line]));
  self->first_line = first + 1;
  if (options->decimal == BW_DECIMAL_UNKNOWN)
    self->decimal = find_decimal_mark (self, sample, first);
  else
    self->decimal = options->decimal == BW_DECIMAL_COMMA ? ',' : '.';
  read_labels (self);
  return TRUE;
}
