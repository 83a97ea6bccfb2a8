/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Rows that show and change a review's settings. */

#include "app/dialogs/bw-setting-widgets.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-setting-wording.h"

typedef struct {
  BwWorkspace *workspace;
  const BwSetting *setting;

  gboolean showing;
} Binding;

static Binding *
binding_of (gpointer control)
{
  return g_object_get_data (control, "bw-binding");
}

static void
binding_free (gpointer data)
{
  g_object_unref (((Binding *) data)->workspace);
  g_free (data);
}

static void
show_value (GObject *control)
{
  Binding *self = binding_of (control);
  BwReview *review = bw_workspace_get_review (self->workspace);
  const double value = review != NULL
                           ? bw_settings_get (bw_review_get_settings (review), self->setting)
                           : self->setting->standard;

  self->showing = TRUE;
  if (self->setting->choices != NULL)
    adw_combo_row_set_selected (ADW_COMBO_ROW (control), (guint) value);
  else if (gtk_spin_button_get_value (GTK_SPIN_BUTTON (control)) != value)
    gtk_spin_button_set_value (GTK_SPIN_BUTTON (control), value);
  self->showing = FALSE;
}

static void
take_value (GObject *control)
{
  const Binding *self = binding_of (control);
  BwReview *review = bw_workspace_get_review (self->workspace);

  if (self->showing || review == NULL)
    return;

  BwSettings settings = *bw_review_get_settings (review);

  bw_settings_set (&settings, self->setting,
                   self->setting->choices != NULL
                       ? adw_combo_row_get_selected (ADW_COMBO_ROW (control))
                       : gtk_spin_button_get_value (GTK_SPIN_BUTTON (control)));
  bw_review_set_settings (review, &settings);
}

static GtkWidget *
make_combo (const BwSetting *setting)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  for (const BwChoice *choice = setting->choices; choice->name != NULL; choice++)
    gtk_string_list_append (titles, _ (choice->title));
  return g_object_new (ADW_TYPE_COMBO_ROW, "use-markup", FALSE, "model", titles, NULL);
}

GtkWidget *
bw_setting_row_widget_new (BwWorkspace *workspace, const BwSetting *setting)
{
  const BwWording wording = bw_setting_get_wording (setting);
  GtkWidget *row =
      setting->choices != NULL ? make_combo (setting) : GTK_WIDGET (bw_row_new ("", NULL));
  GtkWidget *control =
      setting->choices != NULL
          ? row
          : gtk_spin_button_new_with_range (setting->least, setting->most, setting->step);

  g_object_set (row, "title", wording.title, "subtitle", wording.explanation, NULL);
  if (control != row) {
    gtk_widget_set_valign (control, GTK_ALIGN_CENTER);
    gtk_editable_set_width_chars (GTK_EDITABLE (control), 5);
    adw_action_row_add_suffix (ADW_ACTION_ROW (row), control);
    adw_action_row_set_activatable_widget (ADW_ACTION_ROW (row), control);
  }
  gtk_widget_set_name (control, setting->key);
  g_object_set_data_full (
      G_OBJECT (control), "bw-binding",
      g_memdup2 (&(Binding){ g_object_ref (workspace), setting }, sizeof (Binding)), binding_free);
  show_value (G_OBJECT (control));
  g_signal_connect (control, control == row ? "notify::selected" : "value-changed",
                    G_CALLBACK (take_value), NULL);
  g_signal_connect_object (workspace, "changed", G_CALLBACK (show_value), control,
                           G_CONNECT_SWAPPED);
  return row;
}
