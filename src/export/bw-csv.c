/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Appends the cells of a CSV file, in no locale. */

#include "export/bw-csv.h"

#include <math.h>
#include <string.h>

#include "base/bw-number.h"

/* A spreadsheet would run a cell that starts like a formula, so such text gets an apostrophe. */
void
bw_csv_text (GString *out, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  g_autoptr (GString) cell = g_string_new (valid);

  if (cell->len > 0 && strchr ("=+-@\t\r", valid[strspn (valid, " ")]) != NULL)
    g_string_prepend_c (cell, '\'');
  if (strpbrk (cell->str, ",;\t\"\r\n") != NULL) {
    g_string_replace (cell, "\"", "\"\"", 0);
    g_string_append_printf (out, "\"%s\",", cell->str);
  } else {
    g_string_append (g_string_append (out, cell->str), ",");
  }
}

void
bw_csv_number (GString *out, double value, int decimals)
{
  if (isfinite (value))
    bw_number_append (out, value, decimals);
  g_string_append_c (out, ',');
}

void
bw_csv_end_row (GString *out)
{
  out->str[out->len - 1] = '\n';
}
