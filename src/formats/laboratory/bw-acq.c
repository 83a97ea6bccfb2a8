/* SPDX-License-Identifier: GPL-3.0-or-later */

/* BIOPAC AcqKnowledge, whose layout the bioread project describes. */

#include "formats/laboratory/bw-acq.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-leads.h"
#include "formats/bw-limits.h"
#include "formats/bw-scratch.h"

/* The first revision of the file that has each. */
enum {
  REVISION_OLDEST = 30,
  REVISION_DIVIDERS = 38,
  REVISION_COMPRESSION = 41,
  REVISION_VERSION_4 = 61,
  REVISION_EXTRA_HEADERS = 124,
  REVISION_MARKER_DATES = 128,
  REVISION_BEYOND = 200,
};

/* Offsets in the first header. */
enum {
  AT_REVISION = 2,
  AT_HEADER_SIZE = 6,
  AT_CHANNEL_COUNT = 10,
  AT_AXIS = 12,
  AT_INTERVAL_MS = 16,
  AT_COMPRESSED_4 = 972,
  AT_COMPRESSED_3 = 1936,
  AT_EXTRA_HEADER_COUNT = 2398,
};

/* Offsets in a channel's header. */
enum {
  AT_LABEL = 6,
  AT_UNIT = 68,
  AT_SAMPLE_COUNT = 88,
  AT_DIVIDER_4 = 152,
  AT_DIVIDER_3 = 250,
};

#define LABEL_BYTES 40
#define UNIT_BYTES 20
#define LAST_AXIS_OF_TIME 1
#define TYPE_INTEGER 2
#define MOST_BYTES_BEFORE_TYPES 4096
#define LONGEST_PATTERN (1 << 16)
#define MOST_PATTERN_COUNTS (1 << 22)
#define PACKED_HEADER_BYTES 60
#define AT_PACKED_SIZES 44
#define ZLIB_FIRST_BYTE 0x78
#define MARKERS_HEADER_BYTES 41

typedef struct {
  char *label;
  char *unit;
  gint64 n_samples;
  gint64 divider;
  BwLead lead;
} Channel;

typedef struct {
  BwSource *source;
  BwCursor cursor;
  guint revision;
  gboolean is_compressed;
  double base_rate_hz;
  GArray *channels;
} Acq;

#define CHANNEL(self, i) (&g_array_index ((self)->channels, Channel, (i)))

static void
channel_clear (gpointer data)
{
  Channel *channel = data;

  g_free (channel->label);
  g_free (channel->unit);
  g_clear_pointer (&channel->lead.places, g_array_unref);
  g_clear_pointer (&channel->lead.counts, g_array_unref);
}

static void
read_channel_header (Acq *self, Channel *channel)
{
  BwCursor *cursor = &self->cursor;
  const gint64 start = cursor->at;
  const gint64 size = bw_cursor_unsigned (cursor, 4);

  cursor->at = start + AT_LABEL;
  channel->label = bw_cursor_text (cursor, LABEL_BYTES, NULL);
  cursor->at = start + AT_UNIT;
  channel->unit = bw_cursor_text (cursor, UNIT_BYTES, NULL);
  channel->n_samples = bw_cursor_unsigned_at (cursor, start + AT_SAMPLE_COUNT, 4);
  channel->lead.scale = bw_cursor_double (cursor);
  channel->lead.offset = bw_cursor_double (cursor);
  if (self->revision >= REVISION_DIVIDERS)
    channel->divider = bw_cursor_unsigned_at (
        cursor, start + (self->revision >= REVISION_VERSION_4 ? AT_DIVIDER_4 : AT_DIVIDER_3), 2);
  channel->divider = MAX (channel->divider, 1);
  if (cursor->at > start + size)
    cursor->failed = TRUE;
  cursor->at = start + size;
}

static gboolean
read_types (Acq *self)
{
  for (guint i = 0; i < self->channels->len; i++) {
    const guint size = bw_cursor_unsigned (&self->cursor, 2);
    const guint type = bw_cursor_unsigned (&self->cursor, 2);

    if (type == TYPE_INTEGER ? size != 2 : type > TYPE_INTEGER || size != 8)
      return FALSE;
    CHANNEL (self, i)->lead.type = type == TYPE_INTEGER ? BW_SAMPLE_INT16 : BW_SAMPLE_DOUBLE;
  }
  return TRUE;
}

/* Version 4 may put more than it admits to between its foreign data and the samples' types. */
static gboolean
find_types (Acq *self)
{
  const gboolean is_4 = self->revision >= REVISION_VERSION_4;
  const gint64 start = self->cursor.at;
  const gint64 size = bw_cursor_unsigned (&self->cursor, is_4 ? 4 : 2);

  for (gint64 extra = 0; extra <= (is_4 ? MOST_BYTES_BEFORE_TYPES : 0) && !self->cursor.failed;
       extra++) {
    self->cursor.at = start + size + extra;
    if (read_types (self))
      return TRUE;
  }
  return FALSE;
}

/* Leaves the cursor at the samples or, in a compressed file, at the markers. */
static gboolean
read_headers (Acq *self, GError **error)
{
  BwCursor *cursor = &self->cursor;

  cursor->big_endian = bw_cursor_unsigned_at (cursor, AT_REVISION, 4) > REVISION_BEYOND;
  self->revision = bw_cursor_unsigned_at (cursor, AT_REVISION, 4);

  const gint64 size = bw_cursor_unsigned_at (cursor, AT_HEADER_SIZE, 4);
  const guint n_channels = bw_cursor_unsigned_at (cursor, AT_CHANNEL_COUNT, 2);
  const guint n_extra = self->revision >= REVISION_EXTRA_HEADERS
                            ? bw_cursor_unsigned_at (cursor, AT_EXTRA_HEADER_COUNT, 2)
                            : 0;

  if (!bw_check_channel_count (n_channels, error))
    return FALSE;
  if (bw_cursor_unsigned_at (cursor, AT_AXIS, 2) > LAST_AXIS_OF_TIME)
    return BW_FAIL_VARIANT (self->source, _ ("a graph that is not over time"), error);
  cursor->at = AT_INTERVAL_MS;
  self->base_rate_hz = 1000 / bw_cursor_double (cursor);
  if (self->revision >= REVISION_COMPRESSION)
    self->is_compressed =
        bw_cursor_unsigned_at (
            cursor, self->revision >= REVISION_VERSION_4 ? AT_COMPRESSED_4 : AT_COMPRESSED_3, 4) ==
        1;

  cursor->at = size;
  for (guint i = 0; i < n_extra; i++)
    bw_cursor_skip (cursor, (gint64) bw_cursor_unsigned (cursor, 4) - 4);
  g_array_set_size (self->channels, n_channels);
  for (guint i = 0; i < n_channels; i++)
    read_channel_header (self, CHANNEL (self, i));
  if (n_channels == 0 || !find_types (self) || cursor->failed)
    return BW_FAIL_DAMAGED (self->source, error);
  return TRUE;
}

/* After how many ticks of the base rate the order of the channels' samples repeats; 0 if never
 * soon. */
static gint64
find_period (const Acq *self)
{
  gint64 period = 1;

  for (guint i = 0; i < self->channels->len; i++) {
    const gint64 step = period;

    while (period % CHANNEL (self, i)->divider != 0)
      if ((period += step) > LONGEST_PATTERN)
        return 0;
  }
  return period * self->channels->len <= MOST_PATTERN_COUNTS ? period : 0;
}

/* At the end a channel that has run out is left out of the order, so no stride leads there. */
static gboolean
read_tails (Acq *self, GError **error)
{
  gint64 n_left = 0;
  gint64 n_ticks = 0;

  for (guint i = 0; i < self->channels->len; i++) {
    const Channel *channel = CHANNEL (self, i);

    n_left += channel->n_samples - channel->lead.n_stored;
    n_ticks = MAX (n_ticks, (channel->n_samples - channel->lead.n_stored) * channel->divider);
  }
  if (!bw_leads_check_room (self->source, (double) MAX (n_left, n_ticks * self->channels->len / 8),
                            error))
    return FALSE;
  for (gint64 tick = 0; tick < n_ticks; tick++)
    for (guint i = 0; i < self->channels->len; i++) {
      BwLead *lead = &CHANNEL (self, i)->lead;

      if (tick % CHANNEL (self, i)->divider == 0 &&
          lead->n_stored + lead->counts->len < CHANNEL (self, i)->n_samples)
        g_array_append_vals (lead->counts,
                             &(float){ (float) bw_cursor_sample (&self->cursor, lead->type) }, 1);
    }
  return TRUE;
}

/* On each tick come, in turn, the channels whose divider goes into it. */
static gboolean
place_interleaved (Acq *self, GError **error)
{
  const gint64 period = find_period (self);
  gint64 n_frames = G_MAXINT64;
  gint64 all_bytes = 0;
  guint frame_bytes = 0;

  if (period == 0)
    return BW_FAIL_VARIANT (self->source, _ ("rates that have no common period"), error);
  for (guint i = 0; i < self->channels->len; i++) {
    Channel *channel = CHANNEL (self, i);

    channel->lead.per_frame = period / channel->divider;
    channel->lead.places = g_array_new (FALSE, FALSE, sizeof (guint));
    channel->lead.counts = g_array_new (FALSE, FALSE, sizeof (float));
    n_frames = MIN (n_frames, channel->n_samples / channel->lead.per_frame);
    all_bytes += channel->n_samples * bw_sample_type_get_size (channel->lead.type);
  }
  for (gint64 tick = 0; tick < period; tick++)
    for (guint i = 0; i < self->channels->len; i++)
      if (tick % CHANNEL (self, i)->divider == 0) {
        g_array_append_val (CHANNEL (self, i)->lead.places, frame_bytes);
        frame_bytes += bw_sample_type_get_size (CHANNEL (self, i)->lead.type);
      }

  const gboolean is_whole = bw_cursor_has (&self->cursor, all_bytes);

  n_frames = MIN (n_frames, (self->cursor.end - self->cursor.at) / MAX (frame_bytes, 1));
  for (guint i = 0; i < self->channels->len; i++) {
    BwLead *lead = &CHANNEL (self, i)->lead;

    lead->file = self->cursor.file;
    lead->big_endian = self->cursor.big_endian;
    lead->start = self->cursor.at;
    lead->frame_bytes = frame_bytes;
    lead->n_stored = n_frames * lead->per_frame;
  }
  bw_cursor_skip (&self->cursor, n_frames * frame_bytes);
  if (is_whole)
    return read_tails (self, error);
  bw_reader_warn_cut_short (self->source);
  self->cursor.failed = TRUE;
  return TRUE;
}

/* Markers and a journal of many layouts lie before a channel's zlib stream. Its own header is known
 * by stating the right unpacked size, and by leading to the stream. Gives the stream's size. */
static gint64
find_stream (Acq *self, gint64 unpacked_bytes)
{
  BwCursor *cursor = &self->cursor;

  for (gint64 at = cursor->at; at + PACKED_HEADER_BYTES < cursor->end && !cursor->failed; at++) {
    if (bw_cursor_unsigned_at (cursor, at + AT_PACKED_SIZES + 8, 4) != unpacked_bytes)
      continue;

    const gint64 size = bw_cursor_unsigned (cursor, 4);
    const gint64 label_bytes = bw_cursor_unsigned_at (cursor, at + AT_PACKED_SIZES, 4);
    const gint64 start = at + PACKED_HEADER_BYTES + label_bytes + bw_cursor_unsigned (cursor, 4);

    if (size > 0 && start + size <= cursor->end &&
        bw_cursor_unsigned_at (cursor, start, 1) == ZLIB_FIRST_BYTE) {
      cursor->at = start;
      return size;
    }
  }
  return 0;
}

/* Each channel is compressed by itself, and is little-endian whatever the file is. */
static gboolean
place_compressed (Acq *self, GCancellable *cancellable, GError **error)
{
  const BwFile *file = self->cursor.file;
  BwFile *unpacked = bw_leads_keep_file (self->source, bw_scratch_file_new (NULL, error));

  for (guint i = 0; i < self->channels->len && unpacked != NULL; i++) {
    BwLead *lead = &CHANNEL (self, i)->lead;

    lead->file = unpacked;
    lead->start = unpacked->size;
    lead->n_stored = CHANNEL (self, i)->n_samples;
    lead->per_frame = 1;
    lead->frame_bytes = bw_sample_type_get_size (lead->type);
    if (lead->n_stored == 0)
      continue;

    const gint64 size = find_stream (self, lead->n_stored * lead->frame_bytes);

    if (size == 0)
      return BW_FAIL_DAMAGED (self->source, error);
    if (!bw_scratch_inflate (unpacked, file, self->cursor.at, size, G_ZLIB_COMPRESSOR_FORMAT_ZLIB,
                             bw_scratch_get_allowance (file->size), cancellable, error))
      return FALSE;
    if (unpacked->size - lead->start != lead->n_stored * lead->frame_bytes)
      return BW_FAIL_DAMAGED (self->source, error);
    self->cursor.at += size;
  }
  return unpacked != NULL;
}

/* Each time that recording is started, later versions add a marker with the time. */
static void
read_markers (const Acq *self)
{
  BwCursor cursor = self->cursor;
  const gint64 start = cursor.at;
  const guint n_markers_and_one = bw_cursor_unsigned_at (&cursor, start + 4, 4);

  cursor.at = start + MARKERS_HEADER_BYTES;
  for (guint i = 1; i < n_markers_and_one && self->revision >= REVISION_MARKER_DATES; i++) {
    const guint sample = bw_cursor_unsigned (&cursor, 4);
    char style[4];

    bw_cursor_skip (&cursor, 6);
    bw_cursor_read (&cursor, style, sizeof style);

    const double unix_ms = bw_cursor_sample (&cursor, BW_SAMPLE_UINT64);

    bw_cursor_skip (&cursor, 8);
    bw_cursor_skip (&cursor, bw_cursor_unsigned (&cursor, 2));
    if (cursor.failed)
      return;
    if (memcmp (style, "apnd", sizeof style) != 0)
      continue;
    if (sample > 0)
      bw_source_warn (self->source,
                      _ ("Recording was stopped and started again. The parts follow one another "
                         "without their breaks, so later clock times are too early."));
    else if (self->source->start == NULL && unix_ms > 0)
      self->source->start = bw_clock_from_unix (unix_ms / 1000);
  }
}

gboolean
bw_acq_sniff (const BwHead *head)
{
  /* There is no signature: only a revision, in either byte order, after two spare bytes. */
  const guint32 little = bw_le32 (head->bytes + AT_REVISION);
  const guint32 revision = MIN (little, GUINT32_SWAP_LE_BE (little));

  return revision >= REVISION_OLDEST && revision <= REVISION_BEYOND &&
         (bw_le16 (head->bytes) == 0 || bw_path_has_ending (head->path, ".acq"));
}

gboolean
bw_acq_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  const BwFile *file = bw_leads_keep_file (source, bw_file_open (source->path, error));
  g_autoptr (GArray) channels = g_array_new (FALSE, TRUE, sizeof (Channel));

  if (file == NULL)
    return FALSE;

  Acq self = { .source = source,
               .cursor = { .file = file, .end = file->size },
               .channels = channels };

  g_array_set_clear_func (channels, channel_clear);
  if (!read_headers (&self, error) || (!self.is_compressed && !place_interleaved (&self, error)))
    return FALSE;
  read_markers (&self);
  if (self.is_compressed && !place_compressed (&self, cancellable, error))
    return FALSE;

  for (guint i = 0; i < channels->len; i++) {
    Channel *channel = CHANNEL (&self, i);

    channel->lead.label = channel->label;
    channel->lead.unit = channel->unit;
    channel->lead.rate_hz = self.base_rate_hz / (double) channel->divider;
    if (channel->lead.type == BW_SAMPLE_DOUBLE) {
      channel->lead.scale = 1;
      channel->lead.offset = 0;
    }
    if (bw_leads_add (source, &channel->lead, error) == NULL)
      return FALSE;
  }
  return TRUE;
}
