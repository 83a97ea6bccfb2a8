/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whether an export may replace the file that has its name. */

#pragma once

#include <glib.h>

/* A recording, however damaged, and a review are never replaced. Any other file is replaced only if
 * Beatwall wrote it, or the user has @agreed. */
gboolean bw_overwrite_check (const char *path, gboolean agreed, GError **error);
/* Notes the bytes of a file that has just been exported, so that the next export may replace it. */
void bw_overwrite_note (const char *path);
