/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Joins the analysis of a growing recording's end to that of what came before. */

#include "detect/bw-splice.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* A family of the tail is one of the head's if their shapes correlate this well. */
#define SAME_FAMILY_CORRELATION 0.9
#define MOST_FAMILIES 32
/* An outline is scaled anew once the signal is this much larger, as when the leads are put on. */
#define RESCALE_RATIO 4

typedef struct {
  const BwAnalysis *head;
  const BwAnalysis *tail;
  double offset_s;
  double cut_s;
  /* All that the draft points to. */
  GPtrArray *memory;
  GPtrArray *span_lists;
} Splice;

static gpointer
allocate (const Splice *self, gsize size)
{
  g_ptr_array_add (self->memory, g_malloc (size + 1));
  return self->memory->pdata[self->memory->len - 1];
}

/* The head's first @n_head values, and the tail's from @first on. */
typedef struct {
  gssize n_head;
  gssize first;
  gssize n_tail;
} Parts;

static gpointer
join (const Splice *self, const Parts *parts, gconstpointer head, gconstpointer tail, gsize size)
{
  if ((parts->n_head > 0 && head == NULL) || (parts->n_tail > 0 && tail == NULL))
    return NULL;

  guint8 *joined = allocate (self, (parts->n_head + parts->n_tail) * size);

  if (parts->n_head > 0)
    memcpy (joined, head, parts->n_head * size);
  if (parts->n_tail > 0)
    memcpy (joined + parts->n_head * size, (const guint8 *) tail + parts->first * size,
            parts->n_tail * size);
  return joined;
}

/* The two may time the beat at the cut a little differently, and it must come exactly once. */
static BwBeats
join_beats (const Splice *self, const BwBeats *head, const BwBeats *tail, const guint8 *renumbered)
{
  const double slack_s = self->head->species.refractory_s / 2;
  Parts parts = { .n_head = bw_lower_bound (head->time_s, head->n, self->cut_s) };
  const double last_s = parts.n_head > 0 ? head->time_s[parts.n_head - 1] : -INFINITY;

  parts.first = bw_lower_bound (tail->time_s, tail->n,
                                MAX (self->cut_s - slack_s, last_s + slack_s) - self->offset_s);
  parts.n_tail = tail->n - parts.first;

  double *time_s = join (self, &parts, head->time_s, tail->time_s, sizeof (double));
  guint8 *family = join (self, &parts, head->family, tail->family, 1);

  for (gssize i = parts.n_head; time_s != NULL && i < parts.n_head + parts.n_tail; i++) {
    time_s[i] += self->offset_s;
    if (family != NULL)
      family[i] = renumbered[family[i]];
  }
  return (BwBeats){
    .n = parts.n_head + parts.n_tail,
    .time_s = time_s,
    .flags = join (self, &parts, head->flags, tail->flags, 1),
    .amplitude = join (self, &parts, head->amplitude, tail->amplitude, sizeof (float)),
    .baseline = join (self, &parts, head->baseline, tail->baseline, sizeof (float)),
    .classes = join (self, &parts, head->classes, tail->classes, 1),
    .family = family,
    .likeness = join (self, &parts, head->likeness, tail->likeness, 1),
  };
}

static double
correlate (const float *a, const float *b, gsize n)
{
  double product = 0;
  double a_square = 0;
  double b_square = 0;

  for (gsize i = 0; i < n; i++) {
    product += a[i] * b[i];
    a_square += a[i] * a[i];
    b_square += b[i] * b[i];
  }
  return product / sqrt (a_square * b_square);
}

/* The head's families keep their numbers, and new shapes come after them. */
static BwFamilyShapes
join_families (const Splice *self, guint8 renumbered[BW_NO_FAMILY + 1])
{
  const BwFamilyShapes *head = &self->head->families;
  const BwFamilyShapes *tail = &self->tail->families;
  BwFamilyShapes joined = head->n > 0 ? *head : *tail;
  const gsize length = (gsize) joined.n_leads * joined.length;
  float *shapes = allocate (self, (head->n + tail->n) * length * sizeof (float));

  memset (renumbered, BW_NO_FAMILY, BW_NO_FAMILY + 1);
  if (head->n > 0)
    memcpy (shapes, head->shapes, head->n * length * sizeof (float));
  joined.n = head->n;
  joined.shapes = shapes;
  for (guint i = 0; i < tail->n && (gsize) tail->n_leads * tail->length == length; i++) {
    double best = SAME_FAMILY_CORRELATION;

    for (guint k = 0; k < head->n; k++) {
      const double correlation = correlate (shapes + k * length, tail->shapes + i * length, length);

      if (correlation > best) {
        best = correlation;
        renumbered[i] = k;
      }
    }
    if (renumbered[i] == BW_NO_FAMILY && joined.n < MOST_FAMILIES) {
      memcpy (shapes + joined.n * length, tail->shapes + i * length, length * sizeof (float));
      renumbered[i] = joined.n++;
    }
  }
  return joined;
}

static GArray *
join_spans (const Splice *self, const GArray *head, const GArray *tail)
{
  GArray *joined = bw_spans_new ();

  for (guint i = 0; i < head->len && BW_SPAN (head, i)->start_s < self->cut_s; i++)
    bw_spans_append (joined, BW_SPAN (head, i)->start_s,
                     MIN (BW_SPAN (head, i)->end_s, self->cut_s), BW_SPAN (head, i)->kind, 0);
  for (guint i = bw_spans_find (tail, self->cut_s - self->offset_s); i < tail->len; i++)
    bw_spans_append (joined, MAX (BW_SPAN (tail, i)->start_s + self->offset_s, self->cut_s),
                     BW_SPAN (tail, i)->end_s + self->offset_s, BW_SPAN (tail, i)->kind, 0);
  g_ptr_array_add (self->span_lists, joined);
  return joined;
}

static BwSeries *
join_series (const Splice *self, const BwSeries *head, const BwSeries *tail)
{
  const BwSeries *either = head != NULL ? head : tail;
  BwSeries *joined = bw_series_new (either->role, either->unit);

  if (head != NULL) {
    const gssize n =
        bw_lower_bound ((const double *) head->times_s->data, head->times_s->len, self->cut_s);

    g_array_append_vals (joined->times_s, head->times_s->data, n);
    g_array_append_vals (joined->values, head->values->data, n);
  }
  for (guint i = 0; tail != NULL && i < tail->values->len; i++) {
    const double time_s = g_array_index (tail->times_s, double, i) + self->offset_s;

    if (time_s >= self->cut_s)
      bw_series_add (joined, time_s, g_array_index (tail->values, float, i));
  }
  return joined;
}

static GPtrArray *
join_all_series (const Splice *self)
{
  GPtrArray *joined = bw_series_list_new ();

  for (guint i = 0; i < self->head->series->len; i++) {
    const BwSeries *head = self->head->series->pdata[i];

    g_ptr_array_add (
        joined, join_series (self, head, bw_series_list_find (self->tail->series, head->role)));
  }
  for (guint i = 0; i < self->tail->series->len; i++) {
    const BwSeries *tail = self->tail->series->pdata[i];

    if (bw_series_list_find (joined, tail->role) == NULL)
      g_ptr_array_add (joined, join_series (self, NULL, tail));
  }
  return joined;
}

static void
convert_step (const BwOutline *from, gssize step, const BwOutline *to, gint16 *counts)
{
  const gint16 *source = from->counts + 2 * step;

  for (int i = 0; i < 2; i++) {
    const double count = (from->zero + from->scale * source[i] - to->zero) / to->scale;

    counts[i] = source[0] > source[1] ? source[i]
                                      : (gint16) lround (CLAMP (count, -G_MAXINT16, G_MAXINT16));
  }
}

/* The outline is by far the largest part, so it is not copied. Steps are only ever added, in room
 * that no earlier analysis looks at. */
static void
extend_outline (const Splice *self, BwAnalysis *joined)
{
  const BwOutline *head = &self->head->outline;
  const BwOutline *tail = &self->tail->outline;
  const gssize first = lround (self->offset_s / head->step_s);
  BwOutline *outline = &joined->outline;
  GBytes *room = self->head->outline_room;
  const gboolean rescaled =
      tail->scale > RESCALE_RATIO * head->scale ||
      fabs (tail->zero - head->zero) > head->scale * G_MAXINT16 * (1 - 1.0 / RESCALE_RATIO);

  *outline = rescaled ? *tail : *head;
  if (rescaled)
    outline->scale =
        MAX (MAX (head->scale, tail->scale), 2 * fabs (tail->zero - head->zero) / G_MAXINT16);
  /* The tail's last step is not full yet. */
  outline->n_steps = MAX (head->n_steps, first + tail->n_steps - 1);

  const gsize size = 2 * sizeof (gint16) * outline->n_steps;
  const gboolean moves = rescaled || room == NULL || g_bytes_get_size (room) < size;

  joined->outline_room =
      moves ? g_bytes_new_take (g_malloc (2 * size), 2 * size) : g_bytes_ref (room);

  gint16 *counts = (gint16 *) g_bytes_get_data (joined->outline_room, NULL);

  for (gssize step = 0; moves && step < head->n_steps; step++)
    convert_step (head, step, outline, counts + 2 * step);
  for (gssize step = head->n_steps; step < outline->n_steps; step++)
    convert_step (tail, MAX (step - first, 0), outline, counts + 2 * step);
  outline->counts = counts;
}

BwAnalysis *
bw_splice (const BwAnalysis *head, const BwAnalysis *tail, double offset_s, double cut_s)
{
  g_return_val_if_fail (offset_s <= cut_s && head->signal == tail->signal, NULL);

  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) span_lists =
      g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  const Splice self = { head, tail, offset_s, cut_s, memory, span_lists };
  g_autoptr (GPtrArray) series = join_all_series (&self);
  guint8 renumbered[BW_NO_FAMILY + 1];
  BwAnalysis draft = *head;

  draft.duration_s = offset_s + tail->duration_s;
  draft.families = join_families (&self, renumbered);
  draft.beats = join_beats (&self, &head->beats, &tail->beats, renumbered);
  draft.maternal = join_beats (&self, &head->maternal, &tail->maternal, renumbered);
  draft.bad_spans = join_spans (&self, head->bad_spans, tail->bad_spans);
  draft.chaotic_spans = join_spans (&self, head->chaotic_spans, tail->chaotic_spans);
  draft.hopeless_spans = join_spans (&self, head->hopeless_spans, tail->hopeless_spans);
  draft.series = series;
  draft.outline.n_steps = 0;

  BwAnalysis *joined = bw_analysis_seal (&draft);

  if (joined != NULL && head->outline.n_steps > 0 && tail->outline.n_steps > 0)
    extend_outline (&self, joined);
  return joined;
}
