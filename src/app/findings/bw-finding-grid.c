/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The grid of episodes, families or beats on the Findings page, with its selection. */

#include "app/findings/bw-finding-grid.h"

#include "app/bw-compat.h"
#include "app/bw-grid-focus.h"

struct _BwFindingGrid {
  AdwBin parent_instance;

  GtkGridView *grid;
  GtkPopover *menu;

  /* An item says nothing: a card shows the finding at its position, whichever that is now. */
  GListStore *places;
  GtkSingleSelection *selection;
  /* The GtkListItem that are bound. */
  GHashTable *items;
  BwStripSource source;
  GArray *findings;
};

G_DEFINE_FINAL_TYPE (BwFindingGrid, bw_finding_grid, ADW_TYPE_BIN)

static guint selection_changed_signal;

static BwFindingCard *
card_of (GtkListItem *item)
{
  return BW_FINDING_CARD (gtk_list_item_get_child (item));
}

static void
show_item (BwFindingGrid *self, GtkListItem *item)
{
  const guint position = gtk_list_item_get_position (item);

  if (position < self->findings->len)
    bw_finding_card_show (card_of (item), &self->source, BW_FINDING (self->findings, position));
}

static void
set_length (BwFindingGrid *self, guint length)
{
  const guint before = g_list_model_get_n_items (G_LIST_MODEL (self->places));
  g_autoptr (GPtrArray) added = g_ptr_array_new_with_free_func (g_object_unref);

  if (length == before)
    return;
  for (guint i = before; i < length; i++)
    g_ptr_array_add (added, g_object_new (G_TYPE_OBJECT, NULL));
  bw_grid_focus_hold (self->grid);
  g_list_store_splice (self->places, MIN (before, length), before - MIN (before, length),
                       added->pdata, added->len);
}

void
bw_finding_grid_set (BwFindingGrid *self, BwSnapshot *shown, GArray *findings, BwTheme theme)
{
  static const guint columns[] = {
    [BW_FINDING_EPISODE] = 2, [BW_FINDING_FAMILY] = 5, [BW_FINDING_BEAT] = 3
  };

  g_return_if_fail (BW_IS_FINDING_GRID (self));

  GHashTableIter iter;
  gpointer item;

  g_array_unref (self->findings);
  self->findings = findings != NULL ? findings : g_array_new (FALSE, FALSE, sizeof (BwFinding));
  bw_strip_source_set (&self->source, shown);
  self->source.theme = theme;
  g_hash_table_iter_init (&iter, self->items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    show_item (self, item);
  set_length (self, self->findings->len);
  if (self->findings->len > 0)
    gtk_grid_view_set_max_columns (self->grid, columns[BW_FINDING (self->findings, 0)->type]);
}

const GArray *
bw_finding_grid_get_findings (BwFindingGrid *self)
{
  return self->findings;
}

guint
bw_finding_grid_get_position (BwFindingGrid *self)
{
  return gtk_single_selection_get_selected (self->selection);
}

const BwFinding *
bw_finding_grid_get_selected (BwFindingGrid *self)
{
  const guint position = bw_finding_grid_get_position (self);

  return position < self->findings->len ? BW_FINDING (self->findings, position) : NULL;
}

BwStripView *
bw_finding_grid_get_strip (BwFindingGrid *self)
{
  const BwFinding *selected = bw_finding_grid_get_selected (self);
  GHashTableIter iter;
  gpointer item;

  if (selected == NULL || selected->type == BW_FINDING_FAMILY)
    return NULL;
  g_hash_table_iter_init (&iter, self->items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    if (gtk_list_item_get_position (item) == bw_finding_grid_get_position (self))
      return bw_finding_card_get_strip (card_of (item));
  return NULL;
}

void
bw_finding_grid_select (BwFindingGrid *self, guint position, gboolean with_focus)
{
  if (position >= self->findings->len)
    return;
  if (with_focus) {
    bw_grid_focus_select (self->grid, position);
    return;
  }
  bw_grid_focus_hold (self->grid);
  gtk_single_selection_set_selected (self->selection, position);
  bw_grid_view_scroll_to (self->grid, position);
}

static void
on_card_clicked (GtkWidget *card, const char *action, GtkListItem *item)
{
  bw_grid_focus_include (item);
  gtk_widget_activate_action (card, action, NULL);
}

static void
on_setup (BwFindingGrid *self, GtkListItem *item)
{
  gtk_list_item_set_child (item, g_object_new (BW_TYPE_FINDING_CARD, NULL));
  bw_grid_focus_watch_item (item, self->menu);
  g_signal_connect_object (card_of (item), "clicked", G_CALLBACK (on_card_clicked), item, 0);
}

static void
on_bind (BwFindingGrid *self, GtkListItem *item)
{
  g_hash_table_add (self->items, item);
  show_item (self, item);
}

static void
on_unbind (BwFindingGrid *self, GtkListItem *item)
{
  g_hash_table_remove (self->items, item);
  bw_finding_card_show (card_of (item), NULL, NULL);
}

static void
on_activate (BwFindingGrid *self, guint position)
{
  bw_finding_grid_select (self, position, TRUE);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.details", NULL);
}

static void
on_selection_changed (BwFindingGrid *self)
{
  g_signal_emit (self, selection_changed_signal, 0);
}

static void
bw_finding_grid_dispose (GObject *object)
{
  BwFindingGrid *self = BW_FINDING_GRID (object);

  if (self->grid != NULL)
    gtk_grid_view_set_model (self->grid, NULL);
  gtk_widget_dispose_template (GTK_WIDGET (self), BW_TYPE_FINDING_GRID);
  G_OBJECT_CLASS (bw_finding_grid_parent_class)->dispose (object);
}

static void
bw_finding_grid_finalize (GObject *object)
{
  BwFindingGrid *self = BW_FINDING_GRID (object);

  g_object_unref (self->selection);
  g_hash_table_unref (self->items);
  g_array_unref (self->findings);
  bw_strip_source_set (&self->source, NULL);
  G_OBJECT_CLASS (bw_finding_grid_parent_class)->finalize (object);
}

static void
bw_finding_grid_class_init (BwFindingGridClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_finding_grid_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_finding_grid_finalize;
  selection_changed_signal = g_signal_new ("selection-changed", BW_TYPE_FINDING_GRID,
                                           G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "finding-grid.ui");
  gtk_widget_class_bind_template_child (widget_class, BwFindingGrid, grid);
  gtk_widget_class_bind_template_child (widget_class, BwFindingGrid, menu);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_unbind);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
}

static void
bw_finding_grid_init (BwFindingGrid *self)
{
  self->items = g_hash_table_new (NULL, NULL);
  self->findings = g_array_new (FALSE, FALSE, sizeof (BwFinding));
  self->places = g_list_store_new (G_TYPE_OBJECT);
  self->selection = gtk_single_selection_new (G_LIST_MODEL (self->places));
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_grid_view_set_model (self->grid, GTK_SELECTION_MODEL (self->selection));
  bw_grid_focus_add_menu_key (self->grid, self->menu);
  g_signal_connect_object (self->selection, "notify::selected", G_CALLBACK (on_selection_changed),
                           self, G_CONNECT_SWAPPED);
}
