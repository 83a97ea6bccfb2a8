/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works out each subject's trends on a worker, and keeps them. */

#include "review/model/bw-trend-cache.h"

#define LEAST_RISE_S (1.5 * 86400)

typedef struct {
  gint64 subject_id;
  /* What the trends, or the work under way, were made from. */
  GPtrArray *snapshots;
  BwTrends *trends;
  gboolean running;
} Entry;

struct _BwTrendCache {
  GObject parent_instance;

  BwReview *review;
  GHashTable *entries;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE (BwTrendCache, bw_trend_cache, G_TYPE_OBJECT)

static guint changed_signal;

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  g_ptr_array_unref (entry->snapshots);
  g_clear_pointer (&entry->trends, bw_trends_unref);
  g_free (entry);
}

static void
work_out (GTask *task, gpointer object, gpointer snapshots, GCancellable *cancellable)
{
  g_task_return_pointer (task, bw_snapshot_list_trends (snapshots, cancellable),
                         (GDestroyNotify) bw_trends_unref);
}

static void
on_worked_out (GObject *object, GAsyncResult *result, gpointer data)
{
  const GPtrArray *snapshots = g_task_get_task_data (G_TASK (result));
  BwTrends *trends = g_task_propagate_pointer (G_TASK (result), NULL);

  if (trends == NULL)
    return;

  BwTrendCache *self = data;
  Entry *entry =
      g_hash_table_lookup (self->entries, &((const BwSnapshot *) snapshots->pdata[0])->subject_id);

  g_clear_pointer (&entry->trends, bw_trends_unref);
  entry->trends = trends;
  entry->running = FALSE;
  g_signal_emit (self, changed_signal, 0);
}

BwTrends *
bw_trend_cache_get (BwTrendCache *self, gint64 subject_id)
{
  g_autoptr (GPtrArray) snapshots = bw_review_list_snapshots (self->review, subject_id);
  Entry *entry = g_hash_table_lookup (self->entries, &subject_id);

  if (snapshots->len == 0 || subject_id == 0)
    return NULL;
  if (entry == NULL) {
    entry = g_memdup2 (&(Entry){ subject_id, bw_snapshot_list_new () }, sizeof (Entry));
    g_hash_table_insert (self->entries, &entry->subject_id, entry);
  }
  if (entry->running || bw_snapshot_list_is_fresh (entry->snapshots, snapshots))
    return entry->trends;

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_worked_out, self);

  g_ptr_array_unref (entry->snapshots);
  entry->snapshots = g_ptr_array_ref (snapshots);
  entry->running = TRUE;
  g_task_set_task_data (task, g_steal_pointer (&snapshots), (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, work_out);
  return entry->trends;
}

gboolean
bw_trend_cache_is_rising (BwTrendCache *self, gint64 subject_id)
{
  g_autoptr (GPtrArray) snapshots = bw_review_list_snapshots (self->review, subject_id);
  const gboolean long_enough =
      snapshots->len >= 3 ||
      (snapshots->len > 0 &&
       (double) snapshots->len *
               MAX (bw_snapshot_analysis (snapshots->pdata[0])->duration_s,
                    bw_snapshot_analysis (snapshots->pdata[snapshots->len - 1])->duration_s) >
           LEAST_RISE_S);
  const BwTrends *trends = long_enough ? bw_trend_cache_get (self, subject_id) : NULL;

  return trends != NULL && trends->nights.rising;
}

BwTrendCache *
bw_trend_cache_new (BwReview *review)
{
  BwTrendCache *self = g_object_new (BW_TYPE_TREND_CACHE, NULL);

  self->review = g_object_ref (review);
  return self;
}

static void
bw_trend_cache_finalize (GObject *object)
{
  BwTrendCache *self = BW_TREND_CACHE (object);

  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  g_hash_table_unref (self->entries);
  g_object_unref (self->review);
  G_OBJECT_CLASS (bw_trend_cache_parent_class)->finalize (object);
}

static void
bw_trend_cache_class_init (BwTrendCacheClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_trend_cache_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_TREND_CACHE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
bw_trend_cache_init (BwTrendCache *self)
{
  self->entries = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, entry_free);
  self->cancellable = g_cancellable_new ();
}
