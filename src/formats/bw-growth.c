/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells a recording that is being written from one that has been overwritten. */

#include "formats/bw-growth.h"

#include <sys/stat.h>

#include "base/bw-file.h"
#include "formats/wfdb/bw-wfdb-header.h"

#define BLOCK_BYTES (1 << 18)
#define END_BYTES 4096
#define MOST_HEADER_BYTES (1 << 20)
#define HASH_MULTIPLIER G_GUINT64_CONSTANT (0x9e3779b97f4a7c15)

/* Fields of a WFDB header, from 0: of its first line, and of a signal's. */
#define WFDB_LENGTH_FIELD 3
#define WFDB_FIRST_VALUE_FIELD 5
#define WFDB_CHECKSUM_FIELD 6

#define RIFF_LENGTH_OFFSET 4
#define RIFF_LENGTH_BYTES 4
#define RIFF_HEAD_BYTES 256

struct _BwGrowth {
  char *main_path;
  char *samples_path;
  gint64 size;
  gint64 modified_us;
  guint64 ends_hash;
  gboolean open;
};

static gboolean
is_edf (const guint8 *head, gsize size)
{
  return size >= BW_EDF_COUNT_OFFSET + BW_EDF_COUNT_BYTES &&
         (memcmp (head, "\377BIOSEMI", 8) == 0 ||
          (memcmp (head, "0       ", 8) == 0 && memchr (head, '\n', BW_EDF_COUNT_OFFSET) == NULL));
}

void
bw_growth_blank_lengths (guint8 *head, gsize size)
{
  if (is_edf (head, size))
    memset (head + BW_EDF_COUNT_OFFSET, ' ', BW_EDF_COUNT_BYTES);
  if (size < RIFF_HEAD_BYTES || memcmp (head, "RIFF", 4) != 0)
    return;
  memset (head + RIFF_LENGTH_OFFSET, 0, RIFF_LENGTH_BYTES);
  for (gsize i = 0; i + RIFF_LENGTH_OFFSET + RIFF_LENGTH_BYTES <= RIFF_HEAD_BYTES; i += 2)
    if (memcmp (head + i, "data", 4) == 0)
      memset (head + i + RIFF_LENGTH_OFFSET, 0, RIFF_LENGTH_BYTES);
}

/* It guards against accidents only, and must add little to the time that a file takes to open. */
static guint64
mix (guint64 hash, const guint8 *bytes, gsize size)
{
  for (gsize i = 0; i < size; i += sizeof hash) {
    guint64 word = 0;

    if (size - i >= sizeof word)
      memcpy (&word, bytes + i, sizeof word);
    else
      memcpy (&word, bytes + i, size - i);
    hash = (hash ^ GUINT64_FROM_LE (word)) * HASH_MULTIPLIER;
    hash ^= hash >> 29;
  }
  return hash;
}

static gboolean
mix_range (guint64 *hash, const BwFile *file, gint64 from, gint64 to, GCancellable *cancellable)
{
  g_autofree guint8 *block = g_malloc (MIN (BLOCK_BYTES, to - from) + 1);

  for (gint64 at = from; at < to; at += BLOCK_BYTES) {
    const gint64 size = MIN (BLOCK_BYTES, to - at);

    if (g_cancellable_is_cancelled (cancellable) || !bw_file_read (file, at, size, block, NULL))
      return FALSE;
    if (at == 0)
      bw_growth_blank_lengths (block, size);
    *hash = mix (*hash, block, size);
  }
  return TRUE;
}

/* A WFDB header is written anew when its record ends, with the length and the checksums. */
static guint64
mix_wfdb_text (guint64 hash, const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  guint n_lines = 0;

  for (char **line = lines; *line != NULL; line++) {
    g_auto (GStrv) fields = g_strsplit_set (g_strstrip (*line), " \t", -1);
    const gboolean is_remark = **line == '#' || **line == '\0';
    guint index = 0;

    n_lines += !is_remark;
    for (char **field = fields; *field != NULL; field++) {
      const gboolean rewritten =
          n_lines == 1 ? index == WFDB_LENGTH_FIELD
                       : index == WFDB_FIRST_VALUE_FIELD || index == WFDB_CHECKSUM_FIELD;

      if (is_remark || !rewritten)
        hash = mix (hash, (const guint8 *) *field, strlen (*field));
      index += **field != '\0';
    }
  }
  return hash;
}

static gboolean
mix_wfdb_header (guint64 *hash, const BwFile *file)
{
  g_autofree char *text =
      (char *) bw_file_load (file, 0, MIN (file->size, MOST_HEADER_BYTES), NULL);

  if (text != NULL)
    *hash = mix_wfdb_text (*hash, text);
  return text != NULL;
}

gboolean
bw_growth_is_same_wfdb_header (const char *a, const char *b)
{
  return mix_wfdb_text (1, a) == mix_wfdb_text (1, b);
}

/* With @sizes, of only so much of each file. */
static char *
fingerprint_up_to (const GPtrArray *paths, char **sizes, GCancellable *cancellable)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint64 hash = 1;

  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (BwFile) file = bw_file_open (paths->pdata[i], NULL);
    const gboolean is_header = bw_path_has_ending (paths->pdata[i], ".hea");

    if (file == NULL)
      return NULL;

    const gint64 size = sizes != NULL ? g_ascii_strtoll (sizes[i], NULL, 10) : file->size;

    if (size < 0 ||
        !(is_header ? mix_wfdb_header (&hash, file)
                    : size <= file->size && mix_range (&hash, file, 0, size, cancellable)))
      return NULL;
    g_string_append_printf (text, "%" G_GINT64_FORMAT " ", size);
  }
  return g_strdup_printf ("%s%" G_GINT64_MODIFIER "x", text->str, hash);
}

char *
bw_growth_fingerprint (const GPtrArray *paths, GCancellable *cancellable)
{
  return fingerprint_up_to (paths, NULL, cancellable);
}

gboolean
bw_growth_continues (const GPtrArray *paths, const char *fingerprint, GCancellable *cancellable)
{
  g_auto (GStrv) sizes = g_strsplit (fingerprint, " ", -1);
  g_autofree char *now = g_strv_length (sizes) == paths->len + 1
                             ? fingerprint_up_to (paths, sizes, cancellable)
                             : NULL;

  return g_strcmp0 (now, fingerprint) == 0;
}

gboolean
bw_growth_is_longer (const GPtrArray *paths, const char *fingerprint)
{
  g_auto (GStrv) sizes = g_strsplit (fingerprint, " ", -1);
  struct stat status;

  return paths->len > 0 && g_strv_length (sizes) == paths->len + 1 &&
         stat (paths->pdata[paths->len - 1], &status) == 0 &&
         status.st_size > g_ascii_strtoll (sizes[paths->len - 1], NULL, 10);
}

static gboolean
hash_ends (const BwFile *file, gint64 size, guint64 *hash)
{
  *hash = 1;
  return size <= file->size && mix_range (hash, file, 0, MIN (size, END_BYTES), NULL) &&
         mix_range (hash, file, MAX (size - END_BYTES, MIN (size, END_BYTES)), size, NULL);
}

static gboolean
has_open_length (const BwGrowth *self, const BwFile *samples)
{
  guint8 head[BW_EDF_COUNT_OFFSET + BW_EDF_COUNT_BYTES + 1] = { 0 };

  if (bw_path_has_ending (self->main_path, ".hea")) {
    g_autoptr (BwWfdbHeader) header = bw_wfdb_header_read (self->main_path, NULL);

    /* One that cannot be read is being rewritten. */
    return header != NULL ? header->n_frames <= 0 : self->open;
  }
  return bw_file_read (samples, 0, sizeof head - 1, head, NULL) && is_edf (head, sizeof head) &&
         g_ascii_strtoll ((const char *) head + BW_EDF_COUNT_OFFSET, NULL, 10) < 1;
}

static gboolean
remember (BwGrowth *self, const BwFile *samples)
{
  struct stat status;

  if (fstat (samples->descriptor, &status) != 0)
    return FALSE;
  self->size = samples->size;
  self->modified_us = status.st_mtim.tv_sec * G_USEC_PER_SEC + status.st_mtim.tv_nsec / 1000;
  self->open = has_open_length (self, samples);
  return hash_ends (samples, self->size, &self->ends_hash);
}

BwGrowth *
bw_growth_new (const GPtrArray *paths)
{
  g_return_val_if_fail (paths->len > 0, NULL);

  g_autoptr (BwGrowth) self = g_new0 (BwGrowth, 1);
  g_autoptr (BwFile) samples = bw_file_open (paths->pdata[paths->len - 1], NULL);

  self->main_path = g_strdup (paths->pdata[0]);
  self->samples_path = g_strdup (paths->pdata[paths->len - 1]);
  return samples != NULL && remember (self, samples) ? g_steal_pointer (&self) : NULL;
}

void
bw_growth_free (BwGrowth *self)
{
  g_free (self->main_path);
  g_free (self->samples_path);
  g_free (self);
}

BwGrowthChange
bw_growth_look (BwGrowth *self)
{
  const gint64 size = self->size;
  const gboolean was_open = self->open;
  struct stat status;
  guint64 hash;

  if (!was_open && stat (self->samples_path, &status) == 0 && status.st_size == size)
    return BW_GROWTH_NONE;

  g_autoptr (BwFile) samples = bw_file_open (self->samples_path, NULL);

  if (samples == NULL || !hash_ends (samples, size, &hash) || hash != self->ends_hash ||
      !remember (self, samples))
    return BW_GROWTH_BROKEN;
  if (was_open && !self->open)
    return BW_GROWTH_CLOSED;
  return self->size > size ? BW_GROWTH_MORE : BW_GROWTH_NONE;
}

gboolean
bw_growth_is_open (const BwGrowth *self)
{
  return self->open;
}

gint64
bw_growth_get_modified_us (const BwGrowth *self)
{
  return self->modified_us;
}
