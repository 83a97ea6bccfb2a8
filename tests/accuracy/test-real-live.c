/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Replays real ECGs as if live, and compares the alerts with those of the finished files.
 */

#include "review/live/bw-follower.h"
#include "review/live/bw-news.h"
#include "support/bw-test.h"

/* Up to here a recording is analysed whole at each update, which is no test of the splice. */
#define FIRST_S 152
#define STEP_S 2
#define LAST_S 500

typedef struct {
  const char *name;
  guint every_nth;
  /* The floors. */
  guint most_missed;
  guint most_only_live;
} Set;

typedef struct {
  guint n_recordings;
  /* Kinds of alert, counted once for each recording. */
  guint n_finished;
  guint n_also_live;
  guint n_only_live;
} Tally;

static guint
kinds_of (const GArray *episodes, double since_s)
{
  guint kinds = 0;

  for (guint i = 0; i < episodes->len; i++)
    if (bw_episode_kind_alerts (BW_EPISODE (episodes, i)->kind) &&
        BW_EPISODE (episodes, i)->end_s >= since_s)
      kinds |= 1 << BW_EPISODE (episodes, i)->kind;
  return kinds;
}

/* A WFDB record is as long as its header says. */
static void
replay (const char *folder, const char *name, Tally *tally)
{
  g_autofree char *stem = bw_path_stem (name);
  g_autoptr (GMappedFile) samples =
      g_mapped_file_new (bw_test_printf ("%s/%s.dat", folder, stem), FALSE, NULL);
  const char *header = bw_test_read (bw_test_printf ("%s/%s", folder, name));
  g_auto (GStrv) fields = g_strsplit (header, " ", 4);
  const double rate_hz = g_ascii_strtod (fields[2], NULL);
  g_autoptr (BwOptions) options = bw_options_new ();
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwFollower) follower =
      bw_follower_new (bw_test_path (name), options, &settings, FALSE);
  g_autoptr (BwFollower) fresh = bw_follower_new (bw_test_path (name), options, &settings, FALSE);
  g_autoptr (BwNews) news = bw_news_new (FIRST_S);
  guint live = 0;

  bw_test_write_bytes (bw_test_printf ("%s.dat", stem), g_mapped_file_get_contents (samples),
                       g_mapped_file_get_length (samples));
  for (int time_s = FIRST_S; time_s <= LAST_S; time_s += STEP_S) {
    const char *text = bw_test_printf ("%s %s %s %.0f%s", fields[0], fields[1], fields[2],
                                       time_s * rate_hz, strchr (header, '\n'));

    g_assert_true (g_file_set_contents_full (bw_test_path (name), text, -1,
                                             G_FILE_SET_CONTENTS_NONE, 0600, NULL));

    g_autoptr (BwAnalysis) analysis = bw_follower_update (follower, NULL, NULL);
    g_autoptr (BwAssessment) assessment = bw_assess (analysis, NULL, &settings);
    g_autoptr (GArray) told = bw_news_take (news, assessment, FALSE);

    live |= kinds_of (told, FIRST_S);
  }

  g_autoptr (BwAnalysis) analysis = bw_follower_update (fresh, NULL, NULL);
  g_autoptr (BwAssessment) assessment = bw_assess (analysis, NULL, &settings);
  const guint finished = kinds_of (assessment->episodes, FIRST_S);

  if (live != finished)
    g_test_message ("%s: live %#x, finished %#x", stem, live, finished);
  tally->n_recordings++;
  tally->n_finished += __builtin_popcount (finished);
  tally->n_also_live += __builtin_popcount (finished & live);
  tally->n_only_live += __builtin_popcount (live & ~finished);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static void
test_alerts_agree (gconstpointer data)
{
  const Set *set = data;
  const char *folder = bw_test_data (set->name);
  g_autoptr (GDir) listing = folder != NULL ? g_dir_open (folder, 0, NULL) : NULL;
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  const char *name;
  Tally tally = { 0 };

  if (folder == NULL)
    return;
  while ((name = g_dir_read_name (listing)) != NULL)
    if (bw_path_has_ending (name, ".hea"))
      g_ptr_array_add (names, g_strdup (name));
  g_ptr_array_sort (names, compare_names);
  for (guint i = 0; i < names->len; i += set->every_nth)
    replay (folder, names->pdata[i], &tally);
  g_test_message ("%u recordings: %u of %u alerts also came live, and %u came only live",
                  tally.n_recordings, tally.n_also_live, tally.n_finished, tally.n_only_live);
  g_assert_cmpuint (tally.n_finished - tally.n_also_live, <=, set->most_missed);
  g_assert_cmpuint (tally.n_only_live, <=, set->most_only_live);
  g_assert_cmpuint (tally.n_finished, >, 0);
}

int
main (int argc, char **argv)
{
  static const Set arrhythmias = { "human-ecg", 2, 1, 3 };
  static const Set fibrillation = { "fibrillation", 1, 1, 16 };

  bw_test_init (&argc, &argv);
  g_test_add_data_func ("/real-live/arrhythmias", &arrhythmias, test_alerts_agree);
  g_test_add_data_func ("/real-live/fibrillation", &fibrillation, test_alerts_agree);
  return bw_test_run ();
}
