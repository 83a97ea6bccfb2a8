/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page that shows whose each of many files would be, before they are added. */

#include "app/import/bw-table-page.h"

#include <glib/gi18n.h>

/* In the order of the page's choices. */
typedef enum {
  GROUP_AS_FILES_SAY,
  GROUP_BY_FOLDER,
  GROUP_BY_PREFIX,
  GROUP_AS_ONE,
} Grouping;

typedef enum {
  CELL_CHECK,
  CELL_LABEL,
  CELL_ENTRY,
  CELL_SPECIES,
} CellKind;

typedef struct {
  const char *title;
  /* Of a BwImportRow. */
  const char *property;
  CellKind kind;
  int width_chars;
} Column;

static const Column columns[] = {
  { N_ ("Add"), "included", CELL_CHECK },        { N_ ("File"), "file", CELL_LABEL, 22 },
  { N_ ("Subject"), "subject", CELL_ENTRY, 14 }, { N_ ("Identifier"), "identifier", CELL_ENTRY, 9 },
  { N_ ("Species"), "species", CELL_SPECIES },   { N_ ("Start"), "start", CELL_ENTRY, 18 },
  { N_ ("Outcome"), "note", CELL_LABEL, 22 },
};

struct _BwTablePage {
  BwPage parent_instance;

  AdwWindowTitle *title;
  GtkWidget *import_button;
  GtkDropDown *grouping;
  GtkEditable *common_name;
  GtkDropDown *common_species;
  GtkLabel *hint;
  GtkColumnView *view;
  GtkExpander *passed_over;
  GtkLabel *reasons;

  GtkNoSelection *selection;
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (BwTablePage, bw_table_page, BW_TYPE_PAGE)

static BwImportTable *
table_of (BwTablePage *self)
{
  BwWorkspace *workspace = bw_page_get_workspace (self);

  return workspace != NULL ? bw_workspace_get_import_table (workspace) : NULL;
}

/* In the order of BwSpeciesId. */
static GListModel *
list_species (void)
{
  GListModel *list = bw_species_list_new ();

  gtk_string_list_splice (GTK_STRING_LIST (list), 0, 0,
                          (const char *const[]){ _ ("Not given"), NULL });
  return list;
}

static void
set_up_cell (GtkListItemFactory *factory, GtkListItem *item, const Column *column)
{
  GtkWidget *cell;

  if (column->kind == CELL_CHECK)
    cell = gtk_check_button_new ();
  else if (column->kind == CELL_SPECIES)
    cell = gtk_drop_down_new (list_species (), NULL);
  else if (column->kind == CELL_ENTRY)
    cell = g_object_new (GTK_TYPE_ENTRY, "width-chars", column->width_chars, "max-width-chars",
                         column->width_chars, NULL);
  else
    cell = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "width-chars", column->width_chars,
                         "max-width-chars", column->width_chars, "wrap", TRUE, "wrap-mode",
                         PANGO_WRAP_WORD_CHAR, NULL);
  if (column->kind != CELL_LABEL)
    gtk_accessible_update_property (GTK_ACCESSIBLE (cell), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                    _ (column->title), -1);
  gtk_widget_set_name (cell, column->property);
  gtk_widget_set_valign (cell, GTK_ALIGN_CENTER);
  gtk_list_item_set_child (item, cell);
}

static void
bind_cell (GtkListItemFactory *factory, GtkListItem *item, const Column *column)
{
  static const char *const targets[] = { [CELL_CHECK] = "active",
                                         [CELL_LABEL] = "label",
                                         [CELL_ENTRY] = "text",
                                         [CELL_SPECIES] = "selected" };
  const GBindingFlags back =
      column->kind != CELL_LABEL ? G_BINDING_BIDIRECTIONAL : G_BINDING_DEFAULT;
  GBinding *binding = g_object_bind_property (gtk_list_item_get_item (item), column->property,
                                              gtk_list_item_get_child (item), targets[column->kind],
                                              G_BINDING_SYNC_CREATE | back);

  g_object_set_data_full (G_OBJECT (item), "bw-binding", g_object_ref (binding), g_object_unref);
}

static void
unbind_cell (GtkListItemFactory *factory, GtkListItem *item, gpointer data)
{
  g_autoptr (GObject) binding = g_object_steal_data (G_OBJECT (item), "bw-binding");

  if (binding != NULL)
    g_binding_unbind (G_BINDING (binding));
}

static void
add_column (BwTablePage *self, const Column *column)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_cell), (gpointer) column);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_cell), (gpointer) column);
  g_signal_connect (factory, "unbind", G_CALLBACK (unbind_cell), NULL);

  g_autoptr (GtkColumnViewColumn) added = gtk_column_view_column_new (_ (column->title), factory);

  gtk_column_view_column_set_expand (added, column->kind == CELL_LABEL);
  gtk_column_view_append_column (self->view, added);
}

static void
on_grouping_changed (BwTablePage *self)
{
  static const BwSubjectFrom sources[GROUP_AS_ONE + 1] = {
    [GROUP_BY_FOLDER] = BW_SUBJECT_FROM_FOLDER, [GROUP_BY_PREFIX] = BW_SUBJECT_FROM_PREFIX
  };

  if (self->filling || table_of (self) == NULL)
    return;

  const Grouping grouping = gtk_drop_down_get_selected (self->grouping);
  const char *name = gtk_editable_get_text (self->common_name);

  bw_import_table_group (table_of (self), sources[grouping],
                         grouping == GROUP_AS_ONE ? name : NULL);
}

static void
on_species_changed (BwTablePage *self)
{
  if (!self->filling && table_of (self) != NULL)
    bw_import_table_set_species (table_of (self),
                                 gtk_drop_down_get_selected (self->common_species));
}

static void
on_finished (BwTablePage *self, GtkWidget *button)
{
  if (button == self->import_button)
    bw_import_table_commit (table_of (self));
  else
    bw_import_table_cancel (table_of (self));
}

/* One import's choices must not carry over to the next patients. */
static void
reset (BwTablePage *self)
{
  self->filling = TRUE;
  gtk_drop_down_set_selected (self->grouping, GROUP_AS_FILES_SAY);
  gtk_editable_set_text (self->common_name, "");
  gtk_drop_down_set_selected (self->common_species,
                              g_settings_get_enum (bw_page_get_settings (self), "usual-species"));
  self->filling = FALSE;
  on_species_changed (self);
}

static void
show_passed_over (BwTablePage *self, const GPtrArray *lines)
{
  g_autofree char *heading = g_strdup_printf (
      ngettext ("%u file was passed over", "%u files were passed over", lines->len), lines->len);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < lines->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", (const char *) lines->pdata[i]);
  bw_label_take (self->reasons, g_string_free (text, FALSE));
  gtk_expander_set_label (self->passed_over, heading);
  gtk_widget_set_visible (GTK_WIDGET (self->passed_over), lines->len > 0);
}

static void
bw_table_page_refresh (BwPage *page)
{
  BwTablePage *self = BW_TABLE_PAGE (page);
  BwImportTable *table = table_of (self);
  GListModel *rows = table != NULL ? bw_import_table_get_rows (table) : NULL;

  gtk_no_selection_set_model (self->selection, rows);
  if (rows == NULL || g_list_model_get_n_items (rows) == 0) {
    reset (self);
    return;
  }

  const BwImportCounts counts = bw_import_table_get_counts (table);
  const gboolean as_one = gtk_drop_down_get_selected (self->grouping) == GROUP_AS_ONE;
  const guint n = counts.n_without_species;
  g_autofree char *recordings = g_strdup_printf (
      ngettext ("%u recording", "%u recordings", counts.n_recordings), counts.n_recordings);
  g_autofree char *subjects = g_strdup_printf (
      ngettext ("%u subject", "%u subjects", counts.n_subjects), counts.n_subjects);
  g_autofree char *summary = g_strjoin (" · ", recordings, subjects, NULL);

  adw_window_title_set_subtitle (self->title, summary);
  gtk_widget_set_visible (GTK_WIDGET (self->common_name), as_one);
  gtk_widget_set_sensitive (self->import_button,
                            counts.n_recordings > 0 && counts.n_invalid == 0 &&
                                (!as_one || *gtk_editable_get_text (self->common_name) != '\0'));
  bw_label_take (
      self->hint,
      n > 0 ? g_strdup_printf (
                  ngettext ("%u file gives no species. Choose it here, or you will be asked.",
                            "%u files give no species. Choose it here, or you will be asked.", n),
                  n)
            : NULL);
  show_passed_over (self, bw_import_table_get_passed_over (table));
}

static gboolean
focus_import (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  gtk_widget_grab_focus (BW_TABLE_PAGE (widget)->import_button);
  return G_SOURCE_REMOVE;
}

/* The stack gives the focus to the first button after this, and Return would cancel. */
static void
bw_table_page_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (bw_table_page_parent_class)->map (widget);
  gtk_widget_add_tick_callback (widget, focus_import, NULL, NULL);
}

static void
bw_table_page_class_init (BwTablePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->map = bw_table_page_map;
  BW_PAGE_CLASS (klass)->refresh = bw_table_page_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "table-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, title);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, import_button);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, grouping);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, common_name);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, common_species);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, hint);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, view);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, passed_over);
  gtk_widget_class_bind_template_child (widget_class, BwTablePage, reasons);
  gtk_widget_class_bind_template_callback (widget_class, on_grouping_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_species_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_finished);
}

static void
bw_table_page_init (BwTablePage *self)
{
  g_autoptr (GListModel) species = list_species ();
  g_autoptr (GtkNoSelection) selection = gtk_no_selection_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->selection = selection;
  gtk_column_view_set_model (self->view, GTK_SELECTION_MODEL (selection));
  gtk_drop_down_set_model (self->common_species, species);
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    add_column (self, &columns[i]);
}
