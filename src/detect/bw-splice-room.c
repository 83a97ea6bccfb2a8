/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Brings the beats and series in a room up to date, copying only their ends. */

#include "detect/bw-splice-room.h"

#include <math.h>

#include "dsp/bw-stats.h"

typedef enum {
  TIME,
  FLAGS,
  AMPLITUDE,
  BASELINE,
  CLASSES,
  FAMILY,
  LIKENESS,
  N_COLUMNS
} Column;

static const guint column_sizes[N_COLUMNS] = { [TIME] = sizeof (double),
                                               [FLAGS] = 1,
                                               [AMPLITUDE] = sizeof (float),
                                               [BASELINE] = sizeof (float),
                                               [CLASSES] = 1,
                                               [FAMILY] = 1,
                                               [LIKENESS] = 1 };

struct _BwSpliceRoom {
  GArray *beats[N_COLUMNS];
  GArray *maternal[N_COLUMNS];
  GPtrArray *series;
  GBytes *outline;
  /* Up to here it holds what the newest analysis does. */
  double current_until_s;
  /* An analysis may end on any thread. */
  gint taken;
};

BwSpliceRoom *
bw_splice_room_new (void)
{
  BwSpliceRoom *self = g_atomic_rc_box_new0 (BwSpliceRoom);

  for (int column = 0; column < N_COLUMNS; column++) {
    self->beats[column] = g_array_new (FALSE, FALSE, column_sizes[column]);
    self->maternal[column] = g_array_new (FALSE, FALSE, column_sizes[column]);
  }
  self->series = bw_series_list_new ();
  self->current_until_s = -INFINITY;
  return self;
}

static void
room_clear (gpointer data)
{
  BwSpliceRoom *self = data;

  for (int column = 0; column < N_COLUMNS; column++) {
    g_array_unref (self->beats[column]);
    g_array_unref (self->maternal[column]);
  }
  g_ptr_array_unref (self->series);
  g_clear_pointer (&self->outline, g_bytes_unref);
}

void
bw_splice_room_unref (BwSpliceRoom *self)
{
  g_atomic_rc_box_release_full (self, room_clear);
}

gboolean
bw_splice_room_is_free (const BwSpliceRoom *self)
{
  return !g_atomic_int_get (&self->taken);
}

static void
release (gpointer data)
{
  BwSpliceRoom *self = data;

  g_atomic_int_set (&self->taken, FALSE);
  bw_splice_room_unref (self);
}

void
bw_splice_room_outdate (BwSpliceRoom *self, double time_s)
{
  self->current_until_s = MIN (self->current_until_s, time_s);
}

static guint
count_before (const GArray *times_s, double time_s)
{
  return bw_lower_bound ((const double *) times_s->data, times_s->len, time_s);
}

static void
append_beats (GArray *const *columns, const BwBeats *beats, gssize first, gssize end)
{
  const void *const arrays[N_COLUMNS] = {
    [TIME] = beats->time_s,       [FLAGS] = beats->flags,     [AMPLITUDE] = beats->amplitude,
    [BASELINE] = beats->baseline, [CLASSES] = beats->classes, [FAMILY] = beats->family,
    [LIKENESS] = beats->likeness
  };

  for (int column = 0; column < N_COLUMNS && first < end; column++)
    if (arrays[column] != NULL)
      g_array_append_vals (columns[column],
                           (const guint8 *) arrays[column] + first * column_sizes[column],
                           end - first);
}

/* NULL for a column that this kind of recording does not have. */
static gconstpointer
values_of (GArray *const *columns, Column column)
{
  return columns[column]->len > 0 && columns[column]->len == columns[TIME]->len
             ? columns[column]->data
             : NULL;
}

/* The two may time the beat at the cut a little differently, and it must come exactly once. */
static BwBeats
join_beats (const BwSpliceRoom *self, GArray *const *columns, const BwSplice *splice,
            const BwBeats *head, const BwBeats *tail)
{
  const double slack_s = splice->head->species.refractory_s / 2;
  const guint n_current = count_before (columns[TIME], self->current_until_s);
  const gssize n_head = bw_lower_bound (head->time_s, head->n, splice->cut_s);
  const double last_s = n_head > 0 ? head->time_s[n_head - 1] : -INFINITY;
  const double from_s = MAX (splice->cut_s - slack_s, last_s + slack_s) - splice->offset_s;

  for (int column = 0; column < N_COLUMNS; column++)
    g_array_set_size (columns[column], MIN (columns[column]->len, n_current));
  append_beats (columns, head, n_current, n_head);
  append_beats (columns, tail, bw_lower_bound (tail->time_s, tail->n, from_s), tail->n);
  for (guint i = n_head; i < columns[TIME]->len; i++)
    g_array_index (columns[TIME], double, i) += splice->offset_s;
  for (guint i = n_head; i < columns[FAMILY]->len; i++)
    g_array_index (columns[FAMILY], guint8, i) =
        splice->families[g_array_index (columns[FAMILY], guint8, i)];
  return (BwBeats){
    .n = columns[TIME]->len,
    .time_s = values_of (columns, TIME),
    .flags = values_of (columns, FLAGS),
    .amplitude = values_of (columns, AMPLITUDE),
    .baseline = values_of (columns, BASELINE),
    .classes = values_of (columns, CLASSES),
    .family = values_of (columns, FAMILY),
    .likeness = values_of (columns, LIKENESS),
  };
}

static void
add_readings (BwSeries *to, const BwSeries *from, double offset_s, double start_s, double end_s)
{
  if (from == NULL)
    return;

  const guint end = count_before (from->times_s, end_s - offset_s);

  for (guint i = count_before (from->times_s, start_s - offset_s); i < end; i++)
    bw_series_add (to, g_array_index (from->times_s, double, i) + offset_s,
                   g_array_index (from->values, float, i));
}

static void
join_series (const BwSpliceRoom *self, const BwSplice *splice)
{
  const GPtrArray *const lists[] = { splice->head->series, splice->tail->series };

  for (gsize k = 0; k < G_N_ELEMENTS (lists); k++)
    for (guint i = 0; i < lists[k]->len; i++) {
      const BwSeries *series = lists[k]->pdata[i];

      if (bw_series_list_find (self->series, series->role) == NULL)
        g_ptr_array_add (self->series, bw_series_new (series->role, series->unit));
    }
  for (guint i = 0; i < self->series->len; i++) {
    BwSeries *series = self->series->pdata[i];
    const guint n_current = count_before (series->times_s, self->current_until_s);

    g_array_set_size (series->times_s, n_current);
    g_array_set_size (series->values, n_current);
    add_readings (series, bw_series_list_find (splice->head->series, series->role), 0,
                  self->current_until_s, splice->cut_s);
    add_readings (series, bw_series_list_find (splice->tail->series, series->role),
                  splice->offset_s, splice->cut_s, INFINITY);
  }
}

void
bw_splice_room_fill (BwSpliceRoom *self, const BwSplice *splice, GBytes *outline,
                     BwAnalysis *joined)
{
  g_return_if_fail (bw_splice_room_is_free (self) && self->current_until_s <= splice->cut_s);

  g_atomic_int_set (&self->taken, TRUE);
  joined->room = g_atomic_rc_box_acquire (self);
  joined->release_room = release;
  joined->beats =
      join_beats (self, self->beats, splice, &splice->head->beats, &splice->tail->beats);
  joined->maternal =
      join_beats (self, self->maternal, splice, &splice->head->maternal, &splice->tail->maternal);
  join_series (self, splice);
  g_ptr_array_unref (joined->series);
  joined->series = g_ptr_array_ref (self->series);
  g_clear_pointer (&self->outline, g_bytes_unref);
  self->outline = outline != NULL ? g_bytes_ref (outline) : NULL;
  self->current_until_s = INFINITY;
}
