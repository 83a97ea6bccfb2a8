/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One round of sending to and fetching from a server. */

#include "clinic/bw-exchange.h"

#include <glib/gi18n.h>

#include "base/bw-output.h"
#include "review/store/bw-subject-plans.h"

#define PAGE_SIZE 200
/* A round fetches only so many, so that the first tiles do not wait for the last. */
#define MOST_ARRIVALS 20

BwExchange *
bw_exchange_new (BwServer *server, gboolean reviewing, const BwRowSet *row_set,
                 GHashTable *revisions)
{
  BwExchange *self = g_new0 (BwExchange, 1);
  g_autoptr (GPtrArray) all = bw_row_set_list_all (row_set);

  *self = (BwExchange){ bw_server_ref (server), reviewing, bw_row_set_new (),
                        g_hash_table_ref (revisions), bw_entity_list_new () };
  self->moved = bw_row_set_new ();
  if (reviewing) {
    bw_row_set_put (self->row_set, all);
    bw_row_set_put (self->moved, all);
  }
  return self;
}

void
bw_exchange_free (BwExchange *self)
{
  bw_server_unref (self->server);
  bw_row_set_free (self->row_set);
  bw_row_set_free (self->moved);
  g_hash_table_unref (self->revisions);
  g_ptr_array_unref (self->rows);
  bw_delivery_clear (&self->delivery);
  g_clear_error (&self->error);
  g_free (self);
}

static BwEntity *
download (BwExchange *self, JsonObject *listed, gint64 id, GCancellable *cancellable)
{
  g_autofree char *place = g_strdup_printf ("%s %" G_GINT64_FORMAT, self->server->url, id);
  g_autofree char *name = g_compute_checksum_for_string (G_CHECKSUM_SHA256, place, -1);
  g_autofree char *folder =
      g_build_filename (g_get_user_data_dir (), "beatwall", "clinic", name, NULL);
  g_autoptr (GPtrArray) parts = bw_protocol_list_objects (listed, "files");
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);

  if (!bw_make_folder (folder, &self->error))
    return NULL;
  for (guint i = 0; i < parts->len; i++) {
    g_autofree char *safe =
        bw_protocol_safe_name (bw_protocol_get_string (parts->pdata[i], "name"));
    g_autofree char *path = g_build_filename (folder, safe, NULL);
    g_autofree char *route =
        g_strdup_printf ("recordings/%" G_GINT64_FORMAT "/file?part=%u", id, i);

    if (!bw_client_download (self->server, route, path, cancellable, &self->error))
      return NULL;
    g_ptr_array_add (files, g_steal_pointer (&path));
  }

  g_autoptr (BwEntity) row =
      files->len > 0 ? bw_identity_of (files, cancellable, &self->error) : NULL;

  if (row != NULL &&
      g_str_equal (row->recording.content, bw_protocol_get_string (listed, "content")))
    return g_steal_pointer (&row);
  if (self->error == NULL)
    bw_set_error (&self->error, BW_ERROR_UNREADABLE,
                  _ ("A recording arrived damaged from the server. It will be fetched again."));
  return NULL;
}

/* The subject keeps the server's id, so that its recordings stay together whatever it is renamed.
 */
static BwEntity *
subject_for (const BwExchange *self, JsonObject *listed)
{
  const gint64 id = bw_protocol_get_id (listed, "subject_id");
  const BwEntity *known = bw_row_set_get (self->row_set, id);

  if (known != NULL && known->table == BW_TABLE_SUBJECTS)
    return bw_entity_copy_removed (bw_row_set_follow_merges (self->row_set, known), FALSE);

  BwEntity *subject = bw_entity_new (BW_TABLE_SUBJECTS);

  if (known == NULL && id != 0)
    subject->id = id;
  /* An older server gives only “subject”. */
  bw_entity_set_text (
      &subject->subject.name,
      bw_protocol_get_string (listed, *bw_protocol_get_string (listed, "subject_name") != '\0'
                                          ? "subject_name"
                                          : "subject"));
  bw_entity_set_text (&subject->subject.identifier, bw_protocol_get_string (listed, "identifier"));
  bw_entity_set_text (&subject->subject.birth_date, bw_protocol_get_string (listed, "birth_date"));
  bw_entity_set_text (&subject->subject.sex, bw_protocol_get_string (listed, "sex"));
  bw_entity_set_text (&subject->subject.sender, bw_protocol_get_string (listed, "sender"));
  subject->subject.added_us = g_get_real_time ();
  bw_entity_set_text (&subject->subject.species, bw_protocol_get_string (listed, "species"));
  return subject;
}

static char *
spell_subject_id (JsonObject *listed)
{
  return g_strdup_printf ("%" G_GINT64_FORMAT, bw_protocol_get_id (listed, "subject_id"));
}

/* A recording follows when the server gives it another subject. A move on this desk stands until
 * then. */
static void
follow_move (BwExchange *self, const BwEntity *recording, JsonObject *listed)
{
  g_autofree char *said = spell_subject_id (listed);

  if (!g_str_equal (recording->recording.origin, self->server->url) ||
      g_str_equal (recording->recording.said, said))
    return;

  g_autoptr (BwEntity) subject = subject_for (self, listed);
  g_autoptr (GPtrArray) moving = bw_entity_list_new ();
  BwEntity *noted = bw_entity_copy (recording);
  /* One that was fetched before this was noted may have been moved here. */
  const gboolean moves =
      *recording->recording.said != '\0' && subject->id != recording->recording.subject_id;

  bw_entity_set_text (&noted->recording.said, said);
  g_ptr_array_add (moving, noted);

  GPtrArray *rows = moves ? bw_plan_move (self->moved, moving, subject, self->server->url)
                          : g_steal_pointer (&moving);

  bw_row_set_put (self->moved, rows);
  g_ptr_array_extend_and_steal (self->rows, rows);
}

static const BwEntity *
fetch_recording (BwExchange *self, JsonObject *listed, gint64 id, GCancellable *cancellable)
{
  BwEntity *row = download (self, listed, id, cancellable);

  if (row == NULL)
    return NULL;

  g_autofree char *path = bw_identity_get_path (row);
  const BwEntity *shorter = bw_row_set_find_path (self->row_set, path);

  /* One that was fetched during a dropout has grown since. */
  if (shorter != NULL) {
    g_autoptr (BwEntity) identity = row;

    row = bw_entity_copy (shorter);
    bw_identity_pass_on (identity, row);
    g_ptr_array_add (self->rows, row);
    return row;
  }

  BwEntity *subject = subject_for (self, listed);

  row->recording.subject_id = subject->id;
  row->recording.added_us = g_get_real_time ();
  g_free (row->recording.said);
  row->recording.said = spell_subject_id (listed);
  bw_entity_set_text (&row->recording.identifier, bw_protocol_get_string (listed, "identifier"));
  bw_entity_set_text (&row->recording.sender, bw_protocol_get_string (listed, "sender"));
  bw_entity_set_text (&row->recording.options, bw_protocol_get_string (listed, "options"));
  bw_entity_set_text (&row->recording.origin, self->server->url);
  g_ptr_array_add (self->rows, subject);
  g_ptr_array_add (self->rows, row);
  self->n_arrived++;
  self->n_alerting += bw_protocol_get_number (listed, "alerts") > 0;
  return row;
}

/* Returns how many were sent. */
static guint
push_marks (BwExchange *self, const BwEntity *recording, const char *route,
            GCancellable *cancellable)
{
  const GPtrArray *marks = bw_row_set_get_marks (self->row_set, recording->id);
  guint n = 0;

  for (guint i = 0; marks != NULL && i < marks->len && self->error == NULL; i++) {
    const BwEntity *mark = marks->pdata[i];
    g_autoptr (GString) body = g_string_new (NULL);

    if (mark->mark.synced || !bw_mark_is_shared (mark))
      continue;
    bw_protocol_append_mark (body, mark);

    g_autoptr (JsonObject) answer =
        bw_client_ask (self->server, route, body->str, cancellable, &self->error);

    n += answer != NULL;
    /* One that the server will never take must not hold up the rest. */
    if (g_error_matches (self->error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_REFUSED))
      g_clear_error (&self->error);
  }
  return n;
}

static void
exchange_marks (BwExchange *self, const BwEntity *recording, JsonObject *listed, gint64 id,
                GCancellable *cancellable)
{
  g_autofree char *route = g_strdup_printf ("recordings/%" G_GINT64_FORMAT "/decisions", id);
  const char *revision = bw_protocol_get_string (listed, "revision");
  const guint n_pushed = push_marks (self, recording, route, cancellable);

  if (self->error != NULL ||
      (n_pushed == 0 &&
       g_strcmp0 (g_hash_table_lookup (self->revisions, recording->recording.content), revision) ==
           0))
    return;

  g_autoptr (JsonObject) answer =
      bw_client_ask (self->server, route, NULL, cancellable, &self->error);
  g_autoptr (GPtrArray) objects = bw_protocol_list_objects (answer, "decisions");

  for (guint i = 0; i < objects->len; i++) {
    BwEntity *mark = bw_protocol_read_mark (objects->pdata[i], recording->id);

    if (mark != NULL)
      g_ptr_array_add (self->rows, mark);
  }
  if (answer != NULL)
    g_hash_table_replace (self->revisions, g_strdup (recording->recording.content),
                          g_strdup (revision));
}

static void
exchange_recording (BwExchange *self, JsonObject *listed, GCancellable *cancellable)
{
  const gint64 id = bw_protocol_get_id (listed, "id");
  const BwEntity *recording =
      bw_row_set_find_content (self->row_set, bw_protocol_get_string (listed, "content"));

  if (recording != NULL && !recording->removed)
    follow_move (self, recording, listed);
  if (recording == NULL && self->n_arrived < MOST_ARRIVALS &&
      !bw_row_set_was_erased (self->row_set, bw_protocol_get_string (listed, "content")) &&
      bw_protocol_get_boolean (listed, "ready"))
    recording = fetch_recording (self, listed, id, cancellable);
  /* One that the reviewer has removed stays away. */
  if (recording != NULL && !recording->removed)
    exchange_marks (self, recording, listed, id, cancellable);
}

void
bw_exchange_run (BwExchange *self, GCancellable *cancellable)
{
  bw_outbox_send (self->server, &self->delivery, cancellable);

  for (guint page = 1, n_listed = PAGE_SIZE;
       self->reviewing && n_listed == PAGE_SIZE && self->error == NULL; page++) {
    g_autofree char *route = g_strdup_printf ("recordings?page=%u&per_page=%d", page, PAGE_SIZE);
    g_autoptr (JsonObject) answer =
        bw_client_ask (self->server, route, NULL, cancellable, &self->error);
    g_autoptr (GPtrArray) listed = bw_protocol_list_objects (answer, "recordings");

    for (guint i = 0; i < listed->len && self->error == NULL; i++)
      exchange_recording (self, listed->pdata[i], cancellable);
    n_listed = listed->len;
  }
}
