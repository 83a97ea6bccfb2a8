/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that lists files with problems. */

#pragma once

#include "app/bw-page.h"

/* The files that could not be opened, or are missing or changed, each with its cause and remedy. */
#define BW_TYPE_PROBLEMS_DIALOG (bw_problems_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwProblemsDialog, bw_problems_dialog, BW, PROBLEMS_DIALOG, BwPage)

guint bw_problems_count (BwWorkspace *workspace);
void bw_problems_dialog_present (GtkWidget *parent, BwWorkspace *workspace);
