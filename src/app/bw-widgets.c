/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Small helpers that several pages need. */

#include "app/bw-widgets.h"

#include <glib/gi18n.h>

#include "detect/bw-species.h"

BwTheme
bw_theme_for (GSettings *settings)
{
  AdwStyleManager *style = adw_style_manager_get_default ();

  return (adw_style_manager_get_dark (style) ? BW_THEME_DARK : 0) |
         (adw_style_manager_get_high_contrast (style) ? BW_THEME_HIGH_CONTRAST : 0) |
         (g_settings_get_boolean (settings, "outline-spans") ? BW_THEME_OUTLINED : 0);
}

void
bw_canvas_init_for_widget (BwCanvas *canvas, cairo_t *cr, GtkWidget *widget, GSettings *settings)
{
  bw_canvas_init (canvas, cr, gtk_widget_get_pango_context (widget), bw_theme_for (settings));
  canvas->pixels_per_unit = gtk_widget_get_scale_factor (widget);
}

BwRect
bw_canvas_init_for_snapshot (BwCanvas *canvas, GtkSnapshot *snapshot, GtkWidget *widget,
                             BwTheme theme)
{
  const BwRect rect = { 0, 0, gtk_widget_get_width (widget), gtk_widget_get_height (widget) };
  cairo_t *cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) rect.width, (float) rect.height));

  bw_canvas_init (canvas, cr, gtk_widget_get_pango_context (widget), theme);
  canvas->pixels_per_unit = gtk_widget_get_scale_factor (widget);
  return rect;
}

void
bw_widget_set_class (gpointer widget, const char *name, gboolean wanted)
{
  if (wanted)
    gtk_widget_add_css_class (widget, name);
  else
    gtk_widget_remove_css_class (widget, name);
}

/* GTK asks the display where the pointer is each time, even for the same text. */
void
bw_widget_set_tooltip (gpointer widget, const char *text)
{
  if (g_strcmp0 (text, gtk_widget_get_tooltip_text (widget)) != 0)
    gtk_widget_set_tooltip_text (widget, text);
}

void
bw_widget_speak_for_item (gpointer widget, const char *spoken)
{
  GtkWidget *parent = gtk_widget_get_parent (widget);

  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, spoken, -1);
  if (parent != NULL)
    gtk_accessible_update_property (GTK_ACCESSIBLE (parent), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken,
                                    -1);
}

void
bw_image_show_episode (GtkImage *image, const BwEpisode *episode)
{
  const gboolean dismissed = episode->judgement == BW_JUDGEMENT_DISMISSED;
  const gboolean warns = bw_episode_kind_alerts (episode->kind) && !dismissed;
  const char *icon = warns ? "dialog-warning-symbolic" : "bw-pulse-symbolic";

  gtk_image_set_from_icon_name (image, dismissed ? "action-unavailable-symbolic" : icon);
  bw_widget_set_class (image, "error", warns);
}

void
bw_buttons_show_rest (GtkButton *confirm, GtkButton *dismiss, guint n)
{
  g_autofree char *confirm_label = g_strdup_printf (_ ("Confirm All %'u"), n);
  g_autofree char *dismiss_label = g_strdup_printf (_ ("Dismiss All %'u"), n);

  gtk_button_set_label (confirm, confirm_label);
  gtk_button_set_label (dismiss, dismiss_label);
  gtk_widget_set_visible (GTK_WIDGET (confirm), n > 1);
  gtk_widget_set_visible (GTK_WIDGET (dismiss), n > 1);
}

AdwActionRow *
bw_row_new (const char *title, const char *subtitle)
{
  AdwActionRow *row = ADW_ACTION_ROW (adw_action_row_new ());

  adw_preferences_row_set_use_markup (ADW_PREFERENCES_ROW (row), FALSE);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (row, subtitle != NULL ? subtitle : "");
  return row;
}

void
bw_label_take (GtkLabel *label, char *text)
{
  if (g_strcmp0 (text, gtk_label_get_text (label)) != 0)
    gtk_label_set_text (label, text != NULL ? text : "");
  g_free (text);
}

gboolean
bw_list_box_is_stale (GtkListBox *list, guint revision)
{
  const guint *filled_for = g_object_get_data (G_OBJECT (list), "bw-revision");
  GtkListBoxRow *row;

  if (filled_for != NULL && *filled_for == revision)
    return FALSE;
  g_object_set_data_full (G_OBJECT (list), "bw-revision", g_memdup2 (&revision, sizeof revision),
                          g_free);
  while ((row = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
  return TRUE;
}

void
bw_menu_add_text (GMenu *menu, const char *text, const char *action, GVariant *target)
{
  g_autoptr (GString) label = g_string_new (text);

  g_string_replace (label, "_", "__", 0);

  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);

  g_menu_item_set_action_and_target_value (item, action, target);
  g_menu_append_item (menu, item);
}

GListModel *
bw_species_list_new (void)
{
  GtkStringList *list = gtk_string_list_new (NULL);

  for (int id = BW_SPECIES_HUMAN; id < BW_N_SPECIES; id++)
    gtk_string_list_append (list, bw_species_title (id));
  return G_LIST_MODEL (list);
}

void
bw_dialog_present (gpointer dialog, GtkWidget *parent)
{
  gtk_window_set_transient_for (dialog, GTK_WINDOW (gtk_widget_get_root (parent)));
  gtk_window_set_modal (dialog, TRUE);
  gtk_window_set_destroy_with_parent (dialog, TRUE);
  gtk_window_present (dialog);
}
