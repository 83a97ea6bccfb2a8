/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Brings files and folders into an open review. */

#include "review/import/bw-importer.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdint.h>

#include "formats/bw-folder.h"
#include "review/import/bw-cache.h"
#include "review/import/bw-filing.h"
#include "review/import/bw-load-pool.h"
#include "review/store/bw-subject-plans.h"

/* A file that was written to this recently is probably still being copied. */
#define SETTLED_AFTER_S 2
/* One that goes on like that for this many looks is being recorded, and is followed. */
#define RECORDING_AFTER_LOOKS 3

struct _BwImporter {
  GObject parent_instance;

  BwReview *review;
  BwSpeciesId usual_species;
  GCancellable *cancellable;
  guint n_scanning;
  GPtrArray *running;
  GPtrArray *failed;
  /* The paths that were found in folders, not named. */
  GHashTable *found;
  /* Each path that a watched folder has offered, with its size and time then. */
  GHashTable *offered;
  /* How many looks in a row have found a path being written. */
  GHashTable *unsettled;
};

G_DEFINE_FINAL_TYPE (BwImporter, bw_importer, G_TYPE_OBJECT)

static guint changed_signal;
static guint added_signal;

typedef struct {
  GStrv paths;
  BwOptions *options;
  gboolean only_news;
  GArray *entries;
  /* For news: each entry's size and time, or NULL while it is unsettled. */
  GPtrArray *stamps;
} Scan;

static void
scan_free (gpointer data)
{
  Scan *scan = data;

  g_strfreev (scan->paths);
  bw_options_free (scan->options);
  g_clear_pointer (&scan->entries, g_array_unref);
  g_ptr_array_unref (scan->stamps);
  g_free (scan);
}

static int
compare_loads (gconstpointer a, gconstpointer b)
{
  return bw_name_compare ((*(BwLoad *const *) a)->path, (*(BwLoad *const *) b)->path);
}

static gboolean
has_path (gconstpointer load, gconstpointer path)
{
  return g_str_equal (((const BwLoad *) load)->path, path);
}

static void
take_result (BwImporter *self, BwLoad *load)
{
  const BwRowSet *row_set = bw_review_get_row_set (self->review);
  const BwEntry entry = { load->path, g_hash_table_contains (self->found, load->path) };

  if (load->error != NULL) {
    if (bw_entry_error_matters (&entry, load->error))
      g_ptr_array_add (self->failed, bw_load_ref (load));
    g_ptr_array_sort (self->failed, compare_loads);
    return;
  }

  const BwEntity *same = bw_row_set_find_content (row_set, load->identity->recording.content);
  const gboolean watched = g_hash_table_contains (self->offered, load->path);

  /* What was removed or erased does not come back unasked. */
  if (watched && same == NULL &&
      bw_row_set_was_erased (row_set, load->identity->recording.content)) {
    bw_cache_erase (load->identity->recording.content);
    return;
  }
  if (watched && same != NULL && same->removed)
    return;

  g_autoptr (GPtrArray) rows =
      bw_load_plan_add (load, row_set, bw_review_get_author (self->review));

  bw_review_add (self->review, rows, load);
  g_signal_emit (self, added_signal, 0, rows, watched);
}

static void
on_loaded (GObject *object, GAsyncResult *result, gpointer data)
{
  BwLoad *load = bw_load_run_finish (result);

  if (load == NULL)
    return;

  BwImporter *self = data;

  g_ptr_array_remove (self->running, load);
  take_result (self, load);
  g_signal_emit (self, changed_signal, 0);
}

/* Through a sandbox's portal, a file has another path once its folder has been opened. */
static gboolean
is_mended_by (gconstpointer failed, gconstpointer path)
{
  const BwLoad *load = failed;
  g_autofree char *stem = bw_path_stem (path);
  g_autofree char *start = g_strconcat (stem, ".", NULL);
  g_autofree char *name = g_path_get_basename (load->path);

  return has_path (load, path) || (g_error_matches (load->error, BW_ERROR, BW_ERROR_NEIGHBOUR) &&
                                   g_str_has_prefix (name, start));
}

static void
start_load (BwImporter *self, const char *path, const BwOptions *options, BwKnownFiles *known_files,
            const BwEntity *subject)
{
  guint index;

  if (g_ptr_array_find_with_equal_func (self->running, path, has_path, NULL))
    return;

  BwLoad *load = bw_load_new (path, options, bw_review_get_settings (self->review));
  const BwSpeciesId species =
      bw_species_from_name (subject != NULL ? subject->subject.species : "");

  while (g_ptr_array_find_with_equal_func (self->failed, path, is_mended_by, &index))
    g_ptr_array_remove_index (self->failed, index);
  load->for_review = load->for_display = load->ask_species = TRUE;
  load->usual_species = species != BW_SPECIES_UNKNOWN ? species : self->usual_species;
  load->known_files = bw_known_files_ref (known_files);
  load->subject = subject != NULL ? bw_entity_ref (subject) : NULL;
  g_ptr_array_add (self->running, load);
  bw_load_run_async (load, self->cancellable, on_loaded, self);
}

static char *
stamp_if_settled (const char *path)
{
  g_autofree char *stem = bw_path_stem (path);
  g_autofree char *name = g_strconcat (stem, ".dat", NULL);
  g_autofree char *samples =
      bw_path_has_ending (path, ".hea") ? bw_path_find_beside (path, name) : NULL;
  GStatBuf status;

  if (g_stat (samples != NULL ? samples : path, &status) != 0)
    return NULL;

  const gint64 age_s = g_get_real_time () / G_USEC_PER_SEC - status.st_mtime;

  return age_s >= SETTLED_AFTER_S || age_s < -SETTLED_AFTER_S
             ? g_strdup_printf ("%jd %jd", (intmax_t) status.st_size, (intmax_t) status.st_mtime)
             : NULL;
}

static void
scan_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Scan *scan = data;

  scan->entries = bw_folder_expand ((const char *const *) scan->paths, cancellable);
  for (guint i = 0; scan->only_news && i < scan->entries->len; i++)
    g_ptr_array_add (scan->stamps,
                     stamp_if_settled (g_array_index (scan->entries, BwEntry, i).path));
  g_task_return_boolean (task, TRUE);
}

static gboolean
is_being_recorded (BwImporter *self, const char *path, const char *stamp)
{
  const guint n_looks = GPOINTER_TO_UINT (g_hash_table_lookup (self->unsettled, path)) + 1;

  if (stamp != NULL)
    g_hash_table_remove (self->unsettled, path);
  else
    g_hash_table_replace (self->unsettled, g_strdup (path), GUINT_TO_POINTER (n_looks));
  return stamp == NULL && n_looks % RECORDING_AFTER_LOOKS == 0;
}

/* One that was too short to read is tried again. One that was removed, or waits for an answer, is
 * not. */
static gboolean
is_dismissed_or_asked (BwImporter *self, const char *path)
{
  g_autofree char *uri = bw_identity_make_uri (path);
  g_autoptr (GPtrArray) rows =
      bw_row_set_look_up (bw_review_get_row_set (self->review), BW_INDEX_URI, uri);
  guint index;

  if (g_ptr_array_find_with_equal_func (self->failed, path, has_path, &index))
    return bw_error_is_question (((const BwLoad *) self->failed->pdata[index])->error);
  return rows->len > 0;
}

static gboolean
is_followed (BwImporter *self, const BwEntity *row)
{
  BwRecording *recording = bw_review_find_recording (self->review, row->id);
  const BwSnapshot *shown = recording != NULL ? bw_recording_get_snapshot (recording) : NULL;

  return shown != NULL && shown->load->grown;
}

static gboolean
is_news (BwImporter *self, const BwEntry *entry, const char *stamp)
{
  const char *before = g_hash_table_lookup (self->offered, entry->path);
  const BwRowSet *row_set = bw_review_get_row_set (self->review);
  const BwEntity *known = bw_row_set_find_path (row_set, entry->path);

  if (entry->found && is_being_recorded (self, entry->path, stamp) && known == NULL &&
      !is_dismissed_or_asked (self, entry->path)) {
    g_hash_table_replace (self->offered, g_strdup (entry->path), g_strdup (""));
    return TRUE;
  }
  if (!entry->found || stamp == NULL || g_strcmp0 (before, stamp) == 0 ||
      (known != NULL && is_followed (self, known)) ||
      g_ptr_array_find_with_equal_func (self->running, entry->path, has_path, NULL))
    return FALSE;
  g_hash_table_replace (self->offered, g_strdup (entry->path), g_strdup (stamp));
  if (known == NULL)
    return TRUE;
  if (before != NULL && bw_row_set_get_marks (row_set, known->id) == NULL)
    return TRUE;

  /* A reviewed file that changes is not replaced unasked; checking it again lists it as changed. */
  if (before != NULL)
    bw_review_reload (self->review, known->id);
  return FALSE;
}

static void
on_scanned (GObject *object, GAsyncResult *result, gpointer data)
{
  const Scan *scan = g_task_get_task_data (G_TASK (result));

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  BwImporter *self = data;
  g_autoptr (BwKnownFiles) known_files = NULL;

  self->n_scanning -= !scan->only_news;
  for (guint i = 0; i < scan->entries->len; i++) {
    const BwEntry *entry = &g_array_index (scan->entries, BwEntry, i);

    if (scan->only_news && !is_news (self, entry, scan->stamps->pdata[i]))
      continue;
    if (!scan->only_news)
      g_hash_table_remove (self->offered, entry->path);
    if (entry->found)
      g_hash_table_add (self->found, g_strdup (entry->path));
    else
      g_hash_table_remove (self->found, entry->path);
    if (known_files == NULL)
      known_files = bw_known_files_new (bw_review_get_row_set (self->review));
    start_load (self, entry->path, scan->options, known_files, NULL);
  }
  g_signal_emit (self, changed_signal, 0);
}

static void
start_scan (BwImporter *self, const char *const *paths, const BwOptions *options,
            gboolean only_news)
{
  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_scanned, self);
  Scan *scan = g_new0 (Scan, 1);

  *scan = (Scan){ g_strdupv ((char **) paths), bw_options_copy (options), only_news, NULL,
                  g_ptr_array_new_with_free_func (g_free) };
  g_task_set_task_data (task, scan, scan_free);
  g_task_run_in_thread (task, scan_in_thread);
}

void
bw_importer_add (BwImporter *self, const char *const *paths, const BwOptions *options)
{
  self->n_scanning++;
  start_scan (self, paths, options, FALSE);
  g_signal_emit (self, changed_signal, 0);
}

void
bw_importer_add_previewed (BwImporter *self, const char *path, const BwOptions *options,
                           BwKnownFiles *known_files, const BwEntity *subject)
{
  g_hash_table_remove (self->offered, path);
  g_hash_table_remove (self->found, path);
  start_load (self, path, options, known_files, subject);
}

void
bw_importer_add_news (BwImporter *self, const char *folder)
{
  start_scan (self, (const char *const[]){ folder, NULL }, NULL, TRUE);
}

void
bw_importer_cancel (BwImporter *self)
{
  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  self->cancellable = g_cancellable_new ();
  self->n_scanning = 0;
  g_ptr_array_set_size (self->running, 0);
  g_signal_emit (self, changed_signal, 0);
}

guint
bw_importer_count_running (BwImporter *self, double *done)
{
  for (guint i = 0; done != NULL && i < self->running->len; i++)
    *done += (double) g_atomic_int_get (&((BwLoad *) self->running->pdata[i])->progress) /
             BW_PROGRESS_DONE;
  return self->running->len + self->n_scanning;
}

const GPtrArray *
bw_importer_get_failed (BwImporter *self)
{
  return self->failed;
}

void
bw_importer_ask_again (BwImporter *self, const BwEntity *recording)
{
  BwLoad *load = bw_load_new_known (bw_review_get_row_set (self->review), recording,
                                    bw_review_get_settings (self->review));

  bw_set_error (&load->error, BW_ERROR_NEEDS_CORRECTION,
                _ ("Change how this recording is read. Decisions stay at their times, so check "
                   "them after a change of rate or unit."));
  g_ptr_array_insert (self->failed, 0, load);
  g_signal_emit (self, changed_signal, 0);
}

BwLoad *
bw_importer_get_question (BwImporter *self)
{
  for (guint i = 0; i < self->failed->len; i++)
    if (bw_error_is_question (((BwLoad *) self->failed->pdata[i])->error))
      return self->failed->pdata[i];
  return NULL;
}

static gboolean
are_alike (const BwLoad *a, const BwLoad *b)
{
  g_autofree char *folder_a = g_path_get_dirname (a->path);
  g_autofree char *folder_b = g_path_get_dirname (b->path);
  const char *ending = strrchr (a->path, '.');
  /* Through a sandbox's portal, files from one folder each seem to be in a folder of their own. */
  const gboolean together =
      g_str_equal (folder_a, folder_b) ||
      (g_str_has_prefix (a->path, "/run/") && g_str_has_prefix (b->path, "/run/"));

  return g_error_matches (b->error, a->error->domain, a->error->code) && together &&
         g_strcmp0 (a->kind, b->kind) == 0 &&
         (ending == NULL || bw_path_has_ending (b->path, ending));
}

guint
bw_importer_count_alike (BwImporter *self, const BwLoad *question)
{
  guint n = 0;

  for (guint i = 0; i < self->failed->len; i++)
    n += self->failed->pdata[i] == question || are_alike (question, self->failed->pdata[i]);
  return n;
}

void
bw_importer_answer (BwImporter *self, BwLoad *question, const BwOptions *answer, gboolean and_alike)
{
  g_autoptr (GPtrArray) answered = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_load_unref);
  g_autoptr (BwKnownFiles) known_files = bw_known_files_new (bw_review_get_row_set (self->review));

  for (guint i = 0; i < self->failed->len; i++)
    if (self->failed->pdata[i] == question ||
        (and_alike && are_alike (question, self->failed->pdata[i])))
      g_ptr_array_add (answered, bw_load_ref (self->failed->pdata[i]));
  for (guint i = 0; i < answered->len; i++) {
    BwLoad *load = answered->pdata[i];
    g_autoptr (BwOptions) options = bw_options_copy (load->options);

    bw_options_merge (options, answer);
    g_ptr_array_remove (self->failed, load);
    if (answer != NULL)
      start_load (self, load->path, options, known_files, load->subject);
  }
  g_signal_emit (self, changed_signal, 0);
}

void
bw_importer_set_usual_species (BwImporter *self, BwSpeciesId species)
{
  self->usual_species = species;
}

BwImporter *
bw_importer_new (BwReview *review)
{
  BwImporter *self = g_object_new (BW_TYPE_IMPORTER, NULL);

  self->review = g_object_ref (review);
  return self;
}

static void
bw_importer_finalize (GObject *object)
{
  BwImporter *self = BW_IMPORTER (object);

  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  g_object_unref (self->review);
  g_ptr_array_unref (self->running);
  g_ptr_array_unref (self->failed);
  g_hash_table_unref (self->found);
  g_hash_table_unref (self->offered);
  g_hash_table_unref (self->unsettled);
  G_OBJECT_CLASS (bw_importer_parent_class)->finalize (object);
}

static void
bw_importer_class_init (BwImporterClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_importer_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_IMPORTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  added_signal = g_signal_new ("added", BW_TYPE_IMPORTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 2, G_TYPE_PTR_ARRAY, G_TYPE_BOOLEAN);
}

static void
bw_importer_init (BwImporter *self)
{
  self->cancellable = g_cancellable_new ();
  self->running = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_load_unref);
  self->failed = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_load_unref);
  self->found = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->unsettled = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->offered = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}
