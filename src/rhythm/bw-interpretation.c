/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the steps from detected beats to classed ones, in their order. */

#include "rhythm/bw-interpretation.h"

#include <math.h>

#include "rhythm/bw-interval-faults.h"
#include "rhythm/bw-irregularity.h"
#include "rhythm/bw-runs.h"

#define LEAST_BEATS 4

static void
copy_detected (BwBeats *beats, const GArray *detected)
{
  double *time_s = g_new (double, detected->len + 1);
  float *amplitude = g_new (float, detected->len + 1);
  float *baseline = g_new (float, detected->len + 1);

  for (guint i = 0; i < detected->len; i++) {
    time_s[i] = BW_BEAT (detected, i)->time_s;
    amplitude[i] = BW_BEAT (detected, i)->amplitude;
    baseline[i] = BW_BEAT (detected, i)->baseline;
  }
  *beats = (BwBeats){
    .n = detected->len, .time_s = time_s, .amplitude = amplitude, .baseline = baseline
  };
}

static void
note_families (BwInterpretation *self, const GArray *detected)
{
  guint8 *family = memset (g_new (guint8, self->beats.n + 1), BW_NO_FAMILY, self->beats.n);
  guint8 *likeness = g_new0 (guint8, self->beats.n + 1);

  for (gssize i = 0; self->families != NULL && i < self->beats.n; i++) {
    const BwBeat *beat = BW_BEAT (detected, i);

    family[i] = self->families->groups[beat->cluster].family;
    likeness[i] = CLAMP (255 - 4 * beat->form[BW_FORM_UNLIKE_OWN], 0, 255);
  }
  self->beats.family = family;
  self->beats.likeness = likeness;
}

/* In fibrillation no beat is early, since none is due. */
static void
settle_classes (const BwClassing *classing, gboolean labelled)
{
  const BwBeatClass early = classing->ecg != NULL ? BW_CLASS_S : BW_CLASS_Q;

  for (gssize i = 0; i < classing->timing->n; i++) {
    if (classing->flags[i] & BW_BEAT_IRREGULAR && classing->classes[i] == early && !labelled) {
      classing->classes[i] = BW_CLASS_N;
      classing->flags[i] |= BW_BEAT_SUSPECT;
    }
    if (bw_class_is_ectopic (classing->classes[i]))
      classing->flags[i] |= BW_BEAT_ECTOPIC;
  }
}

BwInterpretation *
bw_interpret (const BwInput *input, const BwChunk *whole, BwModelObserver *observer)
{
  const BwSource *source = input->source;
  const gboolean listed = source->beats_s != NULL;
  BwInterpretation *self = g_new0 (BwInterpretation, 1);
  BwBeats *beats = &self->beats;

  if (listed)
    *beats = (BwBeats){ .n = source->beats_s->len,
                        .time_s = g_memdup2 (source->beats_s->data,
                                             source->beats_s->len * sizeof (double)) };
  else
    copy_detected (beats, whole->beats);
  self->bad_spans = g_array_copy (listed ? source->bad_spans : whole->bad_spans);
  if (!listed && bw_signal_is_ecg (input->signal))
    self->families = bw_families_new (whole, &input->species);
  note_families (self, whole->beats);

  const gboolean labelled = listed && source->beat_classes->len == beats->n;
  g_autoptr (BwTiming) timing =
      beats->n >= LEAST_BEATS
          ? bw_timing_new (beats->time_s, beats->n, self->bad_spans, &input->species)
          : NULL;
  const BwClassing classing = {
    .timing = timing,
    .species = &input->species,
    .ecg = self->families != NULL ? BW_BEAT (whole->beats, 0) : NULL,
    .families = self->families,
    .observer = observer,
    .classes = g_new0 (guint8, beats->n + 1),
    .flags = g_new0 (guint8, beats->n + 1),
  };

  beats->classes = classing.classes;
  beats->flags = classing.flags;
  if (timing != NULL) {
    if (labelled)
      memcpy (classing.classes, source->beat_classes->data, beats->n);
    else
      bw_classes_find (&classing);
    if (classing.ecg != NULL) {
      bw_runs_settle (&classing);
      bw_runs_clear_noise (&classing, self->bad_spans);
    }
    /* The models know nothing of a fetus, whose lost beats would pass for fibrillation. */
    if (input->signal != BW_SIGNAL_FETAL)
      bw_irregularity_find (&classing);
    settle_classes (&classing, labelled);
    bw_interval_faults_find (&classing);
  }
  if (input->n_channels == 0)
    bw_interval_faults_mark (beats, &input->species, self->bad_spans);
  return self;
}

void
bw_interpretation_free (BwInterpretation *self)
{
  const BwBeats *beats = &self->beats;
  gconstpointer arrays[] = { beats->time_s,  beats->flags,  beats->amplitude, beats->baseline,
                             beats->classes, beats->family, beats->likeness };

  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_free ((gpointer) arrays[i]);
  g_array_unref (self->bad_spans);
  g_clear_pointer (&self->families, bw_families_free);
  g_free (self);
}
