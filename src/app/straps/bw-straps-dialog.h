/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that finds Bluetooth straps, and starts and stops their recordings. */

#pragma once

#include "app/bw-page.h"

#define BW_TYPE_STRAPS_DIALOG (bw_straps_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwStrapsDialog, bw_straps_dialog, BW, STRAPS_DIALOG, BwPage)

void bw_straps_dialog_present (GtkWindow *window, BwWorkspace *workspace);
