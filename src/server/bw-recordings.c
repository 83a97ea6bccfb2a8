/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The routes that list recordings, and give each one's results, files and decisions. */

#include "base/bw-json.h"
#include "clinic/bw-protocol.h"
#include "export/bw-result.h"
#include "server/bw-commits.h"
#include "server/bw-routes.h"

#define USUAL_PAGE_SIZE 100
#define MOST_PAGE_SIZE 1000

/* Changes whenever a decision is added or undone. */
static char *
revision_of (const GPtrArray *marks)
{
  guint64 sum = 0;

  for (guint i = 0; marks != NULL && i < marks->len; i++)
    sum += (guint64) ((const BwEntity *) marks->pdata[i])->id *
           (1 + (((const BwEntity *) marks->pdata[i])->removed != 0));
  return g_strdup_printf ("%" G_GINT64_MODIFIER "x", sum);
}

static void
append_files (GString *out, const BwEntity *row)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (row);

  bw_json_open (out, "files", '[');
  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *name = g_filename_display_basename (paths->pdata[i]);

    bw_json_open (out, NULL, '{');
    bw_json_string (out, "name", name);
    bw_json_close (out, '}');
  }
  bw_json_close (out, ']');
}

static void
append_figures (GString *out, const BwAssessment *assessment)
{
  g_autofree char *start =
      assessment->analysis->start != NULL ? bw_clock_to_string (assessment->analysis->start) : NULL;
  double n_alerts = 0;
  double n_to_review = 0;

  for (guint i = 0; i < assessment->n_windows; i++) {
    n_alerts += assessment->windows[i].alerts != 0;
    n_to_review += assessment->windows[i].to_review;
  }
  bw_json_string (out, "start", start);
  bw_json_number (out, "duration_s", assessment->analysis->duration_s, 3);
  bw_json_number (out, "to_review", n_to_review, 0);
  bw_json_number (out, "alerts", n_alerts, 0);
}

static void
append_listed (GString *out, const BwService *service, const BwEntity *row)
{
  BwReview *review = service->review;
  const BwRowSet *row_set = bw_review_get_row_set (review);
  BwRecording *recording = bw_review_find_recording (review, row->id);
  const BwSnapshot *shown = recording != NULL ? bw_recording_get_snapshot (recording) : NULL;
  const BwEntity *subject = bw_row_set_get (row_set, row->recording.subject_id);
  const BwLiveState live = bw_live_get_recording_status (service->live, row->id).state;
  g_autofree char *revision = revision_of (bw_row_set_get_marks (row_set, row->id));
  g_autofree char *path = bw_identity_get_path (row);
  g_autofree char *name = g_filename_display_basename (path);

  if (recording == NULL)
    return;
  bw_json_open (out, NULL, '{');
  bw_json_number (out, "id", (double) row->id, 0);
  bw_json_string (out, "name", name);
  bw_subject_append_json (out, row_set, subject);
  bw_json_string (out, "options", row->recording.options);
  bw_json_string (out, "content", row->recording.content);
  bw_json_string (out, "revision", revision);
  bw_json_boolean (out, "ready",
                   shown != NULL && bw_recording_get_file_state (recording) == BW_FILE_SAME &&
                       !shown->load->grown && live != BW_LIVE_GROWING);
  bw_json_string (out, "live", bw_live_state_name (live));
  if (shown != NULL)
    append_figures (out, shown->assessment);
  append_files (out, row);
  bw_json_close (out, '}');
}

void
bw_route_list (BwRequest *request)
{
  BwReview *review = request->service->review;
  g_autoptr (GPtrArray) rows =
      bw_row_set_list (bw_review_get_row_set (review), BW_TABLE_RECORDINGS);
  guint page = 1;
  guint per_page = USUAL_PAGE_SIZE;
  guint n = 0;

  if (!bw_request_get_count (request, "page", 1, G_MAXINT, &page) ||
      !bw_request_get_count (request, "per_page", 1, MOST_PAGE_SIZE, &per_page))
    return;

  GString *json = g_string_new ("{");

  bw_json_open (json, "recordings", '[');
  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (bw_request_wants_subject (request, row->recording.subject_id) && n++ / per_page == page - 1)
      append_listed (json, request->service, row);
  }
  bw_json_close (json, ']');

  const guint n_pages = MAX ((n + per_page - 1) / per_page, 1);

  bw_json_number (json, "page", page, 0);
  bw_json_number (json, "pages", n_pages, 0);
  bw_json_number (json, "total", n, 0);
  bw_request_answer_json (request, SOUP_STATUS_OK, g_string_append_c (json, '}'));
}

static GBytes *
render_result (const BwSnapshot *shown, gboolean with_beats)
{
  g_autofree char *name = g_filename_display_basename (shown->load->path);
  GString *json = g_string_new ("{");

  bw_json_number (json, "id", (double) shown->recording_id, 0);
  bw_result_append_json (json, &(BwResultNames){ name, shown->subject, shown->identifier },
                         shown->assessment, with_beats);
  return g_string_free_to_bytes (g_string_append (json, "}\n"));
}

static GBytes *
render_without_beats (gpointer shown, GError **error)
{
  return render_result (shown, FALSE);
}

static GBytes *
render_with_beats (gpointer shown, GError **error)
{
  return render_result (shown, TRUE);
}

void
bw_route_recording (BwRequest *request)
{
  BwRecording *recording =
      bw_review_find_recording (request->service->review, request->recording_id);

  if (recording != NULL && bw_recording_get_snapshot (recording) != NULL) {
    bw_request_answer_later (request, "application/json",
                             bw_request_get (request, "beats") != NULL ? render_with_beats
                                                                       : render_without_beats,
                             bw_snapshot_ref (bw_recording_get_snapshot (recording)),
                             (GDestroyNotify) bw_snapshot_unref);
  } else if (!bw_request_wait_for_loads (request, bw_route_recording)) {
    g_autofree char *problem = recording != NULL ? bw_recording_dup_problem (recording) : NULL;

    bw_request_fail (request, SOUP_STATUS_INTERNAL_SERVER_ERROR, problem);
  }
}

void
bw_route_file (BwRequest *request)
{
  const BwEntity *row =
      bw_row_set_get (bw_review_get_row_set (request->service->review), request->recording_id);

  if (row == NULL) {
    bw_request_fail (request, SOUP_STATUS_GONE, "The recording has been erased.");
    return;
  }

  g_autoptr (GPtrArray) paths = bw_identity_list_files (row);
  guint part = 0;

  if (!bw_request_get_count (request, "part", 0, paths->len - 1, &part))
    return;

  g_autoptr (GMappedFile) file = g_mapped_file_new (paths->pdata[part], FALSE, NULL);
  g_autoptr (GBytes) bytes = file != NULL ? g_mapped_file_get_bytes (file) : NULL;

  if (bytes != NULL)
    bw_request_answer (request, SOUP_STATUS_OK, "application/octet-stream", bytes);
  else
    bw_request_fail (
        request, SOUP_STATUS_GONE,
        "The file is missing on the server. Upload it again, or restore it from a backup.");
}

void
bw_route_decisions (BwRequest *request)
{
  const GPtrArray *marks = bw_row_set_get_marks (bw_review_get_row_set (request->service->review),
                                                 request->recording_id);
  GString *json = g_string_new ("{");

  bw_json_open (json, "decisions", '[');
  for (guint i = 0; marks != NULL && i < marks->len; i++)
    if (bw_mark_is_shared (marks->pdata[i]))
      bw_protocol_append_mark (json, marks->pdata[i]);
  bw_request_answer_json (request, SOUP_STATUS_OK, g_string_append (json, "]}"));
}

typedef struct {
  BwRequest *request;
  BwEntity *mark;
  guint status;
} Deciding;

/* Of a decision that is already there, only whether it is undone can change. */
static GPtrArray *
plan_decision (gpointer data)
{
  Deciding *self = data;
  const BwRowSet *row_set = bw_review_get_row_set (self->request->service->review);
  const BwEntity *known = bw_row_set_get (row_set, self->mark->id);
  g_autoptr (BwEntity) now =
      bw_row_set_make_mark (row_set, self->request->recording_id, BW_MARK_KEEP, 0, 0, "");

  self->status = known == NULL ? SOUP_STATUS_CREATED : SOUP_STATUS_OK;
  if (bw_row_set_get (row_set, self->request->recording_id) == NULL ||
      (known != NULL && (known->table != BW_TABLE_MARKS ||
                         known->mark.recording_id != self->request->recording_id))) {
    self->status = SOUP_STATUS_BAD_REQUEST;
    return NULL;
  }

  GPtrArray *rows = bw_entity_list_new ();

  /* One made offline keeps its time, but a clock that runs ahead must not outrank what comes later.
   */
  if (self->mark->mark.at_us == 0 || self->mark->mark.at_us > now->mark.at_us)
    self->mark->mark.at_us = now->mark.at_us;
  bw_entity_set_text (&self->mark->mark.author, self->request->caller);
  g_ptr_array_add (rows, known != NULL ? bw_entity_copy_removed (known, self->mark->removed != 0)
                                       : bw_entity_ref (self->mark));
  return rows;
}

static void
finish_decision (gpointer data, GPtrArray *rows, const GError *error)
{
  g_autofree Deciding *self = data;
  g_autoptr (BwRequest) request = self->request;
  g_autoptr (BwEntity) mark = self->mark;

  if (error != NULL) {
    bw_request_fail (
        request, SOUP_STATUS_INSUFFICIENT_STORAGE,
        "The server could not store the decision; its disk may be full. Send it again later.");
  } else if (rows == NULL) {
    bw_request_fail (request, self->status, "That id belongs to something else. Leave it out.");
  } else {
    bw_review_write (request->service->review, rows);
    bw_request_answer_id (request, self->status, mark->id);
  }
}

void
bw_route_decide (BwRequest *request)
{
  static const BwCommitSteps steps = { plan_decision, finish_decision };
  g_autoptr (GBytes) body =
      soup_message_body_flatten (soup_server_message_get_request_body (request->message));
  g_autoptr (JsonObject) object = bw_protocol_parse (body);
  g_autoptr (BwEntity) mark = bw_protocol_read_mark (object, request->recording_id);
  BwRecording *recording =
      bw_review_find_recording (request->service->review, request->recording_id);
  const BwSnapshot *shown = recording != NULL ? bw_recording_get_snapshot (recording) : NULL;

  if (mark == NULL ||
      (shown != NULL && mark->mark.from_s >= bw_snapshot_analysis (shown)->duration_s)) {
    bw_request_fail (request, SOUP_STATUS_BAD_REQUEST,
                     "Send {\"from_s\": S, \"to_s\": LATER, \"decision\": \"keep\" or "
                     "\"exclude\"}, within the recording.");
    return;
  }
  bw_request_pause (request);
  bw_commits_add (request->service->commits, &steps,
                  g_memdup2 (&(Deciding){ bw_request_ref (request), g_steal_pointer (&mark) },
                             sizeof (Deciding)));
}
