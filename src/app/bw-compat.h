/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Each call that newer versions of GTK and libadwaita replace, in one place. */

#pragma once

#include <adwaita.h>

typedef enum {
  BW_CHOOSE_FILE,
  BW_CHOOSE_FILES,
  BW_CHOOSE_FOLDER,
  BW_CHOOSE_SAVE,
} BwChooseKind;

/* Called only if something was chosen, and @owner is still there. */
typedef void (*BwChosenFunc) (GtkWidget *owner, const char *const *paths);

/* @name is what to suggest when saving; @ending, if not NULL, limits what is listed. */
void bw_choose (GtkWidget *owner, BwChooseKind kind, const char *title, const char *name,
                const char *ending, BwChosenFunc chosen);

typedef void (*BwConfirmedFunc) (GtkWidget *owner);

/* A message with a Close button or, given @verb, a destructive question. All of it is plain text.
 */
void bw_ask (GtkWidget *owner, const char *heading, const char *body, const char *verb,
             BwConfirmedFunc confirmed);

/* Binds a toggle button to the sidebar of the split view, which is an AdwFlap in the template. */
void bw_split_view_bind (GtkWidget *split_view, GtkToggleButton *button);
void bw_grid_view_scroll_to (GtkGridView *grid, guint position);
void bw_show_about (GtkWindow *parent);
