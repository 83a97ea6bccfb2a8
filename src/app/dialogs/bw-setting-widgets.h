/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Rows that show and change a review's settings. */

#pragma once

#include "app/bw-page.h"

/* A row that shows one of the open review's settings, and changes it at once. */
GtkWidget *bw_setting_row_widget_new (BwWorkspace *workspace, const BwSetting *setting);
