/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the Trends page by period and by month, and a rise in breathing. */

#include "app/bw-driver.h"

enum {
  BY_PERIODS = 1,
  BY_MONTHS = 5,
  /* A chart has at least this many slots, so that a share of its width finds one. */
  N_SLOTS = 7
};

/* Ten minutes, which are two periods. */
static const char *
write_night (const char *date)
{
  g_autoptr (GString) text = g_string_new ("# subject: Rex\n# species: dog\nRR (ms)\n");

  for (int i = 0; i < 750; i++)
    g_string_append_printf (text, "%ld\n", 800 + lround ((20 + 0.1 * i) * sin (i + date[6])));
  return bw_test_write (bw_test_printf ("rex %s 22-00-00.txt", date), text->str);
}

static const char *
pick (BwMainWindow *window, guint grouping, int slot)
{
  const double share = 0.08 + 0.9 * (slot + 0.5) / N_SLOTS;

  gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", "trends");
  gtk_drop_down_set_selected (bw_driver_find (window->trends, "grouping"), grouping);
  bw_driver_settle (window);
  bw_driver_drag (window, gtk_grid_get_child_at (bw_driver_find (window->trends, "grid"), 0, 1), 1,
                  share, share);
  BW_WAIT_TO_READ (window, "Showing");
  bw_driver_settle (window);
  return bw_driver_tiles (window);
}

static void
test_a_period_leads_to_its_tiles (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (write_night ("2025-01-10")));

  g_assert_cmpstr (pick (window, BY_PERIODS, 1), ==, "Rex5 Rex6 Rex7 Rex8 Rex9");
  bw_driver_close (window);
}

static void
test_a_month_leads_to_its_tiles (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (
      write_night ("2025-01-10"), write_night ("2025-03-01"), write_night ("2025-04-02")));

  g_assert_cmpuint (bw_test_count (pick (window, BY_MONTHS, 2), "Rex"), ==, 10);
  bw_driver_close (window);
}

static void
test_a_rise_is_a_finding_of_the_ward (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_clean_dog ("Aki.edf", 1)));

  for (int day = 1; day <= 7; day++) {
    g_autoptr (GString) text = g_string_new ("# subject: Rex\n# species: dog\nRR (ms)\n");

    for (int ms = 0, interval_ms; ms < 900000; ms += interval_ms) {
      interval_ms = 600 + day + (int) (70 * sin (2 * G_PI * (day > 4 ? 26 : 16) * ms / 60000));
      g_string_append_printf (text, "%d\n", interval_ms);
    }
    bw_main_window_open (
        window,
        BW_WORDS (bw_test_write (bw_test_printf ("rex 2025-01-0%d 22-00-00.txt", day), text->str)),
        NULL);
    bw_driver_settle (window);
  }
  bw_workspace_set_subject (window->workspace, 0);
  bw_driver_press (window, "alt+2");
  BW_WAIT_TO_READ (window->findings, "Resting breathing has stayed high");

  const char *ward = bw_driver_text (window->findings);

  g_assert_true (strstr (ward, "Rex") < strstr (ward, "Aki"));
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/trends-page/a-period-leads-to-its-tiles", test_a_period_leads_to_its_tiles);
  g_test_add_func ("/trends-page/a-month-leads-to-its-tiles", test_a_month_leads_to_its_tiles);
  g_test_add_func ("/trends-page/a-rise-is-a-finding-of-the-ward",
                   test_a_rise_is_a_finding_of_the_ward);
  return bw_test_run ();
}
