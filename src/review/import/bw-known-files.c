/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Knows a file again as one of a review's recordings, before it is opened. */

#include "review/import/bw-known-files.h"

#include "formats/wfdb/bw-wfdb-header.h"

struct _BwKnownFiles {
  GPtrArray *files;
  GHashTable *by_content;
  /* The latest that is not removed. */
  GHashTable *by_uri;
  /* By the stem of a recording's second file, or "" where there is none: a table from each list of
   * companion files to a row that has them. */
  GHashTable *layouts;
};

static void
file_free (gpointer data)
{
  BwKnownFile *file = data;

  bw_entity_unref (file->row);
  bw_options_free (file->options);
  g_free (file);
}

/* “100” of “100.dat” and of “100.edf.atr”. */
static char *
first_stem (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);

  return g_ascii_strdown (name, (gssize) strcspn (name, "."));
}

static void
add_file (BwKnownFiles *self, const BwRowSet *row_set, const BwEntity *row)
{
  BwKnownFile *file = g_new0 (BwKnownFile, 1);
  g_autoptr (GPtrArray) paths = bw_identity_list_files (row);
  g_autofree char *stem = paths->len > 1 ? first_stem (paths->pdata[1]) : g_strdup ("");
  GHashTable *layouts = g_hash_table_lookup (self->layouts, stem);
  char *parts = row->recording.parts;

  file->row = bw_entity_ref (row);
  file->options = bw_row_set_get_options (row_set, row);
  g_ptr_array_add (self->files, file);
  if (!row->removed || !g_hash_table_contains (self->by_content, row->recording.content))
    g_hash_table_insert (self->by_content, row->recording.content, file);

  const BwKnownFile *there = g_hash_table_lookup (self->by_uri, row->recording.uri);

  if (!row->removed && (there == NULL || there->row->recording.added_us < row->recording.added_us))
    g_hash_table_insert (self->by_uri, row->recording.uri, file);
  if (layouts == NULL) {
    layouts = g_hash_table_new (g_str_hash, g_str_equal);
    g_hash_table_insert (self->layouts, g_steal_pointer (&stem), layouts);
  }
  g_hash_table_insert (layouts, parts + strcspn (parts, "/"), file->row);
}

BwKnownFiles *
bw_known_files_new (const BwRowSet *row_set)
{
  BwKnownFiles *self = g_atomic_rc_box_new0 (BwKnownFiles);
  g_autoptr (GPtrArray) rows = bw_row_set_list_all (row_set);

  self->files = g_ptr_array_new_with_free_func (file_free);
  self->by_content = g_hash_table_new (g_str_hash, g_str_equal);
  self->by_uri = g_hash_table_new (g_str_hash, g_str_equal);
  self->layouts =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_hash_table_unref);
  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (row->table == BW_TABLE_RECORDINGS && *row->recording.parts != '\0')
      add_file (self, row_set, row);
  }
  return self;
}

BwKnownFiles *
bw_known_files_ref (BwKnownFiles *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
known_files_clear (gpointer data)
{
  BwKnownFiles *self = data;

  g_hash_table_unref (self->by_content);
  g_hash_table_unref (self->by_uri);
  g_hash_table_unref (self->layouts);
  g_ptr_array_unref (self->files);
}

void
bw_known_files_unref (BwKnownFiles *self)
{
  g_atomic_rc_box_release_full (self, known_files_clear);
}

/* A WFDB record may be named by its signal file, but is known by its header. */
static char *
find_main_file (const BwKnownFiles *self, const char *path)
{
  g_autofree char *stem = first_stem (path);
  g_autofree char *header =
      g_hash_table_contains (self->layouts, stem) ? bw_wfdb_find_header (path) : NULL;

  return header != NULL && bw_wfdb_header_names (header, path) ? g_steal_pointer (&header)
                                                               : g_strdup (path);
}

/* The keys of @layouts under which the recording at @path could be. */
static GHashTable *
list_stems (const char *path)
{
  GHashTable *stems = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (BwWfdbHeader) header =
      bw_path_has_ending (path, ".hea") ? bw_wfdb_header_read (path, NULL) : NULL;

  g_hash_table_add (stems, g_strdup (""));
  g_hash_table_add (stems, first_stem (path));
  for (guint i = 0; header != NULL && i < header->signals->len; i++)
    g_hash_table_add (stems, first_stem (BW_WFDB_SIGNAL (header, i)->file));
  for (guint i = 0; header != NULL && i < header->segments->len; i++)
    g_hash_table_add (stems, first_stem (BW_WFDB_SEGMENT (header, i)->name));
  return stems;
}

static const BwKnownFile *
try_layouts (const BwKnownFiles *self, GHashTable *layouts, const char *path, GPtrArray *identities,
             GCancellable *cancellable)
{
  const BwKnownFile *found = NULL;
  GHashTableIter iter;
  gpointer row;

  g_hash_table_iter_init (&iter, layouts);
  while (found == NULL && g_hash_table_iter_next (&iter, NULL, &row)) {
    g_autoptr (GPtrArray) paths = bw_identity_list_files_at (row, path);
    g_autoptr (BwEntity) identity = bw_identity_of (paths, cancellable, NULL);

    if (identity == NULL)
      continue;
    found = g_hash_table_lookup (self->by_content, identity->recording.content);
    if (identities != NULL)
      g_ptr_array_add (identities, g_steal_pointer (&identity));
  }
  return found;
}

static const BwKnownFile *
find_at (const BwKnownFiles *self, const char *main_path)
{
  g_autofree char *uri = bw_identity_make_uri (main_path);

  return uri != NULL ? g_hash_table_lookup (self->by_uri, uri) : NULL;
}

const BwKnownFile *
bw_known_files_find (const BwKnownFiles *self, const char *path, GPtrArray *identities,
                     GCancellable *cancellable)
{
  g_autofree char *main_path = find_main_file (self, path);
  const BwKnownFile *found = find_at (self, main_path);

  if (found != NULL && bw_identity_is_untouched (found->row))
    return found;

  g_autoptr (GHashTable) stems = list_stems (main_path);
  GHashTableIter iter;
  gpointer stem;

  found = NULL;
  g_hash_table_iter_init (&iter, stems);
  while (found == NULL && g_hash_table_iter_next (&iter, &stem, NULL))
    if (g_hash_table_contains (self->layouts, stem))
      found = try_layouts (self, g_hash_table_lookup (self->layouts, stem), main_path, identities,
                           cancellable);
  return found;
}

const BwKnownFile *
bw_known_files_find_continued (const BwKnownFiles *self, const char *path)
{
  g_autofree char *main_path = find_main_file (self, path);
  const BwKnownFile *before = find_at (self, main_path);

  return before != NULL && bw_identity_is_continued (before->row) ? before : NULL;
}
