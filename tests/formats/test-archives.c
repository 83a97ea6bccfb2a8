/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests recordings inside archives, and the limits on what is unpacked. */

#include <glib/gstdio.h>

#include "formats/archives/bw-archive.h"
#include "formats/bw-environment.h"
#include "formats/bw-folder.h"
#include "formats/bw-limits.h"
#include "support/bw-cart-fixtures.h"
#include "support/bw-fixtures.h"
#include "support/bw-lab-fixtures.h"
#include "support/bw-opening.h"

/* Less than the bombs would take, and the sanitizers need more for themselves. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define MEMORY_CAP "unlimited"
#else
#define MEMORY_CAP "160000"
#endif

#define GZIP(bytes) bw_deflate (bytes, G_ZLIB_COMPRESSOR_FORMAT_GZIP)

static guint
count_files (const char *folder)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *name;
  guint n = 0;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    n += g_file_test (path, G_FILE_TEST_IS_DIR) ? count_files (path) : 1;
  }
  return n;
}

static guint
count_copies (void)
{
  return count_files (bw_test_printf ("%s/beatwall/unpacked", g_get_user_cache_dir ()));
}

/* What an archive opens as, without the archive's own path. */
static const char *
list_recordings (const char *archive)
{
  g_autoptr (GArray) entries = bw_folder_expand (BW_WORDS (archive), NULL);
  const char *all = "";

  for (guint i = 0; i < entries->len; i++)
    all =
        bw_test_printf ("%s%s;", all, g_array_index (entries, BwEntry, i).path + strlen (archive));
  return all;
}

static const char *
save_visits (void)
{
  g_autofree char *header = bw_fixture_wfdb_header ("16", 60);

  return bw_test_save ("visits.zip",
                       BW_ZIP ({ "rex/r.hea", bw_bytes_of_text (header) },
                               { "rex/r.dat", bw_fixture_wfdb_samples (16, 60) },
                               { "rex/r.env.csv", bw_bytes_of_text ("time,temperature\n") },
                               { "__MACOSX/rex/._r.hea", bw_bytes_of_text (header) },
                               { "ポチ.dcm", bw_fixture_dicom (0) },
                               { "inner.zip", BW_ZIP ({ "a.scp.gz", GZIP (bw_fixture_scp (0)) }) },
                               { "book.xlsx", bw_fixture_xlsx (BW_PACK_ZIP, FALSE) }));
}

static void
test_opens_like_a_folder (void)
{
  const char *zip = save_visits ();
  const char *record = bw_test_printf ("%s/rex/r.hea", zip);
  g_autoptr (BwSource) source = bw_test_open (record, "");
  g_autoptr (BwSource) nested =
      bw_test_open (bw_test_printf ("%s/inner.zip/a.scp.gz/a.scp", zip), "");
  g_autofree char *environment = bw_environment_find_beside (record);
  g_autofree char *holder = bw_archive_find_holder (record);

  g_assert_cmpstr (list_recordings (zip), ==,
                   "/book.xlsx;/inner.zip/a.scp.gz/a.scp;/rex/r.hea;/ポチ.dcm;");
  g_assert_cmpstr (source->path, ==, record);
  g_assert_cmpstr (source->files->pdata[1], ==, bw_test_printf ("%s/rex/r.dat", zip));
  bw_test_assert_counts (source, 1, 1, 60, 0.005);
  g_assert_cmpstr (nested->identifier, ==, "P-17");
  g_assert_nonnull (environment);
  g_assert_cmpstr (holder, ==, zip);
  bw_test_assert_refused (zip, BW_ERROR_UNREADABLE, "several recordings");
}

static void
test_one_recording (void)
{
  GByteArray *halves = bw_fixture_dicom (0);
  GByteArray *second =
      g_byte_array_append (g_byte_array_new (), halves->data + 500, halves->len - 500);

  halves = GZIP (g_byte_array_set_size (halves, 500));
  bw_put_part (halves, GZIP (second));

  const char *const paths[] = {
    bw_test_save ("a.dcm.gz", GZIP (bw_fixture_dicom (0))),
    bw_test_save ("two-streams.gz", halves),
    bw_test_save ("b.zip", BW_ZIP ({ "README", bw_bytes_of_text ("Synthetic.\n") },
                                   { "x/a", bw_fixture_dicom (0) })),
    bw_test_save ("c.tgz",
                  GZIP (bw_pack (BW_PACK_TAR,
                                 (const BwMember[]){ { "./a", bw_fixture_dicom (0) }, { NULL } }))),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++) {
    g_autoptr (BwSource) source = bw_test_open (paths[i], "");

    bw_test_assert_counts (source, 1, 1, BW_CART_SAMPLES, 0.005);
    g_assert_cmpuint (source->files->len, ==, 1);
    g_assert_cmpstr (source->files->pdata[0], ==, paths[i]);
  }
  g_autoptr (BwSource) unnamed =
      bw_test_open (bw_test_save ("Rex.fit.gz", GZIP (bw_fixture_fit (0))), "");

  g_assert_cmpstr (unnamed->subject, ==, "Rex");
  g_assert_cmpstr (list_recordings (paths[0]), ==, ";");
  g_assert_cmpstr (list_recordings (paths[2]), ==, "/x/a;");
  g_assert_cmpstr (list_recordings (paths[3]), ==, "/a;");
}

static void
test_copies_come_and_go (void)
{
  const char *member = bw_test_printf ("%s/ポチ.dcm", save_visits ());

  bw_archive_clear ();
  g_assert_cmpuint (count_copies (), ==, 0);
  bw_source_unref (bw_test_open (member, ""));
  g_assert_cmpuint (count_copies (), ==, 6);
  bw_archive_forget (member);
  g_assert_cmpuint (count_copies (), ==, 0);

  /* Another program leaves nothing, and clears away what a crashed one left. */
  const char *stale = bw_test_printf ("%s/beatwall/unpacked/stale", g_get_user_cache_dir ());

  g_mkdir (stale, 0700);
  g_assert_true (g_file_set_contents (bw_test_printf ("%s/a", stale), "", 0, NULL));
  bw_source_unref (bw_test_open (member, ""));
  BW_ASSERT_HAS (BW_CLI ("analyze", "--json", member), "Renée");
  g_assert_cmpuint (count_copies (), ==, 6);

  bw_test_save ("visits.zip", BW_ZIP ({ "ポチ.dcm", bw_fixture_scp (0) }));

  g_autoptr (BwSource) changed = bw_test_open (member, "");

  g_assert_cmpstr (changed->format, ==, "SCP-ECG");
}

static void
test_nothing_is_written_outside (void)
{
  const char *outside = bw_test_path ("outside");
  const char *climbing = bw_test_printf ("../../../../../../../../../..%s/b", outside);

  g_mkdir (outside, 0700);

  const char *zip = bw_test_save (
      "a.zip", BW_ZIP ({ bw_test_printf ("%s/a", outside), bw_fixture_scp (0) },
                       { climbing, bw_fixture_scp (0) }, { "link", .link = outside },
                       { "link/c", bw_fixture_scp (0) }, { "link/c", bw_fixture_scp (0) }));

  g_assert_cmpuint (bw_test_count (list_recordings (zip), ";"), ==, 4);
  g_assert_cmpuint (count_files (outside), ==, 0);
}

static void
test_refusals (void)
{
  GByteArray *flipped = GZIP (bw_fixture_scp (0));

  flipped->data[flipped->len - 6] ^= 1;
  bw_test_assert_refused (bw_test_save ("a.gz", flipped), BW_ERROR_UNREADABLE, "damaged");
  bw_test_assert_refused (
      bw_test_save ("b.zip", g_byte_array_set_size (BW_ZIP ({ "a", bw_fixture_scp (0) }), 300)),
      BW_ERROR_UNREADABLE, "cannot be unpacked");
  bw_test_assert_refused (
      bw_test_save ("c.zip", bw_pack (BW_PACK_LOCKED_ZIP,
                                      (const BwMember[]){ { "a", bw_fixture_scp (0) }, { NULL } })),
      BW_ERROR_UNREADABLE, "password");
  bw_test_assert_refused (bw_test_save ("d.zip", BW_ZIP ({ "a.pdf", bw_bytes_of_text ("%PDF") })),
                          BW_ERROR_SIDE_FILE, "no recording");
}

static void
test_damaged_member_spoils_no_other (void)
{
  const char *zip = bw_test_save (
      "a.zip", BW_ZIP ({ "a.gz", g_byte_array_set_size (GZIP (bw_fixture_scp (0)), 99) },
                       { "b", bw_fixture_scp (0) }));
  g_autoptr (BwSource) source = bw_test_open (zip, "");

  g_assert_cmpstr (list_recordings (zip), ==, "/a.gz;/b;");
  bw_test_assert_refused (bw_test_printf ("%s/a.gz", zip), BW_ERROR_UNREADABLE, "damaged");
  BW_ASSERT_HAS (bw_test_warnings (source), "Another file");
}

static void
assert_refused_in_little_memory (GByteArray *bytes, const char *words)
{
  const BwOutcome outcome =
      bw_test_spawn (BW_WORDS ("sh", "-c", "ulimit -d $0 && exec \"$BEATWALL_CLI\" analyze \"$1\"",
                               MEMORY_CAP, bw_test_save ("bomb", bytes)));

  BW_ASSERT_HAS (outcome.err, words);
  g_assert_cmpint (outcome.status, ==, 1);
  g_assert_cmpuint (count_copies (), ==, 0);
}

static GByteArray *
repeat (const char *before, GByteArray *part, guint n)
{
  GByteArray *out = bw_bytes_of_text (before);

  while (n-- > 0)
    g_byte_array_append (out, part->data, part->len);
  g_byte_array_unref (part);
  return out;
}

static void
test_limits (void)
{
  g_autofree BwMember *many = g_new0 (BwMember, BW_MAX_ARCHIVE_ENTRIES + 2);
  GByteArray *zeros = g_byte_array_new ();
  GByteArray *nested = bw_fixture_scp (0);
  GByteArray *boastful = BW_ZIP ({ "a", bw_fixture_scp (0) });
  guint8 *directory = memmem (boastful->data, boastful->len, "PK\1\2", 4);

  bw_archive_clear ();
  bw_pad (zeros, BW_MEBIBYTE);
  zeros = repeat ("", GZIP (zeros), 1000);
  assert_refused_in_little_memory (
      BW_ZIP ({ "a.gz", g_byte_array_append (g_byte_array_new (), zeros->data, zeros->len) }),
      "unpacks to more");
  assert_refused_in_little_memory (zeros, "unpacks to more");
  /* The high byte of the size, in the entry and in the directory. */
  boastful->data[25] = directory[27] = 0x7f;
  assert_refused_in_little_memory (boastful, "unpacks to more");

  for (int i = 0; i <= BW_MAX_ARCHIVE_ENTRIES; i++)
    many[i].name = "a";
  assert_refused_in_little_memory (bw_pack (BW_PACK_STORED_ZIP, many), "20000 files");
  for (int i = 0; i <= BW_MAX_ARCHIVE_NESTING; i++)
    nested = BW_ZIP ({ "a", nested });
  assert_refused_in_little_memory (nested, "3 levels");

  assert_refused_in_little_memory (repeat ("<RestingECG>", bw_bytes_of_text ("<a/>"), 3000000),
                                   "500000 elements");
  assert_refused_in_little_memory (repeat ("<RestingECG>", bw_bytes_of_text ("<a>"), 100000),
                                   "64 levels");
  assert_refused_in_little_memory (
      bw_fixture_ods_around (
          bw_bytes_of_text ("<table><table-row number-rows-repeated='999999999'><table-cell "
                            "number-columns-repeated='999' value='1'/></table-row></table>")),
      "unpacks to more");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/archives/opens-like-a-folder", test_opens_like_a_folder);
  g_test_add_func ("/archives/one-recording", test_one_recording);
  g_test_add_func ("/archives/copies-come-and-go", test_copies_come_and_go);
  g_test_add_func ("/archives/nothing-is-written-outside", test_nothing_is_written_outside);
  g_test_add_func ("/archives/refusals", test_refusals);
  g_test_add_func ("/archives/damaged-member-spoils-no-other", test_damaged_member_spoils_no_other);
  g_test_add_func ("/archives/limits", test_limits);
  return bw_test_run ();
}
