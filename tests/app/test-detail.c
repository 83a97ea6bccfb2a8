/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the detail page. */

#include "app/bw-driver.h"
#include "app/detail/bw-signal-view.h"

#define ASSERT_DECISION(window, index, wanted)                                                     \
  g_assert_cmpint (bw_driver_assessment (window, 0)->windows[index].decision, ==, (wanted))

static BwViewState
state_of (BwMainWindow *window)
{
  return bw_signal_view_get_state (bw_driver_find (window, "BwSignalView"));
}

static BwMainWindow *
open_first (const char *path)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (path));

  bw_wall_grid_select (bw_wall_page_get_grid (window->wall), 0);
  bw_driver_settle (window);
  bw_driver_press (window, "Return");
  BW_WAIT_FOR (
      bw_sample_loader_get (bw_signal_view_get_look (bw_driver_find (window, "BwSignalView")), -1,
                            0, 60) != NULL);
  return window;
}

static void
assert_same_view (BwViewState a, BwViewState b)
{
  BW_ASSERT_NEAR (a.from_s, b.from_s, 1e-6);
  BW_ASSERT_NEAR (a.to_s, b.to_s, 1e-6);
}

/* Another complaint about other tools: an edit reset the zoom, and was gone on reopening. */
static void
test_beat_edits_keep_the_view_and_last (void)
{
  BwMainWindow *window = open_first (bw_test_write_dog ("Rex.edf", 1));
  const gssize n_beats = bw_driver_assessment (window, 0)->beats.n;
  const double rmssd_ms = bw_test_summary (bw_driver_assessment (window, 0)).values[BW_RMSSD];

  bw_driver_press (window, "2 Right");

  const BwViewState zoomed = state_of (window);

  bw_driver_press (window, "Delete");
  g_assert_cmpint (bw_driver_assessment (window, 0)->beats.n, ==, n_beats - 1);
  bw_driver_press (window, "a");
  BW_ASSERT_NEAR (bw_test_summary (bw_driver_assessment (window, 0)).values[BW_RMSSD], rmssd_ms,
                  0.5);
  bw_driver_press (window, "period period");
  BW_ASSERT_NEAR (state_of (window).cursor_s, zoomed.cursor_s + 0.021, 0.004);
  bw_driver_press (window, "ctrl+z ctrl+z ctrl+z");
  assert_same_view (state_of (window), zoomed);
  bw_driver_close (window);

  window = bw_driver_open (NULL);
  g_assert_cmpint (bw_driver_assessment (window, 0)->beats.n, ==, n_beats - 1);
  bw_driver_close (window);
}

static void
test_zooming_keeps_the_window_under_review (void)
{
  BwMainWindow *window = open_first (bw_test_write_dog ("Rex.edf", 1));

  bw_driver_press (window, "0 x");
  ASSERT_DECISION (window, 0, BW_DECISION_EXCLUDE);
  bw_driver_press (window, "1 Page_Down k");
  ASSERT_DECISION (window, 1, BW_DECISION_KEEP);
  bw_driver_close (window);
}

static void
test_pointer_edits (void)
{
  BwMainWindow *window = open_first (bw_test_write_dog ("Rex.edf", 1));
  GtkWidget *view = bw_driver_find (window, "BwSignalView");
  const gssize n_beats = bw_driver_assessment (window, 0)->beats.n;

  bw_driver_press (window, "2 Right e");

  const BwPlot plot = bw_signal_view_get_plot (BW_SIGNAL_VIEW (view));
  const double beat = bw_plot_x (&plot, state_of (window).cursor_s) / gtk_widget_get_width (view);

  bw_driver_drag (window, view, 3, beat, beat);
  g_assert_cmpint (bw_driver_assessment (window, 0)->beats.n, ==, n_beats - 1);
  bw_driver_drag (window, view, 1, beat, beat);
  g_assert_cmpint (bw_driver_assessment (window, 0)->beats.n, ==, n_beats);
  bw_driver_press (window, "c");
  bw_driver_drag (window, view, 1, 0.3, 0.6);

  const double measured_s = state_of (window).cursor_s - state_of (window).anchor_s;

  /* At 25 mm/s, with 96 pixels to the inch. */
  BW_ASSERT_NEAR (measured_s, 0.3 * gtk_widget_get_width (view) / 96 * 25.4 / 25, 0.03);
  bw_driver_press (window, "b");
  BW_ASSERT_NEAR (
      bw_spans_cover (bw_driver_assessment (window, 0)->bad_spans, 0, 60, BW_REASON_MANUAL),
      measured_s, 1e-5);
  bw_driver_drag (window, view, 1, 0.45, 0.45);
  bw_driver_press (window, "g");
  BW_ASSERT_NEAR (bw_spans_cover (bw_driver_assessment (window, 0)->bad_spans, 0, 60, BW_ANY_KIND),
                  0, 0);
  bw_driver_close (window);
}

static void
test_zoom_note_and_deciding (void)
{
  BwMainWindow *window = open_first (bw_test_write_dog ("Rex.edf", 1));

  BW_WAIT_TO_READ (window, "Root mean square");
  bw_driver_press (window, "0");
  assert_same_view (state_of (window), (BwViewState){ 0, 360 });
  bw_driver_press (window, "n");
  assert_same_view (state_of (window), (BwViewState){ 60, 120 });
  gtk_widget_grab_focus (bw_driver_find (window, "note"));
  bw_driver_press (window, "b e x Return");
  gtk_widget_grab_focus (bw_driver_find (window, "BwSignalView"));
  g_assert_cmpstr (
      bw_marks_find (bw_test_snapshot (bw_driver_review (window), 0)->marks, BW_MARK_NOTE, 60, 120)
          ->mark.text,
      ==, "bex");
  bw_driver_press (window, "k");
  BW_WAIT_TO_READ (window, "Pause 5.0 s");
  bw_driver_press (window, "x");
  g_assert_cmpint (window->place, ==, BW_PLACE_MAIN);
  bw_driver_press (window, "ctrl+h");
  BW_WAIT_TO_READ (bw_driver_dialog (window), bw_author_default ());
  bw_driver_close (window);
}

static void
test_choosing_a_lead (void)
{
  const BwSensor leads[] = { BW_TEST_ECG, { BW_SENSOR_ECG, "V5", "mV", 250, -1, 0.01 } };
  BwMainWindow *window = open_first (
      bw_test_write_edf ("two.edf", BW_SPECIES_HUMAN,
                         bw_synthetic_source_new (&(BwHeartPlan){ 1, 60, 70 }, NULL, leads, 2)));

  gtk_drop_down_set_selected (bw_driver_find (window, "leads"), 1);
  bw_driver_click (window, "Analyse This");
  bw_driver_settle (window);
  g_assert_cmpstr (bw_driver_assessment (window, 0)->analysis->channel, ==, "V5");
  bw_driver_close (window);
}

static void
test_choosing_a_fetal_component (void)
{
  const BwSensor leads[] = {
    { BW_SENSOR_ECG, "Abdomen 1", "uV", 500, 90, 2, .fetal_gain = 14, .turn = 0.2 },
    { BW_SENSOR_ECG, "Abdomen 2", "uV", 500, -60, 2, .fetal_gain = 20, .turn = 0.6 },
    { BW_SENSOR_ECG, "Abdomen 3", "uV", 500, 110, 2, .fetal_gain = -9, .turn = -0.3 },
  };
  BwMainWindow *window = open_first (
      bw_test_write_edf ("fetal.edf", BW_SPECIES_HUMAN,
                         bw_synthetic_source_new (&(BwHeartPlan){ 1, 60, 80, 15, 0.03 },
                                                  &(BwHeartPlan){ 2, 60, 140 }, leads, 3)));
  guint n_with_rate = 0;

  for (guint component = 0; component < 3; component++) {
    gtk_drop_down_set_selected (bw_driver_find (window, "leads"),
                                BW_LOOK_FIRST_COMPONENT + component);
    bw_driver_click (window, "Analyse This");
    bw_driver_settle (window);
    n_with_rate += fabsf (bw_driver_assessment (window, 0)->windows[0].mean_hr_bpm - 140) < 1;
    BW_WAIT_FOR (bw_sample_loader_get_analysed (bw_signal_view_get_look (bw_driver_find (
                     window, "BwSignalView"))) == (int) (BW_LOOK_FIRST_COMPONENT + component));
  }
  g_assert_cmpuint (n_with_rate, ==, 1);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/detail/beat-edits-keep-the-view-and-last",
                   test_beat_edits_keep_the_view_and_last);
  g_test_add_func ("/detail/zooming-keeps-the-window-under-review",
                   test_zooming_keeps_the_window_under_review);
  g_test_add_func ("/detail/pointer-edits", test_pointer_edits);
  g_test_add_func ("/detail/zoom-note-and-deciding", test_zoom_note_and_deciding);
  g_test_add_func ("/detail/choosing-a-lead", test_choosing_a_lead);
  g_test_add_func ("/detail/choosing-a-fetal-component", test_choosing_a_fetal_component);
  return bw_test_run ();
}
