/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Speed and memory without the window. Nothing here fails for being slow. */

#include <stdio.h>

#include "review/model/bw-trend-cache.h"
#include "support/bw-hearts.h"
#include "support/bw-test-server.h"

#define N_RUNS 3
#define N_SENDERS 20

typedef struct {
  double seconds;
  double peak_mb;
} Cost;

static Cost
analyse (const char *path, const char *threads)
{
  Cost best = { INFINITY };

  for (int run = 0; run < N_RUNS; run++) {
    g_autoptr (GTimer) timer = g_timer_new ();
    const BwOutcome outcome = bw_test_spawn (
        BW_WORDS ("sh", "-c", "exec \"$@\" >/dev/null", "sh", "time", "--format=%M",
                  g_getenv ("BEATWALL_CLI"), "analyze", "--json", "--threads", threads, path));

    bw_test_output (outcome);
    best = (Cost){ MIN (best.seconds, g_timer_elapsed (timer, NULL)),
                   MAX (best.peak_mb, g_ascii_strtod (outcome.err, NULL) / 1024) };
  }
  return best;
}

static const char *
write_ecg (double hours)
{
  return bw_test_write_edf (
      "ecg.edf", BW_SPECIES_HUMAN,
      bw_test_source ((BwHeartPlan){ 1, 3600 * hours, 72, 15, 0.04, 0.03 }, BW_TEST_ECG));
}

static void
bench_ecg (void)
{
  for (int days = 1; days <= 10; days += 9) {
    const char *path = write_ecg (24 * days);
    const Cost one = analyse (path, "1");
    const Cost two = analyse (path, "2");

    g_test_message ("ecg: %d h at 250 Hz in %.2f s on one thread and %.2f s on two; peak %.0f MB",
                    24 * days, one.seconds, two.seconds, two.peak_mb);
  }
}

static void
bench_text (void)
{
  g_autoptr (BwSource) source =
      bw_test_source ((BwHeartPlan){ 1, 8 * 3600, 72, 15, 0.04, 0.03 },
                      (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 512, 1, 0.01 });
  FILE *file = fopen (bw_test_path ("night.csv"), "we");
  double bytes = fprintf (file, "time (s),ECG (mV)\n");
  float block[512];

  for (gint64 first = 0; first < BW_CHANNEL (source, 0)->n_samples; first += 512) {
    bw_source_read (source, 0, first, 512, block, NULL);
    for (int i = 0; i < 512; i++)
      bytes += fprintf (file, "%.4f,%.3f\n", (double) (first + i) / 512, block[i]);
  }
  g_assert_cmpint (fclose (file), ==, 0);

  const Cost cost = analyse (bw_test_path ("night.csv"), "1");

  g_test_message ("text: %.0f MB read and analysed at %.0f MB/s on one thread; peak %.0f MB",
                  bytes / 1e6, bytes / 1e6 / cost.seconds, cost.peak_mb);
}

static void
bench_fetal (void)
{
  BwSensor leads[4];

  for (int i = 0; i < 4; i++)
    leads[i] = (BwSensor){ BW_SENSOR_ECG,
                           bw_test_printf ("Abdomen %d", i + 1),
                           "uV",
                           1000,
                           60 + 15 * i,
                           3,
                           .fetal_gain = 16 - 11 * i,
                           .turn = 0.3 * i };
  for (int minutes = 10; minutes <= 120; minutes += 110) {
    const Cost cost = analyse (
        bw_test_write_edf ("fetal.edf", BW_SPECIES_HUMAN,
                           bw_synthetic_source_new (
                               &(BwHeartPlan){ 1, 60 * minutes, 82, 16, 0.03, 0.02 },
                               &(BwHeartPlan){ 2, 60 * minutes, 140, 4, 0.015, 0.03 }, leads, 4)),
        "1");

    g_test_message (
        "fetal: %d min of four leads at 1 kHz, %.0f times real time on one thread; peak %.0f MB",
        minutes, 60 * minutes / cost.seconds, cost.peak_mb);
  }
}

static void
bench_trends (void)
{
  guint n_beats = 0;

  for (int day = 1; day <= 30; day++) {
    g_autoptr (BwHeart) heart = bw_heart_new (&(BwHeartPlan){ day, 86400, 72, 16, 0.2, 0.05 });
    g_autoptr (GString) text = g_string_new ("# subject: Toby\n# species: dog\nbeat time (s)\n");

    for (guint i = 0; i < heart->beats_s->len; i++, n_beats++)
      g_string_append_printf (text, "%.3f\n", g_array_index (heart->beats_s, double, i));
    bw_test_write (bw_test_printf ("month/2025-01-%02d 00-00-00.csv", day), text->str);
  }
  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), bw_test_path ("month"));

  g_autoptr (GTimer) timer = g_timer_new ();
  g_autoptr (BwReview) review = bw_test_open_review (bw_test_path ("r.beatwall"));
  g_autoptr (BwTrendCache) cache = bw_trend_cache_new (review);
  const gint64 subject_id = bw_test_snapshot (review, 0)->subject_id;

  BW_WAIT_FOR (bw_trend_cache_get (cache, subject_id) != NULL);
  g_assert_cmpuint (bw_trend_cache_get (cache, subject_id)->periods->len, >=, 30UL * 287);
  g_test_message ("trends: a month of %u beats opened and worked out in %.2f s from the cache",
                  n_beats, g_timer_elapsed (timer, NULL));
}

typedef struct {
  const BwTestServer *server;
  const char *path;
  int *n_left;
} Sender;

static gpointer
send_night (gpointer data)
{
  const Sender *sender = data;

  bw_test_upload (sender->server, sender->path);
  g_atomic_int_add (sender->n_left, -1);
  return NULL;
}

static void
bench_server (void)
{
  g_auto (BwTestServer) server = { 0 };
  Sender senders[N_SENDERS];
  GThread *threads[N_SENDERS];
  int n_left = N_SENDERS;
  double slowest_s = 0;

  bw_test_server_start (&server, NULL);
  bw_test_get (&server, "recordings");
  write_ecg (8);
  for (int i = 0; i < N_SENDERS; i++)
    senders[i] = (Sender){ &server, bw_test_copy_edf (bw_test_path ("ecg.edf"), i), &n_left };

  g_autoptr (GTimer) whole = g_timer_new ();

  for (int i = 0; i < N_SENDERS; i++)
    threads[i] = g_thread_new ("sender", send_night, &senders[i]);
  while (g_atomic_int_get (&n_left) > 0) {
    g_autoptr (GTimer) timer = g_timer_new ();

    bw_test_get (&server, "recordings");
    slowest_s = MAX (slowest_s, g_timer_elapsed (timer, NULL));
    g_usleep (G_USEC_PER_SEC / 25);
  }
  for (int i = 0; i < N_SENDERS; i++)
    g_thread_join (threads[i]);
  g_test_message ("server: %d nights at once stored in %.1f s; slowest listing %.0f ms", N_SENDERS,
                  g_timer_elapsed (whole, NULL), 1000 * slowest_s);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/core/ecg", bench_ecg);
  g_test_add_func ("/core/text", bench_text);
  g_test_add_func ("/core/fetal", bench_fetal);
  g_test_add_func ("/core/trends", bench_trends);
  g_test_add_func ("/core/server", bench_server);
  return bw_test_run ();
}
