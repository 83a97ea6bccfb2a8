/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A window's recordings from straps, which go on while their dialog is closed. */

#include "app/straps/bw-strap-session.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"

#define KEY "bw-strap-session"
/* A file with fewer cannot be opened. */
#define LEAST_INTERVALS 12

struct _BwStrapSession {
  GObject parent_instance;

  /* It owns the session. */
  GtkWindow *window;
  BwWorkspace *workspace;
  GPtrArray *straps;
  /* Sets of the straps whose file is in the review, and whose failure to write has been told. */
  GHashTable *added;
  GHashTable *failing;
  guint n_arriving;
  GtkApplication *inhibited;
  guint inhibition;
};

G_DEFINE_FINAL_TYPE (BwStrapSession, bw_strap_session, G_TYPE_OBJECT)

static guint changed_signal;

static void
update_inhibition (BwStrapSession *self)
{
  GtkApplication *application = gtk_window_get_application (self->window);

  if (self->straps->len > 0 && self->inhibited == NULL && application != NULL) {
    self->inhibited = g_object_ref (application);
    self->inhibition = gtk_application_inhibit (
        application, self->window, GTK_APPLICATION_INHIBIT_SUSPEND, _ ("Recording from straps"));
  } else if (self->straps->len == 0 && self->inhibited != NULL) {
    if (self->inhibition != 0)
      gtk_application_uninhibit (self->inhibited, self->inhibition);
    g_clear_object (&self->inhibited);
  }
}

/* The wall has turned to the subject that was added, which would hide the other straps. */
static void
on_added (BwStrapSession *self, const GPtrArray *rows, gboolean watched, BwImporter *importer)
{
  if (self->n_arriving == 0)
    return;
  self->n_arriving--;
  if (self->straps->len > 1)
    bw_workspace_set_subject (self->workspace, 0);
}

static void
add_to_review (BwStrapSession *self, BwStrap *strap)
{
  const char *const paths[] = { bw_strap_file_get_path (bw_strap_get_file (strap)), NULL };
  BwImporter *importer = bw_workspace_get_importer (self->workspace);

  if (importer == NULL || bw_workspace_is_opening (self->workspace) ||
      bw_workspace_is_demo (self->workspace)) {
    bw_workspace_add (self->workspace, paths, bw_strap_get_whose (strap));
    return;
  }
  /* Whose it is has been said, so it need not wait in the table of files. */
  self->n_arriving++;
  g_signal_handlers_disconnect_by_data (importer, self);
  g_signal_connect_object (importer, "added", G_CALLBACK (on_added), self, G_CONNECT_SWAPPED);
  bw_importer_add (importer, paths, bw_strap_get_whose (strap));
}

static void
on_strap_changed (BwStrapSession *self, BwStrap *strap)
{
  BwStrapFile *file = bw_strap_get_file (strap);
  g_autofree char *trouble = bw_strap_file_dup_trouble (file);

  if (bw_strap_file_count (file) >= LEAST_INTERVALS && g_hash_table_add (self->added, strap))
    add_to_review (self, strap);
  if (trouble == NULL)
    g_hash_table_remove (self->failing, strap);
  else if (g_hash_table_add (self->failing, strap))
    bw_workspace_fail (self->workspace, _ ("The Recording Is Not Being Saved"), trouble);
  g_signal_emit (self, changed_signal, 0);
}

void
bw_strap_session_start (BwStrapSession *self, BwBluez *bluez, const char *address,
                        const BwOptions *whose)
{
  g_return_if_fail (bw_strap_session_find (self, address) == NULL);

  g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "beatwall", "straps", NULL);
  BwStrap *strap = bw_strap_new (bluez, address, folder, whose);

  g_ptr_array_add (self->straps, strap);
  g_signal_connect_object (strap, "changed", G_CALLBACK (on_strap_changed), self,
                           G_CONNECT_SWAPPED);
  update_inhibition (self);
  g_signal_emit (self, changed_signal, 0);
}

void
bw_strap_session_stop (BwStrapSession *self, BwStrap *strap)
{
  g_return_if_fail (g_ptr_array_find (self->straps, strap, NULL));

  bw_strap_stop (strap);

  const char *path = bw_strap_file_get_path (bw_strap_get_file (strap));

  if (path != NULL && bw_workspace_get_live (self->workspace) != NULL)
    bw_live_finish (bw_workspace_get_live (self->workspace), path);
  if (!g_hash_table_remove (self->added, strap))
    bw_workspace_say (self->workspace, FALSE, _ ("Too few beats came from %s to make a recording"),
                      bw_strap_get_whose (strap)->subject);
  g_hash_table_remove (self->failing, strap);
  g_signal_handlers_disconnect_by_data (strap, self);
  g_ptr_array_remove (self->straps, strap);
  update_inhibition (self);
  g_signal_emit (self, changed_signal, 0);
}

const GPtrArray *
bw_strap_session_get_straps (BwStrapSession *self)
{
  return self->straps;
}

BwStrap *
bw_strap_session_find (BwStrapSession *self, const char *address)
{
  for (guint i = 0; i < self->straps->len; i++)
    if (g_ascii_strcasecmp (bw_strap_get_address (self->straps->pdata[i]), address) == 0)
      return self->straps->pdata[i];
  return NULL;
}

static void
stop_and_close (GtkWidget *window)
{
  BwStrapSession *self = g_object_get_data (G_OBJECT (window), KEY);

  while (self->straps->len > 0)
    bw_strap_session_stop (self, self->straps->pdata[0]);
  gtk_window_close (GTK_WINDOW (window));
}

static gboolean
on_close_request (BwStrapSession *self)
{
  if (self->straps->len == 0)
    return GDK_EVENT_PROPAGATE;
  bw_ask (GTK_WIDGET (self->window), _ ("Stop Recording?"),
          _ ("Straps are still being recorded. Closing the window stops them, and keeps what they "
             "have sent."),
          _ ("_Stop and Close"), stop_and_close);
  return GDK_EVENT_STOP;
}

static void
on_window_destroyed (GObject *window)
{
  BwStrapSession *self = g_object_get_data (window, KEY);

  if (self == NULL)
    return;
  for (guint i = 0; i < self->straps->len; i++)
    g_signal_handlers_disconnect_by_data (self->straps->pdata[i], self);
  g_ptr_array_set_size (self->straps, 0);
  update_inhibition (self);
  g_object_set_data (window, KEY, NULL);
}

BwStrapSession *
bw_strap_session_for (GtkWindow *window, BwWorkspace *workspace)
{
  BwStrapSession *self = g_object_get_data (G_OBJECT (window), KEY);

  if (self != NULL)
    return self;
  self = g_object_new (BW_TYPE_STRAP_SESSION, NULL);
  self->window = window;
  self->workspace = workspace;
  g_object_set_data_full (G_OBJECT (window), KEY, self, g_object_unref);
  g_signal_connect_object (window, "close-request", G_CALLBACK (on_close_request), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (window, "unrealize", G_CALLBACK (on_window_destroyed), NULL);
  return self;
}

static void
bw_strap_session_finalize (GObject *object)
{
  BwStrapSession *self = BW_STRAP_SESSION (object);

  g_ptr_array_unref (self->straps);
  g_hash_table_unref (self->added);
  g_hash_table_unref (self->failing);
  G_OBJECT_CLASS (bw_strap_session_parent_class)->finalize (object);
}

static void
bw_strap_session_class_init (BwStrapSessionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_strap_session_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_STRAP_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
bw_strap_session_init (BwStrapSession *self)
{
  self->straps = g_ptr_array_new_with_free_func (g_object_unref);
  self->added = g_hash_table_new (NULL, NULL);
  self->failing = g_hash_table_new (NULL, NULL);
}
