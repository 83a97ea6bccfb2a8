/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that sets up the clinic. */

#pragma once

#include "app/bw-page.h"

/* Sets up the clinic. The token's role decides whether that is to review, or only to send. */
#define BW_TYPE_CONNECT_DIALOG (bw_connect_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwConnectDialog, bw_connect_dialog, BW, CONNECT_DIALOG, BwPage)

/* With @only_to_send, even a reviewer's token brings no recordings here. */
void bw_connect_dialog_present (GtkWidget *parent, BwWorkspace *workspace, gboolean only_to_send);
