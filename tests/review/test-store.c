/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the review's file. */

#include <glib/gstdio.h>
#include <sqlite3.h>
#include <sys/wait.h>

#include "base/bw-error.h"
#include "base/bw-output.h"
#include "review/store/bw-row-set.h"
#include "review/store/bw-store.h"
#include "support/bw-disk.h"
#include "support/bw-test.h"

#define BATCH 5
#define N_KILLS 120

static GPtrArray *
make_batch (gint64 number)
{
  g_autoptr (BwRowSet) row_set = bw_row_set_new ();
  GPtrArray *rows = bw_entity_list_new ();

  for (int i = 0; i < BATCH; i++)
    g_ptr_array_add (rows, bw_row_set_make_mark (row_set, number, BW_MARK_KEEP, i, i + 1,
                                                 "'); DROP TABLE marks; --"));
  return rows;
}

static gboolean
write_batch (BwStore *store, gint64 number, GError **error)
{
  g_autoptr (GPtrArray) rows = make_batch (number);

  return bw_store_write (store, rows, error);
}

static BwRowSet *
read_all (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwStore) store = bw_store_open (path, FALSE, &error);
  g_autoptr (GPtrArray) rows = store != NULL ? bw_store_read (store, &error) : NULL;
  BwRowSet *row_set = bw_row_set_new ();

  g_assert_no_error (error);
  bw_row_set_put (row_set, rows);
  return row_set;
}

static guint
count_marks (const BwRowSet *row_set, gint64 number)
{
  return bw_row_set_get_marks (row_set, number) != NULL
             ? bw_row_set_get_marks (row_set, number)->len
             : 0;
}

static const char *
make_review (void)
{
  g_autoptr (BwStore) store = bw_store_open (bw_test_path ("r.beatwall"), TRUE, NULL);

  g_assert_true (write_batch (store, 1, NULL));
  return bw_test_path ("r.beatwall");
}

static void
run_sql (const char *path, const char *sql)
{
  sqlite3 *db;

  g_assert_cmpint (sqlite3_open (path, &db), ==, SQLITE_OK);
  g_assert_cmpint (sqlite3_exec (db, sql, NULL, NULL, NULL), ==, SQLITE_OK);
  sqlite3_close (db);
}

static void
assert_refused_untouched (const char *path, const char *words)
{
  const char *before = bw_test_checksum (path);
  g_autoptr (GError) error = NULL;

  g_assert_null (bw_store_open (path, TRUE, &error));
  BW_ASSERT_HAS (error->message, words);
  g_assert_cmpstr (bw_test_checksum (path), ==, before);
}

static void
test_rows_come_back (void)
{
  g_autoptr (BwStore) store = bw_store_open (bw_test_path ("r.beatwall"), TRUE, NULL);
  g_autoptr (GPtrArray) rows = make_batch (7);
  GStatBuf status;

  g_assert_true (bw_store_write (store, rows, NULL));

  g_autoptr (BwRowSet) row_set = read_all (bw_test_path ("r.beatwall"));

  for (guint i = 0; i < rows->len; i++)
    g_assert_true (bw_entity_equal (
        rows->pdata[i], bw_row_set_get (row_set, ((const BwEntity *) rows->pdata[i])->id)));
  g_stat (bw_test_path ("r.beatwall"), &status);
  g_assert_cmpint (status.st_mode & 0077, ==, 0);
}

G_NORETURN static void
write_until_killed (const char *path, gint64 number, int acknowledgements)
{
  BwStore *store = bw_store_open (path, TRUE, NULL);

  while (store != NULL && write_batch (store, number, NULL) &&
         write (acknowledgements, &number, sizeof number) > 0)
    number++;
  _exit (1);
}

/* Returns the first number that the writer had not acknowledged when it was killed. */
static gint64
kill_writer (const char *path, gint64 number, gulong after_us)
{
  int ends[2];
  int status;
  gint64 acknowledged;

  g_assert_cmpint (pipe (ends), ==, 0);

  const pid_t writer = fork ();

  if (writer == 0)
    write_until_killed (path, number, ends[1]);
  close (ends[1]);
  g_assert_cmpint (read (ends[0], &acknowledged, sizeof acknowledged), >, 0);
  g_usleep (after_us);
  kill (writer, SIGKILL);
  waitpid (writer, &status, 0);
  g_assert_true (WIFSIGNALED (status));
  while (read (ends[0], &acknowledged, sizeof acknowledged) > 0)
    continue;
  close (ends[0]);
  return acknowledged + 1;
}

static void
test_killed_while_writing (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (8);
  const char *path = bw_test_path ("r.beatwall");
  guint n_journals = 0;
  gint64 next = 1;

  for (int round = 0; round < N_KILLS; round++) {
    next = kill_writer (path, next, g_rand_int_range (random, 0, 4000));
    n_journals += g_file_test (bw_test_path ("r.beatwall-journal"), G_FILE_TEST_EXISTS);

    g_autoptr (BwRowSet) row_set = read_all (path);

    g_assert_cmpuint (count_marks (row_set, next) % BATCH, ==, 0);
    next += count_marks (row_set, next) / BATCH;
    for (gint64 number = 1; number < next; number++)
      g_assert_cmpuint (count_marks (row_set, number), ==, BATCH);
  }
  g_test_message ("%u of %d kills fell inside a transaction", n_journals, N_KILLS);
  g_assert_cmpuint (n_journals, >, 0);
}

static void
test_full_disk (void)
{
  g_autoptr (BwStore) store = bw_store_open (make_review (), FALSE, NULL);
  g_autoptr (GError) error = NULL;
  gint64 number = 2;

  bw_test_limit_disk (40000);
  while (number < 1000 && write_batch (store, number, &error))
    number++;
  bw_test_limit_disk (-1);
  BW_ASSERT_HAS (error->message, "full");

  g_autoptr (BwRowSet) row_set = read_all (bw_test_path ("r.beatwall"));

  g_assert_cmpuint (count_marks (row_set, number - 1), ==, BATCH);
  g_assert_cmpuint (count_marks (row_set, number), ==, 0);
  g_assert_true (write_batch (store, number, NULL));
}

static void
test_read_only_folder (void)
{
  const char *path = make_review ();
  g_autoptr (GError) error = NULL;

  bw_test_lock_folder (bw_test_path ("."), TRUE);

  g_autoptr (BwRowSet) row_set = read_all (path);
  g_autoptr (BwStore) store = bw_store_open (path, FALSE, NULL);

  g_assert_cmpuint (count_marks (row_set, 1), ==, BATCH);
  g_assert_false (write_batch (store, 2, &error));
  BW_ASSERT_HAS (error->message, "read-only");
  bw_test_lock_folder (bw_test_path ("."), FALSE);
  g_assert_true (write_batch (store, 2, NULL));
}

static void
test_damaged_and_foreign (void)
{
  g_autofree char *bytes = NULL;
  gsize size;

  g_file_get_contents (make_review (), &bytes, &size, NULL);
  assert_refused_untouched (bw_test_write_bytes ("cut.beatwall", bytes, size / 2), "damaged");
  memset (bytes + size / 2 - 4096, 'x', 8192);
  assert_refused_untouched (bw_test_write_bytes ("scrawled.beatwall", bytes, size), "damaged");
  assert_refused_untouched (bw_test_write ("text.beatwall", "Not a database at all\n"),
                            "not a review");
  run_sql (bw_test_path ("other.db"), "CREATE TABLE songs (title)");
  assert_refused_untouched (bw_test_path ("other.db"), "not a review");
}

static void
test_newer_version (void)
{
  const char *path = make_review ();

  run_sql (path, "PRAGMA user_version = 1000");
  assert_refused_untouched (path, "newer version");
}

static void
test_failed_export_leaves_the_old_file (void)
{
  const char *path = bw_test_write ("report.pdf", "old");
  g_autofree char *large = g_malloc0 (100000);
  g_autoptr (GError) error = NULL;

  bw_test_limit_disk (5000);
  g_assert_false (bw_output_save (path, large, 100000, &error));
  bw_test_limit_disk (-1);
  g_assert_cmpstr (bw_test_read (path), ==, "old");

  g_autoptr (GDir) listing = g_dir_open (bw_test_path ("."), 0, NULL);

  g_assert_cmpstr (g_dir_read_name (listing), ==, "report.pdf");
  g_assert_null (g_dir_read_name (listing));
}

/* Every release must pass this as it stands. A new format version adds a fixture of its own. */
static void
test_version_1_opens_whole (void)
{
  static const guint n_rows[BW_N_TABLES] = { 2, 2, 10, 3, 1 };
  guint counts[BW_N_TABLES] = { 0 };

  run_sql (bw_test_path ("r.beatwall"),
           bw_test_read (g_test_get_filename (G_TEST_DIST, "review", "review-1.sql", NULL)));

  g_autoptr (BwRowSet) row_set = read_all (bw_test_path ("r.beatwall"));
  g_autoptr (GPtrArray) all = bw_row_set_list_all (row_set);
  g_autoptr (GPtrArray) recordings = bw_row_set_list (row_set, BW_TABLE_RECORDINGS);
  const BwEntity *recording = recordings->pdata[0];
  const BwEntity *subject = bw_row_set_get (row_set, recording->recording.subject_id);
  const GPtrArray *marks = bw_row_set_get_marks (row_set, recording->id);
  g_autoptr (BwEdits) edits = bw_marks_to_edits (marks);
  g_autoptr (BwOptions) options = bw_row_set_get_options (row_set, recording);
  const BwSettings settings = bw_row_set_get_settings (row_set);

  for (guint i = 0; i < all->len; i++)
    counts[((const BwEntity *) all->pdata[i])->table]++;
  g_assert_cmpmem (counts, sizeof counts, n_rows, sizeof n_rows);
  g_assert_cmpstr (subject->subject.name, ==, "ポチ");
  g_assert_cmpstr (subject->subject.identifier, ==, "D-17");
  g_assert_cmpstr (subject->subject.logger, ==, "file:///recordings/room.csv");
  g_assert_true (options->species == BW_SPECIES_DOG && options->unit == BW_TIME_UNIT_MS);
  BW_ASSERT_NEAR (bw_spans_cover (edits->decisions, 0, 1000, BW_DECISION_EXCLUDE), 40, 0);
  BW_ASSERT_NEAR (bw_spans_cover (edits->decisions, 0, 1000, BW_DECISION_KEEP), 60, 0);
  BW_ASSERT_NEAR (bw_spans_cover (edits->spans, 0, 1000, BW_SPAN_MARKED), 7, 0);
  g_assert_cmpuint (edits->beats->len, ==, 2);
  g_assert_cmpstr (bw_marks_find (marks, BW_MARK_NOTE, 0, 60)->mark.text, ==, "Scratching <b>&");
  g_assert_cmpstr (bw_marks_find (marks, BW_MARK_BASELINE, 0, 1000)->mark.author, ==, "Night desk");
  BW_ASSERT_NEAR (settings.window_s, 30, 0);
  g_assert_cmpint (settings.reference, ==, BW_REFERENCE_BASELINE);

  /* The hash by which a recording is known must never change either. */
  const char *path = bw_test_write ("moved.txt", "800\n810\n790\n805\n");

  BW_CLI ("keep", "--review", bw_test_path ("r.beatwall"), "--from", "0", "--to", "1", path);
}

static const char *
write_fixture (const char *name)
{
  run_sql (bw_test_path ("r.beatwall"),
           bw_test_read (g_test_get_filename (G_TEST_DIST, "review", name, NULL)));
  return bw_test_path ("r.beatwall");
}

static void
test_version_1_opens_read_only (void)
{
  const char *path = write_fixture ("review-1.sql");
  const char *before = bw_test_checksum (path);

  bw_test_lock_folder (bw_test_path ("."), TRUE);

  g_autoptr (BwRowSet) row_set = read_all (path);
  g_autoptr (BwStore) store = bw_store_open (path, FALSE, NULL);

  g_assert_cmpuint (count_marks (row_set, 7648885124637658), ==, 10);
  g_assert_false (write_batch (store, 2, NULL));
  bw_test_lock_folder (bw_test_path ("."), FALSE);
  g_assert_cmpstr (bw_test_checksum (path), ==, before);
}

static void
test_version_2_opens_whole (void)
{
  g_autoptr (BwRowSet) row_set = read_all (write_fixture ("review-2.sql"));
  const BwEntity *subject = bw_row_set_follow_merges (row_set, bw_row_set_get (row_set, 11));

  g_assert_cmpstr (subject->subject.birth_date, ==, "2019-04-30");
  g_assert_cmpstr (subject->subject.sender, ==, "Home");
  g_assert_cmpint (bw_row_set_get (row_set, 7648885124637658)->recording.merged_from, ==, 11);
  g_assert_cmpint (bw_row_set_get (row_set, 12)->event.subject_id, ==, subject->id);

  const GPtrArray *marks = bw_row_set_get_marks (row_set, 7648885124637658);
  g_autoptr (BwEdits) edits = bw_marks_to_edits (marks);

  BW_ASSERT_NEAR (
      bw_spans_cover (edits->judgements[BW_EPISODE_PAUSE], 0, 300, BW_JUDGEMENT_CONFIRMED), 4.5,
      1e-9);
  BW_ASSERT_NEAR (bw_spans_cover (edits->judgements[BW_EPISODE_VENTRICULAR_RUN], 0, 300,
                                  BW_JUDGEMENT_DISMISSED),
                  2, 1e-9);
  BW_ASSERT_NEAR (bw_spans_cover (edits->labels, 0, 300, BW_CLASS_S), 2, 1e-9);
  BW_ASSERT_NEAR (bw_spans_cover (edits->labels, 50.7, 50.9, BW_CLASS_V), 0.1, 1e-9);
  g_assert_cmpstr (bw_marks_find (marks, BW_MARK_MOMENT, 30, 35)->mark.text, ==, "Collapsed");
  g_assert_cmpstr (bw_marks_find (marks, BW_MARK_CONCLUSION, 0, 1)->mark.text, ==, "Sinus arrest");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/store/rows-come-back", test_rows_come_back);
  g_test_add_func ("/store/killed-while-writing", test_killed_while_writing);
  g_test_add_func ("/store/full-disk", test_full_disk);
  g_test_add_func ("/store/read-only-folder", test_read_only_folder);
  g_test_add_func ("/store/damaged-and-foreign", test_damaged_and_foreign);
  g_test_add_func ("/store/newer-version", test_newer_version);
  g_test_add_func ("/store/failed-export-leaves-the-old-file",
                   test_failed_export_leaves_the_old_file);
  g_test_add_func ("/store/version-1-opens-whole", test_version_1_opens_whole);
  g_test_add_func ("/store/version-1-opens-read-only", test_version_1_opens_read_only);
  g_test_add_func ("/store/version-2-opens-whole", test_version_2_opens_whole);
  return bw_test_run ();
}
