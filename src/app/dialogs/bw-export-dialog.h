/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that exports and prints. */

#pragma once

#include "app/bw-page.h"

/* Chooses what to export or print, and does it on a worker. Its action export.to takes the path
 * that the file chooser gives, and export.print-to one for the printer's pages as PDF. */
#define BW_TYPE_EXPORT_DIALOG (bw_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwExportDialog, bw_export_dialog, BW, EXPORT_DIALOG, BwPage)

/* @current is the window that “this subject”, “this recording” and “this window” mean. */
BwExportDialog *bw_export_dialog_present (GtkWidget *parent, BwWorkspace *workspace,
                                          const BwWallCell *current);
/* What the pictures show, in place of the current window and its event. @cells is an array of
 * BwWallCell, which is passed over if it is empty; @strip is in the current recording. */
void bw_export_dialog_set_tiles (BwExportDialog *self, const GArray *cells);
void bw_export_dialog_set_strip (BwExportDialog *self, BwSpan strip);
