/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An upload is written to a folder of its own as it comes, analysed there, flushed to disk, moved
 * out of “incoming”, and entered in the review. Only then is it answered, or listed. */

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/bw-output.h"
#include "clinic/bw-protocol.h"
#include "review/import/bw-filing.h"
#include "review/import/bw-load-pool.h"
#include "server/bw-commits.h"
#include "server/bw-routes.h"

#define MOST_AT_ONCE 64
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
  if (++service->n_uploading > MOST_AT_ONCE) {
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

static GPtrArray *
plan (gpointer data)
{
  Upload *self = data;
  const BwRowSet *row_set = bw_review_get_row_set (self->request->service->review);
  const BwEntity *same = bw_row_set_find_content (row_set, self->load->identity->recording.content);
  BwRecording *present =
      same != NULL ? bw_review_find_recording (self->request->service->review, same->id) : NULL;

  /* A repeat changes nothing, unless it brings back a file that the server has lost. */
  if (present != NULL && bw_recording_get_file_state (present) == BW_FILE_SAME) {
    self->id = same->id;
    return NULL;
  }

  GPtrArray *rows = bw_load_plan_add (self->load, row_set);

  self->id = ((const BwEntity *) rows->pdata[rows->len - 1])->id;
  return rows;
}

static void
finish (gpointer data, GPtrArray *rows, const GError *error)
{
  g_autoptr (Upload) self = data;

  if (error != NULL) {
    fail_to_store (self);
    return;
  }
  if (rows != NULL) {
    bw_review_add (self->request->service->review, rows, self->load);
    g_clear_pointer (&self->folder, g_free);
  }
  bw_request_answer_id (self->request, rows != NULL ? SOUP_STATUS_CREATED : SOUP_STATUS_OK,
                        self->id);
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
