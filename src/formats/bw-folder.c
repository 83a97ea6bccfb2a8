/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the recordings in folders. */

#include "formats/bw-folder.h"

#include <string.h>

#include "formats/bw-formats.h"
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

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return bw_name_compare (*(char *const *) a, *(char *const *) b);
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

static gboolean
has_ending_in (const char *path, const char *const *endings)
{
  for (; *endings != NULL; endings++)
    if (bw_path_has_ending (path, *endings))
      return TRUE;
  return FALSE;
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

static gboolean
is_recording (const char *path, BwContent content)
{
  static const char *const side_endings[] = { ".env.csv", ".json", ".jsonl", ".md", ".html", ".xml",
                                              ".xws",     ".log",  ".py",    ".m",  ".svg",  ".pdf",
                                              "~",        ".part", ".tmp",   NULL };

  if (content == BW_CONTENT_RECORDING && bw_path_has_ending (path, ".xml"))
    return TRUE;
  if (has_ending_in (path, side_endings))
    return FALSE;
  /* A file that is named like a recording and is not one deserves its error. */
  return content != BW_CONTENT_UNKNOWN || bw_path_is_named_like_recording (path);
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
  g_ptr_array_sort (paths, compare_paths);
  return paths;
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
    } else if (!g_hash_table_contains (claimed, name) && is_recording (path, contents[i])) {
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
