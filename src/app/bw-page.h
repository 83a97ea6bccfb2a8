/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The base of each part of the window that shows the workspace. */

#pragma once

#include "app/bw-widgets.h"
#include "app/bw-workspace.h"

/* A part of the window that shows something of the workspace. It is refreshed when the workspace or
 * the theme changes, but only while it is on screen. */
#define BW_TYPE_PAGE (bw_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (BwPage, bw_page, BW, PAGE, AdwBin)

struct _BwPageClass {
  AdwBinClass parent_class;

  /* Called once, when the workspace is set; may be NULL. */
  void (*attach) (BwPage *self);
  void (*refresh) (BwPage *self);
  /* Refreshed off screen too, because others ask it things. */
  gboolean always_fresh;
};

void bw_page_set_workspace (gpointer self, BwWorkspace *workspace);
BwWorkspace *bw_page_get_workspace (gpointer self);
BwReview *bw_page_get_review (gpointer self);
GSettings *bw_page_get_settings (gpointer self);
