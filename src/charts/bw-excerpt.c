/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a few seconds of a recording's signal, to be drawn. */

#include "charts/bw-excerpt.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/bw-front-end.h"
#include "detect/fetal/bw-fetal.h"
#include "dsp/bw-filter.h"

/* Below the slowest heart, and the filter has no phase, so the waves keep their shapes. */
#define HIGH_PASS_HZ 0.3
/* The filter settles within this many of its periods. */
#define SETTLING_PERIODS 1.5

struct _BwExcerptReader {
  BwSnapshot *shown;
  GMutex lock;
  BwInput *input;
};

typedef struct {
  BwExcerptReader *reader;
  BwExcerpt excerpt;
} Request;

BwExcerptReader *
bw_excerpt_reader_new (BwSnapshot *shown)
{
  g_return_val_if_fail (shown != NULL, NULL);

  BwExcerptReader *self = g_atomic_rc_box_new0 (BwExcerptReader);

  self->shown = bw_snapshot_ref (shown);
  g_mutex_init (&self->lock);
  return self;
}

BwExcerptReader *
bw_excerpt_reader_ref (BwExcerptReader *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
reader_clear (gpointer data)
{
  BwExcerptReader *self = data;

  g_clear_pointer (&self->input, bw_input_unref);
  g_mutex_clear (&self->lock);
  bw_snapshot_unref (self->shown);
}

void
bw_excerpt_reader_unref (BwExcerptReader *self)
{
  g_atomic_rc_box_release_full (self, reader_clear);
}

gboolean
bw_excerpt_reader_suits (const BwExcerptReader *self, const BwSnapshot *shown)
{
  return self->shown->load == shown->load;
}

const BwInput *
bw_excerpt_reader_open (BwExcerptReader *self, GCancellable *cancellable, GError **error)
{
  g_mutex_lock (&self->lock);
  if (self->input == NULL)
    self->input = bw_snapshot_open_input (self->shown, cancellable, error);

  const BwInput *input = self->input;

  g_mutex_unlock (&self->lock);
  return input;
}

static BwSamples *
add_trace (GPtrArray *traces, const char *label, const char *unit, double rate_hz)
{
  BwSamples *samples = g_new0 (BwSamples, 1);

  *samples = (BwSamples){ .label = g_strdup (label), .unit = g_strdup (unit), .rate_hz = rate_hz };
  g_ptr_array_add (traces, samples);
  return samples;
}

/* Gaps stay gaps. */
static void
remove_drift (BwSamples *samples)
{
  g_autofree float *steady = g_memdup2 (samples->values, samples->n * sizeof (float));

  if (bw_bridge_gaps (steady, samples->n) == samples->n)
    return;
  bw_filter_band (steady, samples->n, samples->rate_hz, samples->high_pass_hz, 0);
  for (gssize i = 0; i < samples->n; i++)
    if (!isnan (samples->values[i]))
      samples->values[i] = steady[i];
}

static gboolean
read_channel (const BwInput *input, guint index, BwExcerpt excerpt, GPtrArray *traces,
              GError **error)
{
  const BwChannel *channel = BW_CHANNEL (input->source, index);
  BwSamples *samples = add_trace (traces, channel->label, channel->unit, channel->rate_hz);
  double margin_s = 0;

  if (!excerpt.unfiltered && bw_signal_is_ecg (input->signal)) {
    samples->high_pass_hz = HIGH_PASS_HZ * floor (MAX (input->species.pace, 1));
    margin_s = SETTLING_PERIODS / samples->high_pass_hz;
  }
  samples->values =
      bw_source_read_span (input->source, index, MAX (excerpt.from_s - margin_s, 0),
                           excerpt.to_s + margin_s, &samples->n, &samples->first_s, error);
  if (samples->values != NULL && samples->high_pass_hz > 0)
    remove_drift (samples);
  return samples->values != NULL;
}

char *
bw_excerpt_name_component (int number)
{
  return g_strdup_printf (_ ("Component %d"), number);
}

/* Copies the part of a chunk's trace that the chunk answers for. */
static void
paste (GPtrArray *traces, guint index, const char *label, BwExcerpt excerpt,
       const BwSeparation *separation, const BwChunk *chunk, const float *values)
{
  if (index == traces->len) {
    BwSamples *added = add_trace (traces, label, "", separation->rate_hz);

    added->first_s = floor (excerpt.from_s * separation->rate_hz) / separation->rate_hz;
    added->n = lround ((excerpt.to_s - excerpt.from_s) * separation->rate_hz);
    added->values = g_new0 (float, added->n + 1);
  }

  BwSamples *samples = traces->pdata[index];
  const gssize shift = lround ((samples->first_s - separation->first_s) * separation->rate_hz);
  const gssize first = lround ((chunk->start_s - samples->first_s) * samples->rate_hz);
  const gssize end = lround ((chunk->end_s - samples->first_s) * samples->rate_hz);

  for (gssize i = MAX (MAX (first, -shift), 0);
       i < MIN (MIN (end, samples->n), separation->n - shift); i++)
    samples->values[i] = values[i + shift];
}

/* The chunks are the analysis's own, so the traces are exactly those that the beats came from. */
static gboolean
separate (const BwInput *input, BwExcerpt excerpt, GPtrArray *traces, GError **error)
{
  const double length_s = bw_chunk_length_s (input);
  const guint n_chunks = bw_chunk_count (input);

  for (guint i = MIN ((guint) (excerpt.from_s / length_s), n_chunks - 1);
       i < n_chunks && i * length_s < excerpt.to_s; i++) {
    g_auto (BwChunk) chunk = { 0 };
    g_auto (BwSeparation) separation = { 0 };

    bw_chunk_init (&chunk, i * length_s,
                   i + 1 < n_chunks ? (i + 1) * length_s : input->source->duration_s);
    if (!bw_fetal_separate (input, &chunk, &separation, error))
      return FALSE;
    paste (traces, 0, _ ("Fetus"), excerpt, &separation, &chunk, separation.fetal);
    if (excerpt.leads == BW_LEADS_ANALYSED)
      paste (traces, 1, _ ("Mother"), excerpt, &separation, &chunk, separation.maternal);
    for (int k = 0; excerpt.leads == BW_LEADS_COMPONENTS && k < separation.n_components; k++) {
      g_autofree char *label = bw_excerpt_name_component (k + 1);

      paste (traces, k + 1, label, excerpt, &separation, &chunk, separation.components[k]);
    }
  }
  return TRUE;
}

static gboolean
is_lead (const BwInput *input, guint index)
{
  for (guint i = 0; i < input->n_channels; i++)
    if (input->channels[i] == index)
      return TRUE;
  return input->signal == BW_SIGNAL_ECG && BW_CHANNEL (input->source, index)->role == BW_ROLE_ECG;
}

guint
bw_excerpt_count_leads (const BwInput *input)
{
  guint n = 0;

  for (guint i = 0; i < input->source->channels->len; i++)
    n += is_lead (input, i);
  return MIN (n, BW_MAX_LEADS);
}

static gboolean
read_traces (const BwInput *input, BwExcerpt excerpt, GPtrArray *traces, GError **error)
{
  const guint n_channels = input->source->channels->len;
  gboolean good = TRUE;

  if (excerpt.leads >= 0 && (guint) excerpt.leads < n_channels)
    return read_channel (input, excerpt.leads, excerpt, traces, error);
  if (excerpt.leads == BW_LEADS_ALL) {
    for (guint i = 0; good && i < n_channels && traces->len < BW_MAX_LEADS; i++)
      good = !is_lead (input, i) || read_channel (input, i, excerpt, traces, error);
    return good;
  }
  if (input->signal == BW_SIGNAL_FETAL)
    return separate (input, excerpt, traces, error);
  for (guint i = 0; good && i < (excerpt.leads == BW_LEADS_ANALYSED ? input->n_channels : 1); i++)
    good = read_channel (input, input->channels[i], excerpt, traces, error);
  return good;
}

GPtrArray *
bw_excerpt_read (BwExcerptReader *self, BwExcerpt excerpt, GCancellable *cancellable,
                 GError **error)
{
  g_return_val_if_fail (self != NULL, NULL);

  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  g_autoptr (GPtrArray) traces = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_samples_free);

  excerpt.from_s = MAX (excerpt.from_s, 0);
  excerpt.to_s = MIN (excerpt.to_s, analysis->duration_s);
  if (!bw_analysis_has_waveform (analysis) || !(excerpt.to_s > excerpt.from_s))
    return g_steal_pointer (&traces);

  const BwInput *input = bw_excerpt_reader_open (self, cancellable, error);

  if (input == NULL || g_cancellable_set_error_if_cancelled (cancellable, error) ||
      (input->n_channels > 0 && !read_traces (input, excerpt, traces, error)))
    return NULL;
  return g_steal_pointer (&traces);
}

static void
request_free (gpointer data)
{
  bw_excerpt_reader_unref (((Request *) data)->reader);
  g_free (data);
}

static void
read_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Request *request = data;
  GError *error = NULL;
  GPtrArray *traces = bw_excerpt_read (request->reader, request->excerpt, cancellable, &error);

  if (traces != NULL)
    g_task_return_pointer (task, traces, (GDestroyNotify) g_ptr_array_unref);
  else
    g_task_return_error (task, error);
}

void
bw_excerpt_read_async (BwExcerptReader *self, BwExcerpt excerpt, GCancellable *cancellable,
                       GAsyncReadyCallback callback, gpointer data)
{
  g_return_if_fail (self != NULL);

  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, data);
  Request *request = g_new (Request, 1);

  *request = (Request){ .reader = bw_excerpt_reader_ref (self), .excerpt = excerpt };
  g_task_set_task_data (task, request, request_free);
  g_task_run_in_thread (task, read_in_thread);
}

GPtrArray *
bw_excerpt_read_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
