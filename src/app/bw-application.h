/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The application: its options, its window and its commands. */

#pragma once

#include <adwaita.h>

#include "app/bw-main-window.h"

#define BW_TYPE_APPLICATION (bw_application_get_type ())
G_DECLARE_FINAL_TYPE (BwApplication, bw_application, BW, APPLICATION, AdwApplication)

BwApplication *bw_application_new (GApplicationFlags more_flags);
/* A main window with its commands, not yet shown. */
BwMainWindow *bw_application_add_window (BwApplication *self);
