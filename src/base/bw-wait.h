/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sleeps in a way that can be cut short. */

#pragma once

#include <gio/gio.h>

/* Until the monotonic clock reaches @until_us. Returns FALSE if it is cancelled first. */
gboolean bw_wait_until (gint64 until_us, GCancellable *cancellable);
