/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that edits a subject. */

#include "app/dialogs/bw-subject-dialog.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/dialogs/bw-sheet.h"
#include "review/model/bw-describe.h"
#include "review/store/bw-subject-plans.h"

struct _BwSubjectDialog {
  BwPage parent_instance;

  GtkEditable *name;
  GtkEditable *identifier;
  AdwComboRow *species;
  GtkEditable *birth_date;
  AdwComboRow *sex;
  GtkMenuButton *merge_button;
  AdwActionRow *logger;
  GtkWidget *detach_button;
  GtkCheckButton *logger_for_all;
  GtkListBox *recordings;

  gint64 id;
  /* The subject that a merge is waiting to be confirmed for. */
  gint64 into_id;
  /* A question has been shown over the dialog, and GTK needs that to go first. */
  gboolean asked;
};

/* In the order of the row's choices. */
static const char *const sexes[] = { "", "female", "male" };

G_DEFINE_FINAL_TYPE (BwSubjectDialog, bw_subject_dialog, BW_TYPE_PAGE)

static const BwRowSet *
row_set_of (BwSubjectDialog *self)
{
  return bw_review_get_row_set (bw_page_get_review (self));
}

static const BwEntity *
subject_of (BwSubjectDialog *self)
{
  const BwEntity *subject = bw_row_set_get (row_set_of (self), self->id);

  return subject != NULL && !subject->removed ? subject : NULL;
}

static const char *
author_of (BwSubjectDialog *self)
{
  return bw_review_get_author (bw_page_get_review (self));
}

/* Takes over @rows, carries them out as one step, and tells their event. */
static void
carry_out (BwSubjectDialog *self, GPtrArray *rows)
{
  if (rows->len > 0)
    bw_workspace_say (bw_page_get_workspace (self), TRUE, "%s",
                      ((const BwEntity *) rows->pdata[rows->len - 1])->event.text);
  bw_review_change (bw_page_get_review (self), rows);
  g_ptr_array_unref (rows);
}

static void
mark_validity (gpointer entry, gboolean valid)
{
  if (valid)
    gtk_widget_remove_css_class (entry, "error");
  else
    gtk_widget_add_css_class (entry, "error");
}

/* Called on Enter, and when the dialog closes, so that what was typed is never lost. */
static void
save_fields (BwSubjectDialog *self)
{
  if (bw_page_get_workspace (self) == NULL || subject_of (self) == NULL)
    return;

  g_autoptr (BwEntity) subject = bw_entity_copy (subject_of (self));
  g_autofree char *born = g_strstrip (g_strdup (gtk_editable_get_text (self->birth_date)));
  const gboolean born_valid = *born == '\0' || bw_birth_date_is_valid (born);
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (self->name)));
  const BwSpeciesId species = BW_SPECIES_HUMAN + adw_combo_row_get_selected (self->species);

  if (*name != '\0')
    bw_entity_set_text (&subject->subject.name, name);
  bw_entity_set_text (&subject->subject.identifier, gtk_editable_get_text (self->identifier));
  if (species != MAX (bw_species_from_name (subject->subject.species), BW_SPECIES_HUMAN))
    bw_entity_set_text (&subject->subject.species, bw_species_name (species));
  g_strstrip (subject->subject.identifier);
  bw_entity_set_text (&subject->subject.sex, sexes[adw_combo_row_get_selected (self->sex)]);
  mark_validity (self->birth_date, born_valid);
  if (born_valid)
    bw_entity_set_text (&subject->subject.birth_date, born);
  else
    bw_workspace_say (bw_page_get_workspace (self), FALSE,
                      _ ("Give the date of birth as a past day, such as 2019-04-30."));
  carry_out (self, bw_plan_edit (row_set_of (self), subject, author_of (self)));
}

static void
set_logger (GtkWidget *owner, const char *const *paths)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (owner);
  g_autoptr (GPtrArray) subjects = bw_row_set_list (row_set_of (self), BW_TABLE_SUBJECTS);
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  g_autofree char *uri = paths != NULL ? g_filename_to_uri (paths[0], NULL, NULL) : NULL;

  for (guint i = 0; i < subjects->len; i++) {
    if (((const BwEntity *) subjects->pdata[i])->id != self->id &&
        !gtk_check_button_get_active (self->logger_for_all))
      continue;

    BwEntity *subject = bw_entity_copy (subjects->pdata[i]);

    bw_entity_set_text (&subject->subject.logger, uri);
    g_ptr_array_add (rows, subject);
  }
  bw_review_change (bw_page_get_review (self), rows);
}

static void
on_logger_clicked (BwSubjectDialog *self, GtkWidget *button)
{
  if (button == self->detach_button)
    set_logger (GTK_WIDGET (self), NULL);
  else
    bw_choose (GTK_WIDGET (self), BW_CHOOSE_FILE, _ ("Choose the Room Logger’s Table"), NULL, NULL,
               set_logger);
}

static void
remove_entity (GtkWidget *widget, const char *action, GVariant *id)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (widget);
  const BwEntity *row =
      bw_row_set_get (row_set_of (self), id != NULL ? g_variant_get_int64 (id) : self->id);

  carry_out (self, bw_plan_remove (row_set_of (self), row, author_of (self)));
}

static void
merge (GtkWidget *widget)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (widget);
  const BwEntity *into = bw_row_set_get_in (row_set_of (self), BW_TABLE_SUBJECTS, self->into_id);

  if (subject_of (self) != NULL && into != NULL && !into->removed)
    carry_out (self, bw_plan_merge (row_set_of (self), subject_of (self), into, author_of (self)));
}

static void
ask_to_merge (GtkWidget *widget, const char *action, GVariant *id)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (widget);

  save_fields (self);
  self->into_id = g_variant_get_int64 (id);

  const BwEntity *into = bw_row_set_get_in (row_set_of (self), BW_TABLE_SUBJECTS, self->into_id);

  self->asked = into != NULL && bw_subjects_differ (subject_of (self), into);
  if (self->asked)
    bw_ask (widget, _ ("Are They One Patient?"),
            _ ("Their identifiers, species, dates of birth or sexes differ."), _ ("_Merge"), merge);
  else
    merge (widget);
}

static void
on_erased (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (BwWorkspace) workspace = data;
  g_autoptr (GError) error = NULL;

  if (bw_review_erase_finish (result, &error))
    bw_workspace_say (workspace, FALSE, _ ("A subject was erased."));
  else
    bw_workspace_fail (workspace, _ ("A Copy Is Left"), error->message);
}

static void
erase (GtkWidget *widget)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (widget);

  if (subject_of (self) != NULL)
    bw_review_erase_async (bw_page_get_review (self), subject_of (self), on_erased,
                           g_object_ref (bw_page_get_workspace (self)));
}

static void
ask_to_erase (GtkWidget *widget, const char *action, GVariant *parameter)
{
  BW_SUBJECT_DIALOG (widget)->asked = TRUE;
  bw_ask (widget, _ ("Erase This Subject?"),
          _ ("Its details, decisions, notes and analyses go for good, with the recordings that "
             "Beatwall received or downloaded. Your own files and exports stay. Nothing can be "
             "undone afterwards."),
          _ ("_Erase"), erase);
}

static void
move_recording (GtkWidget *widget, const char *action, GVariant *ids)
{
  /* Moving the last recording closes the dialog. */
  g_autoptr (BwSubjectDialog) self = g_object_ref (BW_SUBJECT_DIALOG (widget));
  g_autoptr (GPtrArray) recordings = bw_entity_list_new ();
  gint64 recording_id;
  gint64 subject_id;

  save_fields (self);
  g_variant_get (ids, "(xx)", &recording_id, &subject_id);
  g_ptr_array_add (recordings, bw_entity_ref (bw_row_set_get (row_set_of (self), recording_id)));
  carry_out (self,
             bw_plan_move (row_set_of (self), recordings,
                           bw_row_set_get_in (row_set_of (self), BW_TABLE_SUBJECTS, subject_id),
                           author_of (self)));
  /* A split may have taken the identifier along. */
  if (subject_of (self) != NULL)
    gtk_editable_set_text (self->identifier, subject_of (self)->subject.identifier);
}

static void
read_again (GtkWidget *widget, const char *action, GVariant *id)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (widget);

  save_fields (self);
  bw_importer_ask_again (bw_workspace_get_importer (bw_page_get_workspace (self)),
                         bw_row_set_get (row_set_of (self), g_variant_get_int64 (id)));
  bw_sheet_close (self);
}

static void
make_recording_menu (GtkMenuButton *button, gpointer data)
{
  BwSubjectDialog *self =
      BW_SUBJECT_DIALOG (gtk_widget_get_ancestor (GTK_WIDGET (button), BW_TYPE_SUBJECT_DIALOG));
  const gint64 id = *(const gint64 *) data;
  g_autoptr (GPtrArray) subjects = bw_row_set_list (row_set_of (self), BW_TABLE_SUBJECTS);
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) targets = g_menu_new ();

  bw_menu_add_text (menu, _ ("Split Off"), "subject.move",
                    g_variant_new ("(xx)", id, G_GINT64_CONSTANT (0)));
  for (guint i = 0; i < subjects->len; i++) {
    const BwEntity *subject = subjects->pdata[i];

    if (subject->id != self->id)
      bw_menu_add_text (targets, bw_row_set_get_label (row_set_of (self), subject), "subject.move",
                        g_variant_new ("(xx)", id, subject->id));
  }
  g_menu_append_submenu (menu, _ ("_Move To"), G_MENU_MODEL (targets));
  bw_menu_add_text (menu, _ ("Change How It Is Read…"), "subject.read-again",
                    g_variant_new_int64 (id));
  bw_menu_add_text (menu, _ ("Remove From Review"), "subject.remove-recording",
                    g_variant_new_int64 (id));
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static void
make_merge_menu (GtkMenuButton *button, gpointer data)
{
  BwSubjectDialog *self = data;
  g_autoptr (GPtrArray) subjects = bw_row_set_list (row_set_of (self), BW_TABLE_SUBJECTS);
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < subjects->len; i++) {
    const BwEntity *subject = subjects->pdata[i];

    if (subject->id != self->id)
      bw_menu_add_text (menu, bw_row_set_get_label (row_set_of (self), subject), "subject.merge",
                        g_variant_new_int64 (subject->id));
  }
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static void
set_start (GtkEditable *entry, const gint64 *id)
{
  BwSubjectDialog *self =
      BW_SUBJECT_DIALOG (gtk_widget_get_ancestor (GTK_WIDGET (entry), BW_TYPE_SUBJECT_DIALOG));
  g_autofree char *start = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  GPtrArray *rows = bw_plan_start (row_set_of (self), bw_row_set_get (row_set_of (self), *id),
                                   start, author_of (self), NULL);

  mark_validity (entry, rows != NULL);
  if (rows != NULL)
    carry_out (self, rows);
}

static void
add_start (BwSubjectDialog *self, const BwEntity *recording, const BwSnapshot *shown)
{
  GDateTime *clock = shown != NULL ? bw_snapshot_analysis (shown)->start : NULL;
  g_autofree char *start = clock != NULL ? bw_clock_to_string (clock) : g_strdup ("");
  GtkWidget *row = g_object_new (ADW_TYPE_ENTRY_ROW, "name", "start", "title",
                                 _ ("Start, such as 2025-03-04 21:00"), "text", start,
                                 "show-apply-button", TRUE, NULL);
  gint64 *id = g_memdup2 (&recording->id, sizeof recording->id);

  g_object_set_data_full (G_OBJECT (row), "bw-id", id, g_free);
  g_signal_connect (row, "apply", G_CALLBACK (set_start), id);
  gtk_list_box_append (self->recordings, row);
}

static void
add_recording (BwSubjectDialog *self, BwRecording *recording)
{
  const BwEntity *entity = bw_recording_get_row (recording);
  const BwSnapshot *shown = bw_recording_get_snapshot (recording);
  g_autofree char *path = bw_identity_get_path (entity);
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *details = shown != NULL ? bw_describe_recording (bw_snapshot_analysis (shown))
                                           : bw_recording_dup_problem (recording);
  AdwActionRow *row = bw_row_new (name, details);
  GtkMenuButton *button =
      g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic", "has-frame", FALSE,
                    "valign", GTK_ALIGN_CENTER, "tooltip-text", _ ("Recording Options"), NULL);

  gtk_menu_button_set_create_popup_func (button, make_recording_menu,
                                         g_memdup2 (&entity->id, sizeof entity->id), g_free);
  adw_action_row_add_suffix (row, GTK_WIDGET (button));
  gtk_list_box_append (self->recordings, GTK_WIDGET (row));
  add_start (self, entity, shown);
}

static gboolean
close_later (gpointer self)
{
  bw_sheet_close (self);
  return G_SOURCE_REMOVE;
}

static void
bw_subject_dialog_refresh (BwPage *page)
{
  BwSubjectDialog *self = BW_SUBJECT_DIALOG (page);
  const BwEntity *subject = subject_of (self);
  const GPtrArray *recordings = bw_review_get_recordings (bw_page_get_review (self));

  if (subject == NULL) {
    if (self->asked)
      g_idle_add_full (G_PRIORITY_DEFAULT, close_later, g_object_ref (self), g_object_unref);
    else
      bw_sheet_close (self);
    return;
  }

  g_autofree char *path = g_filename_from_uri (subject->subject.logger, NULL, NULL);
  g_autofree char *logger =
      path != NULL ? g_filename_display_basename (path) : g_strdup (_ ("None"));

  adw_action_row_set_subtitle (self->logger, logger);
  gtk_widget_set_visible (self->detach_button, path != NULL);
  if (!bw_list_box_is_stale (self->recordings, bw_review_get_revision (bw_page_get_review (self))))
    return;
  for (guint i = 0; i < recordings->len; i++)
    if (bw_recording_get_row (recordings->pdata[i])->recording.subject_id == self->id)
      add_recording (self, recordings->pdata[i]);
}

void
bw_subject_dialog_present (GtkWidget *parent, BwWorkspace *workspace, gint64 subject_id)
{
  const BwEntity *subject =
      bw_row_set_get (bw_review_get_row_set (bw_workspace_get_review (workspace)), subject_id);
  g_autoptr (GListModel) species = bw_species_list_new ();
  BwSubjectDialog *self = g_object_new (BW_TYPE_SUBJECT_DIALOG, NULL);

  self->id = subject_id;
  gtk_editable_set_text (self->name, subject->subject.name);
  gtk_editable_set_text (self->identifier, subject->subject.identifier);
  gtk_editable_set_text (self->birth_date, subject->subject.birth_date);
  adw_combo_row_set_selected (
      self->sex, MAX (bw_name_index (sexes, G_N_ELEMENTS (sexes), subject->subject.sex), 0));
  gtk_menu_button_set_create_popup_func (self->merge_button, make_merge_menu, self, NULL);
  adw_combo_row_set_model (self->species, species);
  adw_combo_row_set_selected (
      self->species,
      MAX (bw_species_from_name (subject->subject.species), BW_SPECIES_HUMAN) - BW_SPECIES_HUMAN);
  bw_sheet_present (
      self, parent, workspace,
      bw_row_set_get_label (bw_review_get_row_set (bw_workspace_get_review (workspace)), subject),
      560, 720);
}

static void
bw_subject_dialog_class_init (BwSubjectDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  BW_PAGE_CLASS (klass)->refresh = bw_subject_dialog_refresh;
  gtk_widget_class_install_action (widget_class, "subject.remove", NULL, remove_entity);
  gtk_widget_class_install_action (widget_class, "subject.remove-recording", "x", remove_entity);
  gtk_widget_class_install_action (widget_class, "subject.read-again", "x", read_again);
  gtk_widget_class_install_action (widget_class, "subject.move", "(xx)", move_recording);
  gtk_widget_class_install_action (widget_class, "subject.merge", "x", ask_to_merge);
  gtk_widget_class_install_action (widget_class, "subject.erase", NULL, ask_to_erase);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "subject-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, name);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, identifier);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, species);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, logger);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, detach_button);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, logger_for_all);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, recordings);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, birth_date);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, sex);
  gtk_widget_class_bind_template_child (widget_class, BwSubjectDialog, merge_button);
  gtk_widget_class_bind_template_callback (widget_class, save_fields);
  gtk_widget_class_bind_template_callback (widget_class, on_logger_clicked);
}

static void
bw_subject_dialog_init (BwSubjectDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
