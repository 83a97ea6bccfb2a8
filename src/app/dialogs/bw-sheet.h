/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Shows a page in a dialog. */

#pragma once

#include "app/bw-page.h"

/* Shows a page, which brings its own header bar, in a dialog over the window that @parent is in.
 * Escape and the window.close action close it. */
void bw_sheet_present (gpointer page, GtkWidget *parent, BwWorkspace *workspace, const char *title,
                       int width, int height);
void bw_sheet_close (gpointer page);
