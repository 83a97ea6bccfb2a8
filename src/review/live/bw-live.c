/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Follows those recordings of an open review that are still being written. */

#include "review/live/bw-live.h"

#include "review/import/bw-cache.h"
#include "review/live/bw-follower.h"
#include "review/live/bw-news.h"
#include "review/live/bw-watch.h"

#define ROUND_INTERVAL_S 2
/* Of what a recording held when it was first seen, only the end is news. */
#define RECENT_S 120
#define CROWD_SUBJECTS 30

typedef struct {
  gint64 recording_id;
  gint64 subject_id;
  /* NULL while the recording is not loaded, or its file is not the one that was reviewed. */
  BwWatch *watch;
  BwLiveStatus status;
  gboolean finish_asked;
  /* Only once it has been seen to grow is anything in it news. */
  gboolean has_grown;
  BwNews *news;
  /* The last that news was taken from. */
  BwAnalysis *told_of;
} Entry;

struct _BwLive {
  GObject parent_instance;

  BwReview *review;
  GHashTable *entries;
  double stall_s;
  guint timer;
  GCancellable *cancellable;
  gboolean running;
};

G_DEFINE_FINAL_TYPE (BwLive, bw_live, G_TYPE_OBJECT)

enum {
  CHANGED,
  ALERT,
  STALLED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  g_clear_pointer (&entry->watch, bw_watch_unref);
  g_clear_pointer (&entry->told_of, bw_analysis_unref);
  bw_news_free (entry->news);
  g_free (entry);
}

static BwSnapshot *
find_snapshot (const BwLive *self, gint64 recording_id)
{
  BwRecording *recording = bw_review_find_recording (self->review, recording_id);

  return recording != NULL ? bw_recording_get_snapshot (recording) : NULL;
}

static Entry *
ensure_entry (BwLive *self, const BwSnapshot *shown)
{
  Entry *entry = g_hash_table_lookup (self->entries, &shown->recording_id);

  if (entry == NULL) {
    entry = g_new0 (Entry, 1);
    entry->recording_id = shown->recording_id;
    entry->news = bw_news_new (bw_snapshot_analysis (shown)->duration_s - RECENT_S);
    g_hash_table_insert (self->entries, &entry->recording_id, entry);
  }
  entry->subject_id = shown->subject_id;
  return entry;
}

static void
tell_news (BwLive *self, Entry *entry)
{
  BwSnapshot *present = find_snapshot (self, entry->recording_id);

  if (!entry->has_grown || present == NULL || present->load->analysis == entry->told_of)
    return;

  g_autoptr (BwSnapshot) shown = bw_snapshot_ref (present);
  g_autoptr (GArray) news = bw_news_take (entry->news, shown->assessment, !shown->load->grown);

  g_clear_pointer (&entry->told_of, bw_analysis_unref);
  entry->told_of = bw_analysis_ref (shown->load->analysis);
  for (guint i = 0; i < news->len; i++)
    if (bw_episode_kind_alerts (BW_EPISODE (news, i)->kind))
      g_signal_emit (self, signals[ALERT], 0, shown, BW_EPISODE (news, i));
}

static gboolean
set_state (BwLive *self, Entry *entry, BwLiveState state)
{
  const BwLiveState before = entry->status.state;
  BwSnapshot *shown = find_snapshot (self, entry->recording_id);

  entry->status.state = state;
  if (before == BW_LIVE_GROWING && state == BW_LIVE_STALLED && shown != NULL)
    g_signal_emit (self, signals[STALLED], 0, shown);
  return state != before;
}

static BwLiveState
judge_state (const BwLive *self, const Entry *entry)
{
  const BwWatch *watch = entry->watch;
  const BwStall stall = { entry->status.grown_us, watch->stall.usual_wait_s };

  if (watch->finished)
    return BW_LIVE_NONE;
  if (watch->ahead && !watch->broken)
    return BW_LIVE_GROWING;
  if (watch->identity != NULL)
    return BW_LIVE_STALLED;
  if (entry->status.state == BW_LIVE_GROWING &&
      (watch->broken || bw_stall_is_due (&stall, g_get_real_time (), self->stall_s)))
    return BW_LIVE_STALLED;
  return entry->status.state;
}

static void
plan_row (GPtrArray *rows, const BwEntity *row, const BwWatch *watch)
{
  /* Someone else may have filed it anew during the round. */
  if (!g_str_equal (row->recording.content, watch->row->recording.content))
    return;

  BwEntity *longer = bw_entity_copy (row);

  bw_identity_pass_on (watch->identity, longer);
  g_ptr_array_add (rows, longer);
}

/* Returns whether the recording has something new to show. */
static gboolean
take_round (BwLive *self, Entry *entry, GPtrArray *rows)
{
  BwWatch *watch = entry->watch;
  BwRecording *recording = bw_review_find_recording (self->review, entry->recording_id);
  g_autoptr (BwAnalysis) analysis = g_steal_pointer (&watch->analysis);
  const gboolean broken = watch->broken;

  if (recording != NULL && watch->identity != NULL)
    plan_row (rows, bw_recording_get_row (recording), watch);
  g_clear_pointer (&watch->identity, bw_entity_unref);
  if (recording != NULL && analysis != NULL) {
    g_autoptr (BwLoad) load = bw_load_new_grown (watch->load, analysis);

    bw_recording_show (recording, load);
  }
  if (recording != NULL && broken)
    bw_recording_invalidate (recording);
  if (broken)
    g_clear_pointer (&entry->watch, bw_watch_unref);
  watch = entry->watch;
  if (watch != NULL)
    watch->finished = FALSE;
  return analysis != NULL || broken;
}

static void
on_round_done (GObject *object, GAsyncResult *result, gpointer data)
{
  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  BwLive *self = data;
  const GPtrArray *watches = g_task_get_task_data (G_TASK (result));
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  gboolean has_news = FALSE;
  gboolean changed = FALSE;

  self->running = FALSE;
  for (guint i = 0; i < watches->len; i++) {
    const BwWatch *watch = watches->pdata[i];
    Entry *entry = g_hash_table_lookup (self->entries, &watch->row->id);

    entry->status.grown_us = MAX (entry->status.grown_us, watch->stall.grown_us);
    entry->has_grown |= watch->ahead || watch->identity != NULL;
    changed |= set_state (self, entry, judge_state (self, entry));
    has_news |= take_round (self, entry, rows);
  }
  bw_review_write (self->review, rows);
  if (has_news)
    bw_review_refresh (self->review);
  for (guint i = 0; i < watches->len; i++)
    tell_news (self,
               g_hash_table_lookup (self->entries, &((BwWatch *) watches->pdata[i])->row->id));
  if (changed)
    g_signal_emit (self, signals[CHANGED], 0);
}

static void
run_round (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const GPtrArray *watches = data;

  for (guint i = 0; i < watches->len && !g_cancellable_is_cancelled (cancellable); i++) {
    BwWatch *watch = watches->pdata[i];

    bw_watch_run (watch, cancellable);
    if (watch->identity != NULL &&
        !g_str_equal (watch->identity->recording.content, watch->row->recording.content))
      bw_cache_erase (watch->row->recording.content);
  }
  g_task_return_boolean (task, TRUE);
}

/* NULL if the recording needs no round now. */
static BwWatch *
prepare_watch (BwLive *self, BwRecording *recording, gboolean in_crowd)
{
  const BwSnapshot *shown = bw_recording_get_snapshot (recording);
  const BwEntity *row = bw_recording_get_row (recording);

  if (shown == NULL || bw_recording_get_progress (recording) >= 0 ||
      bw_recording_get_file_state (recording) != BW_FILE_SAME ||
      !bw_follower_takes_format (bw_snapshot_analysis (shown)->format))
    return NULL;

  Entry *entry = ensure_entry (self, shown);
  BwWatch *watch = entry->watch;

  if (watch != NULL &&
      (!g_str_equal (watch->row->recording.uri, row->recording.uri) ||
       (watch->dormant && (watch->load != shown->load || entry->status.state == BW_LIVE_GROWING))))
    g_clear_pointer (&entry->watch, bw_watch_unref);
  if (entry->watch == NULL)
    entry->watch = bw_watch_new ();
  watch = entry->watch;
  if (watch->dormant)
    return NULL;
  g_clear_pointer (&watch->row, bw_entity_unref);
  g_clear_pointer (&watch->load, bw_load_unref);
  watch->row = bw_entity_ref (row);
  watch->load = bw_load_ref (shown->load);
  watch->stall_s = self->stall_s;
  watch->in_crowd = in_crowd;
  watch->finish_asked = entry->finish_asked;
  entry->finish_asked = FALSE;
  return bw_watch_ref (watch);
}

static gboolean
has_left (gpointer id, gpointer entry, gpointer review)
{
  return bw_review_find_recording (review, *(const gint64 *) id) == NULL;
}

/* Files are looked at now and then: monitors miss network shares and the sandbox's portal. */
static gboolean
start_round (gpointer data)
{
  BwLive *self = data;
  const GPtrArray *recordings = bw_review_get_recordings (self->review);

  if (self->running)
    return G_SOURCE_CONTINUE;

  g_autoptr (GPtrArray) watches = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_watch_unref);
  const gboolean in_crowd = bw_live_count (self, BW_LIVE_GROWING) >= CROWD_SUBJECTS;

  g_hash_table_foreach_remove (self->entries, has_left, self->review);
  for (guint i = 0; i < recordings->len; i++) {
    BwWatch *watch = prepare_watch (self, recordings->pdata[i], in_crowd);

    if (watch != NULL)
      g_ptr_array_add (watches, watch);
  }
  if (watches->len == 0)
    return G_SOURCE_CONTINUE;

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_round_done, self);

  self->running = TRUE;
  g_task_set_task_data (task, g_steal_pointer (&watches), (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, run_round);
  return G_SOURCE_CONTINUE;
}

BwLiveStatus
bw_live_get_recording_status (BwLive *self, gint64 recording_id)
{
  const Entry *entry = g_hash_table_lookup (self->entries, &recording_id);

  return entry != NULL ? entry->status : (BwLiveStatus){ BW_LIVE_NONE };
}

BwLiveStatus
bw_live_get_status (BwLive *self, gint64 subject_id)
{
  BwLiveStatus status = { BW_LIVE_NONE };
  GHashTableIter iter;
  gpointer value;

  g_hash_table_iter_init (&iter, self->entries);
  while (g_hash_table_iter_next (&iter, NULL, &value)) {
    const Entry *entry = value;

    /* A sensor that was started anew, and then ended properly, has made up for the one before. */
    if ((subject_id == 0 || entry->subject_id == subject_id) &&
        (entry->status.state == BW_LIVE_GROWING ||
         (status.state != BW_LIVE_GROWING && entry->status.grown_us > status.grown_us)))
      status = entry->status;
  }
  return status;
}

const char *
bw_live_state_name (BwLiveState state)
{
  static const char *const names[] = { NULL, "stalled", "growing" };

  return names[state];
}

guint
bw_live_count (BwLive *self, BwLiveState state)
{
  g_autoptr (GHashTable) subjects = g_hash_table_new (g_int64_hash, g_int64_equal);
  GHashTableIter iter;
  gpointer value;

  g_hash_table_iter_init (&iter, self->entries);
  while (g_hash_table_iter_next (&iter, NULL, &value)) {
    Entry *entry = value;

    if (entry->status.state == state && bw_live_get_status (self, entry->subject_id).state == state)
      g_hash_table_add (subjects, &entry->subject_id);
  }
  return g_hash_table_size (subjects);
}

void
bw_live_expect (BwLive *self, gint64 recording_id)
{
  const BwSnapshot *shown = find_snapshot (self, recording_id);

  if (shown == NULL || !bw_follower_takes_format (bw_snapshot_analysis (shown)->format))
    return;

  Entry *entry = ensure_entry (self, shown);

  entry->status.grown_us = g_get_real_time ();
  if (set_state (self, entry, BW_LIVE_GROWING))
    g_signal_emit (self, signals[CHANGED], 0);
}

void
bw_live_finish (BwLive *self, const char *path)
{
  const BwEntity *row = bw_row_set_find_path (bw_review_get_row_set (self->review), path);
  const BwSnapshot *shown = row != NULL ? find_snapshot (self, row->id) : NULL;

  if (shown != NULL)
    ensure_entry (self, shown)->finish_asked = TRUE;
}

void
bw_live_finish_stalled (BwLive *self)
{
  GHashTableIter iter;
  gpointer entry;

  g_hash_table_iter_init (&iter, self->entries);
  while (g_hash_table_iter_next (&iter, NULL, &entry))
    if (((Entry *) entry)->status.state == BW_LIVE_STALLED)
      set_state (self, entry, BW_LIVE_NONE);
  g_signal_emit (self, signals[CHANGED], 0);
}

void
bw_live_announce (BwLive *self, gint64 recording_id)
{
  BwSnapshot *shown = find_snapshot (self, recording_id);

  if (shown == NULL)
    return;

  const GArray *episodes = shown->assessment->episodes;
  const BwEpisode *gravest = NULL;

  g_array_unref (bw_news_take (ensure_entry (self, shown)->news, shown->assessment, TRUE));
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS && gravest == NULL; rank++)
    for (guint i = 0; i < episodes->len; i++) {
      const BwEpisode *episode = BW_EPISODE (episodes, i);

      if (episode->kind == bw_episode_kind_by_gravity (rank) &&
          bw_episode_kind_alerts (episode->kind) && bw_episode_stands (episode) &&
          (gravest == NULL || bw_episode_compare_gravity (episode, gravest) < 0))
        gravest = episode;
    }
  if (gravest != NULL)
    g_signal_emit (self, signals[ALERT], 0, shown, gravest);
}

void
bw_live_set_stall_s (BwLive *self, double stall_s)
{
  self->stall_s = stall_s;
}

BwLive *
bw_live_new (BwReview *review)
{
  BwLive *self = g_object_new (BW_TYPE_LIVE, NULL);

  self->review = g_object_ref (review);
  self->timer = g_timeout_add (1000 * ROUND_INTERVAL_S, start_round, self);
  return self;
}

static void
bw_live_finalize (GObject *object)
{
  BwLive *self = BW_LIVE (object);

  g_source_remove (self->timer);
  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  g_hash_table_unref (self->entries);
  g_object_unref (self->review);
  G_OBJECT_CLASS (bw_live_parent_class)->finalize (object);
}

static void
bw_live_class_init (BwLiveClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_live_finalize;
  signals[CHANGED] = g_signal_new ("changed", BW_TYPE_LIVE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 0);
  signals[ALERT] = g_signal_new ("alert", BW_TYPE_LIVE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_POINTER);
  signals[STALLED] = g_signal_new ("stalled", BW_TYPE_LIVE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
bw_live_init (BwLive *self)
{
  self->entries = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, entry_free);
  self->cancellable = g_cancellable_new ();
  self->stall_s = BW_STALL_LEAST_S;
}
