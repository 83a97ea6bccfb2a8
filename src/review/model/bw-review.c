/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An open review. */

#include "review/model/bw-review.h"

#include "base/bw-output.h"
#include "review/import/bw-cache.h"
#include "review/import/bw-erase.h"
#include "review/store/bw-subject-plans.h"

struct _BwReview {
  GObject parent_instance;

  char *path;
  char *author;
  BwRowSet *row_set;
  BwHistory *history;
  BwSaver *saver;
  BwSettings settings;
  GPtrArray *recordings;
  /* The same by id, borrowed. */
  GHashTable *by_id;
  guint revision;
};

G_DEFINE_FINAL_TYPE (BwReview, bw_review, G_TYPE_OBJECT)

static guint changed_signal;

static void refresh (BwReview *self);

static double
start_of (BwRecording *recording)
{
  const BwSnapshot *shown = bw_recording_get_snapshot (recording);

  return shown != NULL && bw_snapshot_analysis (shown)->start != NULL
             ? bw_clock_to_unix (bw_snapshot_analysis (shown)->start)
             : G_MAXDOUBLE;
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const double first = start_of (*(BwRecording *const *) a);
  const double second = start_of (*(BwRecording *const *) b);

  return (first > second) - (first < second);
}

static void
index_recording (BwReview *self, BwRecording *recording)
{
  g_hash_table_insert (
      self->by_id, g_memdup2 (&bw_recording_get_row (recording)->id, sizeof (gint64)), recording);
}

static BwRecording *
follow (BwReview *self, const BwEntity *row, BwLoad *finished)
{
  BwRecording *recording = bw_recording_new (row, finished);

  g_signal_connect_object (recording, "loaded", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  index_recording (self, recording);
  return recording;
}

/* Brings the recordings in line with the row set. Those that did not change cost next to nothing.
 */
static void
refresh (BwReview *self)
{
  g_autoptr (GPtrArray) subjects = bw_row_set_list (self->row_set, BW_TABLE_SUBJECTS);
  GPtrArray *recordings = g_ptr_array_new_with_free_func (g_object_unref);

  self->settings = bw_row_set_get_settings (self->row_set);
  for (guint k = 0; k < subjects->len; k++) {
    g_autoptr (GPtrArray) rows = bw_row_set_list_recordings (
        self->row_set, ((const BwEntity *) subjects->pdata[k])->id, FALSE);
    GPtrArray *own = g_ptr_array_new ();

    for (guint i = 0; i < rows->len; i++) {
      const BwEntity *row = rows->pdata[i];
      BwRecording *present = bw_review_find_recording (self, row->id);

      g_ptr_array_add (own, present != NULL ? g_object_ref (present) : follow (self, row, NULL));
      bw_recording_update (own->pdata[own->len - 1], self->row_set, &self->settings);
    }
    g_ptr_array_sort (own, compare_starts);
    g_ptr_array_extend_and_steal (recordings, own);
  }
  g_ptr_array_unref (self->recordings);
  self->recordings = recordings;
  g_hash_table_remove_all (self->by_id);
  for (guint i = 0; i < recordings->len; i++)
    index_recording (self, recordings->pdata[i]);
  self->revision++;
  g_signal_emit (self, changed_signal, 0);
}

static void
on_news (BwReview *self, GPtrArray *rows)
{
  const gboolean changed = bw_row_set_put (self->row_set, rows);
  const gboolean erased = bw_row_set_drop_absent (self->row_set, rows);

  if (erased)
    bw_history_forget (self->history, 0);
  if (changed || erased)
    refresh (self);
}

char *
bw_review_default_path (void)
{
  return g_build_filename (g_get_user_data_dir (), "beatwall", "review.beatwall", NULL);
}

typedef struct {
  char *path;
  gboolean create;
  GPtrArray *copied;
  BwStore *store;
  BwRowSet *row_set;
} Opening;

static void
opening_free (gpointer data)
{
  Opening *opening = data;

  g_free (opening->path);
  g_clear_pointer (&opening->copied, g_ptr_array_unref);
  g_clear_pointer (&opening->store, bw_store_free);
  g_clear_pointer (&opening->row_set, bw_row_set_free);
  g_free (opening);
}

static void
open_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Opening *opening = data;
  g_autofree char *standard = bw_review_default_path ();
  g_autofree char *folder = g_path_get_dirname (standard);
  g_autoptr (GPtrArray) rows = NULL;
  GError *error = NULL;

  if (g_str_equal (opening->path, standard))
    bw_make_folder (folder, NULL);
  opening->store = bw_store_open (opening->path, opening->create, &error);
  if (opening->store != NULL &&
      (opening->copied == NULL || bw_store_write (opening->store, opening->copied, &error)))
    rows = bw_store_read (opening->store, &error);
  if (rows == NULL) {
    g_task_return_error (task, error);
    return;
  }
  opening->row_set = bw_row_set_new ();
  bw_row_set_put (opening->row_set, rows);
  bw_cache_trim ();
  g_task_return_boolean (task, TRUE);
}

void
bw_review_open_async (const char *path, gboolean create, BwReview *copied,
                      GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, data);
  Opening *opening = g_new0 (Opening, 1);

  opening->path = g_canonicalize_filename (path, NULL);
  opening->create = create;
  opening->copied = copied != NULL ? bw_row_set_list_all (copied->row_set) : NULL;
  g_task_set_task_data (task, opening, opening_free);
  g_task_run_in_thread (task, open_in_thread);
}

BwReview *
bw_review_open_finish (GAsyncResult *result, GError **error)
{
  Opening *opening = g_task_get_task_data (G_TASK (result));

  if (!g_task_propagate_boolean (G_TASK (result), error))
    return NULL;

  BwReview *self = g_object_new (BW_TYPE_REVIEW, NULL);

  self->path = g_steal_pointer (&opening->path);
  self->row_set = g_steal_pointer (&opening->row_set);
  self->saver = bw_saver_new (g_steal_pointer (&opening->store));
  g_signal_connect_object (self->saver, "news", G_CALLBACK (on_news), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->saver, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  refresh (self);
  return self;
}

const char *
bw_review_get_path (BwReview *self)
{
  return self->path;
}

const BwRowSet *
bw_review_get_row_set (BwReview *self)
{
  return self->row_set;
}

const BwSettings *
bw_review_get_settings (BwReview *self)
{
  return &self->settings;
}

guint
bw_review_get_revision (BwReview *self)
{
  return self->revision;
}

BwSaver *
bw_review_get_saver (BwReview *self)
{
  return self->saver;
}

const char *
bw_review_get_author (BwReview *self)
{
  return self->author != NULL && *self->author != '\0' ? self->author : bw_author_default ();
}

void
bw_review_set_author (BwReview *self, const char *author)
{
  bw_entity_set_text (&self->author, author);
}

const GPtrArray *
bw_review_get_recordings (BwReview *self)
{
  return self->recordings;
}

BwRecording *
bw_review_find_recording (BwReview *self, gint64 id)
{
  return g_hash_table_lookup (self->by_id, &id);
}

GPtrArray *
bw_review_list_snapshots (BwReview *self, gint64 subject_id)
{
  GPtrArray *snapshots = bw_snapshot_list_new ();

  for (guint i = 0; i < self->recordings->len; i++) {
    BwSnapshot *shown = bw_recording_get_snapshot (self->recordings->pdata[i]);

    if (shown != NULL && (subject_id == 0 || shown->subject_id == subject_id))
      g_ptr_array_add (snapshots, bw_snapshot_ref (shown));
  }
  return snapshots;
}

void
bw_review_write (BwReview *self, const GPtrArray *rows)
{
  if (!bw_row_set_put (self->row_set, rows))
    return;
  bw_saver_save (self->saver, rows);
  refresh (self);
}

void
bw_review_change (BwReview *self, const GPtrArray *rows)
{
  gboolean differs = FALSE;

  for (guint i = 0; i < rows->len; i++)
    differs =
        differs ||
        !bw_entity_equal (rows->pdata[i],
                          bw_row_set_get (self->row_set, ((const BwEntity *) rows->pdata[i])->id));
  if (differs)
    bw_history_record (self->history, self->row_set, rows);
  bw_review_write (self, rows);
}

void
bw_review_change_row (BwReview *self, BwEntity *row)
{
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  g_ptr_array_add (rows, row);
  bw_review_change (self, rows);
}

void
bw_review_write_row (BwReview *self, BwEntity *row)
{
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  g_ptr_array_add (rows, row);
  bw_review_write (self, rows);
}

void
bw_review_add (BwReview *self, const GPtrArray *rows, BwLoad *load)
{
  const BwEntity *row = rows->pdata[rows->len - 1];
  BwRecording *present = bw_review_find_recording (self, row->id);

  /* Undoing an earlier split or edit would take this recording's subject from under it. */
  for (guint i = 0; i < rows->len; i++)
    bw_history_forget (self->history, ((const BwEntity *) rows->pdata[i])->id);
  if (present != NULL)
    bw_recording_invalidate (present);
  else
    g_ptr_array_add (self->recordings, follow (self, row, load));
  if (bw_row_set_put (self->row_set, rows))
    bw_saver_save (self->saver, rows);
  refresh (self);
}

void
bw_review_set_settings (BwReview *self, const BwSettings *settings)
{
  g_autoptr (GPtrArray) rows = bw_row_set_plan_settings (self->row_set, settings);

  bw_review_write (self, rows);
}

BwEntity *
bw_review_make_mark (BwReview *self, gint64 recording_id, BwMarkKind kind, double from_s,
                     double to_s)
{
  return bw_row_set_make_mark (self->row_set, recording_id, kind, from_s, to_s,
                               bw_review_get_author (self));
}

static void
erase_in_thread (GTask *task, gpointer object, gpointer rows, GCancellable *cancellable)
{
  GError *error = NULL;

  if (bw_erase_copies (rows, BW_REVIEW (object)->path, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

void
bw_review_erase_async (BwReview *self, const BwEntity *subject, GAsyncReadyCallback callback,
                       gpointer data)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, data);
  GPtrArray *rows = bw_plan_erase (self->row_set, subject, bw_review_get_author (self));

  bw_history_forget (self->history, 0);
  bw_review_write (self, rows);
  g_task_set_task_data (task, rows, (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, erase_in_thread);
}

gboolean
bw_review_erase_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}

gboolean
bw_review_can_step (BwReview *self, BwDirection direction)
{
  return bw_history_can_step (self->history, direction);
}

const GPtrArray *
bw_review_step (BwReview *self, BwDirection direction)
{
  const GPtrArray *rows = bw_history_step (self->history, direction);

  if (rows == NULL)
    return NULL;
  if (bw_row_set_put (self->row_set, rows))
    bw_saver_save (self->saver, rows);
  refresh (self);
  return rows;
}

void
bw_review_refresh (BwReview *self)
{
  refresh (self);
}

void
bw_review_cancel_loading (BwReview *self)
{
  for (guint i = 0; i < self->recordings->len; i++)
    bw_recording_cancel (self->recordings->pdata[i]);
  refresh (self);
}

void
bw_review_retry (BwReview *self)
{
  for (guint i = 0; i < self->recordings->len; i++) {
    g_autofree char *problem = bw_recording_dup_problem (self->recordings->pdata[i]);

    if (problem != NULL)
      bw_recording_invalidate (self->recordings->pdata[i]);
  }
  refresh (self);
}

void
bw_review_reload (BwReview *self, gint64 recording_id)
{
  BwRecording *recording = bw_review_find_recording (self, recording_id);

  if (recording == NULL)
    return;
  bw_recording_invalidate (recording);
  refresh (self);
}

guint
bw_review_count_loading (BwReview *self, double *done)
{
  guint n = 0;

  for (guint i = 0; i < self->recordings->len; i++) {
    const double progress = bw_recording_get_progress (self->recordings->pdata[i]);

    n += progress >= 0;
    if (done != NULL)
      *done += MAX (progress, 0);
  }
  return n;
}

static void
bw_review_finalize (GObject *object)
{
  BwReview *self = BW_REVIEW (object);

  g_signal_handlers_disconnect_by_data (self->saver, self);
  bw_saver_flush (self->saver);
  g_object_unref (self->saver);
  g_ptr_array_unref (self->recordings);
  g_hash_table_unref (self->by_id);
  bw_history_free (self->history);
  bw_row_set_free (self->row_set);
  g_free (self->path);
  g_free (self->author);
  G_OBJECT_CLASS (bw_review_parent_class)->finalize (object);
}

static void
bw_review_class_init (BwReviewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_review_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_REVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
bw_review_init (BwReview *self)
{
  self->history = bw_history_new ();
  self->by_id = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  self->recordings = g_ptr_array_new_with_free_func (g_object_unref);
}
