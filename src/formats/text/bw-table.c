/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A table of numbers with labelled columns. */

#include "formats/text/bw-table.h"

#include <math.h>

/* Only nanoseconds count this high, whatever year they count from. */
#define LEAST_NANOSECOND_CLOCK 1e17
/* Spreadsheets count days from the end of 1899. */
#define SERIAL_DAY_OF_1970 25569
#define DAY_S 86400.0
/* Rows this close are days: as seconds they would come at over 25 kHz. */
#define LONGEST_SERIAL_STEP 4e-5
#define SERIAL_PROBE_ROWS 200

gboolean
bw_value_is_filler (double value)
{
  return value == G_MAXUINT16 || value == 65.535 || value == G_MAXINT16 || value == G_MAXUINT32 ||
         value == 9999;
}

void
bw_column_clear (gpointer data)
{
  g_free (((BwColumn *) data)->label);
  g_free (((BwColumn *) data)->unit);
}

void
bw_column_set_label (BwColumn *column, const char *label, const char *unit)
{
  char *new_unit = unit != NULL ? g_strdup (unit) : bw_label_unit (label);
  char *new_label = g_strstrip (g_strdup (label));

  bw_column_clear (column);
  column->label = new_label;
  column->unit = new_unit;
  column->role = bw_label_role (column->label, column->unit);
}

void
bw_table_free (BwTable *self)
{
  g_ptr_array_unref (self->preamble);
  g_array_unref (self->columns);
  g_array_unref (self->blocks);
  g_clear_pointer (&self->spool, bw_spool_free);
  g_free (self);
}

GArray *
bw_table_get_values (const BwTable *self, guint column, gint64 most, GError **error)
{
  const guint n = MIN (MIN (self->n_rows, most), G_MAXINT / 8);
  g_autoptr (GArray) values = g_array_sized_new (FALSE, FALSE, sizeof (double), n + 1);

  g_array_set_size (values, n);
  return bw_spool_read (self->spool, column, 0, n, (double *) values->data, error)
             ? g_steal_pointer (&values)
             : NULL;
}

int
bw_table_find (const BwTable *self, BwRole role)
{
  for (guint i = 0; i < self->columns->len; i++)
    if (BW_COLUMN (self, i)->role == role && BW_COLUMN (self, i)->kind != BW_CELL_TEXT)
      return (int) i;
  return -1;
}

/* The unit in which @value is a moment between 2001 and 2096, or 0. */
static double
epoch_unit (double value)
{
  static const double units_s[] = { 1, 1e-3, 1e-6, 1e-9 };

  for (gsize i = 0; i < G_N_ELEMENTS (units_s); i++)
    if (value * units_s[i] > 1e9 && value * units_s[i] < 4e9)
      return units_s[i];
  return 0;
}

GDateTime *
bw_serial_day_to_clock (double days)
{
  BwWallClock wall_clock = { 0 };

  if (!(days > SERIAL_DAY_OF_1970 && days < 3 * SERIAL_DAY_OF_1970))
    return NULL;
  return bw_clock_from_unix (
      bw_wall_clock_to_unix (&wall_clock, round ((days - SERIAL_DAY_OF_1970) * DAY_S * 1e3) / 1e3));
}

static gboolean
counts_serial_days (const BwTable *self, guint column, double first)
{
  const gint64 row = MIN (self->n_rows - 1, SERIAL_PROBE_ROWS);
  double later = NAN;

  if (BW_COLUMN (self, column)->role != BW_ROLE_TIME ||
      !(first > SERIAL_DAY_OF_1970 && first < 3 * SERIAL_DAY_OF_1970))
    return FALSE;
  bw_spool_read (self->spool, column, row, 1, &later, NULL);
  return later > first && later - first < LONGEST_SERIAL_STEP * (double) row;
}

double
bw_table_time_unit (const BwTable *self, guint column)
{
  const double labelled_s = bw_unit_seconds (BW_COLUMN (self, column)->unit);
  double first = NAN;

  if (BW_COLUMN (self, column)->kind == BW_CELL_STAMP)
    return 1;
  if (self->n_rows > 0)
    bw_spool_read (self->spool, column, 0, 1, &first, NULL);
  if (first > LEAST_NANOSECOND_CLOCK)
    return 1e-9;
  if (counts_serial_days (self, column, first))
    return DAY_S;
  return labelled_s > 0 ? labelled_s : epoch_unit (first);
}

GDateTime *
bw_table_clock_at (const BwTable *self, guint column, double value)
{
  const BwColumn *info = BW_COLUMN (self, column);
  const double unit_s = bw_table_time_unit (self, column);

  if (unit_s == DAY_S)
    return bw_serial_day_to_clock (value);
  if (info->kind == BW_CELL_STAMP ? !info->first_stamp.has_date
                                  : unit_s == 0 || epoch_unit (value) != unit_s)
    return NULL;

  g_autoptr (GDateTime) local = bw_clock_from_unix (value * unit_s);
  g_autoptr (GTimeZone) zone = g_time_zone_new_offset (info->first_stamp.zone_s);

  return local != NULL && info->first_stamp.has_zone ? g_date_time_to_timezone (local, zone)
                                                     : g_steal_pointer (&local);
}
