/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the recordings in folders. */

#include "formats/bw-folder.h"

#include <string.h>

#include "formats/archives/bw-archive.h"
#include "formats/archives/bw-unpack.h"
#include "formats/bw-formats.h"
#include "formats/bw-limits.h"
#include "formats/wfdb/bw-wfdb-header.h"

#define MOST_DEPTH 8

int
bw_name_compare (const char *a, const char *b)
{
  g_autofree char *folded_a = g_ascii_strdown (a, -1);
  g_autofree char *folded_b = g_ascii_strdown (b, -1);
  const int order = strverscmp (folded_a, folded_b);

  return order != 0 ? order : strcmp (a, b);
}

static void
add_entry (GArray *entries, const char *path, gboolean found)
{
  const BwEntry entry = { g_strdup (path), found };

  g_array_append_val (entries, entry);
}

static void
entry_clear (gpointer data)
{
  g_free (((BwEntry *) data)->path);
}

static void
claim (GHashTable *claimed, const char *name, const char *ending)
{
  g_autofree char *whole = g_strconcat (name, ending, NULL);

  g_hash_table_add (claimed, g_ascii_strdown (whole, -1));
}

/* Notes the files that a WFDB header names, which are parts of its record and none of their own. */
static void
claim_parts (GHashTable *claimed, const char *path)
{
  g_autoptr (BwWfdbHeader) header = bw_wfdb_header_read (path, NULL);

  for (guint i = 0; header != NULL && i < header->signals->len; i++)
    claim (claimed, BW_WFDB_SIGNAL (header, i)->file, "");
  for (guint i = 0; header != NULL && i < header->segments->len; i++)
    claim (claimed, BW_WFDB_SEGMENT (header, i)->name, ".hea");
}

static GPtrArray *
list_folder (const char *folder)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL)
    if (name[0] != '.')
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  bw_names_sort (paths);
  return paths;
}

static void expand_folder (GArray *entries, const char *folder, int depth,
                           GCancellable *cancellable);

/* A gzip file of one recording is that recording, and is not unpacked until it is opened. */
static gboolean
is_like_folder (const char *archive)
{
  return bw_packing_of (archive) != BW_PACKING_GZIP || bw_path_has_ending (archive, ".tar.gz") ||
         bw_path_has_ending (archive, ".tgz");
}

/* One that cannot be unpacked, or holds nothing, stays in the list to say so when it is opened. */
static void
expand_archive (GArray *entries, const char *archive, gboolean found, GCancellable *cancellable)
{
  g_autofree char *folder =
      is_like_folder (archive) ? bw_archive_get_folder (archive, cancellable, NULL) : NULL;
  const guint first = entries->len;

  if (folder == NULL) {
    add_entry (entries, archive, found);
    return;
  }
  expand_folder (entries, folder, MOST_DEPTH - BW_MAX_ARCHIVE_FOLDER_DEPTH, cancellable);
  for (guint i = first; i < entries->len; i++) {
    BwEntry *entry = &g_array_index (entries, BwEntry, i);
    g_autofree char *copy = entry->path;

    entry->path = g_build_filename (archive, copy + strlen (folder), NULL);
    entry->found = found || entries->len > first + 1;
  }
  if (entries->len == first)
    add_entry (entries, archive, found);
}

static void
expand_folder (GArray *entries, const char *folder, int depth, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) paths = list_folder (folder);
  g_autoptr (GHashTable) claimed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree BwContent *contents = g_new0 (BwContent, paths->len + 1);

  for (guint i = 0; i < paths->len && !g_cancellable_is_cancelled (cancellable); i++) {
    contents[i] = bw_content_of (paths->pdata[i]);
    if (contents[i] == BW_CONTENT_WFDB_HEADER)
      claim_parts (claimed, paths->pdata[i]);
  }
  for (guint i = 0; i < paths->len && !g_cancellable_is_cancelled (cancellable); i++) {
    const char *path = paths->pdata[i];
    g_autofree char *name = g_ascii_strdown (strrchr (path, G_DIR_SEPARATOR) + 1, -1);

    if (g_file_test (path, G_FILE_TEST_IS_DIR)) {
      /* A link to a folder may lead round in a circle. */
      if (depth < MOST_DEPTH && !g_file_test (path, G_FILE_TEST_IS_SYMLINK))
        expand_folder (entries, path, depth + 1, cancellable);
    } else if (!g_hash_table_contains (claimed, name) &&
               bw_path_is_worth_opening (path, contents[i])) {
      if (contents[i] == BW_CONTENT_ARCHIVE)
        expand_archive (entries, path, TRUE, cancellable);
      else
        add_entry (entries, path, TRUE);
    }
  }
}

GArray *
bw_folder_expand (const char *const *paths, GCancellable *cancellable)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (BwEntry));

  g_array_set_clear_func (entries, entry_clear);
  for (; *paths != NULL; paths++) {
    const guint before = entries->len;

    if (g_file_test (*paths, G_FILE_TEST_IS_DIR))
      expand_folder (entries, *paths, 0, cancellable);
    else if (bw_content_of (*paths) == BW_CONTENT_ARCHIVE)
      expand_archive (entries, *paths, FALSE, cancellable);
    if (entries->len == before)
      add_entry (entries, *paths, FALSE);
  }
  return entries;
}

gboolean
bw_entry_error_matters (const BwEntry *entry, const GError *error)
{
  return !(entry->found && g_error_matches (error, BW_ERROR, BW_ERROR_SIDE_FILE));
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return bw_name_compare (*(char *const *) a, *(char *const *) b);
}

void
bw_names_sort (GPtrArray *names)
{
  g_ptr_array_sort (names, compare_names);
}
