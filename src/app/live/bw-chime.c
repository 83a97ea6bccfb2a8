/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The sound of an alert. */

#include "app/live/bw-chime.h"

#include <math.h>
#include <pulse/simple.h>

#define RATE_HZ 24000
#define N_NOTES 3
#define NOTE_SAMPLES 6000
#define LOUDNESS 0.5

static void
play (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  static const double pitches_hz[N_NOTES] = { 660, 880, 1100 };
  const pa_sample_spec format = { PA_SAMPLE_FLOAT32NE, RATE_HZ, 1 };
  pa_simple *stream = pa_simple_new (NULL, "Beatwall", PA_STREAM_PLAYBACK, NULL, "Alert", &format,
                                     NULL, NULL, NULL);
  g_autofree float *samples = g_new (float, NOTE_SAMPLES);
  gboolean played = stream != NULL;

  for (int note = 0; note < N_NOTES && played; note++) {
    for (int i = 0; i < NOTE_SAMPLES; i++)
      samples[i] = (float) (LOUDNESS * sin (G_PI * i / NOTE_SAMPLES) *
                            sin (2 * G_PI * pitches_hz[note] * i / RATE_HZ));
    played = pa_simple_write (stream, samples, NOTE_SAMPLES * sizeof *samples, NULL) == 0;
  }
  played = played && pa_simple_drain (stream, NULL) == 0;
  g_clear_pointer (&stream, pa_simple_free);
  g_task_return_boolean (task, played);
}

void
bw_chime_play_async (gpointer owner, GAsyncReadyCallback callback)
{
  g_autoptr (GTask) task = g_task_new (owner, NULL, callback, NULL);

  g_task_run_in_thread (task, play);
}

gboolean
bw_chime_play_finish (GAsyncResult *result)
{
  return g_task_propagate_boolean (G_TASK (result), NULL);
}
