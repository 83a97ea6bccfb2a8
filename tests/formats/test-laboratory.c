/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests FIT, AcqKnowledge, MAT and workbooks on synthetic files. */

#include "support/bw-lab-fixtures.h"
#include "support/bw-opening.h"

#define START_UNIX_S 1741125600

static void
test_fit (void)
{
  for (BwFitFixture flags = 0; flags <= BW_FIT_BIG_ENDIAN; flags++) {
    g_autoptr (BwSource) source = bw_test_open (bw_test_save ("a", bw_fixture_fit (flags)), "");

    g_assert_cmpint (source->signal, ==, BW_SIGNAL_RR);
    g_assert_cmpuint (source->beats_s->len, ==, 61);
    g_assert_cmpuint (source->bad_spans->len, ==, 0);
    BW_ASSERT_NEAR (source->duration_s, 60, 1e-9);
    g_assert_cmpint (g_date_time_to_unix (source->start), ==, START_UNIX_S);
    g_assert_cmpstr (bw_test_warnings (source), ==, "");
  }
  bw_test_assert_refused (bw_test_save ("a", bw_fixture_fit (BW_FIT_NO_INTERVALS)),
                          BW_ERROR_UNREADABLE, "Log HRV");
}

static void
test_fit_gaps (void)
{
  g_autoptr (BwSource) paused =
      bw_test_open (bw_test_save ("a", bw_fixture_fit (BW_FIT_PAUSE)), "");
  g_autoptr (BwSource) dropped =
      bw_test_open (bw_test_save ("b", bw_fixture_fit (BW_FIT_DROPOUT)), "");
  g_autoptr (BwSource) cut =
      bw_test_open (bw_test_save ("c", g_byte_array_set_size (bw_fixture_fit (0), 400)), "");

  BW_ASSERT_NEAR (paused->duration_s, 80, 1e-9);
  BW_ASSERT_NEAR (bw_spans_cover (paused->bad_spans, 30, 50, BW_REASON_GAP), 20, 1e-9);
  BW_ASSERT_NEAR (dropped->duration_s, 65, 1e-9);
  BW_ASSERT_NEAR (bw_spans_cover (dropped->bad_spans, 0, 65, BW_REASON_GAP), 6, 1e-9);
  BW_ASSERT_HAS (bw_test_warnings (dropped), "6.0 s");
  BW_ASSERT_NEAR (cut->duration_s, 32, 1);
  BW_ASSERT_HAS (bw_test_warnings (cut), "less than");
}

static void
test_fit_chained (void)
{
  GByteArray *chain = bw_fixture_fit (BW_FIT_NO_INTERVALS);

  bw_put_part (chain, bw_fixture_fit (BW_FIT_BIG_ENDIAN));

  g_autoptr (BwSource) source = bw_test_open (bw_test_save ("a", chain), "");

  g_assert_cmpuint (source->beats_s->len, ==, 61);
  g_assert_cmpstr (bw_test_warnings (source), ==, "");
}

static void
test_acqknowledge (void)
{
  static const int revisions[] = { 41, 45, 84, 132 };

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (revisions); i++) {
    g_autoptr (BwSource) source =
        bw_test_open (bw_test_save ("a", bw_fixture_acq (revisions[i / 2], i % 2 == 1)), "");

    bw_test_assert_counts (source, 0, 0, 203, 0.005);
    bw_test_assert_counts (source, 1, 1, 50, 0.005);
    bw_test_assert_counts (source, 2, 2, 407, 0.005);
    g_assert_cmpstr (BW_CHANNEL (source, 1)->label, ==, "Débit");
    BW_ASSERT_NEAR (BW_CHANNEL (source, 1)->rate_hz, 125, 1e-9);
    g_assert_cmpint (source->start != NULL ? g_date_time_to_unix (source->start) : 0, ==,
                     revisions[i / 2] >= 128 ? START_UNIX_S : 0);
  }

  g_autoptr (BwSource) cut = bw_test_open (
      bw_test_save ("a", g_byte_array_set_size (bw_fixture_acq (45, FALSE), 3220 + 10 * 32 + 5)),
      "");

  bw_test_assert_counts (cut, 0, 0, 40, 0.005);
  BW_ASSERT_HAS (bw_test_warnings (cut), "less than");
}

static void
test_mat (void)
{
  for (BwMatFixture flags = 0; flags < BW_MAT_BARE; flags++) {
    g_autoptr (BwSource) source = bw_test_open (bw_test_save ("a", bw_fixture_mat (flags)), "");

    bw_test_assert_counts (source, 0, 0, 200, 0.001);
    bw_test_assert_counts (source, 1, 1, 200, 0.001);
    g_assert_cmpstr (BW_CHANNEL (source, 1)->label, ==, "II");
    BW_ASSERT_NEAR (BW_CHANNEL (source, 1)->rate_hz, 500, 1e-9);
    g_assert_cmpint (source->species, ==, BW_SPECIES_DOG);
  }

  g_autoptr (BwSource) peaks =
      bw_test_open (bw_test_save ("peaks", bw_fixture_mat (BW_MAT_PEAKS)), "");
  g_autoptr (BwSource) bare =
      bw_test_open (bw_test_save ("bare", bw_fixture_mat (BW_MAT_BARE)), "rate=250");
  GByteArray *newer = bw_fixture_mat (0);

  g_assert_cmpuint (peaks->beats_s->len, ==, 200);
  BW_ASSERT_NEAR (peaks->duration_s, 160, 1e-9);
  g_assert_cmpint (peaks->species, ==, BW_SPECIES_DOG);
  bw_test_assert_counts (bare, 0, 0, 200, 1);
  bw_test_assert_refused (bw_test_path ("bare"), BW_ERROR_NEEDS_RATE, "--rate");
  newer->data[125] = 2;
  bw_test_assert_refused (bw_test_save ("a", newer), BW_ERROR_UNREADABLE, "7.3");
}

static void
test_mat_of_biopac (void)
{
  g_autoptr (BwSource) source =
      bw_test_open (bw_test_save ("a", bw_fixture_mat (BW_MAT_BIOPAC)), "");
  g_autofree char *labels = bw_source_list_channels (source);

  g_assert_cmpstr (labels, ==, "ECG, EDA");
  bw_test_assert_counts (source, 0, 0, 200, 1);
  g_assert_cmpstr (BW_CHANNEL (source, 0)->unit, ==, "mV");
  BW_ASSERT_NEAR (BW_CHANNEL (source, 0)->rate_hz, 500, 1e-9);
}

static void
assert_is_the_workbook (const char *path)
{
  g_autoptr (BwSource) first = bw_test_open (path, "");
  g_autoptr (BwSource) named = bw_test_open (path, "sheet=run");
  g_autoptr (BwSource) numbered = bw_test_open (path, "sheet=3");
  g_autoptr (BwOptions) missing = bw_options_from_string ("sheet=4");
  g_autoptr (GError) error = NULL;

  g_assert_cmpstr (first->path, ==, path);
  g_assert_cmpuint (first->beats_s->len, ==, 41);
  BW_ASSERT_NEAR (first->duration_s, 40, 1e-9);
  g_assert_cmpstr (bw_test_start (first), ==, "2025-03-04 22:00:00");
  BW_ASSERT_HAS (bw_test_warnings (first), "“Rest & sleep” was read");
  BW_ASSERT_NEAR (named->duration_s, 20, 1e-9);
  BW_ASSERT_NEAR (numbered->duration_s, 20, 1e-9);
  g_assert_cmpstr (bw_test_warnings (named), ==, "");
  g_assert_null (bw_source_open (path, missing, NULL, &error));
  BW_ASSERT_HAS (error->message, "Notes, Rest & sleep, Run");
}

static void
test_workbooks (void)
{
  assert_is_the_workbook (bw_test_save ("a", bw_fixture_xlsx (BW_PACK_ZIP, FALSE)));
  assert_is_the_workbook (bw_test_save ("b", bw_fixture_xlsx (BW_PACK_ZIP, TRUE)));
  assert_is_the_workbook (bw_test_save ("c", bw_fixture_ods (BW_PACK_ZIP)));
  bw_test_assert_refused (bw_test_save ("d", BW_ZIP ({ "xl/workbook.bin" })), BW_ERROR_UNREADABLE,
                          "xlsb");
  bw_test_assert_refused (
      bw_test_save ("e", BW_ZIP ({ "[Content_Types].xml" }, { "word/document.xml" })),
      BW_ERROR_SIDE_FILE, "no workbook");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/laboratory/fit", test_fit);
  g_test_add_func ("/laboratory/fit-gaps", test_fit_gaps);
  g_test_add_func ("/laboratory/fit-chained", test_fit_chained);
  g_test_add_func ("/laboratory/acqknowledge", test_acqknowledge);
  g_test_add_func ("/laboratory/mat", test_mat);
  g_test_add_func ("/laboratory/mat-of-biopac", test_mat_of_biopac);
  g_test_add_func ("/laboratory/workbooks", test_workbooks);
  return bw_test_run ();
}
