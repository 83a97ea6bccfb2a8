/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps the keyboard with a grid whose items come and go. */

#pragma once

#include <gtk/gtk.h>

/* Selects one item, scrolls to it, and gives it the focus unless that is in a text field. */
void bw_grid_focus_select (GtkGridView *grid, guint position);
/* Gives the focus to the selected item or the grid, unless it is in a text field. */
void bw_grid_focus_take (GtkGridView *grid);
/* Call it before the grid's items change. GTK drops every key that comes while the focus is on an
 * item that has gone, so the grid itself holds the focus until the selected item can. */
void bw_grid_focus_hold (GtkGridView *grid);
/* Opens @menu on a right click in @item, which that selects unless it is selected already. */
void bw_grid_focus_watch_item (GtkListItem *item, GtkPopover *menu);
/* Opens @menu at the selected item on the Menu key or Shift+F10. */
void bw_grid_focus_add_menu_key (GtkGridView *grid, GtkPopover *menu);
/* Selects an item, unless it is part of the selection. */
void bw_grid_focus_include (GtkListItem *item);
