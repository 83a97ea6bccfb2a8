/* SPDX-License-Identifier: GPL-3.0-or-later */

/* SCP-ECG (EN 1064): numbered sections, with the rhythm compressed in up to four ways at once. */

#include "formats/clinical/bw-scp.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-leads.h"
#include "formats/bw-patient-fields.h"
#include "formats/clinical/bw-cart-codes.h"
#include "formats/clinical/bw-scp-huffman.h"

#define RECORD_HEADER_BYTES 6
#define SECTION_HEADER_BYTES 16
#define POINTER_BYTES 10
#define MOST_LEADS 255
#define FLAG_REFERENCE_SUBTRACTED 1
#define FIRST_VERSION_3 30
/* A lead that runs out of counts sooner is not encoded in the way that the file says. */
#define MOST_MISSING_SHARE 0.05

typedef enum {
  SECTION_POINTERS,
  SECTION_PATIENT,
  SECTION_HUFFMAN,
  SECTION_LEADS,
  SECTION_COMPLEXES,
  SECTION_REFERENCE,
  SECTION_RHYTHM,
  SECTION_LONG_RHYTHM = 12,
  N_SECTIONS,
} SectionId;

enum {
  TAG_FAMILY_NAME = 0,
  TAG_GIVEN_NAME = 1,
  TAG_IDENTIFIER = 2,
  TAG_BIRTH_DATE = 5,
  TAG_SEX = 8,
  TAG_DATE = 25,
  TAG_TIME = 26,
  TAG_ZONE = 34,
  TAG_END = 255,
};

/* The header of the reference beat's section or the rhythm's. */
typedef struct {
  double scale_nv;
  guint interval_us;
  guint difference_order;
  guint bimodal;
  /* Where each lead's bytes begin, and the last one's end. */
  gint64 offsets[MOST_LEADS + 1];
} Encoding;

/* Samples are numbered from 1, and a range includes its last. */
typedef struct {
  gboolean is_subtracted;
  gint64 first;
  gint64 fiducial;
  gint64 last;
  gint64 protected_first;
  gint64 protected_last;
} Complex;

typedef struct {
  BwSource *source;
  BwCursor cursor;
  struct {
    gint64 start;
    gint64 size;
  } sections[N_SECTIONS];
  BwScpHuffman *huffman;
  guint n_leads;
  struct {
    gint64 first;
    gint64 last;
    guint code;
  } leads[MOST_LEADS];
  gboolean reference_subtracted;
  Encoding rhythm;
  Encoding reference;
  /* How many samples one value stands for, outside the protected ranges. */
  gint64 decimation;
  gint64 reference_fiducial;
  gint64 n_reference_samples;
  GArray *complexes;
} Scp;

static void
scp_clear (Scp *self)
{
  g_clear_pointer (&self->huffman, bw_scp_huffman_free);
  g_clear_pointer (&self->complexes, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Scp, scp_clear)

/* Puts the cursor at a section's body, if the file has that section. */
static gboolean
enter (Scp *self, SectionId id)
{
  if (self->sections[id].size <= SECTION_HEADER_BYTES)
    return FALSE;
  self->cursor.at = self->sections[id].start + SECTION_HEADER_BYTES;
  self->cursor.end = self->sections[id].start + self->sections[id].size;
  return TRUE;
}

static void
read_pointers (Scp *self)
{
  BwCursor *cursor = &self->cursor;

  self->sections[SECTION_POINTERS].start = RECORD_HEADER_BYTES;
  self->sections[SECTION_POINTERS].size =
      bw_cursor_unsigned_at (cursor, RECORD_HEADER_BYTES + 4, 4);
  if (!enter (self, SECTION_POINTERS))
    cursor->failed = TRUE;
  while (bw_cursor_has (cursor, POINTER_BYTES)) {
    const guint id = bw_cursor_unsigned (cursor, 2);
    const gint64 size = bw_cursor_unsigned (cursor, 4);
    const gint64 index = bw_cursor_unsigned (cursor, 4);

    if (id < N_SECTIONS && size > 0 && index > 0) {
      self->sections[id].start = index - 1;
      self->sections[id].size = size;
    }
  }
}

/* CRC-CCITT, of all that follows it in the section. */
static gboolean
matches_checksum (Scp *self, SectionId id)
{
  BwCursor cursor = { .file = self->cursor.file,
                      .end = self->sections[id].start + self->sections[id].size };
  const guint stated = bw_cursor_unsigned_at (&cursor, self->sections[id].start, 2);
  guint crc = 0xffff;

  while (bw_cursor_has (&cursor, 1)) {
    crc ^= bw_cursor_unsigned (&cursor, 1) << 8;
    for (int bit = 0; bit < 8; bit++)
      crc = (crc << 1 ^ (crc >> 15) * 0x1021) & 0xffff;
  }
  return crc == stated;
}

static void
read_date (BwCursor *cursor, BwStamp *stamp)
{
  stamp->has_date = TRUE;
  stamp->year = (int) bw_cursor_unsigned (cursor, 2);
  stamp->month = (int) bw_cursor_unsigned (cursor, 1);
  stamp->day = (int) bw_cursor_unsigned (cursor, 1);
}

static void
read_patient (Scp *self)
{
  BwCursor *cursor = &self->cursor;
  char *texts[TAG_IDENTIFIER + 1] = { NULL };
  BwStamp start = { 0 };
  BwStamp birth = { 0 };

  while (bw_cursor_has (cursor, 3)) {
    const guint tag = bw_cursor_unsigned (cursor, 1);
    const gint64 size = bw_cursor_unsigned (cursor, 2);
    const gint64 end = cursor->at + size;

    if (tag == TAG_END || !bw_cursor_has (cursor, size))
      break;
    if (tag <= TAG_IDENTIFIER && texts[tag] == NULL) {
      texts[tag] = bw_cursor_text (cursor, size, NULL);
    } else if ((tag == TAG_BIRTH_DATE || tag == TAG_DATE) && size >= 4) {
      read_date (cursor, tag == TAG_DATE ? &start : &birth);
    } else if (tag == TAG_SEX && size >= 1) {
      self->source->sex = bw_cart_sex (bw_cursor_unsigned (cursor, 1));
    } else if (tag == TAG_TIME && size >= 3) {
      start.has_time = TRUE;
      for (int i = 0; i < 3; i++)
        start.time_s = 60 * start.time_s + bw_cursor_unsigned (cursor, 1);
    } else if (tag == TAG_ZONE && size >= 2) {
      start.zone_s = 60 * bw_cursor_signed (cursor, 2);
      start.has_zone = ABS (start.zone_s) <= BW_CART_MOST_ZONE_S;
    }
    cursor->at = end;
  }
  bw_source_set_name (self->source, texts[TAG_GIVEN_NAME], texts[TAG_FAMILY_NAME]);
  bw_source_set_identifier (self->source, texts[TAG_IDENTIFIER]);
  bw_source_set_birth_date (self->source, birth.year, birth.month, birth.day);
  if (start.has_time)
    self->source->start = bw_clock_from_stamp (&start);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
}

static gboolean
read_leads (Scp *self)
{
  BwCursor *cursor = &self->cursor;

  if (!enter (self, SECTION_LEADS))
    return FALSE;
  self->n_leads = bw_cursor_unsigned (cursor, 1);
  self->reference_subtracted = (bw_cursor_unsigned (cursor, 1) & FLAG_REFERENCE_SUBTRACTED) != 0;
  for (guint i = 0; i < self->n_leads; i++) {
    const gint64 first = bw_cursor_unsigned (cursor, 4);

    /* Some writers count the first from 0, and the last from 1. */
    self->leads[i].first = MAX (first, 1);
    self->leads[i].last = bw_cursor_unsigned (cursor, 4);
    self->leads[i].code = bw_cursor_unsigned (cursor, 1);
  }
  return self->n_leads > 0 && !cursor->failed;
}

static gboolean
read_encoding (Scp *self, SectionId id, Encoding *encoding)
{
  BwCursor *cursor = &self->cursor;

  if (!enter (self, id))
    return FALSE;
  encoding->scale_nv = bw_cursor_unsigned (cursor, 2);
  encoding->interval_us = bw_cursor_unsigned (cursor, 2);
  encoding->difference_order = bw_cursor_unsigned (cursor, 1);
  encoding->bimodal = bw_cursor_unsigned (cursor, 1);
  encoding->offsets[0] = cursor->at + 2 * (gint64) self->n_leads;
  for (guint i = 0; i < self->n_leads; i++)
    encoding->offsets[i + 1] = encoding->offsets[i] + bw_cursor_unsigned (cursor, 2);
  return encoding->scale_nv > 0 && encoding->interval_us > 0 && encoding->difference_order <= 2 &&
         bw_cursor_has (cursor, encoding->offsets[self->n_leads] - cursor->at);
}

static gboolean
read_complexes (Scp *self)
{
  BwCursor *cursor = &self->cursor;

  if (!enter (self, SECTION_COMPLEXES))
    return FALSE;
  self->n_reference_samples =
      1000 * (gint64) bw_cursor_unsigned (cursor, 2) / self->reference.interval_us;
  self->reference_fiducial = bw_cursor_unsigned (cursor, 2);
  g_array_set_size (self->complexes, bw_cursor_unsigned (cursor, 2));
  for (guint i = 0; i < self->complexes->len; i++) {
    Complex *complex = &g_array_index (self->complexes, Complex, i);

    /* Only beats of the reference's own type have had it taken off. */
    complex->is_subtracted = bw_cursor_unsigned (cursor, 2) == 0;
    complex->first = bw_cursor_unsigned (cursor, 4);
    complex->fiducial = bw_cursor_unsigned (cursor, 4);
    complex->last = bw_cursor_unsigned (cursor, 4);
  }
  for (guint i = 0; i < self->complexes->len && self->rhythm.bimodal; i++) {
    g_array_index (self->complexes, Complex, i).protected_first = bw_cursor_unsigned (cursor, 4);
    g_array_index (self->complexes, Complex, i).protected_last = bw_cursor_unsigned (cursor, 4);
  }
  return !cursor->failed;
}

/* At most @most counts (gint16) of a lead, with their differences undone. */
static GArray *
decode_counts (Scp *self, const Encoding *encoding, guint lead, gint64 most)
{
  const gint64 size = encoding->offsets[lead + 1] - encoding->offsets[lead];
  g_autofree guint8 *bytes = bw_file_load (self->cursor.file, encoding->offsets[lead], size, NULL);
  g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (gint16));

  if (bytes == NULL ||
      (self->huffman != NULL && !bw_scp_huffman_decode (self->huffman, bytes, size, most, counts)))
    return NULL;
  for (gint64 i = 0; self->huffman == NULL && i < MIN (size / 2, most); i++)
    g_array_append_vals (counts, &(gint16){ (gint16) bw_le16 (bytes + 2 * i) }, 1);

  gint16 *x = (gint16 *) counts->data;

  for (guint i = 1; encoding->difference_order == 1 && i < counts->len; i++)
    x[i] = (gint16) (x[i] + x[i - 1]);
  for (guint i = 2; encoding->difference_order == 2 && i < counts->len; i++)
    x[i] = (gint16) (x[i] + 2 * x[i - 1] - x[i - 2]);
  return g_steal_pointer (&counts);
}

/* Fills @n samples from the next counts, each the mean of @factor samples, with straight lines
 * between the middles of those. Samples for which no count is left stay as they are. */
static void
stretch (const GArray *counts, gint64 *used, gint64 factor, float *out, gint64 n)
{
  const gint64 n_counts = MIN ((n + factor - 1) / factor, counts->len - *used);

  for (gint64 i = 0; i < MIN (n, n_counts * factor); i++) {
    const double place =
        CLAMP (((double) i + 0.5) / (double) factor - 0.5, 0, (double) n_counts - 1);
    const gint64 before = (gint64) place;
    const double low = g_array_index (counts, gint16, *used + before);
    const double high = g_array_index (counts, gint16, *used + MIN (before + 1, n_counts - 1));

    out[i] = (float) (low + (high - low) * (place - (double) before));
  }
  *used += n_counts;
}

/* Bimodal compression keeps the complexes at the full rate, and thins out the rest. */
static gboolean
expand_rhythm (Scp *self, guint lead, float *out)
{
  const gint64 last = self->leads[lead].last;
  gint64 next = self->leads[lead].first;
  gint64 used = 0;
  g_autoptr (GArray) counts = decode_counts (self, &self->rhythm, lead, last - next + 1);

  if (counts == NULL)
    return FALSE;
  for (guint i = 0; i < self->complexes->len; i++) {
    const Complex *complex = &g_array_index (self->complexes, Complex, i);
    const gint64 from = MAX (complex->protected_first, next);
    const gint64 to = MIN (complex->protected_last, last);

    if (from > to)
      continue;
    stretch (counts, &used, self->decimation, out + next - 1, from - next);
    stretch (counts, &used, 1, out + from - 1, to - from + 1);
    next = to + 1;
  }
  stretch (counts, &used, self->decimation, out + next - 1, last - next + 1);

  gint64 n_missing = 0;

  for (gint64 i = self->leads[lead].first; i <= last; i++)
    n_missing += isnan (out[i - 1]) != 0;
  if (n_missing > self->decimation)
    bw_reader_warn_cut_short (self->source);
  return (double) n_missing <= MOST_MISSING_SHARE * (double) (last - self->leads[lead].first + 1);
}

static gboolean
add_reference_beats (Scp *self, guint lead, float *out)
{
  g_autoptr (GArray) beat = decode_counts (self, &self->reference, lead, self->n_reference_samples);
  const double ratio = self->reference.scale_nv / self->rhythm.scale_nv;
  gint64 next = self->leads[lead].first;

  if (beat == NULL)
    return FALSE;
  for (guint i = 0; i < self->complexes->len; i++) {
    const Complex *complex = &g_array_index (self->complexes, Complex, i);

    if (!complex->is_subtracted || complex->last == 0)
      continue;
    for (next = MAX (next, complex->first); next <= MIN (complex->last, self->leads[lead].last);
         next++) {
      const gint64 index = self->reference_fiducial - 1 + next - complex->fiducial;

      if (index >= 0 && index < beat->len)
        out[next - 1] += (float) (ratio * g_array_index (beat, gint16, index));
    }
  }
  return beat->len > 0;
}

/* Leads that were recorded one after another keep their places in time, with gaps around them. */
static gboolean
add_lead (Scp *self, guint index, gint64 n_samples, GError **error)
{
  const char *name = bw_cart_lead_name (self->leads[index].code);
  g_autofree char *numbered = g_strdup_printf ("ECG %u", index + 1);
  g_autoptr (GArray) counts = g_array_sized_new (FALSE, FALSE, sizeof (float), n_samples);
  const BwLead lead = {
    .label = name != NULL ? name : numbered,
    .unit = "nV",
    .rate_hz = 1e6 * (double) self->decimation / self->rhythm.interval_us,
    .scale = self->rhythm.scale_nv,
    .counts = counts,
  };

  for (gint64 i = 0; i < n_samples; i++)
    g_array_append_vals (counts, &(float){ NAN }, 1);
  if (!expand_rhythm (self, index, (float *) counts->data) ||
      (self->reference_subtracted && !add_reference_beats (self, index, (float *) counts->data)))
    return BW_FAIL_DAMAGED (self->source, error);

  BwChannel *channel = bw_leads_add (self->source, &lead, error);

  if (channel != NULL)
    channel->role = BW_ROLE_ECG;
  return channel != NULL;
}

static gboolean
read_compression (Scp *self, guint version, GError **error)
{
  if (!read_leads (self) || !read_encoding (self, SECTION_RHYTHM, &self->rhythm))
    return BW_FAIL_DAMAGED (self->source, error);
  /* Version 3 dropped bimodal compression, and gave its flag another meaning. */
  if (self->rhythm.bimodal > (version >= FIRST_VERSION_3 ? 0 : 1))
    return BW_FAIL_VARIANT (self->source, _ ("an unknown compression"), error);
  if (enter (self, SECTION_HUFFMAN) &&
      (self->huffman = bw_scp_huffman_read (&self->cursor)) == NULL)
    return BW_FAIL_DAMAGED (self->source, error);
  if (!self->rhythm.bimodal && !self->reference_subtracted)
    return TRUE;
  if (!read_encoding (self, SECTION_REFERENCE, &self->reference) || !read_complexes (self))
    return BW_FAIL_DAMAGED (self->source, error);
  if (self->rhythm.bimodal)
    self->decimation = self->rhythm.interval_us / self->reference.interval_us;
  if (self->decimation * self->reference.interval_us != self->rhythm.interval_us)
    return BW_FAIL_VARIANT (self->source, _ ("an unknown compression"), error);
  return TRUE;
}

gboolean
bw_scp_sniff (const BwHead *head)
{
  const guint8 *pointers = head->bytes + RECORD_HEADER_BYTES;
  const guint8 *first = pointers + SECTION_HEADER_BYTES;

  /* Early writers leave the signature out, but the first pointer is always to its own section. */
  return memcmp (pointers + 10, "SCPECG", 6) == 0 ||
         (bw_le16 (pointers + 2) == 0 && bw_le16 (first) == 0 &&
          bw_le32 (first + 2) == bw_le32 (pointers + 4) &&
          bw_le32 (first + 6) == RECORD_HEADER_BYTES + 1);
}

gboolean
bw_scp_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (source->path, error);

  if (file == NULL)
    return FALSE;

  g_auto (Scp) self = {
    .source = source,
    .cursor = { .file = file, .end = file->size },
    .decimation = 1,
    .complexes = g_array_new (FALSE, TRUE, sizeof (Complex)),
  };
  const guint version = bw_cursor_unsigned_at (&self.cursor, RECORD_HEADER_BYTES + 9, 1);
  gint64 n_samples = 0;

  read_pointers (&self);
  if (self.cursor.failed)
    return BW_FAIL_DAMAGED (source, error);
  if (!enter (&self, SECTION_RHYTHM) && version >= FIRST_VERSION_3 &&
      enter (&self, SECTION_LONG_RHYTHM))
    return BW_FAIL_VARIANT (source, _ ("a long-term recording of version 3"), error);
  if (!enter (&self, SECTION_RHYTHM))
    return BW_FAIL_NO_RHYTHM (source, error);
  if (enter (&self, SECTION_PATIENT))
    read_patient (&self);
  if (!read_compression (&self, version, error))
    return FALSE;
  if (!matches_checksum (&self, SECTION_RHYTHM))
    bw_reader_warn_checksum (source);

  for (guint i = 0; i < self.n_leads; i++)
    n_samples = MAX (n_samples, self.leads[i].last);
  if (!bw_leads_check_room (source, (double) n_samples * self.n_leads, error))
    return FALSE;
  for (guint i = 0; i < self.n_leads; i++)
    if (self.leads[i].first <= self.leads[i].last && !add_lead (&self, i, n_samples, error))
      return FALSE;
  return bw_leads_complete_limbs (source, error);
}
