/* SPDX-License-Identifier: GPL-3.0-or-later */

/* How long the report of a day takes. Nothing here fails for being slow. */

#include <glib/gstdio.h>

#include "support/bw-hearts.h"

#define N_RUNS 3

static void
time_report (const char *what, const char *const *arguments)
{
  double best_s = INFINITY;
  GStatBuf status;

  for (int run = 0; run < N_RUNS; run++) {
    g_autoptr (GTimer) timer = g_timer_new ();

    bw_test_output (bw_test_cli (arguments));
    best_s = MIN (best_s, g_timer_elapsed (timer, NULL));
  }
  g_assert_cmpint (g_stat (bw_test_path ("day.pdf"), &status), ==, 0);
  g_test_message ("report: %s in %.2f s; %u pages, %.1f MB", what, best_s,
                  bw_test_count (bw_test_pdf_text (bw_test_path ("day.pdf")), "\f"),
                  (double) status.st_size / 1e6);
}

static void
bench_day (void)
{
  const BwHeartPlan plan = { 1,
                             86400,
                             72,
                             15,
                             0.04,
                             0.03,
                             .events = { { BW_EVENT_BIGEMINY, 3600, 7200 },
                                         { BW_EVENT_ECTOPICS, 14400, 28800 },
                                         { BW_EVENT_VENTRICULAR_RUN, 45000, 8 },
                                         { BW_EVENT_ATRIAL_FIBRILLATION, 50000, 7200 },
                                         { BW_EVENT_PAUSE, 60000, 4 },
                                         { BW_EVENT_SCRATCHING, 70000, 40 } } };
  const char *path =
      bw_test_write_edf ("day.edf", BW_SPECIES_HUMAN, bw_test_source (plan, BW_TEST_ECG));
  const char *review = bw_test_path ("r.beatwall");
  const char *pdf = bw_test_path ("day.pdf");

  time_report ("a day analysed and reported", BW_WORDS ("report", "-o", pdf, path));
  BW_CLI ("add", "--review", review, path);
  time_report ("a day that is in a review", BW_WORDS ("report", "-o", pdf, "--review", review));
  time_report ("the same with full disclosure",
               BW_WORDS ("report", "-o", pdf, "--review", review, "--full-disclosure"));
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/bench/report", bench_day);
  return bw_test_run ();
}
