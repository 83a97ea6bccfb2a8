/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that finds Bluetooth straps, and starts and stops their recordings. */

#include "app/straps/bw-straps-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-sheet.h"
#include "app/straps/bw-strap-session.h"

#define ADDRESS_KEY "bw-address"

struct _BwStrapsDialog {
  BwPage parent_instance;

  GtkLabel *trouble;
  GtkWidget *recording_group;
  GtkListBox *recording_list;
  GtkWidget *new_group;
  GtkEditable *subject;
  GtkEditable *identifier;
  AdwComboRow *species;
  GtkListBox *found_list;

  /* NULL once the dialog has closed. */
  BwStrapSession *session;
  BwBluez *bluez;
};

G_DEFINE_FINAL_TYPE (BwStrapsDialog, bw_straps_dialog, BW_TYPE_PAGE)

static char *
dup_entered (GtkEditable *entry)
{
  return g_strstrip (g_strdup (gtk_editable_get_text (entry)));
}

static void
on_record_clicked (BwStrapsDialog *self, GObject *button)
{
  g_autofree char *address = g_strdup (g_object_get_data (button, ADDRESS_KEY));
  g_autofree char *subject = dup_entered (self->subject);
  g_autofree char *identifier = dup_entered (self->identifier);
  g_autoptr (BwOptions) whose = bw_options_new ();
  g_autoptr (GError) error = NULL;

  if (*subject == '\0') {
    gtk_label_set_text (self->trouble, _ ("First enter the name of whoever wears this strap."));
  } else if (!bw_options_set (whose, "subject", subject, &error) ||
             !bw_options_set (whose, "identifier", identifier, &error)) {
    gtk_label_set_text (self->trouble, error->message);
  } else {
    whose->species = BW_SPECIES_HUMAN + adw_combo_row_get_selected (self->species);
    /* The next strap is someone else's. */
    gtk_editable_set_text (self->subject, "");
    gtk_editable_set_text (self->identifier, "");
    gtk_label_set_text (self->trouble, "");
    bw_strap_session_start (self->session, self->bluez, address, whose);
  }
  gtk_widget_set_visible (GTK_WIDGET (self->trouble), *gtk_label_get_text (self->trouble) != '\0');
  gtk_widget_grab_focus (GTK_WIDGET (self->subject));
}

static void
on_stop_clicked (BwStrapsDialog *self, GObject *button)
{
  bw_strap_session_stop (
      self->session,
      bw_strap_session_find (self->session, g_object_get_data (button, ADDRESS_KEY)));
}

static GtkWidget *
strap_row_new (BwStrapsDialog *self, const char *title, const char *address, const char *verb,
               GCallback clicked)
{
  AdwActionRow *row = bw_row_new (title, address);
  GtkWidget *button = gtk_button_new_with_label (verb);

  gtk_widget_set_valign (button, GTK_ALIGN_CENTER);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  title, -1);
  g_object_set_data_full (G_OBJECT (button), ADDRESS_KEY, g_strdup (address), g_free);
  g_signal_connect_swapped (button, "clicked", clicked, self);
  adw_action_row_add_suffix (row, button);
  return GTK_WIDGET (row);
}

static char *
describe_progress (BwStrap *strap)
{
  const guint n = bw_strap_file_count (bw_strap_get_file (strap));
  g_autofree char *state = bw_strap_describe (strap);
  g_autofree char *rate = g_strdup_printf (_ ("%.0f bpm"), (double) bw_strap_get_bpm (strap));
  g_autofree char *saved = g_strdup_printf (ngettext ("%u beat saved", "%u beats saved", n), n);

  if (bw_strap_get_state (strap) == BW_STRAP_RECORDING)
    return g_strdup_printf ("%s · %s\n%s · %s", state, rate, saved, bw_strap_get_address (strap));
  return g_strdup_printf ("%s\n%s · %s", state, saved, bw_strap_get_address (strap));
}

/* Rows are made anew only when straps come or go, so that no button vanishes under the pointer. */
static void
show_recording (BwStrapsDialog *self)
{
  const GPtrArray *straps = bw_strap_session_get_straps (self->session);
  guint revision = 1;

  for (guint i = 0; i < straps->len; i++)
    revision = 31 * revision + g_str_hash (bw_strap_get_address (straps->pdata[i]));

  const gboolean stale = bw_list_box_is_stale (self->recording_list, revision);

  for (guint i = 0; i < straps->len; i++) {
    BwStrap *strap = straps->pdata[i];
    g_autofree char *progress = describe_progress (strap);

    if (stale)
      gtk_list_box_append (self->recording_list,
                           strap_row_new (self, bw_strap_get_whose (strap)->subject,
                                          bw_strap_get_address (strap), _ ("Stop"),
                                          G_CALLBACK (on_stop_clicked)));
    adw_action_row_set_subtitle (
        ADW_ACTION_ROW (gtk_list_box_get_row_at_index (self->recording_list, (int) i)), progress);
  }
  gtk_widget_set_visible (self->recording_group, straps->len > 0);
}

static void
show_found (BwStrapsDialog *self)
{
  g_autoptr (GPtrArray) found = bw_bluez_list_straps (self->bluez);
  const char *trouble = bw_bluez_get_trouble (self->bluez);
  guint revision = trouble != NULL ? g_str_hash (trouble) : 1;

  for (guint i = found->len; i-- > 0;) {
    const BwFoundStrap *strap = found->pdata[i];

    if (trouble != NULL || bw_strap_session_find (self->session, strap->address) != NULL)
      g_ptr_array_remove_index (found, i);
    else
      revision = 31 * revision + g_str_hash (strap->address) + g_str_hash (strap->name);
  }
  gtk_widget_set_visible (self->new_group, trouble == NULL);
  if (!bw_list_box_is_stale (self->found_list, revision))
    return;
  for (guint i = 0; i < found->len; i++) {
    const BwFoundStrap *strap = found->pdata[i];

    gtk_list_box_append (self->found_list,
                         strap_row_new (self, strap->name, strap->address, _ ("Record"),
                                        G_CALLBACK (on_record_clicked)));
  }
  if (trouble != NULL)
    gtk_list_box_append (self->found_list,
                         GTK_WIDGET (bw_row_new (_ ("Bluetooth cannot be used"), trouble)));
  else if (found->len == 0)
    gtk_list_box_append (
        self->found_list,
        GTK_WIDGET (bw_row_new (
            _ ("Searching…"), _ ("Put the strap on, and disconnect it from any phone or watch."))));
}

static void
bw_straps_dialog_refresh (BwPage *page)
{
  BwStrapsDialog *self = BW_STRAPS_DIALOG (page);

  if (self->session == NULL)
    return;
  show_recording (self);
  show_found (self);
}

void
bw_straps_dialog_present (GtkWindow *window, BwWorkspace *workspace)
{
  BwStrapsDialog *self = g_object_new (BW_TYPE_STRAPS_DIALOG, NULL);

  self->session = g_object_ref (bw_strap_session_for (window, workspace));
  self->bluez = bw_bluez_new ();
  bw_bluez_hold_search (self->bluez);
  g_signal_connect_object (self->session, "changed", G_CALLBACK (bw_straps_dialog_refresh), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->bluez, "changed", G_CALLBACK (bw_straps_dialog_refresh), self,
                           G_CONNECT_SWAPPED);
  bw_sheet_present (self, GTK_WIDGET (window), workspace, _ ("Heart-Rate Straps"), 520, 640);
}

static void
bw_straps_dialog_unroot (GtkWidget *widget)
{
  BwStrapsDialog *self = BW_STRAPS_DIALOG (widget);

  g_clear_object (&self->session);
  if (self->bluez != NULL)
    bw_bluez_release_search (self->bluez);
  g_clear_object (&self->bluez);
  GTK_WIDGET_CLASS (bw_straps_dialog_parent_class)->unroot (widget);
}

static void
bw_straps_dialog_class_init (BwStrapsDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->unroot = bw_straps_dialog_unroot;
  BW_PAGE_CLASS (klass)->refresh = bw_straps_dialog_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "straps-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, trouble);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, recording_group);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, recording_list);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, new_group);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, subject);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, identifier);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, species);
  gtk_widget_class_bind_template_child (widget_class, BwStrapsDialog, found_list);
}

static void
bw_straps_dialog_init (BwStrapsDialog *self)
{
  g_autoptr (GListModel) species = bw_species_list_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  adw_combo_row_set_model (self->species, species);
}
