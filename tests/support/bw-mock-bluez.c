/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A stand-in for BlueZ, after its manual pages org.bluez.Adapter, Device and GattCharacteristic. */

#include "support/bw-mock-bluez.h"

#define ADAPTER_PATH "/org/bluez/hci0"
#define UUID(short_form) "0000" short_form "-0000-1000-8000-00805f9b34fb"

static const char interfaces[] =
    "<node><interface name='org.freedesktop.DBus.ObjectManager'><method name='GetManagedObjects'>"
    "<arg type='a{oa{sa{sv}}}' direction='out'/></method></interface>"
    "<interface name='org.bluez.Adapter1'><method name='StartDiscovery'/>"
    "<method name='StopDiscovery'/><method name='SetDiscoveryFilter'><arg type='a{sv}'/></method>"
    "</interface><interface name='org.bluez.Device1'><method name='Connect'/>"
    "<method name='Disconnect'/></interface><interface name='org.bluez.GattCharacteristic1'>"
    "<method name='StartNotify'/><method name='StopNotify'/></interface></node>";

typedef enum {
  MANAGER,
  ADAPTER,
  DEVICE,
  CHARACTERISTIC
} Interface;

typedef struct {
  BwMockBluez *mock;
  Interface interface;
  char *path;
  GVariant *properties;
  guint registration;
  /* Which strap it is part of. */
  guint strap;
} Object;

struct _BwMockBluez {
  GSubprocess *daemon;
  char *address;
  GDBusNodeInfo *node;
  GDBusConnection *bus;
  GPtrArray *objects;
  gboolean filtered;
  gboolean searching;
  const char *refused_method;
  const char *refusal;
  guint n_refusals;
};

static const char *
device_path (guint strap)
{
  static const char *const paths[] = { ADAPTER_PATH "/dev_A0_9E_1A_00_00_01",
                                       ADAPTER_PATH "/dev_A0_9E_1A_00_00_02",
                                       ADAPTER_PATH "/dev_A0_9E_1A_00_00_03" };

  return paths[strap];
}

static const char *
measurement_path (guint strap)
{
  return bw_test_printf ("%s/service0010/char0014", device_path (strap));
}

static Object *
find (BwMockBluez *self, const char *path)
{
  for (guint i = 0; i < self->objects->len; i++)
    if (g_str_equal (((Object *) self->objects->pdata[i])->path, path))
      return self->objects->pdata[i];
  return NULL;
}

static const char *
name_of (const Object *object)
{
  return object->mock->node->interfaces[object->interface]->name;
}

static GVariant *
describe (const Object *object)
{
  return g_variant_new_parsed ("{%s: %@a{sv}}", name_of (object), object->properties);
}

static gboolean
flag (const Object *object, const char *name)
{
  gboolean value = FALSE;

  return object != NULL && g_variant_lookup (object->properties, name, "b", &value) && value;
}

static void
set (Object *object, const char *name, GVariant *value)
{
  g_autoptr (GVariant) before = object->properties;
  g_auto (GVariantDict) dict = G_VARIANT_DICT_INIT (before);

  g_variant_dict_insert_value (&dict, name, value);
  g_dbus_connection_emit_signal (
      object->mock->bus, NULL, object->path, "org.freedesktop.DBus.Properties", "PropertiesChanged",
      g_variant_new_parsed ("(%s, {%s: %v}, @as [])", name_of (object), name, value), NULL);
  object->properties = g_variant_ref_sink (g_variant_dict_end (&dict));
}

static void
tell_manager (BwMockBluez *self, const char *signal, GVariant *arguments)
{
  g_dbus_connection_emit_signal (self->bus, NULL, "/", "org.freedesktop.DBus.ObjectManager", signal,
                                 arguments, NULL);
}

static void answer (GDBusConnection *bus, const char *sender, const char *path,
                    const char *interface, const char *method, GVariant *arguments,
                    GDBusMethodInvocation *call, gpointer data);

static void
add (BwMockBluez *self, Interface interface, const char *path, guint strap, GVariant *properties)
{
  static const GDBusInterfaceVTable table = { .method_call = answer };
  Object *object = g_new (Object, 1);

  *object = (Object){ .mock = self,
                      .interface = interface,
                      .path = g_strdup (path),
                      .properties = g_variant_ref_sink (properties),
                      .strap = strap };
  object->registration = g_dbus_connection_register_object (
      self->bus, path, self->node->interfaces[interface], &table, object, NULL, NULL);
  g_ptr_array_add (self->objects, object);
  if (interface != MANAGER)
    tell_manager (self, "InterfacesAdded",
                  g_variant_new ("(o@a{sa{sv}})", path, describe (object)));
}

static void
object_free (gpointer data)
{
  Object *self = data;

  g_dbus_connection_unregister_object (self->mock->bus, self->registration);
  g_variant_unref (self->properties);
  g_free (self->path);
  g_free (self);
}

static void
remove_under (BwMockBluez *self, const char *prefix)
{
  for (guint i = self->objects->len; i-- > 0;) {
    const Object *object = self->objects->pdata[i];

    if (!g_str_has_prefix (object->path, prefix))
      continue;
    tell_manager (self, "InterfacesRemoved",
                  g_variant_new_parsed ("(%o, [%s])", object->path, name_of (object)));
    g_ptr_array_remove_index (self->objects, i);
  }
}

static void
discover (BwMockBluez *self)
{
  static const char *const names[] = { "Strap <b>One</b>", "Strap Two", "Loudspeaker" };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    if (find (self, device_path (i)) == NULL)
      add (self, DEVICE, device_path (i), i,
           g_variant_new_parsed ("{'Address': <%s>, 'Alias': <%s>, 'UUIDs': <[%s]>, "
                                 "'Connected': <false>, 'ServicesResolved': <false>}",
                                 bw_test_printf ("A0:9E:1A:00:00:0%u", i + 1), names[i],
                                 i < BW_N_MOCK_STRAPS ? UUID ("180d") : UUID ("110b")));
}

/* The battery's level comes first, to be passed over. */
static void
resolve_services (Object *device)
{
  add (device->mock, CHARACTERISTIC, bw_test_printf ("%s/service0008/char0009", device->path),
       device->strap, g_variant_new_parsed ("{'UUID': <%s>}", UUID ("2a19")));
  if (device->strap < BW_N_MOCK_STRAPS)
    add (device->mock, CHARACTERISTIC, measurement_path (device->strap), device->strap,
         g_variant_new_parsed ("{'UUID': <%s>, 'Notifying': <false>}", UUID ("2a37")));
  set (device, "ServicesResolved", g_variant_new_boolean (TRUE));
}

static GVariant *
list_objects (BwMockBluez *self)
{
  GVariantBuilder all;

  g_variant_builder_init (&all, G_VARIANT_TYPE ("a{oa{sa{sv}}}"));
  for (guint i = 0; i < self->objects->len; i++) {
    const Object *object = self->objects->pdata[i];

    if (object->interface != MANAGER)
      g_variant_builder_add (&all, "{o@a{sa{sv}}}", object->path, describe (object));
  }
  return g_variant_new ("(a{oa{sa{sv}}})", &all);
}

static void
check_filter (BwMockBluez *self, GVariant *arguments)
{
  g_autofree char *text = g_variant_print (arguments, FALSE);

  BW_ASSERT_HAS (text, "'UUIDs': <['" UUID ("180d") "']>");
  BW_ASSERT_HAS (text, "'Transport': <'le'>");
  self->filtered = TRUE;
}

static void
answer (GDBusConnection *bus, const char *sender, const char *path, const char *interface,
        const char *method, GVariant *arguments, GDBusMethodInvocation *call, gpointer data)
{
  Object *object = data;
  BwMockBluez *self = object->mock;
  const gboolean connects = g_str_equal (method, "Connect");

  if (self->n_refusals > 0 && g_str_equal (method, self->refused_method)) {
    self->n_refusals--;
    g_dbus_method_invocation_return_dbus_error (call, self->refusal, "Refused");
    return;
  }
  if (connects && flag (object, "Connected")) {
    g_dbus_method_invocation_return_dbus_error (call, "org.bluez.Error.AlreadyConnected", "No");
    return;
  }
  if (connects)
    set (object, "Connected", g_variant_new_boolean (TRUE));
  g_dbus_method_invocation_return_value (call,
                                         object->interface == MANAGER ? list_objects (self) : NULL);
  if (connects) {
    resolve_services (object);
  } else if (g_str_equal (method, "Disconnect")) {
    bw_mock_bluez_drop (self, object->strap, FALSE);
  } else if (object->interface == CHARACTERISTIC) {
    set (object, "Notifying", g_variant_new_boolean (g_str_equal (method, "StartNotify")));
  } else if (g_str_equal (method, "SetDiscoveryFilter")) {
    check_filter (self, arguments);
  } else if (object->interface == ADAPTER) {
    self->searching = g_str_equal (method, "StartDiscovery");
    g_assert_true (self->filtered || !self->searching);
    if (self->searching)
      discover (self);
  }
}

BwMockBluez *
bw_mock_bluez_new (void)
{
  BwMockBluez *self = g_new0 (BwMockBluez, 1);

  self->daemon = g_subprocess_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "setpriv",
      "--pdeathsig", "KILL", "dbus-daemon", "--nofork", "--print-address", "--config-file",
      g_test_get_filename (G_TEST_DIST, "app", "bus.conf", NULL), NULL);
  g_assert_nonnull (self->daemon);

  g_autoptr (GDataInputStream) lines =
      g_data_input_stream_new (g_subprocess_get_stdout_pipe (self->daemon));

  self->address = g_data_input_stream_read_line (lines, NULL, NULL, NULL);
  g_assert_nonnull (self->address);
  g_setenv ("DBUS_SYSTEM_BUS_ADDRESS", self->address, TRUE);
  self->node = g_dbus_node_info_new_for_xml (interfaces, NULL);
  self->objects = g_ptr_array_new_with_free_func (object_free);
  return self;
}

void
bw_mock_bluez_start (BwMockBluez *self, gboolean with_adapter)
{
  bw_mock_bluez_stop (self);
  self->bus =
      g_dbus_connection_new_for_address_sync (self->address,
                                              G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                                  G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                              NULL, NULL, NULL);
  add (self, MANAGER, "/", 0, g_variant_new ("a{sv}", NULL));
  if (with_adapter)
    add (self, ADAPTER, ADAPTER_PATH, 0, g_variant_new_parsed ("{'Powered': <true>}"));

  g_autoptr (GVariant) owned = g_dbus_connection_call_sync (
      self->bus, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
      "RequestName", g_variant_new ("(su)", "org.bluez", 0), NULL, 0, -1, NULL, NULL);

  g_assert_nonnull (owned);
}

void
bw_mock_bluez_stop (BwMockBluez *self)
{
  g_ptr_array_set_size (self->objects, 0);
  if (self->bus != NULL) {
    g_dbus_connection_flush_sync (self->bus, NULL, NULL);
    g_dbus_connection_close_sync (self->bus, NULL, NULL);
  }
  g_clear_object (&self->bus);
  self->searching = self->filtered = FALSE;
}

/* The address stays in the environment, so that nothing later falls back to the real bus. */
void
bw_mock_bluez_free (BwMockBluez *self)
{
  bw_mock_bluez_stop (self);
  g_subprocess_send_signal (self->daemon, SIGTERM);
  g_subprocess_wait (self->daemon, NULL, NULL);
  g_object_unref (self->daemon);
  g_ptr_array_unref (self->objects);
  g_dbus_node_info_unref (self->node);
  g_free (self->address);
  g_free (self);
}

void
bw_mock_bluez_set_powered (BwMockBluez *self, gboolean powered)
{
  for (guint i = 0; !powered && i < BW_N_MOCK_STRAPS; i++)
    if (bw_mock_bluez_is_connected (self, i))
      bw_mock_bluez_drop (self, i, FALSE);
  self->searching = FALSE;
  set (find (self, ADAPTER_PATH), "Powered", g_variant_new_boolean (powered));
}

void
bw_mock_bluez_refuse (BwMockBluez *self, const char *method, const char *name, guint n)
{
  self->refused_method = method;
  self->refusal = name;
  self->n_refusals = n;
}

gboolean
bw_mock_bluez_is_searching (BwMockBluez *self)
{
  return self->searching;
}

gboolean
bw_mock_bluez_is_connected (BwMockBluez *self, guint strap)
{
  return flag (find (self, device_path (strap)), "Connected");
}

gboolean
bw_mock_bluez_is_notifying (BwMockBluez *self, guint strap)
{
  return flag (find (self, measurement_path (strap)), "Notifying");
}

void
bw_mock_bluez_drop (BwMockBluez *self, guint strap, gboolean forget)
{
  Object *device = find (self, device_path (strap));

  set (device, "ServicesResolved", g_variant_new_boolean (FALSE));
  set (device, "Connected", g_variant_new_boolean (FALSE));
  remove_under (self, bw_test_printf ("%s%s", device_path (strap), forget ? "" : "/"));
  if (self->searching)
    discover (self);
}

void
bw_mock_bluez_send (BwMockBluez *self, guint strap, const guint8 *bytes, gsize size)
{
  BW_WAIT_FOR (bw_mock_bluez_is_notifying (self, strap));
  set (find (self, measurement_path (strap)), "Value",
       g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, bytes, size, 1));
}

void
bw_mock_bluez_send_beats (BwMockBluez *self, guint strap, guint ticks, guint n)
{
  g_autoptr (GByteArray) packet = g_byte_array_new ();
  const guint8 head[] = { n > 0 ? 0x16 : 0x06, MIN (60 * 1024 / ticks, 255) };
  const guint8 interval[] = { ticks & 0xff, ticks >> 8 };

  g_byte_array_append (packet, head, sizeof head);
  for (guint i = 0; i < n; i++)
    g_byte_array_append (packet, interval, sizeof interval);
  bw_mock_bluez_send (self, strap, packet->data, packet->len);
}
