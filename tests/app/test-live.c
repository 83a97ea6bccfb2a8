/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the window on recordings that are being made. */

#include "app/bw-driver.h"
#include "support/bw-recorder.h"

static void
note_notification (GDBusConnection *bus, const char *sender, const char *path,
                   const char *interface, const char *method, GVariant *parameters,
                   GDBusMethodInvocation *invocation, gpointer heard)
{
  g_autofree char *text = g_variant_print (parameters, FALSE);

  g_string_append (heard, text);
  g_dbus_method_invocation_return_value (
      invocation, g_str_equal (method, "Notify") ? g_variant_new ("(u)", 1) : NULL);
}

/* Stands in for the desktop, on the test's own bus. */
static guint
hear_notifications (GDBusConnection *bus, GString *heard)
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
  return g_dbus_connection_register_object (bus, "/org/freedesktop/Notifications",
                                            info->interfaces[0], &table, heard, NULL, NULL);
}

static void
test_ward_is_followed (void)
{
  g_auto (BwRecorder) rex =
      bw_recorder_start (BW_RECORDER_EDF, "Rex", bw_recorder_plan (1, 600, 270));
  g_auto (BwRecorder) tom =
      bw_recorder_start (BW_RECORDER_EDF, "Tom", bw_recorder_plan (2, 600, 590));
  g_autoptr (GDBusConnection) bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  g_autoptr (GString) heard = g_string_new (NULL);
  const guint desktop = hear_notifications (bus, heard);

  bw_recorder_write (&rex, 120);
  bw_recorder_write (&tom, 120);

  BwMainWindow *window = bw_driver_open (BW_WORDS (rex.path, tom.path));
  BwLive *live = bw_workspace_get_live (window->workspace);

  bw_live_set_stall_s (live, 1000);
  bw_recorder_write (&rex, 180);
  bw_recorder_write (&tom, 180);
  BW_WAIT_TO_READ (window, "2 subjects are being recorded");
  BW_WAIT_FOR (g_str_equal (bw_driver_tiles (window), "Rex0 Rex1 Rex2 Tom0 Tom1 Tom2"));
  BW_ASSERT_HAS (bw_driver_text (window->sidebar), "Live · Dog");

  gtk_widget_activate_action (GTK_WIDGET (window), "wall.layout", "s", "subject");
  g_assert_cmpstr (bw_driver_tiles (window), ==, "Rex2 Tom2");
  bw_recorder_write (&rex, 400);
  bw_recorder_write (&tom, 400);
  BW_WAIT_FOR (g_str_equal (bw_driver_tiles (window), "Rex6 Tom6"));
  BW_WAIT_TO_READ (window->status, "Rex · 22:04:");
  BW_WAIT_FOR (strstr (heard->str, "Rhythm Alert") != NULL);
  BW_ASSERT_LACKS (heard->str, "Rex");

  bw_driver_click (window->status, "Show Alert");
  g_assert_cmpstr (bw_driver_selected (window), ==, "Rex4");
  BW_ASSERT_LACKS (bw_driver_text (window->status), "Pause");
  bw_recorder_write (&rex, 480);
  BW_WAIT_FOR (bw_driver_assessment (window, 0)->n_windows == 8);
  g_assert_cmpstr (bw_driver_selected (window), ==, "Rex4");
  bw_driver_click (window, "Now");
  BW_WAIT_FOR (g_str_equal (bw_driver_tiles (window), "Rex7 Tom6"));

  bw_recorder_close (&rex);
  bw_live_set_stall_s (live, 1);
  BW_WAIT_TO_READ (window->status, "No data is coming from Tom.");
  BW_WAIT_TO_READ (window->sidebar, "No data since");
  BW_WAIT_FOR (strstr (heard->str, "Data Has Stopped") != NULL);
  bw_driver_click (window->status, "Mark as Ended");
  BW_ASSERT_LACKS (bw_driver_text (window), "No data");
  BW_ASSERT_LACKS (bw_driver_text (window), "attention");
  bw_driver_close (window);
  g_dbus_connection_unregister_object (bus, desktop);
}

static void
test_demo_plays (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  gtk_widget_activate_action (GTK_WIDGET (window), "win.play-demo", NULL);
  BW_WAIT_TO_READ (window, "9 subjects are being recorded");
  g_assert_true (bw_workspace_is_demo (window->workspace));
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/live/ward-is-followed", test_ward_is_followed);
  g_test_add_func ("/live/demo-plays", test_demo_plays);
  return bw_test_run ();
}
