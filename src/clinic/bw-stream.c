/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sends a recording to a server in pieces, as it grows. */

#include "clinic/bw-stream.h"

#include <glib/gi18n.h>

#include "base/bw-error.h"
#include "base/bw-file.h"

#define PIECE_BYTES (1 << 20)
/* So much of each end of what the server has is sent again, for it to compare. */
#define PROOF_BYTES 4096
#define NOT_KNOWN (-1)
#define MOST_GENERATIONS 10000

struct _BwStream {
  BwServer *server;
  GPtrArray *paths;
  char *query;
  /* Counts the recordings that have been sent from this path before. */
  guint generation;
  /* How much of each file the server has acknowledged, or NOT_KNOWN. */
  gint64 *stored;
  gint64 id;
  char *lack;
};

static void
forget_sizes (BwStream *self)
{
  for (guint i = 0; i < self->paths->len; i++)
    self->stored[i] = NOT_KNOWN;
}

BwStream *
bw_stream_new (BwServer *server, const GPtrArray *paths, const BwOptions *options)
{
  g_return_val_if_fail (paths->len > 0, NULL);

  BwStream *self = g_new0 (BwStream, 1);

  self->server = bw_server_ref (server);
  self->paths = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < paths->len; i++)
    g_ptr_array_add (self->paths, g_canonicalize_filename (paths->pdata[i], NULL));
  self->query = bw_options_to_string (options);
  self->stored = g_new (gint64, paths->len);
  self->lack = g_strdup ("");
  forget_sizes (self);
  return self;
}

void
bw_stream_free (BwStream *self)
{
  bw_server_unref (self->server);
  g_ptr_array_unref (self->paths);
  g_free (self->query);
  g_free (self->stored);
  g_free (self->lack);
  g_free (self);
}

static void
append_name (GString *route, const char *key, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);

  g_string_append_printf (route, "&%s=", key);
  g_string_append_uri_escaped (route, name, NULL, FALSE);
}

static char *
make_route (const BwStream *self, guint part, gint64 offset, gboolean last)
{
  g_autofree char *place = g_strdup_printf ("%s\n%s\n%u", g_get_host_name (),
                                            (const char *) self->paths->pdata[0], self->generation);
  g_autofree char *key = g_compute_checksum_for_string (G_CHECKSUM_SHA256, place, -1);
  GString *route = g_string_new (NULL);

  g_string_printf (route, "pieces?key=%s&offset=%" G_GINT64_FORMAT "%s%s%s", key, offset,
                   last ? "&last=1" : "", *self->query != '\0' ? "&" : "", self->query);
  append_name (route, "name", self->paths->pdata[0]);
  append_name (route, "file", self->paths->pdata[part]);
  return g_string_free (route, FALSE);
}

static gboolean
send_range (BwStream *self, guint part, const BwFile *file, gint64 offset, gint64 size,
            gboolean last, GCancellable *cancellable, GError **error)
{
  guint8 *bytes = bw_file_load (file, offset, size, error);

  if (bytes == NULL)
    return FALSE;

  g_autoptr (GBytes) body = g_bytes_new_take (bytes, size);
  g_autofree char *route = make_route (self, part, offset, last);
  g_autoptr (JsonObject) answer = bw_client_post (self->server, route, body, cancellable, error);

  if (answer == NULL)
    return FALSE;
  self->stored[part] = bw_protocol_get_id (answer, "size");
  self->id = bw_protocol_get_id (answer, "id");
  bw_entity_set_text (&self->lack, bw_protocol_get_string (answer, "unreadable"));
  if (self->stored[part] >= offset + size)
    return TRUE;
  g_set_error (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_UNREACHABLE,
               _ ("What answers there is not a Beatwall server. Check the address."));
  return FALSE;
}

/* An empty piece asks how much the server has, and the file's start must be what it has there. */
static gboolean
find_place (BwStream *self, guint part, const BwFile *file, GCancellable *cancellable,
            GError **error)
{
  if (!send_range (self, part, file, 0, 0, FALSE, cancellable, error))
    return FALSE;
  if (self->stored[part] > file->size) {
    g_set_error_literal (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_CONFLICT,
                         _ ("The server has another recording from this path. Rename the file."));
    return FALSE;
  }
  return self->stored[part] == 0 ||
         send_range (self, part, file, 0, MIN (self->stored[part], PROOF_BYTES), FALSE, cancellable,
                     error);
}

static gboolean
send_file (BwStream *self, guint part, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (self->paths->pdata[part], error);
  const gboolean resuming = self->stored[part] == NOT_KNOWN;

  if (file == NULL || (resuming && !find_place (self, part, file, cancellable, error)))
    return FALSE;
  for (gboolean proving = resuming; proving || self->stored[part] < file->size; proving = FALSE) {
    const gint64 offset = MAX (self->stored[part] - (proving ? PROOF_BYTES : 0), 0);

    if (!send_range (self, part, file, offset, MIN (file->size - offset, PIECE_BYTES), FALSE,
                     cancellable, error))
      return FALSE;
  }
  return TRUE;
}

/* A recorder fills in the length when it has done, and some do as they go. */
static gboolean
send_header (BwStream *self, gboolean last, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (self->paths->pdata[0], error);

  if (file == NULL)
    return FALSE;

  const gboolean whole = bw_path_has_ending (file->path, ".hea");

  return send_range (self, 0, file, 0,
                     whole ? MIN (file->size, PIECE_BYTES) : MIN (self->stored[0], PROOF_BYTES),
                     last, cancellable, error);
}

static gboolean
send_files (BwStream *self, gboolean last, GCancellable *cancellable, GError **error)
{
  const gboolean has_header =
      self->paths->len > 1 && bw_path_has_ending (self->paths->pdata[0], ".hea");

  /* Nothing may be added to the samples before the header has shown them to be the same record's.
   */
  if (has_header && self->stored[1] == NOT_KNOWN && !send_header (self, FALSE, cancellable, error))
    return FALSE;
  for (guint part = has_header; part < self->paths->len; part++)
    if (!send_file (self, part, cancellable, error))
      return FALSE;
  return send_header (self, last, cancellable, error);
}

gboolean
bw_stream_send (BwStream *self, gboolean last, GCancellable *cancellable, GError **error)
{
  while (TRUE) {
    g_autoptr (GError) failure = NULL;
    const gboolean was_sure = self->stored[self->paths->len - 1] != NOT_KNOWN && self->id != 0;

    if (send_files (self, last, cancellable, &failure))
      return TRUE;
    forget_sizes (self);
    if (!g_error_matches (failure, BW_CLIENT_ERROR, BW_CLIENT_ERROR_CONFLICT) ||
        self->generation >= MOST_GENERATIONS) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    /* Unless the server has lost some, what it has under this key is an earlier recording. */
    self->generation += !was_sure;
    self->id = 0;
  }
}

gint64
bw_stream_get_id (const BwStream *self)
{
  return self->id;
}

const char *
bw_stream_get_lack (const BwStream *self)
{
  return self->lack;
}
