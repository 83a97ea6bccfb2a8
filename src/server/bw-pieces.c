/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The route that takes a growing recording in pieces, and files it once it can be read. */

#include "base/bw-json.h"
#include "clinic/bw-protocol.h"
#include "review/import/bw-filing.h"
#include "review/import/bw-load-pool.h"
#include "server/bw-commits.h"
#include "server/bw-piece-store.h"
#include "server/bw-routes.h"

#define MOST_PIECE_BYTES (4 << 20)

typedef struct {
  BwRequest *request;
  BwOptions *options;
  /* The recording's main file, and the file that the piece is of. */
  char *main_path;
  char *path;
  gint64 offset;
  GBytes *bytes;
  BwPieceResult result;
  gint64 size;
  BwLoad *load;
} Piece;

static void
piece_free (Piece *self)
{
  self->request->service->n_uploading--;
  bw_request_unref (self->request);
  bw_options_free (self->options);
  g_clear_pointer (&self->load, bw_load_unref);
  g_bytes_unref (self->bytes);
  g_free (self->main_path);
  g_free (self->path);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Piece, piece_free)

static const BwEntity *
find_row (const Piece *self)
{
  return bw_row_set_find_path (bw_review_get_row_set (self->request->service->review),
                               self->main_path);
}

static void
acknowledge (const Piece *self, const BwEntity *row, const char *unreadable)
{
  BwLive *live = self->request->service->live;
  GString *json = g_string_new ("{");

  if (row != NULL && g_bytes_get_size (self->bytes) > 0)
    bw_live_expect (live, row->id);
  if (row != NULL && bw_request_get (self->request, "last") != NULL)
    bw_live_finish (live, self->main_path);
  bw_json_number (json, "size", (double) self->size, 0);
  if (row != NULL)
    bw_json_number (json, "id", (double) row->id, 0);
  if (unreadable != NULL)
    bw_json_string (json, "unreadable", unreadable);
  bw_request_answer_json (self->request, SOUP_STATUS_OK, g_string_append_c (json, '}'));
}

/* While its bytes are those of another recording it is not filed, or it would take that one's
 * place. */
static GPtrArray *
plan (gpointer data)
{
  const Piece *self = data;
  const BwRowSet *row_set = bw_review_get_row_set (self->request->service->review);

  if (find_row (self) != NULL ||
      bw_row_set_find_content (row_set, self->load->identity->recording.content) != NULL)
    return NULL;
  bw_entity_set_text (&self->load->claim->sender, self->request->caller);
  return bw_load_plan_add (self->load, row_set, self->request->caller);
}

static void
fail_to_store (const Piece *self)
{
  bw_request_fail (
      self->request, SOUP_STATUS_INSUFFICIENT_STORAGE,
      "The server could not store the piece; its disk may be full. Send it again later.");
}

static void
finish (gpointer data, GPtrArray *rows, const GError *error)
{
  g_autoptr (Piece) self = data;
  BwService *service = self->request->service;

  if (error != NULL) {
    fail_to_store (self);
    return;
  }
  if (rows != NULL) {
    bw_review_add (service->review, rows, self->load);
    bw_live_announce (service->live, ((const BwEntity *) rows->pdata[rows->len - 1])->id);
  }
  acknowledge (self, find_row (self),
               find_row (self) == NULL ? "The server has these same bytes as another recording."
                                       : NULL);
}

static void
on_analysed (GObject *object, GAsyncResult *result, gpointer data)
{
  static const BwCommitSteps steps = { plan, finish };
  g_autoptr (Piece) self = data;
  BwCommits *commits = self->request->service->commits;

  bw_load_run_finish (result);
  if (self->load->error != NULL)
    acknowledge (self, NULL, self->load->error->message);
  else
    bw_commits_add (commits, &steps, g_steal_pointer (&self));
}

static void
on_stored (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (Piece) self = data;

  if (self->result == BW_PIECE_FAILED) {
    fail_to_store (self);
  } else if (self->result == BW_PIECE_LEAVES_GAP) {
    bw_request_fail (self->request, SOUP_STATUS_CONFLICT,
                     "The piece starts beyond what the server has. Ask for the size with an empty "
                     "piece at offset 0.");
  } else if (self->result == BW_PIECE_DIFFERS) {
    bw_request_fail (
        self->request, SOUP_STATUS_CONFLICT,
        "The piece differs from what the server has. Give another recording another key.");
  } else if (find_row (self) != NULL || g_bytes_get_size (self->bytes) == 0) {
    acknowledge (self, find_row (self), NULL);
  } else {
    BwLoad *load = bw_load_new (self->main_path, self->options,
                                bw_review_get_settings (self->request->service->review));

    self->load = load;
    load->for_review = load->for_display = TRUE;
    bw_load_run_async (load, NULL, on_analysed, g_steal_pointer (&self));
  }
}

static void
store_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Piece *self = data;

  self->result = bw_piece_store (self->path, self->offset, self->bytes, &self->size);
  g_task_return_boolean (task, TRUE);
}

/* The folder follows from the sender's name, so nobody can add to another's recording. */
static char *
place_file (const BwRequest *request, const char *name)
{
  g_autofree char *place = g_strjoin ("\n", bw_request_get (request, "key"), request->caller, NULL);
  g_autofree char *folder = g_compute_checksum_for_string (G_CHECKSUM_SHA256, place, -1);
  g_autofree char *safe = bw_protocol_safe_name (name);

  return g_build_filename (request->service->files_path, folder, safe, NULL);
}

static gboolean
read_query (Piece *self, GError **error)
{
  const BwRequest *request = self->request;
  const char *name = bw_request_get (request, "name");
  const char *file = bw_request_get (request, "file");
  const char *offset = bw_request_get (request, "offset");
  const BwOptionInfo *option;

  if (name == NULL || offset == NULL || bw_request_get (request, "key") == NULL ||
      !g_ascii_string_to_signed (offset, 10, 0, G_MAXINT64 / 2, &self->offset, NULL))
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, "Give key, name, and offset in bytes.");
  for (guint i = 0; (option = bw_option_info (i)) != NULL; i++)
    if (bw_request_get (request, option->key) != NULL &&
        !bw_options_set (self->options, option->key, bw_request_get (request, option->key), error))
      return FALSE;
  if (self->options->subject_from == BW_SUBJECT_FROM_FOLDER)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    "An upload has no folder. Give its name as subject.");
  self->main_path = place_file (request, name);
  self->path = place_file (request, file != NULL ? file : name);
  return TRUE;
}

void
bw_piece_begin (BwRequest *request)
{
  SoupMessageHeaders *headers = soup_server_message_get_request_headers (request->message);

  if (request->service->n_uploading >= BW_MOST_UPLOADS)
    bw_request_refuse (request, SOUP_STATUS_SERVICE_UNAVAILABLE,
                       "Too many uploads are under way. Try again shortly.");
  else if (soup_message_headers_get_encoding (headers) == SOUP_ENCODING_CHUNKED ||
           soup_message_headers_get_content_length (headers) > MOST_PIECE_BYTES)
    bw_request_refuse (request, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE,
                       "A piece has at most 4 MiB, and a Content-Length.");
}

void
bw_piece_end (BwRequest *request)
{
  g_autoptr (Piece) self = g_new0 (Piece, 1);
  g_autoptr (GError) error = NULL;

  request->service->n_uploading++;
  self->request = bw_request_ref (request);
  self->options = bw_options_new ();
  self->bytes = soup_message_body_flatten (soup_server_message_get_request_body (request->message));
  if (!read_query (self, &error)) {
    bw_request_fail (request, SOUP_STATUS_BAD_REQUEST, error->message);
    return;
  }
  if (self->offset + (gint64) g_bytes_get_size (self->bytes) >
      request->service->most_upload_bytes) {
    bw_request_fail (
        request, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE,
        "The file has reached the server’s limit for an upload. Start a new recording.");
    return;
  }

  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_stored, self);

  bw_request_pause (request);
  g_task_set_task_data (task, g_steal_pointer (&self), NULL);
  g_task_run_in_thread (task, store_in_thread);
}
