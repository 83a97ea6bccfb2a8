/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Where the reviewer writes the conclusion on one recording, and their name. */

#pragma once

#include "app/bw-widgets.h"
#include "app/bw-workspace.h"

#define BW_TYPE_CONCLUSION_FORM (bw_conclusion_form_get_type ())
G_DECLARE_FINAL_TYPE (BwConclusionForm, bw_conclusion_form, BW, CONCLUSION_FORM, GtkBox)

void bw_conclusion_form_show (BwConclusionForm *self, BwWorkspace *workspace,
                              const BwSnapshot *shown);
/* Stores it in the review, if it has been edited. */
void bw_conclusion_form_save (BwConclusionForm *self, BwWorkspace *workspace);
