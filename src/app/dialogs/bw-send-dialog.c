/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that sends a recording to the clinic. */

#include "app/dialogs/bw-send-dialog.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/dialogs/bw-connect-dialog.h"
#include "app/dialogs/bw-sheet.h"
#include "app/import/bw-preview.h"
#include "clinic/bw-outbox.h"

struct _BwSendDialog {
  BwPage parent_instance;

  GtkLabel *summary;
  BwPreview *preview;
  GtkWidget *connect_button;
  GtkWidget *send_button;

  BwSnapshot *shown;
  /* Set once the user has confirmed. */
  char *url;
};

G_DEFINE_FINAL_TYPE (BwSendDialog, bw_send_dialog, BW_TYPE_PAGE)

static void
bw_send_dialog_refresh (BwPage *page)
{
  BwSendDialog *self = BW_SEND_DIALOG (page);
  BwServerSync *sync = bw_workspace_get_sync (bw_page_get_workspace (self));

  gtk_widget_set_visible (self->connect_button, sync == NULL);
  gtk_widget_set_sensitive (self->send_button, sync != NULL && self->url == NULL);
  bw_label_take (self->summary,
                 sync != NULL
                     ? g_strdup_printf (_ ("This recording of %s goes to %s, as it is shown here."),
                                        self->shown->subject, bw_server_sync_get_server (sync)->url)
                     : g_strdup (_ ("No clinic is set up yet.")));
}

static void
queue_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const BwSendDialog *self = object;
  GError *error = NULL;

  if (bw_outbox_add (self->url, self->shown, NULL, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_queued (GObject *object, GAsyncResult *result, gpointer data)
{
  BwWorkspace *workspace = bw_page_get_workspace (object);
  g_autoptr (GError) error = NULL;

  bw_sheet_close (object);
  if (!g_task_propagate_boolean (G_TASK (result), &error))
    bw_workspace_fail (workspace, _ ("Nothing Was Sent"), error->message);
  else if (bw_workspace_get_sync (workspace) != NULL)
    bw_server_sync_poke (bw_workspace_get_sync (workspace));
}

static void
on_send_clicked (BwSendDialog *self)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, on_queued, NULL);

  self->url = g_strdup (
      bw_server_sync_get_server (bw_workspace_get_sync (bw_page_get_workspace (self)))->url);
  bw_send_dialog_refresh (BW_PAGE (self));
  g_task_run_in_thread (task, queue_in_thread);
}

static void
on_connect_clicked (BwSendDialog *self)
{
  bw_connect_dialog_present (GTK_WIDGET (self), bw_page_get_workspace (self), TRUE);
}

void
bw_send_dialog_present (GtkWidget *parent, BwWorkspace *workspace, BwSnapshot *shown)
{
  BwSendDialog *self = g_object_new (BW_TYPE_SEND_DIALOG, NULL);

  self->shown = bw_snapshot_ref (shown);
  bw_page_set_workspace (self->preview, workspace);
  bw_preview_show (self->preview, shown, INFINITY);
  bw_sheet_present (self, parent, workspace, _ ("Send to Clinic"), 720, -1);
}

static void
bw_send_dialog_finalize (GObject *object)
{
  g_clear_pointer (&BW_SEND_DIALOG (object)->shown, bw_snapshot_unref);
  g_free (BW_SEND_DIALOG (object)->url);
  G_OBJECT_CLASS (bw_send_dialog_parent_class)->finalize (object);
}

static void
bw_send_dialog_class_init (BwSendDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = bw_send_dialog_finalize;
  BW_PAGE_CLASS (klass)->refresh = bw_send_dialog_refresh;
  g_type_ensure (BW_TYPE_PREVIEW);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "send-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwSendDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, BwSendDialog, preview);
  gtk_widget_class_bind_template_child (widget_class, BwSendDialog, connect_button);
  gtk_widget_class_bind_template_child (widget_class, BwSendDialog, send_button);
  gtk_widget_class_bind_template_callback (widget_class, on_send_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_connect_clicked);
}

static void
bw_send_dialog_init (BwSendDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
