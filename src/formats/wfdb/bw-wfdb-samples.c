/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decodes the samples of WFDB signal files. */

#include "formats/wfdb/bw-wfdb-samples.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-hot.h"
#include "formats/bw-sound.h"
#include "formats/bw-source.h"

/* Samples of all signals decoded at a time: small enough to stay in cache. */
#define BLOCK_SAMPLES 32768
#define FORMAT_DIFFERENCES 8

/* Unpacks @n groups of bytes, each holding the encoding's number of samples. */
typedef void (*UnpackFunc) (const guint8 *restrict in, gssize n, gint32 *restrict out);

typedef struct {
  int format;
  int bits;
  int group_bytes;
  int group_samples;
  /* NULL for FLAC. */
  UnpackFunc unpack;
} Encoding;

struct _BwWfdbTrack {
  char *path;
  const Encoding *encoding;
  BwWfdbSignal signal;
  /* Samples of all signals in a frame, and where this signal's begin. */
  gint64 frame_samples;
  gint64 frame_offset;
  gint64 n_frames;
  /* For differences: the value before each block, so that reading can start anywhere. */
  GArray *block_sums;
};

static inline gint32
extend_sign (guint32 value, int bits)
{
  const gint32 top = 1 << (bits - 1);

  return ((gint32) (value & (2 * top - 1)) ^ top) - top;
}

static void
unpack_8 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = extend_sign (in[i], 8);
}

static void
unpack_16 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = (gint16) bw_le16 (in + 2 * i);
}

static void
unpack_24 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = bw_le24_signed (in + 3 * i);
}

static void
unpack_32 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = (gint32) bw_le32 (in + 4 * i);
}

static void
unpack_61 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = (gint16) (in[2 * i] << 8 | in[2 * i + 1]);
}

static void
unpack_80 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = in[i] - 128;
}

static void
unpack_160 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    out[i] = bw_le16 (in + 2 * i) - 32768;
}

BW_HOT static void
unpack_212 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  /* Byte by byte and in 16 bits, which is the form that vectorises. */
  for (gssize i = 0; i < n; i++) {
    const gint16 middle = in[3 * i + 1];

    out[2 * i] = (gint16) ((((middle & 0x0f) ^ 8) - 8) * 256 + in[3 * i]);
    out[2 * i + 1] = (gint16) ((((middle >> 4) ^ 8) - 8) * 256 + in[3 * i + 2]);
  }
}

static void
unpack_310 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++, in += 4) {
    out[3 * i] = extend_sign (bw_le16 (in) >> 1, 10);
    out[3 * i + 1] = extend_sign (bw_le16 (in + 2) >> 1, 10);
    out[3 * i + 2] = extend_sign (in[1] >> 3 | (in[3] >> 3) << 5, 10);
  }
}

static void
unpack_311 (const guint8 *restrict in, gssize n, gint32 *restrict out)
{
  for (gssize i = 0; i < n; i++)
    for (int k = 0; k < 3; k++)
      out[3 * i + k] = extend_sign (bw_le32 (in + 4 * i) >> (10 * k), 10);
}

static const Encoding encodings[] = {
  { 8, 32, 1, 1, unpack_8 },
  { 16, 16, 2, 1, unpack_16 },
  { 24, 24, 3, 1, unpack_24 },
  { 32, 32, 4, 1, unpack_32 },
  { 61, 16, 2, 1, unpack_61 },
  { 80, 8, 1, 1, unpack_80 },
  { 160, 16, 2, 1, unpack_160 },
  { 212, 12, 3, 2, unpack_212 },
  { 310, 10, 4, 3, unpack_310 },
  { 311, 10, 4, 3, unpack_311 },
  { 508, 8 },
  { 516, 16 },
  { 524, 24 },
};

static gint64
frames_per_block (const BwWfdbTrack *self)
{
  return MAX (BLOCK_SAMPLES / self->frame_samples, 1);
}

/* Gives the counts of this signal in whole frames, @stride apart from the returned pointer on. */
static gint32 *
read_packed (const BwWfdbTrack *self, const BwFile *file, gint64 frame, gint64 n_frames,
             gint32 *counts, gssize *stride, GError **error)
{
  const Encoding *encoding = self->encoding;
  const gint64 first = frame * self->frame_samples;
  const gint64 skipped = first % encoding->group_samples;
  const gint64 n_groups = (skipped + n_frames * self->frame_samples + encoding->group_samples - 1) /
                          encoding->group_samples;
  const gint64 offset =
      self->signal.byte_offset + first / encoding->group_samples * encoding->group_bytes;
  const gint64 size = n_groups * encoding->group_bytes;
  const gint64 held = CLAMP (file->size - offset, size - encoding->group_bytes + 1, size);
  g_autofree guint8 *bytes = g_malloc (size);
  gint32 *own = counts + skipped + self->frame_offset;
  const int per_frame = self->signal.per_frame;

  /* The last group of a file may be cut short. */
  memset (bytes + held, 0, size - held);
  if (!bw_file_read (file, offset, held, bytes, error))
    return NULL;
  encoding->unpack (bytes, n_groups, counts);

  *stride = per_frame == 1 ? self->frame_samples : 1;
  for (gint64 i = 1; per_frame > 1 && i < n_frames; i++)
    memmove (own + i * per_frame, own + i * self->frame_samples, per_frame * sizeof *own);
  return own;
}

/* In a FLAC file each signal is a channel, and all have the same number of samples a frame. */
static gint32 *
read_flac (const BwWfdbTrack *self, SNDFILE *sound, gint64 frame, gint64 n_frames, gint32 *counts,
           gssize *stride, GError **error)
{
  const int per_frame = self->signal.per_frame;
  const gint64 wanted = n_frames * per_frame;

  if (sf_seek (sound, self->signal.byte_offset + frame * per_frame, SEEK_SET) < 0 ||
      sf_readf_int (sound, counts, wanted) != wanted) {
    bw_sound_set_error (sound, error);
    return NULL;
  }
  /* libsndfile fills 32 bits whatever the file's depth. */
  for (gint64 i = 0; i < n_frames * self->frame_samples; i++)
    counts[i] /= 1 << (32 - self->encoding->bits);
  *stride = self->frame_samples / per_frame;
  return counts + self->frame_offset / per_frame;
}

static gint32 *
new_block (const BwWfdbTrack *self)
{
  /* With room for the rest of a group at either end. */
  return g_new0 (gint32, frames_per_block (self) * self->frame_samples + 6);
}

/* Turns differences into values, and returns the last. */
static gint32
accumulate (gint32 *counts, gssize n, gssize stride, gint32 sum)
{
  for (gssize i = 0; i < n; i++)
    counts[i * stride] = sum = (gint32) ((guint32) sum + (guint32) counts[i * stride]);
  return sum;
}

static gboolean
sum_blocks (BwWfdbTrack *self, const BwFile *file, GError **error)
{
  g_autofree gint32 *block = new_block (self);
  gint32 sum = (gint32) CLAMP (self->signal.initial, G_MININT32, G_MAXINT32);

  self->block_sums = g_array_new (FALSE, FALSE, sizeof sum);
  for (gint64 frame = 0; frame < self->n_frames; frame += frames_per_block (self)) {
    const gint64 n_frames = MIN (frames_per_block (self), self->n_frames - frame);
    gssize stride;
    gint32 *counts = read_packed (self, file, frame, n_frames, block, &stride, error);

    if (counts == NULL)
      return FALSE;
    g_array_append_val (self->block_sums, sum);
    sum = accumulate (counts, n_frames * self->signal.per_frame, stride, sum);
  }
  return TRUE;
}

static gboolean
measure_flac (BwWfdbTrack *self, GError **error)
{
  SF_INFO info;
  g_autoptr (SNDFILE) sound = bw_sound_file_open (self->path, &info, error);

  if (sound == NULL)
    return FALSE;
  if ((gint64) info.channels * self->signal.per_frame != self->frame_samples)
    return BW_FAIL (
        error, BW_ERROR_UNREADABLE,
        _ ("“%s” does not hold the signals that the header describes. Copy the record again."),
        self->signal.file);
  self->n_frames = MAX (info.frames - self->signal.byte_offset, 0) / self->signal.per_frame;
  return TRUE;
}

static gboolean
measure_packed (BwWfdbTrack *self, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (self->path, error);

  if (file == NULL)
    return FALSE;
  self->n_frames = MAX (file->size - self->signal.byte_offset, 0) * self->encoding->group_samples /
                   self->encoding->group_bytes / self->frame_samples;
  return self->encoding->format != FORMAT_DIFFERENCES || self->n_frames == 0 ||
         sum_blocks (self, file, error);
}

static gboolean
locate (BwWfdbTrack *self, const char *header_path, const BwWfdbHeader *header, guint signal,
        GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++)
    if (encodings[i].format == self->signal.format)
      self->encoding = &encodings[i];
  if (self->encoding == NULL)
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("WFDB has no signal format %d. Check the header."), self->signal.format);

  self->path = bw_path_find_beside (header_path, self->signal.file);
  if (self->path == NULL)
    return BW_FAIL (error, BW_ERROR_NEIGHBOUR,
                    _ ("The signal file “%s” is not within reach beside the header. Open the "
                       "folder that holds both."),
                    self->signal.file);

  for (guint i = 0; i < header->signals->len; i++) {
    const BwWfdbSignal *other = BW_WFDB_SIGNAL (header, i);

    if (!g_str_equal (other->file, self->signal.file))
      continue;
    if (i == signal)
      self->frame_offset = self->frame_samples;
    /* The offset belongs to the file, and may be given only once. */
    self->signal.byte_offset = MAX (self->signal.byte_offset, other->byte_offset);
    self->frame_samples += other->per_frame;
  }
  return self->encoding->unpack != NULL ? measure_packed (self, error) : measure_flac (self, error);
}

BwWfdbTrack *
bw_wfdb_track_new (const char *header_path, const BwWfdbHeader *header, guint signal,
                   GError **error)
{
  BwWfdbTrack *self = g_new0 (BwWfdbTrack, 1);

  self->signal = *BW_WFDB_SIGNAL (header, signal);
  if (!locate (self, header_path, header, signal, error)) {
    bw_wfdb_track_free (self);
    return NULL;
  }
  /* The text stays the header's. */
  self->signal.file = self->signal.label = self->signal.unit = NULL;
  return self;
}

void
bw_wfdb_track_free (BwWfdbTrack *self)
{
  g_clear_pointer (&self->block_sums, g_array_unref);
  g_free (self->path);
  g_free (self);
}

const char *
bw_wfdb_track_get_path (const BwWfdbTrack *self)
{
  return self->path;
}

gint64
bw_wfdb_track_get_n_frames (const BwWfdbTrack *self)
{
  return self->n_frames;
}

static inline void
scale_counts (const BwWfdbTrack *self, const gint32 *restrict counts, gssize stride, gssize n,
              float *restrict out)
{
  /* The lowest value of each encoding marks a missing sample. */
  const gint32 missing = (gint32) - ((gint64) 1 << (self->encoding->bits - 1));
  const float baseline = (float) self->signal.baseline;
  const float scale = (float) (1 / self->signal.gain);

  for (gssize i = 0; i < n; i++) {
    const float value = ((float) counts[i * stride] - baseline) * scale;

    out[i] = counts[i * stride] == missing ? NAN : value;
  }
}

BW_HOT gboolean
bw_wfdb_track_read (const BwWfdbTrack *self, gint64 first, gssize n, float *out, GError **error)
{
  const int per_frame = self->signal.per_frame;
  const gint64 start = first + MIN (self->signal.skew, self->n_frames) * per_frame;
  const gint64 end = MIN (start + n, self->n_frames * per_frame);
  const gint64 block_frames = frames_per_block (self);
  g_autoptr (BwFile) file = NULL;
  g_autoptr (SNDFILE) sound = NULL;
  SF_INFO info;

  if (start >= end)
    return TRUE;
  if (self->encoding->unpack != NULL)
    file = bw_file_open (self->path, error);
  else
    sound = bw_sound_file_open (self->path, &info, error);
  if (file == NULL && sound == NULL)
    return FALSE;
  if (sound != NULL && (gint64) info.channels * per_frame != self->frame_samples)
    return bw_sound_set_error (sound, error);

  g_autofree gint32 *block = new_block (self);

  for (gint64 frame = start / per_frame / block_frames * block_frames; frame * per_frame < end;
       frame += block_frames) {
    const gint64 n_frames = MIN (block_frames, (end + per_frame - 1) / per_frame - frame);
    const gint64 from = MAX (start, frame * per_frame);
    const gssize count = MIN (end, (frame + n_frames) * per_frame) - from;
    gssize stride;
    gint32 *counts = file != NULL ? read_packed (self, file, frame, n_frames, block, &stride, error)
                                  : read_flac (self, sound, frame, n_frames, block, &stride, error);

    if (counts == NULL)
      return FALSE;
    if (self->block_sums != NULL)
      accumulate (counts, n_frames * per_frame, stride,
                  g_array_index (self->block_sums, gint32, frame / block_frames));
    counts += (from - frame * per_frame) * stride;

    /* A stride that the compiler knows lets it vectorise the two common cases. */
    if (stride == 1)
      scale_counts (self, counts, 1, count, out + (from - start));
    else if (stride == 2)
      scale_counts (self, counts, 2, count, out + (from - start));
    else
      scale_counts (self, counts, stride, count, out + (from - start));
  }
  return TRUE;
}
