/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts a picture of tiles or of a strip on the clipboard. */

#include "app/bw-copy-picture.h"

#include <gdk/gdk.h>
#include <glib/gi18n.h>

#include "export/bw-picture.h"

typedef struct {
  /* Holds what the cells point to. A strip's is the only one, and then there are no cells. */
  GPtrArray *snapshots;
  GArray *cells;
  BwSpan span;
  BwReportOptions options;
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  g_ptr_array_unref (job->snapshots);
  g_clear_pointer (&job->cells, g_array_unref);
  g_free (job);
}

static void
draw_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Job *job = data;
  GError *error = NULL;
  g_autoptr (GBytes) png = job->cells != NULL
                               ? bw_picture_of_tiles (job->cells, &job->options, NULL, &error)
                               : bw_picture_of_strip (job->snapshots->pdata[0], job->span.start_s,
                                                      job->span.end_s, &job->options, NULL, &error);
  GdkTexture *texture = png != NULL ? gdk_texture_new_from_bytes (png, &error) : NULL;

  if (texture != NULL)
    g_task_return_pointer (task, texture, g_object_unref);
  else
    g_task_return_error (task, error);
}

static void
on_drawn (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (BwWorkspace) workspace = g_weak_ref_get (data);
  g_autoptr (GError) error = NULL;
  g_autoptr (GdkTexture) texture = g_task_propagate_pointer (G_TASK (result), &error);

  g_weak_ref_clear (data);
  g_free (data);
  if (workspace == NULL)
    return;
  if (texture == NULL) {
    bw_workspace_fail (workspace, _ ("Nothing Was Copied"), error->message);
    return;
  }
  gdk_clipboard_set_texture (gdk_display_get_clipboard (gdk_display_get_default ()), texture);
  bw_workspace_say (workspace, FALSE, _ ("Copied as a picture"));
}

static void
start (BwWorkspace *workspace, Job job)
{
  GWeakRef *reference = g_new (GWeakRef, 1);
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_drawn, reference);

  g_weak_ref_init (reference, workspace);
  job.options.outlined =
      g_settings_get_boolean (bw_workspace_get_settings (workspace), "outline-spans");
  g_task_set_task_data (task, g_memdup2 (&job, sizeof job), job_free);
  g_task_run_in_thread (task, draw_in_thread);
}

void
bw_copy_tiles (BwWorkspace *workspace, const GArray *cells)
{
  g_return_if_fail (BW_IS_WORKSPACE (workspace) && cells != NULL);

  const Job job = { .snapshots = bw_snapshot_list_new (),
                    .cells = g_array_copy ((GArray *) cells) };

  for (guint i = 0; i < cells->len; i++)
    g_ptr_array_add (job.snapshots, bw_snapshot_ref (BW_WALL_CELL (cells, i)->shown));
  start (workspace, job);
}

void
bw_copy_strip (BwWorkspace *workspace, BwSnapshot *shown, BwSpan span)
{
  g_return_if_fail (BW_IS_WORKSPACE (workspace) && shown != NULL);

  const Job job = { .snapshots = bw_snapshot_list_new (), .span = span };

  g_ptr_array_add (job.snapshots, bw_snapshot_ref (shown));
  start (workspace, job);
}
