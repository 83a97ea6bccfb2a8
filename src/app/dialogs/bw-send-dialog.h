/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that sends a recording to the clinic. */

#pragma once

#include "app/bw-page.h"

/* Shows a recording with its quality, and on confirmation puts exactly that in the outbox. */
#define BW_TYPE_SEND_DIALOG (bw_send_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwSendDialog, bw_send_dialog, BW, SEND_DIALOG, BwPage)

void bw_send_dialog_present (GtkWidget *parent, BwWorkspace *workspace, BwSnapshot *shown);
