/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the demo on a worker, and plays it live. */

#include "app/bw-demo-ward.h"

#include "base/bw-output.h"
#include "demo/bw-demo.h"
#include "demo/bw-playback.h"

#define RECORDINGS_NAME "recordings"
#define REVIEW_NAME "demo.beatwall"

/* With NULL for @name, the folder itself. */
static char *
make_path (BwDemoKind kind, const char *name)
{
  return g_build_filename (g_get_user_data_dir (), "beatwall", "demo",
                           kind == BW_DEMO_LIVE ? "live" : "", name, NULL);
}

static void
prepare (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const BwDemoKind kind = GPOINTER_TO_INT (data);
  g_autofree char *folder = make_path (kind, NULL);
  g_autofree char *recordings = make_path (kind, RECORDINGS_NAME);
  BwPlayback *playback = NULL;
  GError *error = NULL;

  if (kind == BW_DEMO_LIVE) {
    bw_remove_folder (folder);
    playback = bw_playback_new (recordings, BW_DEMO_LIVE_HOURS, cancellable, &error);
  } else {
    bw_demo_write (recordings, BW_DEMO_HOURS, cancellable, &error);
  }
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, playback,
                           playback != NULL ? (GDestroyNotify) bw_playback_free : NULL);
}

void
bw_demo_ward_prepare_async (BwDemoKind kind, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, data);

  g_task_set_task_data (task, GINT_TO_POINTER (kind), NULL);
  g_task_run_in_thread (task, prepare);
}

/* If the disk fills up, the subjects are marked as having no data. */
static void
play (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  g_autoptr (BwPlayback) playback = data;

  g_task_return_boolean (task, bw_playback_run (playback, 1, cancellable, NULL));
}

BwDemoWard *
bw_demo_ward_prepare_finish (GAsyncResult *result, GError **error)
{
  const BwDemoKind kind = GPOINTER_TO_INT (g_task_get_task_data (G_TASK (result)));
  GError *failure = NULL;
  BwPlayback *playback = g_task_propagate_pointer (G_TASK (result), &failure);

  if (failure != NULL) {
    g_propagate_error (error, failure);
    return NULL;
  }

  BwDemoWard *self = g_new (BwDemoWard, 1);

  *self = (BwDemoWard){ make_path (kind, RECORDINGS_NAME), make_path (kind, REVIEW_NAME),
                        g_cancellable_new () };
  if (playback != NULL) {
    g_autoptr (GTask) task = g_task_new (NULL, self->playing, NULL, NULL);

    g_task_set_task_data (task, playback, NULL);
    g_task_run_in_thread (task, play);
  }
  return self;
}

void
bw_demo_ward_free (BwDemoWard *self)
{
  g_cancellable_cancel (self->playing);
  g_object_unref (self->playing);
  g_free (self->recordings_path);
  g_free (self->review_path);
  g_free (self);
}

gboolean
bw_demo_ward_has_review (const char *path)
{
  g_autofree char *finished = make_path (BW_DEMO_FINISHED, REVIEW_NAME);
  g_autofree char *live = make_path (BW_DEMO_LIVE, REVIEW_NAME);

  return g_str_equal (path, finished) || g_str_equal (path, live);
}
