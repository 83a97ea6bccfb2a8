/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The routes that list, merge, split and erase subjects. */

#include "base/bw-json.h"
#include "clinic/bw-protocol.h"
#include "review/import/bw-erase.h"
#include "review/store/bw-subject-plans.h"
#include "server/bw-commits.h"
#include "server/bw-routes.h"

static const char *
or_null (const char *text)
{
  return *text != '\0' ? text : NULL;
}

void
bw_subject_append_json (GString *out, const BwRowSet *row_set, const BwEntity *subject)
{
  bw_json_string (out, "subject", bw_row_set_get_label (row_set, subject));
  bw_json_number (out, "subject_id", (double) subject->id, 0);
  bw_json_string (out, "species", or_null (subject->subject.species));
  bw_json_string (out, "subject_name", subject->subject.name);
  bw_json_string (out, "identifier", or_null (subject->subject.identifier));
  bw_json_string (out, "birth_date", or_null (subject->subject.birth_date));
  bw_json_string (out, "sex", or_null (subject->subject.sex));
  bw_json_string (out, "sender", or_null (subject->subject.sender));
}

gboolean
bw_request_wants_subject (const BwRequest *request, gint64 subject_id)
{
  const BwRowSet *row_set = bw_review_get_row_set (request->service->review);
  const BwEntity *subject = bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, subject_id);
  const char *wanted = bw_request_get (request, "subject");

  return subject != NULL && (wanted == NULL || g_str_equal (wanted, subject->subject.name) ||
                             g_str_equal (wanted, bw_row_set_get_label (row_set, subject)));
}

void
bw_route_subjects (BwRequest *request)
{
  const BwRowSet *row_set = bw_review_get_row_set (request->service->review);
  g_autoptr (GPtrArray) subjects = bw_row_set_list (row_set, BW_TABLE_SUBJECTS);
  GString *json = g_string_new ("{");

  bw_json_open (json, "subjects", '[');
  for (guint i = 0; i < subjects->len; i++) {
    const BwEntity *subject = subjects->pdata[i];
    g_autoptr (GPtrArray) recordings = bw_row_set_list_recordings (row_set, subject->id, FALSE);

    bw_json_open (json, NULL, '{');
    bw_subject_append_json (json, row_set, subject);
    bw_json_number (json, "recordings", recordings->len, 0);
    bw_json_close (json, '}');
  }
  bw_request_answer_json (request, SOUP_STATUS_OK, g_string_append (json, "]}"));
}

typedef struct {
  BwRequest *request;
  /* The subject to answer with. */
  gint64 id;
  gboolean forced;
  gboolean conflicting;
} Change;

static const BwRowSet *
row_set_of (const Change *self)
{
  return bw_review_get_row_set (self->request->service->review);
}

static const BwEntity *
find_standing (const Change *self, BwTableId table, gint64 id)
{
  const BwEntity *row = bw_row_set_get_in (row_set_of (self), table, id);

  return row != NULL && !row->removed ? row : NULL;
}

static GPtrArray *
plan_merge (gpointer data)
{
  Change *self = data;
  const BwEntity *subject = find_standing (self, BW_TABLE_SUBJECTS, self->request->subject_id);
  const BwEntity *into = find_standing (self, BW_TABLE_SUBJECTS, self->id);

  if (subject == NULL || into == NULL)
    return NULL;
  self->conflicting = !self->forced && bw_subjects_differ (subject, into);
  return self->conflicting
             ? NULL
             : bw_plan_merge (row_set_of (self), subject, into, self->request->caller);
}

static GPtrArray *
plan_split (gpointer data)
{
  Change *self = data;
  const BwEntity *recording =
      find_standing (self, BW_TABLE_RECORDINGS, self->request->recording_id);
  g_autoptr (GPtrArray) recordings = bw_entity_list_new ();

  if (recording == NULL)
    return NULL;
  g_ptr_array_add (recordings, bw_entity_ref (recording));

  GPtrArray *rows = bw_plan_move (row_set_of (self), recordings, NULL, self->request->caller);

  self->id = ((const BwEntity *) rows->pdata[0])->id;
  return rows;
}

static GPtrArray *
plan_erasure (gpointer data)
{
  const Change *self = data;
  const BwEntity *subject = find_standing (self, BW_TABLE_SUBJECTS, self->id);

  return subject != NULL ? bw_plan_erase (row_set_of (self), subject, self->request->caller) : NULL;
}

typedef struct {
  GPtrArray *rows;
  char *review_path;
  gint64 id;
} Aftermath;

static void
aftermath_free (gpointer data)
{
  Aftermath *self = data;

  g_ptr_array_unref (self->rows);
  g_free (self->review_path);
  g_free (self);
}

/* Only an erasure has files to delete before the answer. */
static GBytes *
render_answer (gpointer data, GError **error)
{
  const Aftermath *self = data;

  if (!bw_erase_copies (self->rows, self->review_path, error))
    return NULL;

  GString *json = g_string_new ("{");

  bw_json_number (json, "subject_id", (double) self->id, 0);
  return g_string_free_to_bytes (g_string_append (json, "}\n"));
}

static void
finish (gpointer data, GPtrArray *rows, const GError *error)
{
  g_autofree Change *self = data;
  g_autoptr (BwRequest) request = self->request;

  if (error != NULL) {
    bw_request_fail (
        request, SOUP_STATUS_INSUFFICIENT_STORAGE,
        "The server could not store the change; its disk may be full. Ask again later.");
  } else if (self->conflicting) {
    bw_request_fail (request, SOUP_STATUS_CONFLICT,
                     "Their identifiers, species, dates of birth or sexes differ. If they are one "
                     "patient all the same, add \"force\": true.");
  } else if (rows == NULL) {
    bw_request_fail (request, SOUP_STATUS_NOT_FOUND,
                     "There is no such subject. Take its id from the list.");
  } else {
    const Aftermath aftermath = { g_ptr_array_ref (rows),
                                  g_strdup (bw_review_get_path (request->service->review)),
                                  self->id };

    bw_review_write (request->service->review, rows);
    bw_request_answer_later (request, "application/json", render_answer,
                             g_memdup2 (&aftermath, sizeof aftermath), aftermath_free);
  }
}

static void
commit (const BwCommitSteps *steps, const Change *change)
{
  bw_request_pause (bw_request_ref (change->request));
  bw_commits_add (change->request->service->commits, steps, g_memdup2 (change, sizeof *change));
}

void
bw_route_merge (BwRequest *request)
{
  static const BwCommitSteps steps = { plan_merge, finish };
  g_autoptr (GBytes) body =
      soup_message_body_flatten (soup_server_message_get_request_body (request->message));
  g_autoptr (JsonObject) object = bw_protocol_parse (body);
  const Change change = { .request = request,
                          .id = bw_protocol_get_id (object, "into"),
                          .forced = bw_protocol_get_boolean (object, "force") };

  if (change.id == 0 || change.id == request->subject_id)
    bw_request_fail (request, SOUP_STATUS_BAD_REQUEST,
                     "Send {\"into\": ID}, with the id of the subject to keep.");
  else
    commit (&steps, &change);
}

void
bw_route_split (BwRequest *request)
{
  static const BwCommitSteps steps = { plan_split, finish };

  commit (&steps, &(Change){ .request = request });
}

void
bw_route_erase (BwRequest *request)
{
  static const BwCommitSteps steps = { plan_erasure, finish };

  commit (&steps, &(Change){ .request = request, .id = request->subject_id });
}
