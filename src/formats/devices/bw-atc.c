/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Kardia (AliveCor) files: a signature, then blocks of name, length, content and checksum. */

#include "formats/devices/bw-atc.h"

#include <glib/gi18n.h>

#define SIGNATURE_BYTES 12
#define BLOCK_HEAD_BYTES 8
#define CHECKSUM_BYTES 4
#define DATE_BYTES 32
#define FORMAT_16_BIT 1
#define N_LEADS 6
#define MOST_BLOCKS 1000

typedef struct {
  BwFile *file;
  gint64 offsets[N_LEADS];
} Atc;

static void
atc_free (gpointer data)
{
  Atc *self = data;

  g_clear_pointer (&self->file, bw_file_free);
  g_free (self);
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Atc *self = source->reader;
  g_autofree guint8 *bytes =
      bw_file_load (self->file, self->offsets[channel] + 2 * first, 2 * n, error);

  for (gssize i = 0; bytes != NULL && i < n; i++)
    out[i] = (float) ((gint16) bw_le16 (bytes + 2 * i) * BW_CHANNEL (source, channel)->resolution);
  return bytes != NULL;
}

/* A block's checksum is the sum of its bytes, name and length included. One that is cut off has
 * none to check. */
static gboolean
is_intact (const BwFile *file, gint64 start, gint64 size)
{
  guint8 bytes[4096];
  guint32 sum = 0;

  if (start + size + CHECKSUM_BYTES > file->size)
    return TRUE;
  for (gint64 done = 0; done < size; done += (gint64) sizeof bytes) {
    const gint64 n = MIN (size - done, (gint64) sizeof bytes);

    if (!bw_file_read (file, start + done, n, bytes, NULL))
      return FALSE;
    for (gint64 i = 0; i < n; i++)
      sum += bytes[i];
  }
  return bw_file_read (file, start + size, CHECKSUM_BYTES, bytes, NULL) && bw_le32 (bytes) == sum;
}

static gboolean
fail_checksum (GError **error)
{
  return BW_FAIL (
      error, BW_ERROR_UNREADABLE,
      _ ("The Kardia file fails its checksum, so its samples cannot be trusted. Export it again."));
}

static gboolean
add_lead (BwSource *source, const guint8 *format, int lead, gint64 offset, gint64 size,
          GError **error)
{
  static const char *const names[N_LEADS] = { "I", "II", "III", "aVR", "aVL", "aVF" };
  Atc *self = source->reader;
  const double rate_hz = bw_le16 (format + 1);
  const gint64 n_samples = size / 2;

  if (format[0] != FORMAT_16_BIT)
    return BW_FAIL (
        error, BW_ERROR_UNREADABLE,
        _ ("The Kardia file does not describe its samples as 16-bit. Export it again."));
  if (!bw_check_extent (rate_hz, (double) n_samples, 0, error))
    return FALSE;
  self->offsets[source->channels->len] = offset;
  bw_source_add_channel (source, names[lead], "mV", rate_hz, n_samples)->resolution =
      MAX (bw_le16 (format + 3), 1) * 1e-6;
  return TRUE;
}

gboolean
bw_atc_sniff (const BwHead *head)
{
  return memcmp (head->bytes, "ALIVE\0\0\0", 8) == 0;
}

gboolean
bw_atc_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  static const char *const lead_blocks[N_LEADS] = {
    "ecg ", "ecg2", "ecg3", "ecg4", "ecg5", "ecg6"
  };
  Atc *self = g_new0 (Atc, 1);
  guint8 format[5] = { 0 };
  gint64 at = SIGNATURE_BYTES;
  gboolean damaged = FALSE;

  source->read = read_samples;
  source->reader = self;
  source->free_reader = atc_free;
  self->file = bw_file_open (source->path, error);
  if (self->file == NULL)
    return FALSE;

  for (int block = 0; block < MOST_BLOCKS && at + BLOCK_HEAD_BYTES <= self->file->size; block++) {
    guint8 head[BLOCK_HEAD_BYTES];
    char date[DATE_BYTES + 1] = { 0 };

    if (!bw_file_read (self->file, at, sizeof head, head, error))
      return FALSE;
    at += BLOCK_HEAD_BYTES;

    const gint64 size = MIN (bw_le32 (head + 4), self->file->size - at);

    if (size < bw_le32 (head + 4))
      bw_source_warn (source, _ ("The file is cut short. What is there was read."));
    if (!is_intact (self->file, at - BLOCK_HEAD_BYTES, size + BLOCK_HEAD_BYTES)) {
      if (memcmp (head, "fmt ", 4) == 0)
        return fail_checksum (error);
      damaged = TRUE;
      at += size + CHECKSUM_BYTES;
      continue;
    }
    if (memcmp (head, "fmt ", 4) == 0 &&
        !bw_file_read (self->file, at, sizeof format, format, error))
      return FALSE;
    if (memcmp (head, "info", 4) == 0 && source->start == NULL &&
        bw_file_read (self->file, at, DATE_BYTES, date, NULL))
      source->start = bw_clock_parse (date);
    for (int lead = 0; lead < N_LEADS && source->channels->len < N_LEADS; lead++)
      if (memcmp (head, lead_blocks[lead], 4) == 0 &&
          !add_lead (source, format, lead, at, size, error))
        return FALSE;
    at += size + CHECKSUM_BYTES;
  }
  if (damaged && source->channels->len == 0)
    return fail_checksum (error);
  if (damaged)
    bw_source_warn (source, _ ("Part of the Kardia file fails its checksum and was left out, so a "
                               "lead or the date may be missing. Export it again."));
  return TRUE;
}
