/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a note at the cursor, and lists the recording's notes and added strips. */

#pragma once

#include "app/detail/bw-signal-view.h"

#define BW_TYPE_NOTES_BUTTON (bw_notes_button_get_type ())
G_DECLARE_FINAL_TYPE (BwNotesButton, bw_notes_button, BW, NOTES_BUTTON, BwPage)

void bw_notes_button_set_view (BwNotesButton *self, BwSignalView *view);
void bw_notes_button_open (BwNotesButton *self);
