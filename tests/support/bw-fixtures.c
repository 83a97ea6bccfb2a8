/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays out small files of each format. */

#include "support/bw-fixtures.h"

#include <string.h>

#define N_SHORT 600
#define SHORT_RATE_HZ 300

int
bw_fixture_count (gint64 index, int signal)
{
  return (int) ABS ((index * (7 + 4L * signal) + index * index % 13) % 400 - 200) - 100;
}

static void
put (GByteArray *out, gint64 value, int n_bytes)
{
  for (int i = 0; i < n_bytes; i++)
    g_byte_array_append (out, &(guint8){ (guint64) value >> 8 * i }, 1);
}

static void
put_text (GByteArray *out, const char *text, gsize width, char padding)
{
  for (gsize i = 0; i < width; i++)
    put (out, i < strlen (text) ? text[i] : padding, 1);
}

static void
put_number (GByteArray *out, int value, gsize width)
{
  g_autofree char *text = g_strdup_printf ("%d", value);

  put_text (out, text, width, ' ');
}

/* Frames follow one another, each with both signals. */
static guint32
multiplexed (int i, int n_bits)
{
  return (guint32) bw_fixture_count (i / 2, i % 2) & ((1U << n_bits) - 1);
}

static void
put_packed (GByteArray *out, int format, int i)
{
  const int n_bits = format == 212 ? 12 : 10;
  const guint32 a = multiplexed (i, n_bits);
  const guint32 b = multiplexed (i + 1, n_bits);
  const guint32 c = multiplexed (i + 2, n_bits);

  if (format == 212)
    put (out, a | (b >> 8) << 12 | (b & 0xff) << 16, 3);
  else if (format == 310)
    put (out, a << 1 | (c & 0x1f) << 11 | b << 17 | (c >> 5) << 27, 4);
  else
    put (out, a | b << 10 | c << 20, 4);
}

GByteArray *
bw_fixture_wfdb_samples (int format, int n_frames)
{
  GByteArray *out = g_byte_array_new ();
  const int group = format == 212 ? 2 : (format > 300 ? 3 : 1);

  for (int i = 0; i < 2 * n_frames; i += group) {
    const int count = bw_fixture_count (i / 2, i % 2);

    if (group > 1)
      put_packed (out, format, i);
    else if (format == 8)
      put (out, count - bw_fixture_count (MAX (i / 2 - 1, 0), i % 2), 1);
    else if (format == 61)
      put (out, GUINT16_SWAP_LE_BE (multiplexed (i, 16)), 2);
    else if (format == 80 || format == 160)
      put (out, count + (format == 80 ? 128 : 32768), format / 80);
    else
      put (out, count, format / 8);
  }
  return out;
}

char *
bw_fixture_wfdb_header (const char *format, int n_frames)
{
  return g_strdup_printf ("r 2 250 %d 22:00:00 04/03/2025\nr.dat %s 200(0)/mV 8 0 %d 0 0 "
                          "MLII\nr.dat %s 200(0)/mV 8 0 %d 0 0 V5\n# species: dog\n",
                          n_frames, format, bw_fixture_count (0, 0), format,
                          bw_fixture_count (0, 1));
}

GByteArray *
bw_fixture_annotations (void)
{
  enum {
    NORMAL = 1,
    PVC = 5,
    RHYTHM = 28,
    SKIP = 59,
    AUX = 63
  };
  GByteArray *out = g_byte_array_new ();

  put (out, RHYTHM << 10 | 100, 2);
  put (out, AUX << 10 | 3, 2);
  put_text (out, "(N", 4, '\0');
  put (out, NORMAL << 10 | 150, 2);
  put (out, PVC << 10 | 250, 2);
  put (out, SKIP << 10, 2);
  put (out, 0, 2);
  put (out, 250, 2);
  put (out, NORMAL << 10, 2);
  put (out, NORMAL << 10 | 250, 2);
  put (out, NORMAL << 10 | 250, 2);
  put (out, 0, 2);
  return out;
}

static void
put_edf_header (GByteArray *out, BwFixtureEdf flags)
{
  const gboolean bdf = flags & BW_FIXTURE_BDF;
  const struct {
    const char *texts[3];
    gsize width;
  } fields[] = {
    { { "Resp chest", "ECG II", bdf ? "BDF Annotations" : "EDF Annotations" }, 16 },
    { { "", "", "" }, 80 },
    { { "", "mV", "" }, 8 },
    { { "-1", "-10", "-1" }, 8 },
    { { "1", "10", "1" }, 8 },
    { { "-1000", "-1000", "-32768" }, 8 },
    { { "1000", "1000", "32767" }, 8 },
    { { "", "", "" }, 80 },
    { { "25", "200", "10" }, 8 },
    { { "", "", "" }, 32 },
  };
  const char kind[] = { bdf ? 'B' : 'E', 'D', 'F', '+', flags & BW_FIXTURE_GAP ? 'D' : 'C', '\0' };

  put_text (out, bdf ? "\377BIOSEMI" : "0", 8, ' ');
  put_text (out, "X X X Rex", 80, ' ');
  put_text (out, "Startdate 04-MAR-2025 X X X", 80, ' ');
  put_text (out, "04.03.2522.00.001024", 24, ' ');
  put_text (out, kind, 44, ' ');
  put_number (out, flags & BW_FIXTURE_UNCOUNTED ? -1 : 4, 8);
  put_number (out, 2, 8);
  put_number (out, 3, 4);
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    for (int signal = 0; signal < 3; signal++)
      put_text (out, fields[i].texts[signal], fields[i].width, ' ');
}

GByteArray *
bw_fixture_edf (BwFixtureEdf flags)
{
  GByteArray *out = g_byte_array_new ();
  const int width = flags & BW_FIXTURE_BDF ? 3 : 2;

  put_edf_header (out, flags);
  for (int record = 0; record < 4; record++) {
    g_autofree char *stamp =
        g_strdup_printf ("+%d\x14\x14", 2 * record + 3 * (record >= 2 && flags & BW_FIXTURE_GAP));

    for (int i = 0; i < 25; i++)
      put (out, bw_fixture_count (25 * record + i, 0), width);
    for (int i = 0; i < 200; i++)
      put (out, bw_fixture_count (200 * record + i, 1), width);
    put_text (out, stamp, 10UL * width, '\0');
  }
  return out;
}

static void
put_shorts (GByteArray *out, const int *values, gsize n_given, gsize n)
{
  for (gsize i = 0; i < n; i++)
    put (out, i < n_given ? values[i] : -9, 2);
}

static GByteArray *
put_frames (GByteArray *out)
{
  for (int i = 0; i < 2 * N_SHORT; i++)
    put (out, multiplexed (i, 16), 2);
  return out;
}

GByteArray *
bw_fixture_ishne (int n_claimed)
{
  GByteArray *out = g_byte_array_new ();

  put_text (out, "ISHNE1.0", 14, '\0');
  put (out, n_claimed, 4);
  put (out, 522, 4);
  put (out, 522, 4);
  put_text (out, "", 112, '\0');
  /* The dates of the recording and of the file, the time, and the number of leads. */
  put_shorts (out, (const int[]){ 4, 3, 2025, 5, 3, 2025, 22, 0, 0, 2 }, 10, 10);
  put_shorts (out, (const int[]){ 5, 6 }, 2, 24);
  put_shorts (out, (const int[]){ 5000, 5000 }, 2, 12);
  put_text (out, "", 42, '\0');
  put (out, SHORT_RATE_HZ, 2);
  put_text (out, "", 248, '\0');
  return put_frames (out);
}

/* Ends the block that began at *@start with its checksum. */
static void
end_atc_block (GByteArray *out, guint *start)
{
  gint64 sum = 0;

  for (guint i = *start; i < out->len; i++)
    sum += out->data[i];
  put (out, sum, 4);
  *start = out->len;
}

GByteArray *
bw_fixture_atc (void)
{
  GByteArray *out = g_byte_array_new ();

  put_text (out, "ALIVE", 8, '\0');
  put (out, 4, 4);

  guint start = out->len;

  put_text (out, "info", 4, ' ');
  put (out, 32, 4);
  put_text (out, "2025-03-04T22:00:00+01:00", 32, '\0');
  end_atc_block (out, &start);
  put_text (out, "fmt", 4, ' ');
  put (out, 8, 4);
  put (out, 1, 1);
  put_shorts (out, (const int[]){ SHORT_RATE_HZ, 5000 }, 2, 2);
  put (out, 0, 3);
  end_atc_block (out, &start);
  for (int lead = 0; lead < 2; lead++) {
    put_text (out, lead == 0 ? "ecg" : "ecg2", 4, ' ');
    put (out, 2L * N_SHORT, 4);
    for (int i = 0; i < N_SHORT; i++)
      put (out, bw_fixture_count (i, lead), 2);
    end_atc_block (out, &start);
  }
  return out;
}

GByteArray *
bw_fixture_wav (void)
{
  GByteArray *out = g_byte_array_new ();

  put_text (out, "RIFF", 4, ' ');
  put (out, 36 + 4 * N_SHORT, 4);
  put_text (out, "WAVEfmt", 8, ' ');
  put_shorts (out, (const int[]){ 16, 0, 1, 2, SHORT_RATE_HZ, 0, 4 * SHORT_RATE_HZ, 0, 4, 16 }, 10,
              10);
  put_text (out, "data", 4, ' ');
  put (out, 4L * N_SHORT, 4);
  return put_frames (out);
}
