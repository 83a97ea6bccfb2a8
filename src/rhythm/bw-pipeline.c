/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The costly half from end to end: detects the beats, interprets them, and seals the analysis. */

#include "rhythm/bw-pipeline.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/bw-basic-quality.h"
#include "detect/bw-slow-channels.h"
#include "dsp/bw-stats.h"
#include "rhythm/bw-interpretation.h"

/* Four steps of the outline to the shortest interval keep each beat a separate spike. */
#define OUTLINE_STEPS_PER_REFRACTORY 4
/* Below this, beats are timed too coarsely for short-term variability. */
#define GOOD_ECG_RATE_HZ 100
#define GOOD_SAMPLES_PER_QRS 4

/* The rate of the median interval outside @bad_spans, or NaN. */
static double
usual_bpm (const BwBeats *beats, const GArray *bad_spans)
{
  const gssize stride = beats->n / 2000 + 1;
  g_autofree float *intervals = g_new (float, beats->n / stride + 1);
  gssize n = 0;

  for (gssize i = 1; i < beats->n; i += stride)
    if (!bw_spans_touch (bad_spans, beats->time_s[i - 1], beats->time_s[i]))
      intervals[n++] = (float) (beats->time_s[i] - beats->time_s[i - 1]);
  return 60 / bw_quantile_in_place (intervals, n, 0.5);
}

static void
add_warnings (GPtrArray *warnings, const BwInput *input, const BwBeats *beats,
              const GArray *bad_spans)
{
  const BwSpecies *species = &input->species;
  const double good_s =
      input->source->duration_s - bw_spans_cover (bad_spans, 0, G_MAXDOUBLE, BW_ANY_KIND);
  const double bpm = usual_bpm (beats, bad_spans);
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
seal (const BwInput *input, BwChunk *whole, BwAnalysis *draft)
{
  g_autoptr (BwInterpretation) interpretation = bw_interpret (input, whole, NULL);
  g_autofree guint8 *maternal_flags = g_new0 (guint8, whole->maternal_s->len + 1);
  g_autoptr (GPtrArray) warnings =
      g_ptr_array_copy (input->source->warnings, (GCopyFunc) (GCallback) g_strdup, NULL);

  /* The largest thing in memory, and no longer needed. */
  g_clear_pointer (&whole->beats, g_array_unref);
  if (whole->outliner != NULL)
    draft->outline = bw_outliner_finish (whole->outliner);
  draft->beats = interpretation->beats;
  draft->bad_spans = interpretation->bad_spans;
  if (interpretation->families != NULL)
    draft->families = interpretation->families->shapes;
  draft->maternal = (BwBeats){ .n = whole->maternal_s->len,
                               .time_s = (const double *) whole->maternal_s->data,
                               .flags = maternal_flags };
  add_warnings (warnings, input, &draft->beats, draft->bad_spans);
  g_ptr_array_add (warnings, NULL);
  draft->warnings = (const char **) warnings->pdata;
  return bw_analysis_seal (draft);
}

BwAnalysis *
bw_pipeline_run (const BwInput *input, const BwRun *run, GError **error)
{
  const BwSource *source = input->source;
  const gboolean has_waveform = input->n_channels > 0;
  const double step_s = input->species.refractory_s / OUTLINE_STEPS_PER_REFRACTORY;
  g_autoptr (BwOutliner) outliner =
      has_waveform && run->for_display ? bw_outliner_new (source->duration_s, step_s) : NULL;
  g_autoptr (GArray) hopeless = bw_spans_new ();
  g_autoptr (GPtrArray) series = bw_series_list_new ();
  g_auto (BwChunk) whole = { 0 };
  BwAnalysis draft = {
    .subject = source->subject,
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
  whole.outliner = outliner;
  draft.chaotic_spans = whole.chaotic_spans;
  if (has_waveform && !bw_detect (input, run, &whole, error))
    return NULL;
  if (draft.by_basic_rule &&
      !bw_basic_quality_judge (input, whole.bad_spans, hopeless, run->cancellable, error))
    return NULL;
  if (whole.breathing->values->len > 0)
    g_ptr_array_add (series, g_steal_pointer (&whole.breathing));
  if (!bw_slow_channels_read (input, run->for_display, series, run->cancellable, error))
    return NULL;
  return seal (input, &whole, &draft);
}
