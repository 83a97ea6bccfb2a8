/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Averages breathing and environment channels into series. */

#include "detect/bw-slow-channels.h"

#include <math.h>

#include "base/bw-series.h"

#define ENVIRONMENT_STEP_S 1.0
/* A response of the skin takes a second or more to rise, so slower channels miss it. */
#define SKIN_STEP_S 0.25
#define LEAST_SKIN_RATE_HZ 1.0
#define BLOCK_SAMPLES 262144

double
bw_breathing_step_s (const BwSpecies *species)
{
  return 0.2 / species->fastest_breath_hz;
}

static gboolean
average_channel (const BwSource *source, guint index, double step_s, BwSeries *series,
                 GCancellable *cancellable, GError **error)
{
  const BwChannel *channel = BW_CHANNEL (source, index);
  const gssize per_step = MAX (lround (step_s * channel->rate_hz), 1);
  const gssize block = per_step * MAX (BLOCK_SAMPLES / per_step, 1);
  g_autofree float *values = g_new (float, block);

  for (gint64 first = 0; first < channel->n_samples; first += block) {
    const gssize n = MIN (block, channel->n_samples - first);

    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !bw_source_read (source, index, first, n, values, error))
      return FALSE;
    for (gssize at = 0; at < n; at += per_step) {
      const gssize end = MIN (at + per_step, n);
      double sum = 0;
      double count = 0;

      for (gssize i = at; i < end; i++) {
        sum += isnan (values[i]) ? 0 : values[i];
        count += !isnan (values[i]);
      }
      if (count > 0)
        bw_series_add (series, ((double) first + (double) (at + end - 1) / 2) / channel->rate_hz,
                       sum / count);
    }
  }
  return TRUE;
}

gboolean
bw_slow_channels_read (const BwInput *input, gboolean for_display, GPtrArray *list,
                       GCancellable *cancellable, GError **error)
{
  for (guint i = 0; i < input->source->channels->len; i++) {
    const BwChannel *channel = BW_CHANNEL (input->source, i);
    const double breathing_step_s = bw_breathing_step_s (&input->species);
    /* A “respiration” channel that is sampled slowly lists rates, not breaths. */
    const gboolean breathing =
        channel->role == BW_ROLE_RESPIRATION && channel->rate_hz * breathing_step_s >= 0.5;
    const gboolean shown =
        for_display && (bw_role_is_environment (channel->role) || channel->role == BW_ROLE_UTERINE);
    const gboolean skin = channel->role == BW_ROLE_SKIN && channel->rate_hz >= LEAST_SKIN_RATE_HZ;
    const double slow_step_s = skin ? SKIN_STEP_S : ENVIRONMENT_STEP_S;

    if ((!breathing && !skin && !shown) || bw_series_list_find (list, channel->role) != NULL)
      continue;

    BwSeries *series = bw_series_new (channel->role, channel->unit);

    g_ptr_array_add (list, series);
    if (!average_channel (input->source, i, breathing ? breathing_step_s : slow_step_s, series,
                          cancellable, error))
      return FALSE;
  }
  return TRUE;
}
