/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Philips's XLI compression, as the sierra-ecg-tools project describes it. */

#include "formats/clinical/bw-sierra-xli.h"

#include "base/bw-file.h"

#define HEADER_BYTES 8
#define AT_FIRST_DIFFERENCE 6
#define DIFFERENCE_BIAS 64
#define CODE_BITS 10
#define FIRST_MADE_CODE 256
#define END_CODE 1023
/* A lead may hold more than the document uses of it, but not without bound. */
#define MOST_SPARE_BYTES 65536

/* Every string in the dictionary has been put out before, so it is a stretch of the output. */
typedef struct {
  guint start;
  guint size;
} Stretch;

static GByteArray *
expand (const guint8 *bytes, gsize size, gsize most)
{
  g_autoptr (GByteArray) out = g_byte_array_new ();
  Stretch strings[END_CODE] = { 0 };
  Stretch previous = { 0 };
  guint n_codes = FIRST_MADE_CODE;

  for (gsize bit = 0; bit + CODE_BITS <= 8 * size; bit += CODE_BITS) {
    const guint pair = bytes[bit / 8] << 8 | bytes[bit / 8 + 1];
    const guint code = pair >> (16 - CODE_BITS - bit % 8) & END_CODE;
    const guint start = out->len;

    if (code == END_CODE)
      break;
    if (previous.size > 0 && n_codes < END_CODE)
      strings[n_codes++] = (Stretch){ .start = previous.start, .size = previous.size + 1 };
    if (code >= n_codes || out->len > most)
      return NULL;
    if (code < FIRST_MADE_CODE) {
      g_byte_array_append (out, &(guint8){ code }, 1);
    } else {
      /* Byte by byte, because the newest string ends in its own first byte. */
      g_byte_array_set_size (out, start + strings[code].size);
      for (guint i = 0; i < strings[code].size; i++)
        out->data[start + i] = out->data[strings[code].start + i];
    }
    previous = (Stretch){ .start = start, .size = out->len - start };
  }
  if (out->len % 2 == 1)
    g_byte_array_append (out, &(guint8){ 0 }, 1);
  return g_steal_pointer (&out);
}

/* All the high bytes come first. Each word after the first two is the next sample's difference. */
static void
append_lead (GArray *counts, const GByteArray *packed, int difference, guint n_samples)
{
  gint16 before = 0;
  gint16 last = 0;

  for (guint i = 0; i < n_samples; i++) {
    const gint16 word = (gint16) (packed->data[i] << 8 | packed->data[packed->len / 2 + i]);
    gint16 count = word;

    if (i >= 2) {
      count = (gint16) (2 * last - before - difference);
      difference = word - DIFFERENCE_BIAS;
    }
    before = last;
    last = count;
    g_array_append_vals (counts, &(float){ count }, 1);
  }
}

GArray *
bw_sierra_xli_decode (const guint8 *bytes, gsize size, guint n_leads, guint n_samples)
{
  g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (float));

  for (guint lead = 0; lead < n_leads; lead++) {
    if (size < HEADER_BYTES || bw_le32 (bytes) > size - HEADER_BYTES)
      return NULL;

    const gsize packed_size = bw_le32 (bytes);
    g_autoptr (GByteArray) packed =
        expand (bytes + HEADER_BYTES, packed_size, 2 * (gsize) n_samples + MOST_SPARE_BYTES);

    if (packed == NULL || packed->len / 2 < n_samples)
      return NULL;
    append_lead (counts, packed, (gint16) bw_le16 (bytes + AT_FIRST_DIFFERENCE), n_samples);
    bytes += HEADER_BYTES + packed_size;
    size -= HEADER_BYTES + packed_size;
  }
  return g_steal_pointer (&counts);
}
