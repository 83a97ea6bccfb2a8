/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that exports and prints. */

#include "app/dialogs/bw-export-dialog.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/dialogs/bw-conclusion-form.h"
#include "app/dialogs/bw-sheet.h"
#include "charts/bw-strip.h"
#include "export/bw-export.h"
#include "measures/bw-causes.h"
#include "review/model/bw-missing.h"

/* In the order of the template's list, whose last entry is EDF+ of one window. */
#define FORMAT_ONE_WINDOW BW_N_EXPORTS
/* The paper of a strip that nobody has framed, which fits across a picture. */
#define STRIP_MM 170.0

typedef enum {
  SCOPE_ALL,
  SCOPE_SUBJECT,
  SCOPE_RECORDING
} Scope;

struct _BwExportDialog {
  BwPage parent_instance;

  GtkWidget *form;
  GtkWidget *export_button;
  AdwComboRow *format;
  AdwComboRow *scope;
  AdwComboRow *paper;
  AdwComboRow *wall;
  GtkWidget *disclosure_row;
  GtkSwitch *disclosure;
  GtkSwitch *anonymous;
  BwConclusionForm *conclusion;
  GtkSpinner *spinner;

  BwWallCell current;
  /* The selected tiles, and the snapshots that they borrow. */
  GArray *cells;
  GPtrArray *cell_snapshots;
  BwSpan strip;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE (BwExportDialog, bw_export_dialog, BW_TYPE_PAGE)

typedef struct {
  /* Where to save; for printing, NULL unless the pages go to a file. */
  char *path;
  GPtrArray *snapshots;
  BwExport export;
  /* What the export borrows. */
  char *clinic;
  GPtrArray *missing;
  GPtrArray *others;
  GArray *cells;
  BwDocument *document;
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  g_free (job->path);
  g_ptr_array_unref (job->snapshots);
  g_free (job->clinic);
  g_clear_pointer (&job->missing, g_ptr_array_unref);
  g_ptr_array_unref (job->others);
  g_array_unref (job->cells);
  g_clear_pointer (&job->document, bw_document_free);
  g_free (job);
}

static BwExportKind
kind_of (BwExportDialog *self)
{
  return MIN (adw_combo_row_get_selected (self->format), BW_EXPORT_EDF);
}

static gboolean
has_scope (BwExportDialog *self)
{
  return !bw_export_takes_one_recording (kind_of (self)) && kind_of (self) != BW_EXPORT_TILES;
}

static Scope
scope_of (BwExportDialog *self)
{
  if (kind_of (self) == BW_EXPORT_TILES && self->cell_snapshots->len > 1)
    return SCOPE_ALL;
  return has_scope (self) ? adw_combo_row_get_selected (self->scope) : SCOPE_RECORDING;
}

/* The scope follows what is on screen, so it is not remembered. */
static void
remember (BwExportDialog *self)
{
  GSettings *settings = bw_page_get_settings (self);

  g_settings_set_enum (settings, "export-format", (int) adw_combo_row_get_selected (self->format));
  g_settings_set_enum (settings, "export-paper", (int) adw_combo_row_get_selected (self->paper));
  g_settings_set_enum (settings, "export-wall", (int) adw_combo_row_get_selected (self->wall));
  g_settings_set_boolean (settings, "export-full-disclosure",
                          gtk_switch_get_active (self->disclosure));
  g_settings_set_boolean (settings, "export-de-identify", gtk_switch_get_active (self->anonymous));
}

static void
recall (BwExportDialog *self, GSettings *settings)
{
  const int paper = g_settings_get_enum (settings, "export-paper");

  adw_combo_row_set_selected (self->format, g_settings_get_enum (settings, "export-format"));
  adw_combo_row_set_selected (self->paper,
                              paper <= BW_PAPER_LETTER ? (BwPaper) paper : bw_paper_default ());
  adw_combo_row_set_selected (self->wall, g_settings_get_enum (settings, "export-wall"));
  gtk_switch_set_active (self->disclosure,
                         g_settings_get_boolean (settings, "export-full-disclosure"));
  gtk_switch_set_active (self->anonymous, g_settings_get_boolean (settings, "export-de-identify"));
}

static void
gather_recordings (BwExportDialog *self, Job *job)
{
  const gint64 subject_id = scope_of (self) == SCOPE_ALL ? 0 : self->current.shown->subject_id;

  job->others = bw_snapshot_list_new ();
  if (kind_of (self) == BW_EXPORT_TILES) {
    job->snapshots = g_ptr_array_ref (self->cell_snapshots);
    return;
  }
  job->snapshots = bw_workspace_list_snapshots (bw_page_get_workspace (self), subject_id);
  if (scope_of (self) != SCOPE_RECORDING) {
    job->missing = bw_review_list_missing (bw_page_get_review (self), subject_id);
    return;
  }
  for (guint i = job->snapshots->len; i-- > 0;)
    if (((const BwSnapshot *) job->snapshots->pdata[i])->recording_id !=
        self->current.shown->recording_id)
      g_ptr_array_insert (job->others, 0, g_ptr_array_steal_index (job->snapshots, i));
}

static Job *
make_job (BwExportDialog *self, const char *path)
{
  GSettings *settings = bw_page_get_settings (self);
  Job *job = g_new0 (Job, 1);

  remember (self);
  bw_conclusion_form_save (self->conclusion, bw_page_get_workspace (self));
  gather_recordings (self, job);
  job->path = g_strdup (path);
  job->clinic = g_settings_get_string (settings, "clinic-name");
  job->cells = g_array_ref (self->cells);
  job->export = (BwExport){
    .kind = kind_of (self),
    .cells = job->cells,
    .report = { .paper = adw_combo_row_get_selected (self->paper),
                .anonymous = gtk_switch_get_active (self->anonymous),
                .outlined = g_settings_get_boolean (settings, "outline-spans"),
                .wall = adw_combo_row_get_selected (self->wall),
                .full_disclosure = gtk_switch_get_active (self->disclosure),
                .clinic = job->clinic,
                .missing = job->missing,
                .others = job->others },
  };
  if (adw_combo_row_get_selected (self->format) == FORMAT_ONE_WINDOW) {
    job->export.from_s = bw_cell_window (&self->current)->start_s;
    job->export.to_s = bw_cell_window (&self->current)->end_s;
  } else if (kind_of (self) == BW_EXPORT_STRIP) {
    job->export.from_s = self->strip.start_s;
    job->export.to_s = self->strip.end_s;
  }
  return job;
}

static void
update_form (BwExportDialog *self)
{
  const gboolean busy = gtk_spinner_get_spinning (self->spinner);

  gtk_widget_set_sensitive (self->form, !busy);
  gtk_widget_set_visible (GTK_WIDGET (self->scope), has_scope (self));
  gtk_widget_set_visible (GTK_WIDGET (self->paper), kind_of (self) == BW_EXPORT_PDF);
  gtk_widget_set_visible (GTK_WIDGET (self->wall), kind_of (self) == BW_EXPORT_PDF);
  gtk_widget_set_visible (self->disclosure_row, kind_of (self) == BW_EXPORT_PDF);
  gtk_widget_set_visible (GTK_WIDGET (self->conclusion),
                          kind_of (self) <= BW_EXPORT_PNG &&
                              !gtk_switch_get_active (self->anonymous));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "export.choose", !busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "export.print",
                                 !busy && kind_of (self) == BW_EXPORT_PDF);
}

static void
start (BwExportDialog *self, Job *job, GTaskThreadFunc work, GAsyncReadyCallback done)
{
  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, done, self);

  gtk_spinner_start (self->spinner);
  update_form (self);
  g_task_set_task_data (task, job, job_free);
  g_task_run_in_thread (task, work);
}

static void
fail (BwExportDialog *self, const GError *error)
{
  gtk_spinner_stop (self->spinner);
  update_form (self);
  if (error != NULL)
    bw_ask (GTK_WIDGET (self), _ ("Nothing Was Exported"), error->message, NULL, NULL);
}

static void
export_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Job *job = data;
  GError *error = NULL;

  if (bw_export (job->path, job->snapshots, &job->export, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_exported (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autofree char *name =
      g_filename_display_basename (((const Job *) g_task_get_task_data (G_TASK (result)))->path);
  g_autoptr (GError) error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error)) {
    bw_workspace_say (bw_page_get_workspace (data), FALSE, _ ("Exported to “%s”"), name);
    bw_sheet_close (data);
  } else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    fail (data, error);
  }
}

static void
export_to (GtkWidget *widget, const char *action, GVariant *path)
{
  Job *job = make_job (BW_EXPORT_DIALOG (widget), g_variant_get_bytestring (path));

  /* The file chooser has asked. */
  job->export.replace = TRUE;
  start (BW_EXPORT_DIALOG (widget), job, export_in_thread, on_exported);
}

static void
on_chosen (GtkWidget *owner, const char *const *paths)
{
  gtk_widget_activate_action (owner, "export.to", "^ay", paths[0]);
}

static void
choose (GtkWidget *widget, const char *action, GVariant *parameter)
{
  BwExportDialog *self = BW_EXPORT_DIALOG (widget);
  const gboolean named = scope_of (self) != SCOPE_ALL && !gtk_switch_get_active (self->anonymous);
  /* Annotations are found by their record's name. */
  g_autofree char *stem =
      kind_of (self) == BW_EXPORT_ANNOTATIONS && named
          ? bw_path_stem (self->current.shown->load->path)
          : (named ? g_strdup_printf (_ ("%s review"), self->current.shown->subject)
                   : g_strdup (_ ("Heartbeat review")));
  g_autofree char *name =
      g_strconcat (g_strdelimit (stem, "/", '-'), bw_export_ending (kind_of (self)), NULL);
  g_autofree char *valid = g_utf8_make_valid (name, -1);

  bw_choose (widget, BW_CHOOSE_SAVE, _ ("Export"), valid, bw_export_ending (kind_of (self)),
             on_chosen);
}

static void
lay_out_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  GPtrArray *prepared = bw_export_prepare (job->snapshots, &job->export);

  g_ptr_array_unref (job->snapshots);
  job->snapshots = prepared;
  job->document = bw_report_new (job->snapshots, &job->export.report, cancellable);
  g_task_return_int (task, bw_document_count_pages (job->document));
}

static void
draw_page (GtkPrintOperation *operation, GtkPrintContext *context, int page, gpointer document)
{
  bw_document_draw_page (document, gtk_print_context_get_cairo_context (context), page,
                         gtk_print_context_get_width (context),
                         gtk_print_context_get_height (context));
}

static void
on_laid_out (GObject *object, GAsyncResult *result, gpointer data)
{
  const Job *job = g_task_get_task_data (G_TASK (result));
  const gssize n_pages = g_task_propagate_int (G_TASK (result), NULL);

  if (n_pages < 0)
    return;

  g_autoptr (BwExportDialog) self = g_object_ref (data);
  g_autoptr (GtkPrintOperation) operation = gtk_print_operation_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GtkPageSetup) setup = gtk_page_setup_new ();
  g_autoptr (GtkPaperSize) paper = gtk_paper_size_new (
      job->export.report.paper == BW_PAPER_A4 ? GTK_PAPER_NAME_A4 : GTK_PAPER_NAME_LETTER);

  gtk_page_setup_set_paper_size (setup, paper);
  gtk_print_operation_set_default_page_setup (operation, setup);
  gtk_print_operation_set_unit (operation, GTK_UNIT_POINTS);
  gtk_print_operation_set_n_pages (operation, (int) MAX (n_pages, 1));
  gtk_print_operation_set_job_name (operation, _ ("Heartbeat review"));
  gtk_print_operation_set_use_full_page (operation, TRUE);
  gtk_print_operation_set_show_progress (operation, job->path == NULL);
  if (job->path != NULL)
    gtk_print_operation_set_export_filename (operation, job->path);
  if (n_pages > 0)
    g_signal_connect (operation, "draw-page", G_CALLBACK (draw_page), job->document);

  const GtkPrintOperationAction how = job->path != NULL ? GTK_PRINT_OPERATION_ACTION_EXPORT
                                                        : GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG;

  if (gtk_print_operation_run (operation, how, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                               &error) == GTK_PRINT_OPERATION_RESULT_APPLY)
    bw_sheet_close (self);
  else if (gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    fail (self, error);
}

static void
print (GtkWidget *widget, const char *action, GVariant *path)
{
  start (
      BW_EXPORT_DIALOG (widget),
      make_job (BW_EXPORT_DIALOG (widget), path != NULL ? g_variant_get_bytestring (path) : NULL),
      lay_out_in_thread, on_laid_out);
}

static void
bw_export_dialog_refresh (BwPage *page)
{
  update_form (BW_EXPORT_DIALOG (page));
}

void
bw_export_dialog_set_tiles (BwExportDialog *self, const GArray *cells)
{
  g_return_if_fail (BW_IS_EXPORT_DIALOG (self) && cells != NULL);

  if (cells->len == 0)
    return;
  g_clear_pointer (&self->cells, g_array_unref);
  g_clear_pointer (&self->cell_snapshots, g_ptr_array_unref);
  self->cells = g_array_copy ((GArray *) cells);
  self->cell_snapshots = bw_snapshot_list_new ();
  for (guint i = 0; i < cells->len; i++)
    if (!g_ptr_array_find (self->cell_snapshots, BW_WALL_CELL (cells, i)->shown, NULL))
      g_ptr_array_add (self->cell_snapshots, bw_snapshot_ref (BW_WALL_CELL (cells, i)->shown));
}

void
bw_export_dialog_set_strip (BwExportDialog *self, BwSpan strip)
{
  g_return_if_fail (BW_IS_EXPORT_DIALOG (self));

  self->strip = strip;
}

static void
set_current (BwExportDialog *self, const BwWallCell *current)
{
  const BwAssessment *assessment = current->shown->assessment;
  const BwSpan event = bw_window_get_focus (assessment, bw_cell_window (current));
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));
  BwStrip strip = { .shown = current->shown };

  self->current = (BwWallCell){ bw_snapshot_ref (current->shown), current->window };
  bw_export_dialog_set_tiles (self, g_array_append_vals (cells, current, 1));
  bw_strip_frame (&strip, event.start_s, event.end_s,
                  STRIP_MM / bw_ecg_paper_speed (&assessment->analysis->species));
  self->strip = (BwSpan){ .start_s = strip.from_s, .end_s = strip.to_s };
}

/* A conclusion is the review's, so it is kept even if nothing is exported. */
static gboolean
on_close_request (BwExportDialog *self)
{
  bw_conclusion_form_save (self->conclusion, bw_page_get_workspace (self));
  return GDK_EVENT_PROPAGATE;
}

BwExportDialog *
bw_export_dialog_present (GtkWidget *parent, BwWorkspace *workspace, const BwWallCell *current)
{
  BwExportDialog *self = g_object_new (BW_TYPE_EXPORT_DIALOG, NULL);
  g_autofree char *file = g_filename_display_basename (current->shown->load->path);
  g_autoptr (GtkStringList) scopes = gtk_string_list_new (
      (const char *const[]){ _ ("All Subjects"), current->shown->subject, file, NULL });

  set_current (self, current);
  adw_combo_row_set_model (self->scope, G_LIST_MODEL (scopes));
  adw_combo_row_set_selected (self->scope, bw_workspace_get_subject (workspace) != 0 ? SCOPE_SUBJECT
                                                                                     : SCOPE_ALL);
  recall (self, bw_workspace_get_settings (workspace));
  bw_conclusion_form_show (self->conclusion, workspace, current->shown);
  bw_sheet_present (self, parent, workspace, _ ("Export"), 580, -1);
  g_signal_connect_object (gtk_widget_get_root (GTK_WIDGET (self)), "close-request",
                           G_CALLBACK (on_close_request), self, G_CONNECT_SWAPPED);
  gtk_widget_grab_focus (self->export_button);
  return self;
}

static void
bw_export_dialog_unroot (GtkWidget *widget)
{
  g_cancellable_cancel (BW_EXPORT_DIALOG (widget)->cancellable);
  GTK_WIDGET_CLASS (bw_export_dialog_parent_class)->unroot (widget);
}

static void
bw_export_dialog_finalize (GObject *object)
{
  BwExportDialog *self = BW_EXPORT_DIALOG (object);

  g_object_unref (self->cancellable);
  g_clear_pointer (&self->current.shown, bw_snapshot_unref);
  g_clear_pointer (&self->cells, g_array_unref);
  g_clear_pointer (&self->cell_snapshots, g_ptr_array_unref);
  G_OBJECT_CLASS (bw_export_dialog_parent_class)->finalize (object);
}

static void
bw_export_dialog_class_init (BwExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = bw_export_dialog_finalize;
  widget_class->unroot = bw_export_dialog_unroot;
  BW_PAGE_CLASS (klass)->refresh = bw_export_dialog_refresh;
  gtk_widget_class_install_action (widget_class, "export.choose", NULL, choose);
  gtk_widget_class_install_action (widget_class, "export.to", "ay", export_to);
  gtk_widget_class_install_action (widget_class, "export.print", NULL, print);
  gtk_widget_class_install_action (widget_class, "export.print-to", "ay", print);
  g_type_ensure (BW_TYPE_CONCLUSION_FORM);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "export-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, form);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, export_button);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, format);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, scope);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, paper);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, wall);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, disclosure_row);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, disclosure);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, conclusion);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, anonymous);
  gtk_widget_class_bind_template_child (widget_class, BwExportDialog, spinner);
  gtk_widget_class_bind_template_callback (widget_class, update_form);
}

static void
bw_export_dialog_init (BwExportDialog *self)
{
  self->cancellable = g_cancellable_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
