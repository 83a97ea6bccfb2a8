/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens a table of samples. */

#include "formats/text/bw-text-samples.h"

#include <math.h>

#include "formats/bw-limits.h"
#include "formats/text/bw-sample-timing.h"
#include "formats/text/bw-table-time.h"

typedef struct {
  BwTable *table;
  GArray *runs;
  /* The column of each channel. */
  GArray *columns;
} Samples;

static void
samples_free (gpointer data)
{
  Samples *self = data;

  bw_table_free (self->table);
  g_clear_pointer (&self->runs, g_array_unref);
  g_array_unref (self->columns);
  g_free (self);
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Samples *self = source->reader;
  g_autofree double *values = g_new (double, n);

  for (guint i = 0; i < self->runs->len; i++) {
    const BwRowRun *run = &g_array_index (self->runs, BwRowRun, i);
    const gint64 start = MAX (first, run->first_sample);
    const gint64 count = MIN (first + n, run->first_sample + run->n_rows) - start;

    if (count <= 0)
      continue;
    if (!bw_spool_read (self->table->spool, g_array_index (self->columns, guint, channel),
                        run->first_row + start - run->first_sample, count, values, error))
      return FALSE;
    for (gint64 k = 0; k < count; k++)
      out[start - first + k] = fabs (values[k]) < BW_MAX_SAMPLE ? (float) values[k] : NAN;
  }
  return TRUE;
}

gboolean
bw_text_open_samples (BwSource *source, BwTable *table, const BwOptions *options, GError **error)
{
  Samples *self = g_new0 (Samples, 1);
  double rate_hz = 0;

  self->table = table;
  self->runs = bw_sample_timing_find (source, table, options, &rate_hz, error);
  self->columns = g_array_new (FALSE, FALSE, sizeof (guint));
  source->read = read_samples;
  source->reader = self;
  source->free_reader = samples_free;
  if (self->runs == NULL)
    return FALSE;

  const BwRowRun *last = &g_array_index (self->runs, BwRowRun, self->runs->len - 1);
  const gint64 n_samples = last->first_sample + last->n_rows;

  for (guint i = 0; i < table->columns->len; i++) {
    const BwColumn *column = BW_COLUMN (table, i);

    if (column->kind != BW_CELL_NUMBER || column->role == BW_ROLE_TIME ||
        column->role == BW_ROLE_INDEX)
      continue;
    g_array_append_val (self->columns, i);
    bw_source_add_channel (source, column->label, column->unit, rate_hz, n_samples)->role =
        column->role;
  }
  bw_text_read_start (source, table, 0);
  return TRUE;
}
