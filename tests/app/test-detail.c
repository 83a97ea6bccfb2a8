/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the detail page. */

#include "app/bw-driver.h"
#include "app/detail/bw-cursor-words.h"
#include "app/detail/bw-signal-view.h"
#include "review/model/bw-remarks.h"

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
  BW_WAIT_FOR (bw_signal_view_get_traces (bw_driver_find (window, "BwSignalView")) != NULL);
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

static const GPtrArray *
wait_for_traces (BwMainWindow *window)
{
  BwSignalView *view = bw_driver_find (window, "BwSignalView");

  BW_WAIT_FOR (bw_signal_view_get_traces (view) != NULL);
  return bw_signal_view_get_traces (view);
}

/* The first minute has two pauses, and the second a run near its end. */
static const char *
write_eventful (void)
{
  const BwSensor leads[] = { BW_TEST_ECG, { BW_SENSOR_ECG, "V5", "mV", 250, -1, 0.01 } };
  const BwHeartPlan plan = { 1, 180, 60,
                             .events = { { BW_EVENT_PAUSE, 10, 3.5 },
                                         { BW_EVENT_PAUSE, 45, 5 },
                                         { BW_EVENT_VENTRICULAR_RUN, 110, 2.5 } } };

  return bw_test_write_edf ("Ann.edf", BW_SPECIES_HUMAN,
                            bw_synthetic_source_new (&plan, NULL, leads, 2));
}

static const BwEpisode *
episode_at (BwMainWindow *window, double time_s)
{
  return bw_episode_at (bw_driver_assessment (window, 0), time_s);
}

static void
assert_framed (BwMainWindow *window, const BwEpisode *episode)
{
  const BwViewState state = state_of (window);

  g_assert_cmpfloat (state.paper_speed, >, 0);
  BW_ASSERT_NEAR ((state.from_s + state.to_s) / 2, (episode->start_s + episode->end_s) / 2, 0.05);
}

static void
test_opens_on_the_event_with_all_leads (void)
{
  BwMainWindow *window = open_first (write_eventful ());
  g_autofree char *spoken = bw_describe_cursor (bw_test_snapshot (bw_driver_review (window), 0),
                                                state_of (window).cursor_s);

  assert_framed (window, episode_at (window, 47));
  g_assert_cmpuint (wait_for_traces (window)->len, ==, 2);
  BW_ASSERT_HAS (spoken, "Pause 5.");
  gtk_test_accessible_assert_property (bw_driver_find (window, "BwSignalView"),
                                       GTK_ACCESSIBLE_PROPERTY_LABEL, spoken);
  bw_driver_press (window, "bracketleft");
  assert_framed (window, episode_at (window, 12));
  bw_driver_press (window, "d");
  g_assert_cmpint (episode_at (window, 12)->judgement, ==, BW_JUDGEMENT_DISMISSED);
  g_assert_cmpint (episode_at (window, 47)->judgement, ==, BW_JUDGEMENT_NONE);
  bw_driver_close (window);
}

static void
test_paper_zooms_to_the_event (void)
{
  BwMainWindow *window = open_first (write_eventful ());

  bw_driver_press (window, "1 Page_Down");
  assert_same_view (state_of (window), (BwViewState){ 60, 120 });
  bw_driver_press (window, "2");
  assert_framed (window, episode_at (window, 111.5));
  bw_driver_press (window, "5");
  assert_framed (window, episode_at (window, 111.5));
  bw_driver_close (window);
}

static void
test_labels_and_calipers (void)
{
  BwMainWindow *window = open_first (bw_test_write_edf (
      "Ann.edf", BW_SPECIES_HUMAN, bw_test_source ((BwHeartPlan){ 1, 120, 60 }, BW_TEST_ECG)));

  bw_driver_press (window, "2 Right shift+s");
  BW_WAIT_TO_READ (window, "Supraventricular · 1000 ms after");
  bw_driver_press (window, "Right Right shift+Right shift+Right");
  BW_WAIT_TO_READ (window, "2000 ms · 2 intervals · 60 bpm");
  bw_driver_press (window, "shift+v");

  BwSummary summary = bw_summarise (bw_driver_assessment (window, 0), 0, 120);
  const guint n_beats = summary.n_beats;

  g_assert_cmpuint (summary.s.n_beats, ==, 1);
  g_assert_cmpuint (summary.v.n_beats, ==, 3);
  g_assert_cmpuint (summary.v.n_runs, ==, 1);
  bw_driver_press (window, "ctrl+z Right shift+a");
  summary = bw_summarise (bw_driver_assessment (window, 0), 0, 120);
  g_assert_cmpuint (summary.v.n_beats, ==, 0);
  g_assert_cmpuint (summary.n_beats, ==, n_beats - 1);
  bw_driver_close (window);
}

/* Calipers set on the P waves, or on the T waves, count as those on the beats do. */
static void
test_calipers_count_intervals_from_any_wave (void)
{
  const double times_s[] = { 1, 2, 3, 4, 5, 6 };
  const BwBeats beats = { .n = G_N_ELEMENTS (times_s), .time_s = times_s };

  for (int tenth = 0; tenth < 10; tenth++) {
    g_autofree char *three = bw_describe_calipers (&beats, 1 + tenth / 10.0, 4 + tenth / 10.0);

    g_assert_cmpstr (three, ==, "3000 ms · 3 intervals · 60 bpm");
  }
}

static guint
count_marks (BwMainWindow *window, BwMarkKind kind, BwMarkRow *first)
{
  g_autoptr (GPtrArray) marks =
      bw_snapshot_list_marks (bw_test_snapshot (bw_driver_review (window), 0), kind);

  if (marks->len > 0)
    *first = ((const BwEntity *) marks->pdata[0])->mark;
  return marks->len;
}

static void
test_notes_and_strips (void)
{
  BwMainWindow *window = open_first (write_eventful ());
  const BwViewState state = state_of (window);
  BwMarkRow mark = { 0 };

  /* Each of these letters is a key of the page. */
  bw_driver_press (window, "t d a r k Return");
  g_assert_cmpuint (count_marks (window, BW_MARK_MOMENT, &mark), ==, 1);
  g_assert_cmpstr (mark.text, ==, "dark");
  BW_ASSERT_NEAR (mark.from_s, state.cursor_s, 1e-6);
  BW_WAIT_TO_READ (window, "Note: dark");
  bw_driver_press (window, "t Escape");
  bw_driver_press (window, "r");
  g_assert_cmpuint (count_marks (window, BW_MARK_STRIP, &mark), ==, 1);
  assert_same_view ((BwViewState){ mark.from_s, mark.to_s }, state);
  bw_driver_press (window, "ctrl+c");
  BW_WAIT_FOR (gdk_content_formats_contain_gtype (
      gdk_clipboard_get_formats (gtk_widget_get_clipboard (GTK_WIDGET (window))),
      GDK_TYPE_TEXTURE));
  bw_driver_press (window, "t Tab Tab Tab Return");
  g_assert_cmpuint (count_marks (window, BW_MARK_MOMENT, &mark), ==, 0);
  bw_driver_press (window, "ctrl+z");
  g_assert_cmpuint (count_marks (window, BW_MARK_MOMENT, &mark), ==, 1);
  bw_driver_close (window);
}

static void
test_twelve_leads (void)
{
  const char *const *names =
      BW_WORDS ("V6", "V5", "V4", "V3", "V2", "V1", "aVF", "aVL", "aVR", "III", "II", "I");
  BwSensor leads[12];

  for (int i = 0; i < 12; i++)
    leads[i] = (BwSensor){ BW_SENSOR_ECG, names[i], "mV", 250, 1, 0.005, .turn = 0.1 * i };

  BwMainWindow *window = open_first (
      bw_test_write_edf ("cart.edf", BW_SPECIES_HUMAN,
                         bw_synthetic_source_new (&(BwHeartPlan){ 1, 10, 70 }, NULL, leads, 12)));

  BW_WAIT_TO_READ (window, "12 leads in columns");
  g_assert_true (bw_strip_has_twelve_leads (wait_for_traces (window)));
  assert_same_view (state_of (window), (BwViewState){ 0, 10 });
  gtk_drop_down_set_selected (bw_driver_find (window, "leads"), 3);
  g_assert_cmpstr (((const BwSamples *) wait_for_traces (window)->pdata[0])->label, ==, "V3");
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
  g_test_add_func ("/detail/opens-on-the-event-with-all-leads",
                   test_opens_on_the_event_with_all_leads);
  g_test_add_func ("/detail/paper-zooms-to-the-event", test_paper_zooms_to_the_event);
  g_test_add_func ("/detail/labels-and-calipers", test_labels_and_calipers);
  g_test_add_func ("/detail/calipers-count-intervals-from-any-wave",
                   test_calipers_count_intervals_from_any_wave);
  g_test_add_func ("/detail/notes-and-strips", test_notes_and_strips);
  g_test_add_func ("/detail/twelve-leads", test_twelve_leads);
  return bw_test_run ();
}
