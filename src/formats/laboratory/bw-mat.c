/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the recording among a MAT file's variables: bare vectors, PhysioZoo's or BIOPAC's. */

#include "formats/laboratory/bw-mat.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-grid.h"
#include "formats/bw-limits.h"
#include "formats/laboratory/bw-mat-file.h"

/* Shorter vectors are settings. */
#define LEAST_VALUES 10

/* One series of values: a vector, or a matrix's column, or its row if it is wider than tall. */
typedef struct {
  const BwMatArray *array;
  gint64 first;
  gint64 stride;
  char *label;
  char *unit;
  BwRole role;
} Column;

#define ARRAY(arrays, i) (&g_array_index ((arrays), BwMatArray, (i)))
#define COLUMN(columns, i) (&g_array_index ((columns), Column, (i)))

static gint64
length_of (const BwMatArray *array)
{
  return array->is_text ? 0 : MAX (array->n_rows, array->n_columns);
}

static gint64
width_of (const BwMatArray *array)
{
  return MIN (array->n_rows, array->n_columns);
}

static gboolean
is_called (const BwMatArray *array, const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  return bw_name_index ((const char *const *) list, (int) g_strv_length (list), array->name) >= 0;
}

/* The @index'th text by one of @names: a row of a matrix, a cell, or a field of a structure. */
static char *
find_text (const GArray *texts, const char *names, gint64 index)
{
  for (guint i = 0; i < texts->len; i++) {
    const BwMatArray *array = ARRAY (texts, i);

    if ((array->n_rows > 1 || array->index == index) && is_called (array, names))
      return bw_mat_array_get_text (array, array->n_rows > 1 ? index : 0);
  }
  return g_strdup ("");
}

/* 0 if there is none, or if two disagree. */
static double
find_number (const GArray *arrays, const char *names)
{
  double found = 0;

  for (guint i = 0; i < arrays->len; i++) {
    if (length_of (ARRAY (arrays, i)) != 1 || !is_called (ARRAY (arrays, i), names))
      continue;

    BwCursor cursor = bw_mat_array_get_cursor (ARRAY (arrays, i), 0);
    const double value = bw_cursor_sample (&cursor, ARRAY (arrays, i)->type);

    if (found != 0 && value != found)
      return 0;
    found = value;
  }
  return found > 0 && isfinite (found) ? found : 0;
}

static double
find_rate (const GArray *arrays, const GArray *texts)
{
  const double rate_hz =
      find_number (arrays, "fs sr srate sfreq fsample samplerate sample_rate samplingrate "
                           "sampling_rate samplingfrequency sampling_frequency");
  /* BIOPAC gives the interval between samples. */
  g_autofree char *unit = find_text (texts, "isi_units", 0);
  const double interval_s = find_number (arrays, "isi") * bw_unit_seconds (unit);

  return rate_hz == 0 && interval_s > 0 ? 1 / interval_s : rate_hz;
}

static gboolean
is_waveform (BwRole role)
{
  return role >= BW_ROLE_ECG && role <= BW_ROLE_SURFACE;
}

static int
rank_of (const BwMatArray *array, const BwOptions *options)
{
  const BwRole role = bw_label_role (array->name, "");

  if (options->channel != NULL && g_ascii_strcasecmp (array->name, options->channel) == 0)
    return 4;
  if (is_waveform (role))
    return 3;
  if (role == BW_ROLE_UNKNOWN || role == BW_ROLE_INTERVAL || role == BW_ROLE_BEAT)
    return 2;
  return 1;
}

/* The one asked for, else one named for the heart, else the longest. */
static const BwMatArray *
choose_array (const GArray *arrays, const BwOptions *options)
{
  const BwMatArray *best = NULL;
  int best_rank = 0;

  for (guint i = 0; i < arrays->len; i++) {
    const BwMatArray *array = ARRAY (arrays, i);
    const int rank = length_of (array) >= LEAST_VALUES ? rank_of (array, options) : 0;

    if (rank > best_rank ||
        (best != NULL && rank == best_rank && length_of (array) > length_of (best))) {
      best = array;
      best_rank = rank;
    }
  }
  return best;
}

static void
column_clear (gpointer data)
{
  Column *column = data;

  g_free (column->label);
  g_free (column->unit);
}

/* Names and units that stand beside a matrix are those of its columns. */
static void
describe_column (Column *column, const GArray *texts, gint64 index)
{
  g_autofree char *type = find_text (texts, "type", index);
  g_autofree char *name = find_text (texts, "name label labels", index);

  column->unit = find_text (texts, "unit units", index);
  column->role = bw_label_role (type, "");
  /* PhysioZoo calls beat times “interval” too, and only the type tells. */
  if (column->role != BW_ROLE_UNKNOWN && !is_waveform (column->role))
    column->label = g_steal_pointer (&type);
  else if (*name != '\0')
    column->label = g_steal_pointer (&name);
}

/* Every series as long as the chosen one is a column of the same table. */
static GArray *
list_columns (const GArray *arrays, const GArray *texts, const BwMatArray *chosen)
{
  GArray *columns = g_array_new (FALSE, TRUE, sizeof (Column));

  g_array_set_clear_func (columns, column_clear);
  for (guint i = 0; i < arrays->len; i++) {
    const BwMatArray *array = ARRAY (arrays, i);
    const gboolean is_wide = array->n_columns > array->n_rows;

    for (gint64 k = 0; length_of (array) == length_of (chosen) && k < width_of (array) &&
                       columns->len <= BW_MAX_CHANNELS;
         k++) {
      Column column = { .array = array,
                        .first = is_wide ? k : k * array->n_rows,
                        .stride = is_wide ? array->n_rows : 1 };

      if (is_called (array, "data signal signals val"))
        describe_column (&column, texts, k + array->index);
      if (column.unit == NULL)
        column.unit = g_strdup ("");
      if (column.label == NULL)
        column.label = width_of (array) > 1 ? g_strdup_printf ("%s %d", array->name, (int) k + 1)
                                            : g_strdup (array->name);
      if (column.role == BW_ROLE_UNKNOWN)
        column.role = bw_label_role (column.label, column.unit);
      g_array_append_val (columns, column);
    }
  }
  return columns;
}

static gboolean
are_plain_samples (const GArray *columns, const BwOptions *options)
{
  for (guint i = 0; i < columns->len; i++) {
    const BwRole role = COLUMN (columns, i)->role;

    if (role == BW_ROLE_TIME || role == BW_ROLE_INTERVAL || role == BW_ROLE_BEAT ||
        (role == BW_ROLE_UNKNOWN && i == 0 && columns->len > 1))
      return FALSE;
  }
  return options->signal != BW_SIGNAL_RR && options->signal != BW_SIGNAL_BEATS;
}

static gboolean
add_samples (BwSource *source, const GArray *columns, double rate_hz, GError **error)
{
  for (guint i = 0; i < columns->len; i++) {
    const Column *column = COLUMN (columns, i);
    const gint64 size = bw_sample_type_get_size (column->array->type);
    const BwLead lead = {
      .label = column->label,
      .unit = column->unit,
      .rate_hz = rate_hz,
      .scale = 1,
      .file = column->array->file,
      .n_stored = length_of (column->array),
      .start = column->array->offset + column->first * size,
      .frame_bytes = column->stride * size,
      .per_frame = 1,
      .type = column->array->type,
      .big_endian = column->array->big_endian,
    };
    BwChannel *channel = bw_leads_add (source, &lead, error);

    if (channel == NULL)
      return FALSE;
    if (column->role != BW_ROLE_UNKNOWN)
      channel->role = column->role;
  }
  return TRUE;
}

static gboolean
put_labels (BwGrid *grid, const GArray *columns, double rate_hz, GError **error)
{
  g_autofree char *rate = bw_number_to_string (rate_hz, 9);
  g_autofree char *remark = g_strdup_printf ("# sampling rate: %s Hz", rate);

  if (rate_hz > 0 && !(bw_grid_put (grid, 0, 1, remark, error) && bw_grid_end_row (grid, 1, error)))
    return FALSE;
  for (guint i = 0; i < columns->len; i++) {
    const Column *column = COLUMN (columns, i);
    g_autofree char *label = *column->unit != '\0'
                                 ? g_strdup_printf ("%s (%s)", column->label, column->unit)
                                 : g_strdup (column->label);

    if (!bw_grid_put (grid, i, 1, label, error))
      return FALSE;
  }
  return bw_grid_end_row (grid, 1, error);
}

/* Intervals, beat times and time columns mean here what they mean in a text table. */
static gboolean
open_as_table (BwSource *source, const GArray *columns, double rate_hz, const BwOptions *options,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (BwGrid) grid = bw_grid_new (source, error);
  g_autofree BwCursor *cursors = g_new (BwCursor, columns->len);

  if (grid == NULL || !put_labels (grid, columns, rate_hz, error))
    return FALSE;
  for (guint i = 0; i < columns->len; i++)
    cursors[i] = bw_mat_array_get_cursor (COLUMN (columns, i)->array, COLUMN (columns, i)->first);
  for (gint64 row = 0; row < length_of (COLUMN (columns, 0)->array); row++) {
    for (guint i = 0; i < columns->len; i++) {
      const Column *column = COLUMN (columns, i);
      const double value = bw_cursor_sample (&cursors[i], column->array->type);
      char text[G_ASCII_DTOSTR_BUF_SIZE];

      if (cursors[i].failed)
        return BW_FAIL_DAMAGED (source, error);
      cursors[i].at += (column->stride - 1) * bw_sample_type_get_size (column->array->type);
      if (!bw_grid_put (grid, i, 1,
                        isfinite (value) ? g_ascii_formatd (text, sizeof text, "%.15g", value)
                                         : "NaN",
                        error))
        return FALSE;
    }
    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !bw_grid_end_row (grid, 1, error))
      return FALSE;
  }
  return bw_grid_open (grid, source, options, cancellable, error);
}

gboolean
bw_mat_sniff (const BwHead *head)
{
  /* The version, 1 or 2 in its high byte, and then “MI” as a number. */
  const guint8 *mark = head->bytes + 124;

  return memcmp (mark, "\0\1IM", 4) == 0 || memcmp (mark, "\1\0MI", 4) == 0 ||
         memcmp (mark, "\0\2IM", 4) == 0;
}

gboolean
bw_mat_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) arrays = bw_mat_file_read (source, cancellable, error);
  g_autoptr (GArray) texts = g_array_new (FALSE, FALSE, sizeof (BwMatArray));

  if (arrays == NULL)
    return FALSE;
  for (guint i = 0; i < arrays->len && texts->len < 8 * BW_MAX_CHANNELS; i++)
    if (ARRAY (arrays, i)->is_text)
      g_array_append_vals (texts, ARRAY (arrays, i), 1);

  const BwMatArray *chosen = choose_array (arrays, options);

  if (chosen == NULL)
    return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                    _ ("This MAT file holds no vector or matrix of real numbers. Save the "
                       "recording as one, not as a table or an object."));

  g_autoptr (GArray) columns = list_columns (arrays, texts, chosen);
  g_autofree char *species = find_text (texts, "mammal species", 0);
  g_autofree char *remark = g_strconcat ("species: ", species, NULL);
  const double stated_hz = find_rate (arrays, texts);
  const double rate_hz = stated_hz > 0 ? stated_hz : options->rate_hz;
  const gboolean is_named = is_waveform (COLUMN (columns, 0)->role);

  if (!bw_check_channel_count (columns->len, error))
    return FALSE;
  source->species = bw_species_from_name (species);

  const gboolean is_plain =
      (stated_hz > 0 || is_named) && rate_hz > 0 && are_plain_samples (columns, options);

  if (is_plain ? !add_samples (source, columns, rate_hz, error)
               : !open_as_table (source, columns, stated_hz, options, cancellable, error))
    return FALSE;
  bw_source_read_remarks (source, remark);
  return TRUE;
}
