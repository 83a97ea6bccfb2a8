/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Splits a line of a table into cells, and tells what each holds. */

#include "formats/text/bw-row.h"

#include <string.h>

#include "base/bw-number.h"

/* No number or date is longer. */
#define MOST_VALUE_BYTES 64
#define MOST_STRAY_BYTES 3

static inline gboolean
is_blank (char c)
{
  return c == ' ' || c == '\t';
}

static inline BwCell
trim (const char *start, const char *end)
{
  while (start < end && (is_blank (*start) || *start == '"' || *start == '\''))
    start++;
  while (end > start && (is_blank (end[-1]) || end[-1] == '"' || end[-1] == '\''))
    end--;
  return (BwCell){ start, end };
}

/* Between blanks, a time stays with its date and a unit with its label. */
static gboolean
continues_cell (const char *start, const char *stop, const char *end)
{
  const char *next = stop + 1;

  if (next >= end)
    return FALSE;
  if (*next == '(' || *next == '[')
    return !g_ascii_isdigit (*start) && *start != '[';
  if (end - next >= 2 &&
      (g_ascii_strncasecmp (next, "AM", 2) == 0 || g_ascii_strncasecmp (next, "PM", 2) == 0))
    return g_ascii_isdigit (stop[-1]);
  return end - next >= 3 && (next[1] == ':' || next[2] == ':') &&
         memchr (start, ':', stop - start) == NULL && stop - start >= 8 &&
         bw_cell_classify ((BwCell){ start, stop }) == BW_CELL_STAMP;
}

static const char *
find_cell_end (const char *at, const char *end, char separator)
{
  const char *stop = at;

  while (stop < end && *stop == ' ')
    stop++;
  if (stop < end && *stop == '"') {
    do
      stop = memchr (stop + 1, '"', end - stop - 1);
    while (stop != NULL && stop + 1 < end && stop[1] == '"' && ++stop < end);
    if (stop == NULL)
      stop = at;
  }
  if (separator != ' ') {
    while (stop < end && *stop != separator)
      stop++;
    return stop;
  }
  while (stop < end && (!is_blank (*stop) || continues_cell (at, stop, end)))
    stop++;
  return stop;
}

guint
bw_row_split (const char *line, gsize length, char separator, BwCell *cells, guint most)
{
  const char *end = line + length;
  guint n_filled = 0;

  for (guint n = 0; line < end; n++) {
    while (separator == ' ' && line < end && is_blank (*line))
      line++;

    const char *stop = find_cell_end (line, end, separator);
    const BwCell cell = trim (line, stop);

    if (n < most)
      cells[n] = cell;
    if (cell.end > cell.start)
      n_filled = n + 1;
    line = stop + 1;
  }
  return n_filled;
}

/* Whether @text starts with what a spreadsheet writes for a formula that failed. */
static gboolean
is_spreadsheet_error (const char *text)
{
  static const char *const errors[] = { "#N/A",  "#REF!",  "#VALUE!", "#DIV/0!",
                                        "#NUM!", "#NAME?", "#NULL!" };

  for (gsize i = 0; *text == '#' && i < G_N_ELEMENTS (errors); i++)
    if (g_str_has_prefix (text, errors[i]))
      return TRUE;
  return FALSE;
}

gboolean
bw_row_is_comment (const char *line)
{
  line += strspn (line, " \t\"");
  return (*line == '#' && !is_spreadsheet_error (line)) || *line == '%' ||
         g_str_has_prefix (line, "//");
}

/* Copies the cell with each kind of digit, minus and space in its ASCII form. */
static gboolean
copy_plain (BwCell cell, char *out)
{
  if (cell.end - cell.start >= MOST_VALUE_BYTES)
    return FALSE;
  for (const char *at = cell.start; at < cell.end; at = g_utf8_next_char (at)) {
    if (g_ascii_isgraph (*at)) {
      *out++ = *at;
      continue;
    }

    gunichar c = g_utf8_get_char (at);

    /* Full-width forms, then the minus sign and dashes, then the Arabic decimal mark. */
    if (c >= 0xff01 && c <= 0xff5e)
      c -= 0xff01 - '!';
    else if (c == 0x2212 || c == 0x2013 || c == 0x2010)
      c = '-';
    else if (c == 0x066b)
      c = '.';
    else if (g_unichar_isdigit (c))
      c = '0' + g_unichar_digit_value (c);
    else if (g_unichar_isspace (c))
      c = ' ';
    else if (c == 0x2019)
      c = '\'';
    else if (g_unichar_type (c) == G_UNICODE_FORMAT || g_unichar_iscntrl (c))
      continue;
    *out++ = (char) (c < 0x80 ? c : (g_unichar_isalpha (c) ? 'x' : '?'));
  }
  *out = '\0';
  return TRUE;
}

/* Takes out marks that stand between a digit and exactly three more. */
static void
remove_grouping (char *text, char mark)
{
  char *out = text;

  for (const char *at = text; *at != '\0'; at++) {
    const gboolean leading_zero =
        out > text && out[-1] == '0' && strspn (text, "-+0") >= (gsize) (out - text);

    if (*at == mark || strchr (",. '", *at) == NULL || out == text || !g_ascii_isdigit (out[-1]) ||
        leading_zero || strspn (at + 1, "0123456789") != 3)
      *out++ = *at;
  }
  *out = '\0';
}

static gboolean
means_nothing (const char *text)
{
  static const char *const words[] = { "",     "nan", "-nan", "na",  "n/a",  "null",
                                       "none", "-",   "--",   "inf", "-inf", "?" };

  return bw_name_index (words, G_N_ELEMENTS (words), text) >= 0 || is_spreadsheet_error (text);
}

/* Accountants write −99 as “(99)” or “99-”, and so do spreadsheets that are set up for them. */
static void
move_sign_to_front (char *text)
{
  const gsize length = strlen (text);

  if (length > 2 && text[0] == '(' && text[length - 1] == ')' && text[1] != '-') {
    text[0] = '-';
    text[length - 1] = '\0';
  } else if (length > 1 && text[length - 1] == '-' &&
             (g_ascii_isdigit (text[0]) || text[0] == '.')) {
    memmove (text + 1, text, length - 1);
    text[0] = '-';
  }
}

BwCellKind
bw_cell_read_number (BwCell cell, char mark, double *value)
{
  char plain[MOST_VALUE_BYTES] = { 0 };

  if (bw_number_parse_range (cell.start, cell.end, mark, value))
    return BW_CELL_NUMBER;
  if (!copy_plain (cell, plain))
    return BW_CELL_TEXT;
  if (means_nothing (g_strstrip (plain)))
    return BW_CELL_EMPTY;
  move_sign_to_front (plain);
  remove_grouping (plain, mark);
  if (bw_number_parse (plain, value))
    return BW_CELL_NUMBER;

  /* A letter in front makes a label, such as V1. */
  const gsize length = strlen (plain);
  char *start = plain + strspn (plain, "?*~`=\"'([<>_ ");
  char *end = plain + length;

  while (end > start && !g_ascii_isdigit (end[-1]))
    end--;
  *end = '\0';
  return length - (end - start) <= MOST_STRAY_BYTES && bw_number_parse (start, value)
             ? BW_CELL_MENDED
             : BW_CELL_TEXT;
}

BwCellKind
bw_cell_classify (BwCell cell)
{
  const gboolean has_blank = memchr (cell.start, ' ', cell.end - cell.start) != NULL;
  double value;
  BwStamp stamp;

  if (bw_number_parse_range (cell.start, cell.end, '.', &value) ||
      bw_number_parse_range (cell.start, cell.end, ',', &value))
    return BW_CELL_NUMBER;
  if (bw_stamp_parse (cell.start, cell.end, BW_DATE_ORDER_UNKNOWN, &stamp))
    return BW_CELL_STAMP;

  const BwCellKind kind =
      MAX (bw_cell_read_number (cell, '.', &value), bw_cell_read_number (cell, ',', &value));

  /* “512 498” may be two numbers, and so may “1,024.5”: a layout that says so must rank higher. */
  return kind == BW_CELL_NUMBER &&
                 (has_blank || memchr (cell.start, ',', cell.end - cell.start) != NULL)
             ? BW_CELL_MENDED
             : kind;
}

char *
bw_cell_dup (BwCell cell)
{
  return g_strndup (cell.start, cell.end - cell.start);
}
