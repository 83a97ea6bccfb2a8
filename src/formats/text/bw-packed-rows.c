/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Unpacks rows that hold several intervals or samples, into a row for each. Straps write a row for
 * each packet, and watches a whole ECG in one cell. Every place where such a list could stand is
 * tried, and the one that explains the most values is taken. */

#include "formats/text/bw-packed-rows.h"

#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-label.h"
#include "formats/text/bw-row.h"
#include "formats/text/bw-table.h"

#define MOST_CELLS 24
/* The other cells are repeated for each value. */
#define MOST_OTHER_BYTES 512
#define SURVEY_ROWS 300
/* Successive intervals are seldom further apart than this, even in fibrillation. */
#define ALIKE_RATIO 1.6
#define LEAST_PACKET 8
#define LEAST_LONE_LIST 25

typedef struct {
  char separator;
  char decimal;
  guint column;
  /* The list runs on to the end of the line, and does not keep to one cell. */
  gboolean to_end;
} Place;

struct _BwPackedRows {
  Place place;
  gboolean of_intervals;
  gboolean lists_seen;
  const char *line;
  BwCell list;
  const char *at;
  GString *row;
};

/* What the rows hold at a place. */
typedef struct {
  guint n_rows;
  guint n_broken;
  guint n_values;
  guint n_in_range;
  guint n_pairs;
  guint n_alike;
  /* Rows that hold another number of values than the row before. */
  guint n_changes;
  guint n_rising;
  /* Sums of the steps: within rows, from a row's last value to the next row's first, and from
   * first value to first value. */
  double along;
  double seams;
  double across;
} Survey;

typedef struct {
  guint n;
  guint n_in_range;
  guint n_alike;
  double first;
  double last;
  double along;
} List;

static gboolean
parts_values (char c, char decimal)
{
  return c != decimal && strchr (" \t,;|[]{}\"'", c) != NULL;
}

static gboolean
next_value (const char **at, const char *end, char decimal, BwCell *value)
{
  while (*at < end && parts_values (**at, decimal))
    ++*at;
  value->start = *at;
  while (*at < end && !parts_values (**at, decimal))
    ++*at;
  value->end = *at;
  return value->end > value->start;
}

/* The text at @place, with its quotes; empty if the row ends before it. */
static BwCell
find_list (const Place *place, const char *line)
{
  const char *end = line + strlen (line);
  BwCell cells[MOST_CELLS];

  if (place->column == 0 && place->to_end)
    return (BwCell){ line, end };
  if (bw_row_split (line, end - line, place->separator, cells, MOST_CELLS) <= place->column)
    return (BwCell){ end, end };

  BwCell list = cells[place->column];

  if (list.start > line && list.start[-1] == '"' && *list.end == '"')
    list = (BwCell){ list.start - 1, list.end + 1 };
  return (BwCell){ list.start, place->to_end ? end : list.end };
}

/* In milliseconds or in seconds. A leading zero shows the decimals after a comma. */
static gboolean
could_be_interval (BwCell cell, double value, char decimal)
{
  if (value >= 100 && value < 3000)
    return *cell.start != '0';
  return value >= 0.1 && value < 3 && memchr (cell.start, decimal, cell.end - cell.start) != NULL;
}

/* In “0,1;0,2” the commas part nothing. */
static gboolean
has_decimal_commas (BwCell text)
{
  gboolean comma = FALSE;
  gboolean other = FALSE;

  for (const char *at = text.start + 1; at + 1 < text.end; at++) {
    comma |= *at == ',' && g_ascii_isdigit (at[-1]) && g_ascii_isdigit (at[1]);
    other |= strchr (" \t;|", *at) != NULL && g_ascii_isdigit (at[-1]) && g_ascii_isdigit (at[1]);
  }
  return comma && other;
}

/* Any spelling of the sign will do, but no grouping: in a list the other mark parts values. */
static gboolean
read_value (BwCell cell, char decimal, double *value)
{
  return bw_number_parse_range (cell.start, cell.end, decimal, value) ||
         (memchr (cell.start, '.', cell.end - cell.start) == NULL &&
          bw_cell_read_number (cell, decimal, value) == BW_CELL_NUMBER);
}

/* Returns FALSE if @text is no list of numbers. */
static gboolean
read_list (BwCell text, char decimal, List *list)
{
  guint n_words = 0;
  BwCell cell;
  double value;

  *list = (List){ 0 };
  for (const char *at = text.start; next_value (&at, text.end, decimal, &cell);) {
    if (!read_value (cell, decimal, &value)) {
      if (list->n == 0 && bw_cell_classify (cell) != BW_CELL_EMPTY)
        return FALSE;
      n_words += bw_cell_classify (cell) != BW_CELL_EMPTY;
      continue;
    }
    if (bw_value_is_filler (value) || (value == 0 && list->n > 0 && list->n_in_range == list->n))
      continue;
    if (list->n++ == 0) {
      list->first = value;
    } else {
      list->along += fabs (value - list->last);
      list->n_alike += value < ALIKE_RATIO * list->last && list->last < ALIKE_RATIO * value;
    }
    list->n_in_range += could_be_interval (cell, value, decimal);
    list->last = value;
  }
  return n_words <= list->n / 50 && (decimal == ',' || !has_decimal_commas (text));
}

static Survey
survey_place (const Place *place, const GPtrArray *sample, guint first)
{
  Survey survey = { 0 };
  List before = { 0 };
  List list;

  for (guint i = first;
       i < sample->len && survey.n_rows < SURVEY_ROWS && survey.n_broken <= 2 + survey.n_rows / 10;
       i++) {
    if (bw_row_is_comment (sample->pdata[i]))
      continue;
    if (!read_list (find_list (place, sample->pdata[i]), place->decimal, &list)) {
      survey.n_broken++;
      continue;
    }
    if (list.n == 0 || (list.n == 1 && list.first == 0))
      continue;
    if (survey.n_rows++ > 0) {
      survey.n_changes += list.n != before.n;
      survey.n_rising += list.first > before.first;
      survey.seams += fabs (list.first - before.last);
      survey.across += fabs (list.first - before.first);
    }
    survey.n_values += list.n;
    survey.n_in_range += list.n_in_range;
    survey.n_pairs += list.n - 1;
    survey.n_alike += list.n_alike;
    survey.along += list.along;
    before = list;
  }
  return survey;
}

/* What the labels above the rows say of a place. */
typedef struct {
  BwRole role;
  /* There are several, and they end where the rows' cells do, or where the list begins. */
  gboolean fit;
  /* The next column is something else, and not the “RR2” after an “RR1”. */
  gboolean other_follows;
} Heading;

static Heading
read_heading (const Place *place, const GPtrArray *sample, guint first)
{
  const char *row = sample->pdata[first];
  BwCell cells[MOST_CELLS + 1];
  const guint n_cells = bw_row_split (row, strlen (row), place->separator, cells, 0);

  for (guint i = first; i-- > 0;) {
    const char *line = sample->pdata[i];
    const guint n = bw_row_split (line, strlen (line), place->separator, cells, MOST_CELLS + 1);

    if (n <= place->column || bw_cell_classify (cells[place->column]) != BW_CELL_TEXT ||
        strchr ("[-0123456789", *cells[place->column].start) != NULL)
      continue;

    g_autofree char *label = bw_cell_dup (cells[place->column]);
    g_autofree char *next = n > place->column + 1 ? bw_cell_dup (cells[place->column + 1]) : NULL;
    const gsize stem = strcspn (label, "0123456789");

    return (Heading){
      .role = bw_label_role (label, ""),
      .fit = n > 1 && n == (place->to_end ? place->column + 1 : n_cells),
      .other_follows = next != NULL &&
                       (strncmp (label, next, stem) != 0 || strpbrk (next, "0123456789") == NULL),
    };
  }
  return (Heading){ .role = BW_ROLE_UNKNOWN };
}

static gboolean
holds_intervals (const Place *place, const Survey *survey, const Heading *heading)
{
  const gboolean labelled = heading->role == BW_ROLE_INTERVAL;

  if (survey->n_in_range < 0.95 * survey->n_values || survey->n_alike < 0.8 * survey->n_pairs)
    return FALSE;
  /* A second interval comes only once the heart beats faster than the packets. */
  if (survey->n_pairs == 0)
    return labelled || (place->column == 0 && place->to_end);
  /* Rows of one length may be several subjects side by side, or numbers with a decimal comma. */
  return survey->n_changes >= 2 ||
         (labelled && !heading->other_follows && survey->n_pairs >= 2 * survey->n_rows);
}

static gboolean
holds_samples (const Place *place, const Survey *survey, const Heading *heading)
{
  if (survey->n_rows == 1)
    return survey->n_values >= LEAST_LONE_LIST;

  const gboolean declared = heading->fit && survey->n_values >= LEAST_PACKET * survey->n_rows;
  const double along = survey->along / MAX (survey->n_pairs, 1);
  const double seam = survey->seams / (survey->n_rows - 1);
  const double across = survey->across / (survey->n_rows - 1);

  if (declared)
    return !place->to_end || along <= 2 * across;
  /* A wave runs on along each row and into the next, where channels run down the columns. A first
   * value that always rises is the time. */
  return survey->n_pairs >= 2 * survey->n_rows && along < 0.7 * across && seam < 0.85 * across &&
         seam < 3 * along && survey->n_rising + 1 < survey->n_rows;
}

/* Takes @place if it explains more values than *@most. */
static void
try_place (BwPackedRows *best, guint *most, const Place *place, const GPtrArray *sample,
           guint first)
{
  const Survey survey = survey_place (place, sample, first);

  if (survey.n_values <= *most || survey.n_broken > survey.n_rows / 10)
    return;

  const Heading heading = read_heading (place, sample, first);
  const gboolean of_intervals = holds_intervals (place, &survey, &heading);

  if ((place->to_end && heading.other_follows) || heading.role == BW_ROLE_TIME ||
      !(of_intervals || holds_samples (place, &survey, &heading)))
    return;
  *most = survey.n_values;
  best->place = *place;
  best->lists_seen = survey.n_pairs > 0;
  best->of_intervals = of_intervals && survey.n_values < LEAST_PACKET * survey.n_rows;
}

/* The line that holds the sample's middle byte, which is past any preamble. */
static guint
find_middle (const GPtrArray *sample)
{
  gsize total = 0;
  guint line = 0;

  for (guint i = 0; i < sample->len; i++)
    total += strlen (sample->pdata[i]);
  for (gsize sum = 0; line + 1 < sample->len; line++) {
    sum += strlen (sample->pdata[line]);
    if (2 * sum > total)
      break;
  }
  return line;
}

BwPackedRows *
bw_packed_rows_detect (const GPtrArray *sample, BwDecimal decimal)
{
  const guint first = find_middle (sample);
  const char *row = sample->len > 0 ? sample->pdata[first] : "";
  const char *const marks[] = {
    [BW_DECIMAL_UNKNOWN] = ".,", [BW_DECIMAL_POINT] = ".", [BW_DECIMAL_COMMA] = ","
  };
  BwPackedRows best = { 0 };
  guint most = 0;

  for (const char *separator = ",;\t| "; *separator != '\0'; separator++) {
    const guint n_cells = bw_row_split (row, strlen (row), *separator, NULL, 0);

    for (guint column = 0; column < MIN (n_cells + (n_cells > 1), MOST_CELLS); column++)
      for (const char *mark = marks[decimal]; *mark != '\0'; mark++) {
        /* Under a separator that the row lacks, the heading would go unheard. */
        if (*mark == *separator || (n_cells == 1 && strpbrk (row, "\t;|, ") != NULL && *row != '"'))
          continue;
        try_place (&best, &most, &(Place){ *separator, *mark, column, TRUE }, sample, first);
        try_place (&best, &most, &(Place){ *separator, *mark, column, FALSE }, sample, first);
      }
  }
  if (most == 0)
    return NULL;
  best.row = g_string_new (NULL);
  return g_memdup2 (&best, sizeof best);
}

void
bw_packed_rows_free (BwPackedRows *self)
{
  g_string_free (self->row, TRUE);
  g_free (self);
}

int
bw_packed_rows_get_column (const BwPackedRows *self, gboolean *of_intervals)
{
  *of_intervals = self->of_intervals;
  return self->lists_seen ? (int) self->place.column : -1;
}

gboolean
bw_packed_rows_feed (BwPackedRows *self, const char *line)
{
  List list;

  self->at = NULL;
  if (strpbrk (line, " \t,;|[") == NULL || bw_row_is_comment (line))
    return FALSE;
  self->line = line;
  self->list = find_list (&self->place, line);
  if (!read_list (self->list, self->place.decimal, &list) ||
      (self->of_intervals && list.n > 1 &&
       (list.first < 0.1 * list.last || list.n_in_range == 0)) ||
      (self->list.start - line) + strlen (self->list.end) > MOST_OTHER_BYTES)
    return FALSE;
  self->at = self->list.start;
  return list.n > 0 || memchr (self->at, '[', self->list.end - self->at) != NULL;
}

const char *
bw_packed_rows_next (BwPackedRows *self)
{
  BwCell value;

  if (self->at == NULL || !next_value (&self->at, self->list.end, self->place.decimal, &value)) {
    self->at = NULL;
    return NULL;
  }
  g_string_truncate (self->row, 0);
  g_string_append_len (self->row, self->line, self->list.start - self->line);
  g_string_append_len (self->row, value.start, value.end - value.start);
  return g_string_append (self->row, self->list.end)->str;
}
