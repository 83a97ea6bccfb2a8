/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Joins the analysis of a growing recording's end to that of what came before. */

#include "detect/bw-splice.h"

#include <math.h>

#include "detect/bw-splice-room.h"

/* A family of the tail is one of the head's if their shapes correlate this well. */
#define SAME_FAMILY_CORRELATION 0.9
#define MOST_FAMILIES 32
/* An outline is scaled anew once the signal is this much larger, as when the leads are put on. */
#define RESCALE_RATIO 4

struct _BwSplicer {
  BwAnalysis *newest;
  GPtrArray *rooms;
  /* NULL until the first splice. It has space for more steps than any analysis looks at. */
  GBytes *outline;
};

BwSplicer *
bw_splicer_new (BwAnalysis *first)
{
  BwSplicer *self = g_new0 (BwSplicer, 1);

  self->newest = bw_analysis_ref (first);
  self->rooms = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_splice_room_unref);
  return self;
}

void
bw_splicer_free (BwSplicer *self)
{
  bw_analysis_unref (self->newest);
  g_ptr_array_unref (self->rooms);
  g_clear_pointer (&self->outline, g_bytes_unref);
  g_free (self);
}

const BwAnalysis *
bw_splicer_get_newest (const BwSplicer *self)
{
  return self->newest;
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

/* The head's families keep their numbers, and new shapes come after them. The caller frees
 * the shapes. */
static BwFamilyShapes
join_families (BwSplice *self)
{
  guint8 *renumbered = self->families;
  const BwFamilyShapes *head = &self->head->families;
  const BwFamilyShapes *tail = &self->tail->families;
  BwFamilyShapes joined = head->n > 0 ? *head : *tail;
  const gsize length = (gsize) joined.n_leads * joined.length;
  float *shapes = g_new (float, (head->n + tail->n) * length + 1);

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
extend_outline (BwSplicer *self, const BwSplice *splice, BwOutline *outline)
{
  const BwOutline *head = &splice->head->outline;
  const BwOutline *tail = &splice->tail->outline;
  const gssize first = lround (splice->offset_s / head->step_s);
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
  const gboolean moves =
      rescaled || self->outline == NULL || g_bytes_get_size (self->outline) < size;

  /* The head keeps its own outline alive. */
  if (moves) {
    g_clear_pointer (&self->outline, g_bytes_unref);
    self->outline = g_bytes_new_take (g_malloc (2 * size), 2 * size);
  }

  gint16 *counts = (gint16 *) g_bytes_get_data (self->outline, NULL);

  for (gssize step = 0; moves && step < head->n_steps; step++)
    convert_step (head, step, outline, counts + 2 * step);
  for (gssize step = head->n_steps; step < outline->n_steps; step++)
    convert_step (tail, MAX (step - first, 0), outline, counts + 2 * step);
  outline->counts = counts;
}

static BwSpliceRoom *
find_free_room (BwSplicer *self, double outdated_s)
{
  BwSpliceRoom *found = NULL;

  for (guint i = self->rooms->len; i-- > 0;) {
    bw_splice_room_outdate (self->rooms->pdata[i], outdated_s);
    if (bw_splice_room_is_free (self->rooms->pdata[i]))
      found = self->rooms->pdata[i];
  }
  if (found == NULL) {
    found = bw_splice_room_new ();
    g_ptr_array_add (self->rooms, found);
  }
  return found;
}

/* Only what does not grow is packed. */
static BwAnalysis *
seal_facts (BwSplice *splice)
{
  BwAnalysis draft = *splice->head;

  draft.duration_s = splice->offset_s + splice->tail->duration_s;
  draft.families = join_families (splice);
  draft.beats.n = draft.maternal.n = draft.outline.n_steps = 0;
  draft.bad_spans = draft.chaotic_spans = draft.hopeless_spans = NULL;
  draft.series = NULL;

  BwAnalysis *sealed = bw_analysis_seal (&draft);

  g_free ((gpointer) draft.families.shapes);
  return sealed;
}

static void
join_spans (const BwSplice *splice, const GArray *head, const GArray *tail, GArray **joined)
{
  g_array_unref (*joined);
  *joined = bw_spans_splice (head, tail, splice->offset_s, splice->cut_s);
}

BwAnalysis *
bw_splicer_add (BwSplicer *self, const BwAnalysis *tail, double offset_s, double cut_s)
{
  const BwAnalysis *head = self->newest;

  g_return_val_if_fail (offset_s <= cut_s && head->signal == tail->signal, NULL);

  BwSplice splice = { head, tail, offset_s, cut_s };
  BwAnalysis *joined = seal_facts (&splice);

  if (joined == NULL)
    return NULL;
  joined->grown_from = head->serial;
  joined->alike_until_s = cut_s - head->species.refractory_s;
  join_spans (&splice, head->bad_spans, tail->bad_spans, &joined->bad_spans);
  join_spans (&splice, head->chaotic_spans, tail->chaotic_spans, &joined->chaotic_spans);
  join_spans (&splice, head->hopeless_spans, tail->hopeless_spans, &joined->hopeless_spans);
  if (head->outline.n_steps > 0 && tail->outline.n_steps > 0)
    extend_outline (self, &splice, &joined->outline);
  bw_splice_room_fill (find_free_room (self, joined->alike_until_s), &splice, self->outline,
                       joined);
  bw_analysis_unref (self->newest);
  self->newest = bw_analysis_ref (joined);
  return joined;
}
