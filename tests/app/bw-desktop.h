/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Stands in for the desktop. A notification that nobody answers is a warning, and so a failure. */

#pragma once

#include <gio/gio.h>

void bw_desktop_start (GDBusConnection *bus);
/* All that it has been sent. */
const char *bw_desktop_notifications (void);
