/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the hospital formats on synthetic files. */

#include "formats/bw-patient-fields.h"
#include "support/bw-cart-fixtures.h"
#include "support/bw-fixtures.h"
#include "support/bw-opening.h"

#define MILLIVOLTS_A_COUNT 0.005

static void
assert_is_the_fixture (const char *path, const char *format, const char *leads)
{
  g_autoptr (BwSource) source = bw_test_open (path, "");
  g_autofree char *labels = bw_source_list_channels (source);

  g_assert_cmpstr (source->format, ==, format);
  g_assert_cmpstr (labels, ==, leads);
  for (int k = 0; k < 2; k++) {
    bw_test_assert_counts (source, k, k, BW_CART_SAMPLES, MILLIVOLTS_A_COUNT);
    g_assert_cmpstr (BW_CHANNEL (source, k)->unit, ==, "mV");
    g_assert_cmpint (BW_CHANNEL (source, k)->role, ==, BW_ROLE_ECG);
    BW_ASSERT_NEAR (BW_CHANNEL (source, k)->rate_hz, 500, 1e-9);
  }
  for (int i = 0; strstr (leads, "III") != NULL && i < BW_CART_SAMPLES; i++)
    BW_ASSERT_NEAR (bw_test_sample (source, 2, i),
                    bw_test_sample (source, 1, i) - bw_test_sample (source, 0, i), 1e-6);
  g_assert_cmpstr (source->subject, ==, "Renée Müller");
  g_assert_cmpstr (source->identifier, ==, "P-17");
  g_assert_cmpstr (source->birth_date, ==, "1970-02-03");
  g_assert_cmpint (source->sex, ==, BW_SEX_FEMALE);
  g_assert_cmpstr (bw_test_start (source), ==, "2025-03-04 22:00:00");
  g_assert_cmpstr (bw_test_warnings (source), ==, "");
}

static GByteArray *
cut (GByteArray *bytes, guint n_lost)
{
  return g_byte_array_set_size (bytes, bytes->len - n_lost);
}

static void
assert_variant_refused (const char *xml, const char *old, const char *new, const char *words)
{
  bw_test_assert_refused (bw_test_write ("variant", bw_test_replace (xml, old, new)),
                          BW_ERROR_UNREADABLE, words);
}

static void
test_dicom (void)
{
  static const BwDicomFixture kinds[] = { 0, BW_DICOM_IMPLICIT, BW_DICOM_BIG_ENDIAN,
                                          BW_DICOM_DEFLATED,
                                          BW_DICOM_NO_PREAMBLE | BW_DICOM_IMPLICIT };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    assert_is_the_fixture (bw_test_save ("a", bw_fixture_dicom (kinds[i])), "DICOM", "I, II");
    assert_is_the_fixture (
        bw_test_save ("a", bw_fixture_dicom (kinds[i] | BW_DICOM_UNDEFINED_LENGTHS)), "DICOM",
        "I, II");
  }
  bw_test_assert_refused (bw_test_save ("a", bw_fixture_dicom (BW_DICOM_ONLY_MEDIAN)),
                          BW_ERROR_UNREADABLE, "no rhythm");
  bw_test_assert_refused (bw_test_save ("a", bw_fixture_dicom (BW_DICOM_MU_LAW)),
                          BW_ERROR_UNREADABLE, "type MB");

  g_autoptr (BwSource) shortened =
      bw_test_open (bw_test_save ("a", cut (bw_fixture_dicom (0), 41)), "");

  bw_test_assert_counts (shortened, 1, 1, BW_CART_SAMPLES - 11, MILLIVOLTS_A_COUNT);
  BW_ASSERT_HAS (bw_test_warnings (shortened), "less than");
}

static void
test_dicom_groups (void)
{
  g_autoptr (BwSource) source =
      bw_test_open (bw_test_save ("a", bw_fixture_dicom (BW_DICOM_MORE_GROUPS)), "");

  g_assert_cmpuint (source->channels->len, ==, 4);
  bw_test_assert_counts (source, 3, 1, BW_CART_SAMPLES, MILLIVOLTS_A_COUNT);
  BW_ASSERT_HAS (bw_test_warnings (source), "longest");
}

static void
test_scp (void)
{
  static const BwScpFixture codings[] = { 0, BW_SCP_HUFFMAN, BW_SCP_OWN_TABLES };

  for (gsize i = 0; i < G_N_ELEMENTS (codings); i++)
    for (guint order = 0; order <= 2; order++)
      for (guint subtracted = 0; subtracted <= BW_SCP_SUBTRACTED; subtracted += BW_SCP_SUBTRACTED)
        assert_is_the_fixture (bw_test_save ("a", bw_fixture_scp (codings[i] | order | subtracted)),
                               "SCP-ECG", "I, II, III, aVR, aVL, aVF");
  bw_test_assert_refused (bw_test_save ("a", cut (bw_fixture_scp (0), 50)), BW_ERROR_UNREADABLE,
                          "SCP-ECG file is damaged");

  GByteArray *changed = bw_fixture_scp (0);

  changed->data[changed->len - 2]++;

  g_autoptr (BwSource) source = bw_test_open (bw_test_save ("a", changed), "");

  BW_ASSERT_HAS (bw_test_warnings (source), "checksum");
}

static void
test_scp_bimodal (void)
{
  g_autoptr (BwSource) source = bw_test_open (
      bw_test_save ("a", bw_fixture_scp (BW_SCP_HUFFMAN | 2 | BW_SCP_SUBTRACTED | BW_SCP_BIMODAL)),
      "");

  BW_ASSERT_NEAR (BW_CHANNEL (source, 1)->rate_hz, 500, 1e-9);
  for (int i = 0; i < BW_CART_SAMPLES; i++)
    BW_ASSERT_NEAR (bw_test_sample (source, 1, i),
                    MILLIVOLTS_A_COUNT * (i >= 40 && i < 80 ? bw_fixture_count (i, 1) : 7), 1e-6);
}

static void
test_mfer (void)
{
  for (BwMferFixture flags = 0; flags < BW_MFER_MISSING_SAMPLE; flags++)
    assert_is_the_fixture (bw_test_save ("a", bw_fixture_mfer (flags)), "MFER", "I, II, 3");
  bw_test_assert_refused (bw_test_save ("a", bw_fixture_mfer (BW_MFER_COMPRESSED)),
                          BW_ERROR_UNREADABLE, "compressed");

  g_autoptr (BwSource) source =
      bw_test_open (bw_test_save ("a", bw_fixture_mfer (BW_MFER_MISSING_SAMPLE)), "");
  g_autoptr (BwSource) shortened =
      bw_test_open (bw_test_save ("b", cut (bw_fixture_mfer (0), 10)), "");

  g_assert_true (isnan (bw_test_sample (source, 0, 3)));
  g_assert_false (isnan (bw_test_sample (source, 0, 4)));
  bw_test_assert_counts (source, 2, 2, BW_CART_SAMPLES / 4, 1);
  g_assert_cmpstr (BW_CHANNEL (source, 2)->unit, ==, "mmHg");
  BW_ASSERT_NEAR (BW_CHANNEL (source, 2)->rate_hz, 125, 1e-9);
  bw_test_assert_counts (shortened, 1, 1, BW_CART_SAMPLES - 20, MILLIVOLTS_A_COUNT);
  BW_ASSERT_HAS (bw_test_warnings (shortened), "less than");
}

static void
test_aecg (void)
{
  g_autofree char *xml = bw_fixture_aecg ();

  assert_is_the_fixture (bw_test_write ("a", xml), "HL7 aECG", "I, II");
  assert_variant_refused (xml, "RHYTHM", "REPRESENTATIVE_BEAT", "no rhythm");
  assert_variant_refused (xml, "increment", "other", "no fixed sampling rate");
  assert_variant_refused (xml, "digits", "data", "not listed as digits");
  assert_variant_refused (xml, "<digits>", "<digits>x ", "damaged");
  assert_variant_refused (xml, "</AnnotatedECG>", "", "cut short");
}

static void
test_muse (void)
{
  g_autofree char *xml = bw_fixture_muse ();
  const char *blanked =
      bw_test_replace (bw_test_replace (xml, "03-04-2025", "XX-XX-XXXX"), "P-17", "000000000");
  g_autoptr (BwSource) source = bw_test_open (bw_test_write ("blanked", blanked), "");

  assert_is_the_fixture (bw_test_write ("a", xml), "GE MUSE", "I, II, III, aVR, aVL, aVF");
  g_assert_null (source->start);
  g_assert_null (source->identifier);
  BW_ASSERT_NEAR (bw_test_sample (source, 3, 9),
                  -(bw_fixture_count (9, 0) + bw_fixture_count (9, 1)) * MILLIVOLTS_A_COUNT / 2,
                  1e-6);
  assert_variant_refused (xml, "Rhythm", "Median", "no rhythm");
  assert_variant_refused (xml, "<LeadID>", "<LeadSampleSize>1</LeadSampleSize><LeadID>", "16 bits");
}

static void
test_sierra (void)
{
  static const char leads[] = "I, II, III, aVR, aVL, aVF";
  g_autofree char *plain = bw_fixture_sierra (FALSE);
  g_autofree char *xml = bw_fixture_sierra (TRUE);
  gsize size;
  g_autofree char *wide = g_convert (xml, -1, "UTF-16", "UTF-8", NULL, &size, NULL);

  assert_is_the_fixture (bw_test_write ("a", plain), "Philips Sierra", leads);
  assert_is_the_fixture (bw_test_write ("a", xml), "Philips Sierra", leads);
  assert_is_the_fixture (bw_test_write_bytes ("a", wide, size), "Philips Sierra", leads);
  assert_variant_refused (xml, ">1.04<", ">2.00<", "version 2.00");
  assert_variant_refused (xml, "'XLI'", "'Huffman'", "Huffman");
  assert_variant_refused (plain, "'800'", "'700'", "damaged");
}

static void
test_sierra_of_plain_numbers (void)
{
  g_autoptr (BwSource) source = bw_test_open (
      bw_test_write (
          "a",
          "<restingecgdata><documentinfo><documentversion>1.03</documentversion></"
          "documentinfo><dataacquisition><signalcharacteristics><samplingrate>500</"
          "samplingrate><signalresolution>5</signalresolution><acquisitiontype>STD-12</"
          "acquisitiontype><numberchannelsvalid>2</numberchannelsvalid></signalcharacteristics></"
          "dataacquisition><waveforms><parsedwaveforms compressflag='False' compressmethod='XLI' "
          "dataencoding='Plain' durationperchannel='6'>1 2 3 -4 -5 "
          "-6</parsedwaveforms></waveforms></restingecgdata>"),
      "");

  g_assert_cmpstr (BW_CHANNEL (source, 1)->label, ==, "II");
  BW_ASSERT_NEAR (bw_test_sample (source, 1, 2), -6 * MILLIVOLTS_A_COUNT, 1e-6);
}

static void
test_xml_loads_nothing (void)
{
  g_autofree char *xml = bw_fixture_muse ();
  const char *other = bw_test_write ("other.txt", "P-99");
  const char *declared = bw_test_replace (xml, "SYSTEM 'restecg.dtd'",
                                          bw_test_printf ("[<!ENTITY id SYSTEM '%s'>]", other));
  const char *dtd = bw_test_write ("broken.dtd", "<!ENTITY id 'P-99'> <!broken");

  assert_variant_refused (declared, "P-17", "&id;", "entities");
  assert_variant_refused (xml, "SYSTEM 'restecg.dtd'", "[<!ENTITY % a 'b'>]", "entities");
  /* Loading this DTD would end in an error. */
  assert_is_the_fixture (bw_test_write ("a", bw_test_replace (xml, "restecg.dtd", dtd)), "GE MUSE",
                         "I, II, III, aVR, aVL, aVF");
}

static void
test_others_are_refused_by_name (void)
{
  bw_test_assert_refused (bw_test_write ("a", "<?xml version='1.0'?><CardiologyXML/>"),
                          BW_ERROR_UNREADABLE, "CardioSoft");
  bw_test_assert_refused (bw_test_write ("a", "<ECG ACQUISITION_TIME='1'/>"), BW_ERROR_UNREADABLE,
                          "Mortara");
  bw_test_assert_refused (bw_test_write ("a", "<SchillerEDI/>"), BW_ERROR_UNREADABLE, "Schiller");
  bw_test_assert_refused (bw_test_write ("a.xls", "\xd0\xcf\x11\xe0"), BW_ERROR_UNREADABLE, "XLS");
}

static void
test_placeholders (void)
{
  g_autoptr (BwSource) source = bw_source_new ("");

  for (const char *const *text = BW_WORDS ("", " ", "0", "000-000", "---", "X", "NONE", "N/A",
                                           "Anonymous", "ANON0000", "unknown", "9999", "不明");
       *text != NULL; text++)
    g_assert_true (bw_text_is_placeholder (*text));
  for (const char *const *text = BW_WORDS ("1", "10", "99", "ANON0017", "P-0", "Rex", "Nonesuch");
       *text != NULL; text++)
    g_assert_false (bw_text_is_placeholder (*text));

  bw_source_set_name (source, "JOHN", "DOE");
  bw_source_set_name (source, "Demo", "Patient");
  bw_source_set_birth_date (source, 1900, 1, 1);
  bw_source_set_birth_date (source, 2001, 2, 30);
  g_assert_null (source->subject);
  g_assert_null (source->birth_date);
  bw_source_set_name (source, "unknown", "Rex\n");
  g_assert_cmpstr (source->subject, ==, "Rex");
  bw_source_set_name (source, "Na", "Li");
  g_assert_cmpstr (source->subject, ==, "Na Li");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/carts/dicom", test_dicom);
  g_test_add_func ("/carts/dicom-groups", test_dicom_groups);
  g_test_add_func ("/carts/scp", test_scp);
  g_test_add_func ("/carts/scp-bimodal", test_scp_bimodal);
  g_test_add_func ("/carts/mfer", test_mfer);
  g_test_add_func ("/carts/aecg", test_aecg);
  g_test_add_func ("/carts/muse", test_muse);
  g_test_add_func ("/carts/sierra", test_sierra);
  g_test_add_func ("/carts/sierra-of-plain-numbers", test_sierra_of_plain_numbers);
  g_test_add_func ("/carts/xml-loads-nothing", test_xml_loads_nothing);
  g_test_add_func ("/carts/others-are-refused-by-name", test_others_are_refused_by_name);
  g_test_add_func ("/carts/placeholders", test_placeholders);
  return bw_test_run ();
}
