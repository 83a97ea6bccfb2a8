/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the reading of a strap's packets, the timing of their beats, and their file. */

#include <glib/gstdio.h>

#include "formats/bw-formats.h"
#include "straps/bw-strap-file.h"
#include "support/bw-hearts.h"

#define START_S 1741125600.0
#define PARSE(packet, ...)                                                                         \
  bw_heart_rate_parse ((const guint8[]){ __VA_ARGS__ }, sizeof ((const guint8[]){ __VA_ARGS__ }),  \
                       (packet))

static void
test_every_layout (void)
{
  BwHeartRate packet;

  g_assert_true (PARSE (&packet, 0x00, 72));
  g_assert_true (packet.bpm == 72 && packet.n_intervals == 0 && !packet.off_skin);
  g_assert_true (PARSE (&packet, 0x16, 60, 0x00, 0x04, 0x20, 0x03));
  g_assert_true (packet.n_intervals == 2 && packet.intervals[0] == 1024 &&
                 packet.intervals[1] == 800 && !packet.off_skin);
  g_assert_true (PARSE (&packet, 0x19, 0x2c, 0x01, 0x34, 0x12, 0xcd, 0x00));
  g_assert_true (packet.bpm == 300 && packet.n_intervals == 1 && packet.intervals[0] == 205);
  g_assert_true (PARSE (&packet, 0x04, 0) && packet.off_skin);
  g_assert_true (PARSE (&packet, 0x10, 60, 0, 0, 0xff, 0xff) && packet.n_intervals == 0);
  g_assert_false (PARSE (&packet, 0x10, 60, 0x00));
  g_assert_false (PARSE (&packet, 0x09, 60, 0, 0));
  g_assert_false (bw_heart_rate_parse (NULL, 0, &packet));
}

static void
test_any_bytes (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize size = 1; size < 600; size++) {
    g_autofree guint8 *bytes = g_malloc (size);
    BwHeartRate packet;

    for (gsize i = 0; i < size; i++)
      bytes[i] = g_rand_int (random);
    if (bw_heart_rate_parse (bytes, size, &packet))
      g_assert_cmpuint (packet.n_intervals, <=, MIN ((size - 2) / 2, BW_MOST_PACKET_INTERVALS));
  }
}

typedef struct {
  guint32 seed;
  double interval_s;
  /* From the 100th second, packets are lost, the strap is off the skin, or the heart stops. */
  double lost_s;
  double off_skin_s;
  double pause_s;
} Night;

/* Five minutes of a strap that sends each second, with delays of up to 0.8 s. */
static const char *
record (Night night, guint *n_sent)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (night.seed);
  g_autoptr (BwOptions) whose = bw_options_from_string ("subject=Rex&species=dog&identifier=D-17");
  g_autoptr (BwStrapFile) file = bw_strap_file_new (bw_test_path ("straps"), whose);
  double silence_s = night.off_skin_s + night.pause_s;
  BwBeatClock clock = { 0 };
  guint ticks = 1024;
  double next_s = 1;

  *n_sent = 0;
  for (int second = 1; second <= 300; second++) {
    BwHeartRate packet = { .off_skin = second > 101 && second <= 99 + night.off_skin_s };
    BwTimedInterval timed[BW_MOST_PACKET_INTERVALS];

    while (next_s <= second) {
      const gboolean silent = next_s >= 99 && silence_s > 0;

      packet.intervals[packet.n_intervals++] = ticks;
      ticks =
          lround (1024 * (silent ? silence_s
                                 : night.interval_s * g_rand_double_range (random, 0.95, 1.05)));
      silence_s *= !silent;
      next_s += ticks / 1024.0;
    }
    if (second > 100 && second <= 100 + night.lost_s)
      continue;
    *n_sent += packet.n_intervals;

    const double arrival_s = START_S + second + g_rand_double_range (random, 0, 0.8);

    bw_strap_file_append (file, timed, bw_beat_clock_place (&clock, &packet, arrival_s, timed));
  }
  bw_strap_file_finish (file);
  return bw_test_printf ("%s", bw_strap_file_get_path (file));
}

static BwAssessment *
assess (Night night, guint *n_sent)
{
  BwAssessment *assessment =
      bw_test_assess (bw_source_open (record (night, n_sent), NULL, NULL, NULL), NULL, NULL);

  BW_ASSERT_NEAR (assessment->analysis->duration_s, 300, 3.5);
  BW_ASSERT_NEAR (bw_clock_to_unix (assessment->analysis->start), START_S, 2);
  return assessment;
}

static double
gap_s (const BwAssessment *assessment)
{
  return bw_spans_cover (assessment->bad_spans, 0, 400, BW_REASON_GAP);
}

static void
test_delays_make_no_gap (void)
{
  for (guint32 seed = 1; seed <= 5; seed++) {
    guint n_sent;
    g_autoptr (BwAssessment) assessment = assess ((Night){ seed, 0.35 * seed }, &n_sent);

    g_assert_cmpint (assessment->beats.n, ==, n_sent + 1);
    BW_ASSERT_NEAR (gap_s (assessment), 0, 0);
    BW_ASSERT_NEAR (assessment->windows[2].mean_hr_bpm, 60 / (0.35 * seed), 1.2 / seed);
    g_assert_cmpstr (assessment->analysis->subject, ==, "Rex");
    g_assert_cmpint (assessment->analysis->species.id, ==, BW_SPECIES_DOG);
  }
}

static void
test_losses_are_gaps_and_no_pauses (void)
{
  static const Night nights[] = { { 1, 0.7, .lost_s = 5 },
                                  { 2, 0.7, .lost_s = 40 },
                                  { 3, 0.7, .off_skin_s = 20 } };

  for (gsize i = 0; i < G_N_ELEMENTS (nights); i++) {
    guint n_sent;
    g_autoptr (BwAssessment) assessment = assess (nights[i], &n_sent);

    BW_ASSERT_NEAR (gap_s (assessment), nights[i].lost_s + nights[i].off_skin_s, 2);
    g_assert_cmpuint (assessment->episodes->len, ==, 0);
  }
}

static void
test_pause_is_no_gap (void)
{
  guint n_sent;
  g_autoptr (BwAssessment) assessment = assess ((Night){ 1, 0.7, .pause_s = 7 }, &n_sent);
  const BwEpisode *pause = BW_EPISODE (assessment->episodes, 0);

  BW_ASSERT_NEAR (gap_s (assessment), 0, 0);
  g_assert_cmpuint (assessment->episodes->len, ==, 1);
  g_assert_cmpint (pause->kind, ==, BW_EPISODE_PAUSE);
  BW_ASSERT_NEAR (pause->end_s - pause->start_s, 7, 0.002);
}

static void
test_beats_wait_for_the_disk (void)
{
  g_autoptr (BwOptions) whose = bw_options_new ();
  const char *obstacle = bw_test_write ("folder", "");

  whose->subject = g_strdup ("../Smith, J\n1,2");

  g_autoptr (BwStrapFile) file = bw_strap_file_new (obstacle, whose);
  g_autofree char *trouble = NULL;

  bw_strap_file_append (file, &(BwTimedInterval){ START_S, 801 }, 1);
  BW_WAIT_FOR ((trouble = bw_strap_file_dup_trouble (file)) != NULL);
  BW_ASSERT_HAS (trouble, "Make room");
  g_assert_cmpint (g_remove (obstacle), ==, 0);
  bw_strap_file_append (file, &(BwTimedInterval){ START_S + 1, 1024 }, 1);
  BW_WAIT_FOR (bw_strap_file_count (file) == 2);
  BW_ASSERT_HAS (bw_strap_file_get_path (file), "/folder/Smith, J 1,2 2");
  BW_ASSERT_HAS (bw_test_read (bw_strap_file_get_path (file)), "# subject: ../Smith  J 1 2\n");
  BW_ASSERT_HAS (bw_test_read (bw_strap_file_get_path (file)), ",801\n");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/packets/every-layout", test_every_layout);
  g_test_add_func ("/packets/any-bytes", test_any_bytes);
  g_test_add_func ("/packets/delays-make-no-gap", test_delays_make_no_gap);
  g_test_add_func ("/packets/losses-are-gaps-and-no-pauses", test_losses_are_gaps_and_no_pauses);
  g_test_add_func ("/packets/pause-is-no-gap", test_pause_is_no_gap);
  g_test_add_func ("/packets/beats-wait-for-the-disk", test_beats_wait_for_the_disk);
  return bw_test_run ();
}
