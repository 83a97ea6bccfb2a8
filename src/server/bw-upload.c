/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An upload is written to a folder of its own as it comes, analysed there, flushed to disk, moved
 * out of “incoming”, and entered in the review. Only then is it answered, or listed. */

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/bw-json.h"
#include "base/bw-output.h"
#include "clinic/bw-protocol.h"
#include "review/import/bw-filing.h"
#include "review/import/bw-load-pool.h"
#include "review/import/bw-subject-rule.h"
#include "server/bw-commits.h"
#include "server/bw-routes.h"

#define MOST_PARTS 1000
#define TURN_BYTES (256 << 10)

typedef struct {
  char *path;
  /* -1 for the only part of a plain upload, which takes the whole body. */
  gint64 size;
} Part;

typedef struct {
  BwRequest *request;
  BwOptions *options;
  /* Removed with the upload, unless that was entered in the review. */
  char *folder;
  GArray *parts;
  guint n_opened;
  int descriptor;
  gint64 part_left;
  gint64 n_received;
  int failure;
  BwLoad *load;
  gint64 id;
  guint status;
} Upload;

#define PART(upload, i) (&g_array_index ((upload)->parts, Part, (i)))

static void
upload_free (Upload *self)
{
  if (self->descriptor >= 0)
    close (self->descriptor);
  if (self->folder != NULL)
    bw_remove_folder (self->folder);
  for (guint i = 0; i < self->parts->len; i++)
    g_free (PART (self, i)->path);
  self->request->service->n_uploading--;
  g_array_unref (self->parts);
  g_clear_pointer (&self->load, bw_load_unref);
  bw_options_free (self->options);
  bw_request_unref (self->request);
  g_free (self->folder);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Upload, upload_free)

void
bw_uploads_clean (const BwService *service)
{
  g_autofree char *incoming = g_build_filename (service->files_path, "incoming", NULL);

  bw_remove_folder (incoming);
}

static void
add_part (Upload *self, const char *name, gint64 size)
{
  g_autofree char *safe = bw_protocol_safe_name (name);
  const Part part = { g_build_filename (self->folder, safe, NULL), size };

  g_array_append_val (self->parts, part);
}

static gboolean
read_query (Upload *self, GError **error)
{
  const char *query = g_uri_get_query (soup_server_message_get_uri (self->request->message));
  GUriParamsIter iter;
  gboolean good = TRUE;
  char *key;
  char *value;

  g_uri_params_iter_init (&iter, query != NULL ? query : "", -1, "&", G_URI_PARAMS_WWW_FORM);
  while (good && g_uri_params_iter_next (&iter, &key, &value, error)) {
    const char *name = strchr (value, ':');

    if (g_str_equal (key, "part") && name != NULL && g_ascii_isdigit (*value) &&
        self->parts->len < MOST_PARTS)
      add_part (self, name + 1, g_ascii_strtoll (value, NULL, 10));
    else if (!g_str_equal (key, "name") && bw_setting_find (key) == NULL)
      good = bw_options_set (self->options, key, value, error);
    g_free (key);
    g_free (value);
  }
  if (*error == NULL && self->options->subject_from == BW_SUBJECT_FROM_FOLDER)
    bw_set_error (error, BW_ERROR_BAD_OPTION, "An upload has no folder. Give its name as subject.");
  if (self->parts->len == 0)
    add_part (self, bw_request_get (self->request, "name"), -1);
  return *error == NULL;
}

/* Opens the next part once the last is full. Returns FALSE if there is none, or that fails. */
static gboolean
advance (Upload *self)
{
  while (self->part_left == 0 && self->failure == 0) {
    if (self->descriptor >= 0 && close (self->descriptor) != 0)
      self->failure = errno;
    self->descriptor = -1;
    if (self->n_opened == self->parts->len)
      return FALSE;
    self->part_left = PART (self, self->n_opened)->size;
    self->descriptor =
        open (PART (self, self->n_opened++)->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (self->descriptor < 0)
      self->failure = errno;
  }
  return self->failure == 0;
}

static void
on_chunk (SoupServerMessage *message, GBytes *chunk, gpointer data)
{
  Upload *self = data;
  gsize left;
  const char *bytes = g_bytes_get_data (chunk, &left);

  /* libsoup reads for as long as a quick sender sends, and meanwhile answers nobody else. */
  if ((self->n_received + (gint64) left) / TURN_BYTES > self->n_received / TURN_BYTES)
    bw_request_give_way (self->request);
  self->n_received += (gint64) left;
  if (self->n_received > self->request->service->most_upload_bytes)
    self->failure = EMSGSIZE;
  while (left > 0 && advance (self)) {
    const gssize written = write (self->descriptor, bytes,
                                  self->part_left < 0 ? left : MIN (left, (gsize) self->part_left));

    if (written < 0 && errno != EINTR)
      self->failure = errno;
    if (written <= 0)
      continue;
    bytes += written;
    left -= written;
    if (self->part_left > 0)
      self->part_left -= written;
  }
  if (left > 0 && self->failure == 0)
    self->failure = EEXIST;
}

static Upload *
take_upload (SoupServerMessage *message)
{
  Upload *self = g_object_steal_data (G_OBJECT (message), "bw-upload");

  if (self != NULL)
    g_signal_handlers_disconnect_by_data (message, self);
  return self;
}

static void
on_abandoned (SoupServerMessage *message, gpointer data)
{
  upload_free (take_upload (message));
}

static char *
too_large (const BwService *service)
{
  return g_strdup_printf ("An upload may have at most %" G_GOFFSET_FORMAT
                          " MiB. Split the recording.",
                          service->most_upload_bytes >> 20);
}

void
bw_upload_begin (BwRequest *request)
{
  BwService *service = request->service;
  g_autofree char *name = g_uuid_string_random ();
  g_autofree char *limit = too_large (service);
  g_autoptr (Upload) self = g_new0 (Upload, 1);
  g_autoptr (GError) error = NULL;

  *self = (Upload){ bw_request_ref (request), bw_options_new (),
                    g_build_filename (service->files_path, "incoming", name, NULL),
                    g_array_new (FALSE, FALSE, sizeof (Part)), .descriptor = -1 };
  if (++service->n_uploading > BW_MOST_UPLOADS) {
    bw_request_refuse (request, SOUP_STATUS_SERVICE_UNAVAILABLE,
                       "Too many uploads are under way. Try again shortly.");
  } else if (soup_message_headers_get_content_length (soup_server_message_get_request_headers (
                 request->message)) > service->most_upload_bytes) {
    bw_request_refuse (request, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE, limit);
  } else if (!read_query (self, &error)) {
    bw_request_refuse (request, SOUP_STATUS_BAD_REQUEST, error->message);
  } else {
    if (!bw_make_folder (self->folder, NULL))
      self->failure = ENOSPC;
    soup_message_body_set_accumulate (soup_server_message_get_request_body (request->message),
                                      FALSE);
    g_signal_connect (request->message, "got-chunk", G_CALLBACK (on_chunk), self);
    g_signal_connect (request->message, "finished", G_CALLBACK (on_abandoned), self);
    g_signal_connect (request->message, "disconnected", G_CALLBACK (on_abandoned), self);
    g_object_set_data (G_OBJECT (request->message), "bw-upload", g_steal_pointer (&self));
  }
}

static void
fail_to_store (Upload *self)
{
  g_autofree char *limit = too_large (self->request->service);

  if (self->failure == EMSGSIZE)
    bw_request_fail (self->request, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE, limit);
  else if (self->failure == EEXIST)
    bw_request_fail (self->request, SOUP_STATUS_BAD_REQUEST,
                     "The parts must have different names, and sizes that add up to the body’s.");
  else
    bw_request_fail (self->request, SOUP_STATUS_INSUFFICIENT_STORAGE,
                     "The server could not store the upload; its disk may be full. Nothing was "
                     "kept. Send it again later.");
}

/* Whose the sender says it is; "" if they do not. */
static char *
spell_said (const BwClaim *claim)
{
  g_autoptr (BwOptions) said = bw_options_new ();

  if (claim->name_asked)
    said->subject = g_strdup (claim->name);
  if (claim->identifier_asked)
    said->identifier = g_strdup (claim->identifier);
  return bw_options_to_string (said);
}

/* Whether a repeat asks for another subject. One that says what was said before does not, or a
 * retry would undo a reviewer's move. */
static gboolean
asks_to_move (const Upload *self, const BwRowSet *row_set, const BwEntity *same, const char *said)
{
  const BwEntity *own = bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, same->recording.subject_id);

  return own != NULL && !g_str_equal (said, same->recording.said) &&
         !bw_subject_rule_agrees (row_set, self->load->claim, own);
}

static GPtrArray *
plan (gpointer data)
{
  Upload *self = data;
  BwReview *review = self->request->service->review;
  const BwRowSet *row_set = bw_review_get_row_set (review);
  BwClaim *claim = self->load->claim;
  const BwEntity *same = bw_row_set_find_content (row_set, self->load->identity->recording.content);
  BwRecording *present = same != NULL ? bw_review_find_recording (review, same->id) : NULL;
  g_autofree char *said = spell_said (claim);
  const gboolean has_sender = present != NULL && *same->recording.sender != '\0';
  const gboolean moving = present != NULL && asks_to_move (self, row_set, same, said);
  const gboolean on_disk = present != NULL && bw_recording_get_file_state (present) == BW_FILE_SAME;

  self->status = on_disk ? SOUP_STATUS_OK : SOUP_STATUS_CREATED;
  self->id = same != NULL ? same->id : 0;
  if (moving && has_sender && !self->request->reviewer &&
      !g_str_equal (same->recording.sender, self->request->caller))
    self->status = SOUP_STATUS_CONFLICT;
  /* Any other repeat changes nothing, unless it brings back a file that the server has lost. */
  if (self->status == SOUP_STATUS_CONFLICT || (on_disk && !moving))
    return NULL;
  if (present != NULL && !moving)
    claim->name_asked = claim->identifier_asked = FALSE;
  bw_entity_set_text (&claim->sender, has_sender ? same->recording.sender : self->request->caller);
  self->load->lost_id = on_disk ? 0 : self->id;

  GPtrArray *rows = bw_load_plan_add (self->load, row_set, self->request->caller);
  BwEntity *recording = rows->pdata[rows->len - 1];

  if (present == NULL || moving)
    bw_entity_set_text (&recording->recording.said, said);
  self->id = recording->id;
  return rows;
}

/* A notice that names a subject of another sender is for reviewers, who find it in the history. */
static gboolean
may_hear (const Upload *self, const BwEventRow *event)
{
  const BwRowSet *row_set = bw_review_get_row_set (self->request->service->review);
  const gint64 ids[] = { event->subject_id, event->other_subject_id };

  for (gsize i = 0; i < G_N_ELEMENTS (ids) && !self->request->reviewer; i++) {
    const BwEntity *subject = bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, ids[i]);

    if (subject != NULL && !g_str_equal (subject->subject.sender, self->request->caller))
      return FALSE;
  }
  return TRUE;
}

static void
answer (const Upload *self, const GPtrArray *rows)
{
  GString *json = g_string_new ("{");
  guint n_notices = 0;

  bw_json_number (json, "id", (double) self->id, 0);
  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (row->table != BW_TABLE_EVENTS || !may_hear (self, &row->event))
      continue;
    if (n_notices++ == 0)
      bw_json_open (json, "notices", '[');
    bw_json_string (json, NULL, row->event.text);
  }
  if (n_notices > 0)
    bw_json_close (json, ']');
  bw_request_answer_json (self->request, self->status, g_string_append_c (json, '}'));
}

static void
finish (gpointer data, GPtrArray *rows, const GError *error)
{
  g_autoptr (Upload) self = data;

  if (error != NULL) {
    fail_to_store (self);
    return;
  }
  if (self->status == SOUP_STATUS_CONFLICT) {
    bw_request_fail (self->request, self->status,
                     "Another sender has sent this same recording for another subject. Check the "
                     "file, or ask the clinic to move it.");
    return;
  }
  if (rows != NULL)
    bw_review_add (self->request->service->review, rows, self->load);
  if (self->status == SOUP_STATUS_CREATED) {
    g_clear_pointer (&self->folder, g_free);
    bw_live_announce (self->request->service->live, self->id);
  }
  answer (self, rows);
}

static void
settle_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Upload *self = data;
  const char *files_path = self->request->service->files_path;
  g_autofree char *folder =
      g_build_filename (files_path, strrchr (self->folder, G_DIR_SEPARATOR) + 1, NULL);
  g_autofree char *above = g_path_get_dirname (files_path);

  for (guint i = 0; i < self->parts->len; i++) {
    g_autoptr (BwFile) file = bw_file_open (PART (self, i)->path, NULL);

    if (file == NULL || fsync (file->descriptor) != 0)
      self->failure = EIO;
  }
  bw_sync_folder (self->folder);
  if (self->failure == 0 && g_rename (self->folder, folder) != 0)
    self->failure = errno;
  if (self->failure == 0) {
    bw_load_move (self->load, folder);
    g_free (self->folder);
    self->folder = g_steal_pointer (&folder);
    bw_sync_folder (files_path);
    bw_sync_folder (above);
  }
  g_task_return_boolean (task, TRUE);
}

static void
on_settled (GObject *object, GAsyncResult *result, gpointer data)
{
  static const BwCommitSteps steps = { plan, finish };
  g_autoptr (Upload) self = data;
  BwCommits *commits = self->request->service->commits;

  if (self->failure != 0)
    fail_to_store (self);
  else
    bw_commits_add (commits, &steps, g_steal_pointer (&self));
}

static void
on_analysed (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (Upload) self = data;

  bw_load_run_finish (result);
  if (self->load->error != NULL) {
    bw_request_fail (self->request, SOUP_STATUS_UNPROCESSABLE_ENTITY, self->load->error->message);
    return;
  }

  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_settled, self);

  g_task_set_task_data (task, g_steal_pointer (&self), NULL);
  g_task_run_in_thread (task, settle_in_thread);
}

void
bw_upload_end (BwRequest *request)
{
  g_autoptr (Upload) self = take_upload (request->message);

  /* This makes the parts that are empty, and shows whether one is still wanted. */
  if (advance (self) && self->part_left > 0)
    self->failure = EEXIST;
  if (self->failure != 0) {
    fail_to_store (self);
    return;
  }

  BwLoad *load = bw_load_new (PART (self, 0)->path, self->options,
                              bw_review_get_settings (request->service->review));

  self->load = load;
  load->for_review = load->for_display = TRUE;
  bw_request_pause (request);
  bw_load_run_async (load, NULL, on_analysed, g_steal_pointer (&self));
}
