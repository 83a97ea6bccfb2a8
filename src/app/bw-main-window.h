/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The main window, which switches between the pages. */

#pragma once

#include "app/bw-page.h"

/* Signals: “refreshed” when the page or what it shows has changed. */
#define BW_TYPE_MAIN_WINDOW (bw_main_window_get_type ())
G_DECLARE_FINAL_TYPE (BwMainWindow, bw_main_window, BW, MAIN_WINDOW, AdwApplicationWindow)

BwMainWindow *bw_main_window_new (GtkApplication *application);
BwWorkspace *bw_main_window_get_workspace (BwMainWindow *self);
/* Opens a review among @paths, and adds the others to it. @options may be NULL. */
void bw_main_window_open (BwMainWindow *self, const char *const *paths, const BwOptions *options);
