/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whether a stretch without beats is a pause or a flat signal. */

#include "detect/bw-silences.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* A “beat” this much smaller than the recording's usual one is a P wave or noise on a flat line. */
#define LEAST_AMPLITUDE_SHARE 0.08F
/* So is one up to this size, if it is unlike the last real beat or follows another such. */
#define MOST_P_WAVE_SHARE 0.18F
/* What is left of a pacing spike that moved nothing is sharper than the paced beat, and up to this
 * size. */
#define MOST_RINGING_SHARE 0.33F
/* A silence is a pause for this many long intervals, and from then on a flat signal. */
#define LONGEST_PAUSE_INTERVALS 8
#define LONGEST_AFTERMATH_S 180

static float
usual_amplitude (const BwChunk *whole)
{
  g_autofree float *amplitudes = g_new (float, whole->beats->len + 1);
  gssize n_trusted = 0;

  /* Every eighth beat gives the median closely enough. */
  for (guint i = 0; i < whole->beats->len; i += 8) {
    const BwBeat *beat = BW_BEAT (whole->beats, i);

    if (!bw_spans_touch (whole->bad_spans, beat->time_s, beat->time_s + 1e-3))
      amplitudes[n_trusted++] = beat->amplitude;
  }
  return bw_quantile_in_place (amplitudes, n_trusted, 0.5);
}

static gboolean
is_bare_spike (const BwBeat *beat)
{
  return beat->form[BW_FORM_SPIKE] > 0 &&
         bw_beat_form (beat, BW_FORM_SIZE) < 2 * logf (MOST_RINGING_SHARE) &&
         beat->form[BW_FORM_BLUNTNESS] < 0;
}

/* Where there is no real beat, a chunk takes the largest thing it has for one. Returns the long
 * stretches between real beats that held only such things. */
static GArray *
drop_faint_beats (BwChunk *whole, const BwSpecies *species, gboolean is_ecg)
{
  const float usual = usual_amplitude (whole);
  GArray *emptied = bw_spans_new ();
  BwBeat real = { 0 };
  gboolean faint = FALSE;
  guint n_kept = 0;

  for (guint i = 0; i < whole->beats->len; i++) {
    const BwBeat beat = *BW_BEAT (whole->beats, i);

    if ((is_ecg && is_bare_spike (&beat)) ||
        beat.amplitude < usual * (is_ecg && (faint || beat.odd != real.odd)
                                      ? MOST_P_WAVE_SHARE
                                      : LEAST_AMPLITUDE_SHARE)) {
      faint = TRUE;
      continue;
    }
    if (faint && beat.time_s - real.time_s > species->long_interval_s)
      bw_spans_append (emptied, real.time_s, beat.time_s, BW_REASON_FLAT, 0);
    *BW_BEAT (whole->beats, n_kept++) = real = beat;
    faint = FALSE;
  }
  if (faint)
    bw_spans_append (emptied, real.time_s, whole->end_s, BW_REASON_FLAT, 0);
  g_array_set_size (whole->beats, n_kept);
  return emptied;
}

/* The first part of a long silence stays good signal, so that it raises the pause alert. A long one
 * before the first beat is the time until the leads were put on. */
static void
mark_silences (BwChunk *whole, const BwSpecies *species)
{
  const double longest_s = LONGEST_PAUSE_INTERVALS * species->long_interval_s;
  g_autoptr (GArray) flat = bw_spans_new ();

  for (guint i = 0; i <= whole->beats->len; i++) {
    const double from_s = i > 0 ? BW_BEAT (whole->beats, i - 1)->time_s : 0;
    const double to_s = i < whole->beats->len ? BW_BEAT (whole->beats, i)->time_s : whole->end_s;

    if (to_s - from_s > longest_s || whole->beats->len == 0)
      bw_spans_append (flat, i > 0 ? from_s + longest_s : 0, to_s, BW_REASON_FLAT, 0);
  }
  bw_spans_overlay (flat, whole->bad_spans);
  g_array_unref (whole->bad_spans);
  whole->bad_spans = g_steal_pointer (&flat);
}

/* Fibrillation fades, and resuscitation buries it in artefact. So chaos is not over until beats
 * can be trusted again, or a few minutes have passed. */
static void
prolong_chaos (BwChunk *whole, const BwSpecies *species)
{
  g_autoptr (GArray) found = g_array_copy (whole->chaotic_spans);
  const GArray *bad = whole->bad_spans;

  g_array_set_size (whole->chaotic_spans, 0);
  for (guint i = 0; i < found->len; i++) {
    const BwSpan *span = BW_SPAN (found, i);
    const double latest_s = span->end_s + LONGEST_AFTERMATH_S;
    double end_s = span->end_s;

    for (guint k = bw_spans_find (bad, end_s);
         k < bad->len && end_s < latest_s &&
         BW_SPAN (bad, k)->start_s < end_s + 3 * species->long_interval_s;
         k++)
      end_s = MIN (BW_SPAN (bad, k)->end_s, latest_s);
    bw_spans_append (whole->chaotic_spans, span->start_s, end_s, 0, 0);
  }
}

/* The doubt was about the dropped beats. Without them the signal there is quiet, as when only the
 * atria beat, and must not be skipped as noise. */
static void
forget_noise (BwChunk *whole, const GArray *emptied)
{
  g_autoptr (GArray) faults = bw_spans_new ();

  for (guint i = 0; i < whole->bad_spans->len; i++)
    if (BW_SPAN (whole->bad_spans, i)->kind != BW_REASON_NOISE)
      g_array_append_vals (faults, BW_SPAN (whole->bad_spans, i), 1);
  for (guint i = 0; i < emptied->len; i++) {
    const BwSpan *span = BW_SPAN (emptied, i);

    if (!bw_spans_touch (whole->chaotic_spans, span->start_s, span->end_s))
      bw_spans_erase (whole->bad_spans, span->start_s, span->end_s);
  }
  bw_spans_overlay (whole->bad_spans, faults);
}

void
bw_silences_settle (BwChunk *whole, const BwInput *input)
{
  const BwSpecies *species = &input->species;
  const gboolean is_ecg = input->signal == BW_SIGNAL_ECG || input->signal == BW_SIGNAL_ACOUSTIC;
  g_autoptr (GArray) emptied = drop_faint_beats (whole, species, is_ecg);

  mark_silences (whole, species);
  if (!is_ecg) {
    /* The other sensors fade whenever they lose contact. */
    bw_spans_overlay (whole->bad_spans, emptied);
    return;
  }
  prolong_chaos (whole, species);
  forget_noise (whole, emptied);
  mark_silences (whole, species);
}
