/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The main window's parts, which its commands work on. */

#pragma once

#include "app/bw-main-window.h"
#include "app/detail/bw-detail-page.h"
#include "app/findings/bw-findings-page.h"
#include "app/import/bw-receive-page.h"
#include "app/wall/bw-wall-page.h"

#define BW_REVIEW_ENDING ".beatwall"

typedef enum {
  BW_PLACE_MAIN,
  BW_PLACE_DETAIL,
  BW_PLACE_RECEIVE,
} BwPlace;

struct _BwMainWindow {
  AdwApplicationWindow parent_instance;

  AdwToastOverlay *toasts;
  GtkStack *pages;
  GtkStack *content;
  AdwViewStack *views;
  GtkWidget *switcher;
  GtkWidget *split_view;
  GtkToggleButton *sidebar_button;
  GtkToggleButton *search_button;
  GtkSearchBar *search_bar;
  GtkEditable *search;
  GMenu *recent_menu;
  BwPage *sidebar;
  BwWallPage *wall;
  BwFindingsPage *findings;
  BwPage *trends;
  BwDetailPage *detail;
  BwPage *import;
  BwPage *table;
  BwReceivePage *receive;
  BwPage *status;

  BwWorkspace *workspace;
  BwPlace place;
  AdwToast *toast;
};

void bw_main_window_go (BwMainWindow *self, BwPlace place);
/* Enables or disables the actions that @names lists, with spaces between. */
void bw_main_window_enable (BwMainWindow *self, const char *names, gboolean enabled);
