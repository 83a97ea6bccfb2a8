/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Makes writes fail as on a full disk. */

#pragma once

#include <glib.h>

/* Makes writes fail as they do on a full disk: no file may be written past @bytes. -1 lifts it. */
void bw_test_limit_disk (gint64 bytes);

/* Makes a folder read-only for the calling thread, even if that is root's; or writable again. */
void bw_test_lock_folder (const char *path, gboolean locked);
