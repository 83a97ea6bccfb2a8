/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The Findings page on a day with 20,000 ectopic beats, drawn in software. */

#include "app/bw-driver.h"
#include "app/findings/bw-findings-header.h"
#include "dsp/bw-stats.h"
#include "support/bw-hearts.h"

#define N_TRIES 8

static const char *
write_day (void)
{
  const BwHeartPlan plan = {
    .seed = 1,
    .duration_s = 86400,
    .bpm = 72,
    .breaths_per_minute = 14,
    .swing = 0.03,
    .wander = 0.02,
    .events = { { BW_EVENT_ECTOPICS, 0, 64000 },
                { BW_EVENT_BIGEMINY, 64000, 22000 },
                { BW_EVENT_VENTRICULAR_RUN, 3000, 4 },
                { BW_EVENT_VENTRICULAR_RUN, 9000, 8 },
                { BW_EVENT_VENTRICULAR_RUN, 15000, 3 },
                { BW_EVENT_VENTRICULAR_RUN, 21000, 5 },
                { BW_EVENT_VENTRICULAR_RUN, 27000, 6 },
                { BW_EVENT_VENTRICULAR_RUN, 33000, 2 } },
  };

  return bw_test_write_edf ("day.edf", BW_SPECIES_HUMAN, bw_test_source (plan, BW_TEST_ECG));
}

static void
on_painted (gboolean *painted)
{
  *painted = TRUE;
}

/* Until a frame has been drawn in which @ready holds, if it is not NULL. */
static float
time_action (BwMainWindow *window, gboolean (*ready) (BwMainWindow *), const char *action,
             GVariant *parameter)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gboolean painted = FALSE;

  bw_driver_settle (window);

  g_autoptr (GTimer) timer = g_timer_new ();
  const gulong handler =
      g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (on_painted), &painted);

  gtk_widget_activate_action_variant (GTK_WIDGET (window->findings), action, parameter);
  while (ready != NULL && !ready (window))
    g_main_context_iteration (NULL, TRUE);
  painted = FALSE;
  while (!g_atomic_int_get (&painted))
    g_main_context_iteration (NULL, TRUE);
  g_signal_handler_disconnect (clock, handler);
  return (float) (1000 * g_timer_elapsed (timer, NULL));
}

static gboolean
has_strip (BwMainWindow *window)
{
  BwStripView *strip = bw_findings_page_get_strip (window->findings);

  return strip != NULL && bw_strip_view_is_ready (strip);
}

static void
bench_day (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (write_day ()));
  const BwSnapshot *shown = bw_test_snapshot (bw_driver_review (window), 0);
  float times_ms[N_TRIES];

  g_test_message ("findings: a day with %u ventricular beats",
                  bw_snapshot_get_summary (shown)->v.n_beats);
  g_test_message ("findings: the page opens in %.0f ms, with its first strip read and drawn",
                  time_action (window, has_strip, "win.view", g_variant_new_string ("findings")));
  g_test_message (
      "findings: the families open in %.0f ms",
      time_action (window, NULL, "findings.section", g_variant_new_int32 (BW_SECTION_FAMILIES)));
  bw_driver_press (window, "Right");

  const guint n_members = bw_findings_page_get_selected (window->findings)->n_members;

  for (int i = 0; i < N_TRIES; i++)
    times_ms[i] = time_action (window, NULL, "win.label", g_variant_new_string (i % 2 ? "V" : "S"));
  g_test_message ("findings: relabelling a family of %u takes %.0f ms at the median, %.0f ms at "
                  "worst, until it is drawn",
                  n_members, bw_quantile (times_ms, N_TRIES, 0.5), bw_max (times_ms, N_TRIES));
  g_test_message (
      "findings: the hours open in %.0f ms",
      time_action (window, NULL, "findings.section", g_variant_new_int32 (BW_SECTION_HOURS)));
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/findings/day", bench_day);
  return bw_test_run ();
}
