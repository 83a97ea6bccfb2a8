/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests ECG sent as sound. */

#include "detect/acoustic/bw-reception.h"
#include "detect/bw-input-open.h"
#include "detect/bw-input.h"
#include "dsp/bw-stats.h"
#include "support/bw-hearts.h"

#define HEIGHT 0.5
/* White noise over the whole band, 15 dB below the tone. */
#define NOISE (HEIGHT / G_SQRT2 / pow (10, 15 / 20.0))
#define RATE_HZ 16000

static const BwHeartPlan heart = { 1, 12, 75, 15, 0.04, 0.02 };

static BwSensor
tone (double rate_hz, double carrier_hz, double hz_per_mv)
{
  return (BwSensor){ BW_SENSOR_TONE,     "", NULL, rate_hz, hz_per_mv, NOISE, .tone_hz = carrier_hz,
                     .tone_gain = HEIGHT };
}

static void
assert_decodes (BwSensor sensor, BwDecoder decoder, double least_correlation)
{
  g_autoptr (BwSource) sound = bw_test_source (heart, sensor);
  BwSettings settings = bw_settings_standard ();

  settings.decoder = decoder;

  g_autoptr (BwInput) input =
      bw_input_new (sound, &(BwOptions){ .signal = BW_SIGNAL_ACOUSTIC }, &settings, NULL);
  const BwChannel *channel = bw_input_channel (input, 0);
  g_autoptr (BwSource) clean =
      bw_test_source (heart, (BwSensor){ BW_SENSOR_ECG, "", NULL, channel->rate_hz, 1 });
  g_autoptr (GArray) wanted = bw_test_samples (clean);
  g_autoptr (GArray) decoded = bw_test_samples (input->source);
  const gssize second = lround (channel->rate_hz);
  const float *a = (const float *) wanted->data + second;
  const float *b = (const float *) decoded->data + second;
  const float correlation = bw_test_correlation (a, b, 10 * second);

  g_test_message ("%.0f Hz, decoder %d: correlation %.4f", sensor.tone_hz, decoder, correlation);
  g_assert_cmpstr (channel->unit, ==, "mV");
  g_assert_cmpfloat (correlation, >=, least_correlation);
  BW_ASSERT_NEAR (correlation * sqrtf (bw_variance (b, 10 * second) / bw_variance (a, 10 * second)),
                  1, 0.07);
}

static void
test_true_millivolts_at_15_db (void)
{
  assert_decodes (tone (8000, 1700, 100), BW_DECODER_QUADRATURE, 0.98);
  assert_decodes (tone (44100, 1950, 100), BW_DECODER_QUADRATURE, 0.98);
  assert_decodes (tone (48000, 19000, 200), BW_DECODER_QUADRATURE, 0.98);
}

static void
test_peak_count_decoder (void)
{
  assert_decodes (tone (44100, 1900, 100), BW_DECODER_PEAKS, 0.95);
}

static void
test_lost_tone_is_a_gap (void)
{
  const BwHeartPlan plan = { 1, 30, 75, 15, 0.04, 0.02, { { BW_EVENT_LOOSE_ELECTRODE, 12, 4 } } };
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_source (plan, tone (8000, 1900, 100)), "signal=acoustic", NULL);

  BW_ASSERT_NEAR (bw_spans_cover (assessment->bad_spans, 5, 25, BW_REASON_GAP), 4, 0.5);
  g_assert_cmpuint (assessment->alerts[BW_EPISODE_PAUSE]->len, ==, 0);
}

static void
test_silence_around_is_not_bad (void)
{
  const BwHeartPlan plan = { 1,
                             40,
                             75,
                             15,
                             0.04,
                             0.02,
                             { { BW_EVENT_LOOSE_ELECTRODE, -1, 6 },
                               { BW_EVENT_LOOSE_ELECTRODE, 35, 6 } } };
  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_test_source (plan, tone (8000, 1900, 100)), "signal=acoustic", NULL);

  BW_ASSERT_NEAR (bw_spans_cover (assessment->bad_spans, 0, 40, BW_REASON_GAP), 10, 1);
  g_assert_cmpint (assessment->windows[0].verdict, ==, BW_VERDICT_OK);
  g_assert_cmpfloat (assessment->windows[0].bad_fraction, <, 0.02);
}

static BwReceptionState
feed (BwReception *reception, const GArray *sound, double length_s)
{
  BwReceptionState state = BW_RECEPTION_WAITING;

  for (int at = 0; at + 500 <= length_s * RATE_HZ; at += 500)
    state = bw_reception_feed (reception, &g_array_index (sound, float, at), 500);
  return state;
}

static GArray *
make_sound (BwSensor sensor)
{
  g_autoptr (BwSource) source = bw_test_source (heart, sensor);

  return bw_test_samples (source);
}

/* A voice's harmonics, gliding in pitch, through a formant in the tone's own band. */
static GArray *
make_speech (void)
{
  GArray *sound = make_sound ((BwSensor){ BW_SENSOR_TONE, "", NULL, RATE_HZ, .noise = 0.003 });
  double cycles = 0;

  for (guint i = 0; i < sound->len; i++) {
    const double time_s = (double) i / RATE_HZ;
    const double pitch_hz = 150 + 25 * bw_smooth_noise (1, time_s * 3);
    const double formant_hz = 1700 + 200 * bw_smooth_noise (2, time_s * 4);

    cycles += pitch_hz / RATE_HZ;
    for (int k = 1; k <= 20; k++)
      g_array_index (sound, float, i) +=
          (float) (0.1 * (1.2 + sin (2 * G_PI * 3 * time_s)) *
                   (0.5 / k + 1 / (1 + pow ((k * pitch_hz - formant_hz) / 120, 2))) *
                   sin (2 * G_PI * k * cycles));
  }
  return sound;
}

static void
test_only_a_lasting_tone_starts (void)
{
  g_autoptr (GArray) silence = make_sound ((BwSensor){ BW_SENSOR_TONE, "", NULL, RATE_HZ });
  g_autoptr (GArray) hiss =
      make_sound ((BwSensor){ BW_SENSOR_TONE, "", NULL, RATE_HZ, .noise = 0.2 });
  g_autoptr (GArray) speech = make_speech ();
  g_autoptr (GArray) ecg = make_sound (tone (RATE_HZ, 1900, 100));
  g_autoptr (BwReception) reception = bw_reception_new (RATE_HZ, FALSE);

  g_assert_cmpint (feed (reception, silence, 5), ==, BW_RECEPTION_WAITING);
  g_assert_cmpint (feed (reception, hiss, 5), ==, BW_RECEPTION_WAITING);
  g_assert_cmpint (feed (reception, speech, 12), ==, BW_RECEPTION_WAITING);
  for (int beep = 0; beep < 3; beep++) {
    feed (reception, ecg, 0.85);
    g_assert_cmpint (feed (reception, silence, 0.5), ==, BW_RECEPTION_WAITING);
  }
  g_assert_cmpint (feed (reception, silence, 3), ==, BW_RECEPTION_WAITING);
  g_assert_cmpint (feed (reception, ecg, 12), ==, BW_RECEPTION_RECEIVING);
  g_assert_cmpint (feed (reception, silence, 8), ==, BW_RECEPTION_ENDED);

  g_autoptr (BwAssessment) received = bw_test_assess (bw_reception_finish (reception), NULL, NULL);

  BW_ASSERT_NEAR (received->analysis->duration_s, 12, 0.4);
  BW_ASSERT_NEAR ((double) received->beats.n, 15, 1);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/tone/true-millivolts-at-15-db", test_true_millivolts_at_15_db);
  g_test_add_func ("/tone/peak-count-decoder", test_peak_count_decoder);
  g_test_add_func ("/tone/lost-tone-is-a-gap", test_lost_tone_is_a_gap);
  g_test_add_func ("/tone/only-a-lasting-tone-starts", test_only_a_lasting_tone_starts);
  g_test_add_func ("/tone/silence-around-is-not-bad", test_silence_around_is_not_bad);
  return bw_test_run ();
}
