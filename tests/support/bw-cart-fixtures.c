/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic files of the hospital formats, laid out from their specifications. */

#include "support/bw-cart-fixtures.h"

#include "support/bw-fixtures.h"
#include "support/bw-packing.h"

#define N BW_CART_SAMPLES
#define N_MEDIAN 30
#define LATIN_GIVEN                                                                                \
  "Ren\xe9"                                                                                        \
  "e"
#define LATIN_FAMILY "M\xfcller"

static GByteArray *
word (gint64 value, int size, gboolean big_endian)
{
  GByteArray *out = g_byte_array_new ();

  bw_put (out, value, size, big_endian);
  return out;
}

/* DICOM */

static void
put_element (GByteArray *out, BwDicomFixture flags, guint32 tag, const char *vr, GByteArray *value)
{
  const gboolean big = (flags & BW_DICOM_BIG_ENDIAN) != 0;
  const gboolean is_item = *vr == '\0';
  const gboolean is_open =
      (flags & BW_DICOM_UNDEFINED_LENGTHS) && (is_item || g_str_equal (vr, "SQ"));
  const gboolean has_vr = !(flags & BW_DICOM_IMPLICIT) && !is_item;
  const gboolean is_long = !has_vr || g_str_equal (vr, "SQ") || g_str_equal (vr, "OW");

  bw_pad (value, (gsize) (value->len + 1) / 2 * 2);
  bw_put (out, tag >> 16, 2, big);
  bw_put (out, tag, 2, big);
  if (has_vr)
    bw_put_text (out, vr, is_long ? 4 : 2);
  bw_put (out, is_open ? -1 : (gint64) value->len, is_long ? 4 : 2, big);
  bw_put_part (out, value);
  if (is_open) {
    bw_put (out, 0xfffe, 2, big);
    bw_put (out, is_item ? 0xe00d : 0xe0dd, 2, big);
    bw_put (out, 0, 4, big);
  }
}

static void
put_string (GByteArray *out, BwDicomFixture flags, guint32 tag, const char *text)
{
  put_element (out, flags, tag, "LO", bw_bytes_of_text (text));
}

static void
put_code (GByteArray *out, BwDicomFixture flags, guint32 tag, const char *code)
{
  GByteArray *item = g_byte_array_new ();
  GByteArray *sequence = g_byte_array_new ();

  put_string (item, flags, 0x00080100, code);
  put_element (sequence, flags, 0xfffee000, "", item);
  put_element (out, flags, tag, "SQ", sequence);
}

/* The counts are stored 10 too high, which the baseline takes off again. */
static void
put_group (GByteArray *out, BwDicomFixture flags, const char *label, int n)
{
  const gboolean big = (flags & BW_DICOM_BIG_ENDIAN) != 0;
  GByteArray *group = g_byte_array_new ();
  GByteArray *channels = g_byte_array_new ();
  GByteArray *data = g_byte_array_new ();

  for (int k = 0; k < 2; k++) {
    GByteArray *channel = g_byte_array_new ();

    put_code (channel, flags, 0x003a0208, k == 0 ? "5.6.3-9-1" : "2:2");
    put_string (channel, flags, 0x003a0210, k == 0 ? "2.5" : "0.0025");
    put_code (channel, flags, 0x003a0211, k == 0 ? "uV" : "mV");
    put_string (channel, flags, 0x003a0212, "2");
    put_string (channel, flags, 0x003a0213, k == 0 ? "-50" : "-0.05");
    put_element (channels, flags, 0xfffee000, "", channel);
  }
  for (int i = 0; i < 2 * n; i++)
    bw_put (data, bw_fixture_count (i / 2, i % 2) + 10, 2, big);
  put_element (group, flags, 0x003a0005, "US", word (2, 2, big));
  put_element (group, flags, 0x003a0010, "UL", word (n, 4, big));
  put_string (group, flags, 0x003a001a, "500");
  put_string (group, flags, 0x003a0020, label);
  put_element (group, flags, 0x003a0200, "SQ", channels);
  put_element (group, flags, 0x54001004, "US", word (16, 2, big));
  put_string (group, flags, 0x54001006, (flags & BW_DICOM_MU_LAW) ? "MB" : "SS");
  put_element (group, flags, 0x54001010, "OW", data);
  put_element (out, flags, 0xfffee000, "", group);
}

GByteArray *
bw_fixture_dicom (BwDicomFixture flags)
{
  GByteArray *out = g_byte_array_new ();
  GByteArray *set = g_byte_array_new ();
  GByteArray *groups = g_byte_array_new ();
  const char *syntax = (flags & BW_DICOM_IMPLICIT) ? "1.2.840.10008.1.2" : "1.2.840.10008.1.2.1";

  put_string (set, flags, 0x00080005, "ISO_IR 100");
  put_string (set, flags, 0x00080016, "1.2.840.10008.5.1.4.1.1.9.1.1");
  put_string (set, flags, 0x0008002a, "20250304220000");
  put_code (set, flags, 0x00081032, "of no matter");
  put_string (set, flags, 0x00100010, LATIN_FAMILY "^" LATIN_GIVEN "^^");
  put_string (set, flags, 0x00100020, "P-17");
  put_string (set, flags, 0x00100030, "19700203");
  put_string (set, flags, 0x00100040, "F");
  put_group (groups, flags, "MEDIAN BEAT", N_MEDIAN);
  if (flags & BW_DICOM_MORE_GROUPS) {
    put_group (groups, flags, "SHORT", N / 4);
    put_group (groups, flags, "MORE", N);
  }
  if (!(flags & BW_DICOM_ONLY_MEDIAN))
    put_group (groups, flags, "RHYTHM", N);
  put_element (set, flags, 0x54000100, "SQ", groups);

  if (flags & BW_DICOM_BIG_ENDIAN)
    syntax = "1.2.840.10008.1.2.2";
  if (flags & BW_DICOM_DEFLATED) {
    syntax = "1.2.840.10008.1.2.1.99";
    set = bw_deflate (set, G_ZLIB_COMPRESSOR_FORMAT_RAW);
  }
  if (!(flags & BW_DICOM_NO_PREAMBLE)) {
    bw_pad (out, 128);
    bw_put_text (out, "DICM", 0);
    put_string (out, 0, 0x00020010, syntax);
  }
  bw_put_part (out, set);
  return out;
}

/* SCP-ECG */

static void
add_bits (GString *bits, int value, int n)
{
  while (n-- > 0)
    g_string_append_c (bits, ((guint) value >> n & 1) ? '1' : '0');
}

static GByteArray *
pack_bits (const GString *bits)
{
  GByteArray *out = g_byte_array_new ();

  bw_pad (out, (bits->len + 7) / 8);
  for (gsize i = 0; i < bits->len; i++)
    out->data[i / 8] |= (bits->str[i] == '1') << (7 - i % 8);
  return out;
}

static void
add_default_code (GString *bits, int value)
{
  if (ABS (value) > 8) {
    add_bits (bits, ABS (value) > 127 ? 0x3ff : 0x3fe, 10);
    add_bits (bits, value, ABS (value) > 127 ? 16 : 8);
    return;
  }
  add_bits (bits, -1, ABS (value));
  add_bits (bits, 0, 1);
  add_bits (bits, value < 0, value != 0);
}

static GByteArray *
encode_lead (BwScpFixture flags, const int *x, int n)
{
  g_autoptr (GString) bits = g_string_new ((flags & BW_SCP_OWN_TABLES) ? "10" : "");
  const int order = (int) flags & 3;

  for (int i = 0; i < n; i++) {
    int value = x[i];

    if (order > 0 && i >= order)
      value -= order == 1 ? x[i - 1] : 2 * x[i - 1] - x[i - 2];
    if (flags & BW_SCP_OWN_TABLES) {
      add_bits (bits, value != 0, 1);
      add_bits (bits, value, value != 0 ? 12 : 0);
    } else if (flags & BW_SCP_HUFFMAN) {
      add_default_code (bits, value);
    } else {
      add_bits (bits, value, 8);
      add_bits (bits, (int) ((guint) value >> 8), 8);
    }
  }
  return pack_bits (bits);
}

static GByteArray *
words (const int *values, gsize n, int size)
{
  GByteArray *out = g_byte_array_new ();

  for (gsize i = 0; i < n; i++)
    bw_put (out, values[i], size, FALSE);
  return out;
}

#define WORDS(size, ...)                                                                           \
  words ((const int[]){ __VA_ARGS__ }, sizeof ((const int[]){ __VA_ARGS__ }) / sizeof (int), size)

/* The reference beat is its sample's number, in counts twice the size. Its tenth is the fiducial,
 * which lies on the rhythm's sample 50, and it is taken off from 45 to 70. */
static GByteArray *
make_signal_section (BwScpFixture flags, gboolean is_reference)
{
  const gboolean thinned = !is_reference && (flags & BW_SCP_BIMODAL);
  GByteArray *out =
      WORDS (2, is_reference ? 10000 : 5000, thinned ? 8000 : 2000, (flags & 3) | thinned << 8);
  GByteArray *data = g_byte_array_new ();

  for (int k = 0; k < 2; k++) {
    int x[N];
    int n = 0;

    for (int i = 1; i <= (is_reference ? N_MEDIAN + 10 : N); i++) {
      const int taken = (flags & BW_SCP_SUBTRACTED) && i >= 45 && i <= 70 ? 2 * (i - 40) : 0;

      if (!thinned || (i > 40 && i <= 80))
        x[n++] = is_reference ? i : bw_fixture_count (i - 1, k) - taken;
      else if (i % 4 == 0)
        x[n++] = 7;
    }

    GByteArray *lead = encode_lead (flags, x, n);

    bw_put (out, lead->len, 2, FALSE);
    bw_put_part (data, lead);
  }
  bw_put_part (out, data);
  return out;
}

static GByteArray *
make_patient_section (void)
{
  static const char *const texts[] = { LATIN_FAMILY, LATIN_GIVEN, "P-17" };
  GByteArray *out = g_byte_array_new ();

  for (int tag = 0; tag < 3; tag++) {
    bw_put (out, tag | (gint64) (strlen (texts[tag]) + 1) << 8, 3, FALSE);
    bw_put_text (out, texts[tag], strlen (texts[tag]) + 1);
  }
  bw_put_part (out, WORDS (1, 5, 4, 0, 0xb2, 7, 2, 3, 8, 1, 0, 2, 25, 4, 0, 0xe9, 7, 3, 4, 26, 3, 0,
                           22, 0, 0, 255, 0, 0));
  return out;
}

/* In the first table 10 leads to the second, where 0 is zero, and 1 comes before 12 plain bits. */
static GByteArray *
make_tables (BwScpFixture flags)
{
  if (flags & BW_SCP_OWN_TABLES)
    return WORDS (1, 2, 0, 1, 0, 2, 2, 0, 2, 0, 1, 0, 0, 0, 2, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 13,
                  1, 0, 0, 1, 0, 0, 0);
  return (flags & BW_SCP_HUFFMAN) ? WORDS (2, 19999) : g_byte_array_new ();
}

static void
put_with_checksum (GByteArray *out, GByteArray *part)
{
  guint crc = 0xffff;

  for (guint i = 0; i < 8 * part->len; i++)
    crc = (crc << 1 ^ ((crc >> 15 ^ part->data[i / 8] >> (7 - i % 8)) & 1) * 0x1021) & 0xffff;
  bw_put (out, crc, 2, FALSE);
  bw_put_part (out, part);
}

static void
put_section (GByteArray *out, int id, GByteArray *body)
{
  GByteArray *section = WORDS (2, id, (int) body->len + 16, 0, 0x1414);

  bw_put_text (section, id == 0 ? "SCPECG" : "", 6);
  bw_put_part (section, body);
  put_with_checksum (out, section);
}

GByteArray *
bw_fixture_scp (BwScpFixture flags)
{
  GByteArray *bodies[] = {
    make_patient_section (),
    make_tables (flags),
    WORDS (1, 2, 0x14 | ((flags & BW_SCP_SUBTRACTED) != 0), 1, 0, 0, 0, N, 0, 0, 0, 1, 1, 0, 0, 0,
           N, 0, 0, 0, 2),
    WORDS (2, 80, 10, 1, 0, 45, 0, 50, 0, 70, 0, 41, 0, 80, 0),
    make_signal_section (flags, TRUE),
    make_signal_section (flags, FALSE),
  };
  const int pointers_size = 16 + 10 * 7;
  GByteArray *pointers = WORDS (2, 0, pointers_size, 0, 7, 0);
  GByteArray *sections = g_byte_array_new ();
  GByteArray *out = g_byte_array_new ();

  for (int id = 1; id <= 6; id++) {
    GByteArray *body = bodies[id - 1];

    bw_put_part (pointers, WORDS (2, id, body->len > 0 ? (int) body->len + 16 : 0, 0,
                                  7 + pointers_size + (int) sections->len, 0));
    put_section (sections, id, body);
  }

  GByteArray *record = word (6 + pointers_size + sections->len, 4, FALSE);

  put_section (record, 0, pointers);
  bw_put_part (record, sections);
  put_with_checksum (out, record);
  return out;
}

/* MFER */

static void
put_tag (GByteArray *out, int tag, GByteArray *value)
{
  bw_put (out, tag, 1, TRUE);
  bw_put (out, value->len < 128 ? value->len : 0x820000 | value->len, value->len < 128 ? 1 : 3,
          TRUE);
  bw_put_part (out, value);
}

static GByteArray *
joined (GByteArray *first, GByteArray *second)
{
  bw_put_part (first, second);
  return first;
}

GByteArray *
bw_fixture_mfer (BwMferFixture flags)
{
  const gboolean big = !(flags & BW_MFER_LITTLE_ENDIAN);
  GByteArray *out = bw_bytes_of_text ("@ MFR Synthetic");
  GByteArray *data = g_byte_array_new ();

  bw_pad (out, 34);
  if (!big)
    put_tag (out, 0x01, WORDS (1, 1));
  put_tag (out, 0x03, bw_bytes_of_text ("ISO-8859-1"));
  put_tag (out, 0x81, bw_bytes_of_text (LATIN_FAMILY "^^" LATIN_GIVEN "^"));
  put_tag (out, 0x82, bw_bytes_of_text ("P-17"));
  put_tag (out, 0x83, joined (joined (WORDS (1, 55, 0, 0), word (1970, 2, big)), WORDS (1, 2, 3)));
  put_tag (out, 0x84, WORDS (1, 2));
  put_tag (out, 0x85, joined (word (2025, 2, big), WORDS (1, 3, 4, 22, 0, 0)));
  put_tag (out, 0x0b, WORDS (1, 1, -3, 2));
  put_tag (out, 0x0c, joined (WORDS (1, 0, -9), word (5000, 2, big)));
  put_tag (out, 0x04, word (20, 2, big));
  put_tag (out, 0x05, WORDS (1, 3));
  put_tag (out, 0x12, word (-32768, 2, big));
  if (flags & BW_MFER_COMPRESSED)
    put_tag (out, 0x0e, word (2, 2, big));
  bw_put_part (out, WORDS (1, 0x3f, 0, 3, 9, 1, 1, 0x3f, 1, 0x80, 9, 1, 2, 0, 0));
  bw_put_part (out,
               WORDS (1, 0x3f, 2, 16, 4, 1, 5, 0x0a, 1, 5, 0x0b, 3, 0, 0, 125, 0x0c, 3, 1, 0, 1));
  for (int sequence = 0; sequence < N / 20; sequence++) {
    for (int i = 0; i < 40; i++)
      bw_put (data,
              (flags & BW_MFER_MISSING_SAMPLE) && sequence == 0 && i == 3
                  ? -32768
                  : bw_fixture_count (20 * sequence + i % 20, i / 20),
              2, big);
    for (int i = 0; i < 5; i++)
      bw_put (data, bw_fixture_count (5 * sequence + i, 2), 1, big);
    if ((flags & BW_MFER_TWO_BLOCKS) && sequence == 2) {
      put_tag (out, 0x1e, data);
      data = g_byte_array_new ();
    }
  }
  put_tag (out, 0x1e, data);
  return joined (out, WORDS (1, 0x80, 0));
}

/* XML */

static void
append_series (GString *xml, const char *code, int n)
{
  g_string_append_printf (
      xml,
      "<code code='%s'/><effectiveTime><low "
      "value='20250304220000'/></effectiveTime><component><sequenceSet><component><sequence><code "
      "code='TIME_RELATIVE'/><value><head value='0' unit='s'/><increment value='2' "
      "unit='ms'/></value></sequence></component>",
      code);
  for (int k = 0; k < 2; k++) {
    g_string_append_printf (xml,
                            "<component><sequence><code code='MDC_ECG_LEAD_%s'/><value><origin "
                            "value='-0.05' unit='mV'/><scale value='5' unit='uV'/><digits>",
                            k == 0 ? "I" : "II");
    for (int i = 0; i < n; i++)
      g_string_append_printf (xml, "%d\n", bw_fixture_count (i, k) + 10);
    g_string_append (xml, "</digits></value></sequence></component>");
  }
  g_string_append (xml, "</sequenceSet></component>");
}

char *
bw_fixture_aecg (void)
{
  GString *xml = g_string_new (
      "<!-- Synthetic -->\n<AnnotatedECG "
      "xmlns='urn:hl7-org:v3'><componentOf><timepointEvent><componentOf><subjectAssignment><"
      "subject><trialSubject><id "
      "extension='P-17'/><subjectDemographicPerson><name><given>Renée</given><family>Müller</"
      "family></name><administrativeGenderCode code='F'/><birthTime "
      "value='19700203'/></subjectDemographicPerson></trialSubject></subject></subjectAssignment></"
      "componentOf></timepointEvent></componentOf><component><series><derivation><derivedSeries>");

  append_series (xml, "REPRESENTATIVE_BEAT", N_MEDIAN);
  g_string_append (xml, "</derivedSeries></derivation>");
  append_series (xml, "RHYTHM", N);
  return g_string_free (g_string_append (xml, "</series></component></AnnotatedECG>"), FALSE);
}

static void
append_base64 (GString *xml, GByteArray *bytes)
{
  g_autofree char *text = g_base64_encode (bytes->data, bytes->len);

  g_string_append (xml, text);
  g_byte_array_unref (bytes);
}

char *
bw_fixture_muse (void)
{
  GString *xml = g_string_new (
      "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE RestingECG SYSTEM "
      "'restecg.dtd'><RestingECG><PatientDemographics><PatientID>P-17</"
      "PatientID><DateofBirth>02-03-1970</DateofBirth><Gender>FEMALE</"
      "Gender><PatientLastName>" LATIN_FAMILY "</PatientLastName><PatientFirstName>" LATIN_GIVEN
      "</PatientFirstName></PatientDemographics><TestDemographics><AcquisitionTime>22:00:00</"
      "AcquisitionTime><AcquisitionDate>03-04-2025</AcquisitionDate></TestDemographics>");

  for (int is_rhythm = 0; is_rhythm < 2; is_rhythm++) {
    g_string_append_printf (xml,
                            "<Waveform><WaveformType>%s</WaveformType><SampleBase>50</"
                            "SampleBase><SampleExponent>1</SampleExponent>",
                            is_rhythm ? "Rhythm" : "Median");
    for (int k = 0; k < 2; k++) {
      GByteArray *data = g_byte_array_new ();

      for (int i = 0; i < (is_rhythm ? N : N_MEDIAN); i++)
        bw_put (data, bw_fixture_count (i, k), 2, FALSE);
      g_string_append_printf (xml,
                              "<LeadData><LeadAmplitudeUnitsPerBit>5,00</"
                              "LeadAmplitudeUnitsPerBit><LeadAmplitudeUnits>MICROVOLTS</"
                              "LeadAmplitudeUnits><LeadID>%s</LeadID><WaveFormData>\n",
                              k == 0 ? "I" : "II");
      append_base64 (xml, data);
      g_string_append (xml, "</WaveFormData></LeadData>");
    }
    g_string_append (xml, "</Waveform>");
  }
  return g_string_free (g_string_append (xml, "</RestingECG>"), FALSE);
}

static GByteArray *
compress_lzw (const guint8 *bytes, int n)
{
  g_autoptr (GHashTable) codes = g_hash_table_new (NULL, NULL);
  g_autoptr (GString) bits = g_string_new (NULL);
  int code = bytes[0];

  for (int i = 1; i < n; i++) {
    gpointer key = GINT_TO_POINTER (code << 8 | bytes[i]);

    if (g_hash_table_contains (codes, key)) {
      code = GPOINTER_TO_INT (g_hash_table_lookup (codes, key));
      continue;
    }
    add_bits (bits, code, 10);
    if (256 + g_hash_table_size (codes) < 1023)
      g_hash_table_insert (codes, key, GINT_TO_POINTER (256 + g_hash_table_size (codes)));
    code = bytes[i];
  }
  add_bits (bits, code << 10 | 1023, 20);
  return pack_bits (bits);
}

static void
put_xli_lead (GByteArray *out, const int x[2 * N])
{
  guint8 halves[4 * N];

  for (int i = 0; i < 2 * N; i++) {
    int stored = i < 2 ? x[i] : 64;

    if (i >= 2 && i + 1 < 2 * N)
      stored += 2 * x[i] - x[i - 1] - x[i + 1];
    halves[i] = (guint) stored >> 8;
    halves[2 * N + i] = stored;
  }

  GByteArray *packed = compress_lzw (halves, sizeof halves);

  bw_put_part (out, joined (WORDS (2, (int) packed->len, 0, 1, 2 * x[1] - x[0] - x[2]), packed));
}

char *
bw_fixture_sierra (gboolean compressed)
{
  GString *xml =
      g_string_new ("<?xml version='1.0' "
                    "encoding='utf-16'?><restingecgdata><documentinfo><documentversion>1.04</"
                    "documentversion></documentinfo><dataacquisition date='2025-03-04' "
                    "time='22:00:00'/><patient><generalpatientdata><patientid>P-17</"
                    "patientid><name><lastname>Müller</lastname><firstname>Renée</firstname></"
                    "name><age><dateofbirth>1970-02-03</dateofbirth></age><sex>Female</sex></"
                    "generalpatientdata></patient><waveforms><parsedwaveforms "
                    "dataencoding='Base64' numberofleads='6' leadlabels='I II III aVR aVL aVF' "
                    "durationperchannel='800' samplespersecond='500' resolution='5'");
  GByteArray *data = g_byte_array_new ();

  for (int k = 0; k < 6; k++) {
    int x[2 * N] = { 0 };

    for (int i = 0; i < N && k < 2; i++)
      x[i] = bw_fixture_count (i, k);
    for (int i = 0; i < N && k == 2 && !compressed; i++)
      x[i] = bw_fixture_count (i, 1) - bw_fixture_count (i, 0);
    for (int i = N + 50; i < N + 150; i++)
      x[i] = 200;
    if (compressed)
      put_xli_lead (data, x);
    else
      bw_put_part (data, words (x, G_N_ELEMENTS (x), 2));
  }
  g_string_append (xml, compressed ? " compression='XLI'>" : ">");
  append_base64 (xml, data);
  return g_string_free (g_string_append (xml, "</parsedwaveforms></waveforms></restingecgdata>"),
                        FALSE);
}
