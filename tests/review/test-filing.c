/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the rule for whose a recording is. */

#include <glib/gstdio.h>

#include "review/import/bw-filing.h"
#include "review/store/bw-subject-plans.h"
#include "support/bw-test.h"

static void
put (BwRowSet *row_set, GPtrArray *rows)
{
  bw_row_set_put (row_set, rows);
  g_ptr_array_unref (rows);
}

static void
add (BwRowSet *row_set, const char *path, const char *query)
{
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwOptions) options = bw_options_from_string (query);
  g_autoptr (BwLoad) load = bw_load_new (path, options, &settings);

  load->for_review = TRUE;
  load->known_files = bw_known_files_new (row_set);
  bw_load_run (load, NULL, NULL);
  g_assert_no_error (load->error);
  put (row_set, bw_load_plan_add (load, row_set, "test"));
}

/* Returns how many recordings share a subject with an earlier one of their identifier. */
static guint
assert_identifiers_apart (const BwRowSet *row_set)
{
  g_autoptr (GPtrArray) recordings = bw_row_set_list (row_set, BW_TABLE_RECORDINGS);
  g_autoptr (GHashTable) held = g_hash_table_new (g_int64_hash, g_int64_equal);
  guint n_joined = 0;

  for (guint i = 0; i < recordings->len; i++) {
    BwRecordingRow *row = &((BwEntity *) recordings->pdata[i])->recording;
    const char *before = g_hash_table_lookup (held, &row->subject_id);

    g_assert_false (bw_row_set_get (row_set, row->subject_id)->removed);
    if (*row->identifier == '\0')
      continue;
    if (before != NULL)
      g_assert_cmpstr (before, ==, row->identifier);
    n_joined += before != NULL;
    g_hash_table_insert (held, &row->subject_id, row->identifier);
  }
  return n_joined;
}

static const char *
pick (GRand *random, const char *const *words)
{
  return words[g_rand_int_range (random, 0, (int) g_strv_length ((char **) words))];
}

static void
take_random_step (BwRowSet *row_set, GRand *random)
{
  const char *const *names = BW_WORDS ("a/ecg.txt", "b/ecg.txt", "a/Max.txt", "b/Max.txt",
                                       "a/night1.txt", "Max/night2.txt");
  const char *name = pick (random, names);
  const char *path = bw_test_path (name);
  const char *other = bw_test_path (pick (random, names));
  const BwEntity *known = bw_row_set_find_path (row_set, path);
  const int step = g_file_test (other, G_FILE_TEST_EXISTS) ? g_rand_int_range (random, 0, 7) : 6;

  if (step == 0) {
    g_rename (other, path);
  } else if (step == 1) {
    bw_test_write (name, bw_test_read (other));
  } else if (step == 2) {
    bw_test_write (name, bw_test_printf ("%s800\n", bw_test_read (other)));
  } else if (step == 3 && known != NULL) {
    put (row_set, bw_plan_remove (row_set, known, "test"));
    return;
  } else {
    const char *subject = pick (random, BW_WORDS ("", "# subject: Max\n", "# subject: ecg\n"));
    const char *identifier = pick (
        random, BW_WORDS ("", "# identifier: A-1\n", "# identifier: B-2\n", "# identifier: C-3\n"));

    bw_test_write (name, bw_test_printf ("%s%sRR (ms)\n800\n810\n%d\n805\n", subject, identifier,
                                         g_rand_int_range (random, 700, 900)));
  }
  add (row_set, path,
       pick (random, BW_WORDS ("", "", "subject=Max", "subject=Tom", "subject-from=folder",
                               "subject-from=prefix")));
}

static void
test_identifiers_never_meet (void)
{
  guint n_joined = 0;

  for (guint32 seed = 1; seed <= 8; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (BwRowSet) row_set = bw_row_set_new ();

    for (int step = 0; step < 40; step++) {
      take_random_step (row_set, random);
      n_joined += assert_identifiers_apart (row_set);
    }
  }
  g_assert_cmpuint (n_joined, >, 0);
}

static void
test_prefixes (void)
{
  static const char *const cases[][2] = {
    { "dog07-03.txt", "dog07" },
    { "Rex_2025-03-04.edf", "Rex" },
    { "Rex 20250304_2200.csv", "Rex" },
    { "night1.edf", "night" },
    { "Rex (2).edf", "Rex" },
    { "100.hea", "100" },
    { "Rex.edf", "Rex" },
    { "2017-06-29 13-11-53.txt", "2017-06-29 13-11-53" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *prefix = bw_path_prefix (cases[i][0]);

    g_assert_cmpstr (prefix, ==, cases[i][1]);
  }
}

/* Adding stays linear only if a new record is not tried against every known one's signal file. */
static void
test_known_records_are_not_read (void)
{
  g_autoptr (BwRowSet) row_set = bw_row_set_new ();
  g_autoptr (GPtrArray) hashed = bw_entity_list_new ();
  const char *header = NULL;

  for (int i = 0; i < 10; i++) {
    if (header != NULL)
      add (row_set, header, "");
    bw_test_write (bw_test_printf ("r%d.dat", i), bw_test_printf ("%0*d", 2000, i));
    header =
        bw_test_write (bw_test_printf ("r%d.hea", i),
                       bw_test_printf ("r%d 1 250 1000\nr%d.dat 16 200 16 0 0 0 0 ECG\n", i, i));
  }

  g_autoptr (BwKnownFiles) known = bw_known_files_new (row_set);

  g_assert_null (bw_known_files_find (known, header, hashed, NULL));
  g_assert_cmpuint (hashed->len, ==, 0);
  g_rename (bw_test_path ("r3.hea"), bw_test_path ("renamed.hea"));
  g_assert_nonnull (bw_known_files_find (known, bw_test_path ("renamed.hea"), hashed, NULL));
  g_assert_cmpuint (hashed->len, ==, 1);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/filing/identifiers-never-meet", test_identifiers_never_meet);
  g_test_add_func ("/filing/prefixes", test_prefixes);
  g_test_add_func ("/filing/known-records-are-not-read", test_known_records_are_not_read);
  return bw_test_run ();
}
