/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The basic rule for bad signal, which judges each second by its peak and variance. */

#include "detect/bw-basic-quality.h"

#include <math.h>

#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

#define REFERENCE_SECONDS 15
/* The rule was made for an 8-bit converter, on whose scale a good beat is about this high. */
#define USUAL_PEAK_COUNTS 100.0
#define NORMALISE_ABOVE_COUNTS 150.0
#define BLOCK_SECONDS 30

typedef struct {
  float mean;
  float variance;
  /* The greatest distance from the mean, so that polarity does not matter. */
  float peak;
} Second;

static GArray *
measure_seconds (const BwInput *input, GCancellable *cancellable, GError **error)
{
  const double rate_hz = bw_input_channel (input, 0)->rate_hz;
  const guint n_seconds = (guint) ceil (input->source->duration_s - 1e-6);
  g_autoptr (GArray) seconds = g_array_new (FALSE, FALSE, sizeof (Second));

  for (guint first = 0; first < n_seconds; first += BLOCK_SECONDS) {
    gssize n;
    g_autofree float *values = bw_source_read_span (input->source, input->channels[0], first,
                                                    first + BLOCK_SECONDS, &n, NULL, error);

    if (values == NULL || g_cancellable_set_error_if_cancelled (cancellable, error))
      return NULL;
    bw_bridge_gaps (values, n);
    for (guint i = 0; i < MIN (BLOCK_SECONDS, n_seconds - first); i++) {
      const gssize from = MIN (lround (i * rate_hz), n);
      const gssize count = MIN (lround ((i + 1) * rate_hz), n) - from;
      Second second = { bw_mean (values + from, count), bw_variance (values + from, count) };
      float least;
      float greatest;

      bw_extremes (values + from, count, &least, &greatest);
      second.peak = count > 0 ? MAX (greatest - second.mean, second.mean - least) : 0;
      g_array_append_val (seconds, second);
    }
  }
  return g_steal_pointer (&seconds);
}

/* The variance of the @n seconds that end with @last, normalised if they hold a tall peak. */
static double
variance_of (const Second *last, gssize n, double count)
{
  double mean = 0;
  double variance = 0;
  double peak_counts = 0;

  for (gssize i = 0; i < n; i++)
    mean += last[-i].mean / (double) n;
  for (gssize i = 0; i < n; i++) {
    variance += (last[-i].variance + pow (last[-i].mean - mean, 2)) / (double) n;
    peak_counts = MAX (peak_counts, last[-i].peak / count);
  }
  return peak_counts > NORMALISE_ABOVE_COUNTS
             ? variance * pow (NORMALISE_ABOVE_COUNTS / peak_counts, 2)
             : variance;
}

static double
usual_peak (const GArray *seconds)
{
  g_autofree float *peaks = g_new (float, seconds->len + 1);
  gssize n = 0;

  for (guint i = 0; i < seconds->len; i++)
    if (g_array_index (seconds, Second, i).peak > 0)
      peaks[n++] = g_array_index (seconds, Second, i).peak;
  return n > 0 ? bw_quantile_in_place (peaks, n, 0.5) : 1;
}

gboolean
bw_basic_quality_judge (const BwInput *input, GArray *bad_spans, GArray *hopeless,
                        GCancellable *cancellable, GError **error)
{
  const BwSettings *settings = &input->settings;
  g_autoptr (GArray) seconds = measure_seconds (input, cancellable, error);
  g_autoptr (GArray) gaps = bw_spans_new ();

  if (seconds == NULL)
    return FALSE;
  for (guint i = 0; i < bad_spans->len; i++)
    if (BW_SPAN (bad_spans, i)->kind == BW_REASON_GAP)
      g_array_append_vals (gaps, BW_SPAN (bad_spans, i), 1);
  g_array_set_size (bad_spans, 0);

  /* A finer converter is brought to the rule's scale; a coarser one keeps its own counts. */
  const double usual = usual_peak (seconds);
  const double count = MAX (bw_input_channel (input, 0)->resolution, usual / USUAL_PEAK_COUNTS);
  const double flat =
      MAX (settings->basic_flat_counts * count, settings->basic_flat_percent / 100 * usual);

  for (guint i = 0; i < seconds->len; i++) {
    const Second *second = &g_array_index (seconds, Second, i);
    const double end_s = MIN (i + 1.0, input->source->duration_s);
    const double variance = variance_of (second, 1, count);
    const double limit = settings->basic_variance_ratio *
                         variance_of (second, MIN (i + 1, REFERENCE_SECONDS), count);

    if (second->peak <= flat || variance > limit)
      bw_spans_append (bad_spans, i, end_s, second->peak <= flat ? BW_REASON_FLAT : BW_REASON_NOISE,
                       0);
    if (second->peak <= flat / 2 || variance > 2 * limit)
      bw_spans_append (hopeless, i, end_s, 0, 0);
  }
  bw_spans_overlay (bad_spans, gaps);
  bw_spans_overlay (hopeless, gaps);
  return TRUE;
}
