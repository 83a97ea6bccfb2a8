/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells a kind of signal from its content, where labels say nothing. */

#include "detect/bw-recognise.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/acoustic/bw-tone.h"
#include "detect/bw-front-end.h"
#include "dsp/bw-filter.h"

#include "dsp/bw-spectrum.h"
#include "dsp/bw-stats.h"

/* Several stretches are looked at, since any one may be flat or noisy. */
#define N_PROBES 5
#define PROBE_S 6.0
/* Sound is recorded at this rate or more, and an ECG seldom is. */
#define LEAST_SOUND_RATE_HZ 1500
/* Bands for a human, in hertz: the pulse, the QRS complex, the heart sounds. */
#define PULSE_LOW_HZ 0.6
#define QRS_LOW_HZ 7.0
#define QRS_HIGH_HZ 25.0
#define SOUND_HIGH_HZ 300.0
/* In the QRS band an ECG is all spikes, whose kurtosis is far above noise's 3. */
#define SPIKY_KURTOSIS 4.5
/* Heart sounds come in bursts, though a murmur fills much of the time between. */
#define BURSTING_KURTOSIS 3.4
/* A pulse wave has less of its power than this in the QRS band. */
#define SMOOTH_QRS_SHARE 0.025
/* An ECG has less than the first share above the QRS band, and heart sounds more than the second.
 */
#define ECG_SOUND_SHARE 0.25
#define PCG_SOUND_SHARE 0.4
/* A pulse wave has at least this share of its power at the heart's own pace. */
#define PULSE_SHARE 0.5
/* A noisy one still has this share in one narrow line, below the rates of ventricular flutter. */
#define LINE_SHARE 0.35
#define LINE_WIDTH_HZ 0.5
#define LINE_LOW_HZ 0.75
#define LINE_HIGH_HZ 2.8

typedef enum {
  KURTOSIS,
  SOUND_KURTOSIS,
  PULSE_POWER,
  QRS_POWER,
  SOUND_POWER,
  LINE_POWER,
  N_TRAITS
} Trait;

typedef struct {
  guint channel;
  float traits[N_TRAITS];
} Look;

static float
kurtosis (const float *values, gssize n)
{
  const float variance = bw_variance (values, n);
  double sum = 0;

  for (gssize i = 0; i < n; i++)
    sum += pow (values[i] * values[i] / variance, 2);
  return (float) (sum / (double) n);
}

static gboolean
look_at (const BwInput *input, guint channel, double start_s, float *traits)
{
  const double rate_hz = BW_CHANNEL (input->source, channel)->rate_hz;
  const double pace = bw_species_pace (&input->species);
  gssize n;
  g_autofree float *values =
      bw_source_read_span (input->source, channel, start_s, start_s + PROBE_S, &n, NULL, NULL);

  if (values == NULL || n < 16 || bw_bridge_gaps (values, n) > n / 2 ||
      !(bw_variance (values, n) > 0))
    return FALSE;
  bw_filter_hum (values, n, rate_hz);

  g_autoptr (BwSpectrum) spectrum = bw_spectrum_of (values, n, rate_hz, BW_TAPER_EDGES, 1);
  const double all = bw_spectrum_power (spectrum, PULSE_LOW_HZ * pace, SOUND_HIGH_HZ * pace);

  g_autofree float *sound = g_memdup2 (values, n * sizeof *values);

  bw_filter_band (sound, n, rate_hz, QRS_HIGH_HZ * pace, SOUND_HIGH_HZ * pace);
  traits[SOUND_KURTOSIS] = fmaxf (kurtosis (sound + n / 16, n - n / 8), 0);
  bw_filter_band (values, n, rate_hz, QRS_LOW_HZ * pace, QRS_HIGH_HZ * pace);
  traits[KURTOSIS] = kurtosis (values + n / 16, n - n / 8);
  traits[PULSE_POWER] =
      (float) (bw_spectrum_power (spectrum, PULSE_LOW_HZ * pace, QRS_LOW_HZ * pace) / all);
  traits[QRS_POWER] =
      (float) (bw_spectrum_power (spectrum, QRS_LOW_HZ * pace, QRS_HIGH_HZ * pace) / all);
  traits[SOUND_POWER] =
      (float) (bw_spectrum_power (spectrum, QRS_HIGH_HZ * pace, SOUND_HIGH_HZ * pace) / all);
  traits[LINE_POWER] = 0;
  for (int step = 0; LINE_LOW_HZ + (step / 4.0 + 1) * LINE_WIDTH_HZ < LINE_HIGH_HZ; step++) {
    const double low_hz = LINE_LOW_HZ + step / 4.0 * LINE_WIDTH_HZ;

    traits[LINE_POWER] = fmaxf (
        traits[LINE_POWER],
        (float) (bw_spectrum_power (spectrum, low_hz * pace, (low_hz + LINE_WIDTH_HZ) * pace) /
                 all));
  }
  return all > 0 && isfinite (traits[KURTOSIS]);
}

/* The median of each trait over the probes; all 0 for a dead channel. */
static Look
look (const BwInput *input, guint channel)
{
  const double room_s = MAX (input->source->duration_s - PROBE_S, 0);
  float seen[N_TRAITS][N_PROBES];
  Look result = { channel };
  gssize n = 0;

  for (int i = 0; i < N_PROBES; i++) {
    float traits[N_TRAITS];

    if (!look_at (input, channel, room_s * (i + 0.5) / N_PROBES, traits))
      continue;
    for (int trait = 0; trait < N_TRAITS; trait++)
      seen[trait][n] = traits[trait];
    n++;
  }
  for (int trait = 0; n > 0 && trait < N_TRAITS; trait++)
    result.traits[trait] = bw_quantile_in_place (seen[trait], n, 0.5);
  return result;
}

static BwSignal
signal_seen (const Look *seen, double rate_hz)
{
  const float *traits = seen->traits;

  if (rate_hz >= LEAST_SOUND_RATE_HZ && traits[SOUND_POWER] > PCG_SOUND_SHARE)
    return traits[SOUND_KURTOSIS] > BURSTING_KURTOSIS ? BW_SIGNAL_PCG : BW_SIGNAL_UNKNOWN;
  if (traits[QRS_POWER] < SMOOTH_QRS_SHARE && traits[PULSE_POWER] > PULSE_SHARE &&
      traits[KURTOSIS] < 2 * SPIKY_KURTOSIS)
    return rate_hz < LEAST_SOUND_RATE_HZ ? BW_SIGNAL_PPG : BW_SIGNAL_UNKNOWN;
  if (traits[KURTOSIS] > SPIKY_KURTOSIS &&
      (rate_hz < LEAST_SOUND_RATE_HZ || traits[SOUND_POWER] < ECG_SOUND_SHARE))
    return BW_SIGNAL_ECG;
  if (traits[LINE_POWER] > LINE_SHARE && traits[KURTOSIS] <= SPIKY_KURTOSIS &&
      rate_hz < LEAST_SOUND_RATE_HZ)
    return BW_SIGNAL_PPG;
  return BW_SIGNAL_UNKNOWN;
}

gboolean
bw_recognise_signal (BwInput *input, GError **error)
{
  const double rate_hz = bw_input_channel (input, 0)->rate_hz;
  const gboolean may_be_sound = input->source->is_sound && rate_hz >= LEAST_SOUND_RATE_HZ;

  if (may_be_sound && bw_tone_is_present (input->source, input->channels[0]))
    input->signal = BW_SIGNAL_ACOUSTIC;
  for (guint i = 0; i < input->n_channels && input->signal != BW_SIGNAL_ECG &&
                    input->signal != BW_SIGNAL_ACOUSTIC;
       i++) {
    const Look seen = look (input, input->channels[i]);
    const BwSignal signal = signal_seen (&seen, bw_input_channel (input, i)->rate_hz);

    if (signal != BW_SIGNAL_UNKNOWN)
      input->signal = signal;
  }
  if (input->signal != BW_SIGNAL_UNKNOWN) {
    bw_source_warn (input->source,
                    _ ("No label says what the signal is. By its content it was taken for: %s. If "
                       "that is wrong, give --signal."),
                    _ (bw_front_end_for (input->signal)->title));
    return TRUE;
  }
  if (may_be_sound)
    return BW_FAIL (error, BW_ERROR_NEEDS_SIGNAL,
                    _ ("It is not clear whether this sound is an ECG, heart sounds or an ECG sent "
                       "as a tone. Say which with --signal ecg, pcg or acoustic."));

  /* A flat or noisy recording gets its honest result as an ECG, not an error. */
  input->signal = BW_SIGNAL_ECG;
  input->signal_assumed = TRUE;
  bw_source_warn (input->source, _ ("Neither a label nor the content says what the signal is, so "
                                    "ECG was assumed. If that is wrong, give --signal."));
  return TRUE;
}

static double
fitness (const Look *seen, BwSignal signal)
{
  if (signal == BW_SIGNAL_PPG)
    return seen->traits[PULSE_POWER];
  return signal == BW_SIGNAL_ECG
             ? seen->traits[KURTOSIS] * MIN (seen->traits[QRS_POWER] / SMOOTH_QRS_SHARE, 1)
             : seen->traits[KURTOSIS] > 0;
}

static int
compare_fitness (gconstpointer a, gconstpointer b, gpointer signal)
{
  const double first = fitness (a, GPOINTER_TO_INT (signal));
  const double second = fitness (b, GPOINTER_TO_INT (signal));

  return (first < second) - (first > second);
}

void
bw_recognise_channels (BwInput *input)
{
  g_autoptr (GArray) looks = g_array_new (FALSE, FALSE, sizeof (Look));

  if (input->n_channels < 2 || input->signal == BW_SIGNAL_FETAL ||
      input->signal == BW_SIGNAL_SURFACE)
    return;
  for (guint i = 0; i < input->n_channels; i++) {
    const Look seen = look (input, input->channels[i]);

    g_array_append_val (looks, seen);
  }
  g_array_sort_with_data (looks, compare_fitness, GINT_TO_POINTER (input->signal));

  input->n_channels = 0;
  for (guint i = 0; i < looks->len; i++) {
    const Look *seen = &g_array_index (looks, Look, i);

    if (i == 0 ||
        (input->signal == BW_SIGNAL_ECG && fitness (seen, BW_SIGNAL_ECG) > SPIKY_KURTOSIS))
      input->channels[input->n_channels++] = seen->channel;
  }
  bw_source_warn (input->source,
                  _ ("No channel is labelled as a heart signal, so “%s” was chosen by its content. "
                     "If that is wrong, give --channel."),
                  bw_input_channel (input, 0)->label);
}

void
bw_recognise_dead_channels (BwInput *input)
{
  const double least = input->signal == BW_SIGNAL_ECG ? BURSTING_KURTOSIS : 0;
  guint n_live = 0;

  for (guint i = 0;
       i < input->n_channels && n_live < bw_front_end_for (input->signal)->most_channels; i++) {
    const Look seen = look (input, input->channels[i]);

    if (seen.traits[KURTOSIS] > least) {
      input->channels[i] = input->channels[n_live];
      input->channels[n_live++] = seen.channel;
    }
  }
}
