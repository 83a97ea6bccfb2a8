/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The preferences window. */

#include "app/dialogs/bw-preferences.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-setting-widgets.h"
#include "review/import/bw-cache.h"

struct _BwPreferences {
  AdwPreferencesWindow parent_instance;

  GtkEditable *reviewer;
  GtkEditable *clinic;
  AdwComboRow *species;
  AdwPreferencesGroup *windows_group;
  AdwPreferencesGroup *signal_group;
  AdwPreferencesGroup *variability_group;
  AdwPreferencesGroup *breathing_group;
  AdwPreferencesGroup *limits_group;

  GSettings *settings;
};

G_DEFINE_FINAL_TYPE (BwPreferences, bw_preferences, ADW_TYPE_PREFERENCES_WINDOW)

static void
on_species_chosen (BwPreferences *self)
{
  if (self->settings != NULL)
    g_settings_set_enum (self->settings, "usual-species",
                         (int) adw_combo_row_get_selected (self->species));
}

static void
clear_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  bw_cache_clear ();
  g_task_return_boolean (task, TRUE);
}

static void
on_clear_clicked (BwPreferences *self, GtkWidget *button)
{
  g_autoptr (GTask) task = g_task_new (NULL, NULL, NULL, NULL);

  g_task_run_in_thread (task, clear_in_thread);
  gtk_widget_set_sensitive (button, FALSE);
}

/* Each species' limits come together, the pause first. */
static void
add_limit (BwPreferences *self, const BwSetting *setting, GtkWidget *row, AdwExpanderRow **expander)
{
  const gsize offset = setting->offset - G_STRUCT_OFFSET (BwSettings, limits);
  const gsize species = offset / sizeof (BwAlertLimits);

  if (offset % sizeof (BwAlertLimits) == 0) {
    *expander =
        g_object_new (ADW_TYPE_EXPANDER_ROW, "title",
                      species == BW_LIMITS_FETUS ? _ ("Fetus") : bw_species_title (species), NULL);
    adw_preferences_group_add (self->limits_group, GTK_WIDGET (*expander));
  }
  adw_expander_row_add_row (*expander, row);
}

void
bw_preferences_present (GtkWidget *parent, BwWorkspace *workspace)
{
  BwPreferences *self = g_object_new (BW_TYPE_PREFERENCES, NULL);
  AdwPreferencesGroup *groups[] = {
    [BW_SETTING_WINDOWS] = self->windows_group,
    [BW_SETTING_SIGNAL] = self->signal_group,
    [BW_SETTING_VARIABILITY] = self->variability_group,
    [BW_SETTING_BREATHING] = self->breathing_group,
  };
  AdwExpanderRow *expander = NULL;
  const BwSetting *setting;

  for (guint i = 0; (setting = bw_setting_at (i)) != NULL; i++) {
    if (setting->group == BW_SETTING_LIMITS)
      add_limit (self, setting, bw_setting_row_widget_new (workspace, setting), &expander);
    else if (setting->group < G_N_ELEMENTS (groups))
      adw_preferences_group_add (groups[setting->group],
                                 bw_setting_row_widget_new (workspace, setting));
  }
  for (int id = BW_SPECIES_HUMAN; id < BW_N_SPECIES; id++)
    gtk_string_list_append (GTK_STRING_LIST (adw_combo_row_get_model (self->species)),
                            bw_species_title (id));
  adw_combo_row_set_selected (
      self->species, g_settings_get_enum (bw_workspace_get_settings (workspace), "usual-species"));
  self->settings = g_object_ref (bw_workspace_get_settings (workspace));
  g_settings_bind (self->settings, "reviewer-name", self->reviewer, "text",
                   G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (self->settings, "clinic-name", self->clinic, "text", G_SETTINGS_BIND_DEFAULT);
  bw_dialog_present (self, parent);
}

static void
bw_preferences_dispose (GObject *object)
{
  g_clear_object (&BW_PREFERENCES (object)->settings);
  G_OBJECT_CLASS (bw_preferences_parent_class)->dispose (object);
}

static void
bw_preferences_class_init (BwPreferencesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_preferences_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "preferences.ui");
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, reviewer);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, clinic);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, species);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, windows_group);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, signal_group);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, variability_group);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, breathing_group);
  gtk_widget_class_bind_template_child (widget_class, BwPreferences, limits_group);
  gtk_widget_class_bind_template_callback (widget_class, on_species_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_clear_clicked);
}

static void
bw_preferences_init (BwPreferences *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
