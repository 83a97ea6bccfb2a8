/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Feeds any bytes to each parser. */

#include "support/bw-parsers.h"

#include <glib/gstdio.h>
#include <string.h>

#include "clinic/bw-protocol.h"
#include "detect/bw-input-open.h"
#include "formats/bw-environment.h"
#include "formats/bw-formats.h"
#include "measures/bw-measures.h"
#include "rhythm/bw-pipeline.h"
#include "support/bw-cart-fixtures.h"
#include "support/bw-fixtures.h"
#include "support/bw-lab-fixtures.h"

/* Analysing more would leave the fuzzer little time for the parser. */
#define LONGEST_ANALYSED_S 30
#define ANALYSED_ONE_IN 4

const char *const bw_parser_names[] = { "acq",      "aecg", "annotations", "archive", "atc",
                                        "dicom",    "edf",  "environment", "fit",     "hrm",
                                        "ishne",    "mat",  "mfer",        "muse",    "ods",
                                        "protocol", "scp",  "sierra",      "sound",   "text",
                                        "wfdb",     "xlsx", NULL };

static void
add (GPtrArray *seeds, GByteArray *bytes)
{
  g_ptr_array_add (seeds, g_byte_array_free_to_bytes (bytes));
}

static void
add_text (GPtrArray *seeds, const char *text)
{
  g_ptr_array_add (seeds, g_bytes_new (text, strlen (text)));
}

static void
add_table (GPtrArray *seeds, const char *head, const char *before, const char *between)
{
  g_autoptr (GString) text = g_string_new (head);

  for (int i = 10; i < 50; i++)
    g_string_append_printf (text, "%s%d%s%d\n", before, i, between,
                            950 + bw_fixture_count (i, 0) % 40);
  add_text (seeds, text->str);
}

static void
add_wfdb (GPtrArray *seeds)
{
  static const int formats[] = { 8, 16, 24, 32, 61, 80, 160, 212, 310, 311 };

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autofree char *format = g_strdup_printf ("%d%s", formats[i], i == 1 ? "x2:1+4" : "");
    g_autofree char *header = bw_fixture_wfdb_header (format, 60);

    add (seeds, g_byte_array_prepend (bw_fixture_wfdb_samples (formats[i], 60),
                                      (const guint8 *) header, strlen (header) + 1));
  }
  add (seeds, g_byte_array_prepend (bw_fixture_wfdb_samples (16, 60),
                                    (const guint8 *) "m/3 2 250\npart 60\n~ 9\npart 60\n", 31));
}

static void
add_tables (GPtrArray *seeds)
{
  add_table (seeds, "# subject: Rex\nTime (s);ECG (mV)\n", "0,", ";");
  add_table (seeds, "Date,Time,RR (ms)\n", "24/03/2025,10:00:", " PM,");
  add_table (seeds, "Name,\"A\"\nSample Rate,512,5 hertz\nUnit,µV\n", "", ",");
  add_table (seeds, "1741122000.0, IBI\n", "", ".5,0.");
  add_table (seeds, "---\nMammal: dog\nFs: 500\nChannels:\n  - type: peak\n    unit: index\n---\n",
             "", "");
  add_table (seeds,
             "# {\"a\": {\"sensor\": [\"ECG\"], \"label\": [\"A\"], \"column\": [\"nSeq\", \"A\"], "
             "\"sampling rate\": 100, \"date\": \"2025-3-4\", \"time\": \"1:2:3\"}}\n",
             "", "\t");
}

static void
add_xml (GPtrArray *seeds, char *xml)
{
  g_ptr_array_add (seeds, g_bytes_new_take (xml, strlen (xml)));
}

static void
add_cart_seeds (GPtrArray *seeds, const char *name)
{
  if (g_str_equal (name, "aecg")) {
    add_xml (seeds, bw_fixture_aecg ());
  } else if (g_str_equal (name, "dicom")) {
    add (seeds, bw_fixture_dicom (BW_DICOM_BIG_ENDIAN));
    add (seeds, bw_fixture_dicom (BW_DICOM_DEFLATED));
    add (seeds, bw_fixture_dicom (BW_DICOM_IMPLICIT | BW_DICOM_UNDEFINED_LENGTHS));
  } else if (g_str_equal (name, "mfer")) {
    add (seeds, bw_fixture_mfer (BW_MFER_LITTLE_ENDIAN));
    add (seeds, bw_fixture_mfer (BW_MFER_TWO_BLOCKS));
  } else if (g_str_equal (name, "muse")) {
    add_xml (seeds, bw_fixture_muse ());
  } else if (g_str_equal (name, "scp")) {
    add (seeds, bw_fixture_scp (0));
    add (seeds, bw_fixture_scp (BW_SCP_OWN_TABLES | 1));
    add (seeds, bw_fixture_scp (BW_SCP_HUFFMAN | BW_SCP_SUBTRACTED | BW_SCP_BIMODAL | 2));
  } else if (g_str_equal (name, "sierra")) {
    add_xml (seeds, bw_fixture_sierra (TRUE));
    add_xml (seeds, bw_fixture_sierra (FALSE));
  }
}

static void
add_laboratory_seeds (GPtrArray *seeds, const char *name)
{
  if (g_str_equal (name, "acq")) {
    add (seeds, bw_fixture_acq (45, TRUE));
    add (seeds, bw_fixture_acq (132, FALSE));
  } else if (g_str_equal (name, "archive")) {
    add (seeds, bw_deflate (bw_fixture_fit (0), G_ZLIB_COMPRESSOR_FORMAT_GZIP));
    add (seeds, BW_ZIP ({ "a/b.zip", BW_ZIP ({ "c", bw_fixture_fit (0) }) }));
    add (seeds,
         bw_pack (BW_PACK_TAR, (const BwMember[]){ { "a/b", bw_fixture_fit (0) }, { NULL } }));
    add (seeds, bw_fixture_xlsx (BW_PACK_ZIP, FALSE));
  } else if (g_str_equal (name, "fit")) {
    add (seeds, bw_fixture_fit (BW_FIT_PAUSE));
    add (seeds, bw_fixture_fit (BW_FIT_BIG_ENDIAN | BW_FIT_DROPOUT));
  } else if (g_str_equal (name, "mat")) {
    add (seeds, bw_fixture_mat (BW_MAT_PEAKS));
    add (seeds, bw_fixture_mat (BW_MAT_BIG_ENDIAN | BW_MAT_WIDE));
    add (seeds, bw_fixture_mat (BW_MAT_COMPRESSED));
  } else if (g_str_equal (name, "ods")) {
    add_xml (seeds, bw_fixture_ods_content ());
  } else if (g_str_equal (name, "xlsx")) {
    add_xml (seeds, bw_fixture_xlsx_sheet (FALSE));
  }
}

GPtrArray *
bw_parser_make_seeds (const char *name)
{
  GPtrArray *seeds = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);

  if (g_str_equal (name, "annotations"))
    add (seeds, bw_fixture_annotations ());
  else if (g_str_equal (name, "atc"))
    add (seeds, bw_fixture_atc ());
  else if (g_str_equal (name, "environment"))
    add_table (seeds, "time,temperature (°C)\n", "2025-03-04 22:00:", ",2.");
  else if (g_str_equal (name, "hrm"))
    add_text (seeds, BW_FIXTURE_HRM);
  else if (g_str_equal (name, "ishne"))
    add (seeds, bw_fixture_ishne (600));
  else if (g_str_equal (name, "protocol"))
    add_text (seeds,
              "{\"id\": 5, \"from_s\": 0, \"to_s\": 6e1, \"decision\": \"keep\", \"author\": "
              "\"\\u00e9\", \"undone\": false, \"files\": [{\"name\": \"../a\"}]}");
  else if (g_str_equal (name, "sound"))
    add (seeds, bw_fixture_wav ());
  else if (g_str_equal (name, "text"))
    add_tables (seeds);
  else if (g_str_equal (name, "wfdb"))
    add_wfdb (seeds);
  for (BwFixtureEdf flags = 0; g_str_equal (name, "edf") && flags <= BW_FIXTURE_UNCOUNTED; flags++)
    add (seeds, bw_fixture_edf (flags));
  add_cart_seeds (seeds, name);
  add_laboratory_seeds (seeds, name);
  return seeds;
}

static char *
save (const char *folder, const char *name, gconstpointer bytes, gsize size)
{
  char *path = g_build_filename (folder, name, NULL);

  /* Replacing a file would wait for the disk. */
  g_unlink (path);
  g_assert_true (g_file_set_contents_full (path, size > 0 ? bytes : "", (gssize) size,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

static void
analyse (BwSource *source)
{
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwInput) input = bw_input_new (source, &(BwOptions){ 0 }, &settings, NULL);
  g_autoptr (BwAnalysis) analysis =
      input != NULL ? bw_pipeline_run (input, &(BwRun){ .for_display = TRUE }, NULL) : NULL;
  g_autoptr (BwAssessment) assessment =
      analysis != NULL ? bw_assess (analysis, NULL, &settings) : NULL;

  if (assessment != NULL)
    bw_measure (assessment, 0, analysis->duration_s);
}

static gboolean
feed_recording (const char *path, gboolean analysed)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwSource) source = bw_source_open (path, NULL, NULL, &error);
  float block[300];

  g_assert_true ((source == NULL) == (error != NULL));
  if (source == NULL)
    return FALSE;
  for (guint i = 0; i < source->channels->len; i++) {
    bw_source_read (source, i, 0, G_N_ELEMENTS (block), block, NULL);
    bw_source_read (source, i, BW_CHANNEL (source, i)->n_samples - 100, G_N_ELEMENTS (block), block,
                    NULL);
  }
  if (analysed && source->duration_s <= LONGEST_ANALYSED_S)
    analyse (source);
  return TRUE;
}

static gboolean
feed_protocol (const guint8 *bytes, gsize size)
{
  g_autoptr (GBytes) body = g_bytes_new (bytes, size);
  g_autoptr (JsonObject) object = bw_protocol_parse (body);
  g_autoptr (BwEntity) mark = bw_protocol_read_mark (object, 1);
  g_autoptr (GPtrArray) files = bw_protocol_list_objects (object, "files");

  for (guint i = 0; i < files->len; i++) {
    g_autofree char *name =
        bw_protocol_safe_name (bw_protocol_get_string (files->pdata[i], "name"));

    g_assert_true (strchr (name, '/') == NULL && *name != '.');
  }
  return mark != NULL;
}

static gboolean
feed_environment (const char *path)
{
  g_autoptr (GDateTime) start = g_date_time_new_local (2025, 3, 4, 22, 0, 0);
  g_autoptr (GPtrArray) read = bw_environment_read (path, start, NULL);
  g_autoptr (GPtrArray) matched = bw_series_list_new ();

  return read != NULL && bw_environment_match (matched, read, start, 3600);
}

/* The bytes are a sheet's XML, since the zip file's checksum would stop any change to it. */
static gboolean
feed_sheet (const char *name, const char *folder, const guint8 *bytes, gsize size)
{
  GByteArray *xml = g_byte_array_append (g_byte_array_new (), bytes, size);
  g_autoptr (GByteArray) book =
      g_str_equal (name, "ods") ? bw_fixture_ods_around (xml) : bw_fixture_xlsx_around (xml);
  g_autofree char *path = save (folder, "input", book->data, book->len);

  return feed_recording (path, FALSE);
}

gboolean
bw_parser_feed (const char *name, const char *folder, const guint8 *bytes, gsize size,
                gboolean always)
{
  const gboolean is_wfdb = g_str_equal (name, "wfdb");
  const gboolean is_annotations = g_str_equal (name, "annotations");
  const gsize first_size = is_wfdb && size > 0 ? strnlen ((const char *) bytes, size) : size;

  if (g_str_equal (name, "protocol"))
    return feed_protocol (bytes, size);
  if (g_str_equal (name, "ods") || g_str_equal (name, "xlsx"))
    return feed_sheet (name, folder, bytes, size);

  g_autofree char *path = save (folder, is_annotations ? "part.atr" : "input", bytes, first_size);

  if (is_wfdb || is_annotations) {
    g_autofree char *header = bw_fixture_wfdb_header ("16", 60);

    g_free (save (folder, "part.hea", header, strlen (header)));
    g_free (save (folder, "r.dat", bytes + MIN (first_size + 1, size),
                  size - MIN (first_size + 1, size)));
  }
  return g_str_equal (name, "environment")
             ? feed_environment (path)
             : feed_recording (path, always || size % ANALYSED_ONE_IN == 1);
}
