/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/bw-detail-page.h"
#include "app/bw-main-window.h"
#include "app/bw-receive-page.h"
#include "app/bw-wall-page.h"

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
  BwPage *trends;
  BwDetailPage *detail;
  BwPage *import;
  BwReceivePage *receive;
  BwPage *status;

  BwDesk *desk;
  BwPlace place;
  AdwToast *toast;
};

void bw_main_window_add_actions (BwMainWindow *self);
void bw_main_window_remove_actions (BwMainWindow *self);
void bw_main_window_update_actions (BwMainWindow *self);
void bw_main_window_go (BwMainWindow *self, BwPlace place);
