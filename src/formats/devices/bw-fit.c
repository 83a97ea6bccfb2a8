/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Garmin's FIT: the intervals of the hrv messages, placed by the clock of those around them. */

#include "formats/devices/bw-fit.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-cursor.h"
#include "formats/bw-limits.h"

#define N_LOCAL_TYPES 16
#define HEADER_COMPRESSED_TIME 0x80
#define HEADER_DEFINITION 0x40
#define HEADER_DEVELOPER_FIELDS 0x20
#define TIME_OFFSET_MASK 0x1fU
#define FILLER 0xffff
/* The start of 1989-12-31 in Unix time. Smaller stamps count from when the watch was turned on. */
#define EPOCH_UNIX_S 631065600.0
#define FIRST_CLOCK_STAMP 0x10000000
#define MOST_ZONE_S ((gint64) 14 * 3600)

/* A watch writes intervals up to a second or two after its clock, so only more is a gap. */
#define LEAST_GAP_S 3.0
/* A strap that loses touch reports the whole loss as one interval. One blocked beat only doubles
 * an interval, so it stays a beat. */
#define LEAST_DROPOUT_S 2.0
#define LEAST_DROPOUT_RATIO 2.5
#define N_NEIGHBOURS 5

/* Positions are in other fields of these, which are never read. */
enum {
  MESSAGE_RECORD = 20,
  MESSAGE_EVENT = 21,
  MESSAGE_ACTIVITY = 34,
  MESSAGE_HRV = 78,
};

enum {
  FIELD_INTERVALS = 0,
  FIELD_LOCAL_TIME = 5,
  FIELD_TIMESTAMP = 253,
};

typedef struct {
  gboolean is_defined;
  gboolean big_endian;
  guint message;
  guint n_fields;
  struct {
    guint8 number;
    guint8 size;
  } fields[G_MAXUINT8];
  gint64 developer_bytes;
} Definition;

typedef struct {
  double length_s;
  /* How far the watch's clock was ahead of the sum of the intervals, when this one was written. */
  double lag_s;
} Interval;

typedef struct {
  BwCursor cursor;
  Definition definitions[N_LOCAL_TYPES];
  guint32 timestamp;
  /* Of the first and the latest record or event; 0 before any. */
  guint32 first_stamp;
  guint32 last_stamp;
  guint32 stamp_at_first_interval;
  gboolean clock_runs_between;
  gboolean has_zone;
  int zone_s;
  GArray *intervals;
  double sum_s;
} Fit;

#define INTERVAL(self, i) (&g_array_index ((self)->intervals, Interval, (i)))

static void
read_definition (Fit *self, guint header)
{
  BwCursor *cursor = &self->cursor;
  Definition *definition = &self->definitions[header % N_LOCAL_TYPES];

  bw_cursor_skip (cursor, 1);
  cursor->big_endian = definition->big_endian = bw_cursor_unsigned (cursor, 1) == 1;
  definition->is_defined = TRUE;
  definition->message = bw_cursor_unsigned (cursor, 2);
  definition->n_fields = bw_cursor_unsigned (cursor, 1);
  for (guint i = 0; i < definition->n_fields; i++) {
    definition->fields[i].number = bw_cursor_unsigned (cursor, 1);
    definition->fields[i].size = bw_cursor_unsigned (cursor, 1);
    bw_cursor_skip (cursor, 1);
  }
  definition->developer_bytes = 0;
  for (guint n = (header & HEADER_DEVELOPER_FIELDS) ? bw_cursor_unsigned (cursor, 1) : 0; n > 0;
       n--) {
    guint8 field[3];

    bw_cursor_read (cursor, field, sizeof field);
    definition->developer_bytes += field[1];
  }
}

static void
read_intervals (Fit *self, guint n)
{
  const guint first = self->intervals->len;

  for (guint i = 0; i < n; i++) {
    const guint length_ms = bw_cursor_unsigned (&self->cursor, 2);
    const Interval interval = { .length_s = length_ms / 1000.0 };

    if (length_ms != FILLER && length_ms > 0) {
      g_array_append_val (self->intervals, interval);
      self->sum_s += interval.length_s;
    }
  }
  if (first == 0)
    self->stamp_at_first_interval = self->last_stamp;
  self->clock_runs_between =
      self->clock_runs_between || self->last_stamp != self->stamp_at_first_interval;
  for (guint i = first; i < self->intervals->len; i++)
    INTERVAL (self, i)->lag_s = self->last_stamp > 0 ? self->last_stamp - self->sum_s : INFINITY;
}

static void
read_message (Fit *self, const Definition *definition)
{
  BwCursor *cursor = &self->cursor;
  guint32 local_time = G_MAXUINT32;

  cursor->big_endian = definition->big_endian;
  cursor->failed = cursor->failed || !definition->is_defined;
  for (guint i = 0; i < definition->n_fields && !cursor->failed; i++) {
    const guint number = definition->fields[i].number;
    const guint size = definition->fields[i].size;
    const gint64 start = cursor->at;

    if (number == FIELD_TIMESTAMP && size == 4) {
      const guint32 stamp = bw_cursor_unsigned (cursor, 4);

      if (stamp != G_MAXUINT32 && !cursor->failed)
        self->timestamp = stamp;
    } else if (definition->message == MESSAGE_HRV && number == FIELD_INTERVALS) {
      read_intervals (self, size / 2);
    } else if (definition->message == MESSAGE_ACTIVITY && number == FIELD_LOCAL_TIME && size == 4) {
      local_time = bw_cursor_unsigned (cursor, 4);
    }
    cursor->at = start;
    bw_cursor_skip (cursor, size);
  }
  bw_cursor_skip (cursor, definition->developer_bytes);

  if (self->timestamp >= FIRST_CLOCK_STAMP &&
      (definition->message == MESSAGE_RECORD || definition->message == MESSAGE_EVENT)) {
    self->last_stamp = self->timestamp;
    if (self->first_stamp == 0)
      self->first_stamp = self->timestamp;
  }
  if (ABS ((gint64) local_time - self->timestamp) <= MOST_ZONE_S) {
    self->has_zone = TRUE;
    self->zone_s = 900 * (int) lround (((double) local_time - self->timestamp) / 900);
  }
}

static void
read_record (Fit *self)
{
  const guint header = bw_cursor_unsigned (&self->cursor, 1);

  if (header & HEADER_COMPRESSED_TIME) {
    /* The low five bits of the time, which only goes forward. */
    self->timestamp += (header - self->timestamp) & TIME_OFFSET_MASK;
    read_message (self, &self->definitions[header >> 5 & 3]);
  } else if (header & HEADER_DEFINITION) {
    read_definition (self, header);
  } else {
    read_message (self, &self->definitions[header % N_LOCAL_TYPES]);
  }
}

/* CRC-16/ARC, which comes to zero over bytes that end in their own. */
static gboolean
matches_checksum (const BwFile *file, gint64 start, gint64 end)
{
  BwCursor cursor = { .file = file, .at = start, .end = end };
  guint crc = 0;

  while (bw_cursor_has (&cursor, 1)) {
    crc ^= bw_cursor_unsigned (&cursor, 1);
    for (int bit = 0; bit < 8; bit++)
      crc = crc >> 1 ^ (crc & 1) * 0xa001;
  }
  return crc == 0;
}

static gboolean
is_file_header (const guint8 *bytes)
{
  return (bytes[0] == 12 || bytes[0] == 14) && memcmp (bytes + 8, ".FIT", 4) == 0;
}

/* Several files may be chained in one. Returns whether all were whole. */
static gboolean
read_files (Fit *self, BwSource *source, const BwFile *file)
{
  guint8 header[12];

  for (gint64 start = 0;
       bw_file_read (file, start, sizeof header, header, NULL) && is_file_header (header);
       start = self->cursor.end + 2) {
    const gint64 size = bw_le32 (header + 4);

    /* A watch whose battery dies never goes back to write the size. */
    self->cursor.at = start + header[0];
    self->cursor.end = size > 0 ? self->cursor.at + size : file->size;
    while (self->cursor.at < self->cursor.end && !self->cursor.failed &&
           self->intervals->len <= BW_MAX_FIT_INTERVALS)
      read_record (self);
    if (self->cursor.failed || size == 0 || self->intervals->len > BW_MAX_FIT_INTERVALS)
      return FALSE;
    if (!matches_checksum (file, start, self->cursor.end + 2))
      bw_reader_warn_checksum (source);
  }
  return TRUE;
}

static gboolean
is_dropout (const Fit *self, guint index)
{
  const double length_s = INTERVAL (self, index)->length_s;
  const guint first = MAX (index, N_NEIGHBOURS) - N_NEIGHBOURS;
  const guint end = MIN (index + N_NEIGHBOURS + 1, self->intervals->len);
  guint n_much_shorter = 0;

  for (guint i = first; i < end; i++)
    n_much_shorter += LEAST_DROPOUT_RATIO * INTERVAL (self, i)->length_s < length_s;
  return length_s > LEAST_DROPOUT_S && 2 * n_much_shorter >= end - first;
}

/* The clock runs on while the timer is paused. Lag that is never caught up again is time lost. */
static void
add_beats (Fit *self, BwSource *source)
{
  double time_s = 0;
  double longest_dropout_s = 0;

  for (guint i = self->intervals->len - 1; i-- > 0;)
    INTERVAL (self, i)->lag_s = MIN (INTERVAL (self, i)->lag_s, INTERVAL (self, i + 1)->lag_s);
  for (guint i = 0; i < self->intervals->len; i++) {
    const double length_s = INTERVAL (self, i)->length_s;
    const double lost_s = i > 0 ? INTERVAL (self, i)->lag_s - INTERVAL (self, i - 1)->lag_s : 0;

    if (lost_s > LEAST_GAP_S) {
      bw_spans_append (source->bad_spans, time_s, time_s + lost_s, BW_REASON_GAP, 0);
      time_s += lost_s;
    }
    if (is_dropout (self, i)) {
      bw_spans_append (source->bad_spans, time_s, time_s + length_s, BW_REASON_GAP, 0);
      longest_dropout_s = MAX (longest_dropout_s, length_s);
    }
    bw_source_add_beat (source, time_s);
    time_s += length_s;
    bw_source_add_beat (source, time_s);
  }
  if (longest_dropout_s > 0)
    bw_source_warn (source,
                    _ ("Intervals of up to %.1f s were taken for loss of contact. A watch cannot "
                       "tell that from a pause of the heart, which only an ECG shows."),
                    longest_dropout_s);
}

static GDateTime *
find_start (const Fit *self)
{
  /* Some programs write all the intervals after everything else. */
  const double stamp = self->clock_runs_between
                           ? MAX (round (INTERVAL (self, 0)->lag_s), self->first_stamp)
                           : self->first_stamp;
  const double begun = stamp - self->first_stamp > LEAST_GAP_S ? stamp : self->first_stamp;
  g_autoptr (GDateTime) local =
      self->first_stamp > 0 ? bw_clock_from_unix (EPOCH_UNIX_S + begun) : NULL;
  g_autoptr (GTimeZone) zone = g_time_zone_new_offset (self->zone_s);

  return local != NULL && self->has_zone ? g_date_time_to_timezone (local, zone)
                                         : g_steal_pointer (&local);
}

gboolean
bw_fit_sniff (const BwHead *head)
{
  return is_file_header (head->bytes);
}

gboolean
bw_fit_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (source->path, error);
  g_autoptr (GArray) intervals = g_array_new (FALSE, FALSE, sizeof (Interval));
  g_autofree Fit *self = g_new0 (Fit, 1);

  if (file == NULL)
    return FALSE;
  self->cursor.file = file;
  self->intervals = intervals;

  const gboolean is_whole = read_files (self, source, file);

  if (intervals->len > BW_MAX_FIT_INTERVALS)
    return BW_FAIL (error, BW_ERROR_LIMIT,
                    _ ("The file passes the limit of %d intervals. Split it."),
                    BW_MAX_FIT_INTERVALS);
  if (intervals->len == 0 && !is_whole && self->first_stamp == 0)
    return BW_FAIL_DAMAGED (source, error);
  if (intervals->len == 0)
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("This FIT file holds no beat intervals, so no variability can be taken from "
                       "it. Turn on “Log HRV” on the watch, and record with a chest strap."));
  if (!is_whole)
    bw_reader_warn_cut_short (source);
  add_beats (self, source);
  source->signal = BW_SIGNAL_RR;
  source->start = find_start (self);
  return TRUE;
}
