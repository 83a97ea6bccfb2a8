/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the recordings in folders. */

#pragma once

#include <gio/gio.h>

/* A file to open as a recording. */
typedef struct {
  char *path;
  /* Found in a folder, not named: if it proves to be a side file, that is no error. */
  gboolean found;
} BwEntry;

/* The recordings that @paths lead to, as BwEntry: files as they come, and each folder's, with its
 * subfolders', by name. A zip or tar file counts as a folder. A folder with none stays in the list,
 * to fail when it is opened. */
GArray *bw_folder_expand (const char *const *paths, GCancellable *cancellable);

/* Whether @error, from opening @entry, should reach the user. */
gboolean bw_entry_error_matters (const BwEntry *entry, const GError *error);

/* Orders names as people expect, “dog 2” before “dog 10”, the same in every locale. */
int bw_name_compare (const char *a, const char *b);
void bw_names_sort (GPtrArray *names);
