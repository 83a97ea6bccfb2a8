/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that sets a subject's named stretches side by side. */

#include "app/detail/bw-stretch-comparison.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/dialogs/bw-sheet.h"
#include "export/bw-export.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-stretches.h"

struct _BwStretchComparison {
  BwPage parent_instance;

  AdwWindowTitle *title;
  AdwToastOverlay *toasts;
  GtkStack *stack;
  AdwBin *table;
  GtkLabel *method;

  gint64 subject_id;
  /* What the table shows, or is being measured for it. */
  GPtrArray *snapshots;
};

G_DEFINE_FINAL_TYPE (BwStretchComparison, bw_stretch_comparison, BW_TYPE_PAGE)

typedef struct {
  const BwSnapshot *shown;
  const BwEntity *stretch;
  BwMeasures measures;
} Column;

static void
measure (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const GPtrArray *snapshots = data;
  GArray *columns = g_array_new (FALSE, FALSE, sizeof (Column));

  for (guint i = 0; i < snapshots->len; i++) {
    const BwSnapshot *shown = snapshots->pdata[i];
    g_autoptr (GPtrArray) stretches = bw_snapshot_list_stretches (shown);

    for (guint k = 0; k < stretches->len; k++) {
      const BwSpan span = bw_stretch_span (shown, stretches->pdata[k]);
      const Column column = { shown, stretches->pdata[k],
                              bw_measure_all (shown->assessment, span.start_s, span.end_s) };

      g_array_append_val (columns, column);
    }
  }
  g_task_return_pointer (task, columns, (GDestroyNotify) g_array_unref);
}

/* A text, and under it a small one unless @caption is NULL. */
static GtkWidget *
make_cell (const char *text, const char *style, const char *caption, float xalign)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  const char *const texts[] = { text, caption };

  for (gsize i = 0; i < G_N_ELEMENTS (texts) && texts[i] != NULL; i++) {
    GtkWidget *label = g_object_new (
        GTK_TYPE_LABEL, "label", texts[i], "xalign", xalign, "wrap", TRUE, "wrap-mode",
        PANGO_WRAP_WORD_CHAR, "width-chars", xalign > 0 ? 14 : 30, "max-width-chars",
        xalign > 0 ? 20 : 44, "justify", xalign > 0 ? GTK_JUSTIFY_RIGHT : GTK_JUSTIFY_LEFT, NULL);

    gtk_widget_add_css_class (label, i == 0 ? style : "caption");
    if (i > 0)
      gtk_widget_add_css_class (label, "dim-label");
    gtk_box_append (GTK_BOX (box), label);
  }
  return box;
}

static GtkWidget *
make_heading (const Column *column, gboolean with_file)
{
  g_autofree char *time = bw_stretch_describe_time (column->shown, column->stretch);
  g_autofree char *file =
      with_file ? g_filename_display_basename (column->shown->load->path) : NULL;
  g_autofree char *caption = g_strjoin ("\n", time, file, NULL);
  GtkWidget *cell = make_cell (column->stretch->mark.text, "heading", caption, 1);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic",
                                    "has-frame", FALSE, "halign", GTK_ALIGN_END, "tooltip-text",
                                    _ ("Remove Stretch"), "name", "remove-stretch", NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Remove Stretch"), -1);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "x", column->stretch->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "stretches.remove");
  gtk_box_append (GTK_BOX (cell), button);
  return cell;
}

static void
add_measure (GtkGrid *grid, int row, BwMeasure measure, const GArray *columns)
{
  const BwMeasureInfo *info = bw_measure_info (measure);

  gtk_grid_attach (grid, make_cell (_ (info->title), "body", _ (info->definition), 0), 0, row, 1,
                   1);
  for (guint i = 0; i < columns->len; i++) {
    const BwMeasures *measures = &g_array_index (columns, Column, i).measures;
    g_autofree char *value = bw_describe_measure (measure, measures->values[measure]);
    g_autofree char *remark = bw_measures_remark (measures, measure);

    gtk_grid_attach (grid, make_cell (value, "numeric", remark, 1), (int) i + 1, row, 1, 1);
  }
}

static GtkWidget *
make_table (const GArray *columns, gboolean with_files)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 8, "column-spacing", 18, NULL);
  int row = 1;

  for (guint i = 0; i < columns->len; i++)
    gtk_grid_attach (grid, make_heading (&g_array_index (columns, Column, i), with_files),
                     (int) i + 1, 0, 1, 1);
  for (BwMeasureGroup group = 0; group < BW_N_MEASURE_GROUPS; group++) {
    gtk_grid_attach (grid, gtk_separator_new (GTK_ORIENTATION_HORIZONTAL), 0, row++,
                     (int) columns->len + 1, 1);
    gtk_grid_attach (grid, make_cell (bw_measure_group_title (group), "heading", NULL, 0), 0, row++,
                     1, 1);
    for (int measure = 0; measure < BW_N_ALL_MEASURES; measure++)
      if (bw_measure_info (measure)->group == group)
        add_measure (grid, row++, measure, columns);
  }
  return GTK_WIDGET (grid);
}

static void
on_measured (GObject *object, GAsyncResult *result, gpointer data)
{
  BwStretchComparison *self = BW_STRETCH_COMPARISON (object);
  g_autoptr (GArray) columns = g_task_propagate_pointer (G_TASK (result), NULL);

  if (self->snapshots != g_task_get_task_data (G_TASK (result)))
    return;
  gtk_stack_set_visible_child_name (self->stack, columns->len > 0 ? "table" : "empty");
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "stretches.export", columns->len > 0);
  adw_bin_set_child (self->table, make_table (columns, self->snapshots->len > 1));
  if (columns->len == 0)
    return;

  const BwSnapshot *first = g_array_index (columns, Column, 0).shown;

  adw_window_title_set_subtitle (self->title, first->subject);
  bw_label_take (self->method, bw_bands_describe (&bw_snapshot_analysis (first)->species,
                                                  &first->assessment->settings));
}

static void
bw_stretch_comparison_refresh (BwPage *page)
{
  BwStretchComparison *self = BW_STRETCH_COMPARISON (page);
  g_autoptr (GPtrArray) snapshots =
      bw_workspace_list_snapshots (bw_page_get_workspace (self), self->subject_id);

  if (self->snapshots != NULL && bw_snapshot_list_equal (snapshots, self->snapshots))
    return;

  g_autoptr (GTask) task = g_task_new (self, NULL, on_measured, NULL);

  g_clear_pointer (&self->snapshots, g_ptr_array_unref);
  self->snapshots = g_ptr_array_ref (snapshots);
  g_task_set_task_data (task, g_steal_pointer (&snapshots), (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, measure);
}

static void
say (BwStretchComparison *self, const char *text, GVariant *removed_id)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);
  AdwToast *toast = adw_toast_new (markup);

  if (removed_id != NULL) {
    adw_toast_set_button_label (toast, _ ("Undo"));
    adw_toast_set_action_name (toast, "stretches.restore");
    adw_toast_set_action_target_value (toast, removed_id);
  }
  adw_toast_overlay_add_toast (self->toasts, toast);
}

static void
remove_or_restore (GtkWidget *widget, const char *action, GVariant *id)
{
  BwReview *review = bw_page_get_review (widget);
  const BwEntity *stretch =
      bw_row_set_get (bw_review_get_row_set (review), g_variant_get_int64 (id));
  const gboolean removing = g_str_equal (action, "stretches.remove");

  if (stretch == NULL)
    return;
  bw_review_change_row (review, bw_entity_copy_removed (stretch, removing));
  if (removing)
    say (BW_STRETCH_COMPARISON (widget), _ ("Stretch removed"), id);
}

static void
export_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  GError *error = NULL;

  if (bw_export (g_object_get_data (G_OBJECT (task), "path"), data,
                 &(BwExport){ .kind = BW_EXPORT_STRETCHES }, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_exported (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    say (BW_STRETCH_COMPARISON (object), _ ("Stretches exported"), NULL);
  else
    bw_ask (GTK_WIDGET (object), _ ("Nothing Was Exported"), error->message, NULL, NULL);
}

static void
export_to (GtkWidget *widget, const char *action, GVariant *path)
{
  g_autoptr (GTask) task = g_task_new (widget, NULL, on_exported, NULL);

  g_object_set_data_full (G_OBJECT (task), "path", g_variant_dup_bytestring (path, NULL), g_free);
  g_task_set_task_data (task, g_ptr_array_ref (BW_STRETCH_COMPARISON (widget)->snapshots),
                        (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, export_in_thread);
}

static void
on_path_chosen (GtkWidget *widget, const char *const *paths)
{
  gtk_widget_activate_action (widget, "stretches.export-to", "^ay", paths[0]);
}

static void
choose_path (GtkWidget *widget, const char *action, GVariant *parameter)
{
  bw_choose (widget, BW_CHOOSE_SAVE, _ ("Export Stretches"), _ ("Stretches.csv"), NULL,
             on_path_chosen);
}

void
bw_stretch_comparison_present (GtkWidget *parent, BwWorkspace *workspace, gint64 subject_id)
{
  BwStretchComparison *self = g_object_new (BW_TYPE_STRETCH_COMPARISON, NULL);

  self->subject_id = subject_id;
  bw_sheet_present (self, parent, workspace, _ ("Named Stretches"), 820, 680);
}

static void
bw_stretch_comparison_dispose (GObject *object)
{
  g_clear_pointer (&BW_STRETCH_COMPARISON (object)->snapshots, g_ptr_array_unref);
  G_OBJECT_CLASS (bw_stretch_comparison_parent_class)->dispose (object);
}

static void
bw_stretch_comparison_class_init (BwStretchComparisonClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_stretch_comparison_dispose;
  BW_PAGE_CLASS (klass)->refresh = bw_stretch_comparison_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "stretch-comparison.ui");
  gtk_widget_class_bind_template_child (widget_class, BwStretchComparison, title);
  gtk_widget_class_bind_template_child (widget_class, BwStretchComparison, toasts);
  gtk_widget_class_bind_template_child (widget_class, BwStretchComparison, stack);
  gtk_widget_class_bind_template_child (widget_class, BwStretchComparison, table);
  gtk_widget_class_bind_template_child (widget_class, BwStretchComparison, method);
  gtk_widget_class_install_action (widget_class, "stretches.remove", "x", remove_or_restore);
  gtk_widget_class_install_action (widget_class, "stretches.restore", "x", remove_or_restore);
  gtk_widget_class_install_action (widget_class, "stretches.export", NULL, choose_path);
  gtk_widget_class_install_action (widget_class, "stretches.export-to", "ay", export_to);
}

static void
bw_stretch_comparison_init (BwStretchComparison *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "stretches.export", FALSE);
}
