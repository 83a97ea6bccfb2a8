/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What a window's pages share: the open review, the preferences and the chosen subject. */

#include "app/bw-workspace.h"

#include <glib/gi18n.h>

#include "app/bw-clinic-account.h"
#include "config.h"

#define MOST_RECENT 8
#define WATCH_INTERVAL_S 3
#define WATCHED_KEY "watched-folder"

typedef struct {
  GStrv paths;
  BwOptions *options;
} Addition;

struct _BwWorkspace {
  GObject parent_instance;

  GSettings *settings;
  BwReview *review;
  BwImporter *importer;
  BwImportTable *table;
  /* Of the files that the user is adding: how many have come, the subject of all of them or else
   * 0, and how many things there were to tell. */
  guint n_added;
  gint64 added_subject_id;
  guint n_notices;
  BwTrendCache *trends;
  BwLive *live;
  BwClinicAccount *account;
  BwServerSync *sync;
  gint64 subject_id;
  /* For the review being opened, or the demo being written; NULL when there is neither. */
  GCancellable *opening;
  /* If it fails, the review in the data folder is opened instead. */
  gboolean may_fall_back;
  GQueue additions;
  /* NULL unless the demo was asked for, and its review is still the open one. */
  BwDemoWard *demo;
  /* The most jobs that were left at once since there were none. */
  guint most_jobs;
  guint watch_timer;
};

G_DEFINE_FINAL_TYPE (BwWorkspace, bw_workspace, G_TYPE_OBJECT)

enum {
  CHANGED,
  MESSAGE,
  FAILED,
  ARRIVED,
  ALERT,
  STALLED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
announce (BwWorkspace *self)
{
  const BwEntity *subject =
      self->review != NULL ? bw_row_set_get (bw_review_get_row_set (self->review), self->subject_id)
                           : NULL;

  if (subject == NULL || subject->removed)
    self->subject_id = 0;
  g_signal_emit (self, signals[CHANGED], 0);
}

void
bw_workspace_say (BwWorkspace *self, gboolean undoable, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_signal_emit (self, signals[MESSAGE], 0, text, undoable);
}

void
bw_workspace_fail (BwWorkspace *self, const char *heading, const char *message)
{
  g_signal_emit (self, signals[FAILED], 0, heading, message);
}

static void
on_arrived (BwWorkspace *self, guint n_arrived, guint n_alerting)
{
  g_signal_emit (self, signals[ARRIVED], 0, n_arrived, n_alerting);
}

static void
on_alert (BwWorkspace *self, BwSnapshot *shown, const BwEpisode *episode)
{
  g_signal_emit (self, signals[ALERT], 0, shown, episode);
}

static void
on_stalled (BwWorkspace *self, BwSnapshot *shown)
{
  g_signal_emit (self, signals[STALLED], 0, shown);
}

static void
on_delivered (BwWorkspace *self, guint n_sent, const char *refusal)
{
  if (refusal != NULL)
    bw_workspace_fail (self, _ ("The Clinic Refused a Recording"), refusal);
  if (n_sent > 0)
    bw_workspace_say (self, FALSE,
                      ngettext ("The clinic has received %u recording",
                                "The clinic has received %u recordings", n_sent),
                      n_sent);
}

static void
relink (BwWorkspace *self)
{
  BwServer *server = bw_clinic_account_get_server (self->account);

  g_clear_object (&self->sync);
  if (server != NULL && self->review != NULL) {
    self->sync = bw_server_sync_new (
        self->review, server,
        bw_clinic_account_reviews (self->account, bw_review_get_path (self->review)));
    g_signal_connect_object (self->sync, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
    g_signal_connect_object (self->sync, "arrived", G_CALLBACK (on_arrived), self,
                             G_CONNECT_SWAPPED);
    g_signal_connect_object (self->sync, "delivered", G_CALLBACK (on_delivered), self,
                             G_CONNECT_SWAPPED);
  }
  announce (self);
}

static void
on_account_trouble (BwWorkspace *self, const char *message)
{
  bw_workspace_say (self, FALSE, "%s", message);
}

BwServerSync *
bw_workspace_get_sync (BwWorkspace *self)
{
  return self->sync;
}

void
bw_workspace_set_clinic (BwWorkspace *self, BwServer *server, gboolean reviewing)
{
  bw_clinic_account_set (self->account, server,
                         reviewing && self->review != NULL ? bw_review_get_path (self->review)
                                                           : NULL);
}

static void
apply_settings (BwWorkspace *self)
{
  g_autofree char *author = g_settings_get_string (self->settings, "reviewer-name");

  if (self->review != NULL) {
    bw_review_set_author (self->review, author);
    bw_importer_set_usual_species (self->importer,
                                   g_settings_get_enum (self->settings, "usual-species"));
  }
  announce (self);
}

gboolean
bw_workspace_is_demo (BwWorkspace *self)
{
  return self->review != NULL && bw_demo_ward_has_review (bw_review_get_path (self->review));
}

/* The demo is left out, so that the next start shows the user's own work. */
static void
remember_review (BwWorkspace *self)
{
  g_auto (GStrv) before = g_settings_get_strv (self->settings, "recent-reviews");
  g_autofree char *uri = g_filename_to_uri (bw_review_get_path (self->review), NULL, NULL);
  const char *recent[MOST_RECENT + 1] = { uri };

  for (guint i = 0, n = 1; before[i] != NULL && n < MOST_RECENT; i++)
    if (!g_str_equal (before[i], uri))
      recent[n++] = before[i];
  if (!bw_workspace_is_demo (self))
    g_settings_set_strv (self->settings, "recent-reviews", recent);
}

static void
addition_free (gpointer data)
{
  Addition *addition = data;

  g_strfreev (addition->paths);
  bw_options_free (addition->options);
  g_free (addition);
}

static void
flush_additions (BwWorkspace *self)
{
  while (self->review != NULL && self->opening == NULL && self->additions.length > 0) {
    Addition *addition = g_queue_pop_head (&self->additions);

    if (bw_workspace_get_progress (self, NULL) == 0)
      self->n_added = self->n_notices = 0;
    if (bw_workspace_is_demo (self))
      bw_importer_add (self->importer, (const char *const *) addition->paths, addition->options);
    else
      bw_import_table_add (self->table, (const char *const *) addition->paths, addition->options);
    addition_free (addition);
  }
}

static void
queue_addition (BwWorkspace *self, const char *const *paths, const BwOptions *options)
{
  g_queue_push_tail (&self->additions, g_memdup2 (&(Addition){ g_strdupv ((char **) paths),
                                                               bw_options_copy (options) },
                                                  sizeof (Addition)));
}

void
bw_workspace_add (BwWorkspace *self, const char *const *paths, const BwOptions *options)
{
  queue_addition (self, paths, options);
  /* Real recordings do not go among the synthetic ones. */
  if (self->opening == NULL && bw_workspace_is_demo (self))
    bw_workspace_open_last (self);
  flush_additions (self);
}

static void
close_review (BwWorkspace *self)
{
  g_clear_object (&self->sync);
  g_clear_object (&self->live);
  g_clear_object (&self->trends);
  g_clear_object (&self->table);
  g_clear_object (&self->importer);
  if (self->review != NULL)
    g_signal_handlers_disconnect_by_data (self->review, self);
  g_clear_object (&self->review);
}

/* The wall turns to the subject that was opened, or to all if there were several. */
static void
on_added (BwWorkspace *self, const GPtrArray *rows, gboolean watched)
{
  const gint64 subject_id = ((const BwEntity *) rows->pdata[rows->len - 1])->recording.subject_id;

  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (row->table != BW_TABLE_EVENTS)
      continue;
    if (self->n_notices++ == 0 || watched)
      bw_workspace_say (self, FALSE, "%s", row->event.text);
    else
      bw_workspace_say (self, FALSE,
                        ngettext ("History has %u notice about these files",
                                  "History has %u notices about these files", self->n_notices),
                        self->n_notices);
  }
  if (watched)
    return;
  self->added_subject_id =
      self->n_added++ == 0 || self->added_subject_id == subject_id ? subject_id : 0;

  g_autoptr (GPtrArray) own =
      bw_row_set_list_recordings (bw_review_get_row_set (self->review), subject_id, FALSE);

  if (own->len < bw_review_get_recordings (self->review)->len)
    bw_workspace_set_subject (self, self->added_subject_id);
}

static void
on_opened (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  BwReview *review = bw_review_open_finish (result, &error);

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  BwWorkspace *self = data;

  g_clear_object (&self->opening);
  if (review == NULL) {
    g_autofree char *standard = bw_review_default_path ();

    if (self->may_fall_back)
      bw_workspace_open (self, standard, BW_OPEN_OR_MAKE);
    else
      g_queue_clear_full (&self->additions, addition_free);
    announce (self);
    bw_workspace_fail (self, _ ("The Review Cannot Be Opened"), error->message);
    return;
  }
  close_review (self);
  self->review = review;
  if (!bw_workspace_is_demo (self))
    g_clear_pointer (&self->demo, bw_demo_ward_free);
  self->importer = bw_importer_new (review);
  self->table = bw_import_table_new (review, self->importer);
  self->trends = bw_trend_cache_new (review);
  self->live = bw_live_new (review);
  g_signal_connect_object (self->live, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->live, "alert", G_CALLBACK (on_alert), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->live, "stalled", G_CALLBACK (on_stalled), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->table, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->importer, "added", G_CALLBACK (on_added), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->review, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->importer, "changed", G_CALLBACK (announce), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->trends, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  remember_review (self);
  flush_additions (self);
  apply_settings (self);
  relink (self);
}

static void
begin_opening (BwWorkspace *self)
{
  g_cancellable_cancel (self->opening);
  g_clear_object (&self->opening);
  self->opening = g_cancellable_new ();
  self->may_fall_back = FALSE;
}

void
bw_workspace_open (BwWorkspace *self, const char *path, BwOpenMode mode)
{
  const gboolean as_copy = mode == BW_OPEN_AS_COPY;
  BwSaver *saver = self->review != NULL ? bw_review_get_saver (self->review) : NULL;

  if (saver != NULL && !as_copy && !bw_saver_flush (saver)) {
    g_queue_clear_full (&self->additions, addition_free);
    bw_workspace_fail (self, _ ("This Review Is Not Saved"),
                       _ ("Save a copy of it first, so that nothing is lost."));
    return;
  }
  begin_opening (self);
  bw_review_open_async (path, mode != BW_OPEN_EXISTING, as_copy ? self->review : NULL,
                        self->opening, on_opened, self);
  announce (self);
}

void
bw_workspace_open_last (BwWorkspace *self)
{
  g_auto (GStrv) recent = g_settings_get_strv (self->settings, "recent-reviews");
  g_autofree char *standard = bw_review_default_path ();
  g_autofree char *last = recent[0] != NULL ? g_filename_from_uri (recent[0], NULL, NULL) : NULL;
  const gboolean is_standard = last == NULL || g_str_equal (last, standard);

  /* One on a disk that is not there today must not be made anew, empty. */
  bw_workspace_open (self, is_standard ? standard : last,
                     is_standard ? BW_OPEN_OR_MAKE : BW_OPEN_EXISTING);
  self->may_fall_back = !is_standard;
}

gboolean
bw_workspace_is_opening (BwWorkspace *self)
{
  return self->opening != NULL;
}

static void
on_demo_prepared (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  BwDemoWard *demo = bw_demo_ward_prepare_finish (result, &error);
  BwWorkspace *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  g_clear_object (&self->opening);
  if (demo == NULL) {
    announce (self);
    bw_workspace_fail (self, _ ("The Demo Cannot Be Written"), error->message);
    return;
  }
  g_clear_pointer (&self->demo, bw_demo_ward_free);
  self->demo = demo;
  queue_addition (self, (const char *const[]){ demo->recordings_path, NULL }, NULL);
  bw_workspace_open (self, demo->review_path, BW_OPEN_OR_MAKE);
}

void
bw_workspace_open_demo (BwWorkspace *self, BwDemoKind kind)
{
  /* A live one's folder is made anew, so it must not be open. */
  if (kind == BW_DEMO_LIVE && bw_workspace_is_demo (self)) {
    close_review (self);
    g_clear_pointer (&self->demo, bw_demo_ward_free);
  }
  begin_opening (self);
  bw_demo_ward_prepare_async (kind, self->opening, on_demo_prepared, self);
  announce (self);
}

void
bw_workspace_cancel (BwWorkspace *self)
{
  g_cancellable_cancel (self->opening);
  g_clear_object (&self->opening);
  g_queue_clear_full (&self->additions, addition_free);
  if (self->review != NULL) {
    bw_import_table_cancel (self->table);
    bw_importer_cancel (self->importer);
    bw_review_cancel_loading (self->review);
  }
  announce (self);
}

guint
bw_workspace_get_progress (BwWorkspace *self, double *fraction)
{
  double done = 0;
  const guint n = self->review != NULL ? bw_importer_count_running (self->importer, &done) +
                                             bw_import_table_count_looking (self->table) +
                                             bw_review_count_loading (self->review, &done)
                                       : 0;

  self->most_jobs = n > 0 ? MAX (self->most_jobs, n) : 0;
  if (fraction != NULL)
    *fraction = n > 0 ? (self->most_jobs - n + done) / self->most_jobs : 0;
  return n;
}

GSettings *
bw_workspace_get_settings (BwWorkspace *self)
{
  return self->settings;
}

BwReview *
bw_workspace_get_review (BwWorkspace *self)
{
  return self->review;
}

BwImporter *
bw_workspace_get_importer (BwWorkspace *self)
{
  return self->importer;
}

BwImportTable *
bw_workspace_get_import_table (BwWorkspace *self)
{
  return self->table;
}

BwLive *
bw_workspace_get_live (BwWorkspace *self)
{
  return self->live;
}

BwTrendCache *
bw_workspace_get_trends (BwWorkspace *self)
{
  return self->trends;
}

BwSnapshot *
bw_workspace_find_snapshot (BwWorkspace *self, gint64 recording_id)
{
  BwRecording *recording =
      self->review != NULL ? bw_review_find_recording (self->review, recording_id) : NULL;

  return recording != NULL ? bw_recording_get_snapshot (recording) : NULL;
}

GPtrArray *
bw_workspace_list_snapshots (BwWorkspace *self, gint64 subject_id)
{
  return self->review != NULL ? bw_review_list_snapshots (self->review, subject_id)
                              : bw_snapshot_list_new ();
}

gint64
bw_workspace_get_subject (BwWorkspace *self)
{
  return self->subject_id;
}

void
bw_workspace_set_subject (BwWorkspace *self, gint64 subject_id)
{
  if (self->subject_id == subject_id)
    return;
  self->subject_id = subject_id;
  announce (self);
}

char *
bw_workspace_dup_watched (BwWorkspace *self)
{
  return self->review != NULL
             ? g_filename_from_uri (
                   bw_row_set_get_setting (bw_review_get_row_set (self->review), WATCHED_KEY), NULL,
                   NULL)
             : NULL;
}

/* The folder is looked through now and then: file monitors miss network shares and the portal. */
static gboolean
look_at_watched (gpointer data)
{
  BwWorkspace *self = data;
  g_autofree char *folder = bw_workspace_dup_watched (self);

  if (folder != NULL)
    bw_importer_add_news (self->importer, folder);
  return G_SOURCE_CONTINUE;
}

void
bw_workspace_watch (BwWorkspace *self, const char *folder)
{
  g_autofree char *uri = folder != NULL ? g_filename_to_uri (folder, NULL, NULL) : NULL;

  bw_review_write_row (self->review, bw_setting_row_new (WATCHED_KEY, uri));
  look_at_watched (self);
}

BwWorkspace *
bw_workspace_new (void)
{
  return g_object_new (BW_TYPE_WORKSPACE, NULL);
}

static void
bw_workspace_dispose (GObject *object)
{
  BwWorkspace *self = BW_WORKSPACE (object);

  g_cancellable_cancel (self->opening);
  g_clear_object (&self->opening);
  g_clear_pointer (&self->demo, bw_demo_ward_free);
  g_clear_handle_id (&self->watch_timer, g_source_remove);
  g_queue_clear_full (&self->additions, addition_free);
  close_review (self);
  G_OBJECT_CLASS (bw_workspace_parent_class)->dispose (object);
}

static void
bw_workspace_finalize (GObject *object)
{
  g_object_unref (BW_WORKSPACE (object)->account);
  g_object_unref (BW_WORKSPACE (object)->settings);
  G_OBJECT_CLASS (bw_workspace_parent_class)->finalize (object);
}

static void
bw_workspace_class_init (BwWorkspaceClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = bw_workspace_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_workspace_finalize;
  signals[CHANGED] = g_signal_new ("changed", BW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[MESSAGE] = g_signal_new ("message", BW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
  signals[FAILED] = g_signal_new ("failed", BW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
  signals[ARRIVED] = g_signal_new ("arrived", BW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
  signals[ALERT] = g_signal_new ("alert", BW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_POINTER);
  signals[STALLED] = g_signal_new ("stalled", BW_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
bw_workspace_init (BwWorkspace *self)
{
  self->settings = g_settings_new (APP_ID);
  self->account = bw_clinic_account_new (self->settings);
  self->watch_timer = g_timeout_add_seconds (WATCH_INTERVAL_S, look_at_watched, self);
  g_signal_connect_object (self->settings, "changed", G_CALLBACK (apply_settings), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->account, "changed", G_CALLBACK (relink), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->account, "trouble", G_CALLBACK (on_account_trouble), self,
                           G_CONNECT_SWAPPED);
}
