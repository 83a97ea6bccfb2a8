/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A table of plain texts whose rows can be activated: the ward, and a recording's hours. */

#include "app/findings/bw-table.h"

#define ROW_KEY "bw-row"
#define MOST_HEADING_CHARS 22

typedef struct {
  gint64 key;
  gboolean warns;
  GStrv texts;
} Row;

struct _BwTable {
  AdwBin parent_instance;

  GtkColumnView *view;
  /* Plain objects, each with a Row. */
  GListStore *rows;
  GtkSingleSelection *selection;
  GPtrArray *coming;
  GPtrArray *titles;
};

G_DEFINE_FINAL_TYPE (BwTable, bw_table, ADW_TYPE_BIN)

static guint activated_signal;

static void
row_free (gpointer data)
{
  g_strfreev (((Row *) data)->texts);
  g_free (data);
}

static const Row *
row_of (gpointer object)
{
  return g_object_get_data (object, ROW_KEY);
}

static const Row *
row_at (BwTable *self, guint position)
{
  g_autoptr (GObject) object = g_list_model_get_item (G_LIST_MODEL (self->rows), position);

  return object != NULL ? row_of (object) : NULL;
}

static int
get_number (gpointer factory, const char *key)
{
  return *(const int *) g_object_get_data (factory, key);
}

static void
set_number (gpointer factory, const char *key, int number)
{
  g_object_set_data_full (factory, key, g_memdup2 (&number, sizeof number), g_free);
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *item)
{
  const BwColumnStyle style = get_number (factory, "bw-style");
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "xalign", style == BW_COLUMN_NUMBER ? 1.0 : 0.0, NULL);

  gtk_widget_add_css_class (label, style == BW_COLUMN_HEADING ? "heading" : "numeric");
  if (style == BW_COLUMN_HEADING)
    g_object_set (label, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", MOST_HEADING_CHARS,
                  NULL);
  if (style != BW_COLUMN_FINDINGS) {
    gtk_list_item_set_child (item, label);
    return;
  }

  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *sign = gtk_image_new_from_icon_name ("dialog-warning-symbolic");

  gtk_widget_add_css_class (sign, "error");
  g_object_set (label, "wrap", TRUE, "width-chars", 20, "max-width-chars", 20, "hexpand", TRUE,
                NULL);
  gtk_box_append (GTK_BOX (box), sign);
  gtk_box_append (GTK_BOX (box), label);
  gtk_list_item_set_child (item, box);
}

/* The focus goes to a whole row, so that must speak all of its cells. */
static void
speak_row (BwTable *self, GtkWidget *cell, const Row *row)
{
  GtkWidget *widget = cell != NULL ? gtk_widget_get_parent (cell) : NULL;
  g_autoptr (GString) spoken = g_string_new (row->texts[0]);

  for (guint i = 1; i < self->titles->len; i++)
    if (*row->texts[i] != '\0')
      g_string_append_printf (spoken, ", %s %s", (const char *) self->titles->pdata[i],
                              row->texts[i]);
  if (widget != NULL)
    gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                    spoken->str, -1);
}

static void
on_bind (GtkListItemFactory *factory, GtkListItem *item, BwTable *self)
{
  const Row *row = row_of (gtk_list_item_get_item (item));
  const int column = get_number (factory, "bw-column");
  GtkWidget *child = gtk_list_item_get_child (item);

  if (column == 0)
    speak_row (self, gtk_widget_get_parent (child), row);
  if (GTK_IS_BOX (child)) {
    gtk_widget_set_visible (gtk_widget_get_first_child (child), row->warns);
    child = gtk_widget_get_last_child (child);
    bw_widget_set_class (child, "dim-label", !row->warns);
  }
  gtk_label_set_text (GTK_LABEL (child), row->texts[column]);
}

void
bw_table_add_column (BwTable *self, const char *title, BwColumnStyle style)
{
  g_return_if_fail (BW_IS_TABLE (self));

  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) column = gtk_column_view_column_new (title, factory);

  set_number (factory, "bw-style", style);
  set_number (factory, "bw-column", (int) self->titles->len);
  g_ptr_array_add (self->titles, g_strdup (title));
  g_signal_connect (factory, "setup", G_CALLBACK (on_setup), NULL);
  g_signal_connect_object (factory, "bind", G_CALLBACK (on_bind), self, 0);
  gtk_column_view_column_set_expand (column, style == BW_COLUMN_FINDINGS);
  gtk_column_view_append_column (self->view, column);
}

void
bw_table_begin (BwTable *self)
{
  g_ptr_array_set_size (self->coming, 0);
}

void
bw_table_add_row (BwTable *self, gint64 key, gboolean warns, char **texts)
{
  GObject *object = g_object_new (G_TYPE_OBJECT, NULL);
  Row *row = g_new (Row, 1);

  *row = (Row){ .key = key, .warns = warns, .texts = g_new0 (char *, self->titles->len + 1) };
  memcpy (row->texts, texts, self->titles->len * sizeof *texts);
  g_object_set_data_full (object, ROW_KEY, row, row_free);
  g_ptr_array_add (self->coming, object);
}

static gboolean
rows_equal (const Row *a, const Row *b)
{
  return a != NULL && a->key == b->key && a->warns == b->warns &&
         g_strv_equal ((const char *const *) a->texts, (const char *const *) b->texts);
}

void
bw_table_end (BwTable *self)
{
  const guint before = g_list_model_get_n_items (G_LIST_MODEL (self->rows));
  const Row *selected = row_at (self, gtk_single_selection_get_selected (self->selection));
  const gint64 key = selected != NULL ? selected->key : -1;
  guint same = 0;

  while (same < self->coming->len &&
         rows_equal (row_at (self, same), row_of (self->coming->pdata[same])))
    same++;
  if (same == before && same == self->coming->len)
    return;
  g_list_store_splice (self->rows, same, before - same, self->coming->pdata + same,
                       self->coming->len - same);
  for (guint i = 0; i < self->coming->len; i++)
    if (row_of (self->coming->pdata[i])->key == key)
      gtk_single_selection_set_selected (self->selection, i);
}

static gboolean
focus_rows (GtkWidget *view, GdkFrameClock *clock, gpointer data)
{
  for (GtkWidget *child = gtk_widget_get_first_child (view); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (GTK_IS_LIST_VIEW (child) && gtk_widget_get_mapped (child))
      gtk_widget_child_focus (child, GTK_DIR_TAB_FORWARD);
  return G_SOURCE_REMOVE;
}

void
bw_table_focus (BwTable *self)
{
  g_return_if_fail (BW_IS_TABLE (self));
  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  gtk_widget_add_tick_callback (GTK_WIDGET (self->view), focus_rows, NULL, NULL);
}

static void
on_activate (BwTable *self, guint position)
{
  g_signal_emit (self, activated_signal, 0, row_at (self, position)->key);
}

static void
bw_table_finalize (GObject *object)
{
  g_ptr_array_unref (BW_TABLE (object)->coming);
  g_ptr_array_unref (BW_TABLE (object)->titles);
  G_OBJECT_CLASS (bw_table_parent_class)->finalize (object);
}

static void
bw_table_class_init (BwTableClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_table_finalize;
  activated_signal = g_signal_new ("activated", BW_TYPE_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_INT64);
}

static void
bw_table_init (BwTable *self)
{
  self->coming = g_ptr_array_new_with_free_func (g_object_unref);
  self->titles = g_ptr_array_new_with_free_func (g_free);
  self->rows = g_list_store_new (G_TYPE_OBJECT);
  self->selection = gtk_single_selection_new (G_LIST_MODEL (self->rows));
  self->view = GTK_COLUMN_VIEW (gtk_column_view_new (GTK_SELECTION_MODEL (self->selection)));
  gtk_column_view_set_single_click_activate (self->view, TRUE);
  gtk_column_view_set_show_row_separators (self->view, TRUE);
  gtk_column_view_set_reorderable (self->view, FALSE);
  gtk_widget_add_css_class (GTK_WIDGET (self->view), "findings");
  g_signal_connect_swapped (self->view, "activate", G_CALLBACK (on_activate), self);
  adw_bin_set_child (ADW_BIN (self),
                     g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL));
}
