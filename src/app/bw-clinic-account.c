/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps the clinic's address in the preferences, and its token in the keyring. */

#include "app/bw-clinic-account.h"

#include <glib/gi18n.h>
#include <libsecret/secret.h>

#include "config.h"

struct _BwClinicAccount {
  GObject parent_instance;

  GSettings *settings;
  BwServer *server;
};

G_DEFINE_FINAL_TYPE (BwClinicAccount, bw_clinic_account, G_TYPE_OBJECT)

enum {
  CHANGED,
  TROUBLE,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static const SecretSchema schema = { APP_ID ".Token",
                                     SECRET_SCHEMA_NONE,
                                     { { "server", SECRET_SCHEMA_ATTRIBUTE_STRING } } };

static void
on_looked_up (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (BwClinicAccount) self = data;
  g_autofree char *url = g_settings_get_string (self->settings, "clinic-url");
  g_autofree char *certificate = g_settings_get_string (self->settings, "clinic-certificate");
  char *token = secret_password_lookup_finish (result, NULL);

  /* The user may have set up or forgotten a clinic while the keyring was being asked. */
  if (self->server == NULL && *url != '\0') {
    self->server = token != NULL ? bw_server_new (url, token, certificate, NULL) : NULL;
    if (self->server != NULL)
      g_signal_emit (self, signals[CHANGED], 0);
    else
      g_signal_emit (self, signals[TROUBLE], 0,
                     _ ("The clinic’s token is not in the keyring. Connect again."));
  }
  secret_password_free (token);
}

static void
on_stored (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (BwClinicAccount) self = data;

  if (!secret_password_store_finish (result, NULL))
    g_signal_emit (self, signals[TROUBLE], 0,
                   _ ("There is no keyring, so the token is kept only until you quit."));
}

BwServer *
bw_clinic_account_get_server (BwClinicAccount *self)
{
  return self->server;
}

gboolean
bw_clinic_account_reviews (BwClinicAccount *self, const char *path)
{
  g_autofree char *connected = g_settings_get_string (self->settings, "clinic-review");
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);

  return g_strcmp0 (connected, uri) == 0;
}

void
bw_clinic_account_set (BwClinicAccount *self, BwServer *server, const char *review_path)
{
  g_autoptr (BwServer) before = self->server;
  g_autofree char *review =
      review_path != NULL ? g_filename_to_uri (review_path, NULL, NULL) : g_strdup ("");

  if (before != NULL && (server == NULL || !g_str_equal (before->url, server->url)))
    secret_password_clear (&schema, NULL, NULL, NULL, "server", before->url, NULL);
  if (server != NULL)
    secret_password_store (&schema, SECRET_COLLECTION_DEFAULT, _ ("Beatwall clinic token"),
                           server->token, NULL, on_stored, g_object_ref (self), "server",
                           server->url, NULL);
  self->server = server != NULL ? bw_server_ref (server) : NULL;
  g_settings_set_string (self->settings, "clinic-url", server != NULL ? server->url : "");
  g_settings_set_string (self->settings, "clinic-certificate",
                         server != NULL && server->ca_path != NULL ? server->ca_path : "");
  g_settings_set_string (self->settings, "clinic-review", review);
  g_signal_emit (self, signals[CHANGED], 0);
}

BwClinicAccount *
bw_clinic_account_new (GSettings *settings)
{
  BwClinicAccount *self = g_object_new (BW_TYPE_CLINIC_ACCOUNT, NULL);
  g_autofree char *url = g_settings_get_string (settings, "clinic-url");

  self->settings = g_object_ref (settings);
  if (*url != '\0')
    secret_password_lookup (&schema, NULL, on_looked_up, g_object_ref (self), "server", url, NULL);
  return self;
}

static void
bw_clinic_account_finalize (GObject *object)
{
  BwClinicAccount *self = BW_CLINIC_ACCOUNT (object);

  g_object_unref (self->settings);
  g_clear_pointer (&self->server, bw_server_unref);
  G_OBJECT_CLASS (bw_clinic_account_parent_class)->finalize (object);
}

static void
bw_clinic_account_class_init (BwClinicAccountClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_clinic_account_finalize;
  signals[CHANGED] = g_signal_new ("changed", BW_TYPE_CLINIC_ACCOUNT, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
  signals[TROUBLE] = g_signal_new ("trouble", BW_TYPE_CLINIC_ACCOUNT, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
bw_clinic_account_init (BwClinicAccount *self)
{
}
