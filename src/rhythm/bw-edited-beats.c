/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Applies added, deleted and relabelled beats. */

#include "rhythm/bw-edited-beats.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* An edit means the beat within this share of the refractory time. */
#define SAME_BEAT_SHARE 0.25
/* An added beat is ectopic if its interval is less than this share of both of those beside it. */
#define EARLY_SHARE 0.8
/* Deleting beats has left a hole if their interval is this many times one beside it. */
#define HOLE_RATIO 1.5
#define TIMING_FLAGS (BW_BEAT_AFTER_MISSED | BW_BEAT_EXTRA)

/* A place in the edited list: a detected beat, or an added one if @index is -1. */
typedef struct {
  double time_s;
  gssize index;
  /* The detected beat that an added one was moved from, or -1. */
  gssize moved_from;
} Slot;

#define SLOT(slots, i) (&g_array_index ((slots), Slot, (i)))

static guint
find_slot (const GArray *slots, double time_s)
{
  guint low = 0;
  guint high = slots->len;

  while (low < high) {
    const guint middle = low + (high - low) / 2;

    if (SLOT (slots, middle)->time_s < time_s)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Removes the beat at @time_s, if there is one, and returns the detected beat that it stood for. */
static gssize
remove_near (GArray *slots, double time_s, double reach_s)
{
  guint at = find_slot (slots, time_s);

  if (at > 0 && (at == slots->len ||
                 time_s - SLOT (slots, at - 1)->time_s < SLOT (slots, at)->time_s - time_s))
    at--;
  if (at == slots->len || fabs (SLOT (slots, at)->time_s - time_s) > reach_s)
    return -1;

  const gssize index = MAX (SLOT (slots, at)->index, SLOT (slots, at)->moved_from);

  g_array_remove_index (slots, at);
  return index;
}

static GArray *
list_slots (const BwAnalysis *analysis, const BwEdits *edits)
{
  const BwBeats *detected = &analysis->beats;
  const double refractory_s = analysis->species.refractory_s;
  GArray *slots = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (Slot)), detected->n);
  gssize last_removed = -1;
  guint n_kept = 0;

  for (gssize i = 0; i < detected->n; i++)
    *SLOT (slots, i) = (Slot){ .time_s = detected->time_s[i], .index = i, .moved_from = -1 };
  for (guint i = 0; i < edits->beats->len; i++) {
    const BwBeatEdit *edit = &g_array_index (edits->beats, BwBeatEdit, i);
    const gssize removed = remove_near (slots, edit->time_s, SAME_BEAT_SHARE * refractory_s);
    Slot added = { .time_s = edit->time_s, .index = -1, .moved_from = removed };

    /* A move is a deletion, and then an addition nearby. */
    if (removed < 0 && last_removed >= 0 &&
        fabs (detected->time_s[last_removed] - edit->time_s) < refractory_s)
      added.moved_from = last_removed;
    if (edit->added)
      g_array_insert_val (slots, find_slot (slots, edit->time_s), added);
    last_removed = edit->added ? -1 : removed;
  }
  for (guint i = 0, span = 0; i < slots->len; i++) {
    while (span < edits->labels->len &&
           BW_SPAN (edits->labels, span)->end_s < SLOT (slots, i)->time_s)
      span++;
    if (span == edits->labels->len || BW_SPAN (edits->labels, span)->kind != BW_LABEL_ARTEFACT ||
        BW_SPAN (edits->labels, span)->start_s > SLOT (slots, i)->time_s)
      *SLOT (slots, n_kept++) = *SLOT (slots, i);
  }
  return g_array_set_size (slots, n_kept);
}

static gpointer
make_room (BwEditedBeats *self, gsize size)
{
  gpointer memory = g_malloc_n (self->beats.n + 1, size);

  g_ptr_array_add (self->copies, memory);
  return memory;
}

static float *
gather_floats (BwEditedBeats *self, const GArray *slots, const float *detected)
{
  float *values = detected != NULL ? make_room (self, sizeof (float)) : NULL;

  for (guint i = 0; values != NULL && i < slots->len; i++)
    values[i] = SLOT (slots, i)->index >= 0 ? detected[SLOT (slots, i)->index] : NAN;
  return values;
}

static guint8 *
gather_bytes (BwEditedBeats *self, const GArray *slots, const guint8 *detected, guint8 otherwise)
{
  guint8 *values = make_room (self, 1);

  for (guint i = 0; i < slots->len; i++) {
    const gssize index = MAX (SLOT (slots, i)->index, SLOT (slots, i)->moved_from);

    values[i] = index >= 0 ? detected[index] : otherwise;
  }
  return values;
}

/* A new beat continues the run that it is put into. Else only its timing can speak against it. */
static void
class_added_beat (BwEditedBeats *self, gssize i, gboolean swings)
{
  const double *time_s = self->beats.time_s;

  if (i == 0 || i + 1 == self->beats.n)
    return;
  self->flags[i] |= self->flags[i - 1] & self->flags[i + 1] & BW_BEAT_IRREGULAR;

  const gboolean in_run =
      self->classes[i - 1] == self->classes[i + 1] && self->classes[i - 1] != BW_CLASS_N;
  const double interval_s = time_s[i] - time_s[i - 1];
  const gboolean early = i > 1 && interval_s < EARLY_SHARE * MIN (time_s[i + 1] - time_s[i],
                                                                  time_s[i - 1] - time_s[i - 2]);

  if (early && !swings && !(self->flags[i] & BW_BEAT_IRREGULAR))
    bw_edited_beats_set_class (self, i, BW_CLASS_Q);
  else if (in_run && interval_s > EARLY_SHARE * (time_s[i + 1] - time_s[i]) && i > 1 &&
           self->classes[i - 2] == self->classes[i - 1])
    bw_edited_beats_set_class (self, i, self->classes[i - 1]);
}

static gboolean
ends_hole (const BwBeats *beats, gssize i)
{
  const double *time_s = beats->time_s;
  const double before_s = i > 1 ? time_s[i - 1] - time_s[i - 2] : INFINITY;
  const double after_s = i + 1 < beats->n ? time_s[i + 1] - time_s[i] : INFINITY;

  return i > 0 && time_s[i] - time_s[i - 1] > HOLE_RATIO * MIN (before_s, after_s);
}

static void
rebuild (BwEditedBeats *self, const BwAnalysis *analysis, const BwEdits *edits)
{
  const BwBeats *detected = &analysis->beats;
  g_autoptr (GArray) slots = list_slots (analysis, edits);
  gssize next = 0;

  self->beats.n = slots->len;

  double *time_s = make_room (self, sizeof (double));

  for (guint i = 0; i < slots->len; i++)
    time_s[i] = SLOT (slots, i)->time_s;
  self->beats.time_s = time_s;
  self->beats.amplitude = gather_floats (self, slots, detected->amplitude);
  self->beats.baseline = gather_floats (self, slots, detected->baseline);
  self->beats.family = gather_bytes (self, slots, detected->family, BW_NO_FAMILY);
  self->beats.likeness = gather_bytes (self, slots, detected->likeness, 0);
  self->flags = gather_bytes (self, slots, detected->flags, 0);
  self->classes = gather_bytes (self, slots, detected->classes, BW_CLASS_N);

  for (guint i = 0; i < slots->len; i++) {
    const gssize index = SLOT (slots, i)->index;

    /* What was thought of an interval does not hold for another that replaces it. */
    if (index != next || (i > 0 && SLOT (slots, i - 1)->index < 0))
      self->flags[i] &= ~TIMING_FLAGS;
    if (index > next && ends_hole (&self->beats, i))
      self->flags[i] |= BW_BEAT_AFTER_MISSED;
    if (index >= 0) {
      g_array_append_vals (self->deleted_s, detected->time_s + next, index - next);
      next = index + 1;
      continue;
    }
    self->flags[i] |= BW_BEAT_EDITED;
    if (SLOT (slots, i)->moved_from < 0)
      class_added_beat (self, i, analysis->species.swings);
  }
  if (next < detected->n)
    g_array_append_vals (self->deleted_s, detected->time_s + next, detected->n - next);
}

static void
apply_labels (BwEditedBeats *self, const GArray *labels)
{
  for (guint k = 0; k < labels->len; k++) {
    const BwSpan *label = BW_SPAN (labels, k);

    for (gssize i = bw_lower_bound (self->beats.time_s, self->beats.n, label->start_s);
         label->kind != BW_LABEL_ARTEFACT && i < self->beats.n &&
         self->beats.time_s[i] <= label->end_s;
         i++) {
      bw_edited_beats_set_class (self, i, label->kind);
      self->flags[i] = (self->flags[i] & ~(BW_BEAT_SUSPECT | BW_BEAT_EXTRA)) | BW_BEAT_EDITED;
    }
  }
}

static gboolean
changes_the_list (const BwEdits *edits)
{
  for (guint i = 0; i < edits->labels->len; i++)
    if (BW_SPAN (edits->labels, i)->kind == BW_LABEL_ARTEFACT)
      return TRUE;
  return edits->beats->len > 0;
}

BwEditedBeats *
bw_edited_beats_new (const BwAnalysis *analysis, const BwEdits *edits)
{
  BwEditedBeats *self = g_new0 (BwEditedBeats, 1);

  self->beats = analysis->beats;
  self->deleted_s = g_array_new (FALSE, FALSE, sizeof (double));
  self->copies = g_ptr_array_new_with_free_func (g_free);
  if (edits != NULL && changes_the_list (edits)) {
    rebuild (self, analysis, edits);
  } else {
    self->flags = g_memdup2 (analysis->beats.flags, analysis->beats.n);
    self->classes = g_memdup2 (analysis->beats.classes, analysis->beats.n);
    g_ptr_array_add (self->copies, self->flags);
    g_ptr_array_add (self->copies, self->classes);
  }
  self->beats.flags = self->flags;
  self->beats.classes = self->classes;
  if (edits != NULL)
    apply_labels (self, edits->labels);
  return self;
}

void
bw_edited_beats_free (BwEditedBeats *self)
{
  g_array_unref (self->deleted_s);
  g_ptr_array_unref (self->copies);
  g_free (self);
}

void
bw_edited_beats_set_class (BwEditedBeats *self, gssize index, BwBeatClass beat_class)
{
  g_return_if_fail (index >= 0 && index < self->beats.n && beat_class < BW_N_CLASSES);
  self->classes[index] = beat_class;
  self->flags[index] &= ~BW_BEAT_ECTOPIC;
  if (bw_class_is_ectopic (beat_class))
    self->flags[index] |= BW_BEAT_ECTOPIC;
}
