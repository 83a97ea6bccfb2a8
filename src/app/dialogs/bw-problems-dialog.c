/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that lists files with problems. */

#include "app/dialogs/bw-problems-dialog.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/dialogs/bw-sheet.h"

struct _BwProblemsDialog {
  BwPage parent_instance;

  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE (BwProblemsDialog, bw_problems_dialog, BW_TYPE_PAGE)

guint
bw_problems_count (BwWorkspace *workspace)
{
  if (bw_workspace_get_review (workspace) == NULL)
    return 0;

  const GPtrArray *failed = bw_importer_get_failed (bw_workspace_get_importer (workspace));
  const GPtrArray *recordings = bw_review_get_recordings (bw_workspace_get_review (workspace));
  guint n = 0;

  for (guint i = 0; i < failed->len; i++)
    n += !bw_error_is_question (((const BwLoad *) failed->pdata[i])->error);
  for (guint i = 0; i < recordings->len; i++) {
    g_autofree char *problem = bw_recording_dup_problem (recordings->pdata[i]);

    n += problem != NULL;
  }
  return n;
}

static void
add_chosen (GtkWidget *owner, const char *const *paths)
{
  bw_workspace_add (bw_page_get_workspace (owner), paths, NULL);
}

static void
locate (GtkWidget *widget, const char *action, GVariant *parameter)
{
  bw_choose (widget, BW_CHOOSE_FOLDER, _ ("Open the Folder"), NULL, NULL, add_chosen);
}

static void
reopen (GtkWidget *widget, const char *action, GVariant *path)
{
  add_chosen (widget, (const char *const[]){ g_variant_get_bytestring (path), NULL });
}

static void
retry (GtkWidget *widget, const char *action, GVariant *parameter)
{
  BwWorkspace *workspace = bw_page_get_workspace (widget);
  const gboolean again = g_str_equal (action, "problems.retry");
  g_autoptr (GPtrArray) failed = g_ptr_array_copy (
      (GPtrArray *) bw_importer_get_failed (bw_workspace_get_importer (workspace)),
      (GCopyFunc) (GCallback) bw_load_ref, NULL);
  const BwOptions nothing_new = { 0 };

  for (guint i = 0; i < failed->len; i++)
    bw_importer_answer (bw_workspace_get_importer (workspace), failed->pdata[i],
                        again ? &nothing_new : NULL, FALSE);
  if (again)
    bw_review_retry (bw_workspace_get_review (workspace));
}

static void
add_problem (BwProblemsDialog *self, const char *path, const char *cause, gboolean elsewhere,
             gboolean changed)
{
  g_autofree char *name = g_filename_display_basename (path);
  AdwActionRow *row = bw_row_new (name, cause);

  if (elsewhere || changed) {
    GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label",
                                      elsewhere ? _ ("Open the Folder…") : _ ("Review Anew"),
                                      "valign", GTK_ALIGN_CENTER, NULL);

    if (changed)
      gtk_actionable_set_action_target_value (GTK_ACTIONABLE (button),
                                              g_variant_new_bytestring (path));
    gtk_actionable_set_action_name (GTK_ACTIONABLE (button),
                                    elsewhere ? "problems.locate" : "problems.reopen");
    adw_action_row_add_suffix (row, button);
  }
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

static void
bw_problems_dialog_refresh (BwPage *page)
{
  BwProblemsDialog *self = BW_PROBLEMS_DIALOG (page);
  BwWorkspace *workspace = bw_page_get_workspace (self);
  const GPtrArray *failed = bw_importer_get_failed (bw_workspace_get_importer (workspace));
  const GPtrArray *recordings = bw_review_get_recordings (bw_workspace_get_review (workspace));

  if (bw_problems_count (workspace) == 0) {
    bw_sheet_close (self);
    return;
  }
  if (!bw_list_box_is_stale (self->list,
                             bw_review_get_revision (bw_workspace_get_review (workspace)) * 4096 +
                                 failed->len))
    return;
  for (guint i = 0; i < failed->len; i++) {
    const BwLoad *load = failed->pdata[i];

    if (!bw_error_is_question (load->error))
      add_problem (self, load->path, load->error->message,
                   g_error_matches (load->error, BW_ERROR, BW_ERROR_NEIGHBOUR), FALSE);
  }
  for (guint i = 0; i < recordings->len; i++) {
    g_autofree char *problem = bw_recording_dup_problem (recordings->pdata[i]);
    g_autofree char *path = bw_identity_get_path (bw_recording_get_row (recordings->pdata[i]));
    const BwFileState state = bw_recording_get_file_state (recordings->pdata[i]);

    if (problem != NULL)
      add_problem (self, path, problem, state == BW_FILE_MISSING, state == BW_FILE_CHANGED);
  }
}

void
bw_problems_dialog_present (GtkWidget *parent, BwWorkspace *workspace)
{
  bw_sheet_present (g_object_new (BW_TYPE_PROBLEMS_DIALOG, NULL), parent, workspace,
                    _ ("Files That Need Attention"), 640, 440);
}

static void
bw_problems_dialog_class_init (BwProblemsDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  BW_PAGE_CLASS (klass)->refresh = bw_problems_dialog_refresh;
  gtk_widget_class_install_action (widget_class, "problems.locate", NULL, locate);
  gtk_widget_class_install_action (widget_class, "problems.reopen", "ay", reopen);
  gtk_widget_class_install_action (widget_class, "problems.retry", NULL, retry);
  gtk_widget_class_install_action (widget_class, "problems.dismiss", NULL, retry);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "problems-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwProblemsDialog, list);
}

static void
bw_problems_dialog_init (BwProblemsDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
