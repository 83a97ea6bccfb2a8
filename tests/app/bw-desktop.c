/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Answers notifications on the test's own bus. */

#include "app/bw-desktop.h"

static GString *heard;

static void
note_notification (GDBusConnection *bus, const char *sender, const char *path,
                   const char *interface, const char *method, GVariant *parameters,
                   GDBusMethodInvocation *invocation, gpointer data)
{
  g_autofree char *text = g_variant_print (parameters, FALSE);

  g_string_append (heard, text);
  g_dbus_method_invocation_return_value (
      invocation, g_str_equal (method, "Notify") ? g_variant_new ("(u)", 1) : NULL);
}

void
bw_desktop_start (GDBusConnection *bus)
{
  static const GDBusInterfaceVTable table = { note_notification };
  g_autoptr (GDBusNodeInfo) info = g_dbus_node_info_new_for_xml (
      "<node><interface name='org.freedesktop.Notifications'><method name='Notify'>"
      "<arg type='s'/><arg type='u'/><arg type='s'/><arg type='s'/><arg type='s'/><arg type='as'/>"
      "<arg type='a{sv}'/><arg type='i'/><arg type='u' direction='out'/></method>"
      "<method name='CloseNotification'><arg type='u'/></method></interface></node>",
      NULL);

  g_variant_unref (g_dbus_connection_call_sync (
      bus, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus", "RequestName",
      g_variant_new ("(su)", "org.freedesktop.Notifications", 0), NULL, G_DBUS_CALL_FLAGS_NONE, -1,
      NULL, NULL));
  heard = g_string_new (NULL);
  g_dbus_connection_register_object (bus, "/org/freedesktop/Notifications", info->interfaces[0],
                                     &table, NULL, NULL, NULL);
}

const char *
bw_desktop_notifications (void)
{
  return heard->str;
}
