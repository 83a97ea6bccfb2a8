/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the samples that a view shows, on a worker. */

#include "app/detail/bw-sample-loader.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/bw-front-end.h"
#include "detect/fetal/bw-fetal.h"

/* Past this, the outline is drawn instead. */
#define MOST_SAMPLES 1.5e6
#define LONGEST_FETAL_S 200.0

typedef struct {
  BwSnapshot *shown;
  BwInput *input;
  int choice;
  double from_s;
  double to_s;
  GPtrArray *traces;
  GError *error;
} Reading;

struct _BwSampleLoader {
  GObject parent_instance;

  BwSnapshot *shown;
  /* The last reading that ended. */
  Reading *held;
  GStrv labels;
  GCancellable *cancellable;
  gboolean running;
};

G_DEFINE_FINAL_TYPE (BwSampleLoader, bw_sample_loader, G_TYPE_OBJECT)

static guint changed_signal;

static void
reading_clear (gpointer data)
{
  Reading *reading = data;

  bw_snapshot_unref (reading->shown);
  g_clear_pointer (&reading->input, bw_input_unref);
  g_ptr_array_unref (reading->traces);
  g_clear_error (&reading->error);
}

static void
reading_unref (Reading *reading)
{
  g_atomic_rc_box_release_full (reading, reading_clear);
}

static BwSamples *
add_trace (Reading *reading, const char *label, const char *unit, double rate_hz)
{
  BwSamples *samples = g_new0 (BwSamples, 1);

  *samples = (BwSamples){ g_strdup (label), g_strdup (unit), .rate_hz = rate_hz };
  g_ptr_array_add (reading->traces, samples);
  return samples;
}

static void
read_channel (Reading *reading, guint index)
{
  const BwChannel *channel = BW_CHANNEL (reading->input->source, index);
  BwSamples *samples = add_trace (reading, channel->label, channel->unit, channel->rate_hz);

  if (reading->error == NULL)
    samples->values =
        bw_source_read_span (reading->input->source, index, reading->from_s, reading->to_s,
                             &samples->n, &samples->first_s, &reading->error);
}

static char *
component_label (int number)
{
  return g_strdup_printf (_ ("Component %d"), number);
}

/* Copies the part of a chunk's trace that the chunk answers for. */
static void
paste (Reading *reading, guint index, const char *label, const BwSeparation *separation,
       const BwChunk *chunk, const float *values)
{
  if (index == reading->traces->len) {
    BwSamples *added = add_trace (reading, label, "", separation->rate_hz);

    added->first_s = floor (reading->from_s * separation->rate_hz) / separation->rate_hz;
    added->n = lround ((reading->to_s - reading->from_s) * separation->rate_hz);
    added->values = g_new0 (float, added->n + 1);
  }

  BwSamples *samples = reading->traces->pdata[index];
  const gssize shift = lround ((samples->first_s - separation->first_s) * separation->rate_hz);
  const gssize end =
      MIN (MIN (lround ((chunk->end_s - samples->first_s) * samples->rate_hz), samples->n),
           separation->n - shift);

  for (gssize i =
           MAX (MAX (lround ((chunk->start_s - samples->first_s) * samples->rate_hz), -shift), 0);
       i < end; i++)
    samples->values[i] = values[i + shift];
}

/* The chunks are the analysis's own, so the traces are exactly those that the beats came from. */
static void
separate (Reading *reading)
{
  const double length_s = bw_chunk_length_s (reading->input);
  const guint n_chunks = bw_chunk_count (reading->input);

  for (guint i = MIN ((guint) (reading->from_s / length_s), n_chunks - 1);
       i < n_chunks && i * length_s < reading->to_s; i++) {
    g_auto (BwChunk) chunk = { 0 };
    g_auto (BwSeparation) separation = { 0 };

    bw_chunk_init (&chunk, i * length_s,
                   i + 1 < n_chunks ? (i + 1) * length_s : reading->input->source->duration_s);
    if (!bw_fetal_separate (reading->input, &chunk, &separation, &reading->error))
      return;
    paste (reading, 0, _ ("Fetus"), &separation, &chunk, separation.fetal);
    if (reading->choice == BW_LOOK_SEPARATED)
      paste (reading, 1, _ ("Mother"), &separation, &chunk, separation.maternal);
    for (int k = 0; reading->choice >= BW_LOOK_FIRST_COMPONENT && k < separation.n_components;
         k++) {
      g_autofree char *label = component_label (k + 1);

      paste (reading, k + 1, label, &separation, &chunk, separation.components[k]);
    }
  }
}

static void
read_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Reading *reading = data;

  if (reading->input == NULL)
    reading->input = bw_snapshot_open_input (reading->shown, cancellable, &reading->error);

  const BwInput *input = reading->input;

  if (input != NULL && input->n_channels > 0 && reading->to_s > reading->from_s) {
    if (input->signal != BW_SIGNAL_FETAL)
      read_channel (reading, (guint) reading->choice < input->source->channels->len
                                 ? (guint) reading->choice
                                 : input->channels[0]);
    else if (reading->choice != BW_LOOK_ABDOMINAL)
      separate (reading);
    for (guint i = 0; input->signal == BW_SIGNAL_FETAL && reading->choice == BW_LOOK_ABDOMINAL &&
                      i < input->n_channels;
         i++)
      read_channel (reading, input->channels[i]);
  }
  g_task_return_boolean (task, TRUE);
}

static GStrv
list_choices (const BwInput *input)
{
  g_autoptr (GStrvBuilder) labels = g_strv_builder_new ();

  if (input->signal == BW_SIGNAL_FETAL)
    g_strv_builder_add_many (labels, _ ("Separated"), _ ("Abdominal leads"), NULL);
  for (int k = 1; input->signal == BW_SIGNAL_FETAL &&
                  k <= MIN ((int) input->n_channels, BW_FETAL_MAX_COMPONENTS);
       k++) {
    g_autofree char *label = component_label (k);

    g_strv_builder_add (labels, label);
  }
  for (guint i = 0; input->signal != BW_SIGNAL_FETAL && i < input->source->channels->len; i++)
    g_strv_builder_add (labels, BW_CHANNEL (input->source, i)->label);
  return g_strv_builder_end (labels);
}

static void
on_read (GObject *object, GAsyncResult *result, gpointer data)
{
  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  BwSampleLoader *self = data;

  g_clear_pointer (&self->held, reading_unref);
  self->held = g_atomic_rc_box_acquire (g_task_get_task_data (G_TASK (result)));
  self->running = FALSE;
  if (self->labels == NULL && self->held->input != NULL)
    self->labels = list_choices (self->held->input);
  g_signal_emit (self, changed_signal, 0);
}

static void
start_reading (BwSampleLoader *self, int choice, double from_s, double to_s)
{
  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_read, self);
  Reading *reading = g_atomic_rc_box_new0 (Reading);

  *reading = (Reading){ bw_snapshot_ref (self->shown),
                        self->held != NULL ? bw_input_ref (self->held->input) : NULL,
                        choice,
                        from_s,
                        to_s,
                        g_ptr_array_new_with_free_func ((GDestroyNotify) bw_samples_free) };
  self->running = TRUE;
  g_task_set_task_data (task, reading, (GDestroyNotify) reading_unref);
  g_task_run_in_thread (task, read_in_thread);
}

const GPtrArray *
bw_sample_loader_get (BwSampleLoader *self, int choice, double from_s, double to_s)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  const double longest_s =
      analysis->signal == BW_SIGNAL_FETAL ? LONGEST_FETAL_S : MOST_SAMPLES / analysis->rate_hz;
  const double margin_s = MIN (to_s - from_s, (longest_s - (to_s - from_s)) / 2);
  const Reading *held = self->held;

  if (analysis->signal == BW_SIGNAL_FETAL)
    choice = CLAMP (choice, BW_LOOK_SEPARATED, BW_LOOK_FIRST_COMPONENT);
  if (!(margin_s >= 0) || bw_sample_loader_get_failure (self) != NULL)
    return NULL;
  if (held != NULL && held->choice == choice && held->from_s <= MAX (from_s, 0) &&
      held->to_s >= MIN (to_s, analysis->duration_s))
    return held->traces;
  if (!self->running)
    start_reading (self, choice, MAX (from_s - margin_s, 0),
                   MIN (to_s + margin_s, analysis->duration_s));
  return NULL;
}

const char *const *
bw_sample_loader_get_labels (BwSampleLoader *self)
{
  return (const char *const *) self->labels;
}

int
bw_sample_loader_get_analysed (BwSampleLoader *self)
{
  const BwInput *input = self->held != NULL ? self->held->input : NULL;

  if (input == NULL || input->signal != BW_SIGNAL_FETAL)
    return input != NULL ? (int) input->channels[0] : -1;
  return input->component > 0 ? BW_LOOK_FIRST_COMPONENT + input->component - 1 : BW_LOOK_SEPARATED;
}

const char *
bw_sample_loader_get_failure (BwSampleLoader *self)
{
  return self->held != NULL && self->held->error != NULL ? self->held->error->message : NULL;
}

gboolean
bw_sample_loader_suits (BwSampleLoader *self, const BwSnapshot *shown)
{
  return self->shown->load == shown->load;
}

BwSampleLoader *
bw_sample_loader_new (BwSnapshot *shown)
{
  BwSampleLoader *self = g_object_new (BW_TYPE_SAMPLE_LOADER, NULL);

  self->shown = bw_snapshot_ref (shown);
  if (bw_analysis_has_waveform (bw_snapshot_analysis (shown)))
    start_reading (self, -1, 0, 0);
  return self;
}

static void
bw_sample_loader_finalize (GObject *object)
{
  BwSampleLoader *self = BW_SAMPLE_LOADER (object);

  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  g_clear_pointer (&self->held, reading_unref);
  g_strfreev (self->labels);
  bw_snapshot_unref (self->shown);
  G_OBJECT_CLASS (bw_sample_loader_parent_class)->finalize (object);
}

static void
bw_sample_loader_class_init (BwSampleLoaderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_sample_loader_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_SAMPLE_LOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
bw_sample_loader_init (BwSampleLoader *self)
{
  self->cancellable = g_cancellable_new ();
}
