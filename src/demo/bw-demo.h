/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the synthetic demo's files. */

#pragma once

#include <gio/gio.h>

#define BW_DEMO_HOURS 8.0
#define BW_DEMO_LIVE_HOURS 1.0

/* Writes the synthetic demo into @folder: a night of @hours in a ward of dogs, a month of one dog
 * at home, and a recording from each of the other sensors. A file that is there is kept. */
gboolean bw_demo_write (const char *folder, double hours, GCancellable *cancellable,
                        GError **error);
/* Only the dogs, from @start on. */
gboolean bw_demo_write_ward (const char *folder, double hours, GDateTime *start,
                             GCancellable *cancellable, GError **error);
