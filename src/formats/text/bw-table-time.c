/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds what times a table's rows. */

#include "formats/text/bw-table-time.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"

#define VALUE(values, i) g_array_index ((values), double, (i))

double
bw_text_median (const GArray *values, gboolean of_steps)
{
  g_autofree float *kept = g_new (float, values->len + 1);
  gssize n = 0;

  for (guint i = of_steps; i < values->len; i++) {
    const double value = VALUE (values, i) - (of_steps ? VALUE (values, i - 1) : 0);

    if (fabs (value) < FLT_MAX && (!of_steps || value > 0))
      kept[n++] = (float) value;
  }
  return bw_quantile_in_place (kept, n, 0.5);
}

double
bw_time_unit_seconds (BwTimeUnit unit)
{
  static const double seconds[] = { 0, 1, 1e-3, 1e-6, 1.0 / 1024 };

  return seconds[unit];
}

gboolean
bw_text_fail_backwards (gint64 row, GError **error)
{
  return BW_FAIL (
      error, BW_ERROR_UNREADABLE,
      _ ("The time runs backwards at row %.0f. Sort the table from oldest to newest, or split it "
         "there. If the clocks went back, open it in the time zone where it was recorded."),
      (double) row + 1);
}

int
bw_text_time_column (const BwTable *table)
{
  int best = -1;
  int best_rank = 0;

  for (guint i = 0; i < table->columns->len; i++) {
    const BwColumn *column = BW_COLUMN (table, i);
    const int rank =
        column->kind == BW_CELL_STAMP ? 2 : 1 + 2 * (bw_table_time_unit (table, i) > 0);

    if (column->role == BW_ROLE_TIME && column->kind != BW_CELL_TEXT && rank > best_rank) {
      best = (int) i;
      best_rank = rank;
    }
  }
  return best;
}

void
bw_text_read_start (BwSource *source, const BwTable *table, double first_row_s)
{
  for (guint i = 0; i < table->columns->len && table->n_rows > 0; i++) {
    const BwColumn *column = BW_COLUMN (table, i);
    double first = NAN;

    if ((column->role != BW_ROLE_TIME && column->role != BW_ROLE_BEAT) ||
        column->kind == BW_CELL_TEXT)
      continue;
    bw_spool_read (table->spool, i, 0, 1, &first, NULL);

    g_autoptr (GDateTime) clock = bw_table_clock_at (table, i, first);

    if (clock == NULL)
      continue;
    g_clear_pointer (&source->start, g_date_time_unref);
    source->start = g_date_time_add_seconds (clock, -first_row_s);
    return;
  }
}
