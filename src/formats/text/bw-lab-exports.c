/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the headers of LabChart's and AcqKnowledge's text exports. */

#include "formats/text/bw-lab-exports.h"

#include "base/bw-number.h"
#include "formats/bw-limits.h"

/* The cells after @key in its line of the preamble; none if there is no such line. */
static GPtrArray *
find_cells (const BwTable *table, const char *key)
{
  GPtrArray *found = g_ptr_array_new_with_free_func (g_free);
  g_autofree BwCell *cells = g_new (BwCell, BW_MAX_CHANNELS + 1);

  for (guint i = 0; i < table->preamble->len && found->len == 0; i++) {
    const char *line = table->preamble->pdata[i];
    const guint n =
        g_str_has_prefix (line + (*line == '"'), key)
            ? bw_row_split (line, strlen (line), table->separator, cells, BW_MAX_CHANNELS + 1)
            : 0;

    for (guint k = 1; k < MIN (n, BW_MAX_CHANNELS + 1); k++)
      g_ptr_array_add (found, bw_cell_dup (cells[k]));
  }
  return found;
}

/* The rate that a text such as “0.005 s” or “4 msec/sample” gives, or 0. */
static double
rate_of_period (const char *text)
{
  g_auto (GStrv) words = g_strsplit_set (text, " /", 3);
  double period;

  if (g_strv_length (words) < 2 || !bw_number_parse (words[0], &period) ||
      !(period * bw_unit_seconds (words[1]) > 0))
    return 0;
  return 1 / (period * bw_unit_seconds (words[1]));
}

/* The channels are the last columns of numbers. Returns the first of @n, or -1. */
static int
find_first_channel (const BwTable *table, guint n)
{
  guint end = table->columns->len;

  while (end > 0 && BW_COLUMN (table, end - 1)->kind != BW_CELL_NUMBER)
    end--;
  return n > 0 && n <= end ? (int) (end - n) : -1;
}

static void
read_labchart (BwTable *table)
{
  g_autoptr (GPtrArray) interval = find_cells (table, "Interval=");
  g_autoptr (GPtrArray) titles = find_cells (table, "ChannelTitle=");
  g_autoptr (GPtrArray) units = find_cells (table, "UnitName=");
  g_autoptr (GPtrArray) ranges = find_cells (table, "Range=");
  const int first = find_first_channel (table, MAX (titles->len, ranges->len));

  if (interval->len > 0)
    table->rate_hz = rate_of_period (interval->pdata[0]);
  if (first < 0 || interval->len + titles->len == 0)
    return;
  for (guint i = 0; i < table->columns->len; i++)
    bw_column_set_label (BW_COLUMN (table, i), i == 0 && first > 0 ? "Time (s)" : "", NULL);
  for (guint i = 0; i < titles->len; i++) {
    const char *range_unit = i < ranges->len ? strrchr (ranges->pdata[i], ' ') : NULL;
    const char *unit = range_unit != NULL ? range_unit + 1 : "";

    if (i < units->len && !g_str_equal (units->pdata[i], "*"))
      unit = units->pdata[i];
    bw_column_set_label (BW_COLUMN (table, first + i), titles->pdata[i], unit);
  }
}

static char *
bare_line (const BwTable *table, guint index)
{
  char *line = g_strdup (index < table->preamble->len ? table->preamble->pdata[index] : "");

  return g_strstrip (g_strdelimit (line, "\t;\"", ' '));
}

/* The period, the number of channels, and then a name and a unit for each, on a line apiece. */
static void
read_acqknowledge (BwTable *table)
{
  for (guint i = 0; i < table->preamble->len; i++) {
    g_autofree char *period = bare_line (table, i);
    g_autofree char *count = bare_line (table, i + 1);
    const guint n = (guint) MIN (g_ascii_strtoull (count, NULL, 10), BW_MAX_CHANNELS);
    const int first = find_first_channel (table, n);

    if (strstr (period, "/sample") == NULL || strstr (count, " channel") == NULL || first < 0)
      continue;
    table->rate_hz = rate_of_period (period);
    for (guint k = 0; k < n; k++) {
      g_autofree char *label = bare_line (table, i + 2 + 2 * k);
      g_autofree char *unit = bare_line (table, i + 3 + 2 * k);

      bw_column_set_label (BW_COLUMN (table, first + k), label, unit);
    }
    if (first > 0)
      BW_COLUMN (table, 0)->role = BW_ROLE_TIME;
    return;
  }
}

void
bw_lab_export_read_preamble (BwTable *table)
{
  read_labchart (table);
  read_acqknowledge (table);
}

GDateTime *
bw_lab_export_find_clock (const char *line)
{
  static const char key[] = "ExcelDateTime=";

  if (!g_str_has_prefix (line, key))
    return bw_clock_find (line);

  /* Unlike the date beside it, the serial number leaves no doubt about day and month. */
  const char *start = line + strlen (key) + strspn (line + strlen (key), "\t ;,");
  g_autofree char *number = g_strndup (start, strcspn (start, "\t ;"));
  double days;
  GDateTime *clock = bw_number_parse (number, &days) ? bw_serial_day_to_clock (days) : NULL;

  return clock != NULL ? clock : bw_clock_find (line);
}

gboolean
bw_lab_export_changes_setup (const BwTable *table, const char *line)
{
  return (g_str_has_prefix (line, "Interval=") || g_str_has_prefix (line, "ChannelTitle=")) &&
         !g_ptr_array_find_with_equal_func (table->preamble, line, g_str_equal, NULL);
}
