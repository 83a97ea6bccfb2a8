/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that sets a subject's named stretches side by side. */

#pragma once

#include "app/bw-page.h"

/* Its action stretches.export-to takes the path that the file chooser gives. */
#define BW_TYPE_STRETCH_COMPARISON (bw_stretch_comparison_get_type ())
G_DECLARE_FINAL_TYPE (BwStretchComparison, bw_stretch_comparison, BW, STRETCH_COMPARISON, BwPage)

void bw_stretch_comparison_present (GtkWidget *parent, BwWorkspace *workspace, gint64 subject_id);
