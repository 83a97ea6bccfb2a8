/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The main window's commands. */

#pragma once

#include "app/bw-main-window.h"

/* Gives a new window its commands, and keeps them enabled as its state allows. */
void bw_main_window_add_actions (BwMainWindow *self);
