/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that sets up the clinic. */

#include "app/dialogs/bw-connect-dialog.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/dialogs/bw-sheet.h"

struct _BwConnectDialog {
  BwPage parent_instance;

  GtkEditable *url;
  GtkEditable *token;
  AdwActionRow *certificate;
  GtkLabel *trouble;
  GtkWidget *connect_button;
  GtkWidget *disconnect_button;

  char *ca_path;
  gboolean only_to_send;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE (BwConnectDialog, bw_connect_dialog, BW_TYPE_PAGE)

static void
set_certificate (GtkWidget *owner, const char *const *paths)
{
  BwConnectDialog *self = BW_CONNECT_DIALOG (owner);
  g_autofree char *name = g_filename_display_basename (paths[0]);

  g_free (self->ca_path);
  self->ca_path = g_strdup (paths[0]);
  adw_action_row_set_subtitle (self->certificate, name);
}

static void
on_certificate_clicked (BwConnectDialog *self)
{
  bw_choose (GTK_WIDGET (self), BW_CHOOSE_FILE, _ ("Choose the Clinic’s Certificate"), NULL, NULL,
             set_certificate);
}

/* Only a reviewer may list, so asking for the list shows the token's role. */
static void
ask_in_thread (GTask *task, gpointer object, gpointer server, GCancellable *cancellable)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (JsonObject) answer =
      bw_client_ask (server, "recordings?per_page=1", NULL, cancellable, &error);

  if (answer != NULL || g_error_matches (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_ROLE))
    g_task_return_int (task, answer != NULL);
  else
    g_task_return_error (task, g_steal_pointer (&error));
}

static void
on_answered (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  const gssize may_review = g_task_propagate_int (G_TASK (result), &error);
  BwConnectDialog *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (error != NULL) {
    gtk_label_set_text (self->trouble, error->message);
    gtk_widget_set_sensitive (self->connect_button, TRUE);
    return;
  }

  const gboolean reviewing = may_review > 0 && !self->only_to_send;

  bw_workspace_set_clinic (bw_page_get_workspace (self), g_task_get_task_data (G_TASK (result)),
                           reviewing);
  bw_workspace_say (bw_page_get_workspace (self), FALSE, "%s",
                    reviewing ? _ ("Connected. The clinic’s recordings come onto the wall.")
                              : _ ("Connected. You can send recordings to the clinic."));
  bw_sheet_close (self);
}

static void
on_connect_clicked (BwConnectDialog *self)
{
  g_autofree char *url = g_strstrip (g_strdup (gtk_editable_get_text (self->url)));
  g_autoptr (GError) error = NULL;
  BwServer *server =
      bw_server_new (url, gtk_editable_get_text (self->token), self->ca_path, &error);

  gtk_label_set_text (self->trouble, server != NULL ? "" : error->message);
  if (server == NULL)
    return;

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_answered, self);

  gtk_widget_set_sensitive (self->connect_button, FALSE);
  g_task_set_task_data (task, server, (GDestroyNotify) bw_server_unref);
  g_task_run_in_thread (task, ask_in_thread);
}

static void
on_disconnect_clicked (BwConnectDialog *self)
{
  bw_workspace_set_clinic (bw_page_get_workspace (self), NULL, FALSE);
  bw_sheet_close (self);
}

static void
bw_connect_dialog_refresh (BwPage *page)
{
  gtk_widget_set_visible (BW_CONNECT_DIALOG (page)->disconnect_button,
                          bw_workspace_get_sync (bw_page_get_workspace (page)) != NULL);
}

void
bw_connect_dialog_present (GtkWidget *parent, BwWorkspace *workspace, gboolean only_to_send)
{
  BwConnectDialog *self = g_object_new (BW_TYPE_CONNECT_DIALOG, NULL);
  const BwServer *server = bw_workspace_get_sync (workspace) != NULL
                               ? bw_server_sync_get_server (bw_workspace_get_sync (workspace))
                               : NULL;
  g_autofree char *url =
      g_settings_get_string (bw_workspace_get_settings (workspace), "clinic-url");

  self->only_to_send = only_to_send;
  gtk_editable_set_text (self->url, *url != '\0' ? url : "https://");
  if (server != NULL)
    gtk_editable_set_text (self->token, server->token);
  if (server != NULL && server->ca_path != NULL)
    set_certificate (GTK_WIDGET (self), (const char *const[]){ server->ca_path, NULL });
  bw_sheet_present (self, parent, workspace, _ ("Connect to Clinic"), 500, -1);
}

static void
bw_connect_dialog_unroot (GtkWidget *widget)
{
  g_cancellable_cancel (BW_CONNECT_DIALOG (widget)->cancellable);
  GTK_WIDGET_CLASS (bw_connect_dialog_parent_class)->unroot (widget);
}

static void
bw_connect_dialog_finalize (GObject *object)
{
  g_object_unref (BW_CONNECT_DIALOG (object)->cancellable);
  g_free (BW_CONNECT_DIALOG (object)->ca_path);
  G_OBJECT_CLASS (bw_connect_dialog_parent_class)->finalize (object);
}

static void
bw_connect_dialog_class_init (BwConnectDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = bw_connect_dialog_finalize;
  widget_class->unroot = bw_connect_dialog_unroot;
  BW_PAGE_CLASS (klass)->refresh = bw_connect_dialog_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "connect-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwConnectDialog, url);
  gtk_widget_class_bind_template_child (widget_class, BwConnectDialog, token);
  gtk_widget_class_bind_template_child (widget_class, BwConnectDialog, certificate);
  gtk_widget_class_bind_template_child (widget_class, BwConnectDialog, trouble);
  gtk_widget_class_bind_template_child (widget_class, BwConnectDialog, connect_button);
  gtk_widget_class_bind_template_child (widget_class, BwConnectDialog, disconnect_button);
  gtk_widget_class_bind_template_callback (widget_class, on_certificate_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_connect_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_disconnect_clicked);
}

static void
bw_connect_dialog_init (BwConnectDialog *self)
{
  self->cancellable = g_cancellable_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
