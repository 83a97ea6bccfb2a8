/* SPDX-License-Identifier: GPL-3.0-or-later */

/* BlueZ on the system bus: its adapters, and the heart-rate straps that it knows. */

#include "straps/bw-bluez.h"

#include <glib/gi18n.h>

#include "straps/bw-heart-rate.h"

#define ADAPTER "org.bluez.Adapter1"
#define DEVICE "org.bluez.Device1"
#define CHARACTERISTIC "org.bluez.GattCharacteristic1"
#define SEARCH_AGAIN_S 3

struct _BwBluez {
  GObject parent_instance;

  GCancellable *cancellable;
  GDBusConnection *bus;
  GDBusObjectManager *manager;
  gboolean settled;
  gboolean denied;

  guint n_searchers;
  /* The adapter that has been asked to search. */
  GDBusProxy *searching;
  guint search_timer;
};

G_DEFINE_FINAL_TYPE (BwBluez, bw_bluez, G_TYPE_OBJECT)

static guint changed_signal;
static guint notified_signal;

gboolean
bw_is_bluetooth_address (const char *text)
{
  return g_regex_match_simple ("^[[:xdigit:]]{2}(:[[:xdigit:]]{2}){5}\\z", text, G_REGEX_RAW, 0);
}

static GVariant *
get_property (GDBusProxy *proxy, const char *name, const GVariantType *type)
{
  g_autoptr (GVariant) value = g_dbus_proxy_get_cached_property (proxy, name);

  return value != NULL && g_variant_is_of_type (value, type) ? g_steal_pointer (&value) : NULL;
}

gboolean
bw_bluez_get_flag (GDBusProxy *proxy, const char *property)
{
  g_autoptr (GVariant) value = get_property (proxy, property, G_VARIANT_TYPE_BOOLEAN);

  return value != NULL && g_variant_get_boolean (value);
}

static char *
dup_text (GDBusProxy *proxy, const char *property)
{
  g_autoptr (GVariant) value = get_property (proxy, property, G_VARIANT_TYPE_STRING);

  return value != NULL ? g_variant_dup_string (value, NULL) : g_strdup ("");
}

static gboolean
has_text (GDBusProxy *proxy, const char *property, const char *wanted)
{
  g_autofree char *text = dup_text (proxy, property);

  return g_ascii_strcasecmp (text, wanted) == 0;
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (g_dbus_proxy_get_object_path (*(GDBusProxy *const *) a),
                 g_dbus_proxy_get_object_path (*(GDBusProxy *const *) b));
}

static GPtrArray *
list_proxies (BwBluez *self, const char *interface)
{
  g_autolist (GDBusObject) objects =
      self->manager != NULL ? g_dbus_object_manager_get_objects (self->manager) : NULL;
  GPtrArray *proxies = g_ptr_array_new_with_free_func (g_object_unref);

  for (const GList *at = objects; at != NULL; at = at->next) {
    GDBusInterface *proxy = g_dbus_object_get_interface (at->data, interface);

    if (proxy != NULL)
      g_ptr_array_add (proxies, proxy);
  }
  g_ptr_array_sort (proxies, compare_paths);
  return proxies;
}

/* BlueZ names each object after the one that it belongs to. */
static gboolean
belongs_to (GDBusProxy *part, GDBusProxy *whole)
{
  g_autofree char *prefix = g_strconcat (g_dbus_proxy_get_object_path (whole), "/", NULL);

  return g_str_has_prefix (g_dbus_proxy_get_object_path (part), prefix);
}

/* The first that is switched on. */
static GDBusProxy *
find_adapter (BwBluez *self)
{
  g_autoptr (GPtrArray) adapters = list_proxies (self, ADAPTER);

  for (guint i = 0; i < adapters->len; i++)
    if (bw_bluez_get_flag (adapters->pdata[i], "Powered"))
      return g_object_ref (adapters->pdata[i]);
  return NULL;
}

GDBusProxy *
bw_bluez_find_device (BwBluez *self, const char *address)
{
  g_autoptr (GPtrArray) devices = list_proxies (self, DEVICE);
  g_autoptr (GDBusProxy) adapter = find_adapter (self);
  GDBusProxy *found = NULL;

  for (guint i = 0; adapter != NULL && i < devices->len; i++) {
    GDBusProxy *device = devices->pdata[i];

    if (has_text (device, "Address", address) && (bw_bluez_get_flag (device, "Connected") ||
                                                  (found == NULL && belongs_to (device, adapter))))
      found = device;
  }
  return found != NULL ? g_object_ref (found) : NULL;
}

GDBusProxy *
bw_bluez_find_measurement (BwBluez *self, GDBusProxy *device)
{
  g_autoptr (GPtrArray) all = list_proxies (self, CHARACTERISTIC);

  for (guint i = 0; i < all->len; i++)
    if (belongs_to (all->pdata[i], device) &&
        has_text (all->pdata[i], "UUID", BW_HEART_RATE_MEASUREMENT))
      return g_object_ref (all->pdata[i]);
  return NULL;
}

static void
found_strap_free (gpointer data)
{
  BwFoundStrap *self = data;

  g_free (self->address);
  g_free (self->name);
  g_free (self);
}

/* Other programs' searches bring other devices, whatever our filter says. */
static gboolean
is_strap (GDBusProxy *device)
{
  g_autoptr (GVariant) value = get_property (device, "UUIDs", G_VARIANT_TYPE_STRING_ARRAY);
  g_autofree const char **uuids = value != NULL ? g_variant_get_strv (value, NULL) : NULL;

  return uuids != NULL && g_strv_contains (uuids, BW_HEART_RATE_SERVICE);
}

GPtrArray *
bw_bluez_list_straps (BwBluez *self)
{
  g_autoptr (GPtrArray) devices = list_proxies (self, DEVICE);
  g_autoptr (GDBusProxy) adapter = find_adapter (self);
  GPtrArray *straps = g_ptr_array_new_with_free_func (found_strap_free);

  for (guint i = 0; adapter != NULL && i < devices->len; i++) {
    if (!belongs_to (devices->pdata[i], adapter) || !is_strap (devices->pdata[i]))
      continue;

    const BwFoundStrap strap = { .address = dup_text (devices->pdata[i], "Address"),
                                 .name = dup_text (devices->pdata[i], "Alias") };

    g_ptr_array_add (straps, g_memdup2 (&strap, sizeof strap));
  }
  return straps;
}

gboolean
bw_bluez_is_denial (const GError *error)
{
  return g_error_matches (error, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED);
}

const char *
bw_bluez_describe_denial (void)
{
  return _ ("The system does not let you use Bluetooth. Ask an administrator to add you to the "
            "group “bluetooth”, and log in again.");
}

gboolean
bw_bluez_is_settled (BwBluez *self)
{
  return self->settled;
}

const char *
bw_bluez_get_trouble (BwBluez *self)
{
  g_autoptr (GPtrArray) adapters = list_proxies (self, ADAPTER);
  g_autoptr (GDBusProxy) powered = find_adapter (self);
  g_autofree char *owner = NULL;

  if (self->manager != NULL)
    g_object_get (self->manager, "name-owner", &owner, NULL);
  if (!self->settled)
    return NULL;
  if (self->denied)
    return bw_bluez_describe_denial ();
  if (owner == NULL)
    return _ ("The Bluetooth service does not answer. Check that there is an adapter, and that "
              "BlueZ is installed and started. A Flatpak needs the permission "
              "--system-talk-name=org.bluez.");
  if (adapters->len == 0)
    return _ ("There is no Bluetooth adapter. Plug in one that has Bluetooth 4.0 or later.");
  if (powered == NULL)
    return _ ("Bluetooth is turned off. Turn it on in the system’s settings.");
  return NULL;
}

static void update_search (BwBluez *self);

static gboolean
search_again (gpointer data)
{
  BwBluez *self = data;

  self->search_timer = 0;
  g_clear_object (&self->searching);
  update_search (self);
  return G_SOURCE_REMOVE;
}

static void
on_search_answered (GObject *adapter, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GVariant) answer = g_dbus_proxy_call_finish (G_DBUS_PROXY (adapter), result, &error);
  BwBluez *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  self->denied = bw_bluez_is_denial (error);
  if (answer == NULL && self->search_timer == 0)
    self->search_timer = g_timeout_add_seconds (SEARCH_AGAIN_S, search_again, self);
  g_signal_emit (self, changed_signal, 0);
}

static void
update_search (BwBluez *self)
{
  g_autoptr (GDBusProxy) adapter = self->n_searchers > 0 ? find_adapter (self) : NULL;

  if (adapter == self->searching)
    return;
  g_clear_handle_id (&self->search_timer, g_source_remove);
  if (self->searching != NULL)
    g_dbus_proxy_call (self->searching, "StopDiscovery", NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, -1,
                       NULL, NULL, NULL);
  g_set_object (&self->searching, adapter);
  if (adapter == NULL)
    return;
  g_dbus_proxy_call (
      adapter, "SetDiscoveryFilter",
      g_variant_new_parsed ("({'UUIDs': <[%s]>, 'Transport': <'le'>},)", BW_HEART_RATE_SERVICE),
      G_DBUS_CALL_FLAGS_NO_AUTO_START, -1, NULL, NULL, NULL);
  g_dbus_proxy_call (adapter, "StartDiscovery", NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, -1,
                     self->cancellable, on_search_answered, self);
}

void
bw_bluez_hold_search (BwBluez *self)
{
  self->n_searchers++;
  update_search (self);
}

void
bw_bluez_release_search (BwBluez *self)
{
  g_return_if_fail (self->n_searchers > 0);

  self->n_searchers--;
  update_search (self);
}

static void
on_changed (BwBluez *self)
{
  update_search (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
on_properties_changed (BwBluez *self, GDBusObjectProxy *object, GDBusProxy *proxy,
                       GVariant *changes)
{
  g_autoptr (GVariant) value = g_variant_lookup_value (changes, "Value", G_VARIANT_TYPE_BYTESTRING);

  if (value != NULL)
    g_signal_emit (self, notified_signal, 0, g_dbus_proxy_get_object_path (proxy), value);
  else if (g_variant_n_children (changes) > 1 || !g_variant_lookup (changes, "RSSI", "n", NULL))
    on_changed (self);
}

static void
settle (BwBluez *self, const GError *error)
{
  self->settled = TRUE;
  self->denied = bw_bluez_is_denial (error);
  on_changed (self);
}

static void
on_manager (GObject *object, GAsyncResult *result, gpointer data)
{
  static const char *const signals[] = { "object-added", "object-removed", "interface-added",
                                         "interface-removed", "notify::name-owner" };
  g_autoptr (GError) error = NULL;
  GDBusObjectManager *manager = g_dbus_object_manager_client_new_finish (result, &error);
  BwBluez *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  self->manager = manager;
  if (manager != NULL) {
    for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
      g_signal_connect_object (manager, signals[i], G_CALLBACK (on_changed), self,
                               G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object (manager, "interface-proxy-properties-changed",
                             G_CALLBACK (on_properties_changed), self, G_CONNECT_SWAPPED);
  }
  settle (self, error);
}

static void
on_bus (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  GDBusConnection *bus = g_dbus_connection_new_for_address_finish (result, &error);
  BwBluez *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  self->bus = bus;
  if (bus == NULL)
    settle (self, error);
  else
    g_dbus_object_manager_client_new (bus, G_DBUS_OBJECT_MANAGER_CLIENT_FLAGS_DO_NOT_AUTO_START,
                                      "org.bluez", "/", NULL, NULL, NULL, self->cancellable,
                                      on_manager, self);
}

BwBluez *
bw_bluez_new (void)
{
  BwBluez *self = g_object_new (BW_TYPE_BLUEZ, NULL);
  g_autofree char *address = g_dbus_address_get_for_bus_sync (G_BUS_TYPE_SYSTEM, NULL, NULL);

  /* The shared connection would end the program if the bus went. Closing one of our own also makes
   * BlueZ end our search and our notifications. */
  g_dbus_connection_new_for_address (address,
                                     G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                         G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                     NULL, self->cancellable, on_bus, self);
  return self;
}

static void
bw_bluez_dispose (GObject *object)
{
  BwBluez *self = BW_BLUEZ (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_handle_id (&self->search_timer, g_source_remove);
  g_clear_object (&self->searching);
  g_clear_object (&self->manager);
  if (self->bus != NULL) {
    g_dbus_connection_flush_sync (self->bus, NULL, NULL);
    g_dbus_connection_close (self->bus, NULL, NULL, NULL);
  }
  g_clear_object (&self->bus);
  g_clear_object (&self->cancellable);
  G_OBJECT_CLASS (bw_bluez_parent_class)->dispose (object);
}

static void
bw_bluez_class_init (BwBluezClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = bw_bluez_dispose;
  changed_signal = g_signal_new ("changed", BW_TYPE_BLUEZ, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  notified_signal = g_signal_new ("notified", BW_TYPE_BLUEZ, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_VARIANT);
}

static void
bw_bluez_init (BwBluez *self)
{
  self->cancellable = g_cancellable_new ();
}
