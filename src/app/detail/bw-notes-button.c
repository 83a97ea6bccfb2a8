/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a note at the cursor, and lists the recording's notes and added strips. */

#include "app/detail/bw-notes-button.h"

#include <glib/gi18n.h>

#include "review/model/bw-remarks.h"

struct _BwNotesButton {
  BwPage parent_instance;

  GtkMenuButton *button;
  GtkLabel *heading;
  GtkEditable *moment_note;
  GtkWidget *scroller;
  GtkListBox *list;

  BwSignalView *view;
  /* Where the note goes: the view may move on while it is being typed. */
  gint64 recording_id;
  double time_s;
};

G_DEFINE_FINAL_TYPE (BwNotesButton, bw_notes_button, BW_TYPE_PAGE)

static void
add_row (BwNotesButton *self, const BwSnapshot *shown, const BwEntity *entity, const char *kind)
{
  g_autofree char *time = bw_describe_moment (bw_snapshot_analysis (shown), entity->mark.from_s,
                                              BW_MOMENT_SECONDS | BW_MOMENT_DATE);
  AdwActionRow *row = bw_row_new (*entity->mark.text != '\0' ? entity->mark.text : kind, time);
  GtkWidget *remove =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "valign", GTK_ALIGN_CENTER,
                    "has-frame", FALSE, "tooltip-text", _ ("Remove"), NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (remove), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Remove"), -1);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (remove), "x", entity->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (remove), "notes.remove");
  gtk_list_box_row_set_activatable (GTK_LIST_BOX_ROW (row), TRUE);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "x", entity->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "notes.show");
  adw_action_row_add_suffix (row, remove);
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

static void
on_shown (BwNotesButton *self)
{
  const BwSnapshot *shown = bw_signal_view_get_snapshot (self->view);
  GtkListBoxRow *row;

  if (shown == NULL)
    return;
  /* A draft must not follow the reviewer to another recording. */
  if (self->recording_id != shown->recording_id)
    gtk_editable_set_text (self->moment_note, "");
  self->recording_id = shown->recording_id;
  self->time_s = bw_signal_view_get_event (self->view).start_s;

  g_autoptr (GPtrArray) notes = bw_snapshot_list_marks (shown, BW_MARK_MOMENT);
  g_autoptr (GPtrArray) strips = bw_snapshot_list_marks (shown, BW_MARK_STRIP);
  g_autofree char *time =
      bw_describe_moment (bw_snapshot_analysis (shown), self->time_s, BW_MOMENT_SECONDS);

  /* Translators: a time of day. */
  bw_label_take (self->heading, g_strdup_printf (_ ("Note at %s"), time));
  while ((row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  for (guint i = 0; i < notes->len; i++)
    add_row (self, shown, notes->pdata[i], _ ("Note"));
  for (guint i = 0; i < strips->len; i++)
    add_row (self, shown, strips->pdata[i], _ ("Added strip"));
  gtk_widget_set_visible (self->scroller, notes->len + strips->len > 0);
}

/* The page's keys work only while its view has the focus. */
static gboolean
focus_view (gpointer data)
{
  BwNotesButton *self = data;

  if (self->view != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->view));
  return G_SOURCE_REMOVE;
}

/* Newer GTK moves the focus to the button after the popover has said that it closed. */
static void
on_closed (BwNotesButton *self)
{
  focus_view (self);
  g_idle_add_full (G_PRIORITY_HIGH, focus_view, g_object_ref (self), g_object_unref);
}

static void
close_popover (BwNotesButton *self)
{
  gtk_menu_button_popdown (self->button);
  on_closed (self);
}

/* What was typed stays in the field until it is added, so that a stray Escape loses nothing. */
static void
on_add (BwNotesButton *self)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->moment_note)));

  close_popover (self);
  if (*text == '\0' ||
      bw_workspace_find_snapshot (bw_page_get_workspace (self), self->recording_id) == NULL)
    return;
  gtk_editable_set_text (self->moment_note, "");
  bw_review_add_moment (bw_page_get_review (self), self->recording_id, self->time_s, text);
  bw_workspace_say (bw_page_get_workspace (self), TRUE, _ ("Note added"));
}

static const BwEntity *
find_mark (BwNotesButton *self, GVariant *id)
{
  return bw_row_set_get_in (bw_review_get_row_set (bw_page_get_review (self)), BW_TABLE_MARKS,
                            g_variant_get_int64 (id));
}

static void
show_mark (GtkWidget *widget, const char *action, GVariant *id)
{
  BwNotesButton *self = BW_NOTES_BUTTON (widget);
  const BwEntity *entity = find_mark (self, id);

  close_popover (self);
  if (entity != NULL && bw_signal_view_get_snapshot (self->view) != NULL)
    bw_signal_view_show_paper (
        self->view, 0, (BwSpan){ .start_s = entity->mark.from_s, .end_s = entity->mark.to_s });
}

static void
remove_mark (GtkWidget *widget, const char *action, GVariant *id)
{
  BwNotesButton *self = BW_NOTES_BUTTON (widget);
  const BwEntity *entity = find_mark (self, id);

  close_popover (self);
  if (entity == NULL)
    return;
  bw_review_change_row (bw_page_get_review (self), bw_entity_copy_removed (entity, TRUE));
  bw_workspace_say (bw_page_get_workspace (self), TRUE, _ ("Removed from the report"));
}

void
bw_notes_button_open (BwNotesButton *self)
{
  g_return_if_fail (BW_IS_NOTES_BUTTON (self));

  gtk_menu_button_popup (self->button);
  gtk_widget_grab_focus (GTK_WIDGET (self->moment_note));
}

void
bw_notes_button_set_view (BwNotesButton *self, BwSignalView *view)
{
  g_return_if_fail (BW_IS_NOTES_BUTTON (self));

  g_set_weak_pointer (&self->view, view);
}

static void
bw_notes_button_refresh (BwPage *page)
{
  BwNotesButton *self = BW_NOTES_BUTTON (page);

  if (bw_workspace_find_snapshot (bw_page_get_workspace (self), self->recording_id) == NULL)
    gtk_menu_button_popdown (self->button);
}

static void
bw_notes_button_dispose (GObject *object)
{
  g_clear_weak_pointer (&BW_NOTES_BUTTON (object)->view);
  G_OBJECT_CLASS (bw_notes_button_parent_class)->dispose (object);
}

static void
bw_notes_button_class_init (BwNotesButtonClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_notes_button_dispose;
  BW_PAGE_CLASS (klass)->refresh = bw_notes_button_refresh;
  gtk_widget_class_install_action (widget_class, "notes.show", "x", show_mark);
  gtk_widget_class_install_action (widget_class, "notes.remove", "x", remove_mark);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "notes-button.ui");
  gtk_widget_class_bind_template_child (widget_class, BwNotesButton, button);
  gtk_widget_class_bind_template_child (widget_class, BwNotesButton, heading);
  gtk_widget_class_bind_template_child (widget_class, BwNotesButton, moment_note);
  gtk_widget_class_bind_template_child (widget_class, BwNotesButton, scroller);
  gtk_widget_class_bind_template_child (widget_class, BwNotesButton, list);
  gtk_widget_class_bind_template_callback (widget_class, on_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_closed);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
}

static void
bw_notes_button_init (BwNotesButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
