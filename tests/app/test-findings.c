/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests judging on the wall, and the Findings page. */

#include "app/bw-application.h"
#include "app/bw-driver.h"
#include "review/model/bw-remarks.h"
#include "support/bw-arrhythmias.h"

#define ASSERT_TILES(window, wanted) g_assert_cmpstr (bw_driver_tiles (window), ==, (wanted))
#define ASSERT_SELECTED(window, wanted) g_assert_cmpstr (bw_driver_selected (window), ==, (wanted))

static const BwSnapshot *
first_of (BwMainWindow *window)
{
  return bw_test_snapshot (bw_driver_review (window), 0);
}

static const BwSummary *
summary_of (BwMainWindow *window)
{
  return bw_snapshot_get_summary (first_of (window));
}

static const BwEpisodeCount *
pauses_of (BwMainWindow *window)
{
  return &summary_of (window)->episodes[BW_EPISODE_PAUSE];
}

static BwMainWindow *
open_pauses (void)
{
  return bw_driver_open (BW_WORDS (bw_test_write_pauses ("Aki.edf")));
}

static void
assert_in_view (BwStripView *strip, double time_s)
{
  BW_WAIT_FOR (bw_strip_view_is_ready (strip));
  g_assert_cmpfloat (bw_strip_view_get_span (strip).start_s, <, time_s);
  g_assert_cmpfloat (bw_strip_view_get_span (strip).end_s, >, time_s);
}

static void
test_one_cause_one_decision (void)
{
  BwMainWindow *window = bw_driver_open (
      BW_WORDS (bw_test_write_pauses ("Aki.edf"), bw_test_write_fibrillation ("Ben.edf")));

  bw_driver_press (window, "1 n");
  ASSERT_TILES (window, "Aki3 Aki7 Aki10 Ben1");
  BW_WAIT_TO_READ (bw_driver_find (window, "panel"), "Confirm All 3");
  assert_in_view (bw_wall_page_get_strip (window->wall), 208);
  bw_driver_press (window, "d");
  ASSERT_SELECTED (window, "Aki5");
  g_assert_cmpuint (pauses_of (window)->n, ==, 2);
  bw_driver_press (window, "shift+c");
  g_assert_cmpuint (pauses_of (window)->n_confirmed, ==, 2);
  ASSERT_SELECTED (window, "Aki7");
  bw_driver_press (window, "c");
  BW_WAIT_TO_READ (bw_driver_find (window, "panel"), "a stretch of 2 windows");
  bw_driver_press (window, "x");
  g_assert_cmpint (first_of (window)->assessment->windows[9].decision, ==, BW_DECISION_EXCLUDE);
  ASSERT_TILES (window, "Ben1");
  bw_driver_press (window, "ctrl+z");
  ASSERT_SELECTED (window, "Aki10");
  bw_driver_press (window, "k c");
  BW_WAIT_TO_READ (window, "All Reviewed");

  /* The tick does not stand alone. */
  BW_WAIT_TO_READ (window->wall, "findings. See them under Findings.");
  BW_WAIT_TO_READ (window->sidebar, "Ventricular run");
  bw_driver_find (window->sidebar, "done");
  bw_driver_find (window->sidebar, "found");
  bw_driver_press (window, "ctrl+h");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Pause × 2");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Dismissed · Aki");
  bw_driver_close (window);
}

static void
test_dismissed_leaves_and_comes_back (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_fibrillation ("Ben.edf")));

  BW_WAIT_TO_READ (window->sidebar, "Irregular");
  bw_driver_drag (window, bw_driver_find (window->wall, "Dismiss"), 1, 0.5, 0.5);
  g_assert_cmpfloat (summary_of (window)->irregular_fraction, ==, 0);
  BW_ASSERT_LACKS (bw_driver_text (window->sidebar), "Irregular");
  g_assert_null (bw_driver_try_find (window->sidebar, "found"));
  bw_driver_press (window, "u");
  g_assert_cmpfloat (summary_of (window)->irregular_fraction, >, 0.7);
  g_assert_cmpuint (first_of (window)->causes->len, ==, 1);
  bw_driver_close (window);
}

static void
test_rest_of_the_signal_spares_alerts (void)
{
  BwMainWindow *window = open_pauses ();

  bw_driver_press (window, "n shift+x");
  ASSERT_TILES (window, "Aki0 Aki1 Aki2 Aki3 Aki4 Aki5 Aki6 Aki7 Aki8 Aki11");
  g_assert_cmpuint (first_of (window)->causes->len, ==, 2);
  bw_driver_close (window);
}

static void
test_strip_moves_and_goes_into_the_report (void)
{
  BwMainWindow *window = open_pauses ();

  bw_driver_press (window, "n");

  const BwSpan first = bw_strip_view_get_span (bw_wall_page_get_strip (window->wall));

  bw_driver_press (window, "period r");
  assert_in_view (bw_wall_page_get_strip (window->wall), first.end_s + 1);

  g_autoptr (GPtrArray) strips = bw_snapshot_list_marks (first_of (window), BW_MARK_STRIP);

  g_assert_cmpuint (strips->len, ==, 1);
  g_assert_cmpfloat (((const BwEntity *) strips->pdata[0])->mark.to_s, >, first.end_s + 1);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.show-strip", NULL);
  BW_WAIT_FOR (bw_driver_try_find (window, "panel") == NULL);
  bw_driver_close (window);
}

static void
test_episodes_page (void)
{
  BwMainWindow *window = open_pauses ();

  bw_driver_press (window, "alt+2");
  BW_WAIT_TO_READ (window->findings, " beats · ");
  assert_in_view (bw_findings_page_get_strip (window->findings), 441);
  bw_driver_press (window, "c");
  /* On to the next kind, and its worst. */
  assert_in_view (bw_findings_page_get_strip (window->findings), 208);
  bw_driver_press (window, "d");
  assert_in_view (bw_findings_page_get_strip (window->findings), 327);
  bw_driver_find (window->findings, "Dismissed");
  bw_driver_press (window, "ctrl+z");
  assert_in_view (bw_findings_page_get_strip (window->findings), 208);
  bw_driver_click (window->findings, "Confirm All 3");
  g_assert_cmpuint (pauses_of (window)->n_confirmed, ==, 3);

  g_autofree char *title =
      bw_describe_finding (first_of (window), bw_findings_page_get_selected (window->findings));

  gtk_test_accessible_assert_property (
      gtk_root_get_focus (GTK_ROOT (window)), GTK_ACCESSIBLE_PROPERTY_LABEL,
      bw_test_printf ("%s, Confirmed by %s", title,
                      bw_review_get_author (bw_driver_review (window))));
  bw_driver_press (window, "u");
  g_assert_cmpuint (pauses_of (window)->n_confirmed, ==, 2);

  /* On the detail page C is for the calipers, and one Escape leaves although a toast is up. */
  bw_driver_press (window, "Return c");
  g_assert_cmpuint (pauses_of (window)->n_confirmed, ==, 2);
  bw_driver_press (window, "y Escape");
  g_assert_cmpuint (pauses_of (window)->n_confirmed, ==, 3);
  g_assert_true (gtk_widget_get_mapped (GTK_WIDGET (window->findings)));
  bw_driver_close (window);
}

static void
test_families_page (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_ectopy ("Chie.edf", 300)));
  const BwSummary before = *summary_of (window);

  BW_WAIT_TO_READ (window->sidebar, "Frequent ventricular beats");
  bw_driver_press (window, "alt+2 Right");
  bw_driver_find (window->findings, "burden");
  BW_WAIT_FOR (bw_family_view_count_drawn (bw_driver_find (window->findings, "family")) > 10);

  const guint n = bw_findings_page_get_selected (window->findings)->n_members;

  bw_driver_press (window, "shift+s");
  g_assert_cmpuint (summary_of (window)->s.n_beats, ==, before.s.n_beats + n);
  g_assert_null (bw_driver_try_find (window->findings, "burden"));
  BW_ASSERT_LACKS (bw_driver_text (window->sidebar), "Frequent");
  bw_driver_press (window, "Return");
  BW_WAIT_TO_READ (window->findings, "the least typical beats first");
  bw_driver_press (window, "shift+v shift+v shift+a Escape");
  BW_WAIT_TO_READ (window->findings, "Supraventricular · V 2 · Artefact 1");
  g_assert_cmpuint (summary_of (window)->n_beats, ==, before.n_beats - 1);
  bw_driver_press (window, "ctrl+z ctrl+z ctrl+z ctrl+z");
  g_assert_cmpuint (summary_of (window)->v.n_beats, ==, before.v.n_beats);
  bw_driver_close (window);
}

static void
test_ward_and_hours (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_clean_dog ("Aki.edf", 2),
                                                   bw_test_write_fibrillation ("Ben.edf"),
                                                   bw_test_write_pauses ("Chie.edf")));

  bw_driver_press (window, "alt+2");

  const char *ward = bw_driver_text (window->findings);

  BW_ASSERT_HAS (ward, "Chie\n3 to review\nVentricular run");
  BW_ASSERT_HAS (strstr (ward, "Chie"), "Ben\n1 to review\nIrregular");
  BW_ASSERT_HAS (strstr (ward, "Ben"), "Aki\nNothing to review\nNo alerts");
  bw_driver_press (window, "Down Return");
  g_assert_cmpstr (bw_findings_page_get_snapshot (window->findings)->subject, ==, "Ben");
  bw_driver_press (window, "c n");
  g_assert_cmpstr (bw_findings_page_get_snapshot (window->findings)->subject, ==, "Chie");
  bw_driver_press (window, "Escape");
  BW_WAIT_TO_READ (window->findings, "Ben\nConfirmed");
  bw_driver_press (window, "n bracketleft");
  BW_WAIT_TO_READ (bw_driver_find (window->findings, "hours"), "22:00");
  bw_driver_press (window, "Return");
  BW_WAIT_TO_READ (window->wall, "Showing 12 min");
  bw_driver_close (window);
}

/* The keys arrive together, before any frame can follow the tiles that they take away. */
static void
test_no_key_is_lost (void)
{
  BwMainWindow *window = open_pauses ();

  bw_driver_press (window, "Tab n");
  bw_driver_xdotool (window, "key --delay 0 x x x x x x x x x x");
  BW_WAIT_FOR (bw_test_count (bw_driver_tiles (window), "Aki") == 2);
  bw_driver_close (window);
}

static void
test_menu_key (void)
{
  BwMainWindow *window = open_pauses ();

  bw_driver_press (window, "n Menu");
  BW_WAIT_TO_READ (bw_driver_find (window->wall, "menu"), "Add to Report");
  bw_driver_press (window, "Escape");
  BW_WAIT_FOR (bw_driver_try_find (window->wall, "menu") == NULL);
  bw_driver_close (window);
}

static void
test_size_is_remembered (void)
{
  BwMainWindow *window = bw_driver_open (NULL);
  g_autoptr (GSettings) settings = g_object_ref (bw_workspace_get_settings (window->workspace));
  int width;
  int height;

  gtk_window_set_default_size (GTK_WINDOW (window), 900, 700);
  bw_driver_settle (window);
  bw_driver_close (window);
  g_settings_set_boolean (settings, "window-maximized", TRUE);
  window = bw_application_add_window (BW_APPLICATION (g_application_get_default ()));
  g_assert_true (gtk_window_is_maximized (GTK_WINDOW (window)));
  gtk_window_destroy (GTK_WINDOW (window));
  window = bw_driver_open_review ("r.beatwall", NULL);
  gtk_window_get_default_size (GTK_WINDOW (window), &width, &height);
  g_assert_cmpint (height, ==, 700);
  g_assert_cmpint (width, ==, 900);
  /* No window manager grants it here, and that must not be taken for the user's choice. */
  g_assert_true (g_settings_get_boolean (settings, "window-maximized"));
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/findings/one-cause-one-decision", test_one_cause_one_decision);
  g_test_add_func ("/findings/dismissed-leaves-and-comes-back",
                   test_dismissed_leaves_and_comes_back);
  g_test_add_func ("/findings/rest-of-the-signal-spares-alerts",
                   test_rest_of_the_signal_spares_alerts);
  g_test_add_func ("/findings/strip-moves-and-goes-into-the-report",
                   test_strip_moves_and_goes_into_the_report);
  g_test_add_func ("/findings/episodes-page", test_episodes_page);
  g_test_add_func ("/findings/families-page", test_families_page);
  g_test_add_func ("/findings/ward-and-hours", test_ward_and_hours);
  g_test_add_func ("/findings/no-key-is-lost", test_no_key_is_lost);
  g_test_add_func ("/findings/menu-key", test_menu_key);
  g_test_add_func ("/findings/size-is-remembered", test_size_is_remembered);
  return bw_test_run ();
}
