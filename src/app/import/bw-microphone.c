/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Listens to the microphone on a thread. */

#include "app/import/bw-microphone.h"

#include <glib/gi18n.h>
#include <pulse/pulseaudio.h>

#include "dsp/bw-stats.h"

/* High enough for the ultrasonic devices. */
#define RATE_HZ 48000
#define FRAGMENT_S 0.05

struct _BwMicrophone {
  pa_threaded_mainloop *loop;
  pa_context *context;
  pa_stream *stream;
  BwReception *reception;

  /* Guards the two below, which are all that the main thread reads. */
  GMutex lock;
  BwHeard heard;
  BwSamples trace;
};

static void
fail (BwMicrophone *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const gboolean had_sound = self->trace.rate_hz > 0;

  self->heard.failure =
      had_sound ? _ ("The microphone has gone. Plug it in again.")
                : _ ("There is no microphone. Plug one in, and check that Beatwall may use it.");
}

static void
publish (BwMicrophone *self, const float *sound, gssize n, BwReceptionState state)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const float *shown = bw_reception_peek (self->reception, &self->trace.n, &self->trace.rate_hz);
  float least;
  float greatest;

  bw_extremes (sound, n, &least, &greatest);
  self->heard.state = state;
  self->heard.level = MAX (MAX (greatest, -least), 0.8 * self->heard.level);
  self->heard.duration_s = bw_reception_get_duration_s (self->reception);
  g_free (self->trace.values);
  self->trace.values = g_memdup2 (shown, self->trace.n * sizeof *shown);
}

static void
on_sound (pa_stream *stream, size_t available, void *data)
{
  BwMicrophone *self = data;
  const void *sound;
  size_t size;

  while (pa_stream_peek (stream, &sound, &size) == 0 && size > 0) {
    /* A hole is time that passed, and must stay a gap. */
    g_autofree float *silence = sound == NULL ? g_malloc0 (size) : NULL;
    const float *samples = sound != NULL ? sound : silence;
    const gssize n = (gssize) (size / sizeof (float));

    publish (self, samples, n, bw_reception_feed (self->reception, samples, n));
    pa_stream_drop (stream);
  }
}

static void
on_stream_state (pa_stream *stream, void *data)
{
  if (pa_stream_get_state (stream) == PA_STREAM_FAILED)
    fail (data);
}

static void
start_stream (BwMicrophone *self)
{
  const pa_sample_spec format = { PA_SAMPLE_FLOAT32NE, RATE_HZ, 1 };
  const pa_buffer_attr buffer = { .maxlength = G_MAXUINT32,
                                  .fragsize = (guint32) (FRAGMENT_S * RATE_HZ) * sizeof (float) };

  self->stream = pa_stream_new (self->context, "ECG", &format, NULL);
  if (self->stream != NULL) {
    pa_stream_set_state_callback (self->stream, on_stream_state, self);
    pa_stream_set_read_callback (self->stream, on_sound, self);
  }
  /* If the microphone goes, the server must not quietly carry on with another source. */
  if (self->stream == NULL ||
      pa_stream_connect_record (self->stream, NULL, &buffer,
                                PA_STREAM_ADJUST_LATENCY | PA_STREAM_DONT_MOVE) < 0)
    fail (self);
}

static void
on_context_state (pa_context *context, void *data)
{
  if (pa_context_get_state (context) == PA_CONTEXT_READY)
    start_stream (data);
  else if (pa_context_get_state (context) == PA_CONTEXT_FAILED)
    fail (data);
}

BwMicrophone *
bw_microphone_new (gboolean by_peaks)
{
  BwMicrophone *self = g_new0 (BwMicrophone, 1);

  self->reception = bw_reception_new (RATE_HZ, by_peaks);
  self->loop = pa_threaded_mainloop_new ();
  self->context = pa_context_new (pa_threaded_mainloop_get_api (self->loop), "Beatwall");
  pa_context_set_state_callback (self->context, on_context_state, self);
  if (pa_context_connect (self->context, NULL, PA_CONTEXT_NOAUTOSPAWN, NULL) < 0 ||
      pa_threaded_mainloop_start (self->loop) < 0)
    fail (self);
  return self;
}

BwHeard
bw_microphone_poll (BwMicrophone *self, BwSamples **trace)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (trace != NULL) {
    *trace = g_memdup2 (&self->trace, sizeof self->trace);
    (*trace)->values = g_memdup2 (self->trace.values, self->trace.n * sizeof (float));
  }
  return self->heard;
}

BwReception *
bw_microphone_close (BwMicrophone *self)
{
  BwReception *reception = self->reception;

  pa_threaded_mainloop_stop (self->loop);
  pa_context_disconnect (self->context);
  g_clear_pointer (&self->stream, pa_stream_unref);
  pa_context_unref (self->context);
  pa_threaded_mainloop_free (self->loop);
  g_free (self->trace.values);
  g_free (self);
  return reception;
}
