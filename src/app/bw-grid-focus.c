/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps the keyboard with a grid whose items come and go. */

#include "app/bw-grid-focus.h"

#include "app/bw-compat.h"

/* An item that was scrolled to has its widget within this many frames. */
#define FOCUS_FRAMES 10
#define FRAMES_KEY "bw-focus-frames"

static GtkWidget *
find_selected (GtkWidget *grid)
{
  for (GtkWidget *child = gtk_widget_get_first_child (grid); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_state_flags (child) & GTK_STATE_FLAG_SELECTED &&
        gtk_widget_get_mapped (child))
      return child;
  return NULL;
}

static GtkWidget *
focus_of (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);

  return root != NULL ? gtk_root_get_focus (root) : NULL;
}

static gboolean
try_to_focus (GtkWidget *grid, GdkFrameClock *clock, gpointer data)
{
  int *frames_left = data;
  GtkWidget *selected = find_selected (grid);

  /* The user may have moved on since. */
  if (focus_of (grid) != grid || (selected != NULL && gtk_widget_grab_focus (selected)))
    *frames_left = 0;
  *frames_left = MAX (*frames_left - 1, 0);
  return *frames_left > 0;
}

static void
take_focus (GtkWidget *grid)
{
  if (g_object_get_data (G_OBJECT (grid), FRAMES_KEY) == NULL)
    g_object_set_data_full (G_OBJECT (grid), FRAMES_KEY, g_new0 (int, 1), g_free);

  int *frames_left = g_object_get_data (G_OBJECT (grid), FRAMES_KEY);

  gtk_root_set_focus (gtk_widget_get_root (grid), grid);
  if (*frames_left == 0)
    gtk_widget_add_tick_callback (grid, try_to_focus, frames_left, NULL);
  *frames_left = FOCUS_FRAMES;
}

void
bw_grid_focus_take (GtkGridView *grid)
{
  g_return_if_fail (GTK_IS_GRID_VIEW (grid));

  GtkWidget *focus = focus_of (GTK_WIDGET (grid));

  if (gtk_widget_get_mapped (GTK_WIDGET (grid)) &&
      (focus == NULL || !GTK_IS_EDITABLE (focus) || !gtk_widget_get_mapped (focus)))
    take_focus (GTK_WIDGET (grid));
}

void
bw_grid_focus_select (GtkGridView *grid, guint position)
{
  g_return_if_fail (GTK_IS_GRID_VIEW (grid));
  if (position >= g_list_model_get_n_items (G_LIST_MODEL (gtk_grid_view_get_model (grid))))
    return;
  bw_grid_focus_take (grid);
  /* Through the action, so that a selection extended with Shift starts from here. */
  gtk_widget_activate_action (GTK_WIDGET (grid), "list.select-item", "(ubb)", position, FALSE,
                              FALSE);
  bw_grid_view_scroll_to (grid, position);
  if (focus_of (GTK_WIDGET (grid)) == GTK_WIDGET (grid) &&
      find_selected (GTK_WIDGET (grid)) != NULL)
    gtk_widget_grab_focus (find_selected (GTK_WIDGET (grid)));
}

void
bw_grid_focus_hold (GtkGridView *grid)
{
  g_return_if_fail (GTK_IS_GRID_VIEW (grid));

  GtkWidget *focus = focus_of (GTK_WIDGET (grid));

  if (focus != NULL && gtk_widget_is_ancestor (focus, GTK_WIDGET (grid)))
    take_focus (GTK_WIDGET (grid));
}

void
bw_grid_focus_include (GtkListItem *item)
{
  GtkWidget *grid = gtk_widget_get_ancestor (gtk_list_item_get_child (item), GTK_TYPE_GRID_VIEW);

  if (!gtk_list_item_get_selected (item))
    bw_grid_focus_select (GTK_GRID_VIEW (grid), gtk_list_item_get_position (item));
}

static void
pop_up (GtkPopover *menu, GtkWidget *widget, double x, double y)
{
  graphene_point_t point;

  if (!gtk_widget_compute_point (widget, gtk_widget_get_parent (GTK_WIDGET (menu)),
                                 &GRAPHENE_POINT_INIT ((float) x, (float) y), &point))
    return;
  gtk_popover_set_pointing_to (menu, &(GdkRectangle){ (int) point.x, (int) point.y, 1, 1 });
  gtk_popover_popup (menu);
}

static void
on_right_click (GtkGesture *gesture, int n_presses, double x, double y, GtkListItem *item)
{
  bw_grid_focus_include (item);
  pop_up (g_object_get_data (G_OBJECT (gesture), "bw-menu"), gtk_list_item_get_child (item), x, y);
}

void
bw_grid_focus_watch_item (GtkListItem *item, GtkPopover *menu)
{
  GtkGesture *click = gtk_gesture_click_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), GDK_BUTTON_SECONDARY);
  g_object_set_data (G_OBJECT (click), "bw-menu", menu);
  g_signal_connect_object (click, "pressed", G_CALLBACK (on_right_click), item, 0);
  gtk_widget_add_controller (gtk_list_item_get_child (item), GTK_EVENT_CONTROLLER (click));
}

static gboolean
on_menu_key (GtkWidget *grid, GVariant *arguments, gpointer menu)
{
  GtkWidget *selected = find_selected (grid);

  if (selected != NULL)
    pop_up (menu, selected, gtk_widget_get_width (selected) / 2.0,
            gtk_widget_get_height (selected) / 2.0);
  return selected != NULL;
}

void
bw_grid_focus_add_menu_key (GtkGridView *grid, GtkPopover *menu)
{
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string ("Menu|<Shift>F10"),
                        gtk_callback_action_new (on_menu_key, menu, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (grid), keys);
}
