/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The grid of tiles, with its selection and focus. */

#include "app/wall/bw-wall-grid.h"

#include "app/bw-compat.h"
#include "app/wall/bw-tile-view.h"

/* A tile that was scrolled to has its widget within this many frames. */
#define FOCUS_FRAMES 10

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
  guint focus_position;
  int focus_frames_left;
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
bw_wall_grid_set_cells (BwWallGrid *self, GPtrArray *snapshots, GArray *cells)
{
  /* The grid follows its tiles, so one that nobody has touched would slide down as recordings
   * finish out of order. */
  const gboolean untouched = gtk_adjustment_get_value (bw_wall_grid_get_adjustment (self)) <= 0 &&
                             bw_wall_grid_get_first_selected (self) == G_MAXUINT;

  self->scaled = NULL;
  bw_wall_model_set (self->model, snapshots, cells);
  if (untouched)
    bw_wall_grid_scroll_to_top (self);
  show_all (self);
}

static void
select_if_outside (BwWallGrid *self, GtkListItem *item)
{
  if (!gtk_list_item_get_selected (item))
    bw_wall_grid_select (self, gtk_list_item_get_position (item));
}

/* A button decides its own tile, and with it the selection if the tile is part of that. */
static void
on_tile_decided (BwTileView *tile, int kind, GtkListItem *item)
{
  BwWallGrid *self = BW_WALL_GRID (gtk_widget_get_ancestor (GTK_WIDGET (tile), BW_TYPE_WALL_GRID));

  select_if_outside (self, item);
  gtk_widget_activate_action (GTK_WIDGET (self), kind == BW_MARK_KEEP ? "win.keep" : "win.exclude",
                              NULL);
}

static void
on_tile_context (GtkGesture *gesture, int n_presses, double x, double y, GtkListItem *item)
{
  GtkWidget *tile = gtk_list_item_get_child (item);
  BwWallGrid *self = BW_WALL_GRID (gtk_widget_get_ancestor (tile, BW_TYPE_WALL_GRID));

  select_if_outside (self, item);
  gtk_widget_translate_coordinates (tile, gtk_widget_get_parent (GTK_WIDGET (self->menu)), x, y, &x,
                                    &y);
  gtk_popover_set_pointing_to (self->menu, &(GdkRectangle){ (int) x, (int) y, 1, 1 });
  gtk_popover_popup (self->menu);
}

static void
on_setup (BwWallGrid *self, GtkListItem *item)
{
  GtkWidget *tile = g_object_new (BW_TYPE_TILE_VIEW, NULL);
  GtkGesture *click = gtk_gesture_click_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), GDK_BUTTON_SECONDARY);
  gtk_widget_add_controller (tile, GTK_EVENT_CONTROLLER (click));
  gtk_list_item_set_child (item, tile);
  g_signal_connect_object (click, "pressed", G_CALLBACK (on_tile_context), item, 0);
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

static gboolean
try_to_focus (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  BwWallGrid *self = BW_WALL_GRID (widget);
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));
  GHashTableIter iter;
  gpointer item;

  if (focus != NULL && GTK_IS_EDITABLE (focus))
    self->focus_frames_left = 0;
  g_hash_table_iter_init (&iter, self->items);
  while (self->focus_frames_left > 0 && g_hash_table_iter_next (&iter, &item, NULL))
    if (gtk_list_item_get_position (item) == self->focus_position &&
        gtk_widget_get_mapped (gtk_list_item_get_child (item)) &&
        gtk_widget_grab_focus (gtk_widget_get_parent (gtk_list_item_get_child (item))))
      self->focus_frames_left = 0;
  self->focus_frames_left = MAX (self->focus_frames_left - 1, 0);
  return self->focus_frames_left > 0;
}

void
bw_wall_grid_select (BwWallGrid *self, guint position)
{
  if (position >= g_list_model_get_n_items (G_LIST_MODEL (self->model)))
    return;
  /* Through the action, so that a selection extended with Shift starts from here. */
  gtk_widget_activate_action (GTK_WIDGET (self->grid), "list.select-item", "(ubb)", position, FALSE,
                              FALSE);
  bw_grid_view_scroll_to (self->grid, position);
  if (self->focus_frames_left == 0)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), try_to_focus, NULL, NULL);
  self->focus_position = position;
  self->focus_frames_left = FOCUS_FRAMES;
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
  self->selection = GTK_SELECTION_MODEL (gtk_multi_selection_new (G_LIST_MODEL (self->model)));
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_grid_view_set_model (self->grid, self->selection);
  g_signal_connect_object (self->selection, "selection-changed", G_CALLBACK (on_selection_changed),
                           self, G_CONNECT_SWAPPED);
}
