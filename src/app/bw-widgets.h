/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Small things that several pages need. */

#pragma once

#include <adwaita.h>

#include "base/bw-number.h"
#include "charts/bw-canvas.h"
#include "rhythm/bw-episodes.h"

#define BW_UI_PATH "/io/github/beatwall/Beatwall/ui/"

BwTheme bw_theme_for (GSettings *settings);
/* A canvas in the widget's font and the application's theme. */
void bw_canvas_init_for_widget (BwCanvas *canvas, cairo_t *cr, GtkWidget *widget,
                                GSettings *settings);

/* The same over all of @widget, whose rectangle it returns. The caller destroys the canvas's cr. */
BwRect bw_canvas_init_for_snapshot (BwCanvas *canvas, GtkSnapshot *snapshot, GtkWidget *widget,
                                    BwTheme theme);

void bw_widget_set_class (gpointer widget, const char *name, gboolean wanted);
void bw_widget_set_tooltip (gpointer widget, const char *text);
/* A grid gives the focus to its items' parents, so those are what a screen reader speaks. */
void bw_widget_speak_for_item (gpointer widget, const char *spoken);
/* A sign for an episode's judgement, which differs in shape as well as in colour. */
void bw_image_show_episode (GtkImage *image, const BwEpisode *episode);
/* Labels the buttons that judge @n episodes at once, and hides them unless there are several. */
void bw_buttons_show_rest (GtkButton *confirm, GtkButton *dismiss, guint n);

/* A row whose texts are never taken for markup. @subtitle may be NULL. */
AdwActionRow *bw_row_new (const char *title, const char *subtitle);
/* Takes over @text. */
void bw_label_take (GtkLabel *label, char *text);
/* Empties @list and returns TRUE, unless it was last filled for this same @revision. */
gboolean bw_list_box_is_stale (GtkListBox *list, guint revision);
/* Adds an item whose label is the user's text, with no mnemonic. */
void bw_menu_add_text (GMenu *menu, const char *text, const char *action, GVariant *target);
/* Every species but the unknown one, in the order of BwSpeciesId. */
GListModel *bw_species_list_new (void);

/* Shows one of the application's own dialogs over the window that @parent is in. */
void bw_dialog_present (gpointer dialog, GtkWidget *parent);
