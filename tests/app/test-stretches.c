/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the detail page's groups of measures and its named stretches. */

#include "app/bw-driver.h"
#include "app/detail/bw-signal-view.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-stretches.h"

static BwMainWindow *
open_first (const char *path)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (path));

  bw_wall_grid_select (bw_wall_page_get_grid (window->wall), 0);
  bw_driver_settle (window);
  bw_driver_press (window, "Return");
  BW_WAIT_TO_READ (window, "Standard deviation of the normal intervals");
  return window;
}

static const char *
rmssd_of (BwMainWindow *window, double start_s, double end_s)
{
  const BwMeasures measures = bw_measure (bw_driver_assessment (window, 0), start_s, end_s);
  g_autofree char *text = bw_describe_measure (BW_RMSSD, measures.values[BW_RMSSD]);

  return bw_test_printf ("%s", text);
}

static void
wait_for_rmssd (BwMainWindow *window, double start_s, double end_s)
{
  const char *wanted = rmssd_of (window, start_s, end_s);

  BW_WAIT_FOR (g_str_equal (gtk_label_get_text (bw_driver_find (window, "rmssd_ms")), wanted));
}

static void
name_stretch (BwMainWindow *window, const char *name, const char *from, const char *to)
{
  GtkMenuButton *button = bw_driver_find (window, "name_button");
  GtkPopover *popover = gtk_menu_button_get_popover (button);

  gtk_menu_button_popup (button);
  gtk_editable_set_text (bw_driver_find (popover, "name"), name);
  gtk_editable_set_text (bw_driver_find (popover, "from"), from);
  gtk_editable_set_text (bw_driver_find (popover, "to"), to);
  g_signal_emit_by_name (bw_driver_find (popover, "name"), "activate");
}

static guint
count_stretches (BwMainWindow *window)
{
  g_autoptr (GPtrArray) stretches =
      bw_snapshot_list_stretches (bw_test_snapshot (bw_driver_review (window), 0));

  return stretches->len;
}

static void
test_choosing_what_is_measured (void)
{
  BwMainWindow *window = open_first (bw_test_write_clean_dog ("Rex.edf", 1));
  GtkDropDown *choices = bw_driver_find (window, "choices");

  wait_for_rmssd (window, 0, 60);
  BW_WAIT_TO_READ (window, "around this window");
  gtk_drop_down_set_selected (choices, 1);
  wait_for_rmssd (window, 0, 360);

  name_stretch (window, "Rest", "4:00", "2:00");
  BW_WAIT_TO_READ (window, "end after it starts");
  name_stretch (window, "Rest", "soon", "2:00");
  BW_WAIT_TO_READ (window, "h:mm:ss");
  g_assert_cmpuint (count_stretches (window), ==, 0);
  name_stretch (window, "Rest", "0:02:00", "270");
  wait_for_rmssd (window, 120, 270);

  gtk_drop_down_set_selected (choices, 0);
  gtk_drop_down_set_selected (choices, 2);
  BW_ASSERT_NEAR (bw_signal_view_get_state (bw_driver_find (window, "BwSignalView")).to_s, 270,
                  1e-6);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.undo", NULL);
  BW_WAIT_FOR (gtk_drop_down_get_selected (choices) == 0);
  g_assert_cmpuint (count_stretches (window), ==, 0);
  bw_driver_close (window);
}

static void
test_comparing_and_exporting (void)
{
  const char *recording = bw_test_write_clean_dog ("Rex.edf", 1);
  const char *path = bw_test_path ("stretches.csv");
  BwMainWindow *window = open_first (recording);

  name_stretch (window, "=<b>Walk, fast", "3:00", "9:00");
  name_stretch (window, "Rest", "0", "2:30");
  bw_driver_click (window, "Compare");

  GtkWindow *dialog = bw_driver_dialog (window);
  GtkWidget *page = bw_driver_find (dialog, "BwStretchComparison");

  BW_WAIT_TO_READ (dialog, "=<b>Walk, fast\n0:03:00–0:06:00");
  BW_ASSERT_HAS (bw_driver_text (dialog), bw_test_printf ("%s\n%s\n", rmssd_of (window, 0, 150),
                                                          rmssd_of (window, 180, 360)));
  gtk_widget_activate_action (page, "stretches.export-to", "^ay", path);
  BW_WAIT_TO_READ (dialog, "Stretches exported");
  g_assert_cmpuint (bw_test_count (bw_test_read (path), "\n"), ==, 3);
  BW_ASSERT_HAS (bw_test_read (path), ",Rex,dog,Rest," BW_TEST_START);
  BW_ASSERT_HAS (bw_test_read (path), ",\"'=<b>Walk, fast\",");

  const char *checksum = bw_test_checksum (recording);

  gtk_widget_activate_action (page, "stretches.export-to", "^ay", recording);
  BW_WAIT_TO_READ (bw_driver_dialog (dialog), "never written over");
  bw_driver_click (bw_driver_dialog (dialog), "Close");
  g_assert_cmpstr (bw_test_checksum (recording), ==, checksum);

  g_signal_emit_by_name (bw_driver_find (dialog, "remove-stretch"), "clicked");
  BW_WAIT_FOR (strstr (bw_driver_text (dialog), "0:02:30") == NULL);
  gtk_window_close (dialog);
  bw_driver_settle (window);
  bw_driver_close (window);

  window = bw_driver_open (NULL);
  g_assert_cmpuint (count_stretches (window), ==, 1);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/stretches/choosing-what-is-measured", test_choosing_what_is_measured);
  g_test_add_func ("/stretches/comparing-and-exporting", test_comparing_and_exporting);
  return bw_test_run ();
}
