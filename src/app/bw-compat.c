/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The calls that newer versions of GTK and libadwaita replace. */

#include "app/bw-compat.h"

#include <glib/gi18n.h>

#include "config.h"
#include "formats/bw-formats.h"

#define OWNER_KEY "bw-chooser"
#define PARAGRAPH_CHARS 40
#define PARAGRAPH_GAP_PX 10

static GtkWindow *
window_of (GtkWidget *widget)
{
  return GTK_WINDOW (gtk_widget_get_root (widget));
}

static void
on_chooser_response (GtkNativeDialog *dialog, int response, gpointer data)
{
  g_autoptr (GtkWidget) owner = g_object_ref (data);
  G_GNUC_UNUSED g_autoptr (GtkNativeDialog) held = g_object_steal_data (data, OWNER_KEY);
  g_autoptr (GListModel) files = response == GTK_RESPONSE_ACCEPT
                                     ? gtk_file_chooser_get_files (GTK_FILE_CHOOSER (dialog))
                                     : NULL;
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  const BwChosenFunc chosen = (BwChosenFunc) g_object_get_data (G_OBJECT (dialog), "bw-chosen");

  for (guint i = 0; files != NULL && i < g_list_model_get_n_items (files); i++) {
    g_autoptr (GFile) file = g_list_model_get_item (files, i);

    if (g_file_peek_path (file) != NULL)
      g_ptr_array_add (paths, g_file_get_path (file));
  }
  if (paths->len > 0)
    chosen (owner, (const char *const *) paths->pdata);
}

static void
drop_chooser (gpointer dialog)
{
  gtk_native_dialog_destroy (dialog);
  g_object_unref (dialog);
}

/* A recording may have any name, so the second filter hides nothing. */
static void
add_recording_filters (GtkFileChooser *chooser)
{
  g_autoptr (GtkFileFilter) recordings = gtk_file_filter_new ();
  g_autoptr (GtkFileFilter) all = gtk_file_filter_new ();
  g_autoptr (GPtrArray) endings = bw_formats_list_endings ();

  gtk_file_filter_set_name (recordings, _ ("Recordings"));
  for (guint i = 0; i < endings->len; i++)
    gtk_file_filter_add_suffix (recordings, (const char *) endings->pdata[i] + 1);
  gtk_file_filter_add_mime_type (recordings, "application/dicom");
  gtk_file_chooser_add_filter (chooser, recordings);

  gtk_file_filter_set_name (all, _ ("All Files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, all);
}

void
bw_choose (GtkWidget *owner, BwChooseKind kind, const char *title, const char *name,
           const char *ending, BwChosenFunc chosen)
{
  static const GtkFileChooserAction actions[] = { GTK_FILE_CHOOSER_ACTION_OPEN,
                                                  GTK_FILE_CHOOSER_ACTION_OPEN,
                                                  GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                                  GTK_FILE_CHOOSER_ACTION_SAVE };
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new (title, window_of (owner), actions[kind], NULL, NULL);

  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (dialog), kind == BW_CHOOSE_FILES);
  if (name != NULL)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (dialog), name);
  if (kind == BW_CHOOSE_FILES)
    add_recording_filters (GTK_FILE_CHOOSER (dialog));
  if (ending != NULL) {
    g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();

    gtk_file_filter_set_name (filter, ending);
    gtk_file_filter_add_suffix (filter, ending + 1);
    gtk_file_chooser_add_filter (GTK_FILE_CHOOSER (dialog), filter);
  }
  /* A native dialog has no owner of its own, and must not outlive the widget that asked. */
  g_object_set_data (G_OBJECT (dialog), "bw-chosen", (gpointer) chosen);
  g_object_set_data_full (G_OBJECT (owner), OWNER_KEY, dialog, drop_chooser);
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_chooser_response), owner, 0);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

static void
on_confirmed (GObject *dialog, const char *response, gpointer owner)
{
  ((BwConfirmedFunc) g_object_get_data (dialog, "bw-confirmed")) (owner);
}

static GtkWidget *
make_paragraph (const char *text, const char *style)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                    "justify", GTK_JUSTIFY_CENTER, "max-width-chars", PARAGRAPH_CHARS, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

/* The dialog's own heading is not used. In libadwaita 1.7 it is a label that cannot wrap, and is
 * measured for less than its width, which GTK 4.18 takes for a fault. */
static AdwMessageDialog *
make_message_dialog (GtkWindow *parent, const char *heading, const char *body)
{
  GtkWidget *dialog = adw_message_dialog_new (parent, NULL, NULL);
  GtkWidget *text = gtk_box_new (GTK_ORIENTATION_VERTICAL, PARAGRAPH_GAP_PX);
  GtkWidget *title = make_paragraph (heading, "title-2");
  GtkWidget *message = make_paragraph (body, "body");

  gtk_box_append (GTK_BOX (text), title);
  gtk_box_append (GTK_BOX (text), message);
  adw_message_dialog_set_extra_child (ADW_MESSAGE_DIALOG (dialog), text);
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
  gtk_accessible_update_relation (GTK_ACCESSIBLE (dialog), GTK_ACCESSIBLE_RELATION_LABELLED_BY,
                                  title, NULL, GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, message, NULL,
                                  -1);
  return ADW_MESSAGE_DIALOG (dialog);
}

void
bw_ask (GtkWidget *owner, const char *heading, const char *body, const char *verb,
        BwConfirmedFunc confirmed)
{
  AdwMessageDialog *dialog = make_message_dialog (window_of (owner), heading, body);

  adw_message_dialog_add_response (dialog, "close", verb != NULL ? _ ("_Cancel") : _ ("_Close"));
  if (verb != NULL) {
    adw_message_dialog_add_response (dialog, "confirm", verb);
    adw_message_dialog_set_response_appearance (dialog, "confirm", ADW_RESPONSE_DESTRUCTIVE);
    g_object_set_data (G_OBJECT (dialog), "bw-confirmed", (gpointer) confirmed);
    g_signal_connect_object (dialog, "response::confirm", G_CALLBACK (on_confirmed), owner, 0);
  }
  gtk_window_set_destroy_with_parent (GTK_WINDOW (dialog), TRUE);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
bw_split_view_bind (GtkWidget *split_view, GtkToggleButton *button)
{
  g_object_bind_property (split_view, "reveal-flap", button, "active",
                          G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
}

void
bw_grid_view_scroll_to (GtkGridView *grid, guint position)
{
  gtk_widget_activate_action (GTK_WIDGET (grid), "list.scroll-to-item", "u", position);
}

void
bw_show_about (GtkWindow *parent)
{
  adw_show_about_window (parent, "application-name", _ ("Beatwall"), "application-icon", APP_ID,
                         "version", PACKAGE_VERSION, "developer-name", _ ("The Beatwall project"),
                         "license-type", GTK_LICENSE_GPL_3_0, "comments",
                         _ ("Triage heartbeat recordings on a wall of graphs.\n\nBeatwall is a "
                            "review aid, not a diagnostic device."),
                         "translator-credits", _ ("translator-credits"), NULL);
}
