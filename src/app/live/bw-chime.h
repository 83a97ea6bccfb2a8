/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The sound of an alert. */

#pragma once

#include <gio/gio.h>

/* Plays it on a worker. The result is whether a sound server took it. */
void bw_chime_play_async (gpointer owner, GAsyncReadyCallback callback);
gboolean bw_chime_play_finish (GAsyncResult *result);
