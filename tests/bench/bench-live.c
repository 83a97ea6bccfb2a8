/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What following a ward costs, and how soon an alert comes. Nothing here fails for being slow. */

#include <time.h>

#include "review/live/bw-live.h"
#include "review/model/bw-ward.h"
#include "support/bw-recorder.h"

#define N_SUBJECTS 40
#define WARM_UP_S 4
#define MEASURED_S 24
#define PAUSE_AFTER_S 12

typedef struct {
  BwRecorder recorders[N_SUBJECTS];
  double start_s;
  guint n_seconds;
  guint n_alerts;
  gint64 began_us;
  double longest_delay_s;
  BwReview *review;
} Ward;

static double
processor_s (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

static gboolean
write_a_second (gpointer data)
{
  Ward *ward = data;

  ward->n_seconds++;
  for (guint i = 0; i < N_SUBJECTS; i++)
    bw_recorder_write (&ward->recorders[i], ward->start_s + ward->n_seconds);
  return G_SOURCE_CONTINUE;
}

/* From the moment at which the silence in the file became long enough to count. */
static void
on_alert (Ward *ward, const BwSnapshot *shown, const BwEpisode *episode)
{
  const double limit_s =
      bw_alert_limits (bw_snapshot_analysis (shown), &shown->assessment->settings)->pause_s;
  const double written_s = ceil (episode->start_s + limit_s - ward->start_s);

  ward->n_alerts++;
  ward->longest_delay_s =
      MAX (ward->longest_delay_s,
           (double) (g_get_monotonic_time () - ward->began_us) / G_USEC_PER_SEC - written_s);
}

/* As the list of subjects does. */
static void
summarise (Ward *ward)
{
  g_autoptr (GPtrArray) snapshots = bw_review_list_snapshots (ward->review, 0);

  g_array_unref (bw_ward_list (snapshots));
}

static void
run_until (const Ward *ward, guint n_seconds)
{
  while (ward->n_seconds < n_seconds)
    g_main_context_iteration (NULL, TRUE);
}

static void
start_recorders (Ward *ward, BwRecorderKind kind)
{
  const BwHeartPlan plan = bw_recorder_plan (1, ward->start_s + 600, ward->start_s + PAUSE_AFTER_S);
  g_auto (BwRecorder) first = bw_recorder_start (kind, "first/dog", plan);
  const char *ending = strrchr (first.path, '.');

  for (guint i = 0; i < N_SUBJECTS; i++) {
    BwRecorder *recorder = &ward->recorders[i];

    *recorder = first;
    recorder->bytes = g_bytes_ref (first.bytes);
    recorder->path = recorder->growing_path =
        bw_test_write_bytes (bw_test_printf ("ward/dog%u%s", i, ending),
                             g_bytes_get_data (first.bytes, NULL), first.header_size);
    /* A length of its own makes each another recording. */
    bw_recorder_write (recorder, ward->start_s - 1 - i);
  }
}

static void
measure (BwRecorderKind kind, double hours)
{
  Ward ward = { .start_s = round (3600 * hours) };

  start_recorders (&ward, kind);
  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), "--subject-from", "file",
          bw_test_path ("ward"));

  g_autoptr (BwReview) review = bw_test_open_review (bw_test_path ("r.beatwall"));
  g_autoptr (BwLive) live = bw_live_new (review);

  ward.review = review;
  bw_live_set_stall_s (live, 1000);
  g_signal_connect_swapped (live, "alert", G_CALLBACK (on_alert), &ward);
  g_signal_connect_swapped (review, "changed", G_CALLBACK (summarise), &ward);
  for (guint i = 0; i < N_SUBJECTS; i++)
    bw_recorder_write (&ward.recorders[i], ward.start_s);
  while (bw_live_count (live, BW_LIVE_GROWING) < N_SUBJECTS)
    g_main_context_iteration (NULL, TRUE);

  const guint timer = g_timeout_add (1000, write_a_second, &ward);

  ward.began_us = g_get_monotonic_time ();
  run_until (&ward, WARM_UP_S);

  const double before_s = processor_s ();

  run_until (&ward, WARM_UP_S + MEASURED_S);
  g_test_message (
      "live: %d ECGs as %s, %.1f h in, take %.1f%% of a core; %u alerts, the latest after %.1f s",
      N_SUBJECTS, kind == BW_RECORDER_EDF ? "EDF" : "CSV", hours,
      100 * (processor_s () - before_s) / MEASURED_S, ward.n_alerts, ward.longest_delay_s);
  g_source_remove (timer);
  g_signal_handlers_disconnect_by_data (review, &ward);
  for (guint i = 0; i < N_SUBJECTS; i++)
    bw_recorder_clear (&ward.recorders[i]);
}

static void
bench_early (void)
{
  measure (BW_RECORDER_EDF, 0.2);
}

static void
bench_late (void)
{
  measure (BW_RECORDER_EDF, 8);
}

static void
bench_next_day (void)
{
  measure (BW_RECORDER_EDF, 24);
}

static void
bench_text (void)
{
  measure (BW_RECORDER_SAMPLES, 0.2);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/live/early", bench_early);
  g_test_add_func ("/live/late", bench_late);
  g_test_add_func ("/live/next-day", bench_next_day);
  g_test_add_func ("/live/text", bench_text);
  return bw_test_run ();
}
