/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A family's members overlaid, which it reads on a worker. */

#include "app/findings/bw-family-view.h"

#include "charts/bw-family-chart.h"

#define WIDTH 220
#define HEIGHT 140

struct _BwFamilyView {
  GtkWidget parent_instance;

  BwStripSource source;
  guint family;
  BwLabel label;
  /* Not NULL from the first drawing on. */
  GCancellable *reading;
  GPtrArray *members;
  char *failure;
};

G_DEFINE_FINAL_TYPE (BwFamilyView, bw_family_view, GTK_TYPE_WIDGET)

typedef struct {
  BwStripSource source;
  guint family;
} Request;

static void
request_free (gpointer data)
{
  bw_strip_source_set (&((Request *) data)->source, NULL);
  g_free (data);
}

static void
read_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Request *request = data;
  GError *error = NULL;
  GPtrArray *members =
      bw_family_chart_read (request->source.reader, bw_snapshot_analysis (request->source.shown),
                            request->family, cancellable, &error);

  if (members != NULL)
    g_task_return_pointer (task, members, (GDestroyNotify) g_ptr_array_unref);
  else
    g_task_return_error (task, error);
}

static void
on_read (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  GPtrArray *members = g_task_propagate_pointer (G_TASK (result), &error);

  /* A read is cancelled before its view goes, so @data is alive if it was not. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  BwFamilyView *self = data;

  self->members = members;
  self->failure = error != NULL ? g_strdup (error->message) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
start_reading (BwFamilyView *self)
{
  self->reading = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (NULL, self->reading, on_read, self);
  Request *request = g_new0 (Request, 1);

  request->family = self->family;
  bw_strip_source_copy (&request->source, &self->source);
  g_task_set_task_data (task, request, request_free);
  g_task_run_in_thread (task, read_in_thread);
}

static void
forget_members (BwFamilyView *self)
{
  g_cancellable_cancel (self->reading);
  g_clear_object (&self->reading);
  g_clear_pointer (&self->members, g_ptr_array_unref);
  g_clear_pointer (&self->failure, g_free);
}

void
bw_family_view_show (BwFamilyView *self, const BwStripSource *source, const BwFinding *family)
{
  g_return_if_fail (BW_IS_FAMILY_VIEW (self));

  const gboolean same =
      source != NULL && self->source.shown != NULL && family->family == self->family &&
      bw_snapshot_analysis (source->shown) == bw_snapshot_analysis (self->source.shown);

  if (!same)
    forget_members (self);
  if (!same || family->label != self->label || source->theme != self->source.theme)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  if (source == NULL) {
    bw_strip_source_set (&self->source, NULL);
    return;
  }
  bw_strip_source_copy (&self->source, source);
  self->family = family->family;
  self->label = family->label;
}

guint
bw_family_view_count_drawn (BwFamilyView *self)
{
  g_return_val_if_fail (BW_IS_FAMILY_VIEW (self), 0);
  return self->members != NULL ? self->members->len : 0;
}

static void
bw_family_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  static const BwInk inks[BW_LABEL_ARTEFACT + 1] = {
    [BW_CLASS_N] = BW_INK_CURVE, [BW_CLASS_S] = BW_INK_BAD,   [BW_CLASS_V] = BW_INK_ALERT,
    [BW_CLASS_P] = BW_INK_ROOM,  [BW_CLASS_Q] = BW_INK_TRACE, [BW_LABEL_ARTEFACT] = BW_INK_DIM,
  };
  BwFamilyView *self = BW_FAMILY_VIEW (widget);
  g_auto (BwCanvas) canvas = { 0 };

  if (self->source.shown == NULL)
    return;
  if (self->reading == NULL)
    start_reading (self);

  const BwRect rect = bw_canvas_init_for_snapshot (&canvas, snapshot, widget, self->source.theme);

  bw_family_chart_draw (&canvas, rect, bw_snapshot_analysis (self->source.shown), self->members,
                        inks[self->label]);
  if (self->failure != NULL)
    bw_canvas_text (&canvas, 0, rect.height / 3,
                    (BwText){ 12, BW_INK_DIM, .most_width = rect.width, .wrap = TRUE },
                    self->failure);
  cairo_destroy (canvas.cr);
}

static void
bw_family_view_dispose (GObject *object)
{
  forget_members (BW_FAMILY_VIEW (object));
  bw_strip_source_set (&BW_FAMILY_VIEW (object)->source, NULL);
  G_OBJECT_CLASS (bw_family_view_parent_class)->dispose (object);
}

static void
bw_family_view_class_init (BwFamilyViewClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = bw_family_view_dispose;
  GTK_WIDGET_CLASS (klass)->snapshot = bw_family_view_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
bw_family_view_init (BwFamilyView *self)
{
  gtk_widget_set_size_request (GTK_WIDGET (self), WIDTH, HEIGHT);
}
