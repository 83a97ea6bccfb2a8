/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the window on recordings that are being made. */

#include "app/bw-desktop.h"
#include "app/bw-driver.h"
#include "support/bw-recorder.h"

static void
test_ward_is_followed (void)
{
  g_auto (BwRecorder) rex =
      bw_recorder_start (BW_RECORDER_EDF, "Rex", bw_recorder_plan (1, 600, 270));
  g_auto (BwRecorder) tom =
      bw_recorder_start (BW_RECORDER_EDF, "Tom", bw_recorder_plan (2, 600, 590));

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
  BW_WAIT_FOR (strstr (bw_desktop_notifications (), "Rhythm Alert") != NULL);
  BW_ASSERT_LACKS (bw_desktop_notifications (), "Rex");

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
  BW_WAIT_FOR (strstr (bw_desktop_notifications (), "Data Has Stopped") != NULL);
  bw_driver_click (window->status, "Mark as Ended");
  BW_ASSERT_LACKS (bw_driver_text (window), "No data");
  BW_ASSERT_LACKS (bw_driver_text (window), "attention");
  bw_driver_close (window);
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
