/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the binary formats. */

#include <sndfile.h>

#include "formats/bw-folder.h"
#include "formats/bw-formats.h"
#include "formats/bw-growth.h"
#include "formats/edf/bw-edf-writer.h"
#include "formats/wfdb/bw-wfdb-annotations.h"
#include "support/bw-fixtures.h"
#include "support/bw-hearts.h"
#include "support/bw-opening.h"

/* Takes over @bytes. */
static const char *
save (const char *name, GByteArray *bytes)
{
  const char *path = bw_test_write_bytes (name, bytes->data, bytes->len);

  g_byte_array_unref (bytes);
  return path;
}

static const char *
save_wfdb (const char *format, int n_claimed, GByteArray *samples)
{
  g_autofree char *header = bw_fixture_wfdb_header (format, n_claimed);

  save ("r.dat", samples);
  return bw_test_write ("r.hea", header);
}

static BwSource *
open_well (const char *path)
{
  g_autoptr (GError) error = NULL;
  BwSource *source = bw_source_open (path, NULL, NULL, &error);

  g_assert_no_error (error);
  return source;
}

static void
assert_refused (const char *path, BwError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (bw_source_open (path, NULL, NULL, &error));
  BW_ASSERT_HAS (error->message, words);
  g_assert_error (error, BW_ERROR, (int) code);
}

static float
sample_at (const BwSource *source, guint channel, gint64 index)
{
  float value;

  g_assert_true (bw_source_read (source, channel, index, 1, &value, NULL));
  return value;
}

/* Reads blocks at random, which is how the workers and the detail page do it. */
static void
assert_counts (const BwSource *source, guint channel, int n, double scale)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (n);
  float block[100];

  g_assert_cmpint (BW_CHANNEL (source, channel)->n_samples, ==, n);
  for (int round = 0; round < 60; round++) {
    const int first = g_rand_int_range (random, -50, n);

    g_assert_true (bw_source_read (source, channel, first, 100, block, NULL));
    for (int i = 0; i < 100; i++) {
      if (first + i < 0 || first + i >= n)
        g_assert_true (isnan (block[i]));
      else
        BW_ASSERT_NEAR (block[i], scale * bw_fixture_count (first + i, (int) channel), scale / 100);
    }
  }
}

static void
assert_start (const BwSource *source)
{
  g_autoptr (GDateTime) wanted = bw_clock_parse (BW_TEST_START);

  g_assert_true (g_date_time_equal (source->start, wanted));
}

static void
test_each_wfdb_format (void)
{
  static const int formats[] = { 8, 16, 24, 32, 61, 80, 160, 212, 310, 311 };

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autoptr (BwSource) source = open_well (save_wfdb (
        bw_test_printf ("%d", formats[i]), 9001, bw_fixture_wfdb_samples (formats[i], 9001)));

    assert_counts (source, 0, 9001, 0.005);
    assert_counts (source, 1, 9001, 0.005);
    assert_start (source);
    g_assert_cmpint (source->species, ==, BW_SPECIES_DOG);
  }
}

static void
test_wfdb_flac (void)
{
  const char *path = save_wfdb ("516", 5000, g_byte_array_new ());
  SNDFILE *flac = sf_open (bw_test_path ("r.dat"), SFM_WRITE,
                           &(SF_INFO){ .samplerate = 96000,
                                       .channels = 2,
                                       .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16 });

  for (int i = 0; i < 5000; i++)
    sf_writef_short (
        flac, (const short[]){ (short) bw_fixture_count (i, 0), (short) bw_fixture_count (i, 1) },
        1);
  sf_close (flac);

  g_autoptr (BwSource) source = open_well (path);

  assert_counts (source, 1, 5000, 0.005);
}

static void
test_wfdb_offset_skew_and_length (void)
{
  g_autoptr (BwSource) offset = open_well (save_wfdb (
      "16+24", 0,
      g_byte_array_prepend (bw_fixture_wfdb_samples (16, 500), (const guint8[24]){ 7 }, 24)));

  assert_counts (offset, 1, 500, 0.005);

  g_autoptr (BwSource) skewed =
      open_well (save_wfdb ("16:3", 500, bw_fixture_wfdb_samples (16, 500)));

  BW_ASSERT_NEAR (sample_at (skewed, 0, 10), 0.005 * bw_fixture_count (13, 0), 1e-6);

  g_autoptr (BwSource) cut =
      open_well (save_wfdb ("16", 2000000000, bw_fixture_wfdb_samples (16, 500)));

  assert_counts (cut, 0, 500, 0.005);
  g_assert_cmpuint (cut->warnings->len, ==, 1);
}

static void
test_wfdb_frames_and_invalid_samples (void)
{
  const gint16 samples[] = { 1, 2, 10, 3, G_MININT16, 20 };

  bw_test_write_bytes ("r.dat", samples, sizeof samples);

  g_autoptr (BwSource) source = open_well (bw_test_write (
      "r.hea", "r 2 100\nr.dat 16x2 1(1)/mV 16 0 0 0 0 II\nr.dat 16 10 16 0 0 0 0 RESP\n"));

  BW_ASSERT_NEAR (BW_CHANNEL (source, 0)->rate_hz, 200, 0);
  BW_ASSERT_NEAR (sample_at (source, 0, 2), 2, 0);
  g_assert_true (isnan (sample_at (source, 0, 3)));
  BW_ASSERT_NEAR (sample_at (source, 1, 1), 2, 1e-6);
}

static void
test_wfdb_segments (void)
{
  save_wfdb ("212", 500, bw_fixture_wfdb_samples (212, 500));
  bw_test_write ("layout.hea",
                 "layout 2 250 0\n~ 0 200/mV 8 0 0 0 0 V5\n~ 0 200/mV 8 0 0 0 0 MLII\n");

  g_autoptr (BwSource) fixed =
      open_well (bw_test_write ("fixed.hea", "fixed/3 2 250 1250\nr 500\n~ 250\nr 500\n"));
  g_autoptr (BwSource) variable =
      open_well (bw_test_write ("variable.hea", "variable/3 2 250 750\nlayout 0\n~ 250\nr 500\n"));

  g_assert_true (isnan (sample_at (fixed, 0, 600)));
  BW_ASSERT_NEAR (sample_at (fixed, 0, 757), 0.005 * bw_fixture_count (7, 0), 1e-6);
  BW_ASSERT_NEAR (sample_at (variable, 0, 257), 0.005 * bw_fixture_count (7, 1), 1e-6);
}

static void
test_wfdb_neighbours (void)
{
  const char *header = save_wfdb ("16", 500, bw_fixture_wfdb_samples (16, 500));
  g_autoptr (BwSource) by_data = open_well (bw_test_path ("r.dat"));

  g_assert_cmpstr (by_data->path, ==, header);
  assert_refused (bw_test_write ("alone/r.hea", bw_test_read (header)), BW_ERROR_NEIGHBOUR,
                  "r.dat");
  assert_refused (bw_test_write ("below/r.hea", "r 1 250\n../r.dat 16\n"), BW_ERROR_NEIGHBOUR,
                  "folder");
}

static void
test_only_beat_annotations_count (void)
{
  const char *header = save_wfdb ("16", 1500, bw_fixture_wfdb_samples (16, 1500));

  save ("r.atr", bw_fixture_annotations ());

  g_autoptr (BwSource) source =
      bw_source_open (header, &(BwOptions){ .annotations = (char *) "atr" }, NULL, NULL);

  g_assert_cmpuint (source->beats_s->len, ==, 5);
  for (guint i = 0; i < 5; i++)
    BW_ASSERT_NEAR (g_array_index (source->beats_s, double, i), i + 1, 1e-9);
}

static void
test_annotations_write_then_read (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (int round = 0; round < 30; round++) {
    const double rate_hz = g_rand_int_range (random, 100, 2000);
    g_autoptr (GArray) spans = bw_spans_new ();
    double beats_s[50];

    for (int i = 0; i < 50; i++)
      beats_s[i] = (i > 0 ? beats_s[i - 1] : 0) + 0.2 + pow (g_rand_double (random), 8) * 200;
    bw_spans_append (spans, beats_s[9] + 0.1, beats_s[20] + 0.1, BW_REASON_NOISE, 0);
    g_assert_true (bw_wfdb_annotations_write (bw_test_path ("r.qrs"), rate_hz, beats_s,
                                              (const guint8[50]){ 0, 1 }, 50, spans, NULL));

    g_autoptr (BwSource) source = open_well (bw_test_path ("r.qrs"));

    g_assert_cmpuint (source->beats_s->len, ==, 50);
    for (int i = 0; i < 50; i++)
      BW_ASSERT_NEAR (g_array_index (source->beats_s, double, i), beats_s[i], 0.51 / rate_hz);
    BW_ASSERT_NEAR (bw_spans_cover (source->bad_spans, 0, 1e6, BW_ANY_KIND),
                    beats_s[20] - beats_s[9], 0.02);
  }
}

static void
test_edf_and_bdf (void)
{
  static const BwFixtureEdf kinds[] = { BW_FIXTURE_EDF, BW_FIXTURE_BDF, BW_FIXTURE_UNCOUNTED };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    g_autoptr (BwSource) source = open_well (save ("named wrongly.TXT", bw_fixture_edf (kinds[i])));

    g_assert_cmpuint (source->channels->len, ==, 2);
    BW_ASSERT_NEAR (BW_CHANNEL (source, 0)->rate_hz, 12.5, 0);
    assert_counts (source, 0, 100, 0.001);
    assert_counts (source, 1, 800, 0.01);
    assert_start (source);
  }
}

static void
test_edf_gap_stays_a_gap (void)
{
  g_autoptr (BwSource) source = open_well (save ("gap.edf", bw_fixture_edf (BW_FIXTURE_GAP)));

  BW_ASSERT_NEAR (source->duration_s, 11, 0.05);
  g_assert_true (isnan (sample_at (source, 1, 400)) && isnan (sample_at (source, 1, 699)));
  BW_ASSERT_NEAR (sample_at (source, 1, 700), 0.01 * bw_fixture_count (400, 1), 1e-5);
}

/* In a long run not every record's time is read, and no gap may be leapt over. */
static void
test_edf_gaps_after_long_runs (void)
{
  static const guint lost[] = { 1900, 1301, 1300, 257 };
  const char *path = bw_test_write_edf (
      "long.edf", BW_SPECIES_DOG, bw_test_source ((BwHeartPlan){ 1, 2000, 80, 15 }, BW_TEST_ECG));
  g_autoptr (BwSource) whole = open_well (path);
  g_autoptr (BwFile) file = bw_file_open (path, NULL);
  GByteArray *bytes = g_byte_array_new_take (bw_file_load (file, 0, file->size, NULL), file->size);
  const guint header_size = 3 * 256;
  const guint record_size = (bytes->len - header_size) / 2000;

  bytes->data[196] = 'D';

  /* A finished file has each time checked. Its annotations follow the second's samples. */
  GByteArray *damaged = g_byte_array_append (g_byte_array_new (), bytes->data, bytes->len);

  damaged->data[header_size + 777 * record_size + 2 * 250] = 'x';
  bw_test_assert_refused (save ("damaged.edf", damaged), BW_ERROR_UNREADABLE, "record 778");

  memset (bytes->data + BW_EDF_COUNT_OFFSET, ' ', BW_EDF_COUNT_BYTES);
  bytes->data[BW_EDF_COUNT_OFFSET] = '0';
  for (gsize i = 0; i < G_N_ELEMENTS (lost); i++)
    g_byte_array_remove_range (bytes, header_size + lost[i] * record_size, record_size);

  g_autoptr (BwSource) gapped = open_well (save ("gapped.edf", bytes));
  guint n_missing = 0;

  BW_ASSERT_NEAR (gapped->duration_s, 2000, 1e-6);
  for (gint64 sample = 100; sample < BW_CHANNEL (whole, 0)->n_samples; sample += 250)
    if (isnan (sample_at (gapped, 0, sample)))
      n_missing++;
    else
      g_assert_cmpfloat (sample_at (gapped, 0, sample), ==, sample_at (whole, 0, sample));
  g_assert_cmpuint (n_missing, ==, G_N_ELEMENTS (lost));
}

static void
test_edf_write_then_read (void)
{
  static const double rates_hz[] = { 100, 128, 250, 360, 511.875, 1000, 12.5 };
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < 21; round++) {
    const double rate_hz = rates_hz[round % G_N_ELEMENTS (rates_hz)];
    const double height = pow (10, g_rand_double_range (random, -3, 4));
    g_autoptr (GArray) samples = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)),
                                                   g_rand_int_range (random, 2000, 9000));

    for (guint i = 0; i < samples->len; i++)
      g_array_index (samples, float, i) = (float) (height * g_rand_double_range (random, -1, 2));

    g_autoptr (BwSource) source = open_well (bw_test_write_edf (
        "out.edf", BW_SPECIES_CAT, bw_source_new_from_samples ("ECG", "mV", rate_hz, samples)));

    BW_ASSERT_NEAR (BW_CHANNEL (source, 0)->rate_hz, rate_hz, 1e-4 * rate_hz);
    g_assert_cmpint (source->species, ==, BW_SPECIES_CAT);
    for (guint i = 0; i < samples->len; i += 7)
      BW_ASSERT_NEAR (sample_at (source, 0, i), g_array_index (samples, float, i), 2e-4 * height);
    /* The last record is filled up without a step. */
    BW_ASSERT_NEAR (sample_at (source, 0, BW_CHANNEL (source, 0)->n_samples - 1),
                    g_array_index (samples, float, samples->len - 1), 2e-4 * height);
  }
}

static void
test_edf_keeps_levels_on_an_offset (void)
{
  static const float offsets[] = { 44955, -44955, 0.5F, 123000 };

  for (gsize k = 0; k < G_N_ELEMENTS (offsets); k++) {
    g_autoptr (GArray) samples = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)), 1000);

    for (guint i = 0; i < samples->len; i++)
      g_array_index (samples, float, i) = offsets[k] + (float) (i % 369) / 16;

    g_autoptr (BwSource) source = open_well (bw_test_write_edf (
        "out.edf", BW_SPECIES_CAT, bw_source_new_from_samples ("ECG", "mV", 100, samples)));

    for (guint i = 0; i < samples->len; i++)
      BW_ASSERT_NEAR (sample_at (source, 0, i), g_array_index (samples, float, i), 0.02);
  }
}

static void
test_edf_keeps_gaps_and_any_date (void)
{
  static const char *const starts[] = { "1970-01-02T10:20:30", "1985-01-01T10:20:30",
                                        "2090-06-07T10:20:30" };
  g_autoptr (GArray) samples = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)), 1000);

  for (guint i = 0; i < samples->len; i++)
    g_array_index (samples, float, i) = i >= 250 && i < 420 ? NAN : (float) (i % 50);
  for (gsize k = 0; k < G_N_ELEMENTS (starts); k++) {
    g_autoptr (BwSource) written = bw_source_new_from_samples ("ECG", "mV", 100, samples);

    written->start = bw_clock_parse (starts[k]);
    g_assert_true (bw_edf_write (bw_test_path ("out.edf"), written, &(BwEdfExport){ .end_s = 10 },
                                 NULL, NULL));

    g_autoptr (BwSource) source = open_well (bw_test_path ("out.edf"));

    g_assert_true (g_date_time_equal (source->start, written->start));
    BW_ASSERT_HAS (bw_test_read (bw_test_path ("out.edf")), "01.01.8510.20.30");
    for (guint i = 0; i < samples->len; i++)
      g_assert_cmpint (!isnan (sample_at (source, 0, i)), ==,
                       !isnan (g_array_index (samples, float, i)));
  }
}

static void
test_kardia_checksums (void)
{
  GByteArray *second_lead = bw_fixture_atc ();
  GByteArray *both_leads = bw_fixture_atc ();
  GByteArray *rate = bw_fixture_atc ();

  second_lead->data[second_lead->len - 100] ^= 4;
  both_leads->data[both_leads->len - 100] ^= 4;
  both_leads->data[200] ^= 4;
  rate->data[65] ^= 4;

  g_autoptr (BwSource) partial = open_well (save ("a.atc", second_lead));

  g_assert_cmpuint (partial->channels->len, ==, 1);
  BW_ASSERT_HAS (partial->warnings->pdata[0], "checksum");
  assert_refused (save ("b.atc", both_leads), BW_ERROR_UNREADABLE, "checksum");
  assert_refused (save ("c.atc", rate), BW_ERROR_UNREADABLE, "checksum");
}

static void
test_wfdb_base_time (void)
{
  static const struct {
    const char *time;
    double seconds;
  } cases[] = { { "05:30.5", 330.5 }, { "05:30", 330 }, { "13:5:0", 47100 }, { "30", 30 } };
  g_autoptr (GDateTime) midnight = bw_clock_parse ("2025-03-04T00:00:00");

  bw_test_write ("r.dat", "0123456789abcdefghij");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (BwSource) source = open_well (bw_test_write (
        "r.hea", bw_test_printf ("r 1 100 10 %s 04/03/2025\nr.dat 16\n", cases[i].time)));

    BW_ASSERT_NEAR (bw_clock_to_unix (source->start) - bw_clock_to_unix (midnight),
                    cases[i].seconds, 1e-3);
  }
}

static void
test_missing_codec_is_no_damage (void)
{
  static const char memo[400] = "\0\0\0\34ftypM4A ";
  GByteArray *aac = bw_fixture_wav ();
  GByteArray *broken = bw_fixture_wav ();

  aac->data[20] = 0xff;
  broken->data[12] = 'x';
  assert_refused (save ("a.wav", aac), BW_ERROR_UNREADABLE, "lacks (AAC)");
  assert_refused (bw_test_write_bytes ("b.m4a", memo, sizeof memo), BW_ERROR_UNREADABLE,
                  "lacks (AAC)");
  assert_refused (save ("c.wav", broken), BW_ERROR_UNREADABLE, "damaged");
}

static void
test_ishne_kardia_and_wav (void)
{
  g_autoptr (BwSource) ishne = open_well (save ("a.ecg", bw_fixture_ishne (600)));
  g_autoptr (BwSource) boastful = open_well (save ("b.ecg", bw_fixture_ishne (G_MAXINT32)));
  g_autoptr (BwSource) kardia = open_well (save ("c.atc", bw_fixture_atc ()));
  g_autoptr (BwSource) wav = open_well (save ("d.wav", bw_fixture_wav ()));

  assert_counts (ishne, 1, 600, 0.005);
  assert_counts (boastful, 0, 600, 0.005);
  assert_counts (kardia, 1, 600, 0.005);
  assert_counts (wav, 1, 600, 1 / 32768.0);
  assert_start (ishne);
  assert_start (kardia);
  g_assert_cmpuint (boastful->warnings->len, ==, ishne->warnings->len + 1);
}

static void
test_empty_file_is_refused (void)
{
  assert_refused (bw_test_write ("empty.edf", ""), BW_ERROR_UNREADABLE, "empty");
}

static void
test_limits (void)
{
  g_autofree char *line = g_strnfill ((1 << 25) + 1, '1');

  save ("r.dat", bw_fixture_wfdb_samples (16, 500));
  assert_refused (bw_test_write ("channels.hea", "r 100000 250\nr.dat 16\n"), BW_ERROR_LIMIT,
                  "512");
  assert_refused (bw_test_write ("fast.hea", "r 1 1e9\nr.dat 16\n"), BW_ERROR_LIMIT, "Hz");
  assert_refused (bw_test_write ("long.hea", "r 1 0.00001\nr.dat 16\n"), BW_ERROR_LIMIT, "100");
  assert_refused (bw_test_write ("segments.hea", "r/900000000 1 250\na 1\n"), BW_ERROR_LIMIT,
                  "100000");
  assert_refused (bw_test_write ("line.csv", line), BW_ERROR_LIMIT, "33554432");
}

static void
test_folder_holds_only_recordings (void)
{
  save_wfdb ("16", 500, bw_fixture_wfdb_samples (16, 500));
  save ("r.atr", bw_fixture_annotations ());
  save ("night/dog 10.edf", bw_fixture_edf (BW_FIXTURE_EDF));
  save ("night/dog 2.edf", bw_fixture_edf (BW_FIXTURE_EDF));
  bw_test_write ("night/dog 2.env.csv", "time,temperature\n0,21\n");
  bw_test_write ("notes.md", "Notes\n");

  g_autoptr (GArray) entries = bw_folder_expand (BW_WORDS (bw_test_path (".")), NULL);

  g_assert_cmpuint (entries->len, ==, 3);
  BW_ASSERT_HAS (g_array_index (entries, BwEntry, 0).path, "dog 2.edf");
  BW_ASSERT_HAS (g_array_index (entries, BwEntry, 2).path, "r.hea");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/binary/each-wfdb-format", test_each_wfdb_format);
  g_test_add_func ("/binary/wfdb-flac", test_wfdb_flac);
  g_test_add_func ("/binary/wfdb-offset-skew-and-length", test_wfdb_offset_skew_and_length);
  g_test_add_func ("/binary/wfdb-frames-and-invalid-samples", test_wfdb_frames_and_invalid_samples);
  g_test_add_func ("/binary/wfdb-segments", test_wfdb_segments);
  g_test_add_func ("/binary/wfdb-neighbours", test_wfdb_neighbours);
  g_test_add_func ("/binary/only-beat-annotations-count", test_only_beat_annotations_count);
  g_test_add_func ("/binary/annotations-write-then-read", test_annotations_write_then_read);
  g_test_add_func ("/binary/edf-and-bdf", test_edf_and_bdf);
  g_test_add_func ("/binary/edf-gap-stays-a-gap", test_edf_gap_stays_a_gap);
  g_test_add_func ("/binary/gaps-after-long-runs", test_edf_gaps_after_long_runs);
  g_test_add_func ("/binary/edf-write-then-read", test_edf_write_then_read);
  g_test_add_func ("/binary/ishne-kardia-and-wav", test_ishne_kardia_and_wav);
  g_test_add_func ("/binary/empty-file-is-refused", test_empty_file_is_refused);
  g_test_add_func ("/binary/edf-keeps-levels-on-an-offset", test_edf_keeps_levels_on_an_offset);
  g_test_add_func ("/binary/edf-keeps-gaps-and-any-date", test_edf_keeps_gaps_and_any_date);
  g_test_add_func ("/binary/kardia-checksums", test_kardia_checksums);
  g_test_add_func ("/binary/wfdb-base-time", test_wfdb_base_time);
  g_test_add_func ("/binary/missing-codec-is-no-damage", test_missing_codec_is_no_damage);
  g_test_add_func ("/binary/limits", test_limits);
  g_test_add_func ("/binary/folder-holds-only-recordings", test_folder_holds_only_recordings);
  return bw_test_run ();
}
