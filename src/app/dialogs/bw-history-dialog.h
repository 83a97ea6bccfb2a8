/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that lists who did what. */

#pragma once

#include "app/bw-page.h"

/* Who decided or corrected what, and when, for the chosen subject or for all. */
#define BW_TYPE_HISTORY_DIALOG (bw_history_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwHistoryDialog, bw_history_dialog, BW, HISTORY_DIALOG, BwPage)

void bw_history_dialog_present (GtkWidget *parent, BwWorkspace *workspace);
