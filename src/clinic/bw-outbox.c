/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps recordings on disk until their server has them. */

#include "clinic/bw-outbox.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/bw-output.h"
#include "formats/archives/bw-archive.h"

/* Beside an item's files: its options on the first line, and its files' names on the second. */
#define SLIP_NAME ".slip"

/* Each server has its own folder, so nothing goes to one that the user did not choose. */
static char *
folder_for (const char *url, const char *item)
{
  g_autofree char *server = g_compute_checksum_for_string (G_CHECKSUM_SHA256, url, -1);

  return g_build_filename (g_get_user_data_dir (), "beatwall", "outbox", server, item, NULL);
}

static gboolean
copy_into (const char *folder, const char *path, GError **error)
{
  g_autofree char *real = bw_archive_resolve (path, NULL, error);
  g_autoptr (GMappedFile) file = real != NULL ? g_mapped_file_new (real, FALSE, error) : NULL;
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *copy = g_build_filename (folder, name, NULL);

  return file != NULL && bw_output_save (copy, g_mapped_file_get_contents (file),
                                         g_mapped_file_get_length (file), error);
}

static gboolean
fill (const char *folder, const BwSnapshot *shown, const BwEntity *row, GCancellable *cancellable,
      GError **error)
{
  g_autoptr (GPtrArray) paths = bw_identity_list_files (row);
  g_autoptr (BwOptions) options = bw_claim_strip_options (shown->load->options);
  g_autofree char *name = g_path_get_basename (paths->pdata[0]);
  g_autofree char *main_copy = g_build_filename (folder, name, NULL);
  g_autofree char *slip_path = g_build_filename (folder, SLIP_NAME, NULL);

  for (guint i = 0; i < paths->len; i++)
    if (!copy_into (folder, paths->pdata[i], error))
      return FALSE;
  if (!bw_identity_is_at (row, main_copy, cancellable))
    return BW_FAIL (
        error, BW_ERROR_UNREADABLE,
        _ ("The file has changed since it was shown, so it was not sent. Open it again."));

  /* The server must read it as it was read here. A name that nobody gave would join it to others.
   */
  if (shown->named_by == BW_NAMED_BY_PERSON)
    bw_options_set (options, "subject", shown->subject, NULL);
  bw_options_set (options, "identifier", shown->identifier, NULL);
  if (!bw_snapshot_analysis (shown)->species_assumed)
    options->species = bw_snapshot_analysis (shown)->species.id;

  g_autofree char *query = bw_options_to_string (options);
  g_autofree char *slip = g_strjoin ("\n", query, row->recording.parts, NULL);

  return bw_output_save (slip_path, slip, strlen (slip), error);
}

/* Renamed first, so that an interruption leaves no half of an item to be tried again. */
static void
discard (const char *folder, const char *name)
{
  g_autofree char *item = g_build_filename (folder, name, NULL);
  g_autofree char *hidden = g_strconcat (folder, G_DIR_SEPARATOR_S ".sent-", name, NULL);

  bw_remove_folder (g_rename (item, hidden) == 0 ? hidden : item);
}

gboolean
bw_outbox_add (const char *url, const BwSnapshot *shown, GCancellable *cancellable, GError **error)
{
  const BwEntity *row = bw_load_get_row (shown->load);
  g_autofree char *folder = folder_for (url, NULL);
  g_autofree char *item = folder_for (url, row->recording.content);
  g_autofree char *random = g_uuid_string_random ();
  g_autofree char *draft = g_strconcat (folder, G_DIR_SEPARATOR_S ".", random, NULL);
  const gboolean filled =
      bw_make_folder (draft, error) && fill (draft, shown, row, cancellable, error);

  /* If the same is waiting already, what is said of it now stands. */
  if (filled)
    discard (folder, row->recording.content);
  /* An item appears whole or not at all. */
  if (!filled || g_rename (draft, item) != 0)
    bw_remove_folder (draft);
  bw_sync_folder (folder);
  return filled;
}

static gint64
send_item (const BwServer *server, const char *item, GCancellable *cancellable, GError **error)
{
  g_autofree char *slip_path = g_build_filename (item, SLIP_NAME, NULL);
  g_autofree char *slip = NULL;
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  if (!g_file_get_contents (slip_path, &slip, NULL, error))
    return 0;

  g_auto (GStrv) fields = g_strsplit_set (slip, "\n/", -1);

  for (guint i = 1; i < g_strv_length (fields); i++) {
    g_autofree char *name = g_uri_unescape_string (fields[i], "/");

    g_ptr_array_add (paths, g_build_filename (item, name, NULL));
  }
  return bw_client_upload (server, paths, fields[0] != NULL ? fields[0] : "", cancellable, error);
}

void
bw_outbox_send (const BwServer *server, BwDelivery *delivery, GCancellable *cancellable)
{
  g_autofree char *folder = folder_for (server->url, NULL);
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *name;

  *delivery = (BwDelivery){ g_array_new (FALSE, FALSE, sizeof (gint64)) };
  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *item = g_build_filename (folder, name, NULL);
    g_autoptr (GError) error = NULL;

    if (name[0] == '.')
      continue;

    const gint64 id = send_item (server, item, cancellable, &error);

    if (id != 0)
      g_array_append_val (delivery->ids, id);
    if (id != 0 || g_error_matches (error, BW_CLIENT_ERROR, BW_CLIENT_ERROR_REFUSED))
      discard (folder, name);
    else
      delivery->n_waiting++;
    if (error != NULL) {
      g_clear_error (&delivery->error);
      delivery->error = g_steal_pointer (&error);
    }
  }
}

void
bw_delivery_clear (BwDelivery *self)
{
  g_clear_pointer (&self->ids, g_array_unref);
  g_clear_error (&self->error);
}
