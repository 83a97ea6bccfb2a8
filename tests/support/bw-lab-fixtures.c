/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic files of watches, laboratories and spreadsheets, laid out from their specifications. */

#include "support/bw-lab-fixtures.h"

#include "support/bw-fixtures.h"

/* 2025-03-04 22:00:00 UTC. */
#define START_UNIX_S 1741125600
#define FIT_START (START_UNIX_S - 631065600)
#define N_ROWS 40

/* FIT */

static void
put_definition (GByteArray *out, int header, int message, gboolean big, const char *fields,
                gsize size)
{
  bw_put (out, header, 2, FALSE);
  bw_put (out, big, 1, FALSE);
  bw_put (out, message, 2, big);
  g_byte_array_append (out, (const guint8 *) fields, size);
}

GByteArray *
bw_fixture_fit (BwFitFixture flags)
{
  const gboolean big = (flags & BW_FIT_BIG_ENDIAN) != 0;
  GByteArray *out = g_byte_array_new ();
  GByteArray *data = g_byte_array_new ();
  int now = FIT_START;
  guint crc = 0;

  put_definition (data, 0x40, 21, big, "\1\xfd\4\x86", 4);
  put_definition (data, 0x61, 20, big, "\1\3\1\2\1\0\2\0", 8);
  put_definition (data, 0x4a, 78, big, "\1\0\6\x84", 4);
  bw_put (data, 0, 1, big);
  bw_put (data, now, 4, big);
  for (int i = 0; i < 60; i++) {
    const int length_s = (flags & BW_FIT_DROPOUT) && i == 30 ? 6 : 1;

    now += length_s + ((flags & BW_FIT_PAUSE) && i == 30 ? 20 : 0);
    bw_put (data, 0xa0 | now % 32, 4, FALSE);
    if (flags & BW_FIT_NO_INTERVALS)
      continue;
    bw_put (data, 0x0a, 1, big);
    bw_put (data, 1000 * (gint64) length_s, 2, big);
    bw_put (data, -1, 4, big);
  }
  bw_put (out, 0x100c, 4, FALSE);
  bw_put (out, data->len, 4, FALSE);
  bw_put_text (out, ".FIT", 0);
  bw_put_part (out, data);
  for (guint i = 0; i < 8 * out->len; i++)
    crc = crc >> 1 ^ ((crc ^ out->data[i / 8] >> i % 8) & 1) * 0xa001;
  bw_put (out, crc, 2, FALSE);
  return out;
}

/* AcqKnowledge */

static const struct {
  const char *label;
  int n;
  int divider;
} acq_channels[] = { { "ECG", 203, 2 },
                     { "D\xe9"
                       "bit",
                       50, 8 },
                     { "EDA", 407, 1 } };

static void
put_acq_sample (GByteArray *out, int k, int i, gboolean big)
{
  if (k == 1)
    bw_put_double (out, bw_fixture_count (i, k) * 0.005, big);
  else
    bw_put (out, bw_fixture_count (i, k) + 10, 2, big);
}

static void
put_acq_headers (GByteArray *out, int revision, gboolean compressed, gboolean big)
{
  bw_put (out, 0, 2, big);
  bw_put (out, revision, 4, big);
  bw_put (out, 2414, 4, big);
  bw_put (out, 3, 2, big);
  bw_pad (out, 16);
  bw_put_double (out, 1, big);
  bw_pad (out, big ? 972 : 1936);
  bw_put (out, compressed, 4, big);
  bw_pad (out, 2398);
  bw_put (out, revision >= 124, 2, big);
  bw_pad (out, 2414);
  if (revision >= 124) {
    bw_put (out, 40, 4, big);
    bw_pad (out, 2454);
  }
  for (int k = 0; k < 3; k++) {
    const guint start = out->len;

    bw_put (out, 262, 4, big);
    bw_pad (out, start + 6);
    bw_put_text (out, acq_channels[k].label, 62);
    bw_put_text (out, "mV", 20);
    bw_put (out, acq_channels[k].n, 4, big);
    bw_put_double (out, 0.005, big);
    bw_put_double (out, -0.05, big);
    bw_pad (out, start + (big ? 152 : 250));
    bw_put (out, acq_channels[k].divider, 2, big);
    bw_pad (out, start + 262);
  }
  bw_put (out, 8, big ? 4 : 2, big);
  bw_put_text (out, "", big ? 10 : 6);
  for (int k = 0; k < 3; k++) {
    bw_put (out, k == 1 ? 8 : 2, 2, big);
    bw_put (out, k == 1 ? 1 : 2, 2, big);
  }
}

GByteArray *
bw_fixture_acq (int revision, gboolean compressed)
{
  const gboolean big = revision >= 61;
  GByteArray *out = g_byte_array_new ();

  put_acq_headers (out, revision, compressed, big);
  for (int tick = 0; tick < 410 && !compressed; tick++)
    for (int k = 0; k < 3; k++)
      if (tick % acq_channels[k].divider == 0 && tick / acq_channels[k].divider < acq_channels[k].n)
        put_acq_sample (out, k, tick / acq_channels[k].divider, big);

  bw_put (out, 73, 4, big);
  bw_put (out, 2, 4, big);
  bw_put_text (out, "", 33 + 10);
  bw_put_text (out, "apnd", 0);
  bw_put (out, START_UNIX_S * (gint64) 1000, 8, big);
  bw_put_text (out, "", 10);
  for (int k = 0; k < 3 && compressed; k++) {
    GByteArray *data = g_byte_array_new ();

    for (int i = 0; i < acq_channels[k].n; i++)
      put_acq_sample (data, k, i, FALSE);
    bw_put_text (out, "", 44);
    bw_put (out, (gint64) strlen (acq_channels[k].label), 4, big);
    bw_put (out, 2, 4, big);
    bw_put (out, data->len, 4, big);
    data = bw_deflate (data, G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    bw_put (out, data->len, 4, big);
    bw_put_text (out, acq_channels[k].label, 0);
    bw_put_text (out, "mV", 0);
    bw_put_part (out, data);
  }
  return out;
}

/* MAT */

static GByteArray *
element (gboolean big, int type, GByteArray *data)
{
  GByteArray *out = g_byte_array_new ();

  if (data->len > 0 && data->len <= 4) {
    bw_put (out, data->len << 16 | type, 4, big);
  } else {
    bw_put (out, type, 4, big);
    bw_put (out, data->len, 4, big);
  }
  bw_put_part (out, data);
  bw_pad (out, type == 15 ? 0 : (out->len + 7) / 8 * 8);
  return out;
}

static GByteArray *
matrix (gboolean big, const char *name, int class, int n_rows, int n_columns, GByteArray *rest)
{
  GByteArray *out = g_byte_array_new ();
  const int header[] = { 6, 8, class, 0, 5, 8, n_rows, n_columns };

  for (gsize i = 0; i < G_N_ELEMENTS (header); i++)
    bw_put (out, header[i], 4, big);
  bw_put_part (out, element (big, 1, bw_bytes_of_text (name)));
  bw_put_part (out, rest);
  return element (big, 14, out);
}

static GByteArray *
text_matrix (gboolean big, const char *name, const char *text)
{
  GByteArray *data = g_byte_array_new ();

  for (const char *at = text; *at != '\0'; at++)
    bw_put (data, *at, 2, big);
  return matrix (big, name, 4, 1, (int) strlen (text), element (big, 4, data));
}

static GByteArray *
channel_structure (gboolean big, const char *type, const char *name, const char *unit)
{
  GByteArray *width = g_byte_array_new ();

  bw_put (width, 5, 4, big);

  GByteArray *out = element (big, 5, width);

  bw_put_part (out, element (big, 1,
                             g_byte_array_append (g_byte_array_new (),
                                                  (const guint8 *) "type\0name\0unit", 15)));
  bw_put_part (out, text_matrix (big, "", type));
  bw_put_part (out, text_matrix (big, "", name));
  bw_put_part (out, text_matrix (big, "", unit));
  return matrix (big, "", 2, 1, 1, out);
}

static void
put_variable (GByteArray *out, BwMatFixture flags, GByteArray *variable)
{
  if (flags & BW_MAT_COMPRESSED)
    variable = element ((flags & BW_MAT_BIG_ENDIAN) != 0, 15,
                        bw_deflate (variable, G_ZLIB_COMPRESSOR_FORMAT_ZLIB));
  bw_put_part (out, variable);
}

/* Text in rows is stored column after column. */
static void
put_biopac_variables (GByteArray *out)
{
  bw_put_part (out,
               matrix (FALSE, "labels", 4, 2, 3, element (FALSE, 16, bw_bytes_of_text ("EECDGA"))));
  bw_put_part (out,
               matrix (FALSE, "units", 4, 2, 2, element (FALSE, 16, bw_bytes_of_text ("muVS"))));
  bw_put_part (out, matrix (FALSE, "isi", 6, 1, 1, element (FALSE, 2, bw_bytes_of_text ("\2"))));
  bw_put_part (out, text_matrix (FALSE, "isi_units", "ms"));
}

GByteArray *
bw_fixture_mat (BwMatFixture flags)
{
  const gboolean big = (flags & BW_MAT_BIG_ENDIAN) != 0;
  const gboolean wide = (flags & BW_MAT_WIDE) != 0;
  const int n_leads = (flags & (BW_MAT_BARE | BW_MAT_PEAKS)) ? 1 : 2;
  GByteArray *out = bw_bytes_of_text ("MATLAB 5.0 MAT-file, synthetic");
  GByteArray *data = g_byte_array_new ();

  bw_pad (out, 124);
  bw_put (out, 0x0100, 2, big);
  bw_put (out, 'M' << 8 | 'I', 2, big);
  for (int i = 0; i < 200 * n_leads; i++) {
    const int count =
        wide ? bw_fixture_count (i / n_leads, i % n_leads) : bw_fixture_count (i % 200, i / 200);

    bw_put_double (data, (flags & BW_MAT_PEAKS) ? 400 * (i + 1) : count, big);
  }
  put_variable (out, flags,
                matrix (big, (flags & BW_MAT_BARE) ? "ecg" : "Data", 6, wide ? n_leads : 200,
                        wide ? 200 : n_leads, element (big, 9, data)));
  if (flags & BW_MAT_BIOPAC)
    put_biopac_variables (out);
  if (flags & (BW_MAT_BARE | BW_MAT_BIOPAC))
    return out;

  GByteArray *rate = g_byte_array_new ();
  GByteArray *cells = g_byte_array_new ();

  bw_put (rate, 500, 2, big);
  if (flags & BW_MAT_PEAKS)
    bw_put_part (cells, channel_structure (big, "peak", "interval", "index"));
  for (int k = 0; k < 2 && n_leads == 2; k++)
    bw_put_part (cells, channel_structure (big, "electrography", k == 0 ? "I" : "II", "uV"));
  put_variable (out, flags, matrix (big, "Fs", 6, 1, 1, element (big, 4, rate)));
  put_variable (out, flags, text_matrix (big, "Mammal", "dog"));
  put_variable (out, flags, matrix (big, "Channels", 1, 1, n_leads, cells));
  return out;
}

/* Workbooks */

char *
bw_fixture_xlsx_sheet (gboolean from_1904)
{
  GString *xml = g_string_new ("<worksheet><sheetData><row r='2'><c r='A2' t='s'><v>0</v></c><c "
                               "r='B2' t='s'><v>1</v></c></row>");

  for (int i = 1; i <= N_ROWS; i++) {
    char serial[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_formatd (serial, sizeof serial, "%.16g",
                     (from_1904 ? 44258 : 45720) + (22 * 3600 + i) / 86400.0);
    g_string_append_printf (
        xml, "<row><c s='1'><v>%s</v></c><c s='2'><f>2*500</f><v>1000</v></c></row>", serial);
  }
  return g_string_free (g_string_append (xml, "</sheetData></worksheet>"), FALSE);
}

static GByteArray *
pack_xlsx (BwPack kind, gboolean from_1904, GByteArray *first, GByteArray *second)
{
  g_autofree char *book =
      g_strdup_printf ("<workbook xmlns:r='r'><workbookPr date1904='%d'/><sheets><sheet "
                       "name='Notes' r:id='a'/><sheet name='Rest &amp; sleep' r:id='b'/><sheet "
                       "name='Run' r:id='c'/></sheets></workbook>",
                       from_1904);
  GByteArray *third = bw_bytes_of_text (
      "<worksheet><sheetData><row><c t='inlineStr'><is><t>RR (s)</t></is></c></row>");

  for (int i = 0; i < N_ROWS; i++)
    bw_put_text (third, "<row><c><v>0.5</v></c></row>", 0);
  bw_put_text (third, "</sheetData></worksheet>", 0);
  return bw_pack (
      kind,
      (const BwMember[]){
          { "xl/workbook.xml", bw_bytes_of_text (book) },
          { "xl/_rels/workbook.xml.rels",
            bw_bytes_of_text (
                "<Relationships><Relationship Id='c' Type='/worksheet' "
                "Target='1.xml'/><Relationship Id='b' Type='/worksheet' "
                "Target='/xl/2.xml'/><Relationship Id='a' Type='/worksheet' "
                "Target='3.xml'/><Relationship Type='/styles' Target='styles.xml'/><Relationship "
                "Type='/sharedStrings' Target='strings.xml'/></Relationships>") },
          { "xl/styles.xml",
            bw_bytes_of_text ("<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[Red]0 "
                              "\"ms\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf "
                              "numFmtId='22'/><xf numFmtId='164'/></cellXfs></styleSheet>") },
          { "xl/strings.xml",
            bw_bytes_of_text ("<sst><si><t>Time</t></si><si><r><t>RR "
                              "</t></r><r><t>(ms)</t></r><rPh><t>quality</t></rPh></si></sst>") },
          { "xl/1.xml", third },
          { "xl/2.xml", second },
          { "xl/3.xml", first },
          { NULL } });
}

GByteArray *
bw_fixture_xlsx (BwPack kind, gboolean from_1904)
{
  g_autofree char *sheet = bw_fixture_xlsx_sheet (from_1904);

  return pack_xlsx (kind, from_1904,
                    bw_bytes_of_text ("<worksheet><sheetData><row><c "
                                      "t='str'><v>Synthetic</v></c></row></sheetData></worksheet>"),
                    bw_bytes_of_text (sheet));
}

GByteArray *
bw_fixture_xlsx_around (GByteArray *sheet)
{
  return pack_xlsx (BW_PACK_STORED_ZIP, FALSE, sheet, bw_bytes_of_text ("<worksheet/>"));
}

char *
bw_fixture_ods_content (void)
{
  GString *xml = g_string_new (
      "<document-content xmlns:o='o'><table "
      "o:name='Notes'><table-row><table-cell><p>Synthetic</p></table-cell></table-row></"
      "table><table o:name='Rest &amp; "
      "sleep'><table-row><table-cell><p>Time</p></table-cell><table-cell><annotation><p>quality</"
      "p></annotation><p>RR<s/>(ms)</p></table-cell></table-row>");

  for (int i = 1; i <= N_ROWS; i++)
    g_string_append_printf (
        xml,
        "<table-row><table-cell o:date-value='2025-03-04T22:00:%02d'/><table-cell "
        "o:value='1000'><p>1 s</p></table-cell><table-cell "
        "o:number-columns-repeated='16382'/></table-row>",
        i);
  g_string_append (
      xml, "<table-row o:number-rows-repeated='1048000'><table-cell/></table-row></table><table "
           "o:name='Run'><table-row><table-cell><p>RR (s)</p></table-cell></table-row><table-row "
           "o:number-rows-repeated='40'><table-cell "
           "o:value='0.5'/></table-row></table></document-content>");
  return g_string_free (xml, FALSE);
}

static GByteArray *
pack_ods (BwPack kind, GByteArray *content)
{
  return bw_pack (
      kind, (const BwMember[]){
                { "mimetype", bw_bytes_of_text ("application/vnd.oasis.opendocument.spreadsheet") },
                { "content.xml", content },
                { NULL } });
}

GByteArray *
bw_fixture_ods (BwPack kind)
{
  g_autofree char *content = bw_fixture_ods_content ();

  return pack_ods (kind, bw_bytes_of_text (content));
}

GByteArray *
bw_fixture_ods_around (GByteArray *content)
{
  return pack_ods (BW_PACK_STORED_ZIP, content);
}
