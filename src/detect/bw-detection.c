/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Analyses chunks on any number of threads, and joins them in order. */

#include "detect/bw-detection.h"

#include <math.h>

#include "detect/bw-front-end.h"
#include "detect/bw-silences.h"

typedef struct {
  const BwInput *input;
  const BwRun *run;
  guint n_chunks;
  BwChunk *chunks;
  BwChunk *whole;
  gboolean *done;
  guint n_joined;
  int n_done;
  GMutex lock;
  GError *failure;
} Job;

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
  const int first_cluster = (int) whole->clusters->len;
  double last_s =
      whole->beats->len > 0 ? BW_BEAT (whole->beats, whole->beats->len - 1)->time_s : -INFINITY;

  for (guint i = 0; i < chunk->beats->len; i++)
    if (is_new_beat (BW_BEAT (chunk->beats, i)->time_s, last_s, chunk, refractory_s)) {
      g_array_append_vals (whole->beats, BW_BEAT (chunk->beats, i), 1);
      last_s = BW_BEAT (chunk->beats, i)->time_s;
      if (BW_BEAT (chunk->beats, i)->cluster >= 0)
        BW_BEAT (whole->beats, whole->beats->len - 1)->cluster += first_cluster;
    }
  g_array_append_vals (whole->clusters, chunk->clusters->data, chunk->clusters->len);
  for (guint i = first_cluster; i < whole->clusters->len; i++)
    BW_CLUSTER (whole->clusters, i)->reference += first_cluster;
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
  chunk->outliner = job->whole->outliner;
  if (!g_cancellable_set_error_if_cancelled (job->run->cancellable, &error))
    bw_front_end_for (input->signal)->detect (input, chunk, &error);

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&job->lock);

  if (job->failure == NULL)
    job->failure = g_steal_pointer (&error);
  job->n_done++;
  /* Joined as soon as their turn comes, or all the beats would be in memory twice. */
  for (job->done[index] = TRUE; job->done[job->n_joined]; job->n_joined++) {
    join_chunk (job->whole, &job->chunks[job->n_joined], input->species.refractory_s);
    bw_chunk_clear (&job->chunks[job->n_joined]);
  }
  if (job->run->progress != NULL)
    g_atomic_int_set (job->run->progress,
                      (int) ((gint64) BW_PROGRESS_DONE * job->n_done / job->n_chunks));
}

gboolean
bw_detect (const BwInput *input, const BwRun *run, BwChunk *whole, GError **error)
{
  Job job = { .input = input, .run = run, .whole = whole };

  job.n_chunks = bw_chunk_count (input);
  job.chunks = g_new0 (BwChunk, job.n_chunks);
  job.done = g_new0 (gboolean, job.n_chunks + 1);
  bw_thread_budget_run (job.run->budget, job.n_chunks, detect_chunk, &job);
  g_free (job.chunks);
  g_free (job.done);
  if (job.failure != NULL) {
    g_propagate_error (error, job.failure);
    return FALSE;
  }
  bw_silences_settle (whole, input);
  return TRUE;
}
