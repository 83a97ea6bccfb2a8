/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests whose a recording is, through the command line. */

#include <glib/gstdio.h>

#include "support/bw-fixtures.h"
#include "support/bw-hearts.h"

#define REVIEW "--review", bw_test_path ("r.beatwall")

static const char *
write_beats (const char *name, const char *header, int seed, int n)
{
  g_autoptr (GString) text = g_string_new (header);

  g_string_append (text, "RR (ms)\n");
  for (int i = 0; i < n; i++)
    g_string_append_printf (text, "%d\n", 600 + seed + i * 7 % 31);
  return bw_test_write (name, text->str);
}

/* A copy of a file with @text at @offset, padded with spaces to @width. */
static const char *
patch (const char *name, const char *path, gsize offset, const char *text, int width)
{
  g_autofree char *bytes = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  memcpy (bytes + offset, bw_test_printf ("%-*s", width, text), width);
  return bw_test_write_bytes (name, bytes, size);
}

static const char *
write_edf (const char *name, guint32 seed, const char *patient)
{
  const char *plain = bw_test_write_edf (
      name, BW_SPECIES_HUMAN, bw_test_source ((BwHeartPlan){ seed, 20, 70 }, BW_TEST_ECG));

  return patch (name, plain, 8, patient, 80);
}

static const char *
subjects (void)
{
  return BW_CLI ("subjects", "--json", REVIEW);
}

static guint
count_subjects (void)
{
  return bw_test_count (subjects (), "\n");
}

static const char *
told (BwOutcome outcome)
{
  g_assert_cmpint (outcome.status, ==, 0);
  return outcome.err;
}

#define ADD(...) told (bw_test_cli (BW_WORDS ("add", REVIEW, __VA_ARGS__)))

static gboolean
holds (const char *path, const char *text)
{
  g_autoptr (GDir) listing = g_dir_open (path, 0, NULL);
  g_autofree char *bytes = NULL;
  gsize size = 0;
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL)
    if (holds (bw_test_printf ("%s/%s", path, name), text))
      return TRUE;
  return g_file_get_contents (path, &bytes, &size, NULL) &&
         memmem (bytes, size, text, strlen (text)) != NULL;
}

static void
test_file_names_join_nobody (void)
{
  const char *alice = write_beats ("alice/REC001.txt", "", 1, 400);
  const char *bob = write_beats ("bob/REC001.txt", "", 2, 400);
  const char *trends = BW_CLI ("trends", "--json", alice, bob);

  BW_ASSERT_HAS (trends, "REC001 (alice)");
  BW_ASSERT_HAS (trends, "REC001 (bob)");
  BW_ASSERT_HAS (ADD (alice, bob), "kept apart");
  g_assert_cmpuint (count_subjects (), ==, 2);
}

static void
test_edf_patient_field (void)
{
  ADD (write_edf ("a.edf", 1, "MCH-1 F 02-MAY-1951 Ann_Lee"),
       write_edf ("b.edf", 2, "MCH-1 X X X"));
  g_assert_cmpuint (count_subjects (), ==, 1);
  BW_ASSERT_HAS (subjects (), "\"name\": \"Ann Lee\", \"identifier\": \"MCH-1\"");
  BW_ASSERT_HAS (subjects (), "\"birth_date\": \"1951-05-02\", \"sex\": \"female\"");
  BW_ASSERT_HAS (ADD ("--subject", "Ann Lee", write_edf ("c.edf", 3, "MCH-2 X X Ann_Lee")),
                 "identifiers differ");
  BW_ASSERT_HAS (ADD (write_edf ("d.edf", 4, "MCH-1 M 03-MAY-1960 Bo")), "dates of birth");
  ADD (write_edf ("e.edf", 5, "X X X Ann_Lee"), write_edf ("f.edf", 6, "0 X X X"),
       write_edf ("g.edf", 7, "0 X X X"));
  g_assert_cmpuint (count_subjects (), ==, 6);
}

static void
test_ishne_patient_fields (void)
{
  g_autoptr (GByteArray) bytes = bw_fixture_ishne (600);
  const char *path = bw_test_write_bytes ("a.ecg", bytes->data, bytes->len);

  patch ("a.ecg", path, 28, "Ann", 40);
  patch ("a.ecg", path, 68, "Lee", 40);
  patch ("a.ecg", path, 108, "H-77", 20);

  const char *json = BW_CLI ("analyze", "--json", path);

  g_assert_cmpstr (bw_test_json_string (json, "subject"), ==, "Ann Lee");
  g_assert_cmpstr (bw_test_json_string (json, "identifier"), ==, "H-77");
}

static void
test_overwritten_by_another (void)
{
  ADD (write_beats ("export.csv", "# subject: Rex\n# species: dog\n", 1, 99));
  BW_ASSERT_HAS (ADD (write_beats ("export.csv", "# subject: Tom\n# species: cat\n", 2, 120)),
                 "overwritten a recording of “Rex”");
  g_assert_cmpuint (bw_test_count (subjects (), "export.csv"), ==, 2);

  const char *json = BW_CLI ("analyze", "--json", REVIEW, bw_test_path ("export.csv"));

  g_assert_cmpstr (bw_test_json_string (json, "subject"), ==, "Tom");
  g_assert_cmpstr (bw_test_json_string (json, "species"), ==, "cat");
}

static void
test_grown_copied_and_moved (void)
{
  ADD ("--subject", "Rex", write_beats ("a.txt", "", 1, 50));
  BW_ASSERT_LACKS (ADD (write_beats ("a.txt", "", 1, 90)), "has changed");
  BW_ASSERT_HAS (ADD (write_beats ("b.txt", "", 1, 90)), "is a copy");
  BW_ASSERT_LACKS (subjects (), "b.txt");
  g_unlink (bw_test_path ("a.txt"));
  BW_ASSERT_HAS (ADD (bw_test_path ("b.txt")), "takes the place");
  BW_ASSERT_HAS (ADD ("--subject", "Tom", bw_test_path ("b.txt")), "from “Rex” to “Tom”");
  g_assert_cmpuint (count_subjects (), ==, 1);
  BW_ASSERT_LACKS (subjects (), "a.txt");
}

static void
test_two_adds_at_once (void)
{
  for (int i = 0; i < 20; i++)
    write_beats (bw_test_printf ("ward/dog%d-%d.txt", i % 4, i), "", i, 50);
  bw_test_output (bw_test_spawn (BW_WORDS ("sh", "-c", "\"$@\" & \"$@\" --threads 1 && wait $!",
                                           "sh", g_getenv ("BEATWALL_CLI"), "add", REVIEW,
                                           "--subject-from", "prefix", bw_test_path ("ward"))));
  g_assert_cmpuint (count_subjects (), ==, 4);
  g_assert_cmpuint (bw_test_count (subjects (), ".txt"), ==, 20);
}

static void
test_merge_split_and_edit (void)
{
  const char *second = write_beats ("b.txt", "# subject: Max\n# identifier: D-2\n", 2, 50);

  ADD (write_beats ("a.txt", "# subject: Max\n# identifier: D-1\n", 1, 50), second);
  BW_ASSERT_HAS (bw_test_cli (BW_WORDS ("merge", REVIEW, "Max", "D-1")).err, "Several");
  BW_ASSERT_HAS (bw_test_cli (BW_WORDS ("merge", REVIEW, "D-2", "D-1")).err, "--force");
  BW_CLI ("merge", REVIEW, "--force", "Max (D-2)", "D-1");
  ADD (write_beats ("c.txt", "# identifier: D-2\n", 3, 50));
  g_assert_cmpuint (count_subjects (), ==, 1);
  BW_CLI ("split", REVIEW, second, bw_test_path ("c.txt"));
  BW_CLI ("edit", REVIEW, "--birth-date", "2019-04-30", "D-2");
  BW_ASSERT_HAS (subjects (), "\"D-2\", \"species\": null, \"birth_date\": \"2019-04-30\"");
  g_assert_cmpint (
      bw_test_cli (BW_WORDS ("edit", REVIEW, "--birth-date", "2019-02-30", "D-2")).status, ==, 2);
}

static void
test_erase_leaves_no_bytes (void)
{
  const char *path = write_edf ("Zebulon.edf", 1, "QQ-991 M 02-MAY-1951 Zebulon_Quux");
  const char *cache = bw_test_printf ("%s/beatwall", g_get_user_cache_dir ());

  ADD (path, write_edf ("other.edf", 2, "K-1 X X Keeper"));
  BW_CLI ("edit", REVIEW, "--name", "Zebulon Renamed", "QQ-991");
  BW_CLI ("stretch", REVIEW, "--from", "1", "--to", "5", "--name", "Zebulon asleep", path);
  g_assert_true (holds (bw_test_path ("r.beatwall"), "Zebulon") && holds (cache, "Zebulon"));
  g_assert_cmpint (bw_test_cli (BW_WORDS ("erase", REVIEW, "QQ-991")).status, ==, 2);
  BW_CLI ("erase", REVIEW, "--yes", "QQ-991");
  for (const char *const *word = BW_WORDS ("Zebulon", "QQ-991", "1951-05"); *word != NULL; word++)
    g_assert_false (holds (bw_test_path ("r.beatwall"), *word) || holds (cache, *word));
  g_assert_true (holds (cache, "Keeper") && holds (path, "Zebulon"));
  g_assert_cmpuint (count_subjects (), ==, 1);
}

static void
test_de_identified_exports (void)
{
  const char *path =
      patch ("a.edf", write_edf ("a.edf", 1, "QQ-991 M 02-MAY-1951 Smith"), 256, "ECG Smith", 16);

  BW_CLI ("export", "-o", bw_test_path ("named.edf"), path);
  g_assert_true (holds (bw_test_path ("named.edf"), "QQ-991 M 02-MAY-1951 Smith"));
  BW_CLI ("export", "--de-identify", "-o", bw_test_path ("b.edf"), path);
  BW_CLI ("report", "--de-identify", "-o", bw_test_path ("b.pdf"), path);
  for (const char *const *word = BW_WORDS ("Smith", "QQ-991", "1951"); *word != NULL; word++) {
    g_assert_false (holds (bw_test_path ("b.edf"), *word));
    BW_ASSERT_LACKS (bw_test_pdf_text (bw_test_path ("b.pdf")), *word);
  }
}

static void
test_exports_spare_other_files (void)
{
  const char *path = write_edf ("a.edf", 1, "X X X X");
  const char *damaged = bw_test_write ("damaged.edf", "\1\2\3");
  const char *picture = bw_test_write ("scan.png", "\x89PNG\1\2");

  g_assert_cmpint (bw_test_cli (BW_WORDS ("export", "--force", "-o", damaged, path)).status, ==, 1);
  g_assert_cmpstr (bw_test_read (damaged), ==, "\1\2\3");
  BW_ASSERT_HAS (bw_test_cli (BW_WORDS ("report", "-o", picture, path)).err, "not written by");
  BW_CLI ("report", "--force", "-o", picture, path);
  BW_CLI ("report", "-o", picture, path);
}

static void
test_cache_knows_the_time_zone (void)
{
  const char *path = write_beats ("a.txt", "# start: 2025-03-04T22:00:00Z\n", 1, 50);
  const char *cli = g_getenv ("BEATWALL_CLI");
  const char *folder = bw_test_path ("cache");
  const char *cache = bw_test_printf ("XDG_CACHE_HOME=%s", folder);

  bw_test_output (bw_test_spawn (BW_WORDS ("env", cache, "TZ=UTC0", cli, "add", REVIEW, path)));

  const char *cached = bw_test_output (
      bw_test_spawn (BW_WORDS ("env", cache, "TZ=JST-9", cli, "analyze", "--json", REVIEW)));
  const char *fresh =
      bw_test_output (bw_test_spawn (BW_WORDS ("env", "TZ=JST-9", cli, "analyze", "--json", path)));

  g_assert_cmpstr (bw_test_json_string (cached, "start"), ==, bw_test_json_string (fresh, "start"));
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/patients/file-names-join-nobody", test_file_names_join_nobody);
  g_test_add_func ("/patients/edf-patient-field", test_edf_patient_field);
  g_test_add_func ("/patients/ishne-patient-fields", test_ishne_patient_fields);
  g_test_add_func ("/patients/overwritten-by-another", test_overwritten_by_another);
  g_test_add_func ("/patients/grown-copied-and-moved", test_grown_copied_and_moved);
  g_test_add_func ("/patients/two-adds-at-once", test_two_adds_at_once);
  g_test_add_func ("/patients/merge-split-and-edit", test_merge_split_and_edit);
  g_test_add_func ("/patients/erase-leaves-no-bytes", test_erase_leaves_no_bytes);
  g_test_add_func ("/patients/de-identified-exports", test_de_identified_exports);
  g_test_add_func ("/patients/exports-spare-other-files", test_exports_spare_other_files);
  g_test_add_func ("/patients/cache-knows-the-time-zone", test_cache_knows_the_time_zone);
  return bw_test_run ();
}
