/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Drives the real window. Keys and clicks go through the X server, as a user's do. */

#pragma once

#include "app/bw-main-window-private.h"
#include "support/bw-hearts.h"

void bw_driver_init (int *argc, char ***argv);

/* A window on the review “r.beatwall” in the test's folder, with @paths added; they may be NULL.
 * A table of files is accepted as it stands. */
BwMainWindow *bw_driver_open (const char *const *paths);
/* The same on another review, with the preferences left as they are. */
BwMainWindow *bw_driver_open_review (const char *name, const char *const *paths);
/* Closes it, and checks that it is finalised. */
void bw_driver_close (BwMainWindow *window);

/* Waits until nothing is being analysed, and the window has been drawn. */
void bw_driver_settle (BwMainWindow *window);
/* Presses keys, named as xdotool names them, with spaces between. */
void bw_driver_press (BwMainWindow *window, const char *keys);
void bw_driver_xdotool (BwMainWindow *window, const char *arguments);
/* Drags with a button across shares of a widget's width; equal shares click. */
void bw_driver_drag (BwMainWindow *window, gpointer widget, int button, double from, double to);

/* The first widget on screen under @root that has @name as its id, name, type or label. */
gpointer bw_driver_try_find (gpointer root, const char *name);
/* The same, waiting for it. */
gpointer bw_driver_find (gpointer root, const char *name);
void bw_driver_click (gpointer root, const char *label);
/* All the labels on screen under @root, a line each. */
const char *bw_driver_text (gpointer root);
#define BW_WAIT_TO_READ(root, words) BW_WAIT_FOR (strstr (bw_driver_text (root), (words)) != NULL)
/* The dialog that is open over @parent, waiting for it. */
GtkWindow *bw_driver_dialog (gpointer parent);

BwReview *bw_driver_review (BwMainWindow *window);
const BwAssessment *bw_driver_assessment (BwMainWindow *window, guint recording);
/* The tiles as “Rex0 Rex1”: subject and window. */
const char *bw_driver_tiles (BwMainWindow *window);
const char *bw_driver_selected (BwMainWindow *window);
