/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The preferences window. */

#pragma once

#include "app/bw-page.h"

#define BW_TYPE_PREFERENCES (bw_preferences_get_type ())
G_DECLARE_FINAL_TYPE (BwPreferences, bw_preferences, BW, PREFERENCES, AdwPreferencesWindow)

void bw_preferences_present (GtkWidget *parent, BwWorkspace *workspace);
