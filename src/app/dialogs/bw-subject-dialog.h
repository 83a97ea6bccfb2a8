/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that edits a subject. */

#pragma once

#include "app/bw-page.h"

/* A subject's name, identifier, species and room logger, and its recordings. */
#define BW_TYPE_SUBJECT_DIALOG (bw_subject_dialog_get_type ())
G_DECLARE_FINAL_TYPE (BwSubjectDialog, bw_subject_dialog, BW, SUBJECT_DIALOG, BwPage)

void bw_subject_dialog_present (GtkWidget *parent, BwWorkspace *workspace, gint64 subject_id);
