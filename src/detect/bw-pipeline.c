/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs a recording's chunks through its front end, and joins the results. */

#include "detect/bw-pipeline.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/bw-basic-quality.h"
#include "detect/bw-front-end.h"
#include "detect/bw-interval-classes.h"
#include "detect/bw-silences.h"
#include "detect/bw-slow-channels.h"
#include "dsp/bw-stats.h"

/* Four steps of the outline to the shortest interval keep each beat a separate spike. */
#define OUTLINE_STEPS_PER_REFRACTORY 4
/* The outline's counts reach this many usual ranges from the middle before they saturate. */
#define OUTLINE_HEADROOM 16
/* Below this, beats are timed too coarsely for short-term variability. */
#define GOOD_ECG_RATE_HZ 100
#define GOOD_SAMPLES_PER_QRS 4

typedef struct {
  const BwInput *input;
  const BwRun *run;
  guint n_chunks;
  BwChunk *chunks;
  GArray *outline;
  double outline_step_s;
  int n_done;
  GMutex lock;
  GError *failure;
} Job;

static void
detect_chunk (guint index, gpointer data)
{
  Job *job = data;
  const BwInput *input = job->input;
  const double length_s = bw_chunk_length_s (input);
  BwChunk *chunk = &job->chunks[index];
  g_autoptr (GError) error = NULL;

  bw_chunk_init (chunk, index * length_s,
                 index + 1 < job->n_chunks ? (index + 1) * length_s : input->source->duration_s);
  chunk->outline = job->outline;
  chunk->outline_step_s = job->outline_step_s;
  if (!g_cancellable_set_error_if_cancelled (job->run->cancellable, &error))
    bw_front_end_for (input->signal)->detect (input, chunk, &error);

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&job->lock);

  if (job->failure == NULL)
    job->failure = g_steal_pointer (&error);
  job->n_done++;
  if (job->run->progress != NULL)
    g_atomic_int_set (job->run->progress,
                      (int) ((gint64) BW_PROGRESS_DONE * job->n_done / job->n_chunks));
}

static void
join_spans (GArray *whole, const GArray *part, const BwChunk *chunk)
{
  for (guint i = 0; i < part->len; i++) {
    const BwSpan *span = BW_SPAN (part, i);

    bw_spans_append (whole, MAX (span->start_s, chunk->start_s), MIN (span->end_s, chunk->end_s),
                     span->kind, 0);
  }
}

/* Two chunks may time a beat at their border a little differently. Each reaches slightly back, and
 * a beat that the one before has already given is dropped. */
static gboolean
is_new_beat (double time_s, double last_s, const BwChunk *chunk, double refractory_s)
{
  return time_s >= MAX (chunk->start_s - refractory_s / 2, 0) && time_s < chunk->end_s &&
         time_s > last_s + refractory_s / 2;
}

static void
join_chunk (BwChunk *whole, const BwChunk *chunk, double refractory_s)
{
  double last_s =
      whole->beats->len > 0 ? BW_BEAT (whole->beats, whole->beats->len - 1)->time_s : -INFINITY;

  for (guint i = 0; i < chunk->beats->len; i++)
    if (is_new_beat (BW_BEAT (chunk->beats, i)->time_s, last_s, chunk, refractory_s)) {
      g_array_append_vals (whole->beats, BW_BEAT (chunk->beats, i), 1);
      last_s = BW_BEAT (chunk->beats, i)->time_s;
    }
  for (guint i = 0; i < chunk->maternal_s->len; i++) {
    const guint n = whole->maternal_s->len;
    const double time_s = g_array_index (chunk->maternal_s, double, i);

    if (is_new_beat (time_s, n > 0 ? g_array_index (whole->maternal_s, double, n - 1) : -INFINITY,
                     chunk, refractory_s))
      g_array_append_val (whole->maternal_s, time_s);
  }
  for (guint i = 0; i < chunk->breathing->values->len; i++) {
    const double time_s = g_array_index (chunk->breathing->times_s, double, i);

    if (time_s >= chunk->start_s && time_s < chunk->end_s)
      bw_series_add (whole->breathing, time_s, g_array_index (chunk->breathing->values, float, i));
  }
  join_spans (whole->bad_spans, chunk->bad_spans, chunk);
  join_spans (whole->chaotic_spans, chunk->chaotic_spans, chunk);
}

static gboolean
detect_all (Job *job, BwChunk *whole, GError **error)
{
  const BwInput *input = job->input;

  job->n_chunks = bw_chunk_count (input);
  job->chunks = g_new0 (BwChunk, job->n_chunks);
  bw_thread_budget_run (job->run->budget, job->n_chunks, detect_chunk, job);
  for (guint i = 0; i < job->n_chunks; i++) {
    join_chunk (whole, &job->chunks[i], input->species.refractory_s);
    bw_chunk_clear (&job->chunks[i]);
  }
  g_free (job->chunks);
  if (job->failure != NULL) {
    g_propagate_error (error, job->failure);
    return FALSE;
  }
  bw_silences_settle (whole, input);
  return TRUE;
}

static gint16 *
quantise_outline (const GArray *extremes, BwOutline *outline)
{
  const float *values = (const float *) extremes->data;
  const guint stride = 2 * (extremes->len / 40000) + 1;
  g_autofree float *probe = g_new (float, extremes->len / stride + 1);
  gint16 *counts = g_new (gint16, extremes->len + 1);
  gssize n = 0;

  for (guint i = 0; i < extremes->len; i += stride)
    if (isfinite (values[i]))
      probe[n++] = values[i];

  const double range =
      n > 0 ? bw_quantile_in_place (probe, n, 0.99) - bw_quantile_in_place (probe, n, 0.01) : 0;

  outline->zero = n > 0 ? bw_quantile_in_place (probe, n, 0.5) : 0;
  outline->scale = range > 0 ? OUTLINE_HEADROOM * range / G_MAXINT16 : 1e-3;
  outline->n_steps = extremes->len / 2;
  for (guint i = 0; i < extremes->len; i++) {
    const double count = (values[i] - outline->zero) / outline->scale;

    counts[i] = (gint16) CLAMP (count, -G_MAXINT16, G_MAXINT16);
  }
  outline->counts = counts;
  return counts;
}

static void
add_warnings (GPtrArray *warnings, const BwInput *input, const BwBeats *beats,
              const GArray *bad_spans)
{
  const BwSpecies *species = &input->species;
  const double good_s =
      input->source->duration_s - bw_spans_cover (bad_spans, 0, G_MAXDOUBLE, BW_ANY_KIND);
  const double bpm = bw_beats_usual_bpm (beats, bad_spans);
  const double good_rate_hz = MAX (GOOD_ECG_RATE_HZ, round (GOOD_SAMPLES_PER_QRS / species->qrs_s));

  if (input->species_assumed && input->signal != BW_SIGNAL_FETAL)
    g_ptr_array_add (warnings, g_strdup (_ ("The file does not give the species, so human was "
                                            "assumed. If that is wrong, give --species.")));
  if (!species->tested)
    g_ptr_array_add (warnings, g_strdup (_ ("This species’ preset is scaled from its typical heart "
                                            "rate, and is untested on real recordings.")));
  if (input->signal == BW_SIGNAL_ECG && input->rate_hz < good_rate_hz)
    g_ptr_array_add (warnings,
                     g_strdup_printf (_ ("At %g Hz beats are timed coarsely, so short-term "
                                         "variability may be too high. Record at %g Hz or more."),
                                      input->rate_hz, good_rate_hz));
  if (bpm < species->lowest_bpm || bpm > species->highest_bpm)
    g_ptr_array_add (warnings,
                     g_strdup_printf (_ ("A rate of %.0f bpm does not fit the species (%s). Check "
                                         "the species and the sampling rate."),
                                      bpm, bw_species_title (species->id)));
  if (good_s < input->source->duration_s / 10)
    g_ptr_array_add (warnings, g_strdup (_ ("Hardly any beat can be trusted. Check the species, "
                                            "the channel and the kind of signal.")));
}

static BwAnalysis *
seal (const Job *job, BwChunk *whole, BwAnalysis *draft)
{
  const BwInput *input = job->input;
  const BwSource *source = input->source;
  const gboolean listed = source->beats_s != NULL;
  const gssize n = listed ? source->beats_s->len : whole->beats->len;
  g_autofree double *time_s = g_new (double, n + 1);
  g_autofree float *amplitude = listed ? NULL : g_new (float, n + 1);
  g_autofree float *baseline = listed ? NULL : g_new (float, n + 1);
  g_autofree guint8 *flags = g_new0 (guint8, n + 1);
  g_autofree guint8 *classes = g_new0 (guint8, n + 1);
  g_autofree guint8 *family = memset (g_new (guint8, n + 1), BW_NO_FAMILY, n);
  g_autofree guint8 *maternal_flags = g_new0 (guint8, whole->maternal_s->len + 1);
  G_GNUC_UNUSED g_autofree gint16 *counts =
      job->outline != NULL ? quantise_outline (job->outline, &draft->outline) : NULL;
  g_autoptr (GPtrArray) warnings =
      g_ptr_array_copy (source->warnings, (GCopyFunc) (GCallback) g_strdup, NULL);

  for (gssize i = 0; i < n; i++) {
    time_s[i] =
        listed ? g_array_index (source->beats_s, double, i) : BW_BEAT (whole->beats, i)->time_s;
    if (listed)
      continue;
    amplitude[i] = BW_BEAT (whole->beats, i)->amplitude;
    baseline[i] = BW_BEAT (whole->beats, i)->baseline;
    flags[i] = BW_BEAT (whole->beats, i)->odd ? BW_BEAT_SUSPECT : 0;
  }
  draft->beats = (BwBeats){ n, time_s, flags, amplitude, baseline, classes, family, family };
  draft->maternal =
      (BwBeats){ whole->maternal_s->len, (const double *) whole->maternal_s->data, maternal_flags };
  draft->bad_spans = listed ? g_array_copy (source->bad_spans) : g_array_ref (whole->bad_spans);
  bw_classify_by_intervals (time_s, flags, n, &input->species, draft->bad_spans);
  for (gssize i = 0; i < n; i++) {
    if (flags[i] & BW_BEAT_ECTOPIC)
      classes[i] = !bw_signal_is_ecg (input->signal) ? BW_CLASS_Q
                   : flags[i] & BW_BEAT_SUSPECT      ? BW_CLASS_V
                                                     : BW_CLASS_S;
    flags[i] &= ~BW_BEAT_SUSPECT;
    if (source->beat_classes->len == n) {
      classes[i] = source->beat_classes->data[i];
      flags[i] = bw_class_is_ectopic (classes[i]) ? BW_BEAT_ECTOPIC : flags[i] & ~BW_BEAT_ECTOPIC;
    }
  }
  if (input->n_channels == 0)
    bw_mark_interval_faults (&draft->beats, &input->species, draft->bad_spans);

  add_warnings (warnings, input, &draft->beats, draft->bad_spans);
  g_ptr_array_add (warnings, NULL);
  draft->warnings = (const char **) warnings->pdata;

  BwAnalysis *analysis = bw_analysis_seal (draft);

  g_array_unref (draft->bad_spans);
  return analysis;
}

BwAnalysis *
bw_pipeline_run (const BwInput *input, const BwRun *run, GError **error)
{
  const BwSource *source = input->source;
  const gboolean has_waveform = input->n_channels > 0;
  const double step_s = input->species.refractory_s / OUTLINE_STEPS_PER_REFRACTORY;
  g_autoptr (GArray) outline =
      has_waveform && run->for_display ? g_array_new (FALSE, TRUE, sizeof (float)) : NULL;
  g_autoptr (GArray) hopeless = bw_spans_new ();
  g_autoptr (GPtrArray) series = bw_series_list_new ();
  g_auto (BwChunk) whole = { 0 };
  g_autofree char *stem = bw_path_stem (source->path);
  Job job = { input, run, .outline = outline, .outline_step_s = step_s };
  BwAnalysis draft = {
    .subject = source->subject,
    .subject_named = g_strcmp0 (source->subject, stem) != 0,
    .identifier = source->identifier,
    .birth_date = source->birth_date,
    .sex = source->sex,
    .format = source->format,
    .channel = has_waveform ? bw_input_channel (input, 0)->label : NULL,
    .unit = has_waveform ? bw_input_channel (input, 0)->unit : NULL,
    .signal = input->signal,
    .species = input->species,
    .species_assumed = input->species_assumed,
    .synthetic = source->synthetic,
    .start = source->start,
    .rate_hz = input->rate_hz,
    .duration_s = source->duration_s,
    .hopeless_spans = hopeless,
    .by_basic_rule = has_waveform && input->settings.quality == BW_QUALITY_BASIC,
    .outline.step_s = step_s,
    .series = series,
  };

  bw_chunk_init (&whole, 0, source->duration_s);
  draft.chaotic_spans = whole.chaotic_spans;
  if (outline != NULL)
    g_array_set_size (outline, 2 * (guint) ceil (source->duration_s / step_s));
  if (has_waveform && !detect_all (&job, &whole, error))
    return NULL;
  if (draft.by_basic_rule &&
      !bw_basic_quality_judge (input, whole.bad_spans, hopeless, run->cancellable, error))
    return NULL;
  if (whole.breathing->values->len > 0)
    g_ptr_array_add (series, g_steal_pointer (&whole.breathing));
  if (!bw_slow_channels_read (input, run->for_display, series, run->cancellable, error))
    return NULL;
  return seal (&job, &whole, &draft);
}
