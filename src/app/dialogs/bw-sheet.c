/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Shows a page in a dialog. */

#include "app/dialogs/bw-sheet.h"

void
bw_sheet_present (gpointer page, GtkWidget *parent, BwWorkspace *workspace, const char *title,
                  int width, int height)
{
  GtkWidget *window = g_object_new (ADW_TYPE_WINDOW, "title", title, "default-width", width,
                                    "default-height", height, "content", page, NULL);
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys), gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                                                        gtk_named_action_new ("window.close")));
  gtk_widget_add_controller (window, keys);
  bw_page_set_workspace (page, workspace);
  bw_dialog_present (window, parent);
}

void
bw_sheet_close (gpointer page)
{
  if (gtk_widget_get_root (page) != NULL)
    gtk_window_close (GTK_WINDOW (gtk_widget_get_root (page)));
}
