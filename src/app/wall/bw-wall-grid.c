/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The grid of tiles, with its selection and focus. */

#include "app/wall/bw-wall-grid.h"

#include "app/bw-compat.h"
#include "app/bw-grid-focus.h"
#include "app/wall/bw-tile-view.h"

struct _BwWallGrid {
  BwPage parent_instance;

  GtkScrolledWindow *scroller;
  GtkGridView *grid;
  GtkPopover *menu;

  BwWallModel *model;
  GtkSelectionModel *selection;
  /* The GtkListItem that are bound. */
  GHashTable *items;
  BwTileLook look;
  /* The case that the look's scale is for, which saves working it out for each tile. */
  const BwSnapshot *scaled;
};

G_DEFINE_FINAL_TYPE (BwWallGrid, bw_wall_grid, BW_TYPE_PAGE)

enum {
  ACTIVATED,
  SELECTION_CHANGED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
show_item (BwWallGrid *self, GtkListItem *item)
{
  const GPtrArray *snapshots = bw_wall_model_get_snapshots (self->model);
  BwWallCell cell;

  if (gtk_list_item_get_item (item) == NULL ||
      !bw_wall_model_resolve (self->model, gtk_list_item_get_item (item), &cell))
    return;
  if (cell.shown != self->scaled) {
    bw_wall_scale (snapshots, cell.shown, &self->look.style.low_ms, &self->look.style.high_ms);
    self->look.style.with_date = bw_tile_needs_date (snapshots, cell.shown);
    self->scaled = cell.shown;
  }
  self->look.style.selected =
      self->look.style.flag_style == BW_FLAG_MARKED &&
      gtk_selection_model_is_selected (self->selection, gtk_list_item_get_position (item));
  bw_tile_view_show (BW_TILE_VIEW (gtk_list_item_get_child (item)), &cell, &self->look);
}

static void
show_all (BwWallGrid *self)
{
  GHashTableIter iter;
  gpointer item;

  g_hash_table_iter_init (&iter, self->items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    show_item (self, item);
}

static void
bw_wall_grid_refresh (BwPage *page)
{
  BwWallGrid *self = BW_WALL_GRID (page);
  GSettings *settings = bw_page_get_settings (self);

  self->look.style.graph = g_settings_get_enum (settings, "graph");
  self->look.style.flag_style = g_settings_get_enum (settings, "flag-style");
  self->look.style.evidence = g_settings_get_enum (settings, "evidence");
  self->look.width = g_settings_get_int (settings, "tile-width");
  self->look.theme = bw_theme_for (settings);
  show_all (self);
}

void
bw_wall_grid_set_cells (BwWallGrid *self, GPtrArray *snapshots, GArray *cells, gboolean folded)
{
  /* The grid follows its tiles, so one that nobody has touched would slide down as recordings
   * finish out of order. */
  const gboolean untouched = gtk_adjustment_get_value (bw_wall_grid_get_adjustment (self)) <= 0 &&
                             bw_wall_grid_get_first_selected (self) == G_MAXUINT;

  self->scaled = NULL;
  self->look.style.folded = folded;
  bw_wall_model_set (self->model, snapshots, cells);
  if (untouched)
    bw_wall_grid_scroll_to_top (self);
  show_all (self);
}

/* A button decides its own tile, and with it the selection if the tile is part of that. */
static void
on_tile_decided (GtkWidget *tile, const char *action, GtkListItem *item)
{
  GtkWidget *self = gtk_widget_get_ancestor (tile, BW_TYPE_WALL_GRID);

  bw_grid_focus_include (item);
  gtk_widget_activate_action (self, action, NULL);
}

static void
on_setup (BwWallGrid *self, GtkListItem *item)
{
  GtkWidget *tile = g_object_new (BW_TYPE_TILE_VIEW, NULL);

  gtk_list_item_set_child (item, tile);
  bw_grid_focus_watch_item (item, self->menu);
  g_signal_connect_object (tile, "decided", G_CALLBACK (on_tile_decided), item, 0);
}

static void
on_bind (BwWallGrid *self, GtkListItem *item)
{
  g_hash_table_add (self->items, item);
  show_item (self, item);
}

static void
on_unbind (BwWallGrid *self, GtkListItem *item)
{
  g_hash_table_remove (self->items, item);
  bw_tile_view_show (BW_TILE_VIEW (gtk_list_item_get_child (item)), NULL, NULL);
}

static void
on_activate (BwWallGrid *self, guint position)
{
  g_signal_emit (self, signals[ACTIVATED], 0, position);
}

static void
on_selection_changed (BwWallGrid *self)
{
  if (self->look.style.flag_style == BW_FLAG_MARKED)
    show_all (self);
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

BwWallModel *
bw_wall_grid_get_model (BwWallGrid *self)
{
  return self->model;
}

GArray *
bw_wall_grid_list_selected (BwWallGrid *self)
{
  g_autoptr (GtkBitset) selected = gtk_selection_model_get_selection (self->selection);
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));
  GtkBitsetIter iter;
  guint position;

  for (gboolean more = gtk_bitset_iter_init_first (&iter, selected, &position); more;
       more = gtk_bitset_iter_next (&iter, &position))
    g_array_append_vals (cells, BW_WALL_CELL (bw_wall_model_get_cells (self->model), position), 1);
  return cells;
}

guint
bw_wall_grid_get_first_selected (BwWallGrid *self)
{
  g_autoptr (GtkBitset) selected = gtk_selection_model_get_selection (self->selection);

  return gtk_bitset_get_minimum (selected);
}

void
bw_wall_grid_select (BwWallGrid *self, guint position)
{
  bw_grid_focus_select (self->grid, position);
}

void
bw_wall_grid_focus (BwWallGrid *self)
{
  bw_grid_focus_take (self->grid);
}

void
bw_wall_grid_show_selected (BwWallGrid *self)
{
  if (bw_wall_grid_get_first_selected (self) != GTK_INVALID_LIST_POSITION)
    bw_grid_view_scroll_to (self->grid, bw_wall_grid_get_first_selected (self));
}

static void
on_items_changing (BwWallGrid *self)
{
  if (self->grid != NULL)
    bw_grid_focus_hold (self->grid);
}

void
bw_wall_grid_scroll_to_top (BwWallGrid *self)
{
  gtk_selection_model_unselect_all (self->selection);
  if (g_list_model_get_n_items (G_LIST_MODEL (self->model)) > 0)
    bw_grid_view_scroll_to (self->grid, 0);
}

GtkAdjustment *
bw_wall_grid_get_adjustment (BwWallGrid *self)
{
  return gtk_scrolled_window_get_vadjustment (self->scroller);
}

gboolean
bw_wall_grid_get_visible (BwWallGrid *self, guint *first, guint *last)
{
  GtkAdjustment *adjustment = bw_wall_grid_get_adjustment (self);
  const double n = g_list_model_get_n_items (G_LIST_MODEL (self->model));
  const double height = MAX (gtk_adjustment_get_upper (adjustment), 1);

  *first = (guint) CLAMP (n * gtk_adjustment_get_value (adjustment) / height, 0, MAX (n - 1, 0));
  *last = (guint) CLAMP (
      n * (gtk_adjustment_get_value (adjustment) + gtk_adjustment_get_page_size (adjustment)) /
          height,
      *first, MAX (n - 1, 0));
  return n > 0;
}

static void
bw_wall_grid_dispose (GObject *object)
{
  BwWallGrid *self = BW_WALL_GRID (object);

  if (self->grid != NULL)
    gtk_grid_view_set_model (self->grid, NULL);
  gtk_widget_dispose_template (GTK_WIDGET (self), BW_TYPE_WALL_GRID);
  G_OBJECT_CLASS (bw_wall_grid_parent_class)->dispose (object);
}

static void
bw_wall_grid_finalize (GObject *object)
{
  BwWallGrid *self = BW_WALL_GRID (object);

  g_object_unref (self->selection);
  g_hash_table_unref (self->items);
  G_OBJECT_CLASS (bw_wall_grid_parent_class)->finalize (object);
}

static void
bw_wall_grid_class_init (BwWallGridClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_wall_grid_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_wall_grid_finalize;
  BW_PAGE_CLASS (klass)->refresh = bw_wall_grid_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;
  signals[ACTIVATED] = g_signal_new ("activated", BW_TYPE_WALL_GRID, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  signals[SELECTION_CHANGED] =
      g_signal_new ("selection-changed", BW_TYPE_WALL_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                    G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "wall-grid.ui");
  gtk_widget_class_bind_template_child (widget_class, BwWallGrid, scroller);
  gtk_widget_class_bind_template_child (widget_class, BwWallGrid, grid);
  gtk_widget_class_bind_template_child (widget_class, BwWallGrid, menu);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_unbind);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
}

static void
bw_wall_grid_init (BwWallGrid *self)
{
  self->items = g_hash_table_new (NULL, NULL);
  self->model = bw_wall_model_new ();
  /* Before the selection's own handler, which takes the tiles away. */
  g_signal_connect_object (self->model, "items-changed", G_CALLBACK (on_items_changing), self,
                           G_CONNECT_SWAPPED);
  self->selection = GTK_SELECTION_MODEL (gtk_multi_selection_new (G_LIST_MODEL (self->model)));
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_grid_view_set_model (self->grid, self->selection);
  bw_grid_focus_add_menu_key (self->grid, self->menu);
  g_signal_connect_object (self->selection, "selection-changed", G_CALLBACK (on_selection_changed),
                           self, G_CONNECT_SWAPPED);
}
