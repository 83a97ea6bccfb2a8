/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests recording from straps in the window, against a mock of BlueZ. */

#include "app/bw-driver.h"
#include "support/bw-mock-bluez.h"

static GtkWindow *
open_dialog (BwMainWindow *window)
{
  gtk_widget_activate_action (GTK_WIDGET (window), "win.straps", NULL);
  return bw_driver_dialog (window);
}

static void
record (GtkWindow *dialog, const char *name)
{
  gtk_editable_set_text (bw_driver_find (dialog, "subject"), name);
  bw_driver_click (dialog, "Record");
}

static void
send_beats (BwMockBluez *mock, guint strap, guint ticks)
{
  for (guint i = 0; i < 10; i++)
    bw_mock_bluez_send_beats (mock, strap, ticks + 10 * (i % 3), 2);
}

static gssize
count_beats (BwMainWindow *window)
{
  return bw_driver_assessment (window, 0)->beats.n + bw_driver_assessment (window, 1)->beats.n;
}

static void
test_two_straps_reach_the_wall (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();
  BwMainWindow *window = bw_driver_open (NULL);

  bw_mock_bluez_start (mock, TRUE);

  GtkWindow *dialog = open_dialog (window);

  BW_WAIT_TO_READ (dialog, "Strap Two");
  BW_ASSERT_HAS (bw_driver_text (dialog), "Strap <b>One</b>");
  BW_ASSERT_LACKS (bw_driver_text (dialog), "Loudspeaker");
  record (dialog, " ");
  BW_WAIT_TO_READ (dialog, "First enter the name");
  adw_combo_row_set_selected (bw_driver_find (dialog, "species"), BW_SPECIES_DOG - 1);
  record (dialog, "Rex");
  send_beats (mock, 0, 768);
  BW_WAIT_TO_READ (dialog, "Recording beats · 80 bpm\n20 beats saved");
  record (dialog, "Bella");
  gtk_window_close (dialog);

  /* With the dialog closed, the second strap still starts, and the first comes back. */
  send_beats (mock, 1, 512);
  bw_mock_bluez_drop (mock, 0, FALSE);
  send_beats (mock, 0, 768);
  BW_WAIT_FOR (strstr (bw_driver_tiles (window), "Rex0") != NULL &&
               strstr (bw_driver_tiles (window), "Bella0") != NULL);
  g_assert_cmpint (bw_driver_assessment (window, 0)->analysis->species.id, ==, BW_SPECIES_DOG);
  BW_WAIT_FOR (!bw_mock_bluez_is_searching (mock));

  /* The wall follows the file as it grows. */
  const gssize n_before = count_beats (window);

  send_beats (mock, 0, 768);
  BW_WAIT_FOR (count_beats (window) >= n_before + 20);

  gtk_window_close (GTK_WINDOW (window));
  dialog = bw_driver_dialog (window);
  BW_WAIT_TO_READ (dialog, "Stop Recording?");
  gtk_window_close (dialog);

  dialog = open_dialog (window);
  BW_WAIT_TO_READ (dialog, "60 beats saved");
  for (guint strap = 0; strap < BW_N_MOCK_STRAPS; strap++) {
    bw_driver_click (dialog, "Stop");
    BW_WAIT_FOR (!bw_mock_bluez_is_connected (mock, strap));
  }
  gtk_window_close (dialog);
  BW_WAIT_FOR (bw_live_get_status (bw_workspace_get_live (window->workspace), 0).state ==
               BW_LIVE_NONE);
  bw_driver_close (window);
}

static void
test_says_what_to_do (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();
  BwMainWindow *window = bw_driver_open (NULL);
  GtkWindow *dialog = open_dialog (window);

  BW_WAIT_TO_READ (dialog, "does not answer");
  bw_mock_bluez_start (mock, FALSE);
  BW_WAIT_TO_READ (dialog, "Plug in one");
  bw_mock_bluez_start (mock, TRUE);
  BW_WAIT_TO_READ (dialog, "Strap Two");
  bw_mock_bluez_set_powered (mock, FALSE);
  BW_WAIT_TO_READ (dialog, "Turn it on");
  gtk_window_close (dialog);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/straps-dialog/two-straps-reach-the-wall", test_two_straps_reach_the_wall);
  g_test_add_func ("/straps-dialog/says-what-to-do", test_says_what_to_do);
  return bw_test_run ();
}
