/* SPDX-License-Identifier: GPL-3.0-or-later */

/* MFER (ISO 22077): tagged settings, each of which holds for the waveforms that follow it. */

#include "formats/clinical/bw-mfer.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-leads.h"
#include "formats/bw-limits.h"
#include "formats/bw-patient-fields.h"
#include "formats/bw-scratch.h"
#include "formats/clinical/bw-cart-codes.h"

#define INDEFINITE_LENGTH (-1)
#define DEFAULT_RATE_HZ 1000
#define DEFAULT_RESOLUTION_V 1e-6
#define FIRST_CODE_NOT_ECG 128
#define LAST_CLASS_OF_ECG 9
#define TYPE_STATUS 4
#define UNIT_VOLT 0
#define COPY_BYTES (1 << 18)

enum {
  TAG_BLANK = 0x00,
  TAG_BYTE_ORDER = 0x01,
  TAG_ENCODING = 0x03,
  TAG_BLOCK_LENGTH = 0x04,
  TAG_CHANNEL_COUNT = 0x05,
  TAG_SEQUENCE_COUNT = 0x06,
  TAG_POINTER = 0x07,
  TAG_CLASS = 0x08,
  TAG_LEAD = 0x09,
  TAG_TYPE = 0x0a,
  TAG_INTERVAL = 0x0b,
  TAG_RESOLUTION = 0x0c,
  TAG_OFFSET = 0x0d,
  TAG_COMPRESSION = 0x0e,
  TAG_NULL = 0x12,
  TAG_WAVEFORM = 0x1e,
  TAG_CHANNEL = 0x3f,
  TAG_END = 0x80,
  TAG_NAME = 0x81,
  TAG_IDENTIFIER = 0x82,
  TAG_AGE = 0x83,
  TAG_SEX = 0x84,
  TAG_TIME = 0x85,
  N_SETTINGS = TAG_NULL + 1,
};

/* A value is kept as it was written, because its meaning can hang on a later one. */
typedef struct {
  guint8 size;
  guint8 big_endian;
  guint8 bytes[34];
} Setting;

typedef struct {
  Setting of_tag[N_SETTINGS];
} Settings;

typedef struct {
  gint64 start;
  gint64 size;
} Block;

/* Waveforms that follow one another under the same settings. */
typedef struct {
  /* Settings: the common ones, and then each channel's own. */
  GArray *settings;
  GArray *blocks;
  double duration_s;
} Strip;

typedef struct {
  BwSource *source;
  BwCursor cursor;
  char *encoding;
  GArray *settings;
  Strip current;
  Strip longest;
  guint n_strips;
} Mfer;

static void
strip_clear (Strip *self)
{
  g_clear_pointer (&self->settings, g_array_unref);
  g_clear_pointer (&self->blocks, g_array_unref);
  self->duration_s = 0;
}

static void
mfer_clear (Mfer *self)
{
  g_free (self->encoding);
  g_array_unref (self->settings);
  strip_clear (&self->current);
  strip_clear (&self->longest);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Mfer, mfer_clear)

/* A channel's own setting, or else the common one. Channels count from 1. */
static const Setting *
setting_of (const GArray *settings, guint channel, guint tag)
{
  const Setting *own = &g_array_index (settings, Settings, channel).of_tag[tag];

  return own->size > 0 ? own : &g_array_index (settings, Settings, 0).of_tag[tag];
}

static gint64
whole_number (const Setting *setting, int from, int to, gint64 fallback)
{
  const int end = MIN (to, setting->size);
  gint64 number = 0;

  for (int i = from; i < end; i++)
    number = number << 8 | setting->bytes[setting->big_endian ? i : end - 1 - (i - from)];
  return end > from ? number : fallback;
}

static gint64
count_of (const GArray *settings, guint channel, guint tag, gint64 fallback)
{
  return whole_number (setting_of (settings, channel, tag), 0, 4, fallback);
}

/* After a unit come a power of ten and a mantissa. */
static double
quantity (const Setting *setting)
{
  return (double) whole_number (setting, 2, 6, 0) * pow (10, (gint8) setting->bytes[1]);
}

static double
rate_of (const GArray *settings, guint channel)
{
  const Setting *setting = setting_of (settings, channel, TAG_INTERVAL);

  if (setting->size == 0)
    return DEFAULT_RATE_HZ;
  if (setting->bytes[0] == 0)
    return quantity (setting);
  /* Rounded, so that 4 × 10⁻³ s is 250 Hz exactly. */
  return setting->bytes[0] == 1 ? round (1e9 / quantity (setting)) / 1e9 : 0;
}

static BwSampleType
type_of (const GArray *settings, guint channel)
{
  static const BwSampleType types[] = { BW_SAMPLE_INT16,  BW_SAMPLE_UINT16, BW_SAMPLE_INT32,
                                        BW_SAMPLE_UINT8,  BW_SAMPLE_UINT16, BW_SAMPLE_INT8,
                                        BW_SAMPLE_UINT32, BW_SAMPLE_FLOAT,  BW_SAMPLE_DOUBLE };
  const gsize code = count_of (settings, channel, TAG_TYPE, 0);

  return code < G_N_ELEMENTS (types) ? types[code] : BW_SAMPLE_NONE;
}

static gint64
block_bytes_of (const GArray *settings, guint channel)
{
  return count_of (settings, channel, TAG_BLOCK_LENGTH, 1) *
         bw_sample_type_get_size (type_of (settings, channel));
}

static gint64
sequence_bytes_of (const GArray *settings)
{
  gint64 bytes = 0;

  for (guint channel = 1; channel < settings->len; channel++)
    bytes += block_bytes_of (settings, channel);
  return bytes;
}

static gint64
read_length (BwCursor *cursor)
{
  const guint first = bw_cursor_unsigned (cursor, 1);
  gint64 length = 0;

  if (first == 0x80)
    return INDEFINITE_LENGTH;
  if (first < 0x80)
    return first;
  if (first > 0x84)
    cursor->failed = TRUE;
  for (guint i = 0x80; i < first && !cursor->failed; i++)
    length = length << 8 | bw_cursor_unsigned (cursor, 1);
  return length;
}

/* A value of no length puts the default back. */
static void
read_setting (Mfer *self, guint channel, guint tag, gint64 size)
{
  Setting *setting = &g_array_index (self->settings, Settings, channel).of_tag[tag];

  *setting = (Setting){ .size = MIN (size, (gint64) sizeof setting->bytes),
                        .big_endian = self->cursor.big_endian };
  bw_cursor_read (&self->cursor, setting->bytes, setting->size);
}

static void
read_channel (Mfer *self)
{
  BwCursor *cursor = &self->cursor;
  guint index = 0;
  guint byte;

  do {
    byte = bw_cursor_unsigned (cursor, 1);
    index = index << 7 | (byte & 0x7f);
  } while (byte >= 0x80 && index < BW_MAX_CHANNELS);

  const gint64 length = read_length (cursor);
  const gint64 end = length == INDEFINITE_LENGTH ? cursor->end : cursor->at + length;
  const gboolean exists = index + 1 < self->settings->len;

  if (length == 0 && exists)
    g_array_index (self->settings, Settings, index + 1) = (Settings){ 0 };
  while (cursor->at < end && !cursor->failed) {
    const guint tag = bw_cursor_unsigned (cursor, 1);
    const gint64 size = read_length (cursor);
    const gint64 start = cursor->at;

    if (tag == TAG_BLANK && size == 0 && length == INDEFINITE_LENGTH)
      return;
    if (tag < N_SETTINGS && size >= 0 && exists)
      read_setting (self, index + 1, tag, size);
    cursor->at = start;
    bw_cursor_skip (cursor, size);
  }
}

static void
close_strip (Mfer *self)
{
  if (self->current.duration_s > self->longest.duration_s) {
    strip_clear (&self->longest);
    self->longest = self->current;
    self->current = (Strip){ 0 };
  }
  strip_clear (&self->current);
}

static gboolean
check_readable (Mfer *self, GError **error)
{
  for (guint channel = 1; channel < self->settings->len; channel++) {
    const gboolean is_compressed =
        whole_number (setting_of (self->settings, channel, TAG_COMPRESSION), 0, 2, 0) != 0;

    if (is_compressed || type_of (self->settings, channel) == BW_SAMPLE_NONE)
      return BW_FAIL_VARIANT (self->source, _ ("compressed samples"), error);
    if (count_of (self->settings, channel, TAG_SEQUENCE_COUNT, 0) !=
        count_of (self->settings, 0, TAG_SEQUENCE_COUNT, 0))
      return BW_FAIL_VARIANT (self->source, _ ("channels of unequal length"), error);
    if (block_bytes_of (self->settings, channel) == 0)
      return BW_FAIL_DAMAGED (self->source, error);
    if (!bw_check_extent (rate_of (self->settings, channel), 0, 0, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_waveform (Mfer *self, gint64 size, GError **error)
{
  if (!check_readable (self, error))
    return FALSE;

  Settings *common = &g_array_index (self->settings, Settings, 0);
  const gint64 sequence_bytes = sequence_bytes_of (self->settings);
  const gint64 n_promised = count_of (self->settings, 0, TAG_SEQUENCE_COUNT, 0);
  const gint64 n_held = MIN (size, self->cursor.end - self->cursor.at) / MAX (sequence_bytes, 1);
  const gint64 n_sequences = n_promised > 0 ? MIN (n_promised, n_held) : n_held;
  const Block block = { .start = self->cursor.at, .size = n_sequences * sequence_bytes };
  /* A pointer says after how many common intervals a waveform begins. */
  const gint64 pointer = count_of (self->settings, 0, TAG_POINTER, -1);
  const gboolean follows =
      pointer < 0 ||
      fabs ((double) pointer - self->current.duration_s * rate_of (self->settings, 0)) < 1;

  if (n_held < n_promised || !bw_cursor_has (&self->cursor, size))
    bw_reader_warn_cut_short (self->source);
  common->of_tag[TAG_POINTER] = (Setting){ 0 };

  GArray *layout = g_array_copy (self->settings);

  g_array_index (layout, Settings, 0).of_tag[TAG_SEQUENCE_COUNT] = (Setting){ 0 };
  if (follows && self->current.settings != NULL && self->current.settings->len == layout->len &&
      memcmp (self->current.settings->data, layout->data, layout->len * sizeof (Settings)) == 0) {
    g_array_unref (layout);
  } else {
    close_strip (self);
    self->current =
        (Strip){ .settings = layout, .blocks = g_array_new (FALSE, FALSE, sizeof (Block)) };
    self->n_strips++;
  }
  g_array_append_val (self->current.blocks, block);
  self->current.duration_s +=
      (double) (n_sequences * count_of (self->settings, 1, TAG_BLOCK_LENGTH, 1)) /
      rate_of (self->settings, 1);
  return TRUE;
}

static void
read_date (BwCursor *cursor, BwStamp *stamp)
{
  *stamp = (BwStamp){ .has_date = TRUE, .year = (int) bw_cursor_unsigned (cursor, 2) };
  stamp->month = (int) bw_cursor_unsigned (cursor, 1);
  stamp->day = (int) bw_cursor_unsigned (cursor, 1);
}

static void
read_patient_field (Mfer *self, guint tag, gint64 size)
{
  BwCursor *cursor = &self->cursor;
  BwStamp stamp;

  if (tag == TAG_NAME) {
    /* Family^given, or with a reading after each: family^reading^given^reading. */
    g_autofree char *name = bw_cursor_text (cursor, size, self->encoding);
    g_auto (GStrv) parts = g_strsplit (name, "^", -1);

    if (parts[0] != NULL)
      bw_source_set_name (self->source, parts[g_strv_length (parts) > 3 ? 2 : 1], parts[0]);
  } else if (tag == TAG_IDENTIFIER) {
    g_autofree char *identifier = bw_cursor_text (cursor, size, self->encoding);

    bw_source_set_identifier (self->source, identifier);
  } else if (tag == TAG_AGE && size >= 7) {
    bw_cursor_skip (cursor, 3);
    read_date (cursor, &stamp);
    bw_source_set_birth_date (self->source, stamp.year, stamp.month, stamp.day);
  } else if (tag == TAG_SEX && size >= 1) {
    self->source->sex = bw_cart_sex (bw_cursor_unsigned (cursor, 1));
  } else if (tag == TAG_TIME && size >= 7 && self->source->start == NULL) {
    read_date (cursor, &stamp);
    for (int i = 0; i < 3; i++)
      stamp.time_s = 60 * stamp.time_s + bw_cursor_unsigned (cursor, 1);
    if (size >= 9)
      stamp.time_s += bw_cursor_unsigned (cursor, 2) % 1000 / 1e3;
    self->source->start = bw_clock_from_stamp (&stamp);
  }
}

static gboolean
read_value (Mfer *self, guint tag, gint64 size, GError **error)
{
  if (tag == TAG_BYTE_ORDER) {
    self->cursor.big_endian = size == 0 || bw_cursor_unsigned (&self->cursor, 1) == 0;
    g_array_index (self->settings, Settings, 0).of_tag[tag].big_endian = self->cursor.big_endian;
  } else if (tag == TAG_ENCODING) {
    g_free (self->encoding);
    self->encoding = bw_cursor_text (&self->cursor, size, NULL);
    if (*self->encoding == '\0')
      g_clear_pointer (&self->encoding, g_free);
  } else if (tag == TAG_CHANNEL_COUNT) {
    const guint n_channels = bw_cursor_unsigned (&self->cursor, (int) MIN (size, 4));

    if (!bw_check_channel_count (n_channels, error))
      return FALSE;
    /* This also ends what each channel had of its own. */
    g_array_set_size (self->settings, 1);
    g_array_set_size (self->settings, 1 + MAX (n_channels, 1));
  } else if (tag > TAG_ENCODING && tag < N_SETTINGS) {
    read_setting (self, 0, tag, size);
  } else {
    read_patient_field (self, tag, size);
  }
  return TRUE;
}

static gboolean
read_tags (Mfer *self, GError **error)
{
  BwCursor *cursor = &self->cursor;
  guint n_waveforms = 0;

  while (bw_cursor_has (cursor, 2)) {
    const guint tag = bw_cursor_unsigned (cursor, 1);

    if (tag == TAG_END)
      break;
    if (tag == TAG_CHANNEL) {
      read_channel (self);
      continue;
    }

    const gint64 size = read_length (cursor);
    const gint64 next = cursor->at + size;

    if (size < 0 || cursor->failed || (tag != TAG_WAVEFORM && !bw_cursor_has (cursor, size))) {
      cursor->failed = TRUE;
      break;
    }
    if (tag == TAG_WAVEFORM && ++n_waveforms > BW_MAX_SEGMENTS)
      return BW_FAIL_DAMAGED (self->source, error);
    if (tag == TAG_WAVEFORM ? !read_waveform (self, size, error)
                            : !read_value (self, tag, size, error))
      return FALSE;
    cursor->at = next;
  }
  close_strip (self);
  if (self->longest.blocks == NULL)
    return BW_FAIL_DAMAGED (self->source, error);
  if (cursor->failed)
    bw_reader_warn_cut_short (self->source);
  if (self->n_strips > 1)
    bw_reader_warn_other_strips (self->source);
  return TRUE;
}

/* Several blocks are copied end to end, so that one stride leads through them all. */
static gboolean
join_blocks (Mfer *self, const BwFile **file, Block *whole, GError **error)
{
  const GArray *blocks = self->longest.blocks;

  *whole = g_array_index (blocks, Block, 0);
  if (blocks->len == 1)
    return TRUE;

  BwFile *joined = bw_leads_keep_file (self->source, bw_scratch_file_new (NULL, error));

  if (joined == NULL)
    return FALSE;
  for (guint i = 0; i < blocks->len; i++) {
    const Block *block = &g_array_index (blocks, Block, i);

    for (gint64 done = 0; done < block->size; done += COPY_BYTES) {
      const gint64 size = MIN (COPY_BYTES, block->size - done);
      g_autofree guint8 *bytes = bw_file_load (*file, block->start + done, size, error);

      if (bytes == NULL || !bw_scratch_append (joined, bytes, size, error))
        return FALSE;
    }
  }
  *file = joined;
  *whole = (Block){ .size = joined->size };
  return TRUE;
}

static double
sample_setting (const Setting *setting, BwSampleType type, double fallback)
{
  if (setting->size < bw_sample_type_get_size (type))
    return fallback;
  return bw_sample_decode (setting->bytes, type, setting->big_endian);
}

static gboolean
add_channel (Mfer *self, guint index, BwLead *lead, GError **error)
{
  static const char *const units[] = { "V", "mmHg", "Pa", "cmH2O", "mmHg/s", "dyn",
                                       "N", "%",    "°C", "/min",  "/s",     "Ω" };
  const GArray *settings = self->longest.settings;
  const Setting *name = setting_of (settings, index, TAG_LEAD);
  const Setting *resolution = setting_of (settings, index, TAG_RESOLUTION);
  const guint unit = resolution->bytes[0];
  const guint code = whole_number (name, 0, 2, 0);
  const gint64 class = count_of (settings, index, TAG_CLASS, 0);
  const gboolean is_status = count_of (settings, index, TAG_TYPE, 0) == TYPE_STATUS;
  const gboolean is_voltage = unit == UNIT_VOLT && !is_status;
  const gboolean is_ecg = is_voltage && (code > 0 ? code < FIRST_CODE_NOT_ECG
                                                  : class > 0 && class <= LAST_CLASS_OF_ECG);
  g_autofree char *text = bw_label_from_bytes (name->bytes + 2, sizeof name->bytes - 2);

  lead->label = is_ecg && bw_cart_lead_name (code) != NULL ? bw_cart_lead_name (code) : text;
  lead->unit = unit < G_N_ELEMENTS (units) && !is_status ? units[unit] : "";
  lead->scale = resolution->size > 0 ? quantity (resolution) : DEFAULT_RESOLUTION_V;
  if (is_status)
    lead->scale = 1;
  lead->offset =
      -lead->scale * sample_setting (setting_of (settings, index, TAG_OFFSET), lead->type, 0);
  lead->has_gap_count = !is_status;
  lead->gap_count = sample_setting (setting_of (settings, index, TAG_NULL), lead->type, NAN);

  BwChannel *channel = bw_leads_add (self->source, lead, error);

  lead->label = NULL;
  if (channel != NULL && is_ecg)
    channel->role = BW_ROLE_ECG;
  else if (channel != NULL && !is_voltage && channel->role == BW_ROLE_UNKNOWN)
    channel->role = BW_ROLE_OTHER;
  return channel != NULL;
}

gboolean
bw_mfer_sniff (const BwHead *head)
{
  /* The preamble is optional. */
  return (head->bytes[0] == '@' && memcmp (head->bytes + 2, "MFR", 3) == 0) ||
         (head->bytes[0] < ' ' &&
          (bw_path_has_ending (head->path, ".mwf") || bw_path_has_ending (head->path, ".mfer")));
}

gboolean
bw_mfer_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  const BwFile *file = bw_leads_keep_file (source, bw_file_open (source->path, error));

  if (file == NULL)
    return FALSE;

  g_auto (Mfer) self = {
    .source = source,
    .cursor = { .file = file, .end = file->size, .big_endian = TRUE },
    .settings = g_array_new (FALSE, TRUE, sizeof (Settings)),
  };
  Block whole;

  g_array_set_size (self.settings, 2);
  g_array_index (self.settings, Settings, 0).of_tag[TAG_BYTE_ORDER].big_endian = TRUE;
  if (!read_tags (&self, error) || !join_blocks (&self, &file, &whole, error))
    return FALSE;

  const GArray *settings = self.longest.settings;
  BwLead lead = {
    .file = file,
    .start = whole.start,
    .frame_bytes = sequence_bytes_of (settings),
    .big_endian = setting_of (settings, 0, TAG_BYTE_ORDER)->big_endian,
  };

  for (guint i = 1; i < settings->len; i++) {
    lead.rate_hz = rate_of (settings, i);
    lead.type = type_of (settings, i);
    lead.per_frame = count_of (settings, i, TAG_BLOCK_LENGTH, 1);
    lead.n_stored = whole.size / MAX (lead.frame_bytes, 1) * lead.per_frame;
    if (!add_channel (&self, i, &lead, error))
      return FALSE;
    lead.start += block_bytes_of (settings, i);
  }
  return TRUE;
}
