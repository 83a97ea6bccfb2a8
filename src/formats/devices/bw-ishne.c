/* SPDX-License-Identifier: GPL-3.0-or-later */

/* ISHNE Holter files: a fixed header, then 16-bit samples of all leads in turn. */

#include "formats/devices/bw-ishne.h"

#include <glib/gi18n.h>

#include "formats/bw-patient-fields.h"

#define HEADER_BYTES 522
#define MOST_LEADS 12

/* Offsets in the header. */
enum {
  AT_SAMPLE_COUNT = 14,
  AT_DATA_OFFSET = 22,
  AT_FIRST_NAME = 28,
  AT_LAST_NAME = 68,
  AT_IDENTIFIER = 108,
  AT_SEX = 128,
  AT_BIRTH_DATE = 132,
  AT_DATE = 138,
  AT_TIME = 150,
  AT_LEAD_COUNT = 156,
  AT_LEAD_CODES = 158,
  AT_RESOLUTIONS_NV = 206,
  AT_RATE = 272,
};

typedef struct {
  BwFile *file;
  gint64 data_offset;
} Ishne;

static void
ishne_free (gpointer data)
{
  Ishne *self = data;

  g_clear_pointer (&self->file, bw_file_free);
  g_free (self);
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Ishne *self = source->reader;
  const gint64 frame_bytes = 2 * (gint64) source->channels->len;
  const float scale = (float) BW_CHANNEL (source, channel)->resolution;
  g_autofree guint8 *bytes =
      bw_file_load (self->file, self->data_offset + first * frame_bytes, n * frame_bytes, error);

  for (gssize i = 0; bytes != NULL && i < n; i++) {
    const gint16 count = (gint16) bw_le16 (bytes + i * frame_bytes + 2 * (gsize) channel);

    /* The lowest value marks a lead that is off. */
    if (count != G_MININT16)
      out[i] = (float) count * scale;
  }
  return bytes != NULL;
}

static int
field (const guint8 *header, int offset, int index)
{
  return (gint16) bw_le16 (header + offset + 2 * (gsize) index);
}

static void
add_lead (BwSource *source, const guint8 *header, int lead, gint64 n_samples)
{
  static const char *const names[] = { NULL,  NULL,  "X",   "Y",   "Z",  "I",  "II",
                                       "III", "aVR", "aVL", "aVF", "V1", "V2", "V3",
                                       "V4",  "V5",  "V6",  "ES",  "AS", "AI" };
  const int code = field (header, AT_LEAD_CODES, lead);
  const int resolution_nv = field (header, AT_RESOLUTIONS_NV, lead);
  g_autofree char *label = code >= 2 && code < (int) G_N_ELEMENTS (names)
                               ? g_strdup (names[code])
                               : g_strdup_printf ("ECG %d", lead + 1);
  BwChannel *channel = bw_source_add_channel (source, label, resolution_nv > 0 ? "mV" : "",
                                              field (header, AT_RATE, 0), n_samples);

  channel->role = BW_ROLE_ECG;
  channel->resolution = resolution_nv > 0 ? resolution_nv * 1e-6 : 1;
}

static void
read_patient (BwSource *source, const guint8 *header)
{
  g_autofree char *given =
      bw_label_from_bytes (header + AT_FIRST_NAME, AT_LAST_NAME - AT_FIRST_NAME);
  g_autofree char *family =
      bw_label_from_bytes (header + AT_LAST_NAME, AT_IDENTIFIER - AT_LAST_NAME);
  g_autofree char *identifier =
      bw_label_from_bytes (header + AT_IDENTIFIER, AT_SEX - AT_IDENTIFIER);

  bw_source_set_name (source, given, family);
  bw_source_set_identifier (source, identifier);
  bw_source_set_birth_date (source, field (header, AT_BIRTH_DATE, 2),
                            field (header, AT_BIRTH_DATE, 1), field (header, AT_BIRTH_DATE, 0));
  if (field (header, AT_SEX, 0) == 1)
    source->sex = BW_SEX_MALE;
  else if (field (header, AT_SEX, 0) == 2)
    source->sex = BW_SEX_FEMALE;
}

gboolean
bw_ishne_sniff (const BwHead *head)
{
  return memcmp (head->bytes, "ISHNE1.0", 8) == 0;
}

gboolean
bw_ishne_open (BwSource *source, const BwOptions *options, GCancellable *cancellable,
               GError **error)
{
  Ishne *self = g_new0 (Ishne, 1);
  guint8 header[HEADER_BYTES];

  source->read = read_samples;
  source->reader = self;
  source->free_reader = ishne_free;
  self->file = bw_file_open (source->path, error);
  if (self->file == NULL || !bw_file_read (self->file, 0, sizeof header, header, error))
    return FALSE;

  const int n_leads = field (header, AT_LEAD_COUNT, 0);
  const double rate_hz = field (header, AT_RATE, 0);

  self->data_offset = bw_le32 (header + AT_DATA_OFFSET);
  if (n_leads < 1 || n_leads > MOST_LEADS || self->data_offset < HEADER_BYTES ||
      self->data_offset > self->file->size)
    return BW_FAIL (
        error, BW_ERROR_UNREADABLE,
        _ ("The ISHNE header does not say where the leads are. Export the file again."));

  /* Writers disagree on whether the count is of one lead or all, so the size decides. */
  const gint64 held = (self->file->size - self->data_offset) / 2 / n_leads;
  const gint64 claimed = bw_le32 (header + AT_SAMPLE_COUNT);
  const BwStamp stamp = {
    .has_date = TRUE,
    .day = field (header, AT_DATE, 0),
    .month = field (header, AT_DATE, 1),
    .year = field (header, AT_DATE, 2),
    .time_s = 3600.0 * field (header, AT_TIME, 0) + 60.0 * field (header, AT_TIME, 1) +
              field (header, AT_TIME, 2),
  };

  if (!bw_check_extent (rate_hz, (double) held, 0, error))
    return FALSE;
  if (claimed > held && claimed != held * n_leads)
    bw_source_warn (
        source,
        _ ("The header promises %.0f s, but the file holds %.0f s. What is there was read."),
        (double) claimed / rate_hz, (double) held / rate_hz);
  for (int lead = 0; lead < n_leads; lead++)
    add_lead (source, header, lead, held);
  read_patient (source, header);
  source->start = bw_clock_from_stamp (&stamp);
  return TRUE;
}
