/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps copies of recordings that a sandbox has only been lent. */

#pragma once

#include <gio/gio.h>

#include "review/store/bw-entity.h"

/* What is dropped on a Flatpak, or opened with it from the file manager, reaches it as a document
 * that ends at logout. What its own file chooser hands over lasts. The sandbox can neither tell the
 * two apart by their paths, nor make a document last. */

/* Notes that @paths came in the first way. Those that are not the portal's are passed over. */
void bw_lent_note (const char *const *paths);

/* If the files of @recording, a row that has just been identified, are lent: copies them and their
 * environment, and points the row at the copy. For any thread. */
gboolean bw_lent_keep (BwEntity **recording, GCancellable *cancellable, GError **error);
/* Where the copy of the recording with this content is, if there is one. */
char *bw_lent_get_copy_folder (const char *content);
