/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests opening hospital files and archives in the window. */

#include "app/bw-driver.h"
#include "review/import/bw-cache.h"
#include "support/bw-lab-fixtures.h"
#include "support/bw-opening.h"

/* A synthetic heart as GE MUSE XML. */
static GByteArray *
make_ecg (guint32 seed, const char *identifier, const char *name)
{
  g_autoptr (BwSource) source = bw_test_source ((BwHeartPlan){ seed, 20, 70 }, BW_TEST_ECG);
  g_autoptr (GArray) samples = bw_test_samples (source);
  g_autoptr (GByteArray) counts = g_byte_array_new ();

  for (guint i = 0; i < samples->len; i++)
    bw_put (counts, lroundf (1000 * g_array_index (samples, float, i)), 2, FALSE);

  g_autofree char *encoded = g_base64_encode (counts->data, counts->len);

  return bw_bytes_of_text (bw_test_printf (
      "<RestingECG><PatientDemographics><PatientID>%s</PatientID><PatientLastName>%s</"
      "PatientLastName></PatientDemographics><Waveform><WaveformType>Rhythm</"
      "WaveformType><SampleBase>%.0f</SampleBase><LeadData><LeadID>II</"
      "LeadID><LeadAmplitudeUnitsPerBit>1</LeadAmplitudeUnitsPerBit><WaveFormData>%s</"
      "WaveFormData></LeadData></Waveform></RestingECG>",
      identifier, name, BW_CHANNEL (source, 0)->rate_hz, encoded));
}

static void
answer_species (BwMainWindow *window)
{
  while (bw_importer_get_question (bw_workspace_get_importer (window->workspace)) != NULL) {
    BW_WAIT_FOR (gtk_widget_get_sensitive (bw_driver_find (window, "open_button")));
    bw_driver_click (window, "Open");
    bw_driver_settle (window);
  }
}

static void
assert_subjects (BwMainWindow *window)
{
  const char *tiles = bw_driver_tiles (window);

  g_assert_cmpuint (bw_review_get_recordings (bw_driver_review (window))->len, ==, 4);
  g_assert_cmpuint (bw_test_count (tiles, "Clark"), ==, 2);
  BW_ASSERT_HAS (tiles, "first");
  BW_ASSERT_HAS (tiles, "second");
  BW_ASSERT_LACKS (bw_driver_text (window), "attention");
}

static void
test_archive_outlasts_the_cache (void)
{
  bw_test_save ("ward/loose.xml", make_ecg (1, "P-17", "Clark"));
  bw_test_save ("ward/march.zip", BW_ZIP ({ "a/again.xml", make_ecg (2, "P-17", "Clark") },
                                          { "first.xml", make_ecg (3, "000000", "Anonymous") },
                                          { "second.xml", make_ecg (4, "000000", "Anonymous") }));

  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_path ("ward")));

  answer_species (window);
  assert_subjects (window);
  bw_driver_close (window);

  bw_cache_clear ();
  window = bw_driver_open (NULL);
  assert_subjects (window);
  bw_driver_close (window);
}

static void
test_sheet_is_chosen (void)
{
  BwMainWindow *window =
      bw_driver_open (BW_WORDS (bw_test_save ("book.xlsx", bw_fixture_xlsx (BW_PACK_ZIP, FALSE))));

  gtk_editable_set_text (bw_driver_find (window, "sheet"), "Run");
  answer_species (window);
  BW_ASSERT_NEAR (bw_driver_assessment (window, 0)->analysis->duration_s, 20, 1e-6);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/cart-folder/archive-outlasts-the-cache", test_archive_outlasts_the_cache);
  g_test_add_func ("/cart-folder/sheet-is-chosen", test_sheet_is_chosen);
  return bw_test_run ();
}
